//! Compiles the query: its goals, and the steps that turn a proof into values.

use super::Clause;
use super::body::Compiler;
use super::instruction::{Labels, Milestone, Op, Pc, Rest, Site, Typed};
use crate::analysis::{Cost, Latitude};
use crate::rules::{Goal, Pattern, Purpose, Query, VarIx};
use crate::types::TypeIx;

impl<'a> Compiler<'a> {
    /// The query as a rule, and where its `when` starts.
    pub(super) fn query(&mut self, has_side_conditions: bool) -> (Clause, Pc) {
        let query: &'a Query = &self.program.query;
        self.owner = None;
        self.begin(&query.variables, query.input_count());
        let locals: std::ops::Range<u32> =
            self.place_locals(&[&query.given, query.when.as_ref().unwrap_or(&Goal::True)]);
        let body: Pc = self.here();

        let in_when = |variable: VarIx| {
            query
                .when
                .as_ref()
                .is_some_and(|when| when.mentions(variable))
        };
        let (mentioned, mut unmentioned): (Vec<VarIx>, Vec<VarIx>) = query
            .outputs
            .iter()
            .partition(|&&output| query.given.mentions(output));
        unmentioned.retain(|&output| !in_when(output));
        let (mut fills, mut has_walks): (Vec<Goal>, bool) = (Vec::new(), false);
        if query.purpose == Purpose::Property {
            let begun = &self.program.validity.begun;
            let is_walked = |output: &&VarIx| begun.contains(&query.variables[**output].ty);
            has_walks = mentioned.iter().any(|it| is_walked(&it));
            fills = (mentioned.iter().filter(is_walked).chain(&unmentioned))
                .filter_map(|&output| self.filler_call(output))
                .collect();
        }
        let cost: Cost = self.costs.goal(
            None,
            &Goal::And([std::slice::from_ref(&query.given), &fills].concat()),
        );
        let fills: Goal = Goal::And(fills);
        let rest: Rest = self.rest_before(&fills, Rest::NONE);
        self.goal(&query.given, rest);
        // An invariant has a say in what `given` builds, as one more goal of it would.
        let is_contended: bool =
            (has_walks && self.contention.allows_waiting()) || self.is_contended(&query.given);
        if is_contended && !has_walks {
            self.emit(Op::Drain(rest));
        }
        self.goal(&fills, Rest::NONE);
        if is_contended && has_walks {
            self.emit(Op::Drain(Rest::NONE));
        }
        if has_side_conditions
            || (self.instructions.iter()).any(|it| matches!(it.op, Op::Fill { .. }))
        {
            self.emit(Op::FillPostponed);
        }

        // A scalar that `given` passes to `when` is part of the case, though Rust never sees it.
        let passed: Vec<VarIx> = (0..query.variables.len())
            .map(VarIx::new)
            .filter(|&other| in_when(other) && query.given.mentions(other))
            .collect();
        let generated = query
            .outputs
            .iter()
            .filter(|output| mentioned.contains(output) || unmentioned.contains(output));
        let labelled: Typed =
            self.typed(&generated.chain(&passed).copied().collect::<Vec<VarIx>>());
        let labels: Labels = if query.purpose == Purpose::Solve {
            Labels::Constrained
        } else {
            Labels::All
        };
        let fills: bool =
            query.purpose == Purpose::Property && (self.computes || !mentioned.is_empty());
        let filled: Option<Typed> = fills.then(|| self.typed(&mentioned));
        self.give_values(filled.as_ref(), &labelled, labels);
        self.guard_outputs(Milestone::Given);
        // Settling picks one value for each hole, which must not be done to a term that `when` may
        // still decide. What waits is then settled after `when`.
        let passes_term: bool = passed.iter().any(|&variable| {
            let is_scalar: bool =
                (self.program.types.scalar(query.variables[variable].ty)).is_some();
            !is_scalar && !query.outputs.contains(&variable)
        });
        if !passes_term {
            self.emit(Op::Finish(Milestone::Given));
        }
        let when: Pc = self.emit(Op::Stop(Milestone::Given)).next();

        if let Some(when) = &query.when {
            self.goal(when, Rest::default());
            let outputs: Typed = self.typed(&query.outputs);
            self.label(&outputs, Labels::Enumerable, false);
            if self.when_has_outputs() {
                let fork: Pc = self.emit(Op::Fail);
                self.give_values(Some(&outputs), &outputs, Labels::All);
                let done: Pc = self.emit(Op::Completed).next();
                self.instructions[fork].op = Op::Complete {
                    slots: outputs,
                    done,
                };
            }
            self.guard_outputs(Milestone::When);
            self.emit(Op::Finish(Milestone::When));
            self.emit(Op::Stop(Milestone::When));
        }
        let slots = std::mem::take(&mut self.slots);
        (
            Clause {
                head: Box::default(),
                locals,
                body,
                is_fact: false,
                probes: Box::default(),
                is_contended,
                ranges: Box::default(),
                is_refuted: false,
                cost,
                weight: 1,
                latitude: Latitude::NONE,
                slots,
            },
            when,
        )
    }

    pub(super) fn when_has_outputs(&self) -> bool {
        let query: &Query = &self.program.query;
        (query.outputs.iter()).any(|&output| query.is_left_to_when(output))
    }

    /// Holds the outputs to their types' invariants. It comes last, or it would draw their scalars.
    fn guard_outputs(&mut self, milestone: Milestone) {
        let guards: &'a [Vec<Goal>; 2] = &self.program.validity.guards;
        for guard in &guards[usize::from(matches!(milestone, Milestone::When))] {
            self.goal(guard, Rest::NONE);
        }
    }

    /// Fills holes and labels scalars: first those that no Rust code computes, then the others.
    fn give_values(&mut self, filled: Option<&Typed>, labelled: &Typed, labels: Labels) {
        for forced in [false, true]
            .into_iter()
            .take(1 + usize::from(self.computes))
        {
            if let Some(slots) = filled {
                self.emit(Op::Fill {
                    slots: slots.clone(),
                    site: Site::FREE,
                    outputs: true,
                    forced,
                });
            }
            self.label(labelled, labels, forced);
        }
    }

    fn label(&mut self, slots: &Typed, labels: Labels, forced: bool) {
        let slots: Typed = slots
            .iter()
            .copied()
            .filter(|(_, ty)| self.types[ty.index()].has_scalars)
            .collect();
        if self.computes || !slots.is_empty() {
            self.emit(Op::Label {
                slots,
                labels,
                forced,
            });
        }
    }

    /// The goal that fills an argument which no goal mentions. A scalar needs none.
    fn filler_call(&mut self, output: VarIx) -> Option<Goal> {
        let (name, ty): (&str, TypeIx) = (
            self.variables[output.index()].name,
            self.variables[output.index()].ty,
        );
        if self.types[ty.index()].simplest.is_none() {
            let type_name: &str = self.program.types.name(ty);
            self.reject(format!(
                "`{name}` cannot be generated: its type `{type_name}` has no finite value"
            ));
        }
        Some(Goal::Atom(
            self.types[ty.index()].filler?,
            vec![Pattern::Variable(output)],
        ))
    }
}

impl Query {
    /// Whether `when` mentions the variable, and `given` does not.
    pub(crate) fn is_left_to_when(&self, variable: VarIx) -> bool {
        !self.given.mentions(variable) && self.when.iter().any(|when| when.mentions(variable))
    }
}
