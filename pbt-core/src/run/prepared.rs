//! A compiled query.

use std::sync::{Arc, OnceLock};

use crate::analysis::NEVER;
use crate::code::Code;
use crate::modes::{self, Moded};
use crate::rules::{Place, Program, RelIx, Relation};

/// A query and its rules, compiled once and shared by every run.
#[derive(Clone, Debug)]
pub struct Prepared(
    pub(crate) Arc<Code>,
    /// Compiled on demand, as only random draws need them.
    Arc<OnceLock<Option<Arc<Moded>>>>,
);

/// A rule, for statistics.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleInfo {
    pub relation: String,
    /// Among its relation's rules, from 1.
    pub number: usize,
    pub place: Place,
}

impl Prepared {
    pub fn new(program: Program) -> Self {
        Self(Arc::new(Code::compile(program)), Arc::default())
    }

    /// Compiles now what the first random draw would, while all other threads waited for it.
    pub fn compile_draws(&self) {
        self.moded();
    }

    /// The routines for eager draws, if the query is well moded.
    pub(super) fn moded(&self) -> Option<Arc<Moded>> {
        (self.1.get_or_init(|| modes::compile(&self.0).map(Arc::new))).clone()
    }

    /// The rules that `given` can reach.
    pub fn rules(&self) -> Vec<RuleInfo> {
        let rules_of = |relation: RelIx| {
            let relation = &self.0.program.relations[relation];
            (1..).zip(&relation.rules).map(|(number, rule)| RuleInfo {
                relation: relation.name.clone(),
                number,
                place: rule.place,
            })
        };
        self.counted().flat_map(rules_of).collect()
    }

    /// A sentence for each relation that `given` can reach and that nothing can prove.
    pub fn unprovable(&self) -> Vec<String> {
        let mut sentences: Vec<String> = Vec::new();
        for index in self.counted() {
            if self.0.procedure(index).cost.steps < NEVER {
                continue;
            }
            let Relation { name, rules, .. } = &self.0.program.relations[index];
            let sentence: String = match rules.first() {
                None => format!("`{name}` has no rules, and nothing assumes it"),
                Some(first) => format!(
                    "`{name}` ({}) has no finite proof: it lacks a base case, or each of its rules needs a goal that has no proof",
                    first.place
                ),
            };
            // The instances of a generic relation read the same.
            if !sentences.contains(&sentence) {
                sentences.push(sentence);
            }
        }
        sentences
    }

    pub(super) fn counted(&self) -> impl Iterator<Item = RelIx> {
        self.0
            .reachable
            .iter()
            .copied()
            .filter(|&relation| self.0.program.relations[relation].is_the_users())
    }

    /// For each relation, where its rules start in [`Prepared::rules`]; and how many rules that has.
    pub(super) fn rule_offsets(&self) -> (Vec<Option<usize>>, usize) {
        let mut offsets: Vec<Option<usize>> = vec![None; self.0.procedures.len()];
        let total: usize = self.counted().fold(0, |start, relation| {
            offsets[relation.index()] = Some(start);
            start + self.0.program.relations[relation].rules.len()
        });
        (offsets, total)
    }
}
