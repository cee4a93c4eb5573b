//! Rules as written: the static data that the macros emit.
//!
//! It holds structure only. What rustc infers is collected by a [`Recorder`](super::Recorder),
//! and the numbers here are positions in its tables.

pub use super::program::{Library, Operator, Place, Purpose};

/// A position in [`Rule::variables`].
pub type VariableNo = u32;
/// A position among the types recorded for a rule.
pub type TypeNo = u32;
/// A position among the relations recorded for a relation or query.
pub type RelationNo = u32;
/// A position among the constants recorded for a rule.
pub type ConstantNo = u32;
/// A position among the constructors recorded for a relation or query.
pub type ConstructorNo = u32;
/// A position among the variants with named fields recorded for a relation or query.
pub type VariantNo = u32;
/// A position among the Rust blocks of a rule.
pub type HookNo = u32;

/// A term as written.
#[derive(Debug)]
pub enum Term {
    Variable(VariableNo),
    /// A variable that is used nowhere else, such as `_name`.
    Lone(VariableNo),
    Wildcard,
    /// `..` among the parts of a tuple or constructor.
    Rest,
    Natural(u128),
    Negative(u128),
    /// The literal, rounded once for each float type.
    Float(f32, f64),
    /// A `bool`, or the goal of that name.
    Truth(bool),
    Char(char),
    Text(&'static str),
    Constant(ConstantNo),
    Tuple(&'static [Term]),
    /// The first elements, and the list of the others.
    List(&'static [Term], Option<&'static Term>),
    Positional(ConstructorNo, &'static [Term]),
    Named {
        variant: VariantNo,
        constructor: &'static str,
        fields: &'static [(&'static str, Term)],
        has_rest: bool,
    },
    Lambda(VariableNo, &'static Term),
    Apply(VariableNo, &'static [Term]),
    Arithmetic(Operator, &'static Term, &'static Term),
    /// A shift, with the type of its amount.
    Shift(Operator, &'static Term, &'static Term, TypeNo),
    /// `as`, with the type of what is converted.
    Convert(&'static Term, TypeNo),
    /// A field or a position of a term of this type.
    Field(&'static Term, TypeNo, &'static str),
    /// `.len()` of a term of this type.
    Length(&'static Term, TypeNo),
    /// A relation with all of its arguments, or the first ones.
    Atom(RelationNo, &'static [Term]),
    Goal(&'static Goal),
}

/// A goal as written.
#[derive(Debug)]
pub enum Goal {
    /// An atom, a call of a variable, `true` or `false`.
    Term(Term),
    And(&'static [Goal]),
    Or(&'static Goal, &'static Goal),
    Equal(Term, Term, TypeNo),
    Differ(Term, Term, TypeNo),
    Less(Term, Term, TypeNo),
    AtMost(Term, Term, TypeNo),
    Within {
        subject: Term,
        low: Option<Term>,
        high: Option<Term>,
        inclusive: bool,
        ty: TypeNo,
    },
    /// Two collections hold one list, which is in the order that the first one's type demands.
    SameItems(VariableNo, VariableNo),
    /// No two elements of the list are equal.
    Distinct(VariableNo),
    Any(Term, TypeNo),
    Exists(VariableNo, &'static Goal),
    Forall(VariableNo, &'static Goal),
    Assume {
        hypothesis: Term,
        linear: bool,
        body: &'static Goal,
    },
    Bang(&'static Goal),
    Absorb,
    /// The variables that occur nowhere else, and the negated goal.
    Not(&'static [VariableNo], &'static Goal),
    Rust {
        hook: HookNo,
        reads: &'static [VariableNo],
        /// Those of which it reads only some fields, with their names.
        fields: &'static [(VariableNo, &'static [&'static str])],
        result: Term,
        ty: TypeNo,
        source: &'static str,
    },
}

/// A rule as written.
#[derive(Debug)]
pub struct Rule {
    /// Their types are the first ones recorded.
    pub variables: &'static [&'static str],
    pub head: &'static [Term],
    pub body: Goal,
    pub weight: u32,
    pub place: Place,
}

/// A relation as written.
#[derive(Debug)]
pub struct Declaration {
    pub name: &'static str,
    pub rules: &'static [Rule],
    pub built_in: bool,
    pub library: Option<Library>,
}

/// A query as written.
#[derive(Debug)]
pub struct Query {
    pub purpose: Purpose,
    /// Their types are the first ones recorded.
    pub variables: &'static [&'static str],
    /// The variables that Rust values give.
    pub inputs: &'static [VariableNo],
    /// The variables that Rust receives.
    pub outputs: &'static [VariableNo],
    pub given: Goal,
    pub when: Option<Goal>,
    pub place: Place,
}
