//! Goals that wait: comparisons and arithmetic, disequations, and equations outside the pattern
//! fragment.
//!
//! Scalars have interval domains. Propagation may stop short of a fixed point, which loses only
//! early pruning: a constraint is checked again when its variables get their values. The exception
//! is `sample.rs`, which gives values that satisfy plain comparisons by construction.
//!
//! Functions here return `None` for a contradiction, and also for an error, which
//! [`Store::abandon`] then gives.

mod bitwise;
mod chain;
mod demand;
mod differ;
mod distinct;
mod domain;
mod eliminate;
mod factor;
mod linear;
mod measure;
mod narrow;
mod order;
mod precede;
mod propagate;
mod sample;
mod sightings;
mod store;
mod structural;
mod sum;

pub(crate) use bitwise::Bitwise;
pub(crate) use chain::{Neighbours, Successors};
pub(crate) use demand::{Demand, Floor, Total, is_floor};
pub(crate) use differ::{WILDCARD, differ_plainly};
pub(crate) use domain::Domain;
pub(crate) use measure::Measure;
pub(crate) use order::Order;
pub(crate) use sample::is_hub;
pub(crate) use sightings::ListPlace;
pub(crate) use store::{Constraint, Extent, Store, Ticket};
pub(crate) use structural::Keys;
pub(crate) use sum::{Comparison, Monomial, Sum, SumIx, is_huge};
