//! The one order on cases: fewer nodes first, then the simpler shape, then simpler scalars, each
//! read from the left. The scalars that Rust computes come after the others.

use std::collections::HashMap;

use super::computed::Computed;
use crate::code::Code;
use crate::hash::fingerprint;
use crate::lean::{self, Each};
use crate::rules::Query;
use crate::run::Solver;
use crate::term::{Cell, Heap, Tag, TypedTerm, Walk};
use crate::types::{Int, Scalar, TypeIx};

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
pub(super) struct SortKey {
    size: usize,
    shape: Vec<Symbol>,
    /// The rank of each, and its type and key.
    scalars: Vec<(Int, TypeIx, Int)>,
    /// Makes a character beyond ASCII larger than as many letters as it has bytes.
    surcharge: usize,
}

/// The place of a case in the order, which is well founded. Only equal cases have equal ranks.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Rank {
    pub(super) generated: SortKey,
    /// The arguments that `when` computes.
    computed: SortKey,
}

impl Rank {
    /// Of the outputs of the solver's current case.
    pub(super) fn of(solver: &mut Solver, by_rust: &Computed) -> Self {
        let (code, heap, outputs): (&Code, &mut Heap, &[Cell]) = solver.terms();
        let query: &Query = &code.program.query;
        let [mut generated, mut computed]: [SortKey; 2] = Default::default();
        let mut last: Vec<TypedTerm> = Vec::new();
        for (&term, &output) in outputs.iter().zip(&query.outputs) {
            let term: TypedTerm = (term, query.variables[output].ty);
            if query.is_left_to_when(output) {
                computed.add(code, heap, term, (&Computed::default(), &mut last));
            } else if by_rust.has_output(output) {
                last.push(term);
            } else {
                generated.add(code, heap, term, (by_rust, &mut last));
            }
        }
        for scalar in last {
            generated.add(code, heap, scalar, (by_rust, &mut Vec::new()));
        }
        Self {
            generated,
            computed,
        }
    }

    pub(super) fn size(&self) -> usize {
        self.generated.size + self.computed.size
    }

    /// Equal for cases of one shape whose scalars compare with each other in the same way, but for
    /// those of a type that is idle in the `failure`.
    pub(super) fn pattern(&self, failure: &Self) -> u64 {
        let parts: [&SortKey; 2] = [&self.generated, &self.computed];
        let idle: Vec<TypeIx> = failure.generated.idle_types();
        let all = (parts.iter().flat_map(|part| &part.scalars)).map(|&(_, ty, key)| (ty, key));
        let scalars: Vec<(TypeIx, Int)> = all.filter(|&(ty, _)| !idle.contains(&ty)).collect();
        let mut sorted: Vec<(TypeIx, Int)> = scalars.clone();
        lean::sort(&mut sorted);
        let places: Vec<usize> = scalars
            .into_iter()
            .map(|scalar| sorted.partition_point(|&other| other < scalar))
            .collect();
        fingerprint((parts.each(|part| &part.shape), places))
    }
}

impl SortKey {
    pub(super) fn scalars(&self) -> usize {
        self.scalars.len()
    }

    /// The types of which there are several scalars, all the simplest. A shrunk failure needs
    /// nothing of them, not even that they differ.
    fn idle_types(&self) -> Vec<TypeIx> {
        let mut ranks: Vec<(TypeIx, Int)> = self.scalars.iter().map(|it| (it.1, it.0)).collect();
        lean::sort(&mut ranks);
        (ranks.chunk_by(|a, b| a.0 == b.0))
            .filter(|of_type| of_type.len() > 1 && of_type.iter().all(|&(_, rank)| rank == 0))
            .map(|of_type| of_type[0].0)
            .collect()
    }

    /// Leaves the fields that Rust computes to the `last`.
    fn add(
        &mut self,
        code: &Code,
        heap: &mut Heap,
        term: TypedTerm,
        (by_rust, last): (&Computed, &mut Vec<TypedTerm>),
    ) {
        // A name stands for the latest lambda met that binds it, since that one encloses it.
        let mut levels: HashMap<Cell, u32> = HashMap::new();
        let mut walk: Walk = Walk::default();
        walk.push(term);
        while let Some((term, ty)) = walk.next(heap) {
            let depth: u32 = walk.binders();
            let variable = |name: Cell| {
                Symbol::Variable(depth.saturating_sub(levels.get(&name).unwrap_or(&0) + 1))
            };
            match (
                term.tag(),
                code.program.types.scalar(ty).zip(heap.int_value(term)),
            ) {
                (_, Some((scalar, key))) => {
                    self.scalars.push((scalar.rank(key), ty, key));
                    if scalar == Scalar::Char && key > 0x7f {
                        self.surcharge +=
                            2 * char::from_u32(key.as_u32()).map_or(4, char::len_utf8) - 1;
                    }
                }
                (Tag::Lambda, _) => _ = levels.insert(heap.arg(term, 0), depth),
                (Tag::Node, _) => self.shape.push(match (term.arity(), term.ctor().0) {
                    (0, number) => Symbol::Constant(number),
                    (arity, number) => Symbol::Constructor { arity, number },
                }),
                (Tag::Apply, _) => {
                    self.shape
                        .extend(heap.spine(term).iter().map(|_| Symbol::Application));
                    self.shape.push(variable(heap.head(term)));
                }
                _ => self.shape.push(variable(term)),
            }
            let is_last = |at: u32| by_rust.has_field(ty, term.ctor(), at);
            for at in
                (0..if term.is(Tag::Node) { term.arity() } else { 0 }).filter(|&at| is_last(at))
            {
                last.push((
                    heap.arg(term, at),
                    code.program.field_type(ty, term.ctor(), at as usize),
                ));
            }
            walk.enter_where(heap, code, (term, ty), |_, at| !is_last(at), |_| true);
        }
        self.size = self.shape.len() + self.scalars.len() + self.surcharge;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Scalars of one type and then of another, each its own rank.
    fn case(keys: &[i64], values: &[i64]) -> Rank {
        let typed = |ty: u32| move |&key: &i64| (key.into(), TypeIx(ty), key.into());
        let scalars = (keys.iter().map(typed(0))).chain(values.iter().map(typed(1)));
        let mut rank = Rank::default();
        rank.generated.scalars = scalars.collect();
        rank
    }

    #[test]
    fn a_pattern_is_the_order_of_the_scalars_that_the_failure_needs() {
        let (rising, falling) = (case(&[1, 5], &[2, 3]), case(&[2, 9], &[3, 2]));
        let needs_keys = case(&[0, 1], &[0, 0]);
        assert_eq!(rising.pattern(&needs_keys), falling.pattern(&needs_keys));
        let other_keys = case(&[5, 1], &[2, 3]);
        assert_ne!(rising.pattern(&needs_keys), other_keys.pattern(&needs_keys));
        let needs_both = case(&[0, 1], &[1, 0]);
        assert_ne!(rising.pattern(&needs_both), falling.pattern(&needs_both));
    }
}
