//! Hands rules to the engine, as the data that `spec!` would emit.

use std::cell::RefCell;
use std::sync::Arc;

use pbt_core::cert::Plan;
use pbt_core::error::Error;
use pbt_core::rules::source::{self, Declaration, Purpose};
use pbt_core::rules::{Recorder, Slot, link, typing};
use pbt_core::run::{Prepared, Settings, Solver};
use pbt_harness::Term;

use crate::syntax::{self, Constructor, Goal, Rule, Sort, Spec};
use crate::tally::{self, Features};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Term)]
pub enum Plain {
    A,
    B,
    S(Box<Plain>),
    P(Box<Plain>, Box<Plain>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Term)]
pub enum Binding {
    #[term(var)]
    Var(usize),
    A,
    B,
    S(Box<Binding>),
    P(Box<Binding>, Box<Binding>),
    Lam(#[term(binds)] Box<Binding>),
}

/// The Rust type of the rules' values.
pub trait Values: Sized + 'static {
    fn record_sort(recorder: &mut Recorder, sort: Sort, is_parameter: bool);
    /// In the order of [`Constructor`].
    fn record_variants(recorder: &mut Recorder);
    fn output(solver: &mut Solver) -> Result<Self, Error>;
    fn start(solver: &mut Solver, settings: &Settings, input: Option<&Self>);
}

macro_rules! values {
    ($ty:ident: $($variant:ident)+) => {
        impl Values for $ty {
            fn record_sort(recorder: &mut Recorder, sort: Sort, is_parameter: bool) {
                macro_rules! record {
                    ($sort:ty) => {
                        match is_parameter {
                            true => recorder.parameter(Slot::<$sort>::NEW),
                            false => recorder.ty(Slot::<$sort>::NEW),
                        }
                    };
                }
                match sort {
                    Sort::Value => record!($ty),
                    Sort::Function => record!(fn($ty) -> $ty),
                    Sort::Goal => record!(typing::Goal),
                    Sort::Relation => record!(fn($ty) -> typing::Goal),
                }
            }

            fn record_variants(recorder: &mut Recorder) {
                $(recorder.variant(Slot::<$ty>::NEW, |it| matches!(it, $ty::$variant { .. }));)+
            }

            fn output(solver: &mut Solver) -> Result<Self, Error> {
                solver.outputs().get(0)
            }

            fn start(solver: &mut Solver, settings: &Settings, input: Option<&Self>) {
                let started = solver.start(settings, None, &mut |it, _| it.put(input.unwrap()));
                started.unwrap();
            }
        }
    };
}

values!(Plain: A B S P);
values!(Binding: A B S P Lam);

thread_local! {
    /// The linker asks for each relation through a plain function, which finds it here.
    static LINKING: RefCell<Vec<(syntax::Relation, &'static Declaration)>> = RefCell::default();
}

struct Numbered<const NUMBER: usize>;

fn record_rule<V: Values>(recorder: &mut Recorder, rule: &Rule) {
    recorder.rule();
    for &sort in rule.variables.iter().chain(&[Sort::Value, Sort::Function]) {
        V::record_sort(recorder, sort, false);
    }
    V::record_variants(recorder);
    mention::<V, 0>(recorder);
    mention::<V, 1>(recorder);
    mention::<V, 2>(recorder);
    mention::<V, 3>(recorder);
    mention::<V, 4>(recorder);
    mention::<V, 5>(recorder);
}

fn mention<V: Values, const NUMBER: usize>(recorder: &mut Recorder) {
    let record = |recorder: &mut Recorder| {
        LINKING.with_borrow(|relations| {
            let relation = &relations[NUMBER].0;
            for &sort in &relation.parameters {
                V::record_sort(recorder, sort, true);
            }
            for rule in &relation.rules {
                record_rule::<V>(recorder, rule);
            }
        })
    };
    if let Some(declaration) = LINKING.with_borrow(|all| all.get(NUMBER).map(|it| it.1)) {
        recorder.relation_of::<Numbered<NUMBER>>(declaration, record);
    }
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn leak_all<T>(values: impl IntoIterator<Item = T>) -> &'static [T] {
    Vec::from_iter(values).leak()
}

/// Restates the parts of one rule.
struct Writer<'a>(&'a Rule);

