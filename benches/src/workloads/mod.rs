//! Programs with planted bugs: the BST, RBT and STLC workloads of ETNA (ICFP 2023), and the
//! stlc+lists model of the PLT Redex benchmark.
//!
//! The code under test is plain Rust and takes its [`Mutant`] as an argument. The rules state
//! only the invariant, and the properties use the default certificate.

pub mod bst;
mod exhaust;
mod law;
mod mutant;
pub mod rbt;
pub mod redex;
pub mod search_tree;
pub mod stlc;
pub mod strategies;
mod task;

pub use law::Law;
pub use mutant::Mutant;
pub use task::{BST, ETNA, RBT, REDEX, STLC, Task, WORKLOADS, Workload};
