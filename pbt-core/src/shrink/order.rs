//! The one order on cases: fewer nodes first, then simpler from the left.

use crate::code::Code;
use crate::search::Machine;
use crate::term::{Cell, Tag};
use crate::types::{Int, Shape, TypeIx};

/// A case as a sequence of numbers, one for each node. The order is well founded, and two cases
/// have the same rank only if they are equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Rank {
    size: usize,
    nodes: Vec<Int>,
}

impl Rank {
    /// Of the outputs of the machine's current case.
    pub(super) fn of(code: &Code, machine: &mut Machine) -> Self {
        let program = &code.program;
        let mut nodes: Vec<Int> = Vec::new();
        let mut binders: Vec<Cell> = Vec::new();
        let outputs = (0..program.query.outputs.len())
            .rev()
            .map(|position| machine.output(code, position));
        let mut pending: Vec<(Cell, TypeIx, usize)> =
            outputs.map(|(term, ty)| (term, ty, 0)).collect();
        while let Some((term, ty, depth)) = pending.pop() {
            let term: Cell = machine.heap.resolve(term);
            binders.truncate(depth);
            match (term.tag(), program.types.shape(ty)) {
                (_, Shape::Scalar(scalar)) => {
                    nodes.extend(machine.heap.int_value(term).map(|key| scalar.rank(key)))
                }
                (Tag::Lambda, Shape::Function { result, .. }) => {
                    binders.push(machine.heap.arg(term, 0));
                    pending.push((machine.heap.arg(term, 1), *result, depth + 1));
                }
                (Tag::Node, _) => {
                    nodes.push(Int::from(term.arity()) << 64 | Int::from(term.ctor().0));
                    let field = |at: u32| {
                        (
                            machine.heap.arg(term, at),
                            program.field_type(ty, term.ctor(), at as usize),
                            depth,
                        )
                    };
                    pending.extend((0..term.arity()).rev().map(field));
                }
                // A variable comes after the constructors with no fields.
                _ => nodes.push(
                    Int::ONE << 32
                        | Int::from(
                            binders
                                .iter()
                                .rev()
                                .take_while(|&&name| name != term)
                                .count() as u64,
                        ),
                ),
            }
        }
        Self {
            size: nodes.len(),
            nodes,
        }
    }
}
