//! Types whose `from` or invariant leaves a search with no values, or next to none.

use super::oracle::SearchOracle;
use super::prepared::Prepared;
use crate::analysis::NEVER;
use crate::code::Code;
use crate::error::{Error, ErrorKind};
use crate::kernel::Oracle;
use crate::rules::{Program, Relation};
use crate::types::{Tally, Trial, TypeIx};
use crate::value::{Form, Pool, Value};

/// The steps that an invariant gets to show that it has no proof.
const FUEL: u64 = 20_000;

/// A search that ends badly blames what refused this many values for each that it accepted.
const BLAMED_RATIO: u64 = 20;

/// So many refusals, with nothing to show for them, are no accident of the seed.
const MANY_REFUSALS: u64 = 200;

impl Prepared {
    /// Says which invariant is sure to have no proof, if one is.
    pub fn impossible_invariant(&self) -> Option<String> {
        let (code, program): (&Code, &Program) = (&self.0, &self.0.program);
        let mut pool: Pool = Pool::default();
        (program.validity.conditions.entries().iter()).find_map(|&(ty, ref condition)| {
            let (invariant, satisfiable) = condition.invariant.zip(condition.satisfiable)?;
            let atom: Value = pool.intern(Form::Node(satisfiable.as_ctor(), Box::default()));
            let is_impossible: bool = code.procedure(invariant).cost.steps >= NEVER
                || SearchOracle::new(code, &[], FUEL).refutes(&pool, atom, &[], &[]) == Ok(true);
            is_impossible.then(|| {
                let (invariant, name): (String, &str) =
                    (self.invariant(ty), program.types.name(ty));
                format!("{invariant} has no proof, so there is no `{name}` to test")
            })
        })
    }

    /// A sentence for each `from` or invariant that has refused nearly all that it was asked.
    pub fn refusals(&self) -> Vec<String> {
        self.blame(|ty, trial, tally| {
            // A try of an invariant also comes to nothing if some other goal fails after it.
            (trial != Trial::Invariant || self.0.program.validity.conditions[&ty].filters)
                && tally.refused() > tally.accepted().saturating_mul(BLAMED_RATIO)
        })
    }

    /// Adds [`Prepared::refusals`] to an error that they may have caused.
    #[cold]
    pub(super) fn with_refusals(&self, error: Error) -> Error {
        if !matches!(error.kind(), ErrorKind::OutOfFuel | ErrorKind::CannotDecide) {
            return error;
        }
        let lines: Vec<String> = [vec![error.to_string()], self.refusals()].concat();
        Error::new(error.kind(), lines.join("\n"))
    }

    /// The same for those that left `any` with nothing to test, though the search went on around
    /// them, as it does by an empty `Vec` or a `None`. If it was `exhaustive`, one refusal counts.
    pub fn starvation(&self, exhaustive: bool) -> Vec<String> {
        let program: &Program = &self.0.program;
        let is_in_output = |ty: TypeIx| {
            let holders: Vec<bool> = program.types.holders(|other| other == ty);
            let mut outputs = program.query.outputs.iter();
            outputs.any(|&output| holders[program.query.variables[output].ty.index()])
        };
        self.blame(|ty, trial, tally| match trial {
            Trial::Stated => false,
            Trial::Drawn if exhaustive => tally.refused() > 0 && tally.accepted() == 0,
            Trial::Drawn => tally.refused() >= MANY_REFUSALS && !tally.has_varied(),
            // Only the guard of an output is sure to count what an invariant admits.
            Trial::Invariant => {
                tally.refused() >= if exhaustive { 1 } else { MANY_REFUSALS }
                    && tally.accepted() == 0
                    && is_in_output(ty)
            }
        })
    }

    fn blame(&self, is_to_blame: impl Fn(TypeIx, Trial, &Tally) -> bool) -> Vec<String> {
        let program: &Program = &self.0.program;
        let mut sentences: Vec<String> = Vec::new();
        for &(ty, _) in program.validity.conditions.entries() {
            let tally = |trial: Trial| program.types.tally(ty, trial);
            let blamed: Option<Trial> = [Trial::Drawn, Trial::Stated, Trial::Invariant]
                .into_iter()
                .find(|&trial| is_to_blame(ty, trial, tally(trial)));
            sentences.extend(blamed.map(|trial| self.sentence(ty, trial, tally(trial))));
        }
        sentences
    }

    fn sentence(&self, ty: TypeIx, trial: Trial, tally: &Tally) -> String {
        let (name, refused): (&str, u64) = (self.0.program.types.name(ty), tally.refused());
        if trial == Trial::Invariant {
            return format!(
                "{} came to nothing in {refused} tries, and gave {} values; state it with \
                 constraints, since `if` and `not` only filter",
                self.invariant(ty),
                tally.accepted()
            );
        }
        let accepted: String = match (tally.accepted(), tally.has_varied()) {
            (0, _) => "none".to_owned(),
            (_, false) => "only one".to_owned(),
            (count, true) => count.to_string(),
        };
        format!(
            "the `from` of `{name}` refuses nearly all views: it refused {refused}, and accepted \
             {accepted}; give the type a narrower view, or an `invariant` that says with \
             `view(value, parts)` which views to try"
        )
    }

    /// The invariant of `ty`, as the subject of a sentence.
    fn invariant(&self, ty: TypeIx) -> String {
        let program: &Program = &self.0.program;
        let invariant = program.validity.conditions[&ty].invariant;
        let Relation { name, rules, .. } = &program.relations[invariant.expect("it has one")];
        let place: Option<String> = rules.first().map(|rule| format!(" ({})", rule.place));
        let (place, ty): (String, &str) = (place.unwrap_or_default(), program.types.name(ty));
        format!("the invariant `{name}`{place} of `{ty}`")
    }
}
