//! The rate at which a tree's counter counts its nodes, if the rules show that it does.

use super::cost::Costs;
use super::counters::{Counter, offset, point};
use super::ranges::RangeAnalysis;
use crate::lean::Each;
use crate::rules::{Goal, Operator, Pattern, Program, RelIx, Rule};
use crate::types::Int;

/// What a leaf counts for at least, and what one more recursive rule adds at most.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rate {
    leaf: Int,
    step: Int,
}

impl Rate {
    pub(crate) const ONE_A_RULE: Self = Self {
        leaf: Int::ZERO,
        step: Int::ONE,
    };

    /// `None` if a tree can grow and count for no more, or the counters may be no count at all: a total of what
    /// the leaves hold, a checksum, or a level of which the greatest counts.
    pub(super) fn of(
        (program, costs, ranges): (&Program, &Costs<'_>, &RangeAnalysis<'_>),
        (owner, counters): (RelIx, &[(u32, Counter)]),
        [base, recursive]: [&[&Rule]; 2],
    ) -> Option<Self> {
        let of_leaf = |rule: &&Rule| match *counters {
            [(total, _)] => point(rule, total, ranges),
            [(before, _), (after, _)] => {
                let [before, after] = [before, after].each(|at| &rule.head[at as usize]);
                Some((offset(program, after)? - offset(program, before)?).abs())
            }
            _ => None,
        };
        let leaves: Option<Vec<Int>> = base.iter().map(of_leaf).collect();
        // With no way to stop of its own, it stops in the list of its children.
        let leaf: Int = leaves?.into_iter().min().unwrap_or_default();
        let mut step: Int = Int::ONE;
        for rule in recursive {
            let premises: u32 = costs.recursive_premises(Some(owner), &rule.body);
            let own: Int =
                added_by(program, rule, counters)? + leaf * Int::from(premises.saturating_sub(1));
            (own > 0 || premises < 2).then_some(())?;
            step = step.max(own);
        }
        Some(Self { leaf, step })
    }

    /// The recursive rules that a tree with this count has at least.
    pub(crate) fn rules_for(self, count: Int) -> Int {
        ((count - self.leaf).max(Int::ZERO) + self.step - 1) / self.step
    }
}

/// The constants in the sums of a rule. `None` if it computes in another way, or ties its counter by no sum.
fn added_by(program: &Program, rule: &Rule, counters: &[(u32, Counter)]) -> Option<Int> {
    let mut terms: Vec<Pattern> =
        Vec::from_iter(counters.iter().map(|it| rule.head[it.0 as usize].clone()));
    let mut is_tied: bool = counters.len() > 1;
    rule.body.visit(&mut |goal| match goal {
        Goal::Equal(left, right, _) | Goal::Less { left, right, .. } => {
            terms.extend([left.clone(), right.clone()])
        }
        Goal::Atom(_, args) => terms.extend_from_slice(args),
        _ => {}
    });
    let mut added: Int = Int::ZERO;
    while let Some(term) = terms.pop() {
        if let Pattern::Arithmetic(operator, left, right, _) = term {
            matches!(
                operator,
                Operator::Add | Operator::Subtract | Operator::Convert
            )
            .then_some(())?;
            added += [&left, &right]
                .into_iter()
                .filter_map(|it| program.key_of(it))
                .map(Int::abs)
                .sum::<Int>();
            terms.extend([*left, *right]);
            is_tied = true;
        }
    }
    let mut is_handed_down: bool = false;
    rule.body.visit(&mut |goal| {
        is_handed_down |= matches!((goal, counters), (Goal::Atom(_, args), &[(at, _)])
            if matches!((args.get(at as usize), &rule.head[at as usize]),
                (Some(Pattern::Variable(passed)), Pattern::Variable(own)) if passed == own));
    });
    (is_tied || is_handed_down).then_some(added)
}
