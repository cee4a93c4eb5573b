//! Failing cases kept between runs, in one file for each property.

mod entry;
mod format;
mod store;

pub(crate) use entry::{Arguments, Entry, Stage};
#[cfg(feature = "libfuzzer")]
pub(crate) use format::lone_case;
pub(crate) use store::Store;
