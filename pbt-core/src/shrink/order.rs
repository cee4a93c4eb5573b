//! The one order on cases: fewer nodes first, then the simpler shape, then simpler scalars, each
//! read from the left.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use crate::code::Code;
use crate::search::Machine;
use crate::term::{Cell, Tag};
use crate::types::{Int, Scalar, Shape, TypeIx};

/// ASCII, simplest first. Every other character comes after it, by its code.
const ASCII: [std::ops::RangeInclusive<u8>; 8] = [
    b'a'..=b'z',
    b'A'..=b'Z',
    b'0'..=b'9',
    b' '..=b'/',
    b':'..=b'@',
    b'['..=b'`',
    b'{'..=0x7f,
    0..=0x1f,
];

fn ascii() -> impl Iterator<Item = Int> {
    ASCII.into_iter().flatten().map(Int::from)
}

/// A number that is smaller for simpler values, and different for each.
pub(super) fn complexity(scalar: Scalar, key: Int) -> Int {
    match scalar {
        Scalar::Char => ascii()
            .position(|other| other == key)
            .map_or(key, |place| Int::from(place as u64)),
        _ => scalar.rank(key),
    }
}

/// The key of the character with this [`complexity`].
pub(super) fn nth_character(place: Int) -> Int {
    ascii().nth(place.as_usize()).unwrap_or(place)
}

/// The same on every run.
pub(super) fn fingerprint(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

/// A node that is no scalar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Symbol {
    Constant(u32),
    /// Its de Bruijn index.
    Variable(u32),
    Application,
    Constructor {
        arity: u32,
        number: u32,
    },
}

/// Some values, in prefix order.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Spelling {
    size: usize,
    shape: Vec<Symbol>,
    /// The complexity of each, and its type and key.
    scalars: Vec<(Int, TypeIx, Int)>,
}

/// The place of a case in the order, which is well founded. Only equal cases have equal ranks.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Rank {
    pub(super) generated: Spelling,
    /// The arguments that `when` computes.
    computed: Spelling,
}

impl Rank {
    /// Of the outputs of the machine's current case.
    pub(super) fn of(code: &Code, machine: &mut Machine) -> Self {
        let query = &code.program.query;
        let [mut generated, mut computed]: [Spelling; 2] = Default::default();
        for (position, &output) in query.outputs.iter().enumerate() {
            let is_computed: bool = !query.given.mentions(output)
                && query
                    .when
                    .as_ref()
                    .is_some_and(|when| when.mentions(output));
            let output: (Cell, TypeIx) = machine.output(code, position);
            [&mut generated, &mut computed][usize::from(is_computed)].add(code, machine, output);
        }
        Self {
            generated,
            computed,
        }
    }

    /// Equal for cases of one shape whose scalars compare with each other in the same way.
    pub(super) fn pattern(&self) -> u64 {
        let parts: [&Spelling; 2] = [&self.generated, &self.computed];
        let scalars =
            || (parts.iter().flat_map(|part| &part.scalars)).map(|&(_, ty, key)| (ty, key));
        let mut sorted: Vec<(TypeIx, Int)> = scalars().collect();
        sorted.sort_unstable();
        let places: Vec<usize> = scalars()
            .map(|scalar| sorted.partition_point(|&other| other < scalar))
            .collect();
        fingerprint((parts.map(|part| &part.shape), places))
    }
}

impl Spelling {
    fn add(&mut self, code: &Code, machine: &mut Machine, (term, ty): (Cell, TypeIx)) {
        let (program, heap) = (&code.program, &mut machine.heap);
        // A name stands for the latest lambda met that binds it, since that one encloses it.
        let mut levels: HashMap<Cell, u32> = HashMap::new();
        let mut pending: Vec<(Cell, TypeIx, u32)> = vec![(term, ty, 0)];
        while let Some((term, ty, depth)) = pending.pop() {
            let term: Cell = heap.resolve(term);
            match (term.tag(), program.types.shape(ty), heap.int_value(term)) {
                (_, &Shape::Scalar(scalar), Some(key)) => {
                    self.scalars.push((complexity(scalar, key), ty, key));
                }
                (Tag::Lambda, Shape::Function { result, .. }, _) => {
                    levels.insert(heap.arg(term, 0), depth);
                    pending.push((heap.arg(term, 1), *result, depth + 1));
                }
                (Tag::Node, ..) => {
                    self.shape.push(match (term.arity(), term.ctor().0) {
                        (0, number) => Symbol::Constant(number),
                        (arity, number) => Symbol::Constructor { arity, number },
                    });
                    pending.extend((0..term.arity()).rev().map(|at| {
                        let field: TypeIx = program.field_type(ty, term.ctor(), at as usize);
                        (heap.arg(term, at), field, depth)
                    }));
                }
                (Tag::Apply, ..) => {
                    self.shape.push(Symbol::Application);
                    pending.extend(
                        heap.argument_type(term)
                            .map(|ty| (heap.arg(term, 1), ty, depth)),
                    );
                    pending.push((heap.arg(term, 0), ty, depth));
                }
                _ => {
                    let level: u32 = levels.get(&term).copied().unwrap_or(0);
                    self.shape
                        .push(Symbol::Variable(depth.saturating_sub(level + 1)));
                }
            }
        }
        self.size = self.shape.len() + self.scalars.len();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_character_has_a_place_of_its_own() {
        for key in (0..300).map(Int::from) {
            assert_eq!(nth_character(complexity(Scalar::Char, key)), key);
        }
    }

    #[test]
    fn floats_with_fewer_binary_places_are_simpler() {
        let rising = [
            0.0,
            1.0,
            -1.0,
            2.0,
            f64::MAX,
            -0.0,
            0.5,
            7.5,
            0.25,
            0.1,
            1e-300,
            f64::INFINITY,
            f64::NAN,
        ];
        let places = rising.map(|value| complexity(Scalar::F64, Scalar::F64.float_key(value)));
        assert!(places.is_sorted_by(|a, b| a < b));
    }
}
