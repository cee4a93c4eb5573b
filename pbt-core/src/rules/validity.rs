//! Views and invariants as the macros declare them, and as the linker leaves them.

use std::any::TypeId;

use super::program::{Goal, Hook, Pattern, RelIx, Rule, VarIx};
use super::record::{Recorder, RelationItem, Slot};
use super::source::Declaration;
use super::typing;
use crate::convert::{
    Constructed, Describe, Exchange, Term, Viewed, declare_constructed, try_from_view,
};
use crate::error::Error;
use crate::lean::{self, SortedMap, SortedSet};
use crate::term::Cell;
use crate::types::{Accepts, Erased, Trial, TypeIx, Types};

/// The relation `view(value, parts)`: a value whose fields are private, and its view.
///
/// It holds only of `parts` that the type's `from` accepts. Using it is no step. The trait `Term`
/// lists the views of the built-in types.
#[allow(non_camel_case_types, reason = "relations are written in lower case")]
pub struct view<T, V> {
    #[doc(hidden)]
    pub signature: Slot<fn(T, V) -> typing::Goal>,
}

impl<T, V, K, M, N> RelationItem<(K, M, N)> for view<T, V>
where
    T: Viewed<K, V> + Describe<M> + 'static,
    V: Describe<N> + 'static,
{
    /// Its rule depends on the type, so the linker writes it.
    const DECLARATION: &'static Declaration = &Declaration {
        name: "view",
        rules: &[],
        built_in: true,
        library: None,
    };

    fn record(recorder: &mut Recorder) {
        recorder.parameter(Slot::<T>::NEW);
        recorder.parameter(Slot::<V>::NEW);
        recorder.view();
    }
}

/// The Rust blocks that ask a user's `from` about a view, one for each way of getting it.
pub(super) struct Constructor {
    pub(super) drawn: Hook,
    pub(super) stated: Hook,
}

/// Declares a type with `#[term(view = ..)]`.
pub fn declare_view<T: Constructed<M, V>, M, V: Term<N>, N>(types: &mut Types) -> TypeIx {
    let constructor: Erased = Box::new(Constructor {
        drawn: &|exchange: &mut Exchange<'_>| ask::<T, M, V, N>(exchange, Trial::Drawn),
        stated: &|exchange: &mut Exchange<'_>| ask::<T, M, V, N>(exchange, Trial::Stated),
    });
    declare_constructed::<T, M, V, N>(types, Accepts::Rust(constructor))
}

fn ask<T: Constructed<M, V>, M, V: Term<N>, N>(
    exchange: &mut Exchange<'_>,
    trial: Trial,
) -> Result<Cell, Error> {
    let is_accepted: bool = try_from_view::<T, M, V, N>(exchange, trial)?;
    exchange.put(&is_accepted)
}

/// A type's `#[term(invariant = ..)]`.
#[derive(Clone, Copy)]
pub(super) struct Invariant {
    /// Records the relation.
    pub(super) record: fn(&mut Recorder),
    /// A Rust block that holds, and keeps the type's tally.
    pub(super) note_try: Hook,
    /// One that does not hold, and keeps it too.
    pub(super) note_success: Hook,
}

/// Gives `ty`, which is `T`, the invariant that `record` records.
pub fn declare_invariant<T: 'static>(
    types: &mut Types,
    ty: TypeIx,
    record: fn(&mut Recorder),
) -> TypeIx {
    let invariant: Invariant = Invariant {
        record,
        note_try: &|exchange: &mut Exchange<'_>| {
            (exchange.tally(TypeId::of::<T>(), Trial::Invariant)).note_try();
            exchange.put(&true)
        },
        note_success: &|exchange: &mut Exchange<'_>| {
            (exchange.tally(TypeId::of::<T>(), Trial::Invariant)).note_acceptance(|| 0);
            exchange.put(&false)
        },
    };
    types.set_invariant(ty, Box::new(invariant));
    ty
}

/// A rule by which `any` makes a value, but for the goals that fill its parts.
#[derive(Debug)]
pub(crate) struct Drawing {
    /// Its body is a conjunction.
    pub(super) rule: Rule,
    pub(super) parts: Vec<VarIx>,
    /// Its own goals may give the parts their shapes.
    pub(crate) builds: bool,
}

impl Drawing {
    /// The whole rule. Random search decides a test where it stands, so `from` is asked last. Of a bare
    /// list of scalars it is asked first, and so can have another length drawn when it refuses.
    pub(crate) fn complete(&self, types: &Types, fill: impl Fn(Pattern, TypeIx) -> Goal) -> Rule {
        let mut rule: Rule = self.rule.clone();
        if let Goal::And(goals) = &mut rule.body {
            let fill = |&part: &VarIx| fill(Pattern::Variable(part), self.rule.variables[part].ty);
            let is_bare_list: bool = goals.len() == 1
                && matches!(self.parts[..], [it] if types.is_list_of_scalars(self.rule.variables[it].ty));
            goals.extend(self.parts.iter().map(fill));
            if !is_bare_list {
                lean::sort_by_key(
                    goals,
                    |goal| matches!(goal, Goal::Rust(call) if !call.reads.is_empty()),
                );
            }
        }
        rule
    }
}

/// What a program asks of a value of one type, beyond its shape.
#[derive(Debug, Default)]
pub(crate) struct Condition {
    /// Relates a value to its view, if not every view is that of a value.
    pub(crate) view: Option<RelIx>,
    pub(crate) invariant: Option<RelIx>,
    /// The invariant has a `not` or a Rust block.
    pub(crate) filters: bool,
    /// Takes no argument, and holds if the invariant holds of something.
    pub(crate) satisfiable: Option<RelIx>,
    pub(crate) drawing: Vec<Drawing>,
}

/// All that a program asks of values beyond their shapes.
#[derive(Debug, Default)]
pub(crate) struct Validity {
    pub(crate) conditions: SortedMap<TypeIx, Condition>,
    /// The types whose rules for `any` also run on a term that other rules have begun.
    pub(crate) walked: SortedSet<TypeIx>,
    /// Those of them on the way to a value that rules other than its invariant may build.
    pub(crate) begun: SortedSet<TypeIx>,
    /// What `any` asks of a set or map, which is the first variable of its rule, once it is made.
    pub(crate) key_tests: SortedMap<TypeIx, Goal>,
    /// Goals on the outputs, to be proved with `given` and with `when`. They are no part of a proof.
    pub(crate) guards: [Vec<Goal>; 2],
}

impl Validity {
    /// The rules by which `any` makes a value of `ty`. There are none if its shape says it all.
    pub(crate) fn drawing(&self, ty: TypeIx) -> &[Drawing] {
        self.conditions.get(&ty).map_or(&[], |it| &it.drawing)
    }
}