impl Writer<'_> {
    fn names(&self) -> &'static [&'static str] {
        leak_all(self.0.variables.iter().map(|_| "v"))
    }

    /// The value and function types follow those of the variables.
    fn ty(&self, sort: Sort) -> u32 {
        self.0.variables.len() as u32 + u32::from(sort == Sort::Function)
    }

    fn terms(&self, terms: &[syntax::Term]) -> &'static [source::Term] {
        leak_all(terms.iter().map(|term| self.term(term)))
    }

    fn term(&self, term: &syntax::Term) -> source::Term {
        use source::Term as To;
        use syntax::Term::*;
        match term {
            Var(variable) => To::Variable(*variable as u32),
            Wildcard => To::Wildcard,
            Node(constructor, args) => To::Named {
                variant: *constructor as u32,
                constructor: name(*constructor),
                fields: leak_all(
                    ["0", "1"]
                        .into_iter()
                        .zip(args.iter().map(|it| self.term(it))),
                ),
                has_rest: false,
            },
            Lambda(variable, body) => To::Lambda(*variable as u32, leak(self.term(body))),
            Apply(function, argument) => To::Apply(*function as u32, leak([self.term(argument)])),
            Partial(relation, args) => To::Atom(*relation as u32, self.terms(args)),
            Goal(goal) => match self.goal(goal) {
                source::Goal::Term(term) => term,
                goal => To::Goal(leak(goal)),
            },
        }
    }

    fn goal(&self, goal: &Goal) -> source::Goal {
        use source::{Goal as To, Term};
        let inner = |goal: &Goal| leak(self.goal(goal));
        match goal {
            Goal::True | Goal::False => To::Term(Term::Truth(*goal == Goal::True)),
            Goal::Atom(relation, args) => To::Term(Term::Atom(*relation as u32, self.terms(args))),
            Goal::Call(callee, args) if args.is_empty() => To::Term(Term::Variable(*callee as u32)),
            Goal::Call(callee, args) => To::Term(Term::Apply(*callee as u32, self.terms(args))),
            Goal::And(a, b) => To::And(leak([self.goal(a), self.goal(b)])),
            Goal::Or(a, b) => To::Or(inner(a), inner(b)),
            Goal::Equal(a, b, sort) => To::Equal(self.term(a), self.term(b), self.ty(*sort)),
            Goal::Differ(a, b, sort) => To::Differ(self.term(a), self.term(b), self.ty(*sort)),
            Goal::Any(term) => To::Any(self.term(term), self.ty(Sort::Value)),
            Goal::Not(body) => To::Not(&[], inner(body)),
            Goal::Exists(variable, body) => To::Exists(*variable as u32, inner(body)),
            Goal::Forall(variable, body) => To::Forall(*variable as u32, inner(body)),
            Goal::Assume {
                relation,
                args,
                linear,
                body,
            } => To::Assume {
                hypothesis: Term::Atom(*relation as u32, self.terms(args)),
                linear: *linear,
                body: inner(body),
            },
            Goal::Bang(body) => To::Bang(inner(body)),
            Goal::Absorb => To::Absorb,
        }
    }
}

fn name(constructor: Constructor) -> &'static str {
    ["A", "B", "S", "P", "Lam"][constructor as usize]
}

/// Links a rule set with a query whose variable 0 is its output, and which may have an input.
pub fn prepare<V: Values>(spec: &Spec, query: &Rule, input: Option<usize>) -> Solver {
    let declare = |(number, relation): (usize, &syntax::Relation)| {
        let rules = relation.rules.iter().map(|rule| source::Rule {
            variables: Writer(rule).names(),
            head: Writer(rule).terms(&rule.head),
            body: Writer(rule).goal(&rule.body),
            weight: 1,
            place: Default::default(),
        });
        let declaration = Declaration {
            name: format!("r{number}").leak(),
            rules: leak_all(rules),
            built_in: false,
            library: None,
        };
        (relation.clone(), leak(declaration))
    };
    LINKING.set(spec.relations.iter().enumerate().map(declare).collect());
    let written = source::Query {
        purpose: match spec.when {
            Some(_) => Purpose::Property,
            None => Purpose::Generate,
        },
        variables: Writer(query).names(),
        inputs: leak_all(input.map(|variable| variable as u32)),
        outputs: &[0],
        given: Writer(query).goal(&query.body),
        when: (spec.when.as_ref())
            .filter(|&when| *when != Goal::True)
            .map(|when| Writer(query).goal(when)),
        place: Default::default(),
    };
    let program = link(&written, |recorder| record_rule::<V>(recorder, query));
    Solver::new(&Prepared::new(program.unwrap()))
}

/// A proof that the kernel has accepted.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Case<V> {
    pub output: V,
    pub certificate: String,
}

impl<V> Case<V> {
    /// Which proof it is: `l` and `r` for the choices in its certificate, without the witnesses.
    pub fn choices(&self) -> String {
        let after_keyword = self.certificate.split("choose ").skip(1);
        after_keyword.map(|rest| &rest[..1]).collect()
    }
}

