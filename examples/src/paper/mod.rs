//! The rules of the case studies in Miller and Momigliano, *Property-Based Testing by
//! Elaborating Proof Outlines*.

pub mod certificates;
pub mod counter;
pub mod lambda;
pub mod lists;
