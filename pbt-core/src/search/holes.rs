//! Finding the unbound variables of a term, with their types.

use std::collections::HashSet;

use super::context::Context;
use super::machine::Machine;
use super::wait::work_at;
use crate::code::{Code, Slot, Work};
use crate::constraint::Constraint;
use crate::error::{Error, ErrorKind};
use crate::term::{Addr, Cell, Tag};
use crate::types::{Shape, TypeIx};

/// A term and its type.
pub(super) type TypedTerm = (Cell, TypeIx);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wanted {
    Scalars,
    Compounds,
    Both,
}

impl Machine {
    /// Adds the holes of `term` to `self.holes`, left to right. The hole of an unknown function is
    /// its body, so this may bind variables, and propagation must follow.
    pub(super) fn find_holes(&mut self, code: &Code, term: TypedTerm, wanted: Wanted) {
        let types = &code.program.types;
        self.scratch.push(term);
        while let Some((term, ty)) = self.scratch.pop() {
            let term: Cell = self.heap.resolve(term);
            if term.is_closed() || (wanted == Wanted::Scalars && !code.facts(ty).has_scalars) {
                continue;
            }
            match (term.tag(), types.shape(ty)) {
                (Tag::Node, _) => {
                    for position in (0..term.arity()).rev() {
                        let part: Cell = self.heap.arg(term, position);
                        if !part.is_closed() {
                            self.scratch.push((
                                part,
                                code.program.field_type(ty, term.ctor(), position as usize),
                            ));
                        }
                    }
                }
                (Tag::Lambda, Shape::Function { result, .. }) => {
                    self.scratch.push((self.heap.arg(term, 1), *result))
                }
                (Tag::Ref | Tag::Apply, shape) => {
                    let is_scalar: bool = matches!(shape, Shape::Scalar(_));
                    let is_wanted: bool =
                        wanted == Wanted::Both || is_scalar == (wanted == Wanted::Scalars);
                    if term.is(Tag::Apply) {
                        self.scratch.extend(self.heap.spine(term).into_iter().rev());
                    }
                    if is_wanted && term.is(Tag::Ref) {
                        self.holes.push((term, ty));
                    } else if is_wanted && self.heap.head(term).is(Tag::Ref) {
                        self.holes.push((self.heap.open_head(term, !is_scalar), ty));
                    }
                }
                _ => {}
            }
        }
    }

    /// Sets `self.holes` to those of the slots. `with_inputs` adds the holes that waiting Rust
    /// code needs for its results, and unless `forced` the results' own holes are left out.
    pub(super) fn holes_to_complete(
        &mut self,
        code: &Code,
        slots: &[(Slot, TypeIx)],
        base: Addr,
        wanted: Wanted,
        with_inputs: bool,
        forced: bool,
    ) {
        let computed: Option<HashSet<Cell>> =
            (code.computes && !forced).then(|| self.computed_holes(code, 0));
        self.holes.clear();
        for &(slot, ty) in slots {
            self.find_holes(code, (Cell::reference(base + slot.0), ty), wanted);
        }
        let Some(computed) = computed.filter(|computed| !computed.is_empty()) else {
            return;
        };
        if with_inputs {
            for constraint in self.store.waiting(0).collect::<Vec<Constraint>>() {
                if result_of(code, constraint)
                    .is_some_and(|(result, _)| !self.heap.unknowns(&[result]).is_empty())
                {
                    self.find_awaited_holes(code, constraint, wanted);
                }
            }
        }
        self.holes.retain(|(hole, _)| !computed.contains(hole));
    }

    /// The holes that the waiting constraints after the first `count` will fill with their results.
    pub(super) fn computed_holes(&mut self, code: &Code, count: u32) -> HashSet<Cell> {
        let results: Vec<Cell> = self
            .store
            .waiting(count)
            .filter_map(|waiting| Some(result_of(code, waiting)?.0))
            .collect();
        self.heap.unknowns(&results).into_iter().collect()
    }

    /// Adds the holes that a constraint waits for.
    pub(super) fn find_awaited_holes(
        &mut self,
        code: &Code,
        constraint: Constraint,
        wanted: Wanted,
    ) {
        let terms: Vec<TypedTerm> = match constraint {
            Constraint::Differ(left, right, ty) | Constraint::Precedes(left, right, ty) => {
                vec![(left, ty), (right, ty)]
            }
            Constraint::Ascending { list, keys, .. } => vec![(list, keys.list_type)],
            Constraint::Wait(_, task) => {
                let (reads, work) = work_at(code, task.site);
                let mut terms: Vec<TypedTerm> = reads
                    .iter()
                    .map(|&(slot, ty)| (Cell::reference(task.base + slot.0), ty))
                    .collect();
                if let Work::Not(..) = work {
                    terms.extend(
                        self.hypotheses(Context::of(task.context))
                            .map(|hypothesis| (hypothesis.atom, code.goal_type)),
                    );
                }
                terms
            }
            Constraint::Equal(..)
            | Constraint::Order(_)
            | Constraint::Sum(..)
            | Constraint::UntilBound(_) => Vec::new(),
        };
        terms
            .into_iter()
            .for_each(|term| self.find_holes(code, term, wanted));
    }

    /// Gives each hole of a term its simplest value. Nothing may be waiting for them.
    pub(super) fn simplify_holes(&mut self, code: &Code, term: TypedTerm) -> Result<(), Error> {
        self.holes.clear();
        self.find_holes(code, term, Wanted::Both);
        for index in 0..self.holes.len() {
            let (hole, ty): TypedTerm = self.holes[index];
            if self.heap.deref(hole) == hole {
                let scope = self.heap.raw(hole.addr()).scope();
                let in_scope = || {
                    self.heap
                        .names(scope)
                        .find(|&name| self.heap.name_type(name) == ty)
                };
                let value: Cell = code.facts(ty).simplest.or_else(in_scope).ok_or_else(|| {
                    let name: &str = code.program.types.name(ty);
                    Error::new(ErrorKind::CannotDecide, format!("the rules leave open a variable of type `{name}`, which has no finite value"))
                })?;
                self.heap.bind(hole.addr(), value);
            }
        }
        self.heap.woken.clear();
        Ok(())
    }

    /// Gives the holes of the query's outputs their simplest values.
    #[inline]
    pub(crate) fn simplify_outputs(&mut self, code: &Code) -> Result<(), Error> {
        if self.heap.unbound == 0 {
            return Ok(());
        }
        (0..code.program.query.outputs.len())
            .try_for_each(|position| self.simplify_holes(code, self.output(code, position)))
    }
}

/// The term that a waiting constraint computes, if it does.
fn result_of(code: &Code, constraint: Constraint) -> Option<TypedTerm> {
    let Constraint::Wait(_, task) = constraint else {
        return None;
    };
    match *work_at(code, task.site).1 {
        Work::Rust(_, slot, ty) => Some((Cell::reference(task.base + slot.0), ty)),
        Work::Collect(slot, keys) => Some((Cell::reference(task.base + slot.0), keys.list_type)),
        Work::Not(..) => None,
    }
}
