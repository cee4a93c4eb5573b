//! The integers that a recursion counts, and which way each rule moves them.

use super::ranges::RangeAnalysis;
use crate::rules::{Goal, Operator, Pattern, Program, RelIx, Relation, Rule, VarIx};
use crate::types::{Int, Scalar};
use crate::value::Form;

/// An integer argument that has to reach a fixed value before the recursion can stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Counter {
    /// Moves by a constant along one chain of calls, so the proof is as large as its value.
    Length,
    /// Moves by a constant down several, so the proof may be exponential in its value.
    Height,
    /// Moves by what the rules choose, as a total does, or both ways, as a depth does.
    Amount,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Movement {
    Still,
    Rise,
    Fall,
    /// By some function of the counter alone.
    Constant,
    Free,
}

/// What each rule does for the end of a recursion.
#[derive(Clone, Debug, Default)]
pub(crate) struct Course {
    /// A rule, a counter, and how a direct recursive call moves it.
    moves: Vec<(usize, u32, Movement)>,
    /// The counters that move both ways, each with a value at which the recursion may stop.
    pub(crate) balances: Vec<(u32, Int)>,
}

impl Course {
    /// Whether the rule is known to move a counter. Any other might be taken for ever.
    pub(crate) fn counts(&self, rule: usize) -> bool {
        (self.moves.iter()).any(|it| it.0 == rule && it.2 != Movement::Still)
    }

    /// Whether the rule brings more of the balances nearer to their ends than it takes away.
    pub(crate) fn settles(&self, rule: usize, value_of: impl Fn(u32) -> Option<Int>) -> bool {
        let mut gain: i32 = 0;
        for &(at, end) in &self.balances {
            let Some(value) = value_of(at) else { continue };
            for &(_, _, movement) in self.moves.iter().filter(|it| (it.0, it.1) == (rule, at)) {
                gain += match movement {
                    Movement::Rise if value < end => 1,
                    Movement::Fall if value > end => 1,
                    Movement::Rise | Movement::Fall => -1,
                    _ => 0,
                };
            }
        }
        gain > 0
    }
}

/// The integer arguments that each of the `base` rules pins, if a recursive rule moves one.
pub(super) fn counters_of(
    program: &Program,
    ranges: &RangeAnalysis<'_>,
    owner: RelIx,
    base: &[&Rule],
    is_linear: bool,
) -> (Vec<(u32, Counter)>, Course) {
    let relation: &Relation = &program.relations[owner];
    let (mut pinned, mut course): (Vec<u32>, Course) = Default::default();
    let mut is_free: bool = false;
    for (at, &ty) in (0..).zip(&relation.parameters) {
        let is_integer: bool = matches!(program.types.scalar(ty), Some(Scalar::Integer { .. }));
        let pins = |rule: &&Rule| is_repeated(rule, at) || point(rule, at, ranges).is_some();
        if !is_integer || base.is_empty() || !base.iter().all(pins) {
            continue;
        }
        pinned.push(at);
        for (number, rule) in relation.rules.iter().enumerate() {
            for movement in movements(program, rule, owner, at) {
                course.moves.push((number, at, movement));
            }
        }
        let goes = |way: Movement| course.moves.iter().any(|it| (it.1, it.2) == (at, way));
        let is_balance: bool = is_linear && goes(Movement::Rise) && goes(Movement::Fall);
        is_free |= is_balance || goes(Movement::Free);
        let end: Option<Int> = point(base[0], at, ranges).filter(|_| is_balance);
        course.balances.extend(end.map(|end| (at, end)));
    }
    if course.moves.iter().all(|it| it.2 == Movement::Still) {
        return Default::default();
    }
    let counter: Counter = match is_linear {
        _ if is_free => Counter::Amount,
        true => Counter::Length,
        false => Counter::Height,
    };
    (pinned.iter().map(|&at| (at, counter)).collect(), course)
}

/// Whether the rule has this argument in another as well.
fn is_repeated(rule: &Rule, at: u32) -> bool {
    matches!(rule.head[at as usize], Pattern::Variable(variable)
        if rule.head.iter().filter(|arg| arg.mentions(variable)).count() > 1)
}

/// The one value that the rule allows this argument.
fn point(rule: &Rule, at: u32, ranges: &RangeAnalysis<'_>) -> Option<Int> {
    let is_point = |&(position, [low, high]): &(u32, [Int; 2])| position == at && low == high;
    let found: Option<(u32, [Int; 2])> = ranges.of_rule(rule).iter().copied().find(is_point);
    found.map(|(_, [value, _])| value)
}

/// How an integer argument changes from the head of a rule to each of its direct recursive calls.
fn movements(program: &Program, rule: &Rule, owner: RelIx, at: u32) -> Vec<Movement> {
    let head: &Pattern = &rule.head[at as usize];
    let variables = |pattern: &Pattern| {
        let all = (0..rule.variables.len()).map(VarIx::new);
        all.filter(|&variable| pattern.mentions(variable)).count()
    };
    let by = |ahead: &Pattern, behind: &Pattern| match offset(program, ahead)
        .zip(offset(program, behind))
    {
        Some((ahead, behind)) if ahead > behind => Movement::Rise,
        Some((ahead, behind)) if ahead < behind => Movement::Fall,
        _ => Movement::Constant,
    };
    let mut found: Vec<Movement> = Vec::new();
    rule.body.visit(&mut |goal| match goal {
        Goal::Atom(relation, args) if *relation == owner => {
            found.push(match (head, &args[at as usize]) {
                (Pattern::Variable(before), Pattern::Variable(after)) if before == after => {
                    Movement::Still
                }
                (_, passed) if variables(head).max(variables(passed)) > 1 => Movement::Free,
                (Pattern::Variable(before), Pattern::Variable(after)) => {
                    // The two are tied by some equation of the body, or by a relation.
                    let mut movement: Movement = Movement::Free;
                    rule.body.visit(&mut |tie| {
                        if let Goal::Equal(left, right, _) = tie
                            && tie.mentions(*before)
                            && tie.mentions(*after)
                            && variables(left) + variables(right) == 2
                        {
                            movement = match left.mentions(*before) {
                                true => by(left, right),
                                false => by(right, left),
                            };
                        }
                    });
                    movement
                }
                (_, passed) => by(passed, head),
            });
        }
        _ => {}
    });
    found
}

/// What a term adds to its one variable, if it does nothing else.
fn offset(program: &Program, term: &Pattern) -> Option<Int> {
    let constant = |term: &Pattern| match term {
        Pattern::Constant(value) => match program.constants.form(*value) {
            Form::Scalar(key) => Some(*key),
            _ => None,
        },
        _ => None,
    };
    match term {
        Pattern::Variable(_) => Some(Int::ZERO),
        Pattern::Arithmetic(Operator::Add, left, right, _) => match constant(left) {
            Some(amount) => Some(offset(program, right)? + amount),
            None => Some(offset(program, left)? + constant(right)?),
        },
        Pattern::Arithmetic(Operator::Subtract, left, right, _) => {
            Some(offset(program, left)? - constant(right)?)
        }
        _ => None,
    }
}
