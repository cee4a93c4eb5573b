//! An enum or struct, with what its `#[term]` attributes say.

use proc_macro2::Span;
use syn::{Expr, Generics, Ident, Member, Path, Type};

/// Where a type is defined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// Under `#[derive(Term)]`.
    Derived,
    /// Elsewhere; this is its restatement after `extern`.
    Extern,
}

pub(super) struct Definition {
    pub(super) origin: Origin,
    /// The type, without its generic arguments.
    pub(super) path: Path,
    pub(super) generics: Generics,
    pub(super) is_enum: bool,
    /// The integer type of its discriminants.
    pub(super) repr: Ident,
    /// A struct has one, named after it. A type with a view has none.
    pub(super) variants: Vec<Variant>,
    pub(super) view: Option<View>,
    /// The relation that its values satisfy.
    pub(super) invariant: Option<Path>,
}

/// `view = ty, from = .., into = ..`.
pub(super) struct View {
    pub(super) ty: Type,
    pub(super) from: Expr,
    pub(super) into: Expr,
}

/// How a variant's fields are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    Unit,
    Positional,
    Named,
}

pub(super) struct Variant {
    pub(super) name: Ident,
    pub(super) notation: Notation,
    pub(super) discriminant: Option<Expr>,
    /// The place of its `#[term(var)]`.
    pub(super) var: Option<Span>,
    pub(super) fields: Vec<Field>,
}

pub(super) struct Field {
    /// Its position among all the fields of its variant.
    pub(super) position: usize,
    pub(super) member: Member,
    pub(super) ty: Type,
    /// The place of its `#[term(name)]`.
    pub(super) name: Option<Span>,
    /// The place of its `#[term(skip)]`.
    pub(super) skip: Option<Span>,
    /// The variables that it binds, outermost first.
    pub(super) binders: Vec<Binder>,
}

/// One `binds` or `binds = Ty`.
pub(super) struct Binder {
    pub(super) span: Span,
    /// The type of the variable; `None` stands for the type being defined.
    pub(super) ty: Option<Type>,
}

impl Definition {
    /// The last segment of its path.
    pub(super) fn name(&self) -> &Ident {
        &self.path.segments[self.path.segments.len() - 1].ident
    }

    /// The variants that rules see, each with its constructor index.
    pub(super) fn constructors(&self) -> impl Iterator<Item = (u32, &Variant)> {
        (0..).zip(self.variants.iter().filter(|variant| variant.var.is_none()))
    }

    /// Whether it has any `#[term(..)]`.
    pub(super) fn has_options(&self) -> bool {
        self.view.is_some()
            || self.invariant.is_some()
            || self.variants.iter().any(|it| it.option().is_some())
    }

    /// The `#[term(var)]` variant.
    pub(super) fn variable(&self) -> Option<&Variant> {
        self.variants.iter().find(|variant| variant.var.is_some())
    }
}

impl Variant {
    /// The fields that rules see, each with its position among them.
    pub(super) fn arguments(&self) -> impl Iterator<Item = (u32, &Field)> {
        (0..).zip(self.fields.iter().filter(|field| !field.is_hidden()))
    }

    /// The place of some option on it or on a field.
    pub(super) fn option(&self) -> Option<Span> {
        (self.var).or_else(|| self.fields.iter().find_map(Field::option))
    }

    /// The `#[term(name)]` fields.
    pub(super) fn names(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| field.name.is_some())
    }

    pub(super) fn binders(&self) -> impl Iterator<Item = &Binder> {
        self.fields.iter().flat_map(|field| &field.binders)
    }

    /// The field that names `binder`: the only name there is, or else the one at the same position.
    pub(super) fn name_of(&self, binder: &Binder) -> Option<&Field> {
        let position: usize = self.binders().position(|it| std::ptr::eq(it, binder))?;
        self.names().nth(position).or_else(|| self.names().next())
    }
}

impl Field {
    /// Whether rules leave it out.
    pub(super) fn is_hidden(&self) -> bool {
        self.name.is_some() || self.skip.is_some()
    }

    /// The place of some option on it.
    pub(super) fn option(&self) -> Option<Span> {
        (self.name.or(self.binders.first().map(|it| it.span))).or(self.skip)
    }
}
