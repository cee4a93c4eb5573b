//! Running a query under a certificate, case by case.

mod audit;
mod draw;
mod eager;
mod enumerate;
mod evidence;
mod found;
mod lend;
mod oracle;
mod prepared;
mod recall;
mod retrace;
mod scarcity;
mod settings;
mod site;
mod solver;
mod strings;

pub use crate::machine::{Claims, Locals, Position};
pub use audit::{Audit, Census, Extent, Gap, Variety};
pub(crate) use found::Evidence;
pub use found::Found;
pub use prepared::{Prepared, RuleInfo};
pub use recall::Recalled;
pub use settings::{Drawing, Sequel, Settings, Summary};
pub use site::{Call, Loan};
pub use solver::Solver;
pub(crate) use strings::{Strings, Visit};
