//! What an eager draw must make of a query: its outputs, and what its `let`s read.

use super::emit::Argument;
use super::{Flow, Holes};
use crate::rules::{Callee, Goal, Pattern, Program, Purpose, Query, Role, VarIx};

/// A `let` of the query whose result no rule looks at. It runs when all else is made.
#[derive(Debug)]
pub(crate) struct Let {
    pub(crate) callee: Callee,
    /// Positions in [`Interface::variables`].
    pub(crate) reads: Vec<usize>,
    pub(crate) result: usize,
}

#[derive(Debug)]
pub(crate) struct Interface {
    /// The outputs, and then the others that a `let` has. Each has a cell.
    pub(crate) variables: Vec<VarIx>,
    /// The positions of those that the rules make.
    pub(crate) made: Vec<usize>,
    pub(crate) lets: Vec<Let>,
}

fn conjuncts<'a>(goal: &'a Goal, found: &mut Vec<&'a Goal>) {
    match goal {
        Goal::And(goals) => goals.iter().for_each(|goal| conjuncts(goal, found)),
        Goal::Exists(_, body) => conjuncts(body, found),
        _ => found.push(goal),
    }
}

impl Interface {
    /// `None` if some Rust code is a test.
    pub(crate) fn of(query: &Query) -> Option<Self> {
        let mut goals: Vec<&Goal> = Vec::new();
        conjuncts(&query.given, &mut goals);
        let (mut variables, mut lets): (Vec<VarIx>, Vec<Let>) = (query.outputs.clone(), Vec::new());
        let mut position = |variable: VarIx| {
            variables
                .iter()
                .position(|&it| it == variable)
                .unwrap_or_else(|| {
                    variables.push(variable);
                    variables.len() - 1
                })
        };
        for (at, goal) in goals.iter().enumerate() {
            let Goal::Rust(call) = goal else { continue };
            let Pattern::Variable(result) = call.result else {
                return None;
            };
            let needs_it = |(other, goal): (usize, &&Goal)| match goal {
                Goal::Rust(later) if other > at => later.result.mentions(result),
                Goal::Rust(call) if other == at => call.reads.contains(&result),
                _ => goal.mentions(result),
            };
            let is_input: bool = matches!(query.variables[result].role, Role::Parameter(_));
            (!is_input && !goals.iter().enumerate().any(needs_it)).then_some(())?;
            lets.push(Let {
                callee: call.callee,
                reads: call.reads.iter().map(|&read| position(read)).collect(),
                result: position(result),
            });
        }
        let made = (0..variables.len()).filter(|&at| lets.iter().all(|it| it.result != at));
        Some(Self {
            made: made.collect(),
            variables,
            lets,
        })
    }

    /// The variables that the query's routine takes: those that it makes, and then the inputs.
    pub(super) fn parameters(&self, query: &Query) -> Vec<VarIx> {
        let input = |position: u32| {
            (query.variables.iter()).position(|it| it.role == Role::Parameter(position))
        };
        let inputs = (0..query.input_count()).filter_map(input).map(VarIx::new);
        (self.made.iter().map(|&at| self.variables[at]))
            .chain(inputs)
            .collect()
    }

    /// `None` unless the inputs are scalars.
    pub(super) fn arguments(&self, program: &Program) -> Option<Vec<Argument>> {
        let query: &Query = &program.query;
        let argument = |(at, variable): (usize, VarIx)| {
            let ty = query.variables[variable].ty;
            let Some(position) = self.made.get(at) else {
                return program
                    .types
                    .scalar(ty)
                    .map(|_| Argument::Leaf(Flow::Known, ty));
            };
            let is_read: bool = self.lets.iter().any(|it| it.reads.contains(position));
            let holes: Holes = match is_read || query.purpose == Purpose::Property {
                true => Holes::Filled,
                false => Holes::Simplest,
            };
            Some(Argument::Leaf(Flow::Out(holes), ty))
        };
        self.parameters(query)
            .into_iter()
            .enumerate()
            .map(argument)
            .collect()
    }

    /// Whether Rust reads a value that is no output.
    pub(super) fn has_hidden_values(&self, query: &Query) -> bool {
        self.made.iter().any(|&at| at >= query.outputs.len())
    }
}
