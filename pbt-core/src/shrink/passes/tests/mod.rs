//! Each pass alone, on sketches that need no rules: whatever a pass asks for counts as proved.

mod notation;

use std::collections::HashSet;
use std::rc::Rc;

use super::Gate;
use crate::sketch::{At, Key, Sketch, SketchIndex, Way};

/// Keeps the edits that are smaller and whose text fails.
struct Trial<F> {
    best: Rc<SketchIndex>,
    fails: F,
    /// Whether the links at one position of all the lists are tied.
    is_tied: bool,
    tried: HashSet<String>,
}

/// Fewer nodes and scalars, then earlier rules, then lower scalars.
fn rank(index: &SketchIndex) -> (usize, Vec<u32>, Vec<u8>) {
    let rule = |at: At| match index.node(at).way {
        Way::Numbered(rule) => rule,
        _ => 0,
    };
    let scalars = index
        .chosen()
        .iter()
        .map(|&leaf| index.leaf(leaf).value.as_u8());
    (
        index.len() + scalars.len(),
        (0..index.len()).map(rule).collect(),
        scalars.collect(),
    )
}

fn parse(text: &str, is_tied: bool) -> Rc<SketchIndex> {
    let mut index: SketchIndex = notation::parse(text);
    let heads = (1..index.len()).filter(|&at| is_tied && index.starts_chain(at));
    let links = |head: At| index.chain(head).take(index.length(head));
    let pairs: Vec<[At; 2]> = heads
        .flat_map(|head| links(1).zip(links(head)).map(Into::into))
        .collect();
    index.tie(&pairs);
    Rc::new(index)
}

impl<F: Fn(&str) -> bool> Gate for Trial<F> {
    fn best(&self) -> &Rc<SketchIndex> {
        &self.best
    }

    fn consider(&mut self, sketch: Sketch) -> bool {
        let Some(text) = notation::print(&SketchIndex::new(sketch)) else {
            return false;
        };
        let edited: Rc<SketchIndex> = parse(&text, self.is_tied);
        let kept: bool = rank(&edited) < rank(&self.best)
            && self.tried.insert(text.clone())
            && (self.fails)(&text);
        if kept {
            self.best = edited;
        }
        kept
    }

    fn is_spent(&mut self) -> bool {
        false
    }

    fn ways(&self, _: Key) -> Vec<Way> {
        (0..3).map(Way::Numbered).collect()
    }
}

