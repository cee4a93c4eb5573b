//! The engine behind `pbt-harness`: terms, rules as data, search, certificates, kernel and
//! shrinking. Depend on `pbt-harness`; nothing here is a stable interface.
//!
//! The method is that of Miller and Momigliano, *Property-Based Testing by Elaborating Proof
//! Outlines*, which comments call "the paper".
//!
//! Each module uses only those listed before it.

#![forbid(unsafe_code)]
#![warn(unreachable_pub)]
#![cfg_attr(
    test,
    allow(clippy::disallowed_methods, reason = "users do not compile the tests")
)]
#![cfg_attr(
    not(feature = "engine"),
    allow(
        dead_code,
        unused_imports,
        reason = "what a certificate says is read by the engine"
    )
)]

mod index;

#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod lean;

#[doc(hidden)]
pub mod syntax;

#[doc(hidden)]
pub mod cert;

#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod error;

#[cfg(feature = "engine")]
mod rng;

#[cfg(feature = "engine")]
mod params;

#[cfg(feature = "engine")]
mod hash;

#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod ablation;

#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod types;

#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod term;

#[cfg(feature = "engine")]
mod value;

#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod convert;

#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod rules;

#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod text;

#[cfg(feature = "engine")]
mod universe;

#[cfg(feature = "engine")]
mod kernel;

#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod proof;

#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod fpc;

#[cfg(feature = "engine")]
mod constraint;

#[cfg(feature = "engine")]
mod analysis;

#[cfg(feature = "engine")]
mod code;

#[cfg(feature = "engine")]
mod modes;

#[cfg(feature = "engine")]
mod machine;

#[cfg(feature = "engine")]
mod sketch;

#[cfg(feature = "engine")]
mod readback;

#[cfg(feature = "engine")]
mod strategy;

#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod run;

#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod shrink;

#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod mutate;
