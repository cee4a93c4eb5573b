//! A compiled query.

use std::sync::Arc;

use crate::code::Code;
use crate::rules::{Place, Program, RelIx};

/// A query and its rules, compiled once and shared by every run.
#[derive(Clone, Debug)]
pub struct Prepared(pub(crate) Arc<Code>);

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
        Self(Arc::new(Code::compile(program)))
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

    fn counted(&self) -> impl Iterator<Item = RelIx> {
        self.0
            .reachable
            .iter()
            .copied()
            .filter(|&relation| !self.0.program.relations[relation].transparent)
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
