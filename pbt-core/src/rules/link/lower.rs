//! The state of linking one rule or query.

use std::fmt::Display;

use super::Linker;
use super::frame::Frame;
use super::goal::conjunction;
use crate::error::{Error, ErrorKind};
use crate::rules::program::{Goal, Pattern, Place, Purpose, Query, RelIx, Role, Rule, VarIx};
use crate::rules::record::{Inferred, Recording};
use crate::rules::source::{self, Term, TypeNo, VariableNo};
use crate::types::TypeIx;

pub(super) struct Lowering<'a> {
    pub(super) linker: &'a mut Linker,
    pub(super) recording: &'a Recording,
    pub(super) inferred: &'a Inferred,
    pub(super) frame: Frame,
    /// Whether Rust blocks borrow from the code around them.
    pub(super) has_local_hooks: bool,
    names: &'static [&'static str],
    place: Place,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(
        linker: &'a mut Linker,
        names: &'static [&'static str],
        recording: &'a Recording,
        rule: usize,
        place: Place,
    ) -> Self {
        Self {
            linker,
            recording,
            inferred: &recording.rules[rule],
            frame: Frame::default(),
            has_local_hooks: false,
            names,
            place,
        }
    }

    pub(super) fn rule(mut self, rule: &source::Rule) -> Result<Rule, Error> {
        let types: &[TypeIx] = &self.recording.parameters;
        for (position, argument) in (0..).zip(rule.head) {
            if let Term::Variable(number) | Term::Lone(number) = *argument
                && self.frame.find(number).is_none()
            {
                self.introduce(number, Role::Parameter(position));
            }
        }
        let mut head: Vec<Pattern> = Vec::new();
        for (position, (argument, &ty)) in (0..).zip(rule.head.iter().zip(types)) {
            head.push(match argument {
                Term::Wildcard => {
                    Pattern::Variable(self.frame.add("_", ty, Role::Parameter(position)))
                }
                _ => self.term(argument, ty)?,
            });
        }
        let written: Goal = self.goal(&rule.body)?;
        let mut goals: Vec<Goal> = std::mem::take(&mut self.frame.before);
        goals.push(written);
        goals.append(&mut self.frame.after);
        let body: Goal = conjunction(goals);
        Ok(Rule {
            variables: self.frame.variables,
            head,
            body,
            weight: rule.weight,
            place: self.place,
        })
    }

    pub(super) fn query(mut self, query: &source::Query) -> Result<Query, Error> {
        self.has_local_hooks = query.purpose != Purpose::Property;
        for (position, &number) in (0..).zip(query.inputs) {
            self.introduce(number, Role::Parameter(position));
        }
        let outputs: Vec<VarIx> = self.variables(query.outputs);
        let given: Goal = self.goal(&query.given)?;
        let when: Option<Goal> = query
            .when
            .as_ref()
            .map(|goal| self.goal(goal))
            .transpose()?;
        Ok(Query {
            purpose: query.purpose,
            variables: self.frame.variables,
            outputs,
            given,
            when,
            place: self.place,
        })
    }

    pub(super) fn ty(&self, number: TypeNo) -> TypeIx {
        self.inferred.types[number as usize]
    }

    pub(super) fn introduce(&mut self, number: VariableNo, role: Role) -> VarIx {
        let name: &'static str = self.names[number as usize];
        let variable: VarIx = self.frame.add(name, self.ty(number), role);
        self.frame.alias(number, variable);
        variable
    }

    pub(super) fn variable(&mut self, number: VariableNo) -> VarIx {
        let (name, ty): (&'static str, TypeIx) = (self.names[number as usize], self.ty(number));
        let known: Option<VarIx> = self.frame.find(number);
        known.unwrap_or_else(|| self.frame.implicit(number, name, ty))
    }

    pub(super) fn variables(&mut self, numbers: &[VariableNo]) -> Vec<VarIx> {
        numbers.iter().map(|&each| self.variable(each)).collect()
    }

    /// Makes the goal that `build` gives the body of a transparent relation. Its parameters are
    /// the variables it shares, which are returned, and then one for each type in `lacking`.
    pub(super) fn lift(
        &mut self,
        name: &str,
        own: &[VariableNo],
        lacking: &[TypeIx],
        build: impl FnOnce(&mut Self, &[VarIx]) -> Result<Goal, Error>,
    ) -> Result<(RelIx, Vec<VarIx>), Error> {
        let outer: Frame = std::mem::replace(&mut self.frame, Frame::lifted(own));
        let add = |&ty: &TypeIx| self.frame.add("_", ty, Role::Witness);
        let last: Vec<VarIx> = lacking.iter().map(add).collect();
        let body: Goal = build(self, &last)?;
        let mut inner: Frame = std::mem::replace(&mut self.frame, outer);
        let (shared, mut head): (Vec<VariableNo>, Vec<VarIx>) = inner.shared.into_iter().unzip();
        head.extend(last);
        let mut parameters: Vec<TypeIx> = Vec::new();
        for (position, &variable) in (0..).zip(&head) {
            inner.variables[variable].role = Role::Parameter(position);
            parameters.push(inner.variables[variable].ty);
        }
        let relation: RelIx = self.linker.declare(name, parameters, true);
        self.linker.relations[relation].rules.push(Rule {
            variables: inner.variables,
            head: head.into_iter().map(Pattern::Variable).collect(),
            body,
            weight: 1,
            place: self.place,
        });
        Ok((relation, self.variables(&shared)))
    }

    pub(super) fn error(&self, message: impl Display) -> Error {
        Error::new(ErrorKind::BadRules, format!("{}: {message}", self.place))
    }

    /// rustc finds a constructor's `#[term(..)]` attributes by its name, so that is how a term
    /// of the wrong type gets this far.
    pub(super) fn mismatch(&self, expected: TypeIx) -> Error {
        self.error(format_args!(
            "a term does not have the type `{}` that its place demands; write a constructor with \
             `#[term(..)]` attributes under the name that it was declared with",
            self.linker.types.name(expected)
        ))
    }
}
