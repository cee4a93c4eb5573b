//! A prover for first-order rules, by textbook resolution. Each goal maps a state to the list of
//! all states that its proofs lead to.

use std::cell::Cell;

use crate::context::{Hypothesis, Usage, discharge, drain};
use crate::engine::Plain;
use crate::syntax::{Constructor, Goal, PLAIN, Spec, Term};
use crate::tally::Features;

/// The prover ran out of patience, or met a `!=` or `not` that it cannot decide.
#[derive(Debug)]
pub struct GaveUp;

type States<'a> = Result<Vec<State<'a>>, GaveUp>;

/// The most steps, and the greatest height.
pub type Bounds = (u32, u32);

/// For `not` and `when`, which no certificate bounds.
const FREE_BOUNDS: Bounds = (8, 8);

#[derive(Clone, Default)]
struct State<'a> {
    /// The value of each variable, if it has one.
    bindings: Vec<Option<Term>>,
    context: Vec<Hypothesis<Term>>,
    /// The `!=` and `not` goals met, to be decided when all else is proved.
    postponed: Vec<(&'a Goal, Place, Vec<Hypothesis<Term>>)>,
    steps: u32,
    height: u32,
    features: Features,
}

/// Where a goal stands.
#[derive(Clone, Copy)]
struct Place {
    /// The number of its rule's first variable.
    base: usize,
    depth: u32,
    bounds: Bounds,
}

pub struct Proof {
    /// `None` if it depends on how a `!=` or `not` is satisfied.
    pub output: Option<Plain>,
    pub steps: u32,
    pub height: u32,
    pub features: Features,
}

pub struct Prover<'a> {
    spec: &'a Spec,
    patience: Cell<u32>,
    /// Whether a bound has kept something from being tried.
    pub was_cut_off: Cell<bool>,
    pub occurs_check_failed: Cell<bool>,
}

fn renamed(term: &Term, base: usize) -> Term {
    match term {
        Term::Var(variable) => Term::Var(base + variable),
        Term::Node(constructor, args) => Term::Node(*constructor, all_renamed(args, base)),
        Term::Wildcard => Term::Wildcard,
        _ => unreachable!("the rules are first order"),
    }
}

fn all_renamed(terms: &[Term], base: usize) -> Vec<Term> {
    terms.iter().map(|term| renamed(term, base)).collect()
}

/// A hole takes the simplest value.
fn plain(term: &Term) -> Plain {
    match term {
        Term::Node(Constructor::B, _) => Plain::B,
        Term::Node(Constructor::S, args) => Plain::S(plain(&args[0]).into()),
        Term::Node(Constructor::P, args) => {
            Plain::P(plain(&args[0]).into(), plain(&args[1]).into())
        }
        _ => Plain::A,
    }
}

impl State<'_> {
    /// Adds variables, and returns the first.
    fn fresh(&mut self, count: usize) -> usize {
        self.bindings.extend(vec![None; count]);
        self.bindings.len() - count
    }

    fn substituted(&self, term: &Term) -> Term {
        match term {
            Term::Var(variable) => match &self.bindings[*variable] {
                Some(value) => self.substituted(value),
                None => term.clone(),
            },
            Term::Node(constructor, args) => {
                let args = args.iter().map(|arg| self.substituted(arg));
                Term::Node(*constructor, args.collect())
            }
            Term::Wildcard => Term::Wildcard,
            _ => unreachable!("the rules are first order"),
        }
    }

    fn holes(&self, term: &Term) -> Vec<usize> {
        self.substituted(term).variables()
    }

    fn with(mut self, feature: &'static str) -> Self {
        self.features.insert(feature);
        self
    }
}

impl<'a> Prover<'a> {
    pub fn new(spec: &'a Spec) -> Self {
        Self {
            spec,
            patience: 1_500.into(),
            was_cut_off: false.into(),
            occurs_check_failed: false.into(),
        }
    }

    pub fn proofs(&self, bounds: Bounds) -> Result<Vec<Proof>, GaveUp> {
        let mut start = State::default();
        let place = Place {
            base: start.fresh(self.spec.query.variables.len()),
            depth: 0,
            bounds,
        };
        let mut proofs = Vec::new();
        let mut states = self.prove(&self.spec.query.body, place, start)?;
        if let Some(when) = &self.spec.when {
            for state in std::mem::take(&mut states) {
                states.extend(self.complete(when, place, state)?);
            }
        }
        for state in states {
            if self.can_satisfy_postponed(&state)? {
                let output = state.substituted(&Term::Var(0));
                let is_fixed = state.postponed.is_empty() || output.variables().is_empty();
                proofs.push(Proof {
                    output: is_fixed.then(|| plain(&output)),
                    steps: state.steps,
                    height: state.height,
                    features: state.features,
                });
            }
        }
        Ok(proofs)
    }

