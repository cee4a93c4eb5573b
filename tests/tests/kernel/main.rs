//! `max` certificates and the kernel, on rules written as a user writes them.

mod altered;
mod large;
mod pasted;
mod refusals;
mod rules;
mod running;
