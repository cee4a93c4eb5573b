//! Types whose fields rules cannot see. The term for such a value is a node around its *view*, and
//! only the type's own constructor makes a value of that.

use std::any::{TypeId, type_name};
use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::derived::data_shape;
use super::{Decoder, Encode, Encoder, Exchange, Node, Part, Slot, Term, Variant, declare_derived};
use crate::error::{Error, ErrorKind};
use crate::lean::Each;
use crate::term::{Cell, Heap, Tag};
use crate::types::{Accepts, CtorIx, Notation, Tally, Trial, TypeIx, Types, short_name};

/// A type whose view is a `V`. That is no associated type, which could not be a private one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no view of the type `{V}`",
    label = "`view` takes a value and then its view",
    note = "`#[term(view = ..)]` gives a view to a type of your own, and `extern type` to one of another crate",
    note = "a type whose fields rules can see has no view: match on its constructors"
)]
pub trait Viewed<M, V> {}

/// A type with a view that its user gave it, and the two functions between them.
pub trait Constructed<M, V>: Term<M> + 'static {
    fn from_view(view: V) -> Option<Self>;

    fn to_view(&self) -> V;

    /// The `Debug` text of a view, if it has one.
    fn quote_view(view: &V) -> Option<String>;
}

/// What `from` may return for a `T`. `Form` only keeps the implementations apart.
#[diagnostic::on_unimplemented(
    message = "`from` must return `{T}`, or an `Option` or `Result` of it, not `{Self}`",
    label = "returns `{Self}`"
)]
pub trait Outcome<T, Form>: Sized {
    fn value(self) -> Option<T>;
}

impl<T> Outcome<T, ()> for T {
    fn value(self) -> Option<T> {
        Some(self)
    }
}

impl<T> Outcome<T, Option<()>> for Option<T> {
    fn value(self) -> Option<T> {
        self
    }
}

impl<T, E> Outcome<T, Result<(), ()>> for Result<T, E> {
    fn value(self) -> Option<T> {
        self.ok()
    }
}

/// Calls the user's `from`, which may be a closure that needs to be told its argument's type.
pub fn construct<T, V, R: Outcome<T, Form>, Form>(view: V, from: impl FnOnce(V) -> R) -> Option<T> {
    from(view).value()
}

/// `Quote(&value).text()` is its `Debug` text if it has one, and [`Unquotable`] is in scope.
pub struct Quote<'a, V>(pub &'a V);

impl<V: Debug> Quote<'_, V> {
    pub fn text(self) -> Option<String> {
        Some(format!("{:?}", self.0))
    }
}

/// What a [`Quote`] falls back on.
pub trait Unquotable: Sized {
    fn text(self) -> Option<String> {
        None
    }
}

impl<V> Unquotable for Quote<'_, V> {}

/// The one constructor of a type with a view. It has no name, so no rule can write it.
fn around(view: TypeIx) -> Vec<Variant> {
    vec![("", Notation::Positional, vec![("", view)])]
}

pub(crate) fn declare_constructed<T: Constructed<M, V>, M, V: Term<N>, N>(
    types: &mut Types,
    accepts: Accepts,
) -> TypeIx {
    let ty: TypeIx = declare_derived::<T, M>(types, false, |types| around(V::describe_term(types)));
    types.set_view(ty, accepts);
    ty
}

/// Declares the built-in type `T`, whose view `describe` declares.
pub(super) fn declare_std<T: 'static>(
    types: &mut Types,
    describe: fn(&mut Types) -> TypeIx,
    accepts: Accepts,
) -> TypeIx {
    let ty: TypeIx = types.declare_type::<T>(|types| data_shape(around(describe(types)), false));
    types.set_view(ty, accepts);
    ty
}

impl Decoder<'_> {
    /// The value of a built-in type that `from` makes of its view.
    pub(super) fn view<T, V: Term<N>, N>(
        &mut self,
        part: Part,
        from: fn(V) -> Option<T>,
    ) -> Option<T> {
        let node: Node = self.node(part);
        match node.variant == CtorIx::FIRST.0 {
            true => self.construct(node, from),
            false => self.mismatch(node.term),
        }
    }

    fn construct<T, V: Term<N>, N>(&mut self, node: Node, from: fn(V) -> Option<T>) -> Option<T> {
        let value: Option<T> = from(V::decode_term(self, node.field(0))?);
        if value.is_none() {
            self.error.get_or_insert(refusal(type_name::<T>()));
        }
        value
    }
}