    /// The cases of a property that one proof of `given` leads to. `any` fills the output before
    /// `when`, unless only `when` mentions it, and then after.
    fn complete(&self, when: &'a Goal, place: Place, state: State<'a>) -> States<'a> {
        let output = [Term::Var(0)];
        let mentions = |goal: &Goal| goal.variables().contains(&0);
        let given = match mentions(when) && !mentions(&self.spec.query.body) {
            true => vec![state],
            false => self.fill(&output, place, state)?,
        };
        let mut cases = Vec::new();
        for state in given {
            let (steps, height) = (state.steps, state.height);
            let (solutions, was_cut_off) = self.prove_freely(when, place, state);
            if was_cut_off {
                return Err(GaveUp);
            }
            for mut state in solutions? {
                (state.steps, state.height) = (steps, height);
                if !state.holes(&output[0]).is_empty() {
                    state = state.with("hole after when");
                }
                cases.extend(self.fill(&output, place, state)?);
            }
        }
        Ok(cases)
    }

    /// Proves a goal outside the certificate, and tells whether it stopped short.
    fn prove_freely(&self, goal: &'a Goal, place: Place, state: State<'a>) -> (States<'a>, bool) {
        let place = Place {
            bounds: FREE_BOUNDS,
            ..place
        };
        let outside = self.was_cut_off.replace(false);
        let states = self.prove(goal, place, State { steps: 0, ..state });
        (states, self.was_cut_off.replace(outside))
    }

    fn unify(&self, state: &mut State, left: &[Term], right: &[Term]) -> bool {
        left.iter().zip(right).all(|(left, right)| {
            match (state.substituted(left), state.substituted(right)) {
                (left, right) if left == right => true,
                (Term::Var(variable), term) | (term, Term::Var(variable)) => {
                    let occurs = term.variables().contains(&variable);
                    self.occurs_check_failed.update(|failed| failed || occurs);
                    state.bindings[variable] = Some(term);
                    !occurs
                }
                (Term::Node(f, left), Term::Node(g, right)) => {
                    f == g && self.unify(state, &left, &right)
                }
                _ => unreachable!("the rules are first order"),
            }
        })
    }

    fn tire(&self) -> Result<(), GaveUp> {
        (self.patience).set(self.patience.get().checked_sub(1).ok_or(GaveUp)?);
        Ok(())
    }

    /// Takes one step, if the bounds allow it.
    fn step(&self, place: Place, mut state: State<'a>) -> Option<(Place, State<'a>)> {
        let depth = place.depth + 1;
        (state.steps, state.height) = (state.steps + 1, state.height.max(depth));
        let fits = state.steps <= place.bounds.0 && depth <= place.bounds.1;
        self.was_cut_off.update(|cut| cut || !fits);
        fits.then_some((Place { depth, ..place }, state))
    }

    fn prove(&self, goal: &'a Goal, place: Place, mut state: State<'a>) -> States<'a> {
        self.tire()?;
        let mut states = Vec::new();
        match goal {
            Goal::True => states.push(state.with("true")),
            Goal::False => {}
            Goal::Atom(relation, args) => {
                states = self.resolve(*relation, &all_renamed(args, place.base), place, state)?
            }
            Goal::And(first, second) => {
                for state in self.prove(first, place, state.with("and"))? {
                    states.extend(self.prove(second, place, state)?);
                }
            }
            Goal::Or(left, right) => {
                states = self.prove(left, place, state.clone())?;
                states.extend(self.prove(right, place, state.with("or"))?);
            }
            Goal::Equal(left, right, _) => {
                let [left, right] = [left, right].map(|side| renamed(side, place.base));
                if self.unify(&mut state, &[left], &[right]) {
                    states.push(state.with("=="));
                }
            }
            Goal::Differ(..) | Goal::Not(_) => {
                state.postponed.push((goal, place, state.context.clone()));
                states.push(state.with(match goal {
                    Goal::Differ(a, b, _) if a.is_open() || b.is_open() => "open !=",
                    Goal::Differ(..) => "!=",
                    _ => "not",
                }));
            }
            Goal::Any(term) => states = self.fill(&[renamed(term, place.base)], place, state)?,
            Goal::Exists(_, body) => states = self.prove(body, place, state.with("exists"))?,
            Goal::Assume {
                relation,
                args,
                linear,
                body,
            } => {
                let args = all_renamed(args, place.base);
                state
                    .context
                    .push(Hypothesis::new(*relation, args, *linear));
                states = self.prove(body, place, state)?;
                states.retain_mut(|state| discharge(&mut state.context));
            }
            Goal::Bang(body) => {
                let context = state.context.clone();
                drain(&mut state.context);
                states = self.prove(body, place, state.with("bang"))?;
                (states.iter_mut()).for_each(|state| state.context = context.clone());
            }
            Goal::Absorb => {
                drain(&mut state.context);
                states.push(state.with("absorb"));
            }
            Goal::Call(..) | Goal::Forall(..) => unreachable!("the rules are first order"),
        }
        Ok(states)
    }

    fn resolve(&self, relation: usize, args: &[Term], at: Place, state: State<'a>) -> States<'a> {
        let mut states = Vec::new();
        let Some((place, state)) = self.step(at, state) else {
            return Ok(states);
        };
        for (position, hypothesis) in state.context.iter().enumerate() {
            let mut state = state.clone();
            if hypothesis.relation == relation
                && hypothesis.usage != Usage::Used
                && self.unify(&mut state, args, &hypothesis.args)
            {
                state.context[position].spend();
                states.push(state.with(hypothesis.arrow()));
            }
        }
        let rules = self.spec.relations[relation].rules.iter().enumerate();
        for (number, rule) in rules.filter(|(_, rule)| rule.body != Goal::False) {
            let mut state = state
                .clone()
                .with(if number < 64 { "rule" } else { "late rule" });
            let in_head = crate::syntax::variables(&rule.head);
            if (1..in_head.len()).any(|at| in_head[..at].contains(&in_head[at])) {
                state = state.with("repeated variable");
            }
            let base = state.fresh(rule.variables.len());
            if self.unify(&mut state, args, &all_renamed(&rule.head, base)) {
                states.extend(self.prove(&rule.body, Place { base, ..place }, state)?);
            }
        }
        Ok(states)
    }

    /// `any`: one step for each constructor chosen.
    fn fill(&self, terms: &[Term], place: Place, state: State<'a>) -> States<'a> {
        self.tire()?;
        let Some(hole) = terms.iter().flat_map(|term| state.holes(term)).next() else {
            return Ok(vec![state]);
        };
        let mut states = Vec::new();
        let Some((below, state)) = self.step(place, state) else {
            return Ok(states);
        };
        for (constructor, arity) in PLAIN {
            let mut state = state.clone().with("any");
            let first = state.fresh(arity);
            let args: Vec<Term> = (first..first + arity).map(Term::Var).collect();
            state.bindings[hole] = Some(Term::Node(constructor, args.clone()));
            for state in self.fill(&args, below, state)? {
                states.extend(self.fill(terms, place, state)?);
            }
        }
        Ok(states)
    }

    /// Whether some values of the holes make every postponed goal true.
    fn can_satisfy_postponed(&self, state: &State<'a>) -> Result<bool, GaveUp> {
        let mut awaited = None;
        for (goal, place, context) in &state.postponed {
            let shared = goal
                .variables()
                .into_iter()
                .map(|it| Term::Var(place.base + it));
            let assumed = context.iter().flat_map(|it| it.args.clone());
            match (
                goal,
                shared.chain(assumed).flat_map(|it| state.holes(&it)).next(),
            ) {
                // Among infinitely many values, terms that are not the same can be kept apart.
                // A few patterns, though, can cover them all.
                (Goal::Differ(a, b, _), hole) => {
                    let [a, b] = [a, b].map(|side| state.substituted(&renamed(side, place.base)));
                    if a.matches(&b) {
                        return Ok(false);
                    }
                    if a.is_open() || b.is_open() {
                        awaited = hole.or(awaited);
                    }
                }
                (_, Some(hole)) => awaited = Some(hole),
                (Goal::Not(body), None) if self.is_provable(body, *place, context, state)? => {
                    return Ok(false);
                }
                _ => {}
            }
        }
        let Some(hole) = awaited else {
            return Ok(true);
        };
        let [a, b] = [Constructor::A, Constructor::B].map(|it| Term::Node(it, Vec::new()));
        let larger = [
            Term::Node(Constructor::S, vec![a.clone()]),
            Term::Node(Constructor::P, vec![a.clone(), b.clone()]),
        ];
        for value in [a, b].into_iter().chain(larger) {
            self.tire()?;
            let mut state = state.clone();
            state.bindings[hole] = Some(value);
            if self.can_satisfy_postponed(&state).unwrap_or(false) {
                return Ok(true);
            }
        }
        Err(GaveUp)
    }

    fn is_provable(
        &self,
        goal: &'a Goal,
        place: Place,
        context: &[Hypothesis<Term>],
        state: &State<'a>,
    ) -> Result<bool, GaveUp> {
        let start = State {
            bindings: state.bindings.clone(),
            context: context.to_vec(),
            ..State::default()
        };
        let (states, was_cut_off) = self.prove_freely(goal, place, start);
        for state in states? {
            if self.can_satisfy_postponed(&state)? {
                return Ok(true);
            }
        }
        if was_cut_off { Err(GaveUp) } else { Ok(false) }
    }
}
