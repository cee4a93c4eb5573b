//! Certificates that users define.

use std::cell::RefCell;
use std::rc::Rc;

use pbt_harness::prelude::*;
use pbt_harness::{Side, Step, Witness};

use crate::rules::*;

spec! {
    rel token(Exp);

    rel tour(Nat);
    tour(n) :- n == Z, (false || forall |x| closed(x) => token(x) -o (token(x), bang(true))),
        exists |m| m == S(n);
}

/// Writes down each question on the way to a proof, and refuses one kind.
#[derive(Clone, Default)]
struct Diary {
    entries: Vec<String>,
    refused: &'static str,
    latest: Rc<RefCell<Vec<String>>>,
}

impl Diary {
    fn note(&mut self, entry: impl Into<String>) -> bool {
        let entry = entry.into();
        let admitted = entry.split(' ').next() != Some(self.refused);
        self.entries.push(entry);
        self.latest.replace(self.entries.clone());
        admitted
    }
}

impl Fpc for Diary {
    fn tt(&mut self) -> bool {
        self.note("tt")
    }

    fn eq(&mut self) -> bool {
        self.note("eq")
    }

    fn and(&mut self) -> bool {
        self.note("and")
    }

    fn or(&mut self, side: Side) -> bool {
        self.note(format!("or {side:?}"))
    }

    fn some(&mut self, witness: &Witness<'_>) -> bool {
        self.note(format!("some {witness:?}"))
    }

    fn backchain(&mut self, step: &Step<'_>) -> bool {
        self.note(format!("backchain {} {}", step.relation(), step.depth()))
    }

    fn init(&mut self, step: &Step<'_>) -> bool {
        self.note(format!("init {} {}", step.relation(), step.depth()))
    }

    fn all(&mut self) -> bool {
        self.note("all")
    }

    fn imp(&mut self) -> bool {
        self.note("imp")
    }

    fn limp(&mut self) -> bool {
        self.note("limp")
    }

    fn bang(&mut self) -> bool {
        self.note("bang")
    }
}

const TOUR: &str = "backchain tour 0, and, eq, and, or Right, all, imp, limp, and, init token 1, \
                    bang, tt, eq, some m = S(Z)";

#[test]
fn each_inference_is_shown_once_and_dead_ends_are_forgotten() {
    let diary = Diary::default();
    let found = generate!("height 2", with = diary.clone(), |n| tour(n));
    assert_eq!(Vec::from_iter(found), [Z]);
    assert_eq!(diary.latest.borrow().join(", "), TOUR);
}

#[test]
fn each_method_can_refuse() {
    for entry in TOUR.split(", ") {
        let diary = Diary {
            refused: entry.split(' ').next().unwrap(),
            ..Diary::default()
        };
        assert_eq!(
            generate!("height 2", with = diary.clone(), |n| tour(n)).count(),
            0
        );
        assert_eq!(generate!("random", with = diary, |n| tour(n)).next(), None);
    }
}

/// Admits this many uses of hypotheses.
#[derive(Clone)]
struct Variables(u32);

impl Fpc for Variables {
    fn init(&mut self, _: &Step<'_>) -> bool {
        self.0.checked_sub(1).map(|left| self.0 = left).is_some()
    }
}

fn variables(term: &Exp) -> u32 {
    match term {
        Var(_) => 1,
        App(f, a) => variables(f) + variables(a),
        Lam(body) => variables(body),
        Unit => 0,
    }
}

#[test]
fn it_pairs_with_height_and_with_random() {
    let filtered = generate!("height 4", |t| closed(t)).filter(|t| variables(t) <= 1);
    let filtered = Vec::from_iter(filtered);
    assert!(generate!("height 4", with = Variables(1), |t| closed(t)).eq(filtered.clone()));
    assert!(generate!("height 4", with = Variables(1), |t: Exp| any(t)).eq(filtered));
    let drawn = generate!("random <c> height 6", with = Variables(2), |t| closed(t)).seed(1);
    assert_eq!(drawn.take(100).map(|t| variables(&t)).max(), Some(2));
}

spec! {
    rel same<T>(T, T);
    same(x, x);
}

#[test]
fn every_instance_of_a_generic_relation_has_its_name() {
    let diary = Diary::default();
    let latest = diary.latest.clone();
    let proofs = generate!("height 1", with = diary, |n| (same(n, 1u8), same('a', 'a')));
    assert_eq!(proofs.count(), 1);
    let entries = latest.borrow();
    let steps = entries.iter().filter(|entry| *entry == "backchain same 0");
    assert_eq!(steps.count(), 2, "{entries:?}");
}
