//! The traits of types that rules see, and the derive macro with the manual for it.

#[doc(inline)]
pub use pbt_core::convert::{Term, Unboxed};

/// Lets rules check and generate the values of an enum or struct.
///
/// ```
/// use pbt_harness::prelude::*;
///
/// #[derive(Term)]
/// enum Tree<K> {
///     Leaf,
///     Node(Box<Tree<K>>, K, Box<Tree<K>>),
/// }
///
/// #[derive(Term)]
/// struct Forest {
///     trees: Vec<Tree<i32>>,
///     label: Option<String>,
/// }
/// ```
///
/// Each field must be a [`Term`](trait@Term). The type may be generic and mutually recursive with
/// others, but cannot have a lifetime parameter. Values of any depth convert without deep recursion.
///
/// # Views
///
/// With `#[term(view = V, from = .., into = ..)]`, rules see a `V` in place of the fields, which
/// need not be `Term`s, and only `from` makes a value. It takes a `V` and returns the type, or an
/// `Option` or `Result` of it. `into` takes a reference, and must give back the `V` that `from` was
/// given. The relation [`view`](crate::relations::view) ties a value to its view.
///
/// ```
/// use pbt_harness::prelude::*;
/// use pbt_harness::relations::view;
///
/// #[derive(Debug, Term)]
/// #[term(view = u8, from = |n| (n <= 100).then_some(Percent(n)), into = |percent| percent.0)]
/// struct Percent(u8);
///
/// assert_eq!(solve!(|p: Percent| any(p)).count(), 101);
/// assert!(holds!(view({ Percent(7) }, 7)));
/// assert!(!holds!(exists |p: Percent| view(p, 101)));
/// ```
///
/// # Invariants and skipped fields
///
/// With `#[term(invariant = relation)]`, `any` draws every value of the type through that relation,
/// however deep it lies, and so does a property for its arguments. A field under `#[term(skip)]` is
/// hidden from rules, need not be a `Term`, and takes its `Default`.
///
/// ```
/// use pbt_harness::prelude::*;
///
/// #[derive(Debug, Term)]
/// #[term(invariant = well_formed)]
/// struct Span { start: u32, end: u32, #[term(skip)] cache: Option<String> }
///
/// spec! {
///     rel well_formed(Span);
///     well_formed(Span { start, end }) :- start < end;
/// }
///
/// for spans in generate!("sized 1..=20", |spans: Vec<Span>| any(spans)).take(20) {
///     assert!(spans.iter().all(|span| span.start < span.end && span.cache.is_none()));
/// }
/// ```
///
/// # Types of other crates
///
/// In [`spec!`](crate::spec), `extern enum` and `extern struct` restate a type whose fields are
/// public, with any of the attributes on this page. `extern type` gives a view to any other.
///
/// ```
/// use pbt_harness::prelude::*;
/// use std::{ffi::CString, task::Poll};
///
/// spec! {
///     extern enum Poll<T> { Ready(T), Pending }
///     extern type CString { view = Vec<u8>, from = CString::new, into = |it| it.as_bytes().to_vec() }
/// }
///
/// let open = solve!(|poll: Poll<CString>| poll == Poll::Ready(_)).next();
/// assert_eq!(open, Some(Poll::Ready(CString::default())));
/// ```
///
/// # Binders
///
/// | Attribute | On | Meaning |
/// |---|---|---|
/// | `#[term(var)]` | one variant, with one field | A variable. An integer field is a de Bruijn index, from 0. A `String`, or any type with `AsRef<str>` and `From<String>`, is a name. |
/// | `#[term(binds)]` | a field | The field lies under a binder for a variable of this type. |
/// | `#[term(binds = Ty)]` | a field | The same for a variable of the type `Ty`. Each type has its own indices and names. |
/// | `#[term(name)]` | a field, anywhere in the variant | What the bound variable is called. |
///
/// Rules see a `binds` field as a function, leave `name` fields out, and never mention the `var`
/// variant. So to them, values that differ only in bound names are equal.
///
/// ```
/// use pbt_harness::prelude::*;
///
/// #[derive(Term)]
/// enum Ty {
///     #[term(var)]
///     Var(usize),
///     Arrow(Box<Ty>, Box<Ty>),
///     All(#[term(binds)] Box<Ty>),
/// }
///
/// #[derive(Term)]
/// enum Exp {
///     #[term(var)]
///     Var(usize),
///     Lam(Ty, #[term(binds)] Box<Exp>),
///     TyLam(#[term(binds = Ty)] Box<Exp>),
/// }
/// ```
///
/// A variant with several binders has either one `name` for all of them or one for each, paired in
/// the order written. A field binds several variables by repeating `binds`, outermost first.
///
/// ```
/// use pbt_harness::prelude::*;
///
/// #[derive(Term)]
/// enum Ast {
///     #[term(var)]
///     Var(String),
///     /// `let rec f = value in body`
///     LetRec(#[term(name)] String, #[term(binds)] Box<Ast>, #[term(binds)] Box<Ast>),
///     /// `case sum of inl x => left | inr y => right`
///     Case {
///         sum: Box<Ast>,
///         #[term(name)] x: String,
///         #[term(binds)] left: Box<Ast>,
///         #[term(name)] y: String,
///         #[term(binds)] right: Box<Ast>,
///     },
///     /// `let (x, y) = pair in body`
///     Split(#[term(name)] String, #[term(name)] String, Box<Ast>, #[term(binds, binds)] Box<Ast>),
/// }
/// ```
///
/// A name refers to the innermost binder that has it. Generated values get short names that
/// capture nothing, such as `x`, `y`, `z` and `x1`; with de Bruijn indices, a `name` field is only
/// such a hint. A value whose variable has no binder is an error when it is handed to rules.
pub use pbt_harness_macros::Term;
