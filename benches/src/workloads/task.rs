//! The lists of tasks: which property is to fail under which mutant.

use pbt_harness::__private::{Outcome, Overrides, Property};

use super::Mutant::{self, *};
use super::strategies::{Hunt, Hunted};
use super::{Law, bst, rbt, redex, stlc};

/// A program, its properties and its mutants.
pub struct Workload {
    pub name: &'static str,
    laws: &'static [&'static [Law]],
    /// Each with the initials of the properties that it breaks.
    mutants: &'static [(Mutant, &'static str)],
    /// The constructors that count as nodes.
    nodes: &'static [&'static str],
}

pub static BST: Workload = Workload {
    name: "BST",
    laws: &[bst::MAP_LAWS, bst::UNION_LAWS],
    mutants: &[
        (Insert1, "ip im ii iu di udi"),
        (Insert2, "ip im ii id iu di udi"),
        (Insert3, "ip im ii id iu udi"),
        (Delete4, "dp dm id di dd du udi"),
        (Delete5, "dp dm di dd du udi"),
        (Union6, "uv up um iu du udi uui uua"),
        (Union7, "uv up um iu du udi uua"),
        (Union8, "up um iu du udi uua"),
    ],
    nodes: &["Node"],
};

pub static RBT: Workload = Workload {
    name: "RBT",
    laws: &[rbt::MAP_LAWS],
    mutants: &[
        (Insert1, "ip im ii di"),
        (Insert2, "ip im ii id di"),
        (Insert3, "ip im ii id"),
        (Delete4, "dp dm id di dd"),
        (Delete5, "dp dm di dd"),
        (MiscolorInsert, "iv di"),
        (MiscolorDelete, "dv"),
        (MiscolorBalLeft, "dv dd"),
        (MiscolorBalRight, "dv dd"),
        (MiscolorJoin1, "dv"),
        (MiscolorJoin2, "dv dd"),
        (NoBalanceInsert1, "iv id di"),
        (NoBalanceInsert2, "iv id di"),
        (SwapCd, "iv dv ip dp im dm ii id di dd"),
        (SwapBc, "iv dv ip dp im dm ii id di dd"),
    ],
    nodes: &["Node"],
};

pub static STLC: Workload = Workload {
    name: "STLC",
    laws: &[stlc::LAWS],
    mutants: &[
        (ShiftVarNone, "sp mp"),
        (ShiftVarAll, "sp mp"),
        (ShiftVarLeq, "sp mp"),
        (ShiftAbsNoIncr, "sp mp"),
        (SubstVarAll, "sp mp"),
        (SubstVarNone, "sp mp"),
        (SubstAbsNoShift, "sp mp"),
        (SubstAbsNoIncr, "sp mp"),
        (SubstTopNoShift, "sp mp"),
        (SubstTopNoShiftBack, "sp mp"),
    ],
    nodes: &["Var", "Bool", "Abs", "App"],
};

pub static REDEX: Workload = Workload {
    name: "Redex",
    laws: &[redex::LAWS],
    mutants: &[
        (Redex1, "s"),
        (Redex2, "s"),
        (Redex3, "s"),
        (Redex4, "s"),
        (Redex5, "s"),
        (Redex6, "s"),
        (Redex7, "s"),
        (Redex8, "s"),
        (Redex9, "s"),
    ],
    nodes: &["Var", "Const", "Abs", "App"],
};

pub static ETNA: [&Workload; 3] = [&BST, &RBT, &STLC];
pub static WORKLOADS: [&Workload; 4] = [&BST, &RBT, &STLC, &REDEX];

impl Workload {
    /// Every property with this mutant, whether or not it is to fail.
    pub fn with(&'static self, mutant: Mutant) -> impl Iterator<Item = Task> {
        let laws = self.laws.iter().copied().flatten();
        laws.map(move |law| Task {
            workload: self,
            mutant,
            law,
        })
    }

    /// The pairs that are to fail.
    pub fn tasks(&'static self) -> impl Iterator<Item = Task> {
        self.mutants.iter().flat_map(|&(mutant, broken)| {
            self.with(mutant).filter(move |task| {
                let initials: String = task.law.name.split('_').map(|word| &word[..1]).collect();
                broken.split(' ').any(|listed| listed == initials)
            })
        })
    }
}

/// A property, and the mutant that it runs with.
#[derive(Clone, Copy)]
pub struct Task {
    pub workload: &'static Workload,
    pub mutant: Mutant,
    pub law: &'static Law,
}

impl Task {
    /// Such as `BST insert_1 insert_post`.
    pub fn name(&self) -> String {
        format!(
            "{} {} {}",
            self.workload.name,
            self.mutant.name(),
            self.law.name
        )
    }

    /// Runs the `#[pbt_property]`. Only one task runs at a time.
    pub fn run(&self, overrides: &Overrides) -> Outcome {
        let path: String = format!("{}::{}", self.law.module, self.law.name);
        let property: &Property = Property::find(&path).expect("each law is a property");
        self.mutant.during(|| property.run(overrides))
    }

    /// Looks for a failure with proptest.
    pub fn run_proptest(&self, hunt: &Hunt) -> Hunted {
        (self.law.proptest)(self.mutant, hunt)
    }

    /// The nodes in the `Debug` text of a counterexample's arguments. Empty trees, scalars and
    /// type annotations are free.
    pub fn nodes(&self, values: &[String]) -> usize {
        let words = values
            .iter()
            .flat_map(|value| value.split(|letter: char| !letter.is_alphanumeric()));
        words
            .filter(|word| self.workload.nodes.contains(word))
            .count()
    }
}
