//! Certificates that users define.

use std::fmt;

use crate::cert::Side;
use crate::convert::{Exchange, Term};
use crate::rules::{Program, Variable};
use crate::term::{Cell, Heap, Scope};
use crate::text;
use crate::types::TypeIx;
use crate::value::{Pool, Value};

/// This is a *foundational proof certificate*: it says which proofs the search may find.
///
/// The search shows a proof to the certificate one inference at a time, depth first and left to
/// right. A method returns `false` to refuse the inference, and may record it in `self`. The
/// certificate is cloned before each call, so backtracking undoes what it recorded. Every method
/// admits by default, and none can do more than refuse: a certificate cannot make a false goal
/// provable.
pub trait Fpc: Clone + 'static {
    /// The goal `true` or `absorb`, or the empty body of a fact.
    fn tt(&mut self) -> bool {
        true
    }

    /// An equation `s == t`.
    fn eq(&mut self) -> bool {
        true
    }

    /// A conjunction, before its left side.
    fn and(&mut self) -> bool {
        true
    }

    /// Choosing one side of `a || b`.
    fn or(&mut self, _side: Side) -> bool {
        true
    }

    /// The value of a rule's variable or of an `exists`. Values are known only when the proof is
    /// whole, so these calls come last, in the order of the proof.
    fn some(&mut self, _witness: &Witness<'_>) -> bool {
        true
    }

    /// Using a rule, or `any` choosing a constructor.
    fn backchain(&mut self, _step: &Step<'_>) -> bool {
        true
    }

    /// Using a hypothesis, or `any` choosing a bound variable.
    fn init(&mut self, _step: &Step<'_>) -> bool {
        true
    }

    /// Entering `forall |x| g`.
    fn all(&mut self) -> bool {
        true
    }

    /// Entering `a => g`.
    fn imp(&mut self) -> bool {
        true
    }

    /// Entering `a -o g`.
    fn limp(&mut self) -> bool {
        true
    }

    /// Entering `bang(g)`.
    fn bang(&mut self) -> bool {
        true
    }
}

/// The use of a rule or hypothesis, as an [`Fpc`] sees it.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    pub(crate) relation: &'a str,
    pub(crate) rule: Option<usize>,
    pub(crate) depth: usize,
}

impl Step<'_> {
    /// The relation's name; `"any"` where `any` chooses a constructor.
    pub fn relation(&self) -> &str {
        self.relation
    }

    /// Which of the relation's rules, counting from 0 in the order written; `None` for a
    /// hypothesis.
    pub fn rule(&self) -> Option<usize> {
        self.rule
    }

    /// How many steps lie between this one and the root of the proof.
    pub fn depth(&self) -> usize {
        self.depth
    }
}

/// The value of a variable in a proof, as an [`Fpc`] sees it. It displays as a report prints it.
#[derive(Clone, Copy)]
pub struct Witness<'a> {
    pub(crate) program: &'a Program,
    pub(crate) pool: &'a Pool,
    pub(crate) variable: &'a Variable,
    pub(crate) value: Value,
    pub(crate) scope: &'a [TypeIx],
}

impl Witness<'_> {
    /// The variable's name in its rule.
    pub fn name(&self) -> &str {
        self.variable.name
    }

    /// The value, if it has the type `T` and mentions no variable bound outside it.
    pub fn get<T: Term<M>, M>(&self) -> Option<T> {
        let ty: TypeIx = self.program.types.find(std::any::TypeId::of::<T::Bare>())?;
        (ty == self.variable.ty && self.pool.is_closed(self.value)).then_some(())?;
        let mut heap: Heap = Heap::default();
        let term: Cell = heap.import(self.pool, self.value, ty, Scope::ROOT, self.program);
        Exchange::new(&mut heap, &self.program.types, Scope::ROOT, &[term])
            .get(0)
            .ok()
    }
}

impl fmt::Display for Witness<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&text::print(
            self.program,
            self.pool,
            self.value,
            self.variable.ty,
            self.scope,
            None,
        ))
    }
}

impl fmt::Debug for Witness<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} = {self}", self.name())
    }
}

/// One question to a certificate.
#[derive(Clone, Copy)]
pub(crate) enum Inference<'a> {
    Connective(Connective),
    Or(Side),
    Step(Step<'a>),
    Witness(Witness<'a>),
}

/// The inferences that carry no data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connective {
    True,
    Equal,
    And,
    All,
    Implies,
    LinearImplies,
    Bang,
}

trait Erased {
    fn after(&self, inference: Inference<'_>) -> Option<Custom>;
}

impl<F: Fpc> Erased for F {
    fn after(&self, inference: Inference<'_>) -> Option<Custom> {
        let mut next: F = self.clone();
        let admitted: bool = match inference {
            Inference::Connective(Connective::True) => next.tt(),
            Inference::Connective(Connective::Equal) => Fpc::eq(&mut next),
            Inference::Connective(Connective::And) => next.and(),
            Inference::Connective(Connective::All) => next.all(),
            Inference::Connective(Connective::Implies) => next.imp(),
            Inference::Connective(Connective::LinearImplies) => next.limp(),
            Inference::Connective(Connective::Bang) => next.bang(),
            Inference::Or(side) => next.or(side),
            Inference::Step(step) if step.rule.is_some() => next.backchain(&step),
            Inference::Step(step) => next.init(&step),
            Inference::Witness(witness) => next.some(&witness),
        };
        admitted.then(|| Custom::new(next))
    }
}

/// A user's certificate in some state, with its type erased.
pub struct Custom(Box<dyn Erased>);

impl Custom {
    pub fn new(certificate: impl Fpc) -> Self {
        Self(Box::new(certificate))
    }

    /// The state after an inference, if the certificate admits it.
    pub(crate) fn after(&self, inference: Inference<'_>) -> Option<Self> {
        self.0.after(inference)
    }
}
