//! Checks a `max` certificate against the rules, with no search and no unification.
//!
//! It shares no inference code with the search. It trusts that witnesses are well typed, and asks
//! an [`Oracle`] about `not` and Rust calls; all else it works out, or refuses with a reason.

mod arithmetic;
mod check;
mod evaluate;
mod hypotheses;
mod lambda;

use crate::cert::{Move, Side};
use crate::error::Error;
use crate::rules::{Place, RustCall};
use crate::types::TypeIx;
use crate::value::{Pool, Value};

pub(crate) use check::check;

/// What cannot be done without search or Rust. `scope` has the types of the fresh constants.
pub(crate) trait Oracle {
    /// Whether `atom` has no proof from these hypotheses: outermost first, `true` if linear.
    fn refutes(
        &mut self,
        pool: &Pool,
        atom: Value,
        hypotheses: &[(Value, bool)],
        scope: &[TypeIx],
    ) -> Result<bool, Error>;

    /// The result of the Rust code of an `if` or `let`.
    fn call(
        &mut self,
        pool: &mut Pool,
        call: &RustCall,
        reads: &[(Value, TypeIx)],
        scope: &[TypeIx],
    ) -> Result<Value, Error>;
}

/// Turns a certificate's witnesses into values, and hears what the kernel does.
pub(crate) trait Clerk<Witness> {
    fn read(&mut self, pool: &mut Pool, witness: Witness, ty: TypeIx) -> Result<Value, String>;
    fn note(&mut self, event: Event);
}

#[derive(Clone, Copy)]
pub(crate) enum Event {
    /// A `forall` makes a fresh constant.
    Enter(TypeIx),
    Leave,
    Witness(Value, TypeIx),
    /// An atom is proved by a rule or, with no place, by a hypothesis, after `read` moves.
    Step {
        atom: Value,
        depth: u32,
        rule: Option<Place>,
        read: usize,
    },
}

/// The rule or query whose goals are being checked.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    /// The atom that the rule is to prove.
    pub(crate) atom: Option<Value>,
    pub(crate) place: Place,
}

/// Why the kernel did not accept a certificate.
pub(crate) enum Fault {
    Plain(String),
    /// The last move read is not the one named.
    Expected(&'static str),
    /// Two values, and the comparison between them that is false.
    False(Value, &'static str, Value, TypeIx),
    Value(Value, TypeIx, &'static str),
    Atom(Value, &'static str),
    Oracle(Error),
}

impl From<&str> for Fault {
    fn from(reason: &str) -> Self {
        Self::Plain(reason.to_owned())
    }
}

pub(crate) struct Refusal {
    pub(crate) fault: Fault,
    pub(crate) site: Site,
    /// How many moves had been asked for.
    pub(crate) read: usize,
}
