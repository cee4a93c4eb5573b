//! Terms with logic variables and binders, in an arena with a trail.
//!
//! A bound variable and a fresh constant are both a *name*: a heap node that records the scope
//! in which it was made. A logic variable's scope is the innermost name it may mention. A lambda
//! captures its name, also inside the variables under it, so abstracting over a name and applying
//! a lambda to its own name copy nothing. That keeps generation under binders first-order.

mod cell;
mod heap;
mod meter;
mod order;
mod reduce;
mod run;
mod trailed;
mod unify;
mod unknown;
mod walk;

pub use cell::Cell;
pub(crate) use cell::{Addr, MAX_ARITY, MAX_CONSTRUCTORS, Scope, Tag, WatchIx};
pub(crate) use heap::{Heap, Mark, Wake};
pub(crate) use meter::{Exhaustion, Meter};
pub(crate) use trailed::{TrailedList, TrailedNumber};
pub(crate) use walk::{Signature, TypedTerm, Walk};
