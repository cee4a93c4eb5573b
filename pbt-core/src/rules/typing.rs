//! The vocabulary in which rustc type-checks rules.
//!
//! The macros restate each rule as assignments between values of the types that rules see. That
//! code stands after a call of [`skip`], where rustc checks types but neither moves nor borrows,
//! and compiles nothing. So none of these functions ever runs.
//!
//! Where a choice depends on a type, method resolution makes it: an implementation for a value is
//! preferred to one for `&`, and that to one for `&mut`. A type not yet known takes the first.

mod collections;

use std::any::TypeId;
use std::collections::VecDeque;
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

pub use self::collections::{Collection, Defaults, Sequence, length};
use super::record::Slot;
use crate::convert::{Describe, declare_function};
use crate::types::{Shape, TypeIx, Types};

/// The traits whose methods the checks call, without their names.
pub mod methods {
    pub use super::collections::{Alike as _, AsVec as _, Decided as _, NoDefaults as _};
    pub use super::{
        AsBool as _, AsGoal as _, AsIs as _, AsNeither as _, Direct as _, Marked as _,
        Pointer as _, Stripped as _, Unmarked as _,
    };
}

/// Ends the code that runs.
pub fn skip() -> ! {
    unreachable!("this code is only type-checked")
}

/// A value of the slot's type.
pub fn value<T>(_: Slot<T>) -> T {
    skip()
}

/// The type of goals. A relation is a curried function that ends in it.
pub struct Goal;

/// Lets a call that stands for anything but a goal be refused with advice.
#[diagnostic::on_unimplemented(
    message = "expected `{T}`, found a call, which rules read as a goal",
    label = "to call a Rust function, write `{{ f(x) }}` in a query, or `let y = {{ f(x) }}` as a goal"
)]
pub trait StandsFor<T> {}

impl StandsFor<Goal> for Goal {}

impl<T> View<T> {
    /// A relation with all its arguments stands for a term of this type.
    pub fn atom(self)
    where
        Goal: StandsFor<T>,
    {
        skip()
    }
}

impl Describe<Goal> for Goal {
    type Bare = Self;

    fn describe_term(types: &mut Types) -> TypeIx {
        types.declare(TypeId::of::<Self>(), "Goal", |_| Shape::Relation(vec![]))
    }
}

impl<A: Describe<MA>, B: Describe<MB>, MA, MB> Describe<(MA, MB)> for fn(A) -> B {
    type Bare = fn(A::Bare) -> B::Bare;

    fn describe_term(types: &mut Types) -> TypeIx {
        let (parameter, result): (TypeIx, TypeIx) =
            (A::describe_term(types), B::describe_term(types));
        let Shape::Relation(others) = types.shape(result) else {
            return declare_function(types, parameter, result);
        };
        let parameters: Vec<TypeIx> = [&[parameter], others.as_slice()].concat();
        let names: Vec<&str> = parameters.iter().map(|&ty| types.name(ty)).collect();
        let name: String = format!("rel({})", names.join(", "));
        types.declare(TypeId::of::<Self::Bare>(), &name, |_| {
            Shape::Relation(parameters)
        })
    }
}

/// A Rust type, about to be seen as rules see it.
pub struct View<T: ?Sized>(PhantomData<T>);

pub fn view<T: ?Sized>(_: &T) -> View<T> {
    skip()
}

/// A type with nothing to strip, through which inference runs both ways.
pub trait AsIs<T, M>: Sized {
    fn bare(self) -> T {
        skip()
    }
}

impl<T: Describe<M, Bare = T>, M> AsIs<T, M> for View<T> {}

/// Any other type.
pub trait Stripped<T: ?Sized>: Sized {
    fn bare<M>(self) -> T::Bare
    where
        T: Describe<M>,
    {
        skip()
    }
}

impl<T: ?Sized> Stripped<T> for &View<T> {}

/// Looks behind a pointer first, since rustc cannot tell whether a pointer to an integer of
/// unknown type has anything to strip.
pub trait Pointer<T: ?Sized>: Sized {
    fn target(self) -> View<T> {
        skip()
    }
}

