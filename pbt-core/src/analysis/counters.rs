//! The integers that a recursion counts and the stacks that it must empty, and which way each rule moves them.

use std::cmp::Ordering;

use super::cost::{Costs, Growth};
use super::ranges::RangeAnalysis;
use crate::params::MOST_ALLOWANCE;
use crate::rules::{Goal, Operator, Pattern, Program, RelIx, Relation, Rule, VarIx};
use crate::types::{Int, Scalar};

/// An integer argument that has to reach a fixed value before the recursion can stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Counter {
    /// Moves by a constant along one chain of calls, so the proof is as large as its value.
    Length,
    /// Moves by a constant down several, so the proof may be exponential in its value.
    Height,
    /// Moves by what the rules choose, as a total does, or both ways, as a depth does.
    Amount,
    /// No argument, but one of the numbers whose product is a length, or a length that others make up to a total.
    Factor,
    /// No argument, but a number with a stated range that a length has to keep up with.
    Floor,
}

/// Whether a counter that stops at `end` may be drawn near its least value, as most are. One that counts up from far below may not.
pub(crate) fn is_cheap_foot(least: Int, end: Int) -> bool {
    end - least <= Int::from(MOST_ALLOWANCE)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Movement {
    Still,
    Rise,
    Fall,
    /// By a factor, which leaves a branch about so many [`PARTS`] of the way to go.
    Scaled(u32),
    /// By some other function of the counter alone.
    Constant,
    /// To or from a number that the rule names, as a state or a level of precedence moves.
    Reset,
    Free,
}

/// Fine enough to tell a third from a quarter.
const PARTS: u32 = 256;

/// How each rule moves an argument in its direct recursive calls. One with no such call has no entry.
type Moves = Vec<(usize, Movement)>;

/// An argument that the rules raise and lower, and that must come to an end for the recursion to stop.
#[derive(Clone, Debug)]
pub(crate) struct Balance {
    pub(crate) at: u32,
    /// `None` for a stack, which ends when it is empty.
    pub(crate) end: Option<Int>,
    moves: Moves,
}

impl Balance {
    /// One if the rule brings it nearer from this `side` of its end, and minus one if it takes it away.
    pub(crate) fn gain(&self, rule: usize, side: Ordering) -> Option<i32> {
        let mut own = self.moves.iter().filter(|it| it.0 == rule);
        match (own.next().filter(|_| own.next().is_none())?.1, side) {
            (Movement::Still, _) => Some(0),
            (Movement::Rise, Ordering::Less) | (Movement::Fall, Ordering::Greater) => Some(1),
            (Movement::Rise | Movement::Fall, _) => Some(-1),
            _ => None,
        }
    }
}

/// What brings a recursion to its end.
#[derive(Default)]
pub(super) struct Course {
    pub(super) counters: Vec<(u32, Counter)>,
    /// The rules that are known to move a counter.
    pub(super) counting: Vec<usize>,
    pub(super) balances: Vec<Balance>,
    pub(super) gap: Option<[u32; 2]>,
    pub(super) end: Option<Int>,
}

/// From the arguments that each of the `base` rules pins. Integers are counters if a recursive rule moves one.
pub(super) fn course_of(
    program: &Program,
    ranges: &RangeAnalysis<'_>,
    owner: RelIx,
    base: &[&Rule],
    is_linear: bool,
) -> Course {
    let relation: &Relation = &program.relations[owner];
    let (mut pinned, mut course): (Vec<u32>, Course) = Default::default();
    let mut is_free: bool = false;
    // The counters that never fall, and those that never rise.
    let mut monotone: [Vec<u32>; 2] = Default::default();
    for (at, &ty) in (0..).zip(&relation.parameters) {
        let is_integer: bool = matches!(program.types.scalar(ty), Some(Scalar::Integer { .. }));
        let pins = |rule: &&Rule| match &rule.head[at as usize] {
            _ if is_integer => is_repeated(program, rule, at) || point(rule, at, ranges).is_some(),
            Pattern::Node(_, fields) => fields.is_empty(),
            _ => false,
        };
        if base.is_empty() || !base.iter().all(pins) {
            continue;
        }
        let mut moves: Moves = Vec::new();
        for (number, rule) in relation.rules.iter().enumerate() {
            rule.body.visit(&mut |goal| match goal {
                Goal::Atom(callee, args) if *callee == owner => {
                    moves.push((
                        number,
                        movement(program, rule, at, &args[at as usize], is_integer),
                    ));
                }
                _ => {}
            });
        }
        let goes = |way: Movement| moves.iter().any(|it| it.1 == way);
        // A rule that recurses through another relation may move it either way.
        let is_unseen: bool = moves.len() + base.len() < relation.rules.len();
        let ways: [bool; 3] = [
            goes(Movement::Rise),
            goes(Movement::Fall),
            is_unseen && is_linear,
        ];
        let is_balance: bool = match is_integer {
            true => ways.iter().filter(|&&it| it).count() > 1,
            false => is_linear && goes(Movement::Rise),
        };
        let end: Option<Int> = is_integer.then(|| point(base[0], at, ranges)).flatten();
        if is_integer {
            pinned.push(at);
            course.end = end;
            for (found, way) in monotone.iter_mut().zip([Movement::Rise, Movement::Fall]) {
                let keeps_to = |it: &(usize, Movement)| it.1 == way || it.1 == Movement::Still;
                found.extend((!is_unseen && moves.iter().all(keeps_to)).then_some(at));
            }
            let is_shared_out: bool = !is_linear && is_shared_out(&moves);
            is_free |= is_balance || is_shared_out || goes(Movement::Free) || goes(Movement::Reset);
            let counting =
                (moves.iter()).filter(|it| !matches!(it.1, Movement::Still | Movement::Reset));
            course.counting.extend(counting.map(|it| it.0));
        }
        if is_balance && end.is_some() == is_integer {
            course.balances.push(Balance { at, end, moves });
        }
    }
    let counter: Counter = match is_linear {
        _ if course.counting.is_empty() => return course,
        _ if is_free => Counter::Amount,
        true => Counter::Length,
        // A leaf that only notes its depth may stand at any.
        false if matches!(pinned[..], [at] if base.iter().any(|rule| point(rule, at, ranges).is_none())) =>
        {
            return course;
        }
        false => Counter::Height,
    };
    let [rising, falling] = &monotone;
    let mut pairs = rising
        .iter()
        .flat_map(|&low| falling.iter().map(move |&high| [low, high]));
    course.gap = pairs.find(|&pair| is_linear && base.iter().all(|rule| are_equal(rule, pair)));
    course.counters = pinned.iter().map(|&at| (at, counter)).collect();
    course
}

/// The counters of a relation with no way to stop of its own. They are those that its one rule gives to
/// another in its recursion, as the size of a rose tree goes to the list of its children.
pub(super) fn passed_on(
    program: &Program,
    costs: &Costs<'_>,
    ranges: &RangeAnalysis<'_>,
    owner: RelIx,
) -> Vec<(u32, Counter)> {
    let mut counters: Vec<(u32, Counter)> = Vec::new();
    let [rule] = program.relations[owner].rules.as_slice() else {
        return counters;
    };
    visit_recursive_calls(costs, (owner, rule), &mut |callee, args| {
        let stops = |rule: &&Rule| costs.rule(callee, rule).growth != Growth::Recursive;
        let base: Vec<&Rule> = program.relations[callee]
            .rules
            .iter()
            .filter(stops)
            .collect();
        for (theirs, _) in course_of(program, ranges, callee, &base, false).counters {
            let is_passed = |&own: &u32| {
                let (head, passed): (&Pattern, &Pattern) =
                    (&rule.head[own as usize], &args[theirs as usize]);
                (offset(program, head).and(offset(program, passed))).is_some()
                    && (0..rule.variables.len())
                        .map(VarIx::new)
                        .any(|it| head.mentions(it) && passed.mentions(it))
            };
            counters.extend(
                (0..rule.head.len() as u32)
                    .find(is_passed)
                    .map(|at| (at, Counter::Amount)),
            );
        }
    });
    counters
}

/// Whether nothing but constants and the recursive premises of the rule move these counters.
pub(super) fn counts_nodes(
    costs: &Costs<'_>,
    (owner, rule): (RelIx, &Rule),
    counters: &[(u32, Counter)],
) -> bool {
    let of_head = counters.iter().map(|&(at, _)| &rule.head[at as usize]);
    let mut terms: Vec<Pattern> = of_head.cloned().collect();
    let mut counts: Vec<Pattern> = terms.clone();
    visit_recursive_calls(costs, (owner, rule), &mut |callee, args| {
        counts.extend_from_slice(args);
        terms.extend(
            (counters.iter().filter(|_| callee == owner)).map(|&(at, _)| args[at as usize].clone()),
        );
    });
    let variables = || (0..rule.variables.len()).map(VarIx::new);
    let is_summed =
        |variable: VarIx, terms: &[Pattern]| terms.iter().any(|it| it.mentions(variable));
    let mut has_other_say: bool = false;
    let is_count = |variable: VarIx| {
        counts
            .iter()
            .any(|it| matches!(*it, Pattern::Variable(it) if it == variable))
    };
    rule.body.visit(&mut |goal| {
        let is_recursive: bool = costs.goal(Some(owner), goal).growth == Growth::Recursive;
        has_other_say |= matches!(goal, Goal::Equal(..) | Goal::Atom(..) if !is_recursive)
            && variables().any(|it| goal.mentions(it) && is_summed(it, &terms))
            && variables().any(|it| goal.mentions(it) && !is_count(it));
    });
    !has_other_say && variables().all(|it| is_count(it) || !is_summed(it, &terms))
}

pub(super) fn visit_recursive_calls(
    costs: &Costs<'_>,
    (owner, rule): (RelIx, &Rule),
    visit: &mut dyn FnMut(RelIx, &[Pattern]),
) {
    rule.body.visit(&mut |goal| match goal {
        Goal::Atom(callee, args) if costs.goal(Some(owner), goal).growth == Growth::Recursive => {
            visit(*callee, args)
        }
        _ => {}
    });
}

/// Whether the rule has one variable for two arguments.
fn are_equal(rule: &Rule, [first, second]: [u32; 2]) -> bool {
    first != second
        && matches!((&rule.head[first as usize], &rule.head[second as usize]),
            (Pattern::Variable(one), Pattern::Variable(other)) if one == other)
}

/// Whether the rule has this argument, give or take a constant, in another as well.
fn is_repeated(program: &Program, rule: &Rule, at: u32) -> bool {
    let own: &Pattern = &rule.head[at as usize];
    let mut variables = (0..rule.variables.len()).map(VarIx::new);
    offset(program, own).is_some() && variables.any(|it| own.mentions(it) && rule.repeats(it))
}

/// The one value that the rule allows this argument.
pub(super) fn point(rule: &Rule, at: u32, ranges: &RangeAnalysis<'_>) -> Option<Int> {
    let is_point = |&(position, [low, high]): &(u32, [Int; 2])| position == at && low == high;
    let found: Option<(u32, [Int; 2])> = ranges.of_rule(rule).into_iter().flatten().find(is_point);
    found.map(|(_, [value, _])| value)
}

/// Whether each fork divides the counter among its branches, so that the proof is at most quadratic in it.
/// It is then a size, and no height.
fn is_shared_out(moves: &Moves) -> bool {
    let (mut has_fork, mut are_shared): (bool, bool) = (false, true);
    for fork in moves.chunk_by(|a, b| a.0 == b.0).filter(|it| it.len() > 1) {
        let square = |&(_, movement): &(usize, Movement)| match movement {
            Movement::Scaled(parts) => parts * parts,
            _ => PARTS * PARTS,
        };
        has_fork = true;
        are_shared &= fork.iter().map(square).sum::<u32>() <= PARTS * PARTS;
    }
    has_fork && are_shared
}

/// What a term of one variable gains for each one that the variable does, rounding aside.
fn slope(program: &Program, pattern: &Pattern) -> Option<f64> {
    let Pattern::Arithmetic(operator, left, right, _) = pattern else {
        return Some(f64::from(matches!(pattern, Pattern::Variable(_))));
    };
    let constant = |side: &Pattern| program.key_of(side).map(Int::as_f64);
    let (ours, theirs): (f64, f64) = (slope(program, left)?, slope(program, right)?);
    match operator {
        Operator::Add => Some(ours + theirs),
        Operator::Subtract => Some(ours - theirs),
        Operator::Multiply => Some((ours + theirs) * constant(left).or(constant(right))?),
        Operator::Divide => Some(ours / constant(right)?),
        Operator::ShiftLeft => Some(ours * constant(right)?.exp2()),
        Operator::ShiftRight => Some(ours / constant(right)?.exp2()),
        Operator::Convert => Some(ours),
        Operator::Remainder | Operator::And => None,
    }
}

/// The movement from one term of the counter to another, if that divides or multiplies it.
fn scaling(program: &Program, from: &Pattern, to: &Pattern) -> Option<Movement> {
    let factor: f64 = slope(program, to)? / slope(program, from)?;
    let parts: f64 = factor.min(factor.recip()) * f64::from(PARTS);
    (1.0..f64::from(PARTS))
        .contains(&parts)
        .then_some(Movement::Scaled(parts as u32))
}

/// Whether the rule passes an integer argument on as less or as greater by a constant.
pub(super) fn direction(
    program: &Program,
    rule: &Rule,
    at: u32,
    passed: &Pattern,
) -> Option<Ordering> {
    match movement(program, rule, at, passed, true) {
        Movement::Fall => Some(Ordering::Less),
        Movement::Rise => Some(Ordering::Greater),
        _ => None,
    }
}

/// How an argument changes from the head of a rule to what a recursive call is `passed`.
fn movement(
    program: &Program,
    rule: &Rule,
    at: u32,
    passed: &Pattern,
    is_integer: bool,
) -> Movement {
    let head: &Pattern = &rule.head[at as usize];
    let mentioned = |pattern: &Pattern| -> Vec<VarIx> {
        let all = (0..rule.variables.len()).map(VarIx::new);
        all.filter(|&variable| pattern.mentions(variable)).collect()
    };
    let towards = |order: Option<Ordering>| match order {
        Some(Ordering::Greater) => Movement::Rise,
        Some(Ordering::Less) => Movement::Fall,
        _ => Movement::Constant,
    };
    let by = |ahead: &Pattern, behind: &Pattern| {
        let offsets: Option<(Int, Int)> = offset(program, ahead).zip(offset(program, behind));
        match offsets.map(|(ahead, behind)| ahead.cmp(&behind)) {
            // As in a maximum, whose other side is tied in another way.
            Some(Ordering::Equal) => Movement::Free,
            None => scaling(program, behind, ahead).unwrap_or(Movement::Constant),
            order => towards(order),
        }
    };
    match (head, passed) {
        (Pattern::Variable(before), Pattern::Variable(after)) if before == after => Movement::Still,
        _ if !is_integer => {
            let is_related: bool = mentioned(head).iter().any(|&it| passed.mentions(it));
            towards(is_related.then(|| passed.depth().cmp(&head.depth())))
        }
        (_, Pattern::Constant(_)) | (Pattern::Constant(_), _) => Movement::Reset,
        _ if mentioned(head).len().max(mentioned(passed).len()) > 1 => Movement::Free,
        (Pattern::Variable(before), Pattern::Variable(after)) => {
            // The two are tied by some equation of the body, or by a relation.
            let mut found: Movement = Movement::Free;
            rule.body.visit(&mut |tie| {
                if let Goal::Equal(left, right, _) = tie
                    && tie.mentions(*before)
                    && tie.mentions(*after)
                    && mentioned(left).len() + mentioned(right).len() == 2
                {
                    found = match left.mentions(*before) {
                        true => by(left, right),
                        false => by(right, left),
                    };
                }
            });
            found
        }
        _ => by(passed, head),
    }
}

/// What a term adds to its one variable, if it does nothing else.
pub(super) fn offset(program: &Program, term: &Pattern) -> Option<Int> {
    match term {
        Pattern::Variable(_) => Some(Int::ZERO),
        Pattern::Arithmetic(Operator::Add, left, right, _) => match program.key_of(left) {
            Some(amount) => Some(offset(program, right)? + amount),
            None => Some(offset(program, left)? + program.key_of(right)?),
        },
        Pattern::Arithmetic(Operator::Subtract, left, right, _) => {
            Some(offset(program, left)? - program.key_of(right)?)
        }
        _ => None,
    }
}
