//! Failing cases kept between runs, in one file for each property.

mod format;
mod store;

pub(crate) use format::{Arguments, Entry, Stage};
pub(crate) use store::Store;
