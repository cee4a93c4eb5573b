//! What a random run left out.
//!
//! A run may repeat itself because there is nothing else to try, or leave a rule unused because the
//! query has no use for it. So a suspicion counts only if a short search of its own bears it out.

use std::sync::Arc;

use super::census::{Census, Repetition};
use super::measure::spell;
use super::relax::{self, Relaxed};
use super::scripts::depends_on_state_alone;
use super::usage::{RuleIx, StatedRange};
use crate::cert::Plan;
use crate::code::Code;
use crate::error::ErrorKind;
use crate::lean::{self, Each};
use crate::params::FIRST_DRAWS;
use crate::rules::{Goal, Library, Place, Program, RelIx, Rule};
use crate::run::{Prepared, RuleInfo, Settings, Solver};
use crate::types::Int;

/// A shorter run misses much by chance.
const FEWEST_CASES: u64 = 100;
/// Only large cases reach the top of a range of lengths, and this many cases hold a few.
const FEWEST_CASES_FOR_RANGES: u64 = 500;
/// Fewer values of a range may all lie in one half by chance.
const FEWEST_VALUES: u64 = 64;
/// A run is in a rut if under one draw in this many is new, and so few cases are half of the draws.
/// Fair draws from a small space, or among many constants, repeat as often but more evenly.
const DRAWS_A_NEW_CASE: u64 = 10;
const COMMONEST: usize = 3;

/// Lists small cases. Its depth is what a narrow family, such as the numerals, has under a default
/// run, so that those are not taken to admit more.
const LISTING: &str = "deepen n 1..=64 (sze n _)";
const LISTED_CASES: u64 = 4_000;
/// For all of the listing, and for each case of another search. It is a few hundredths of a second.
const FUEL: u64 = 1_000_000;
/// The cases in which an eased rule should come up, and those in which any proof should.
const DRAWN_CASES: u64 = 200;
/// A search with fewer draws than this tells of its failure by ending, and not by an error.
const TRIED_CASES: u64 = FIRST_DRAWS - 1;
/// A wall is sought just beyond the values reached, by one part in this many of their span, in so many cases.
const BEYOND_DIVISOR: u32 = 4;
const WALL_CASES: u64 = 2;
/// Values that span more than this may be lengths that are too dear to make, so that finding none shows no wall.
const MOST_WALLED: u32 = 4_096;
/// Each rule and range costs a search, and the first few are enough to act on.
const MOST_SUSPECTS: usize = 32;

/// Something that the rules admit, and a run did not reach.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Gap {
    Repeats {
        distinct: u64,
        cases: u64,
        /// The rules are known to admit more only without their Rust tests.
        is_filtered: bool,
    },
    /// The argument at this position had one value.
    Constant(usize),
    /// No proof of its premises is found, whatever its arguments.
    DeadRule(RuleInfo),
    /// Rust code or a low weight kept it out.
    RareRule(RuleInfo),
    /// It is a step of a script, and no state suited it.
    StrandedStep(RuleInfo),
    Range {
        variable: &'static str,
        place: Place,
        stated: [String; 2],
        reached: [String; 2],
    },
}

/// Looks for the gaps of a whole run. It runs no body, and uses one thread.
pub struct Audit<'a> {
    pub census: &'a Census,
    /// Those of the run.
    pub settings: &'a Settings,
    /// Whether the run had every case.
    pub is_complete: bool,
    /// Links the run's program again.
    pub link: &'a dyn Fn() -> Option<Program>,
}

/// What a short search saw.
struct Survey {
    census: Census,
    /// It met no error and found no proof.
    is_barren: bool,
    is_complete: bool,
    is_out_of_fuel: bool,
}

