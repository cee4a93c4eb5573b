//! Which premises random search starts early, so that they steer the premises before them.
//!
//! In `ordered(t), balanced(t)` the first premise alone would almost never build a tree that suits
//! the second. A *preview* of the second follows the tree as it is built, and objects at once.
//! It is no part of the proof: each premise is still proved in its turn.

use super::body::Compiler;
use super::cost::Growth;
use super::instruction::{Op, Pc, Rest};
use crate::rules::{Goal, Pattern, RelIx, Relation, Role, Rule, VarIx};
use crate::types::TypeIx;

/// When a preview proves a goal of some relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cue {
    AtOnce,
    /// When the argument at this position is built as far as its rules take it apart.
    Argument(u32),
    /// It is taken to hold, since it might not end or depends on hypotheses.
    Never,
}

impl Compiler<'_> {
    fn is_recursive_type(&self, ty: TypeIx) -> bool {
        let filler: Option<RelIx> = self.types[ty.index()].filler;
        filler.is_some_and(|filler| self.costs.relation(filler).growth != Growth::Bounded)
    }

    fn find_cue(&self, index: RelIx) -> Cue {
        let relation: &Relation = &self.program.relations[index];
        let mut is_plain: bool = !self.costs.assumable[index.index()];
        for rule in &relation.rules {
            rule.body.visit(&mut |goal| {
                is_plain &= !matches!(
                    goal,
                    Goal::Call(..)
                        | Goal::Forall(..)
                        | Goal::Assume { .. }
                        | Goal::Bang(_)
                        | Goal::Absorb
                );
            });
        }
        let recurses = |rule: &&Rule| self.costs.rule(index, rule).growth == Growth::Recursive;
        let recursive: Vec<&Rule> = relation.rules.iter().filter(recurses).collect();
        let drives = |&at: &usize| {
            let splits = |rule: &Rule| matches!(rule.head[at], Pattern::Node(..));
            self.is_recursive_type(relation.parameters[at])
                && relation.rules.iter().any(splits)
                && recursive.iter().all(|rule| splits(rule))
        };
        match (0..relation.parameters.len()).find(drives) {
            Some(at) if is_plain => Cue::Argument(at as u32),
            None if is_plain && recursive.is_empty() => Cue::AtOnce,
            _ => Cue::Never,
        }
    }

    /// Fills `cues`. The relations of `any`, which follow the first `declared`, object to nothing.
    pub(super) fn find_cues(&mut self, declared: usize) {
        let cues = (0..declared).map(|index| self.find_cue(RelIx::new(index)));
        self.cues = cues.collect();
        self.cues.resize(self.program.relations.len(), Cue::Never);
    }

    /// Compiles the preview of a body, if any premise gains by one.
    pub(super) fn preview(&mut self, body: &Goal) -> Option<Pc> {
        let Goal::And(premises) = body else {
            return None;
        };
        let start: Pc = self.here();
        let mut builders: Vec<&Goal> = Vec::new();
        for premise in premises {
            if !builders.is_empty() && self.follows(premise, &builders) {
                self.goal(premise, Rest::default());
            }
            if self.costs.goal(self.owner, premise).growth != Growth::Bounded {
                builders.push(premise);
            }
        }
        (self.here() != start).then(|| {
            self.emit(Op::Return);
            start
        })
    }

    /// Whether the premise only checks what the `builders` make, and makes nothing large itself.
    fn follows(&self, premise: &Goal, builders: &[&Goal]) -> bool {
        let variables = || (0..self.variables.len()).map(VarIx::new);
        let is_bound = |variable: VarIx| self.variables[variable.index()].role == Role::Bound;
        let is_built = |arg: &Pattern| {
            variables().any(|variable| {
                arg.mentions(variable)
                    && self.is_recursive_type(self.variables[variable.index()].ty)
                    && builders.iter().any(|builder| builder.mentions(variable))
            })
        };
        match premise {
            _ if variables().any(|variable| is_bound(variable) && premise.mentions(variable)) => {
                false
            }
            Goal::Equal(..) | Goal::Differ(..) | Goal::Less { .. } | Goal::Within { .. } => true,
            Goal::And(goals) => goals.iter().all(|goal| self.follows(goal, builders)),
            Goal::Or(left, right) => self.follows(left, builders) && self.follows(right, builders),
            Goal::Atom(relation, args) => match self.cues[relation.index()] {
                Cue::Argument(at) => is_built(&args[at as usize]),
                Cue::AtOnce => {
                    self.costs.relation(*relation).growth == Growth::Bounded
                        || args.iter().any(is_built)
                }
                Cue::Never => false,
            },
            _ => false,
        }
    }
}
