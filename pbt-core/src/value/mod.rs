//! Values: terms without logic variables, which outlive the search that found them.

mod order;
mod pool;

pub(crate) use pool::{BinderIx, Form, Level, Pool, Value};
