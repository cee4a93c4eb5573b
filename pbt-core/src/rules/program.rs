//! A query with all the relations and types that it reaches, resolved and typed.

use std::fmt;

use super::validity::Validity;
use crate::convert::Exchange;
use crate::error::Error;
use crate::index::index_type;
use crate::term::Cell;
use crate::types::{CtorIx, Shape, TypeIx, Types};
use crate::value::{Form, PartTypes, Pool, Value};

index_type!(
    /// A relation of a [`Program`].
    pub(crate) RelIx for Relation
);

impl RelIx {
    /// The constructor of this relation's atoms, where they are terms.
    pub(crate) fn as_ctor(self) -> CtorIx {
        CtorIx(self.0)
    }

    pub(crate) fn of_ctor(ctor: CtorIx) -> Self {
        Self(ctor.0)
    }
}

index_type!(
    /// A variable of a rule or query.
    pub(crate) VarIx for Variable
);

/// A line of the user's source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub file: &'static str,
    pub line: u32,
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.file, self.line)
    }
}

/// Where a variable gets its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Stands alone as this argument of the head, and alone as no earlier one. In a query: the
    /// Rust value at this position.
    Parameter(u32),
    /// Any other variable of the whole rule; `max` lists these in order.
    Witness,
    /// Bound by one `exists`, `forall` or lambda.
    Bound,
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub(crate) name: &'static str,
    pub(crate) ty: TypeIx,
    pub(crate) role: Role,
    /// It is a `_` in a `!=`, and matches anything. `max` lists a value for it, which means nothing.
    pub(crate) is_wildcard: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    /// Rounds towards zero.
    Divide,
    Remainder,
    /// Drops the bits that leave the type. The left operand must lie in it.
    ShiftLeft,
    /// Rounds down.
    ShiftRight,
    /// Both operands must lie in the type.
    And,
    /// The left operand, which must lie in the type. The right one is zero.
    Convert,
}

impl Operator {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::ShiftLeft => "<<",
            Self::ShiftRight => ">>",
            Self::And => "&",
            Self::Convert => "as",
        }
    }
}

/// A term of a rule.
#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    Variable(VarIx),
    /// A literal or constant, in [`Program::constants`].
    Constant(Value),
    /// A constructor, tuple or list cell; or a relation with its first arguments.
    Node(CtorIx, Vec<Pattern>),
    Lambda(VarIx, Box<Pattern>),
    /// A function, its argument and the argument's type.
    Apply(Box<Pattern>, Box<Pattern>, TypeIx),
    /// Exact arithmetic. As an operand of arithmetic or a side of a comparison, `==` or `!=`, it
    /// may be any integer. Anywhere else it must lie in the type, or the goal has no proof. Nor
    /// has it with a zero divisor, or a shift by less than zero or by the type's width or more.
    /// A shift's amount, and what is converted, have types of their own.
    Arithmetic(Operator, Box<Pattern>, Box<Pattern>, TypeIx),
}

/// The Rust code of an `if` or `let`: takes the variables it reads, and gives its result.
///
/// It is no `fn` pointer, because the closure learns its variables' types from what it captures.
pub(crate) type Hook = &'static dyn HookFn;

