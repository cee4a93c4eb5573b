//! Compiles a Rust block, and decides what it waits for.
//!
//! In `let h = { hash(&doc.body) }, doc.hash == h` the block must not wait for all of `doc`, or its
//! result would have to be guessed. So it gets a copy with the simplest value in each field that it does
//! not read. The kernel gives it the value itself.

use super::body::Compiler;
use super::instruction::{Op, Slot, Template, Test, Typed};
use crate::rules::{Goal, Pattern, RustCall, VarIx};
use crate::term::{Addr, Cell};
use crate::types::{CtorIx, TypeIx, Types};

impl Compiler<'_> {
    /// The goals of its conjunction are given, and those of them that are written before it.
    pub(super) fn block(&mut self, call: &RustCall, siblings: &[Goal], earlier: &[Goal]) {
        self.computes |= !matches!(call.result, Pattern::Constant(_));
        let mut reads: Typed = self.typed(&call.reads);
        for (read, &variable) in reads.iter_mut().zip(&call.reads) {
            if let Some(names) = call.fields_read(variable)
                && siblings
                    .iter()
                    .any(|goal| self.names_field(goal, variable, call))
                && !earlier.iter().any(|goal| tests_more(goal, variable, names))
            {
                read.0 = self.copy_of_fields(*read, names).unwrap_or(read.0);
            }
        }
        let test: Test = Test::Rust(call.callee, self.in_slot(&call.result, call.result_type));
        self.emit_as(call.source, Op::Wait(reads, test));
    }

    /// `None` if a name is no field that rules see, since `Deref` may then read any.
    fn copy_of_fields(&mut self, (whole, ty): (Slot, TypeIx), names: &[&str]) -> Option<Slot> {
        let types: &Types = &self.program.types;
        let mut read: Vec<usize> = Vec::new();
        for name in names {
            read.push(types.field_named(ty, name)?);
        }
        // A `from` may refuse the simplest view.
        let has_view: Vec<bool> = types.holders(|it| types.accepts(it).is_some());
        let (mut parts, mut copies): (Vec<Template>, Vec<Template>) = Default::default();
        for (at, field) in types.constructors(ty)[0].iter().enumerate() {
            let slot: Slot = self.reserve(1);
            self.emit(Op::Fresh(slot));
            parts.push(Template::Slot(slot));
            let is_needed: bool = read.contains(&at) || has_view[field.index()];
            let blank: Option<Cell> = self.types[field.index()].simplest.filter(|_| !is_needed);
            copies.push(blank.map_or(Template::Slot(slot), Template::Constant));
        }
        let functor: Cell = Cell::node(CtorIx::FIRST, parts.len() as u32, Addr(0));
        self.emit(Op::Unify(
            Template::Slot(whole),
            Template::Node(functor, parts.into()),
        ));
        let copy: Slot = self.reserve(1);
        self.emit(Op::Store(copy, Template::Node(functor, copies.into())));
        Some(copy)
    }

    /// Whether the goal stands for a field such as `doc.hash`, or puts the block's result in one. Without
    /// such a goal the constructor is left for `any` to choose, which is a step.
    fn names_field(&self, goal: &Goal, variable: VarIx, call: &RustCall) -> bool {
        let (Goal::Equal(Pattern::Variable(whole), Pattern::Node(_, fields), _)
        | Goal::Equal(Pattern::Node(_, fields), Pattern::Variable(whole), _)) = goal
        else {
            return false;
        };
        let is_nameless = |it: &Pattern| matches!(*it, Pattern::Variable(it) if self.variables[it.index()].name == "_");
        let is_result =
            |it: &Pattern| matches!(*it, Pattern::Variable(it) if call.result.mentions(it));
        *whole == variable && (fields.iter().all(is_nameless) || fields.iter().any(is_result))
    }
}

/// Whether the goal is a block that waits for some of these fields and others too. It may be a guard, which must run first.
fn tests_more(goal: &Goal, variable: VarIx, names: &[&str]) -> bool {
    let straddles = |theirs: &[&str]| {
        let shared: usize = theirs.iter().filter(|it| names.contains(it)).count();
        (1..theirs.len()).contains(&shared)
    };
    matches!(goal, Goal::Rust(call) if call.reads.contains(&variable) && call.fields_read(variable).is_none_or(straddles))
}

impl RustCall {
    fn fields_read(&self, variable: VarIx) -> Option<&'static [&'static str]> {
        self.fields
            .iter()
            .find(|it| it.0 == variable)
            .map(|it| it.1)
    }
}
