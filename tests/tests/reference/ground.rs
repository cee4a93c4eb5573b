//! Ground terms, with de Bruijn indices.

use std::collections::BTreeMap;

use crate::engine::Binding;
use crate::syntax::{Constructor, RelationNo, Sort, Term, Variable};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Node(Constructor, Vec<Value>),
    Lambda(Box<Value>),
    Index(usize),
    /// Made by the `forall` that has this many around it.
    Constant(usize),
    /// A lambda's variable, while its body is being evaluated.
    Variable(Variable),
    Partial(RelationNo, Vec<Value>),
    /// The prover's number for a goal.
    Goal(usize),
    Wildcard,
}

pub type Bindings = BTreeMap<Variable, Value>;

impl Value {
    pub fn of(term: &Term, bindings: &Bindings) -> Self {
        let all = |terms: &[Term]| terms.iter().map(|it| Self::of(it, bindings)).collect();
        match term {
            Term::Var(variable) => bindings[variable].clone(),
            Term::Wildcard => Self::Wildcard,
            Term::Node(constructor, args) => Self::Node(*constructor, all(args)),
            Term::Partial(relation, args) => Self::Partial(*relation, all(args)),
            Term::Lambda(variable, body) => {
                let mut bindings = bindings.clone();
                bindings.insert(*variable, Self::Variable(*variable));
                let close = |leaf: &Self, depth| match *leaf == Self::Variable(*variable) {
                    true => Self::Index(depth),
                    false => leaf.clone(),
                };
                Self::Lambda(Self::of(body, &bindings).map_leaves(0, &close).into())
            }
            Term::Apply(function, argument) => {
                let Self::Lambda(body) = &bindings[function] else {
                    unreachable!("a function is a lambda");
                };
                // The argument has no loose index, so it needs no shifting.
                let argument = Self::of(argument, bindings);
                body.map_leaves(0, &|leaf, depth| match *leaf == Self::Index(depth) {
                    true => argument.clone(),
                    false => leaf.clone(),
                })
            }
            Term::Goal(_) => unreachable!("the prover keeps goals itself"),
        }
    }

    /// Whether they are the same outside their wildcards.
    pub fn matches(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Wildcard, _) | (_, Self::Wildcard) => true,
            (Self::Node(ours, left), Self::Node(theirs, right)) => {
                ours == theirs && left.iter().zip(right).all(|(a, b)| a.matches(b))
            }
            _ => self == other,
        }
    }

    /// `replace` also learns how many lambdas lie around a leaf.
    fn map_leaves(&self, depth: usize, replace: &dyn Fn(&Self, usize) -> Self) -> Self {
        match self {
            Self::Node(constructor, args) => {
                let args = args.iter().map(|arg| arg.map_leaves(depth, replace));
                Self::Node(*constructor, args.collect())
            }
            Self::Lambda(body) => Self::Lambda(body.map_leaves(depth + 1, replace).into()),
            leaf => replace(leaf, depth),
        }
    }

    /// How many fresh constants must be in scope for it.
    pub fn constants(&self) -> usize {
        match self {
            Self::Node(_, args) => args.iter().map(Self::constants).max().unwrap_or(0),
            Self::Lambda(body) => body.constants(),
            Self::Constant(level) => level + 1,
            _ => 0,
        }
    }

    pub fn to_rust(&self) -> Binding {
        match self {
            Self::Node(constructor, args) => {
                let arg = |at: usize| Box::new(args[at].to_rust());
                match constructor {
                    Constructor::A => Binding::A,
                    Constructor::B => Binding::B,
                    Constructor::S => Binding::S(arg(0)),
                    Constructor::P => Binding::P(arg(0), arg(1)),
                    Constructor::Lam => Binding::Lam(arg(0)),
                }
            }
            Self::Lambda(body) => body.to_rust(),
            Self::Index(index) => Binding::Var(*index),
            _ => unreachable!("an output is closed"),
        }
    }
}

/// A few values that may mention this many fresh constants.
pub fn small_values(sort: Sort, constants: usize) -> Vec<Value> {
    let lambda = |body: Value| Value::Lambda(body.into());
    let node = |constructor, args: &[&Value]| {
        Value::Node(constructor, args.iter().map(|&arg| arg.clone()).collect())
    };
    let mut names: Vec<Value> = (0..constants).map(Value::Constant).collect();
    names.extend((sort == Sort::Function).then_some(Value::Index(0)));
    let a = node(Constructor::A, &[]);
    let newest = names.last().unwrap_or(&a);
    let larger = [
        a.clone(),
        node(Constructor::B, &[]),
        node(Constructor::S, &[newest]),
        node(Constructor::P, &[names.first().unwrap_or(&a), newest]),
        node(Constructor::Lam, &[&lambda(Value::Index(0))]),
        node(
            Constructor::Lam,
            &[&lambda(match newest {
                Value::Index(_) => Value::Index(1),
                other => other.clone(),
            })],
        ),
    ];
    let values = names.iter().rev().cloned().chain(larger);
    match sort {
        Sort::Function => values.map(lambda).collect(),
        _ => values.collect(),
    }
}
