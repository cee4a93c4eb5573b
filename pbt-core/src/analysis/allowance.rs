//! A limit on the length of a chain that is stated as fuel, as in `list(n, [_, ..rest]) :- n > 0, list(n - 1, rest)`.

use std::cmp::Ordering;

use super::counters::direction;
use super::ranges::RangeAnalysis;
use crate::ablation::Heuristic;
use crate::rules::{Goal, Program, RelIx, Rule};
use crate::types::{Int, Scalar};

/// An integer argument that each step of a chain moves towards an end, and that it may stop short of.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    pub(crate) at: u32,
    /// The last value at which a step is taken.
    last: Int,
    falls: bool,
}

impl Allowance {
    /// Of a relation with these rules that have one recursive premise each.
    pub(super) fn of(
        program: &Program,
        ranges: &RangeAnalysis<'_>,
        (owner, recursive): (RelIx, &[&Rule]),
    ) -> Option<Self> {
        for (at, &ty) in (0..).zip(&program.relations[owner].parameters) {
            let of_rule = |rule: &Rule| {
                let mut way: Option<Ordering> = None;
                rule.body.visit(&mut |goal| match goal {
                    Goal::Atom(callee, args) if *callee == owner => {
                        way = direction(program, rule, at, &args[at as usize]);
                    }
                    _ => {}
                });
                let falls: bool = way?.is_lt();
                let (_, ends) = *ranges.of_rule(rule)?.iter().find(|it| it.0 == at)?;
                let last: Int = ends[usize::from(!falls)];
                Some(Self { at, last, falls })
            };
            if let Some(Scalar::Integer { .. }) = program.types.scalar(ty)
                && let Some((first, others)) = recursive.split_first()
                && let Some(allowance) = of_rule(first)
                && others.iter().all(|rule| of_rule(rule).is_some())
            {
                return Some(allowance);
            }
        }
        None
    }

    /// The most steps that a chain can take from a value between these ends.
    pub(crate) fn steps_from(&self, [least, greatest]: [Int; 2]) -> Option<u32> {
        let distance: Int = match self.falls {
            true => greatest - self.last,
            false => self.last - least,
        };
        let steps: Option<u32> = (distance + Int::ONE).try_into().ok();
        steps.filter(|_| Heuristic::Allowances.is_on())
    }
}
