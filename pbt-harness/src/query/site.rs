//! Links each query once on a thread, and keeps its solvers for the next call.

use std::any::TypeId;
use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::rc::Rc;
use std::sync::Arc;

use pbt_core::cert::Plan;
use pbt_core::convert::{Encode, Exchange};
use pbt_core::error::{Error, ErrorKind};
use pbt_core::rules::{Program, Recorder, link, source};
use pbt_core::run::{Prepared, Solver};
use pbt_core::term::Cell;

/// Rust code that makes a term: an input of a query, or one of its Rust blocks.
pub(super) type Producer<'a> = dyn Fn(&mut Exchange<'_>) -> Result<Cell, Error> + 'a;

/// Lends a Rust value to a query.
pub fn input<T: Encode<M> + ?Sized, M>(
    value: &T,
) -> impl Fn(&mut Exchange<'_>) -> Result<Cell, Error> {
    |exchange: &mut Exchange<'_>| exchange.put(value)
}

/// A use of one of the query macros.
#[derive(Clone, Copy)]
pub struct Site {
    pub query: &'static source::Query,
    pub certificate: Option<&'static str>,
}

/// A site with its type arguments, ready to run.
pub(super) struct Linked {
    prepared: Prepared,
    pub(super) plan: Option<Arc<Plan>>,
    /// A site needs several solvers if it is entered again while one is in use.
    #[expect(clippy::vec_box, reason = "a solver is large, and moves on each call")]
    idle: RefCell<Vec<Box<Solver>>>,
}

thread_local! {
    static LINKED: RefCell<HashMap<TypeId, Rc<Linked>, BuildHasherDefault<Prehashed>>> =
        RefCell::default();
}

impl Site {
    /// The closure `record` has a type of its own for each site and its type arguments.
    pub(super) fn linked<R>(self, record: R) -> Result<Rc<Linked>, Error>
    where
        R: FnOnce(&mut Recorder) + 'static,
    {
        match find(TypeId::of::<R>()) {
            Some(known) => Ok(known),
            None => self.keep(TypeId::of::<R>(), link(self.query, record)?),
        }
    }

    #[cold]
    fn keep(self, id: TypeId, program: Program) -> Result<Rc<Linked>, Error> {
        let plan: Option<Plan> = (self.certificate.map(Plan::parse).transpose())
            .map_err(|fault| Error::new(ErrorKind::BadCertificate, fault.to_string()))?;
        let linked: Rc<Linked> = Rc::new(Linked {
            prepared: Prepared::new(program),
            plan: plan.map(Arc::new),
            idle: RefCell::default(),
        });
        // While a thread ends its table may be gone, and then each call links anew.
        let _ = LINKED.try_with(|table| table.borrow_mut().insert(id, Rc::clone(&linked)));
        Ok(linked)
    }
}

fn find(id: TypeId) -> Option<Rc<Linked>> {
    LINKED
        .try_with(|table| table.borrow().get(&id).cloned())
        .ok()?
}

impl Linked {
    pub(super) fn take_solver(&self) -> Box<Solver> {
        let idle: Option<Box<Solver>> = self.idle.borrow_mut().pop();
        idle.unwrap_or_else(|| Box::new(Solver::new(&self.prepared)))
    }

    pub(super) fn give_back(&self, solver: Box<Solver>) {
        self.idle.borrow_mut().push(solver);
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
