//! The least and greatest value that each integer argument has in any proof.
//!
//! A rule such as `tree(h, ..) :- tree(h - 1, ..)` never says that `h` cannot be negative. Random
//! search needs to know, or it would descend for ever from a goal with `h = -1`.

use crate::lean::Each;
use crate::rules::{Goal, Operator, Pattern, Program, RelIx, Rule};
use crate::types::{Int, Scalar, TypeIx};
use crate::value::Form;

/// A limit that has moved this often is taken to move without end.
const MOVES: u8 = 3;
/// How often a body is read, so that limits pass between its goals in either direction.
const READINGS: usize = 3;
/// A relation that calls none, and has no more rules than this, is read again for each call. A table of facts would take too long.
const FEW_RULES: usize = 4;

type Range = [Int; 2];

/// The positions of the arguments that a rule limits, with their ranges.
pub(crate) type Ranges = Box<[(u32, Range)]>;

/// Beyond the 16-bit types, whose every value a test may reach.
const FAR: i128 = 1 << 16;
/// Wider than any type, and safe to add to.
const ANY: Range = [Int::from_words(-(1 << 32), 0), Int::from_words(1 << 32, 0)];

/// What the proofs found so far give one argument.
#[derive(Clone, Copy)]
struct Estimate {
    range: Range,
    moves: [u8; 2],
}

pub(crate) struct RangeAnalysis<'a> {
    program: &'a Program,
    /// `None` for a relation that has no proof so far.
    estimates: Vec<Option<Vec<Estimate>>>,
    /// Whether each relation is a helper such as `max`, whose result has only the limits that its caller gives it.
    helpers: Vec<bool>,
}

impl<'a> RangeAnalysis<'a> {
    pub(crate) fn of(program: &'a Program, assumable: &[bool]) -> Self {
        let estimates: Vec<Option<Vec<Estimate>>> = vec![None; program.relations.len()];
        let relations = || (0..program.relations.len()).map(RelIx::new);
        let is_helper = |relation: RelIx| {
            let rules: &[Rule] = &program.relations[relation].rules;
            let mut calls: bool = false;
            for rule in rules {
                (rule.body).visit(&mut |goal| calls |= matches!(goal, Goal::Atom(..)));
            }
            !(calls || assumable[relation.index()]) && rules.len() <= FEW_RULES
        };
        let mut analysis: Self = Self {
            program,
            estimates,
            helpers: relations().map(is_helper).collect(),
        };
        for relation in relations().filter(|relation| assumable[relation.index()]) {
            let arity: usize = program.relations[relation].parameters.len();
            analysis.admit(relation, &vec![ANY; arity]);
        }
        let mut grew: bool = true;
        while std::mem::take(&mut grew) {
            // A relation tends to be linked before those that it calls.
            for relation in relations().rev() {
                for rule in &program.relations[relation].rules {
                    if let Some(head) = analysis.head(rule, &[]) {
                        grew |= analysis.admit(relation, &head);
                    }
                }
            }
        }
        analysis
    }

    /// The limits that hold in every proof by this rule, or `None` if they show that it has none.
    pub(crate) fn of_rule(&self, rule: &Rule) -> Option<Ranges> {
        let type_of = |arg: &Pattern| match arg {
            Pattern::Variable(variable) => self.of_type(rule.variables[variable.index()].ty),
            _ => ANY,
        };
        let ranges = (0..)
            .zip(self.head(rule, &[])?)
            .filter(|&(at, range)| is_worth_checking(range, type_of(&rule.head[at as usize])));
        Some(ranges.collect())
    }

    fn is_integer(&self, ty: TypeIx) -> bool {
        matches!(self.program.types.scalar(ty), Some(Scalar::Integer { .. }))
    }

    fn of_type(&self, ty: TypeIx) -> Range {
        let integer: Option<Scalar> = self
            .program
            .types
            .scalar(ty)
            .filter(|_| self.is_integer(ty));
        integer.map_or(ANY, |scalar| scalar.range().into())
    }

