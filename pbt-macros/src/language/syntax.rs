//! Goals and terms as they are written.

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::{Block, Ident, Lit, Member, Path, Type};

/// A goal or a term.
pub(crate) struct Expr {
    /// The token that errors point at.
    pub(crate) span: Span,
    pub(crate) form: Form,
}

pub(crate) enum Form {
    Wildcard,
    /// `..`, or `..rest`.
    Rest(Option<Box<Expr>>),
    Literal(Literal),
    Path(Path),
    Call(Path, Vec<Expr>),
    Struct {
        path: Path,
        fields: Vec<(Member, Expr)>,
        has_rest: bool,
    },
    /// A tuple or a conjunction.
    Commas(Vec<Expr>),
    List(Vec<Expr>),
    Lambda(Vec<Binder>, Box<Expr>),
    /// Negation has no left operand.
    Arithmetic(Operator, Option<Box<Expr>>, Box<Expr>),
    /// `term as type`.
    Convert(Box<Expr>, Path),
    /// Fields and `.len()`, in order. In a query the whole may be a Rust value instead.
    Access(Box<Expr>, Vec<Access>, Box<syn::Expr>),
    /// A Rust value: a block, a field, a reference and so on.
    Rust(Box<syn::Expr>),
    Or(Box<Expr>, Box<Expr>),
    Compare(Comparison, Box<Expr>, Box<Expr>),
    Within {
        subject: Box<Expr>,
        low: Option<Box<Expr>>,
        high: Option<Box<Expr>>,
        inclusive: bool,
    },
    Quantified(Quantifier, Vec<Binder>, Box<Expr>),
    Assume {
        hypothesis: Box<Expr>,
        linear: bool,
        body: Box<Expr>,
    },
    /// `let result = { .. }`, or `if { .. }` without a result.
    Hook {
        result: Option<Box<Expr>>,
        block: Block,
        source: String,
    },
}

#[derive(Clone)]
pub(crate) struct Literal {
    pub(crate) negative: bool,
    pub(crate) lit: Lit,
}

/// A parameter between bars. Its name may be `_`.
#[derive(Clone)]
pub(crate) struct Binder {
    pub(crate) name: Ident,
    pub(crate) ty: Option<Type>,
}

#[derive(Clone, Copy)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    And,
}

#[derive(Clone)]
pub(crate) enum Access {
    Field(Member),
    Length(Span),
}

#[derive(Clone, Copy)]
pub(crate) enum Comparison {
    Equal,
    Differ,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy)]
pub(crate) enum Quantifier {
    Exists,
    Forall,
}

impl Expr {
    /// The expressions directly inside this one.
    pub(super) fn children(&self) -> Vec<&Self> {
        match &self.form {
            Form::Wildcard | Form::Literal(_) | Form::Path(_) | Form::Rust(_) => Vec::new(),
            Form::Rest(part) | Form::Hook { result: part, .. } => {
                part.as_deref().into_iter().collect()
            }
            Form::Call(_, parts) | Form::Commas(parts) | Form::List(parts) => {
                parts.iter().collect()
            }
            Form::Struct { fields, .. } => fields.iter().map(|(_, part)| part).collect(),
            Form::Lambda(_, body) | Form::Quantified(_, _, body) => vec![body],
            Form::Convert(subject, _) | Form::Access(subject, ..) => vec![subject],
            Form::Arithmetic(_, left, right) => left.iter().chain([right]).map(|b| &**b).collect(),
            Form::Or(left, right) | Form::Compare(_, left, right) => vec![left, right],
            Form::Within {
                subject, low, high, ..
            } => {
                let parts = [subject].into_iter().chain(low).chain(high);
                parts.map(|part| &**part).collect()
            }
            Form::Assume {
                hypothesis, body, ..
            } => vec![hypothesis, body],
        }
    }
}

/// Whether the name is that of a variable or relation, as opposed to a constructor or constant.
pub(crate) fn is_lower_case(name: &Ident) -> bool {
    let text: String = name.unraw().to_string();
    !text.trim_start_matches('_').starts_with(char::is_uppercase)
}

pub(crate) fn ends_in_lower_case(path: &Path) -> bool {
    let last: Option<&syn::PathSegment> = path.segments.last();
    last.is_some_and(|last| is_lower_case(&last.ident))
}
