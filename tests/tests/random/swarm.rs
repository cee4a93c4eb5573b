//! How the rules of a wide choice, and the kinds of scalar, share the cases of a run.

use pbt_harness::prelude::*;

use crate::sample::{assert_within, cases, drawn, share};
use Step::*;

#[derive(Debug, Clone, Copy, PartialEq, Term)]
enum Tool {
    Saw,
    Drill,
    Plane,
    File,
    Lathe,
    Press,
    Torch,
    Brush,
}

#[derive(Debug, Clone, Copy, PartialEq, Term)]
enum Step {
    Fetch,
    Measure,
    Mark,
    Turn,
    Clamp,
    Wipe,
    Weigh,
    Label,
    Work(Tool),
    Abandon,
}

spec! {
    rel step(Step, bool, bool);
    step(Fetch, _, true);
    step(Measure, held, held);
    step(Mark, held, held);
    step(Turn, held, held);
    step(Clamp, held, held);
    step(Wipe, held, held);
    step(Weigh, held, held);
    step(Label, held, held);
    step(Work(_), held, held);
    step(Abandon, _, _);

    rel job(Vec<Step>, bool);
    job([], _);
    job([first, ..rest], held) :- step(first, held, next), job(rest, next);
}

fn jobs() -> Vec<Vec<Step>> {
    drawn(&cases!(4_000, |steps: Vec<Step>| job(steps, false))).to_vec()
}

#[test]
fn a_rule_with_an_open_field_comes_up_more_often_than_one_without() {
    let steps: Vec<Step> = jobs().concat();
    let work = share(&steps, |it| matches!(it, Work(_)));
    assert_within(work / share(&steps, |it| *it == Mark), 3..=8);
}

#[test]
fn a_rule_that_forgets_the_state_is_rare_before_the_end() {
    let jobs = jobs();
    let early = jobs.iter().filter_map(|it| Some(it.split_last()?.1));
    let early: Vec<Step> = early.flatten().copied().collect();
    let abandoned = share(&early, |it| *it == Abandon);
    assert_within(abandoned, 1..=share(&early, |it| *it == Mark) / 2);
}

#[test]
fn two_numbers_among_many_meet_at_their_corners() {
    let lists = cases!(2_000, |pairs: Vec<(i64, i64)>| any(pairs));
    let wraps = lists.iter().filter(|it| it.contains(&(i64::MIN, -1)));
    assert_within(wraps.count(), 40..=300);
}

#[test]
fn bits_come_in_full_and_empty_words() {
    let lists = cases!(4_000, |bits: Vec<bool>| any(bits));
    for bit in [false, true] {
        let has_word = |bits: &&Vec<bool>| bits.windows(64).any(|it| it == [bit; 64]);
        assert_within(lists.iter().filter(has_word).count(), 5..=100);
    }
}
