//! Mutants, and the search that `target!` makes of them.

mod constants;
mod targets;
mod validity;

use std::fmt::Debug;

use pbt_core::convert::Term;
use pbt_core::mutate::{Material, Mutator, Specimen};
use pbt_core::run::{Prepared, Recalled, Settings};

/// A mutator for the query, and the case that a corpus file with this value would give it.
fn recalled(query: &Prepared, value: &str) -> (Mutator, Specimen) {
    let mut mutator = Mutator::new(query, &Settings::default(), None).unwrap();
    let Recalled::Fits(found) = query.recall(&[value], None).unwrap() else {
        panic!("{value} is no case");
    };
    assert!(mutator.adopt(&found), "{value}");
    let specimen = mutator.specimen().unwrap();
    (mutator, specimen)
}

fn material(parent: &Specimen) -> Material<'_> {
    Material {
        parent,
        donor: None,
        constants: None,
        most_steps: 200,
    }
}

fn value<T: Term<M> + Debug, M>(specimen: &Specimen) -> T {
    (specimen.values()).with_outputs(|outputs| outputs.get::<T, M>(0).unwrap())
}