impl<T: ?Sized> Pointer<T> for View<&T> {}
impl<T: ?Sized> Pointer<T> for View<&mut T> {}
impl<T: ?Sized> Pointer<T> for View<Box<T>> {}
impl<T: ?Sized> Pointer<T> for View<Rc<T>> {}
impl<T: ?Sized> Pointer<T> for View<Arc<T>> {}

pub trait Direct<T: ?Sized>: Sized {
    fn target(self) -> View<T> {
        skip()
    }
}

impl<T: ?Sized> Direct<T> for &View<T> {}

/// `true` and `false` are values, unless a goal is expected.
pub trait AsBool: Sized {
    fn truth(self) -> bool {
        skip()
    }
}

impl AsBool for View<bool> {}

pub trait AsGoal: Sized {
    fn truth(self) -> Goal {
        skip()
    }
}

impl AsGoal for &View<Goal> {}

pub trait AsNeither: Sized {
    fn truth(self) -> bool {
        skip()
    }
}

impl<T> AsNeither for &mut View<T> {}

/// The hash of the name of a constructor, or of a constructor and one of its fields.
pub struct Name<const HASH: u64>;

/// Says that rules see `Written` as `Seen`, because of a `#[term(..)]` attribute. `Written` is a
/// constructor function, or a type with one of its named fields or with their number. `Owner` is
/// a type of the implementing crate.
pub trait Mark<Owner, Written, Seen, Use> {}

/// Whether a marked constructor or field may be written in a rule.
#[diagnostic::on_unimplemented(
    message = "rules cannot mention a `#[term(var)]` variant, or a `#[term(name)]` or `#[term(skip)]` field",
    label = "not part of the term",
    note = "rules see the body of a binder as a function: write `|x| ..` to make one, and `forall |x| ..` to look inside"
)]
pub trait Usable {}

pub struct Visible;

#[diagnostic::do_not_recommend]
impl Usable for Visible {}

pub struct VariableOrName;

/// `Written`, with the hashes of its name as written and of any name.
pub struct Lookup<const NAMED: u64, const UNNAMED: u64, Written>(PhantomData<Written>);

pub fn lookup<const NAMED: u64, const UNNAMED: u64, Written>(
    _: Written,
) -> Lookup<NAMED, UNNAMED, Written> {
    skip()
}

pub trait Marked<Owner, Seen, Use>: Sized {
    fn seen(self) -> Seen
    where
        Use: Usable,
    {
        skip()
    }
}

impl<const NAMED: u64, const UNNAMED: u64, Owner, Written, Seen, Use> Marked<Owner, Seen, Use>
    for Lookup<NAMED, UNNAMED, Written>
where
    Name<NAMED>: Mark<Owner, Written, Seen, Use>,
{
}

impl<const NAMED: u64, const UNNAMED: u64, Owner, Written, Seen, Use> Marked<Owner, Seen, Use>
    for &Lookup<NAMED, UNNAMED, Written>
where
    Name<UNNAMED>: Mark<Owner, Written, Seen, Use>,
{
}

pub trait Unmarked<Written>: Sized {
    fn seen(self) -> Written {
        skip()
    }
}

impl<const NAMED: u64, const UNNAMED: u64, Written> Unmarked<Written>
    for &mut Lookup<NAMED, UNNAMED, Written>
{
}

/// A number of named fields.
pub struct Fields<const COUNT: usize>;

/// `Values` holds the fields that were found, so that a misspelled one is not reported twice.
#[diagnostic::on_unimplemented(
    message = "wrong number of fields: expected {EXPECTED}, found {FOUND}",
    label = "name every field, or end with `..`"
)]
pub trait Complete<const EXPECTED: usize, const FOUND: usize> {}

#[diagnostic::do_not_recommend]
impl<Values, const COUNT: usize> Complete<COUNT, COUNT> for Values {}

pub fn complete<const FOUND: usize, const EXPECTED: usize, Values: Complete<EXPECTED, FOUND>>(
    _: Fields<FOUND>,
    _: Fields<EXPECTED>,
    _: Values,
) {
}

/// A constructor or a relation's signature, whatever its number of arguments.
#[diagnostic::on_unimplemented(
    message = "`..` needs a constructor or relation with at most 16 arguments"
)]
pub trait Callable<Arguments> {
    type Output;
    type Curried;
}

