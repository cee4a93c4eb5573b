//! Rules as text, for the report of a disagreement.

use std::fmt::{Display, Formatter, Result};

use crate::syntax::{Goal, Spec, Term};

fn list(terms: &[Term]) -> String {
    Vec::from_iter(terms.iter().map(Term::to_string)).join(", ")
}

impl Display for Term {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self {
            Self::Var(variable) => write!(out, "v{variable}"),
            Self::Wildcard => write!(out, "_"),
            Self::Node(constructor, args) if args.is_empty() => write!(out, "{constructor:?}"),
            Self::Node(constructor, args) => write!(out, "{constructor:?}({})", list(args)),
            Self::Lambda(variable, body) => write!(out, "|v{variable}| {body}"),
            Self::Apply(function, argument) => write!(out, "v{function}({argument})"),
            Self::Partial(relation, args) => write!(out, "r{relation}({} ..)", list(args)),
            Self::Goal(goal) => write!(out, "{goal}"),
        }
    }
}

impl Display for Goal {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self {
            Self::True => write!(out, "true"),
            Self::False => write!(out, "false"),
            Self::Atom(relation, args) => write!(out, "r{relation}({})", list(args)),
            Self::Call(callee, args) => write!(out, "v{callee}({})", list(args)),
            Self::And(a, b) => write!(out, "({a}, {b})"),
            Self::Or(a, b) => write!(out, "({a} || {b})"),
            Self::Equal(a, b, _) => write!(out, "{a} == {b}"),
            Self::Differ(a, b, _) => write!(out, "{a} != {b}"),
            Self::Any(term) => write!(out, "any({term})"),
            Self::Not(body) => write!(out, "not({body})"),
            Self::Exists(variable, body) => write!(out, "exists |v{variable}| {body}"),
            Self::Forall(variable, body) => write!(out, "forall |v{variable}| {body}"),
            Self::Assume {
                relation,
                args,
                linear,
                body,
            } => {
                let arrow = if *linear { "-o" } else { "=>" };
                write!(out, "r{relation}({}) {arrow} {body}", list(args))
            }
            Self::Bang(body) => write!(out, "bang({body})"),
            Self::Absorb => write!(out, "absorb"),
        }
    }
}

impl Display for Spec {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        for (number, relation) in self.relations.iter().enumerate() {
            for rule in relation.rules.iter().filter(|it| it.body != Goal::False) {
                writeln!(out, "r{number}({}) :- {};", list(&rule.head), rule.body)?;
            }
        }
        writeln!(out, "|v0| {}", self.query.body)?;
        (self.when.iter()).try_for_each(|when| writeln!(out, "when {when}"))
    }
}
