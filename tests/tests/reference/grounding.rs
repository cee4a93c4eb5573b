//! A prover for all the connectives that knows no unification: it tries small ground values for
//! each variable, and compares ground terms. It misses proofs that need a larger guess, but every
//! proof that it finds is one.

use std::cell::Cell;
use std::collections::BTreeMap;

use crate::context::{Hypothesis, Usage, discharge, drain};
use crate::ground::{Bindings, Value, small_values};
use crate::syntax::{self, Goal, Rule, Sort, Spec, Term, Variable};
use crate::tally::Features;

/// How far a proof has got, apart from the variables of the current rule.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Trail {
    context: Vec<Hypothesis<Value>>,
    /// `l` and `r` for the `choose left` and `choose right` of its `max` certificate.
    pub choices: String,
    pub features: Features,
}

#[derive(Clone)]
struct State {
    bindings: Bindings,
    /// For each variable, how many fresh constants it may mention.
    reaches: BTreeMap<Variable, usize>,
    trail: Trail,
}

#[derive(Clone, Copy)]
struct Place<'a> {
    sorts: &'a [Sort],
    /// The fresh constants in scope.
    constants: usize,
    height: u32,
}

pub struct Prover<'a> {
    spec: &'a Spec,
    patience: Cell<u32>,
    /// How often it has guessed or stopped short, and so may have missed a proof.
    doubts: Cell<u32>,
    /// The goals that were passed as terms, with the values of their variables.
    closures: std::cell::RefCell<Vec<(&'a Goal, &'a [Sort], Bindings)>>,
}

impl State {
    fn of(rule: &Rule, constants: usize, trail: Trail) -> Self {
        Self {
            bindings: Bindings::new(),
            reaches: (0..rule.variables.len())
                .map(|it| (it, constants))
                .collect(),
            trail,
        }
    }

    fn with(mut self, feature: &'static str) -> Self {
        self.trail.features.insert(feature);
        self
    }

    fn choosing(mut self, choices: &str) -> Self {
        self.trail.choices += choices;
        self
    }
}

impl<'a> Prover<'a> {
    pub fn new(spec: &'a Spec) -> Self {
        Self {
            spec,
            patience: 6_000.into(),
            doubts: 0.into(),
            closures: Default::default(),
        }
    }

    /// Proofs of at most this height, with their outputs.
    pub fn proofs(&self, height: u32) -> Vec<(Trail, Value)> {
        let query = &self.spec.query;
        let place = Place {
            sorts: &query.variables,
            constants: 0,
            height,
        };
        let proved = self.prove(&query.body, place, State::of(query, 0, Trail::default()));
        self.patience.set(u32::MAX);
        let grounded = (proved.into_iter()).flat_map(|state| self.guess(&[0], place, state));
        Vec::from_iter(grounded.map(|state| (state.trail, state.bindings[&0].clone())))
    }

    fn doubt(&self) {
        self.doubts.update(|doubts| doubts + 1);
    }

    fn is_tired(&self) -> bool {
        self.patience.update(|patience| patience.saturating_sub(1));
        (self.patience.get() == 0).then(|| self.doubt()).is_some()
    }

    /// Gives a small value to each of the variables that has none.
    fn guess(&self, variables: &[Variable], place: Place, state: State) -> Vec<State> {
        let Some(&variable) = variables.iter().find(|it| !state.bindings.contains_key(it)) else {
            return vec![state];
        };
        self.doubt();
        let values = small_values(place.sorts[variable], state.reaches[&variable]);
        let with_value = |value| {
            let mut state = state.clone();
            state.bindings.insert(variable, value);
            self.guess(variables, place, state)
        };
        let values = values.into_iter().take_while(|_| !self.is_tired());
        values.flat_map(with_value).collect()
    }

