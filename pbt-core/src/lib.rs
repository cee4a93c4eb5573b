//! The engine behind `pbt-harness`: terms, rules as data, search, certificates, kernel and
//! shrinking. Depend on `pbt-harness`; nothing here is a stable interface.
//!
//! The method is that of Miller and Momigliano, *Property-Based Testing by Elaborating Proof
//! Outlines*, which comments call "the paper".

#![forbid(unsafe_code)]

mod index;

#[doc(hidden)]
pub mod error;

#[doc(hidden)]
pub mod types;

#[doc(hidden)]
pub mod term;

#[doc(hidden)]
pub mod value;

#[doc(hidden)]
pub mod convert;

#[doc(hidden)]
pub mod rules;

#[doc(hidden)]
pub mod text;

#[doc(hidden)]
pub mod cert;

#[doc(hidden)]
pub mod kernel;

#[doc(hidden)]
pub mod proof;

#[doc(hidden)]
pub mod fpc;

mod constraint;

mod code;

mod search;

#[doc(hidden)]
pub mod run;

#[doc(hidden)]
pub mod shrink;
