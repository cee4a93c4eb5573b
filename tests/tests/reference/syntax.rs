//! Rules over one type of terms, as the reference provers and the engine both receive them.

pub type Variable = usize;
pub type RelationNo = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Value,
    /// From values to values.
    Function,
    Goal,
    /// Of one value.
    Relation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Constructor {
    A,
    B,
    S,
    P,
    /// Takes a function.
    Lam,
}

/// The constructors that take only values, simplest first, and how many each takes.
pub const PLAIN: [(Constructor, usize); 4] = [
    (Constructor::A, 0),
    (Constructor::B, 0),
    (Constructor::S, 1),
    (Constructor::P, 2),
];

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Var(Variable),
    /// Only in a `!=`, under nothing but constructors.
    Wildcard,
    Node(Constructor, Vec<Term>),
    Lambda(Variable, Box<Term>),
    Apply(Variable, Box<Term>),
    /// A relation without its last argument.
    Partial(RelationNo, Vec<Term>),
    Goal(Box<Goal>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Goal {
    True,
    False,
    Atom(RelationNo, Vec<Term>),
    /// The goal or relation in a variable.
    Call(Variable, Vec<Term>),
    And(Box<Goal>, Box<Goal>),
    Or(Box<Goal>, Box<Goal>),
    Equal(Term, Term, Sort),
    Differ(Term, Term, Sort),
    Any(Term),
    Not(Box<Goal>),
    Exists(Variable, Box<Goal>),
    Forall(Variable, Box<Goal>),
    Assume {
        relation: RelationNo,
        args: Vec<Term>,
        linear: bool,
        body: Box<Goal>,
    },
    Bang(Box<Goal>),
    Absorb,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub variables: Vec<Sort>,
    pub head: Vec<Term>,
    pub body: Goal,
}

#[derive(Clone, Debug)]
pub struct Relation {
    pub parameters: Vec<Sort>,
    pub rules: Vec<Rule>,
}

/// The query is a rule with no head, whose variable 0 is its output.
#[derive(Clone, Debug)]
pub struct Spec {
    pub relations: Vec<Relation>,
    pub query: Rule,
    /// Makes the query a property's `given`. It shares the query's variables.
    pub when: Option<Goal>,
}

impl Rule {
    /// The query with its output equal to a new variable, first or last, and that variable.
    pub fn with_fixed_output(&self, is_first: bool) -> (Self, Variable) {
        let (mut query, input) = (self.clone(), self.variables.len());
        query.variables.push(Sort::Value);
        let fixed = Box::new(Goal::Equal(Term::Var(0), Term::Var(input), Sort::Value));
        query.body = match is_first {
            true => Goal::And(fixed, query.body.into()),
            false => Goal::And(query.body.into(), fixed),
        };
        (query, input)
    }
}

impl Term {
    /// Its free variables, perhaps with repeats.
    pub fn variables(&self) -> Vec<Variable> {
        match self {
            Self::Var(variable) => vec![*variable],
            Self::Wildcard => Vec::new(),
            Self::Node(_, args) | Self::Partial(_, args) => variables(args),
            Self::Lambda(bound, body) => without(*bound, body.variables()),
            Self::Apply(function, argument) => [vec![*function], argument.variables()].concat(),
            Self::Goal(goal) => goal.variables(),
        }
    }

    pub fn is_open(&self) -> bool {
        match self {
            Self::Node(_, args) => args.iter().any(Self::is_open),
            _ => *self == Self::Wildcard,
        }
    }

    /// Whether they are the same outside their wildcards.
    pub fn matches(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Wildcard, _) | (_, Self::Wildcard) => true,
            (Self::Node(ours, left), Self::Node(theirs, right)) => {
                ours == theirs && left.iter().zip(right).all(|(a, b)| a.matches(b))
            }
            _ => self == other,
        }
    }
}

impl Goal {
    /// Its free variables, perhaps with repeats.
    pub fn variables(&self) -> Vec<Variable> {
        match self {
            Self::True | Self::False | Self::Absorb => Vec::new(),
            Self::Atom(_, args) => variables(args),
            Self::Call(callee, args) => [vec![*callee], variables(args)].concat(),
            Self::And(a, b) | Self::Or(a, b) => [a.variables(), b.variables()].concat(),
            Self::Equal(a, b, _) | Self::Differ(a, b, _) => [a.variables(), b.variables()].concat(),
            Self::Any(term) => term.variables(),
            Self::Not(body) | Self::Bang(body) => body.variables(),
            Self::Exists(bound, body) | Self::Forall(bound, body) => {
                without(*bound, body.variables())
            }
            Self::Assume { args, body, .. } => [variables(args), body.variables()].concat(),
        }
    }
}

pub fn variables(terms: &[Term]) -> Vec<Variable> {
    terms.iter().flat_map(Term::variables).collect()
}

fn without(bound: Variable, mut variables: Vec<Variable>) -> Vec<Variable> {
    variables.retain(|&variable| variable != bound);
    variables
}
