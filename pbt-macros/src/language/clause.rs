//! A rule or query whose names are resolved, and whose goals are told from its terms.

use proc_macro2::Span;
use syn::{Block, Ident, Member, Path, Type};

use super::syntax::{Access, Comparison, Literal, Operator, Quantifier};

/// A position in [`Clause::variables`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct VariableNo(pub(super) usize);

/// Tells apart the `not` goals of one clause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct NegationNo(pub(super) usize);

/// Where a variable comes from.
pub(crate) enum Origin {
    Implicit,
    /// A quantifier or lambda.
    Bound,
    /// A Rust value around a query.
    Input(Box<syn::Expr>),
    /// A parameter of a query's closure, or an argument of a property.
    Output,
}

pub(crate) struct Variable {
    pub(crate) name: Ident,
    pub(crate) ty: Option<Type>,
    pub(crate) origin: Origin,
    pub(super) uses: usize,
    /// The `not` goals that enclose all its uses, outermost first.
    pub(super) negations: Vec<NegationNo>,
    /// The fewest `not` goals that enclose any one use.
    pub(super) fewest_negations: usize,
}

impl Variable {
    /// Whether it occurs only inside `not`s, no one of which has it to itself.
    pub(super) fn is_shared_by_negations(&self) -> bool {
        matches!(self.origin, Origin::Implicit) && self.fewest_negations > self.negations.len()
    }
}

pub(crate) struct Clause {
    /// Each with a name, whose span is its place.
    pub(crate) warnings: Vec<(Ident, String)>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) head: Vec<Term>,
    pub(crate) goals: Vec<Goal>,
    /// The relations that it mentions by a plain name.
    pub(crate) relations: Vec<Ident>,
}

pub(crate) struct Term {
    pub(super) span: Span,
    pub(super) kind: TermKind,
}

pub(super) enum TermKind {
    Variable(VariableNo),
    Wildcard,
    Rest,
    Literal(Literal),
    Constant(Path),
    Tuple(Vec<Term>),
    List(Vec<Term>, Option<Box<Term>>),
    Positional(Path, Vec<Term>),
    Named {
        path: Path,
        fields: Vec<(Member, Term)>,
        has_rest: bool,
    },
    Lambda(VariableNo, Box<Term>),
    Apply(VariableNo, Vec<Term>),
    Arithmetic(Operator, Option<Box<Term>>, Box<Term>),
    Convert(Box<Term>, Path),
    Access(Box<Term>, Access),
    Atom {
        relation: Path,
        arguments: Vec<Term>,
        is_partial: bool,
    },
    Goal(Box<Goal>),
}

pub(crate) enum Goal {
    /// An atom, a call of a variable, `true` or `false`.
    Term(Term),
    And(Vec<Goal>),
    Or(Box<Goal>, Box<Goal>),
    Compare(Comparison, Term, Term),
    Within {
        subject: Term,
        low: Option<Box<Term>>,
        high: Option<Box<Term>>,
        inclusive: bool,
    },
    Any(Term),
    Quantified(Quantifier, VariableNo, Box<Goal>),
    Assume {
        hypothesis: Term,
        linear: bool,
        body: Box<Goal>,
    },
    Bang(Box<Goal>),
    Absorb,
    Not(NegationNo, Box<Goal>),
    Hook(Hook),
}

/// `let result = { .. }`, or `if { .. }` without a result.
pub(crate) struct Hook {
    pub(super) result: Option<Term>,
    /// Each name is the block's own token, which has the hygiene that the block needs.
    pub(super) reads: Vec<(Ident, VariableNo)>,
    pub(super) block: Block,
    pub(super) source: String,
}