    /// Widens the estimates to hold these arguments, and tells whether any grew.
    fn admit(&mut self, relation: RelIx, head: &[Range]) -> bool {
        let parameters = self.program.relations[relation].parameters.iter();
        let widest: Vec<Range> = parameters.map(|&ty| self.of_type(ty)).collect();
        let clamped = |at: usize| head[at].each(|limit| limit.clamp(widest[at][0], widest[at][1]));
        let Some(estimates) = &mut self.estimates[relation.index()] else {
            let first = (0..head.len()).map(|at| Estimate {
                range: clamped(at),
                moves: [0; 2],
            });
            self.estimates[relation.index()] = Some(first.collect());
            return true;
        };
        let mut grew: bool = false;
        for (at, Estimate { range, moves }) in estimates.iter_mut().enumerate() {
            for (side, limit) in hull(*range, clamped(at)).into_iter().enumerate() {
                if limit != range[side] {
                    moves[side] += 1;
                    range[side] = if moves[side] > MOVES {
                        widest[at][side]
                    } else {
                        limit
                    };
                    grew = true;
                }
            }
        }
        grew
    }

    /// What the rule gives its head, or `None` if it has no proof so far. `given` has the limits of a call.
    fn head(&self, rule: &Rule, given: &[Range]) -> Option<Vec<Range>> {
        let variables = rule.variables.iter();
        let mut known: Vec<Range> = variables
            .map(|variable| self.of_type(variable.ty))
            .collect();
        for _ in 0..READINGS {
            self.confine_each(&rule.head, given, &mut known)?;
            self.assume(&rule.body, &mut known)?;
        }
        Some(self.evaluate_each(&rule.head, &known))
    }

    fn evaluate_each(&self, args: &[Pattern], known: &[Range]) -> Vec<Range> {
        args.iter().map(|arg| self.evaluate(arg, known)).collect()
    }

    fn confine_each(&self, args: &[Pattern], ranges: &[Range], known: &mut [Range]) -> Option<()> {
        (args.iter().zip(ranges)).try_for_each(|(arg, &range)| self.confine(arg, range, known))
    }

    fn assume(&self, goal: &Goal, known: &mut Vec<Range>) -> Option<()> {
        match goal {
            Goal::False => None,
            Goal::Atom(relation, args) if self.helpers[relation.index()] => {
                let given: Vec<Range> = self.evaluate_each(args, known);
                let rules = self.program.relations[*relation].rules.iter();
                let heads = rules.filter_map(|rule| self.head(rule, &given));
                self.confine_each(args, &heads.reduce(hulls)?, known)
            }
            Goal::Atom(relation, args) => {
                let estimates: &[Estimate] = self.estimates[relation.index()].as_ref()?;
                (args.iter().zip(estimates))
                    .try_for_each(|(arg, estimate)| self.confine(arg, estimate.range, known))
            }
            Goal::And(goals) => goals.iter().try_for_each(|goal| self.assume(goal, known)),
            Goal::Or(left, right) => {
                let sides = [left, right].into_iter().filter_map(|side| {
                    let mut own: Vec<Range> = known.clone();
                    self.assume(side, &mut own).map(|()| own)
                });
                *known = sides.reduce(hulls)?;
                Some(())
            }
            Goal::Equal(left, right, ty) if self.is_integer(*ty) => {
                self.order(left, right, false, known)?;
                self.order(right, left, false, known)
            }
            Goal::Less {
                left,
                right,
                or_equal,
                ty,
            } if self.is_integer(*ty) => self.order(left, right, !or_equal, known),
            Goal::Within {
                subject,
                low,
                high,
                inclusive,
                ty,
            } if self.is_integer(*ty) => {
                (low.iter()).try_for_each(|low| self.order(low, subject, false, known))?;
                (high.iter()).try_for_each(|high| self.order(subject, high, !inclusive, known))
            }
            Goal::Exists(_, body)
            | Goal::Forall(_, body)
            | Goal::Bang(body)
            | Goal::Assume { body, .. } => self.assume(body, known),
            _ => Some(()),
        }
    }

