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
