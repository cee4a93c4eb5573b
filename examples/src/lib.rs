//! Case studies, written as a user would write them.

pub mod paper;