impl Encoder<'_> {
    /// Writes the value that has this view.
    pub(super) fn view<V: Encode<N> + ?Sized, N>(&mut self, view: &V, slot: Slot) {
        let inside: Slot = self.node(slot, CtorIx::FIRST, 1);
        self.temporary(view, inside);
    }

    /// Records that a `T` has no term, for this `reason`.
    #[cold]
    pub(super) fn refuse<T: ?Sized>(&mut self, reason: &str) {
        let name: String = short_name(type_name::<T>());
        self.fail(format!("rules cannot be given this `{name}`: {reason}"));
    }
}

/// Encodes a value by the user's `into`, whose view `from` must accept: rules count on that.
pub fn encode_view<T: Constructed<M, V>, M, V: Term<N>, N>(
    value: &T,
    encoder: &mut Encoder<'_>,
    slot: Slot,
) {
    let view: V = value.to_view();
    encoder.view(&view, slot);
    if T::from_view(view).is_none() {
        let view: String = quoted(T::quote_view(&value.to_view()), "a view");
        encoder.refuse::<T>(&format!(
            "its `from` and `into` disagree, since `into` gives {view}, which `from` refuses"
        ));
    }
}

pub fn decode_view<T: Constructed<M, V>, M, V: Term<N>, N>(
    decoder: &mut Decoder<'_>,
    part: Part,
) -> Option<T> {
    let node: Node = decoder.variant(part);
    match node.variant == CtorIx::FIRST.0 {
        true => decoder.construct(node, T::from_view),
        false => decoder.other(node),
    }
}

#[cold]
fn refusal(ty: &str) -> Error {
    let name: String = short_name(ty);
    let message: String = format!("Rust cannot be given a `{name}`: its `from` refuses the view");
    Error::new(ErrorKind::Refused, message)
}

fn quoted(text: Option<String>, otherwise: &str) -> String {
    text.map_or_else(|| otherwise.to_owned(), |text| format!("`{text}`"))
}

/// Whether the user's `from` accepts the view that is the first argument. If it does, `into` must
/// give that view back, or rules would speak of another value than Rust holds.
pub(crate) fn try_from_view<T: Constructed<M, V>, M, V: Term<N>, N>(
    exchange: &mut Exchange<'_>,
    trial: Trial,
) -> Result<bool, Error> {
    let given: Cell = exchange.args[0];
    let view: V = match exchange.read(given) {
        // A part of it has been refused, and is counted there.
        Err(error) if error.kind() == ErrorKind::Refused => return Ok(false),
        outcome => outcome?,
    };
    let tally: &Tally = exchange.tally(TypeId::of::<T>(), trial);
    tally.note_try();
    let Some(value) = T::from_view(view) else {
        return Ok(false);
    };
    let view: V = value.to_view();
    let returned: Cell = exchange.put(&view)?;
    if exchange.heap.compare(given, returned).is_ne() {
        let texts: [Option<String>; 2] = [&exchange.read(given)?, &view].each(T::quote_view);
        return Err(disagreement(type_name::<T>(), texts));
    }
    tally.note_acceptance(|| fingerprint(exchange.heap, given));
    Ok(true)
}

#[cold]
fn disagreement(ty: &str, [given, returned]: [Option<String>; 2]) -> Error {
    let (given, returned): (String, String) =
        (quoted(given, "one view"), quoted(returned, "another"));
    let message: String = format!(
        "the `from` and `into` of `{}` disagree: `from` was given {given}, and `into` gave back \
         {returned}; a value has one view, so a `from` that normalises must refuse the others",
        short_name(ty)
    );
    Error::new(ErrorKind::BadRules, message)
}

impl<'a> Exchange<'a> {
    pub(crate) fn tally(&self, id: TypeId, trial: Trial) -> &'a Tally {
        let ty: Option<TypeIx> = self.types.find(id);
        (self.types).tally(ty.expect("a type is described before use"), trial)
    }
}

/// A hash of the constructors and scalars of a ground term.
fn fingerprint(heap: &mut Heap, term: Cell) -> u64 {
    let mut hasher: DefaultHasher = DefaultHasher::new();
    let mut pending: Vec<Cell> = vec![term];
    while let Some(term) = pending.pop() {
        let term: Cell = heap.resolve(term);
        heap.int_value(term).hash(&mut hasher);
        if term.is(Tag::Node) {
            term.ctor().hash(&mut hasher);
            pending.extend((0..term.arity()).map(|position| heap.arg(term, position)));
        } else if term.is(Tag::Lambda) {
            pending.push(heap.arg(term, 1));
        }
    }
    hasher.finish()
}