    fn order(
        &self,
        lesser: &Pattern,
        greater: &Pattern,
        strict: bool,
        known: &mut [Range],
    ) -> Option<()> {
        let gap: Int = strict.into();
        self.confine(
            lesser,
            [ANY[0], self.evaluate(greater, known)[1] - gap],
            known,
        )?;
        self.confine(
            greater,
            [self.evaluate(lesser, known)[0] + gap, ANY[1]],
            known,
        )
    }

    /// Only sums and small multiples are followed, so whatever holds another operator may be any integer.
    fn evaluate(&self, pattern: &Pattern, known: &[Range]) -> Range {
        match pattern {
            Pattern::Variable(variable) => known[variable.index()],
            Pattern::Constant(value) => match self.program.constants.form(*value) {
                Form::Scalar(key) => [*key; 2],
                _ => ANY,
            },
            Pattern::Arithmetic(operator, left, right, _) => {
                match (
                    operator,
                    self.evaluate(left, known),
                    self.evaluate(right, known),
                ) {
                    (_, ANY, _) | (_, _, ANY) => ANY,
                    (Operator::Add | Operator::Convert, left, right) => sum(left, right),
                    (Operator::Subtract, left, right) => difference(left, right),
                    (Operator::Multiply, left, right) => multiple(left, right)
                        .or(multiple(right, left))
                        .unwrap_or(ANY),
                    _ => ANY,
                }
            }
            _ => ANY,
        }
    }

    /// Learns that the pattern lies in the range. `None` if it cannot.
    fn confine(&self, pattern: &Pattern, [low, high]: Range, known: &mut [Range]) -> Option<()> {
        let old: Range = self.evaluate(pattern, known);
        let range: Range = [low.max(old[0]), high.min(old[1])];
        (range[0] <= range[1]).then_some(())?;
        match pattern {
            Pattern::Variable(variable) => known[variable.index()] = range,
            Pattern::Arithmetic(Operator::Multiply, ..) => {}
            Pattern::Arithmetic(operator, left, right, _) if old != ANY => {
                let [first, second]: [Range; 2] =
                    [left, right].each(|side| self.evaluate(side, known));
                let [first, second]: [Range; 2] = match operator {
                    Operator::Add => [difference(range, second), difference(range, first)],
                    _ => [sum(range, second), difference(first, range)],
                };
                self.confine(left, first, known)?;
                self.confine(right, second, known)?;
            }
            _ => {}
        }
        Some(())
    }
}

fn hull(left: Range, right: Range) -> Range {
    [left[0].min(right[0]), left[1].max(right[1])]
}

fn hulls(left: Vec<Range>, right: Vec<Range>) -> Vec<Range> {
    let pairs = left.into_iter().zip(right);
    pairs.map(|(left, right)| hull(left, right)).collect()
}

fn sum(left: Range, right: Range) -> Range {
    [left[0] + right[0], left[1] + right[1]]
}

fn difference(left: Range, right: Range) -> Range {
    [left[0] - right[1], left[1] - right[0]]
}

/// `None` unless the factor is one small natural number.
fn multiple(range: Range, [factor, greatest]: Range) -> Option<Range> {
    let is_small: bool = factor == greatest && (Int::ZERO..=FAR.into()).contains(&factor);
    let product: Range = is_small.then(|| range.each(|it| it * factor))?;
    (ANY[0] < product[0] && product[1] < ANY[1]).then_some(product)
}

/// Whether a range rules out more than the far ends of its type, as `low < high` does for each of
/// the two. Zero is no far end: counters stop there.
fn is_worth_checking(range: Range, of_type: Range) -> bool {
    let is_near = |side: usize| {
        range[side] == of_type[side]
            || (range[side].abs() > FAR && (range[side] - of_type[side]).abs() <= FAR)
    };
    range != of_type && (of_type == ANY || !(is_near(0) && is_near(1)))
}

#[cfg(test)]
mod tests;