/// An empty certificate is none at all.
pub fn settings(certificate: &str) -> Settings {
    Settings {
        plan: (!certificate.is_empty()).then(|| Arc::new(Plan::parse(certificate).unwrap())),
        fuel: Some(3_000),
        ..Settings::default()
    }
}

/// The next case. Panics if the kernel refuses its proof.
fn next_case<V: Values>(solver: &mut Solver) -> Result<Option<Case<V>>, Error> {
    if !solver.advance(&[])? {
        return Ok(None);
    }
    let output = V::output(solver).expect("the output of a proof is a value");
    let certified = solver.certified(&[]).expect("the kernel accepts a proof");
    Ok(Some(Case {
        output,
        certificate: certified.certificate().to_owned(),
    }))
}

/// The first proofs under a certificate.
pub fn cases<V: Values>(
    solver: &mut Solver,
    certificate: &str,
    input: Option<&V>,
    most: usize,
) -> Result<Vec<Case<V>>, Error> {
    V::start(solver, &settings(certificate), input);
    let cases = std::iter::from_fn(|| next_case(solver).transpose());
    cases.take(most).collect()
}

/// The cases of a whole run that may try so many proofs. `auto` enumerates a quarter of them, so
/// with three it only draws.
pub fn run<V: Values>(
    solver: &mut Solver,
    certificate: &str,
    input: Option<&V>,
    tries: u64,
) -> Result<Vec<Case<V>>, Error> {
    let settings = Settings {
        cases: Some(tries),
        fuel: Some(50_000),
        ..settings(certificate)
    };
    V::start(solver, &settings, input);
    let cases: Result<_, _> = std::iter::from_fn(|| next_case(solver).transpose()).collect();
    let summary = solver.summary();
    let has_a_reason = summary.complete || summary.proofs + summary.abandoned >= tries;
    assert!(cases.is_err() || has_a_reason, "{certificate}: {summary:?}");
    cases
}

const RANDOM: [&str; 3] = ["random", "sized 1..=6", "auto"];

/// Checks that random search, in whatever order it runs the goals, does not deny that an input has
/// a proof within `bounds`. Returns the ways in which it gave no answer.
pub fn check_draws_reach<V: Values + std::fmt::Debug>(
    solver: &mut Solver,
    bounds: &str,
    input: &V,
) -> Features {
    let mut lapses = Features::new();
    let bounded = RANDOM.map(|random| format!("{random} <c> {bounds}"));
    for certificate in bounded.iter().map(String::as_str).chain(["auto"]) {
        let drawn = run(solver, certificate, Some(input), 2);
        let summary = solver.summary();
        assert!(
            !summary.complete,
            "{certificate} says no proof of {input:?}"
        );
        lapses.extend(tally::lapse(drawn.as_ref().map(|_| summary.proofs), true));
    }
    lapses
}

/// Checks that some of the printed certificates run their own cases, and that random search under
/// `bounds` finds only proofs among `all`. Returns the ways in which it gave no answer.
pub fn check_replay_and_draws<V: Values + PartialEq + Clone + std::fmt::Debug>(
    solver: &mut Solver,
    spec: &Spec,
    bounds: &str,
    all: &[Case<V>],
) -> Features {
    for case in all.iter().step_by(1 + all.len() / 3) {
        let again = cases::<V>(solver, &case.certificate, None, 2);
        assert_eq!(again, Ok(vec![case.clone()]));
    }
    let mut lapses = Features::new();
    for random in RANDOM {
        let drawn = run::<V>(solver, &format!("{random} <c> {bounds}"), None, 3);
        let proofs = drawn.as_ref().map(|_| solver.summary().proofs);
        lapses.extend(tally::lapse(proofs, !all.is_empty()));
        let Ok(drawn) = drawn else { continue };
        let says_no_proof = drawn.is_empty() && solver.summary().complete;
        assert!(!says_no_proof || all.is_empty(), "{random} says no proof");
        for case in drawn {
            // A hole that the proof leaves open may have another value.
            let is_known = all.iter().any(|other| other.choices() == case.choices());
            // An `any` that waits for another goal takes no step for what that goal builds. The
            // kernel counts none for it either, so it can say whether the bounds were kept.
            let fits_with_a_late_any = |solver: &mut Solver| {
                let bounded = format!("{} <c> {bounds}", case.certificate);
                spec.to_string().contains("any(")
                    && cases::<V>(solver, &bounded, None, 1) == Ok(vec![case.clone()])
            };
            assert!(
                is_known || fits_with_a_late_any(solver),
                "{random} drew {case:?}"
            );
        }
    }
    lapses
}