type Run = fn(&mut (dyn Gate + 'static));

/// Where one run of the pass ends, and how many cases it tried.
#[track_caller]
fn trial(
    pass: Run,
    start: &str,
    is_tied: bool,
    fails: impl Fn(&str) -> bool + 'static,
) -> (String, usize) {
    assert!(fails(start));
    let mut trial = Trial {
        best: parse(start, is_tied),
        fails,
        is_tied,
        tried: HashSet::new(),
    };
    pass(&mut trial);
    (notation::print(&trial.best).unwrap(), trial.tried.len())
}

#[track_caller]
fn end(pass: Run, start: &str, fails: impl Fn(&str) -> bool + 'static) -> String {
    trial(pass, start, false, fails).0
}

/// The pass gets from one to the other, though nothing between them fails.
#[track_caller]
fn assert_leaps(pass: Run, start: &'static str, goal: &'static str) {
    assert_eq!(
        end(pass, start, move |text| text == start || text == goal),
        goal
    );
}

fn scalars(text: &str) -> Vec<u32> {
    let words = text.split([' ', '(', ')', '[', ']']);
    words.filter_map(|word| word.parse().ok()).collect()
}

fn list(elements: impl IntoIterator<Item = impl ToString>) -> String {
    let words: Vec<String> = elements.into_iter().map(|it| it.to_string()).collect();
    format!("[{}]", words.join(" "))
}

fn has(wanted: u32) -> impl Fn(&str) -> bool {
    move |text| scalars(text).contains(&wanted)
}

#[test]
fn halving_isolates_an_element_in_few_tries() {
    let (text, tries) = trial(<dyn Gate>::halve_chains, &list(0..128), false, has(77));
    assert_eq!(text, "[76 77 78 79]");
    assert!(tries <= 12, "{tries}");
}

#[test]
fn a_run_is_deleted_by_galloping() {
    let (text, tries) = trial(<dyn Gate>::delete_runs, &list(0..100), false, has(77));
    assert_eq!(text, "[77]");
    assert!(tries <= 25, "{tries}");
}

#[test]
fn tied_links_are_deleted_together() {
    // The second list is a walk to an index, and its length must stay the position of the 9.
    let points_at_nine = |text: &str| {
        let (elements, walk) = text.split_once(']').unwrap();
        scalars(elements).get(scalars(walk).len()) == Some(&9)
    };
    let start: &str = "[1 2 3 9 4] [0 0 0]";
    assert_eq!(
        trial(<dyn Gate>::delete_runs, start, true, points_at_nine).0,
        "[9] []"
    );
    assert_eq!(
        end(<dyn Gate>::delete_runs, start, points_at_nine),
        "[1 2 3 9] [0 0 0]"
    );
}

#[test]
fn a_walk_is_shortened_without_what_it_walks() {
    let keeps_list = |text: &str| text.starts_with("[1 2 3 4]");
    let (text, _) = trial(
        <dyn Gate>::delete_untied,
        "[1 2 3 4] [0 0 0]",
        true,
        keeps_list,
    );
    assert_eq!(text, "[1 2 3 4] []");
}

#[test]
fn a_column_is_deleted() {
    assert_leaps(<dyn Gate>::delete_in_step, "[1 2 3] [4 5 6]", "[1 3] [4 6]");
}

#[test]
fn an_index_falls_by_what_is_deleted_before_it() {
    let points_at_200 = |text: &str| {
        let all: Vec<u32> = scalars(text);
        all[1..].get(all[0] as usize) == Some(&200)
    };
    let start: String = format!("60 {}", list([[0; 60].as_slice(), &[200]].concat()));
    let (text, tries) = trial(
        <dyn Gate>::delete_and_decrement,
        &start,
        false,
        points_at_200,
    );
    assert_eq!(text, "0 [200]");
    assert!(tries <= 15, "{tries}");
}

#[test]
fn one_branch_is_kept() {
    assert_leaps(
        <dyn Gate>::hoist_branches,
        "t1(1 t1(2 t0 t0) t1(3 t0 t1(4 t0 t0)))",
        "t1(2 t0 t0)",
    );
}

#[test]
fn a_deep_descendant_is_hoisted() {
    assert_leaps(
        <dyn Gate>::hoist_descendants,
        "t1(t1(t1(t1(t1(7 t0)))))",
        "t1(7 t0)",
    );
}

#[test]
fn an_argument_takes_the_place_of_a_hypothesis() {
    assert_leaps(
        <dyn Gate>::substitute,
        "t1(t2(t1(t0 t^)) t0(7))",
        "t1(t0 t0(7))",
    );
}

#[test]
fn a_subproof_is_reset() {
    assert_leaps(
        <dyn Gate>::reset_subtrees,
        "t1(u2(5 u1) t1(6))",
        "t1(u0 t1(6))",
    );
}

#[test]
fn many_elements_are_reset_in_few_tries() {
    let elements = (0..64).map(|at| {
        if at == 0 {
            "[]".to_owned()
        } else {
            list([at, at])
        }
    });
    let (text, tries) = trial(
        <dyn Gate>::reset_subtree_blocks,
        &list(elements),
        false,
        has(40),
    );
    assert_eq!(text.matches("[]").count(), 63, "{text}");
    assert!(tries <= 15, "{tries}");
}

#[test]
fn another_rule_keeps_the_parts() {
    assert_leaps(<dyn Gate>::swap_rules, "t2(5 u1)", "t1(5 u1)");
}

#[test]
fn inner_lists_are_joined() {
    assert_leaps(<dyn Gate>::merge_chains, "[[1 2] [3] [4]]", "[[1 2 3] [4]]");
}

#[test]
fn subproofs_change_places() {
    assert_leaps(<dyn Gate>::swap_subtrees, "t2(5) t1(6)", "t1(6) t2(5)");
}

#[test]
fn a_subproof_moves_over_another() {
    assert_leaps(<dyn Gate>::move_subtrees, "t1(5 t0) t2(6)", "t0 t1(5 t0)");
}

#[test]
fn a_link_goes_to_the_end_in_few_tries() {
    let start: String = list([&[9], [0; 99].as_slice()].concat());
    let (text, tries) = trial(<dyn Gate>::postpone_links, &start, false, has(9));
    assert_eq!(text, list([[0; 99].as_slice(), &[9]].concat()));
    assert!(tries <= 10, "{tries}");
}

#[test]
fn tied_links_move_together() {
    let (text, _) = trial(<dyn Gate>::postpone_links, "[9 0 0] [7 1 2]", true, |_| {
        true
    });
    assert_eq!(text, "[0 0 9] [1 2 7]");
}

#[test]
fn scalars_are_sorted_at_once_or_in_pairs() {
    assert_leaps(<dyn Gate>::sort_scalars, "[3 1 2]", "[1 2 3]");
    assert_leaps(<dyn Gate>::sort_scalars, "[3 1 2]", "[2 1 3]");
}

#[test]
fn a_scalar_leaps_to_the_end_of_many() {
    let start: String = list([&[7, 9], [0; 98].as_slice()].concat());
    let fails = |text: &str| text.starts_with("[7") && has(9)(text);
    let (text, tries) = trial(<dyn Gate>::sort_scalars, &start, false, fails);
    assert_eq!(text, list([&[7], [0; 98].as_slice(), &[9]].concat()));
    assert!(tries <= 15, "{tries}");
}

#[test]
fn all_scalars_are_reset_at_once() {
    assert_leaps(<dyn Gate>::reset_all_scalars, "4 [3 1]", "0 [0 0]");
}

#[test]
fn many_scalars_are_reset_in_few_tries() {
    let (text, tries) = trial(
        <dyn Gate>::reset_scalar_blocks,
        &list(1..=128),
        false,
        has(77),
    );
    assert_eq!(scalars(&text).iter().filter(|&&it| it > 0).count(), 1);
    assert!(tries <= 15, "{tries}");
}

#[test]
fn renumbering_keeps_equality_or_order() {
    assert_leaps(<dyn Gate>::renumber_scalars, "[90 40 90 70]", "[0 1 0 2]");
    assert_leaps(<dyn Gate>::renumber_scalars, "[90 40 90 70]", "[2 0 2 1]");
}

#[test]
fn a_common_offset_is_removed() {
    let is_close = |text: &str| matches!(scalars(text)[..], [x, y] if x >= 20 && y == x + 3);
    assert_eq!(
        end(<dyn Gate>::shift_together, "200 203", is_close),
        "20 23"
    );
}

#[test]
fn a_sum_moves_to_the_right() {
    assert_leaps(<dyn Gate>::redistribute, "30 40", "0 70");
    let keeps_sum = |text: &str| scalars(text).iter().sum::<u32>() == 600;
    let (text, tries) = trial(<dyn Gate>::redistribute, &list([10; 60]), false, keeps_sum);
    assert_eq!(text, list([[0; 57].as_slice(), &[90, 255, 255]].concat()));
    assert!(tries <= 10, "{tries}");
}

#[test]
fn each_scalar_falls_to_its_threshold() {
    let is_high =
        |text: &str| matches!(scalars(text)[..], [x, y] if x >= 37 && y >= 101 && y % 2 == 1);
    assert_eq!(end(<dyn Gate>::lower_each, "200 255", is_high), "37 101");
}

#[test]
fn equal_scalars_fall_together() {
    let are_equal = |text: &str| matches!(scalars(text)[..], [x, 5, y] if x == y && x >= 12);
    assert_eq!(
        end(<dyn Gate>::lower_equals, "200 5 200", are_equal),
        "12 5 12"
    );
}

#[test]
fn probing_finds_scattered_failures() {
    assert_leaps(<dyn Gate>::probe_each, "247", "47");
    assert_leaps(<dyn Gate>::probe_each, "247", "183");
    let is_late_multiple = |text: &str| scalars(text)[0] >= 100 && scalars(text)[0] % 7 == 2;
    assert_eq!(end(<dyn Gate>::probe_each, "254", is_late_multiple), "100");
}

#[test]
fn a_cut_string_gets_a_letter_that_no_other_has() {
    let start: &str = "t1(c1(97 c0) c1(97 c1(97 c0)))";
    assert_leaps(<dyn Gate>::cut_and_rename, start, "t1(c1(97 c0) c1(98 c0))");
}

#[test]
fn the_middle_of_a_long_run_of_equal_links_has_no_sites() {
    let index: SketchIndex =
        notation::parse(&list([[0; 150].as_slice(), &[9], &[0; 150]].concat()));
    let sites: Vec<At> = (1..index.len()).filter(|&at| index.is_site(at)).collect();
    assert_eq!(sites, [1, 2, 149, 150, 151, 152, 153, 300, 301, 302]);
}

#[test]
fn a_link_is_merged_into_a_neighbour() {
    assert_leaps(<dyn Gate>::merge_amounts, "[1 7 9]", "[8 9]");
    assert_leaps(<dyn Gate>::merge_amounts, "[7 9 1]", "[8 9]");
}

#[test]
fn numbers_that_creep_are_sent_further_the_same_way() {
    let pass: Run = |gate| gate.extrapolate(&parse("[200 10 12]", false));
    let fails = |text: &str| matches!(scalars(text)[..], [a, b, c] if a + b == 210 && c == b + 2 && a >= 50);
    let (text, tries) = trial(pass, "[199 11 13]", false, fails);
    assert_eq!(text, "[50 160 162]");
    assert!(tries <= 20, "{tries}");
}

#[test]
fn a_row_or_a_column_goes_with_one_of_its_count() {
    let table: &str = "t1(3 2 [11 12 13 14 15 16])";
    assert_leaps(<dyn Gate>::delete_lines, table, "t1(3 1 [14 15 16])");
    assert_leaps(<dyn Gate>::delete_lines, table, "t1(2 2 [11 12 14 15])");
}

#[test]
fn each_field_of_many_records_is_reset_or_renumbered_in_one_edit() {
    let records = |key: fn(u32) -> u32, value: u32| {
        list((0..20).map(|at| format!("r0({} {value})", key(at))))
    };
    let keys_differ =
        |text: &str| HashSet::<u32>::from_iter(scalars(text).into_iter().step_by(2)).len() == 20;
    let start: String = records(|at| 200 - 7 * at, 9);
    assert_eq!(
        trial(<dyn Gate>::reset_columns, &start, false, keys_differ),
        (records(|at| at, 0), 3)
    );
}
