//! Drives a solver directly, for the settings that `generate!` does not offer.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use pbt_core::cert::Plan;
use pbt_core::run::{Prepared, Settings, Solver};

/// The query `relation(x)`, where `x` has the given type.
macro_rules! prepare {
    ($relation:ident, $ty:ty) => {{
        use pbt_core::rules::{Slot, link, source::*};
        let query = Query {
            purpose: Purpose::Generate,
            variables: &["x"],
            inputs: &[],
            outputs: &[0],
            given: Goal::Term(Term::Atom(0, &[Term::Variable(0)])),
            when: None,
            place: Default::default(),
        };
        let program = link(&query, |recorder| {
            recorder.rule();
            recorder.ty(Slot::<$ty>::NEW);
            recorder.relation($relation {
                signature: Slot::NEW,
            });
        });
        pbt_core::run::Prepared::new(program.unwrap())
    }};
}
pub(crate) use prepare;

pub fn start(prepared: &Prepared, certificate: &str, settings: Settings) -> Solver {
    let settings = Settings {
        plan: Some(Arc::new(Plan::parse(certificate).unwrap())),
        ..settings
    };
    let mut solver = Solver::new(prepared);
    (solver.start(&settings, None, &mut |_, _| unreachable!())).unwrap();
    solver
}

/// The message with which a query gives no answer.
pub fn error_of<T>(query: impl FnOnce() -> T) -> String {
    let payload: Box<dyn Any + Send> =
        (catch_unwind(AssertUnwindSafe(query)).err()).expect("the query gave an answer");
    *payload.downcast().unwrap()
}

pub fn on_stack(bytes: usize, work: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(bytes).spawn(work);
    thread.unwrap().join().unwrap();
}