macro_rules! curried {
    ($result:ty;) => { $result };
    ($result:ty; $first:ident $($others:ident)*) => { fn($first) -> curried!($result; $($others)*) };
}

macro_rules! callable {
    ($($first:ident $($others:ident)*)?) => {
        impl<Function, Output $(, $first $(, $others)*)?> Callable<($($first, $($others),*)?)> for Function
        where
            Function: Fn($($first, $($others),*)?) -> Output,
        {
            type Output = Output;
            type Curried = curried!(Output; $($first $($others)*)?);
        }

        $(callable!($($others)*);)?
    };
}

callable!(A B C D E F G H I J K L M N O P);

/// A constructor's result and its fields.
pub fn spread<F: Callable<Arguments>, Arguments>(_: F) -> (F::Output, Arguments) {
    skip()
}

pub fn curry<F: Callable<Arguments>, Arguments>(_: F) -> F::Curried {
    skip()
}

pub fn lambda<A, B>(_: A, _: B) -> fn(A) -> B {
    skip()
}

pub fn apply<A, B>(_: fn(A) -> B, _: A) -> B {
    skip()
}

pub fn text() -> String {
    skip()
}

/// The types that `[a, b]` with `LENGTH` elements can have.
#[diagnostic::on_unimplemented(
    message = "mismatched types: expected `{Self}`, found a list of length {LENGTH}",
    label = "expected `{Self}`",
    note = "a list is a `Vec`, a `VecDeque` or an array of its length; `chars`, `elements` and `entries` relate strings, sets and maps to a `Vec`"
)]
pub trait List<const LENGTH: usize> {
    type Element;
}

impl<T, const LENGTH: usize> List<LENGTH> for Vec<T> {
    type Element = T;
}

impl<T, const LENGTH: usize> List<LENGTH> for VecDeque<T> {
    type Element = T;
}

impl<T, const LENGTH: usize> List<LENGTH> for [T; LENGTH] {
    type Element = T;
}

pub fn element<const LENGTH: usize, L: List<LENGTH>>(_: L) -> L::Element {
    skip()
}

/// The types that `[a, ..rest]` can have.
#[diagnostic::on_unimplemented(
    message = "mismatched types: expected `{Self}`, found a list with `..`",
    label = "expected `{Self}`",
    note = "a list with `..` is a `Vec` or a `VecDeque`; `chars`, `elements` and `entries` relate strings, sets and maps to a `Vec`"
)]
pub trait OpenList {
    type Element;
}

impl<T> OpenList for Vec<T> {
    type Element = T;
}

impl<T> OpenList for VecDeque<T> {
    type Element = T;
}

pub fn first<L: OpenList>(_: L) -> L::Element {
    skip()
}

#[diagnostic::on_unimplemented(
    message = "arithmetic in rules works on integers, not on `{Self}`",
    label = "not an integer",
    note = "`let y = {{ .. }}` computes a value in Rust"
)]
pub trait Integer {}

macro_rules! implement {
    ($name:ident for $($ty:ty),+) => { $(#[diagnostic::do_not_recommend] impl $name for $ty {})+ };
}

implement!(Integer for i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

pub fn integer<T: Integer>(_: T) {}

#[diagnostic::on_unimplemented(message = "only a number can be negative, not `{Self}`")]
pub trait Number {}

#[diagnostic::do_not_recommend]
impl<T: Integer> Number for T {}
implement!(Number for f32, f64);

pub fn number<T: Number>(_: T) {}

#[diagnostic::on_unimplemented(
    message = "`as` in rules converts integers, `char` and `bool`, not `{Self}`",
    label = "has no exact number",
    note = "`let y = {{ .. }}` computes a value in Rust"
)]
pub trait Numbered {}

#[diagnostic::do_not_recommend]
impl<T: Integer> Numbered for T {}
implement!(Numbered for char, bool);

#[diagnostic::on_unimplemented(
    message = "`as` in rules gives an integer or a `char`, not `{Self}`",
    label = "not an integer",
    note = "`let y = {{ .. }}` computes a value in Rust"
)]
pub trait Converted {}

#[diagnostic::do_not_recommend]
impl<T: Integer> Converted for T {}
implement!(Converted for char);

pub fn convert<From: Numbered, To: Converted>(_: From) -> To {
    skip()
}
