//! Values: terms without logic variables, which outlive the search that found them.

mod order;
mod pool;
mod transfer;

pub(crate) use pool::{BinderIx, Form, Level, Pool, Value};
pub(crate) use transfer::{ExportMemo, PartTypes};