    /// The values that terms can have.
    fn values(&self, terms: &'a [Term], at: Place<'a>, state: State) -> Vec<(Vec<Value>, State)> {
        let evaluate = |mut state: State| {
            let value = |term: &'a Term| match term {
                Term::Goal(goal) => {
                    let mut closures = self.closures.borrow_mut();
                    closures.push((goal, at.sorts, state.bindings.clone()));
                    Value::Goal(closures.len() - 1)
                }
                _ => Value::of(term, &state.bindings),
            };
            let values = terms.iter().map(value).collect();
            (terms.iter()).for_each(|term| note(term, &mut state.trail.features));
            (values, state)
        };
        let guessed = self.guess(&syntax::variables(terms), at, state);
        guessed.into_iter().map(evaluate).collect()
    }

    /// The ways to make a term equal to a value. A bare variable needs no guess.
    fn fit(&self, term: &'a Term, value: &Value, at: Place<'a>, mut state: State) -> Vec<State> {
        match (term, value) {
            (Term::Var(variable), _) if !state.bindings.contains_key(variable) => {
                let is_in_scope = value.constants() <= state.reaches[variable];
                state.bindings.insert(*variable, value.clone());
                Vec::from_iter(is_in_scope.then_some(state))
            }
            (Term::Node(own, terms), Value::Node(other, values)) if own == other => {
                self.fit_all(terms, values, at, state)
            }
            (Term::Node(..), _) => Vec::new(),
            _ => (self
                .values(std::slice::from_ref(term), at, state)
                .into_iter())
            .filter_map(|(own, state)| (own[0] == *value).then_some(state))
            .collect(),
        }
    }

    fn fit_all(&self, terms: &'a [Term], to: &[Value], at: Place<'a>, state: State) -> Vec<State> {
        (terms.iter().zip(to)).fold(vec![state], |states, (term, value)| {
            let fit = |state| self.fit(term, value, at, state);
            states.into_iter().flat_map(fit).collect()
        })
    }

    fn prove(&self, goal: &'a Goal, place: Place<'a>, mut state: State) -> Vec<State> {
        if self.is_tired() {
            return Vec::new();
        }
        let one = std::slice::from_ref;
        let mut states = Vec::new();
        match goal {
            Goal::True => states.push(state.with("true")),
            Goal::False => {}
            Goal::Atom(relation, args) => {
                for (args, state) in self.values(args, place, state) {
                    states.extend(self.backchain(*relation, &args, place, state));
                }
            }
            Goal::Call(callee, args) => {
                for (args, state) in self.values(args, place, state) {
                    states.extend(self.call(state.bindings[callee].clone(), args, place, state));
                }
            }
            Goal::And(first, second) => {
                for state in self.prove(first, place, state.with("and")) {
                    states.extend(self.prove(second, place, state));
                }
            }
            Goal::Or(left, right) => {
                states = self.prove(left, place, state.clone().choosing("l"));
                states.extend(self.prove(right, place, state.choosing("r").with("or")));
            }
            Goal::Equal(left, right, _) => {
                for (right, state) in self.values(one(right), place, state.with("==")) {
                    states.extend(self.fit(left, &right[0], place, state));
                }
            }
            Goal::Differ(left, right, _) => {
                let is_open = left.is_open() || right.is_open();
                let state = state.with(if is_open { "open !=" } else { "!=" });
                states = self.guess(&goal.variables(), place, state);
                states.retain(|it| {
                    !Value::of(left, &it.bindings).matches(&Value::of(right, &it.bindings))
                });
            }
            // Only a term without holes is sure to cost no step, and a guess hides the holes.
            Goal::Any(_) => self.doubt(),
            Goal::Not(body) => {
                states = self.guess(&body.variables(), place, state.with("not"));
                states.retain(|state| {
                    let doubts = self.doubts.get();
                    self.prove(body, place, state.clone()).is_empty() && self.doubts.get() == doubts
                });
            }
            Goal::Exists(variable, body) => {
                state.reaches.insert(*variable, place.constants);
                states = self.prove(body, place, state.with("exists"));
            }
            Goal::Forall(variable, body) => {
                (state.bindings).insert(*variable, Value::Constant(place.constants));
                let constants = place.constants + 1;
                states = self.prove(body, Place { constants, ..place }, state.with("forall"));
            }
            Goal::Assume {
                relation,
                args,
                linear,
                body,
            } => {
                for (args, mut state) in self.values(args, place, state) {
                    (state.trail.context).push(Hypothesis::new(*relation, args, *linear));
                    states.extend(self.prove(body, place, state));
                }
                states.retain_mut(|state| discharge(&mut state.trail.context));
            }
            Goal::Bang(body) => {
                let context = state.trail.context.clone();
                drain(&mut state.trail.context);
                states = self.prove(body, place, state.with("bang"));
                (states.iter_mut()).for_each(|state| state.trail.context = context.clone());
            }
            Goal::Absorb => {
                drain(&mut state.trail.context);
                states.push(state.with("absorb"));
            }
        }
        states
    }

    fn call(&self, callee: Value, args: Vec<Value>, place: Place<'a>, state: State) -> Vec<State> {
        match callee {
            Value::Partial(relation, first) => {
                let state = state.with("relation parameter");
                self.backchain(relation, &[first, args].concat(), place, state)
            }
            Value::Goal(closure) => {
                let (goal, sorts, bindings) = self.closures.borrow()[closure].clone();
                let inner = State {
                    bindings,
                    ..state.clone().with("goal parameter")
                };
                let proved = self.prove(goal, Place { sorts, ..place }, inner);
                resume(&state, proved)
            }
            _ => unreachable!("only goals and relations are called"),
        }
    }

    fn backchain(&self, relation: usize, args: &[Value], at: Place, state: State) -> Vec<State> {
        let Some(height) = at.height.checked_sub(1) else {
            self.doubt();
            return Vec::new();
        };
        let context = &state.trail.context;
        let assumed = (0..context.len()).rev();
        let assumed: Vec<usize> = assumed
            .filter(|&it| context[it].relation == relation)
            .collect();
        let rules = &self.spec.relations[relation].rules;
        let choosing = |alternative: usize| {
            let is_last = alternative + 1 == assumed.len() + rules.len();
            let choices = "r".repeat(alternative) + if is_last { "" } else { "l" };
            state.clone().choosing(&choices)
        };
        let mut proved = Vec::new();
        for (alternative, &position) in assumed.iter().enumerate() {
            if context[position].usage != Usage::Used && context[position].args == args {
                let mut state = choosing(alternative).with(context[position].arrow());
                state.trail.context[position].spend();
                proved.push(state);
            }
        }
        for (number, rule) in rules
            .iter()
            .enumerate()
            .filter(|it| it.1.body != Goal::False)
        {
            let place = Place {
                sorts: &rule.variables,
                constants: at.constants,
                height,
            };
            let start = State::of(rule, at.constants, choosing(assumed.len() + number).trail);
            for state in self.fit_all(&rule.head, args, place, start) {
                let has_lambda = rule.head.iter().any(|it| it.to_string().contains('|'));
                let state = state.with(if has_lambda { "lambda in head" } else { "rule" });
                proved.extend(self.prove(&rule.body, place, state));
            }
        }
        resume(&state, proved)
    }
}

/// Goes on in the caller's rule, once for each distinct way that the callee was proved.
fn resume(caller: &State, proved: Vec<State>) -> Vec<State> {
    let mut trails: Vec<Trail> = proved.into_iter().map(|state| state.trail).collect();
    trails.sort();
    trails.dedup();
    let with_trail = |trail| State {
        trail,
        ..caller.clone()
    };
    trails.into_iter().map(with_trail).collect()
}

fn note(term: &Term, features: &mut Features) {
    match term {
        Term::Node(_, args) => args.iter().for_each(|arg| note(arg, features)),
        Term::Lambda(..) => drop(features.insert("lambda")),
        Term::Apply(..) => drop(features.insert("application")),
        _ => {}
    }
}
