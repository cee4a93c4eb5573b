//! Certificates that users define.

use std::collections::HashSet;
use std::fmt;

use crate::cert::Side;
use crate::convert::{Exchange, Term};
use crate::rules::{Program, Variable};
use crate::term::{Cell, Heap, Scope};
use crate::text;
use crate::types::{Int, TypeIx, Types};
use crate::value::{Pool, Value};

/// This is a *foundational proof certificate*: it says which proofs the search may find.
///
/// The search shows a proof to the certificate one inference at a time, depth first and left to
/// right. A method returns `false` to refuse the inference, and may record it in `self`. The
/// certificate is cloned before each call, so backtracking undoes what it recorded. Every method
/// admits by default.
///
/// As the paper's experts do, it can also choose: [`rank`](Fpc::rank) and [`weight`](Fpc::weight)
/// say which of the ways on offer to take, and [`offer`](Fpc::offer) which values. The search still
/// checks each of them, so a certificate cannot make a false goal provable.
///
/// A pair of certificates is a certificate, which admits what both do.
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

    /// The proof of `given` is whole, and its witnesses have been shown. Only the steps that fill
    /// what `when` leaves open can come after this.
    fn finish(&mut self) -> bool {
        true
    }

    /// The ways on offer are tried from the lowest rank up. Those of one rank keep the order
    /// written, or in a random search are drawn.
    fn rank(&self, _alternative: &Alternative<'_>) -> i32 {
        0
    }

    /// The odds of this way in a random search, in place of the rule's own weight. A way of weight
    /// zero is never tried, in any search.
    fn weight(&self, _alternative: &Alternative<'_>) -> Option<u32> {
        None
    }

    /// A scalar that the rules leave open needs a value. Unless some are offered, it takes those
    /// that the built-in certificate gives it.
    fn offer(&self, _scalar: &mut Offer<'_>) {}
}

/// The paper's pairing. Ranks add, weights multiply, and a value must be offered by both or by the
/// only one that offers any.
impl<A: Fpc, B: Fpc> Fpc for (A, B) {
    fn tt(&mut self) -> bool {
        self.0.tt() && self.1.tt()
    }

    fn eq(&mut self) -> bool {
        Fpc::eq(&mut self.0) && Fpc::eq(&mut self.1)
    }

    fn and(&mut self) -> bool {
        self.0.and() && self.1.and()
    }

    fn or(&mut self, side: Side) -> bool {
        self.0.or(side) && self.1.or(side)
    }

    fn some(&mut self, witness: &Witness<'_>) -> bool {
        self.0.some(witness) && self.1.some(witness)
    }

    fn backchain(&mut self, step: &Step<'_>) -> bool {
        self.0.backchain(step) && self.1.backchain(step)
    }

    fn init(&mut self, step: &Step<'_>) -> bool {
        self.0.init(step) && self.1.init(step)
    }

    fn all(&mut self) -> bool {
        self.0.all() && self.1.all()
    }

    fn imp(&mut self) -> bool {
        self.0.imp() && self.1.imp()
    }

    fn limp(&mut self) -> bool {
        self.0.limp() && self.1.limp()
    }

    fn bang(&mut self) -> bool {
        self.0.bang() && self.1.bang()
    }

    fn finish(&mut self) -> bool {
        self.0.finish() && self.1.finish()
    }

    fn rank(&self, alternative: &Alternative<'_>) -> i32 {
        self.0
            .rank(alternative)
            .saturating_add(self.1.rank(alternative))
    }

    fn weight(&self, alternative: &Alternative<'_>) -> Option<u32> {
        let weights = [self.0.weight(alternative), self.1.weight(alternative)];
        weights.into_iter().flatten().reduce(u32::saturating_mul)
    }

    fn offer(&self, scalar: &mut Offer<'_>) {
        self.0.offer(scalar);
        self.1.offer(scalar);
    }
}

/// One of the ways on offer, as an [`Fpc`] sees it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Alternative<'a> {
    /// A rule or a hypothesis, for an atom.
    Step(Step<'a>),
    /// A side of `a || b`.
    Side(Side),
}

/// A scalar that needs a value, as an [`Fpc`] sees it.
pub struct Offer<'a> {
    types: &'a Types,
    ty: TypeIx,
    keys: Option<Vec<Int>>,
}

impl Offer<'_> {
    /// If the scalar has the type `T`, it takes those of these values that the rules allow: in this
    /// order, or in a random search any of them. A further call keeps only what both calls give.
    pub fn values<T: Term<M>, M>(&mut self, values: impl IntoIterator<Item = T>) {
        if self.types.find(std::any::TypeId::of::<T::Bare>()) != Some(self.ty) {
            return;
        }
        let mut heap: Heap = Heap::default();
        let keys = values.into_iter().filter_map(|value| {
            let term: Cell = Exchange::new(&mut heap, self.types, Scope::ROOT, &[])
                .put(&value)
                .ok()?;
            heap.int_value(heap.deref(term))
        });
        let mut seen: HashSet<Int> = HashSet::new();
        let distinct: Vec<Int> = keys.filter(|&key| seen.insert(key)).collect();
        self.keys
            .get_or_insert(distinct)
            .retain(|key| seen.contains(key));
    }
}

impl fmt::Debug for Offer<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Offer<{}>", self.types.name(self.ty))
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
    Chosen(Alternative<'a>),
    Witness(Witness<'a>),
    Finish,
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
    fn preference(&self, alternative: &Alternative<'_>) -> (i32, Option<u32>);
    fn fill_offer(&self, scalar: &mut Offer<'_>);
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
            Inference::Chosen(Alternative::Side(side)) => next.or(side),
            Inference::Chosen(Alternative::Step(step)) if step.rule.is_some() => {
                next.backchain(&step)
            }
            Inference::Chosen(Alternative::Step(step)) => next.init(&step),
            Inference::Finish => next.finish(),
            Inference::Witness(witness) => next.some(&witness),
        };
        admitted.then(|| Custom::new(next))
    }

    fn preference(&self, alternative: &Alternative<'_>) -> (i32, Option<u32>) {
        (self.rank(alternative), self.weight(alternative))
    }

    fn fill_offer(&self, scalar: &mut Offer<'_>) {
        self.offer(scalar);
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

    /// The rank and the weight that it gives a way.
    pub(crate) fn preference(&self, alternative: &Alternative<'_>) -> (i32, Option<u32>) {
        self.0.preference(alternative)
    }

    /// The keys of the values that it offers for a scalar type, if it offers any.
    pub(crate) fn offer(&self, types: &Types, ty: TypeIx) -> Option<Vec<Int>> {
        let mut scalar: Offer<'_> = Offer {
            types,
            ty,
            keys: None,
        };
        self.0.fill_offer(&mut scalar);
        scalar.keys
    }
}
