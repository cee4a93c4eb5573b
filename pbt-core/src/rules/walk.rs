//! Traversals of goals and patterns.

use super::program::{Goal, Pattern, Program, Rule, VarIx};
use crate::types::Int;
use crate::value::Form;

impl Program {
    /// The goals of every rule and of the query.
    pub(crate) fn bodies(&self) -> impl Iterator<Item = &Goal> {
        let rules = self.relations.iter().flat_map(|relation| &relation.rules);
        (rules.map(|rule| &rule.body))
            .chain([&self.query.given])
            .chain(&self.query.when)
    }

    /// The key of a pattern that is a scalar constant.
    pub(crate) fn key_of(&self, pattern: &Pattern) -> Option<Int> {
        match pattern {
            Pattern::Constant(value) => match self.constants.form(*value) {
                Form::Scalar(key) => Some(*key),
                _ => None,
            },
            _ => None,
        }
    }
}

impl Rule {
    /// Whether several arguments of the head have the variable.
    pub(crate) fn repeats(&self, variable: VarIx) -> bool {
        self.head.iter().filter(|it| it.mentions(variable)).count() > 1
    }
}

impl Goal {
    /// The goals that must all hold, at its top.
    pub(crate) fn conjuncts(&self) -> &[Self] {
        match self {
            Self::And(goals) => goals,
            goal => std::slice::from_ref(goal),
        }
    }

    /// Calls `visitor` on this goal and on every goal inside it, hypotheses included.
    pub(crate) fn visit(&self, visitor: &mut dyn FnMut(&Self)) {
        visitor(self);
        match self {
            Self::And(goals) => goals.iter().for_each(|goal| goal.visit(visitor)),
            Self::Or(first, second)
            | Self::Assume {
                hypothesis: first,
                body: second,
                ..
            } => {
                first.visit(visitor);
                second.visit(visitor);
            }
            Self::Exists(_, body) | Self::Forall(_, body) | Self::Bang(body) => body.visit(visitor),
            _ => {}
        }
    }

    /// Calls `change` on each goal that has none inside it, hypotheses aside.
    pub(crate) fn edit(&mut self, change: &mut dyn FnMut(&mut Self)) {
        match self {
            Self::And(goals) => goals.iter_mut().for_each(|goal| goal.edit(change)),
            Self::Or(left, right) => [left, right].into_iter().for_each(|it| it.edit(change)),
            Self::Exists(_, body)
            | Self::Forall(_, body)
            | Self::Bang(body)
            | Self::Assume { body, .. } => body.edit(change),
            _ => change(self),
        }
    }

    pub(crate) fn mentions(&self, variable: VarIx) -> bool {
        let mut found: bool = false;
        let has = |pattern: &Pattern| pattern.mentions(variable);
        self.visit(&mut |goal| {
            found |= match goal {
                Self::Atom(_, args) => args.iter().any(has),
                Self::Call(callee, args) => *callee == variable || args.iter().any(has),
                Self::Equal(left, right, _)
                | Self::Differ(left, right, _)
                | Self::Less { left, right, .. } => has(left) || has(right),
                Self::Within {
                    subject, low, high, ..
                } => has(subject) || low.iter().chain(high).any(has),
                Self::Ascending(term, _) | Self::Distinct(term, _) | Self::Any(term, _) => {
                    has(term)
                }
                Self::Measure(list, length, _) => has(list) || *length == variable,
                Self::Not(_, shared) => shared.contains(&variable),
                Self::Rust(call) => call.reads.contains(&variable) || has(&call.result),
                _ => false,
            }
        });
        found
    }
}

impl Pattern {
    /// How deeply its constructors nest.
    pub(crate) fn depth(&self) -> u32 {
        match self {
            Self::Node(_, fields) => 1 + fields.iter().map(Self::depth).max().unwrap_or(0),
            _ => 0,
        }
    }

    /// Whether the variable stands under anything but constructors.
    pub(crate) fn computes_with(&self, variable: VarIx) -> bool {
        match self {
            Self::Variable(_) => false,
            Self::Node(_, args) => args.iter().any(|arg| arg.computes_with(variable)),
            _ => self.mentions(variable),
        }
    }

    pub(crate) fn mentions(&self, variable: VarIx) -> bool {
        match self {
            Self::Variable(other) => *other == variable,
            Self::Constant(_) => false,
            Self::Node(_, args) => args.iter().any(|arg| arg.mentions(variable)),
            Self::Lambda(_, body) => body.mentions(variable),
            Self::Apply(left, right, _) | Self::Arithmetic(_, left, right, _) => {
                left.mentions(variable) || right.mentions(variable)
            }
        }
    }
}
