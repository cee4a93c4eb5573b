//! Collects what rustc has inferred about rules, which static data cannot hold.

use std::any::{TypeId, type_name};
use std::collections::HashMap;
use std::marker::PhantomData;

use super::automaton::{Automaton, Regexes};
use super::program::{Hook, HookFn, RelIx};
use super::source::Declaration;
use crate::convert::{Describe, Encode, Exchange, Term};
use crate::error::{Error, ErrorKind};
use crate::term::{Cell, Heap, Scope};
use crate::types::{TypeIx, Types};
use crate::value::{ExportMemo, Pool, Value};

/// A type left to inference. It ties code that runs to code that is only type-checked.
pub struct Slot<T>(PhantomData<fn(T) -> T>);

impl<T> Clone for Slot<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Slot<T> {}

impl<T> Slot<T> {
    pub const NEW: Self = Self(PhantomData);

    /// Decodes the term at `position` as this type.
    pub fn decode<M>(self, exchange: &mut Exchange<'_>, position: usize) -> Result<T, Error>
    where
        T: Term<M>,
    {
        exchange.get(position)
    }
}

/// Tells rustc the closure's kind. Left to infer it, rustc reports a slot whose type is unknown as moved.
pub fn recording<F: Fn(&mut Recorder)>(record: F) -> F {
    record
}

/// Gives a Rust block the slots of its variables, so that it need not borrow them.
pub fn hook<S: Copy>(
    slots: S,
    block: impl Fn(S, &mut Exchange<'_>) -> Result<Cell, Error>,
) -> impl Fn(&mut Exchange<'_>) -> Result<Cell, Error> {
    move |exchange: &mut Exchange<'_>| block(slots, exchange)
}

/// The item that `rel` declares. `M` holds the markers of its type parameters.
pub trait RelationItem<M>: 'static {
    const DECLARATION: &'static Declaration;

    /// Records the parameters, and then each rule.
    fn record(recorder: &mut Recorder);
}

/// A share of [`RelationItem::record`], which would be slow to type-check as one function.
pub trait Part<const NUMBER: usize, M> {
    fn record(recorder: &mut Recorder);
}

/// Whether a term is of the variant that a pattern names.
pub(super) type VariantTest = dyn Fn(&mut Exchange<'_>) -> Result<bool, Error>;

fn variant_test<T: 'static>(
    decode: fn(&mut Exchange<'_>) -> Result<T, Error>,
    matches: fn(&T) -> bool,
) -> Box<VariantTest> {
    Box::new(move |exchange| decode(exchange).map(|value| matches(&value)))
}

/// What was recorded for one rule or query.
#[derive(Default)]
pub(super) struct Inferred {
    pub(super) types: Vec<TypeIx>,

    pub(super) constants: Vec<(Result<Value, Error>, TypeIx)>,

    pub(super) hooks: Vec<Hook>,
}

/// What was recorded for one relation, or for a query as if it were one with a single rule.
#[derive(Default)]
pub(super) struct Recording {
    pub(super) parameters: Vec<TypeIx>,
    pub(super) relations: Vec<RelIx>,
    /// The full paths of the constructor functions, whatever names they were imported under.
    pub(super) constructors: Vec<&'static str>,
    /// Each test, with the type that it takes.
    pub(super) variants: Vec<(TypeIx, Box<VariantTest>)>,
    pub(super) rules: Vec<Inferred>,
    /// It is the relation `view`.
    pub(super) is_view: bool,
}

/// A relation that a query reaches, with its type arguments.
#[derive(Clone, Copy)]
pub(super) struct Instance {
    pub(super) declaration: &'static Declaration,
    pub(super) record: fn(&mut Recorder),
}

/// Receives the types, relations, constants and Rust blocks of each rule in turn.
#[derive(Default)]
pub struct Recorder {
    pub(super) types: Types,
    pub(super) constants: Pool,
    /// In the order of first mention.
    pub(super) instances: Vec<Instance>,
    pub(super) regexes: Option<Regexes>,
    known: HashMap<TypeId, RelIx>,
    current: Recording,
}

impl Recorder {
    pub fn parameter<T: Describe<M>, M>(&mut self, _: Slot<T>) {
        let ty: TypeIx = T::describe_term(&mut self.types);
        self.current.parameters.push(ty);
    }

    /// Starts the tables of the next rule.
    pub fn rule(&mut self) {
        self.current.rules.push(Inferred::default());
    }

    pub fn ty<T: Describe<M>, M>(&mut self, _: Slot<T>) {
        let ty: TypeIx = T::describe_term(&mut self.types);
        self.inferred().types.push(ty);
    }

    pub fn relation<R: RelationItem<M>, M>(&mut self, _: R) {
        self.relation_of::<R>(R::DECLARATION, R::record);
    }

    /// A relation whose rules may be made at run time. `R` only tells relations apart.
    pub fn relation_of<R: 'static>(
        &mut self,
        declaration: &'static Declaration,
        record: fn(&mut Self),
    ) {
        let instance: Instance = Instance {
            declaration,
            record,
        };
        self.add_relation(TypeId::of::<R>(), instance);
    }

    pub fn constant<T: Encode<M>, M>(&mut self, _: Slot<T>, value: &T) {
        let ty: TypeIx = T::describe_term(&mut self.types);
        self.add_constant(ty, &|exchange: &mut Exchange<'_>| exchange.put(value));
    }

    pub fn constructor<F>(&mut self, _: Slot<F>, _: F) {
        self.current.constructors.push(type_name::<F>());
    }

    pub fn variant<T: Term<M> + 'static, M>(&mut self, _: Slot<T>, matches: fn(&T) -> bool) {
        let decode: fn(&mut Exchange<'_>) -> Result<T, Error> = |exchange| exchange.get(0);
        let ty: TypeIx = T::describe_term(&mut self.types);
        self.current
            .variants
            .push((ty, variant_test(decode, matches)));
    }

    pub fn hook(&mut self, hook: impl HookFn + 'static) {
        // It captures only slots, which have no size, so there is no memory to leak.
        self.inferred().hooks.push(Box::leak(Box::new(hook)));
    }

    /// The relation being recorded is `matches`, and this function reads its regexes.
    pub fn regexes(
        &mut self,
        compile: impl Fn(&str) -> Result<Automaton, String> + Copy + Send + Sync + 'static,
    ) {
        self.regexes = Some(Regexes::of(compile));
    }

    /// Says that the relation being recorded is `view`.
    pub(super) fn view(&mut self) {
        self.current.is_view = true;
    }

    /// Runs `record`, and gives what it recorded.
    pub(super) fn run(&mut self, record: impl FnOnce(&mut Self)) -> Recording {
        record(self);
        std::mem::take(&mut self.current)
    }

    fn inferred(&mut self) -> &mut Inferred {
        let rules: &mut Vec<Inferred> = &mut self.current.rules;
        rules.last_mut().expect("the macros start a rule first")
    }

    fn add_relation(&mut self, id: TypeId, instance: Instance) {
        let relation: RelIx = *self.known.entry(id).or_insert_with(|| {
            self.instances.push(instance);
            RelIx::new(self.instances.len() - 1)
        });
        self.current.relations.push(relation);
    }

    fn add_constant(
        &mut self,
        ty: TypeIx,
        encode: &dyn Fn(&mut Exchange<'_>) -> Result<Cell, Error>,
    ) {
        let mut heap: Heap = Heap::default();
        let term: Result<Cell, Error> =
            encode(&mut Exchange::new(&mut heap, &self.types, Scope::ROOT, &[]));
        let value: Result<Value, Error> = term.and_then(|term: Cell| {
            let mut memo: ExportMemo = ExportMemo::default();
            heap.export(term, Scope::ROOT, &mut self.constants, &mut memo)
                .ok_or_else(|| Error::new(ErrorKind::BadValue, "a constant has a hole"))
        });
        self.inferred().constants.push((value, ty));
    }
}
