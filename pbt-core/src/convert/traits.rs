//! The traits of a type that rules can speak of.
//!
//! Each takes a marker `M`, which inference finds. It is there for the orphan rule: a crate may
//! implement `Term<ItsOwnMarker>` for a type of another crate. Containers pass markers through.
//!
//! The prelude brings these methods into scope on common types, so their names must be unlike any
//! of a user's own traits, such as `decode`.

use super::{Decoder, Encoder, Part, Slot};
use crate::types::{TypeIx, Types};

/// A type that rules can mention.
#[diagnostic::on_unimplemented(
    message = "rules cannot use the type `{Self}`",
    label = "not a `Term`",
    note = "a type of your own: put `#[derive(Term)]` on it, with `#[term(view = .., from = .., into = ..)]` if only a constructor may make it",
    note = "a type of another crate: restate it in `spec!`, with `extern enum` or `extern struct` if its fields are public, and with `extern type` and a view if not",
    note = "a type parameter needs the bound `T: pbt_harness::Unboxed<M>`"
)]
#[doc(hidden)]
pub trait Describe<M> {
    /// The type as rules see it: without `Box`, `Rc`, `Arc` and `&`, also inside built-in
    /// containers. A derived type is its own.
    #[doc(hidden)]
    type Bare: 'static;

    /// Declares [`Describe::Bare`], and every type that it reaches.
    #[doc(hidden)]
    fn describe_term(types: &mut Types) -> TypeIx;
}

/// A type whose values can be handed to rules.
#[diagnostic::on_unimplemented(
    message = "rules cannot use the type `{Self}`",
    label = "not a `Term`",
    note = "a type of your own: put `#[derive(Term)]` on it, with `#[term(view = .., from = .., into = ..)]` if only a constructor may make it",
    note = "a type of another crate: restate it in `spec!`, with `extern enum` or `extern struct` if its fields are public, and with `extern type` and a view if not"
)]
#[doc(hidden)]
pub trait Encode<M>: Describe<M> {
    /// Fills `slot` with the term for this value, now or before the encoder finishes.
    #[doc(hidden)]
    fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot);
}

/// A type whose values rules can both check and generate.
///
/// Implement it with `#[derive(Term)]`, or with `extern` in `spec!` for a type of another crate;
/// never by hand, since its supertrait and methods may change in any release. It is built in for:
///
/// - all integers, `bool`, `char`, `f32`, `f64` and `String`;
/// - `()`, tuples of up to 12 fields, and arrays of up to 16,383 elements;
/// - `Option`, `Result` and `PhantomData`;
/// - `Vec`, `VecDeque`, `BTreeSet`, `BTreeMap`, `HashSet` and `HashMap`;
/// - `Box`, `Rc`, `Arc` and `Cow`, also of `str` and slices. Rules do not see these;
/// - `Range`, `Bound`, `Ordering`, `Reverse`, `Wrapping`, `Saturating`, `IpAddr` and `SocketAddr`,
///   which rules match as Rust does;
/// - these, whose parts rules reach through the relation `view`:
///
/// | Type | View |
/// |---|---|
/// | `NonZeroU8` and the others | the integer |
/// | `Duration` | `(u64, u32)`: seconds and nanoseconds |
/// | `SystemTime` | `(i64, u32)`: seconds from `UNIX_EPOCH`, rounded down, and nanoseconds |
/// | `Ipv4Addr`, `Ipv6Addr` | `u32`, `u128` |
/// | `SocketAddrV4` | `(Ipv4Addr, u16)` |
/// | `SocketAddrV6` | `(Ipv6Addr, u16, u32, u32)`: address, port, flow and scope |
/// | `PathBuf`, `OsString` | `String` |
/// | `RangeInclusive<T>` | `(T, T)` |
/// | `LinkedList<T>` | `Vec<T>` |
/// | `BinaryHeap<T>` | `Vec<T>`, sorted |
/// | `Cell<T>`, `RefCell<T>`, `Mutex<T>`, `RwLock<T>` | `T` |
///
/// The compiler infers `M`, a marker that lets a crate implement the trait for another crate's
/// type. Generic code passes it along, with the bound [`Unboxed`].
#[diagnostic::on_unimplemented(
    message = "rules cannot make values of the type `{Self}`",
    label = "not a `Term`",
    note = "a type of your own: put `#[derive(Term)]` on it, with `#[term(view = .., from = .., into = ..)]` if only a constructor may make it",
    note = "a type of another crate: restate it in `spec!`, with `extern enum` or `extern struct` if its fields are public, and with `extern type` and a view if not",
    note = "a field that rules need not see: mark it `#[term(skip)]`, and it takes its `Default`",
    note = "a reference: use a type that owns its value"
)]
pub trait Term<M>: Encode<M> + Sized {
    /// The value of a term, or `None` after telling the decoder why there is none.
    #[doc(hidden)]
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self>;

    /// The scalar with this key, without a term. `None` leaves it to [`Term::decode_term`].
    #[doc(hidden)]
    #[inline(always)]
    fn decode_key(_key: i64) -> Option<Self> {
        None
    }

    // Derived code reaches its fields through this trait alone, so that a field whose type lacks
    // it is one error and not three.

    #[doc(hidden)]
    fn describe_field(types: &mut Types) -> TypeIx {
        Self::describe_term(types)
    }

    #[doc(hidden)]
    #[inline(always)]
    fn encode_field<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
        self.encode_term(encoder, slot);
    }
}

/// The bound for a type parameter whose values meet rules: `fn check<T: Unboxed<M>, M>(value: T)`.
///
/// Every [`Term`] has it that rules see as it is. That leaves out those with a `Box`, `Rc` or
/// `Arc` outside any derived type, such as `Vec<Box<u8>>`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a type argument of a relation",
    note = "a type parameter needs the bound `T: pbt_harness::Unboxed<M>`"
)]
pub trait Unboxed<M>: Term<M, Bare = Self> + 'static {}

impl<T: Term<M, Bare = T> + 'static, M> Unboxed<M> for T {}

/// A type with a `#[term(var)]` variant.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no variables to bind",
    label = "has no `#[term(var)]` variant",
    note = "mark the variant of `{Self}` that stands for a variable with `#[term(var)]`"
)]
pub trait Bindable<M>: 'static {
    /// Whether its variables are names rather than de Bruijn indices.
    const NAMED: bool;

    fn describe_variable(types: &mut Types) -> TypeIx;
}