/// The closures that can be a [`Hook`].
pub trait HookFn: Fn(&mut Exchange<'_>) -> Result<Cell, Error> + Send + Sync {}

impl<F: Fn(&mut Exchange<'_>) -> Result<Cell, Error> + Send + Sync> HookFn for F {}

impl fmt::Debug for dyn HookFn {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Hook")
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Callee {
    Static(Hook),
    /// A closure that borrows from the code around a query, which passes it to each run.
    Local(u32),
}

/// `let result = { rust }`. An `if` has the result `true`.
#[derive(Clone, Debug)]
pub(crate) struct RustCall {
    pub(crate) callee: Callee,
    pub(crate) reads: Vec<VarIx>,
    /// Those of which it reads only some fields, with their names.
    pub(crate) fields: Vec<(VarIx, &'static [&'static str])>,
    pub(crate) result: Pattern,
    pub(crate) result_type: TypeIx,
    /// The goal as written, for reports.
    pub(crate) source: &'static str,
}

#[derive(Clone, Debug)]
pub(crate) enum Goal {
    True,
    False,
    Atom(RelIx, Vec<Pattern>),
    /// A goal or relation held in a variable, with the arguments that it lacks.
    Call(VarIx, Vec<Pattern>),
    /// Two or more goals, read as nested to the right.
    And(Vec<Goal>),
    Or(Box<Goal>, Box<Goal>),
    Equal(Pattern, Pattern, TypeIx),
    /// The terms do not match. Their wildcards stand under nothing but constructors.
    Differ(Pattern, Pattern, TypeIx),
    /// `left < right` or `left <= right`: on scalars as Rust compares them, else in term order.
    Less {
        left: Pattern,
        right: Pattern,
        or_equal: bool,
        ty: TypeIx,
    },
    /// `low <= subject`, and `subject < high` or `subject <= high`.
    Within {
        subject: Pattern,
        low: Option<Pattern>,
        high: Option<Pattern>,
        inclusive: bool,
        ty: TypeIx,
    },
    /// The list is in the order that its set or map type demands.
    Ascending(Pattern, TypeIx),
    /// No two elements of a list of this type are equal.
    Distinct(Pattern, TypeIx),
    /// A list of this type and its `.len()`. It only tells the search early what a later goal says.
    Measure(Pattern, VarIx, TypeIx),
    Any(Pattern, TypeIx),
    Exists(VarIx, Box<Goal>),
    Forall(VarIx, Box<Goal>),
    /// `hypothesis => body` or `hypothesis -o body`; the hypothesis is an `Atom` or a `Call`.
    Assume {
        hypothesis: Box<Goal>,
        linear: bool,
        body: Box<Goal>,
    },
    Bang(Box<Goal>),
    Absorb,
    /// The negation of a transparent relation, applied to the variables that it shares.
    Not(RelIx, Vec<VarIx>),
    Rust(RustCall),
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) variables: Vec<Variable>,
    pub(crate) head: Vec<Pattern>,
    pub(crate) body: Goal,
    pub(crate) weight: u32,
    pub(crate) place: Place,
}

#[derive(Clone, Debug)]
pub(crate) struct Relation {
    pub(crate) name: String,
    pub(crate) parameters: Vec<TypeIx>,
    pub(crate) rules: Vec<Rule>,
    /// Has one rule, whose use is no step: a built-in, or a goal that was written as a term.
    pub(crate) transparent: bool,
    pub(crate) library: Option<Library>,
    /// It is a copy for goals that pass it a closure of this relation, which leads back to them.
    pub(crate) closure: Option<RelIx>,
}

impl Relation {
    /// Whether it is `matches`, or one of the states and classes that the linker writes for it.
    pub(crate) fn is_of_regex(&self) -> bool {
        self.library.is_some() && self.name == "matches"
    }

    /// Whether it is neither transparent nor of the library, so that each use of a rule is a step.
    pub(crate) fn is_the_users(&self) -> bool {
        !self.transparent && self.library.is_none()
    }
}

/// A relation that is not the user's. A report shows where it was called, but not how it was proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Library {
    /// Each list cell that a rule's head makes is a step.
    Lists,
    /// As [`Library::Lists`], but it only lays out the cells of its first argument: by its first rule
    /// the end, and by its second any other. Its counters, if it has any, differ by their number.
    /// Whatever else it says, the goals beside it say too.
    Skeleton,
    /// As [`Library::Lists`], and its two counters differ by the bytes of its first argument, a string.
    Bytes,
    /// As [`Library::Skeleton`], and its second argument is the sum of the elements.
    Total,
    /// Makes cells only for a list of its own, as it reads another. So it takes no steps.
    Scratch,
    /// Has two rules that mean the same. Random search takes the first. Any other takes the
    /// second, which has one proof for a value, and an order that suits a depth-first search.
    Either,
    /// Using a rule is a step, since nothing else bounds its proofs.
    Paths,
    /// The fact `arrive(tour, edge, node)`, by which `reachable` comes to a node. It is no step.
    Arrival,
    /// `steps`: as [`Library::Lists`], and a report lists its operations.
    Steps,
    /// `matches`, which has no rules, or what the linker has written of it for one regex.
    Matches,
}

/// What a query is for, which decides how its outputs are completed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// `holds!` and `solve!`: no certificate.
    Solve,
    /// `generate!`: one item a proof.
    Generate,
    /// A property: `any` fills the holes of the arguments.
    Property,
}

#[derive(Clone, Debug)]
pub(crate) struct Query {
    pub(crate) purpose: Purpose,
    pub(crate) variables: Vec<Variable>,
    /// The variables that Rust receives, in order. All are witnesses.
    pub(crate) outputs: Vec<VarIx>,
    pub(crate) given: Goal,
    pub(crate) when: Option<Goal>,
    pub(crate) place: Place,
}

impl Query {
    /// The goals of `given` that a certificate proves one by one.
    pub(crate) fn conjuncts(&self) -> &[Goal] {
        self.given.conjuncts()
    }

    /// How many Rust values it takes.
    pub(crate) fn input_count(&self) -> u32 {
        let is_input = |variable: &&Variable| matches!(variable.role, Role::Parameter(_));
        self.variables.iter().filter(is_input).count() as u32
    }
}

/// Everything that one query needs.
#[derive(Debug)]
pub struct Program {
    pub(crate) types: Types,
    pub(crate) constants: Pool,
    pub(crate) relations: Vec<Relation>,
    pub(crate) query: Query,
    pub(crate) validity: Validity,
}

impl Program {
    /// The type of argument `position` of a node with constructor `ctor` and type `ty`.
    #[inline(always)]
    pub(crate) fn field_type(&self, ty: TypeIx, ctor: CtorIx, position: usize) -> TypeIx {
        match self.types.shape(ty) {
            Shape::Relation(_) => self.relations[RelIx::of_ctor(ctor)].parameters[position],
            _ => self.types.field_type(ty, ctor, position),
        }
    }
}

impl PartTypes for Program {
    fn part(&self, ty: TypeIx, form: &Form, position: usize) -> TypeIx {
        match (form, self.types.shape(ty)) {
            (Form::Node(ctor, _), _) => self.field_type(ty, *ctor, position),
            (_, Shape::Function { parameter, result }) => [*parameter, *result][position],
            _ => unreachable!("only nodes and functions have parts"),
        }
    }
}
