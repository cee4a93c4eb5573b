//! Runs the queries that stand in Rust code. Each is linked once on a thread, and keeps its solvers
//! for the next call.
//!
//! Nothing here is generic, so that it is as fast as this crate's profile makes it.

use std::any::TypeId;
use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::rc::Rc;
use std::sync::Arc;

use super::prepared::Prepared;
use super::settings::Settings;
use super::solver::Solver;
use crate::cert::Plan;
use crate::error::{Error, ErrorKind};
use crate::fpc::Custom;
use crate::machine::Locals;
use crate::proof::Line;
use crate::rules::{Recorder, link, source};

/// One call of `holds!`, `solve!` or `generate!`.
pub struct Call<'a> {
    /// Differs for each place in the source, and for each choice of type arguments there.
    pub site: TypeId,
    pub query: &'static source::Query,
    pub certificate: Option<&'static str>,
    pub record: &'a dyn Fn(&mut Recorder),
    /// Each gives the term for one of the Rust values in the goal.
    pub inputs: &'a Locals<'a>,
}

/// What the calls of one site share.
struct Site {
    prepared: Prepared,
    plan: Option<Arc<Plan>>,
    /// A site needs several solvers if it is entered again while one is in use.
    #[expect(clippy::vec_box, reason = "a solver is large, and moves on each call")]
    idle: RefCell<Vec<Box<Solver>>>,
}

thread_local! {
    static SITES: RefCell<HashMap<TypeId, Rc<Site>, BuildHasherDefault<Prehashed>>> =
        RefCell::default();
}

/// A started solver, on loan from its site. After an error or a panic it is simply dropped, so
/// that no later call finds it half-way.
pub struct Loan {
    site: Rc<Site>,
    pub solver: Box<Solver>,
}

impl Loan {
    pub fn prepared(&self) -> Prepared {
        self.solver.prepared.clone()
    }

    pub fn give_back(self) {
        self.site.idle.borrow_mut().push(self.solver);
    }
}

impl Call<'_> {
    /// Whether the goal has a proof. If not, `why` receives the reason.
    pub fn decide(
        &self,
        hooks: &Locals<'_>,
        fuel: Option<u64>,
        why: Option<&mut Vec<Line>>,
    ) -> Result<bool, Error> {
        let settings: Settings = Settings {
            fuel,
            values_unused: true,
            ..Settings::default()
        };
        let mut loan: Loan = self.lend(self.site()?, &settings, None)?;
        let holds: bool = loan.solver.advance(hooks)?;
        if let (false, Some(why)) = (holds, why) {
            // The answer stands even if there is no telling why.
            *why = loan.solver.explain(hooks).unwrap_or_default();
        }
        loan.give_back();
        Ok(holds)
    }

    /// Starts the search for all solutions. Only a random one asks for a `seed`.
    pub fn start(
        &self,
        with: Option<Custom>,
        fuel: Option<u64>,
        seed: fn() -> Result<u64, Error>,
    ) -> Result<Loan, Error> {
        let site: Rc<Site> = self.site()?;
        let is_random: bool = site.plan.as_ref().is_some_and(|plan| plan.is_random());
        let settings: Settings = Settings {
            plan: site.plan.clone(),
            seed: if is_random { seed()? } else { 0 },
            fuel,
            ..Settings::default()
        };
        self.lend(site, &settings, with)
    }

    /// Whether this call would link the site for all later ones on this thread.
    pub fn is_due_to_link(&self) -> bool {
        self.is_constant()
            && SITES.try_with(|sites| sites.borrow().contains_key(&self.site)) == Ok(false)
    }

    /// A local with an upper-case name is taken for a constant, though the next call may have another.
    fn is_constant(&self) -> bool {
        size_of_val(self.record) == 0
    }

    /// Does now what the first use of the site would.
    pub fn prepare(&self) -> Result<(), Error> {
        self.site().map(drop)
    }

    fn lend(
        &self,
        site: Rc<Site>,
        settings: &Settings,
        with: Option<Custom>,
    ) -> Result<Loan, Error> {
        let idle: Option<Box<Solver>> = site.idle.borrow_mut().pop();
        let mut solver: Box<Solver> = idle.unwrap_or_else(|| Box::new(Solver::new(&site.prepared)));
        solver.start(settings, with, &mut |exchange, at| {
            self.inputs[at](exchange).map_err(|error| match error.kind() {
                ErrorKind::BadValue => Error::new(ErrorKind::BadInput, error.to_string()),
                _ => error,
            })
        })?;
        Ok(Loan { site, solver })
    }

    fn site(&self) -> Result<Rc<Site>, Error> {
        match SITES.try_with(|sites| sites.borrow().get(&self.site).cloned()) {
            Ok(Some(known)) => Ok(known),
            _ => self.link(),
        }
    }

    #[cold]
    fn link(&self) -> Result<Rc<Site>, Error> {
        let plan: Option<Plan> = (self.certificate.map(Plan::parse).transpose())
            .map_err(|fault| Error::new(ErrorKind::BadCertificate, fault.to_string()))?;
        let site: Rc<Site> = Rc::new(Site {
            prepared: Prepared::new(link(self.query, self.record)?),
            plan: plan.map(Arc::new),
            idle: RefCell::default(),
        });
        if self.is_constant() {
            // While a thread ends its table may be gone, and then each call links anew.
            let _ = SITES.try_with(|sites| sites.borrow_mut().insert(self.site, Rc::clone(&site)));
        }
        Ok(site)
    }
}

/// A `TypeId` is a hash already.
#[derive(Default)]
struct Prehashed(u64);

impl Hasher for Prehashed {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.write_u64(byte.into());
        }
    }

    fn write_u64(&mut self, bits: u64) {
        self.0 = self.0.rotate_left(8) ^ bits;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