impl Audit<'_> {
    pub fn gaps(&self) -> Vec<Gap> {
        let is_restricted = |plan: &Plan| !plan.is_random() || !plan.universes.is_empty();
        if self.settings.plan.as_deref().is_none_or(is_restricted) {
            return Vec::new();
        }
        let is_sample: bool = !self.is_complete && self.census.measured() >= FEWEST_CASES;
        let mut gaps: Vec<Gap> = Vec::new();
        if is_sample {
            gaps.extend(self.lack_of_variety());
            gaps.extend(self.narrow_ranges());
        }
        if is_sample || self.is_complete {
            gaps.extend(self.idle_rules());
        }
        gaps
    }

    fn program(&self) -> &Program {
        &self.census.prepared.0.program
    }

    fn survey(&self, prepared: &Prepared, plan: Option<&str>, cases: u64) -> Survey {
        let own = |text: &str| Plan::parse(text).expect("it is written in this file");
        let settings: Settings = Settings {
            plan: (plan.map(own).map(Arc::new)).or_else(|| self.settings.plan.clone()),
            seed: self.settings.seed,
            fuel: Some(FUEL),
            cases: Some(cases),
            ..Settings::default()
        };
        let mut survey: Survey = Survey {
            census: Census::new(prepared, true),
            is_barren: false,
            is_complete: false,
            is_out_of_fuel: false,
        };
        let Ok(mut solver) = Solver::without_inputs(prepared, &settings, None) else {
            return survey;
        };
        let mut burnt: u64 = 0;
        // `when` may have any number of solutions for one proof.
        while survey.census.measured() < cases && burnt < FUEL {
            match solver.advance(&[]) {
                Ok(true) => _ = survey.census.note(&mut solver, true),
                Ok(false) => {
                    survey.is_barren = solver.summary().proofs == 0;
                    survey.is_complete = solver.summary().complete;
                    break;
                }
                Err(error) => {
                    survey.is_out_of_fuel = error.kind() == ErrorKind::OutOfFuel;
                    break;
                }
            }
            burnt += solver.fuel_used() * u64::from(plan == Some(LISTING));
        }
        survey
    }

    fn lack_of_variety(&self) -> Vec<Gap> {
        let Repetition {
            cases,
            distinct,
            draws,
            new_draws,
            frequencies,
        } = self.census.repetition();
        let is_in_a_rut: bool = 2 * distinct < cases
            && DRAWS_A_NEW_CASE * new_draws < draws
            && 2 * frequencies.iter().take(COMMONEST).sum::<u64>() > draws;
        let mut constant: Vec<usize> = (0..self.census.arguments()).collect();
        constant.retain(|&argument| !self.census.has_varied(argument));
        if !is_in_a_rut && constant.is_empty() {
            return Vec::new();
        }
        let listed: Census =
            (self.survey(&self.census.prepared, Some(LISTING), LISTED_CASES)).census;
        // Rust may rightly compute the same value each time, but hardly the whole case.
        let unfiltered: Option<Census> = (self.link)()
            .map(Relaxed::new)
            .filter(|it| it.has_dropped_a_goal && (!it.has_freed_a_result || distinct == 1))
            .map(|it| (self.survey(&Prepared::new(it.program), None, DRAWN_CASES)).census);
        let others = || unfiltered.iter().chain([&listed]);
        constant.retain(|&argument| others().any(|census| census.has_varied(argument)));
        // Nothing tells how much a Rust test admits, but one that leaves so few is more likely hard to satisfy.
        // So is one of which most cases came only once, since others like them are then still to come.
        let singles: usize = frequencies.iter().filter(|&&count| count == 1).count();
        let is_filtered = |it: &Census| {
            constant.is_empty()
                && (distinct <= COMMONEST as u64 || 2 * singles as u64 > distinct)
                && 2 * it.repetition().distinct > DRAWN_CASES
        };
        // No relaxation drops a type's `from`, so its tally has to tell.
        let is_scarce: bool =
            2 * singles as u64 >= distinct && !self.census.prepared.refusals().is_empty();
        let has_more: bool = listed.repetition().distinct > 2 * distinct;
        let repeats: Option<Gap> = (is_in_a_rut
            && (has_more || unfiltered.iter().any(is_filtered) || is_scarce))
            .then_some(Gap::Repeats {
                distinct,
                cases,
                is_filtered: !has_more,
            });
        let constants = constant.into_iter().map(Gap::Constant);
        repeats.into_iter().chain(constants).collect()
    }

    fn narrow_ranges(&self) -> Vec<Gap> {
        let ranges: &[StatedRange] = &self.census.usage.ranges;
        let mut gaps: Vec<Gap> = Vec::new();
        let suspects = ranges.iter().filter(|range| {
            let has_had_time: bool =
                self.census.measured() >= FEWEST_CASES_FOR_RANGES && range.values >= FEWEST_VALUES;
            has_had_time && !range.is_spanned()
        });
        for range in suspects.take(MOST_SUSPECTS) {
            let [least, greatest]: [Int; 2] = range.reached.unwrap_or(range.ends);
            let [low, high]: [Int; 2] = range.ends;
            let step: Int = (greatest - least) / Int::from(BEYOND_DIVISOR) + 1;
            // On each side: what lies just beyond the values, and what would span the range.
            let sides: [[[Int; 2]; 2]; 2] = [
                [
                    [greatest + step, high.min(greatest + step + step)],
                    [least + range.half(), high],
                ],
                [
                    [low.max(least - step - step), least - step],
                    [low, greatest - range.half()],
                ],
            ];
            let may_be_walled: bool =
                greatest - least <= Int::from(MOST_WALLED) && self.has_unsolved_goal();
            let is_open = |[near, far]: [[Int; 2]; 2]| {
                far[0] <= far[1]
                    && !(may_be_walled && near[0] <= near[1] && self.is_wall(range, near))
                    && self.admits(range, far)
            };
            if !sides.into_iter().any(is_open) {
                continue;
            }
            let query = &self.program().query;
            let (variables, place) = range.rule.map_or((&query.variables, query.place), |rule| {
                (&self.rule(rule).variables, self.rule(rule).place)
            });
            let gap: Gap = Gap::Range {
                variable: variables[range.variable].name,
                place,
                stated: range.ends.each(|key| spell(range.scalar, key)),
                reached: [least, greatest].each(|key| spell(range.scalar, key)),
            };
            gaps.extend((!gaps.contains(&gap)).then_some(gap));
        }
        gaps
    }

    /// Whether some goal is not solved with the ranges. If all are, only their size keeps values out: a tree
    /// of the next height may have twice the nodes.
    fn has_unsolved_goal(&self) -> bool {
        let mut relations = self.program().relations.iter();
        let mut found: bool = relations.any(|it| it.library == Some(Library::Matches));
        for body in self.program().bodies() {
            body.visit(&mut |goal| {
                found |= matches!(goal, Goal::Not(..) | Goal::Differ(..) | Goal::Distinct(..))
            });
        }
        found
    }

    /// Whether the search can neither find a value between `ends`, which are near to those of the run, nor rule one out.
    /// A goal that is not solved with the ranges is then taken to forbid it, as a regex does a length.
    fn is_wall(&self, range: &StatedRange, ends: [Int; 2]) -> bool {
        (self.link)().is_some_and(|program| {
            let narrowed: Prepared = Prepared::new(relax::range_narrowed(program, range, ends));
            let survey: Survey = self.survey(&narrowed, None, WALL_CASES);
            survey.is_barren && !survey.is_complete
        })
    }

    /// Whether the other goals leave room for a value between `ends`. They are taken to if the
    /// search can neither find a proof nor rule one out, as when each is too large to make.
    fn admits(&self, range: &StatedRange, ends: [Int; 2]) -> bool {
        (self.link)().is_some_and(|program| {
            let narrowed: Prepared = Prepared::new(relax::range_narrowed(program, range, ends));
            let reaches = |survey: &Survey| survey.census.usage.has_used(range.rule);
            let first: Survey = self.survey(&narrowed, None, TRIED_CASES);
            match first.is_barren || first.is_out_of_fuel {
                true => !first.is_complete,
                false => reaches(&first) || reaches(&self.survey(&narrowed, None, DRAWN_CASES)),
            }
        })
    }

    fn rule(&self, (relation, number): RuleIx) -> &Rule {
        &self.program().relations[relation].rules[number]
    }

    fn info(&self, rule: RuleIx) -> RuleInfo {
        RuleInfo {
            relation: self.program().relations[rule.0].name.clone(),
            number: rule.1 + 1,
            place: self.rule(rule).place,
        }
    }

    /// The instances of a generic rule count as one.
    fn unused_rules(&self) -> Vec<RuleIx> {
        let rules_of = |relation: RelIx| {
            (0..self.program().relations[relation].rules.len()).map(move |it| (relation, it))
        };
        let (used, mut unused): (Vec<RuleIx>, Vec<RuleIx>) = (self.census.prepared.counted())
            .flat_map(rules_of)
            .partition(|&rule| self.census.usage.has_used(Some(rule)));
        unused.retain(|&rule| {
            let is_instance = |&other: &RuleIx| {
                other.1 == rule.1 && self.rule(other).place == self.rule(rule).place
            };
            self.rule(rule).weight > 0 && !used.iter().any(is_instance)
        });
        lean::sort_by_key(&mut unused, |rule| !self.has_used(rule.0));
        unused.truncate(MOST_SUSPECTS);
        unused
    }

    fn has_used(&self, relation: RelIx) -> bool {
        let mut numbers = 0..self.program().relations[relation].rules.len();
        numbers.any(|number| self.census.usage.has_used(Some((relation, number))))
    }

    fn idle_rules(&self) -> Vec<Gap> {
        let unused: Vec<RuleIx> = self.unused_rules();
        // If a whole relation was not used, the cause lies in what calls it, unless it has no proof at all.
        let mut passed_over: Vec<RuleIx> = unused.clone();
        passed_over.retain(|rule| self.has_used(rule.0));
        let rare: Vec<RuleIx> = self.rare_among(&passed_over).unwrap_or_default();
        let mut gaps: Vec<Gap> = Vec::new();
        for rule in unused {
            let gap: Gap = if rare.contains(&rule) {
                Gap::RareRule(self.info(rule))
            } else if self.is_dead(rule) {
                Gap::DeadRule(self.info(rule))
            } else if !self.is_complete && depends_on_state_alone(self.program(), rule) {
                Gap::StrandedStep(self.info(rule))
            } else {
                continue;
            };
            gaps.extend((!gaps.contains(&gap)).then_some(gap));
        }
        gaps
    }

    /// The rules that this query does use, once their weights and Rust code are out of the way.
    fn rare_among(&self, unused: &[RuleIx]) -> Option<Vec<RuleIx>> {
        (!unused.is_empty() && !self.is_complete).then_some(())?;
        let Relaxed {
            program, mut eased, ..
        } = Relaxed::new((self.link)()?);
        eased.retain(|rule| unused.contains(rule));
        eased.first()?;
        let survey: Survey = self.survey(&Prepared::new(program), None, DRAWN_CASES);
        eased.retain(|&rule| survey.census.usage.has_used(Some(rule)));
        Some(eased)
    }

    fn is_dead(&self, rule: RuleIx) -> bool {
        let code: &Code = &self.census.prepared.0;
        code.procedure(rule.0).clauses[rule.1].is_refuted
            || (self.link)().is_some_and(|program| {
                let alone: Program = relax::rule_alone(program, code, rule);
                (self.survey(&Prepared::new(alone), Some("auto"), TRIED_CASES)).is_barren
            })
    }
}
