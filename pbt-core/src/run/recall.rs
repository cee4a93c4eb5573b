//! Cases as text: writing one, reading it back, and proving it anew.

use std::sync::Arc;
use std::time::Instant;

use super::found::{Evidence, Found};
use super::oracle::SearchOracle;
use super::prepared::Prepared;
use super::settings::Settings;
use super::solver::Solver;
use crate::cert::Plan;
use crate::code::Code;
use crate::convert::Exchange;
use crate::error::{Error, ErrorKind};
use crate::machine::{DEFAULT_FUEL, Exhaustive, Limits};
use crate::proof::{self, Use};
use crate::term::{Cell, Heap, Scope};
use crate::text;
use crate::value::{ExportMemo, Pool, Value};

/// What became of saved values.
#[derive(Debug)]
pub enum Recalled {
    Fits(Box<Found>),
    /// Why they are no longer a case.
    Misfit(String),
}

impl Prepared {
    /// The text of each output, as [`Found::values`] gives it. `output` puts the one at a position.
    pub fn write(
        &self,
        output: &mut dyn FnMut(&mut Exchange<'_>, usize) -> Result<Cell, Error>,
    ) -> Result<Vec<String>, Error> {
        let program = &self.0.program;
        let (mut heap, mut pool): (Heap, Pool) = Default::default();
        let mut texts: Vec<String> = Vec::new();
        for (position, &variable) in program.query.outputs.iter().enumerate() {
            let term: Cell = output(
                &mut Exchange::new(&mut heap, &program.types, Scope::ROOT, &[]),
                position,
            )?;
            let value: Value = heap
                .export(term, Scope::ROOT, &mut pool, &mut ExportMemo::default())
                .expect("a Rust value has no hole");
            let ty = program.query.variables[variable].ty;
            texts.push(text::print(program, &pool, value, ty, &[], None));
        }
        Ok(texts)
    }

    /// Values of the outputs' types, with no proof that they are a case. An error says why the
    /// texts are not even that.
    pub fn read(&self, texts: &[&str]) -> Result<Found, String> {
        let program = &self.0.program;
        let outputs = &program.query.outputs;
        if texts.len() != outputs.len() {
            return Err(format!(
                "it has {} values, and the property takes {}",
                texts.len(),
                outputs.len()
            ));
        }
        let mut pool: Pool = Pool::default();
        let mut values: Vec<Value> = Vec::new();
        for (text, &output) in texts.iter().zip(outputs) {
            let variable = &program.query.variables[output];
            values.push(
                text::parse_value(program, &mut pool, text, variable.ty)
                    .map_err(|error| format!("`{}`: {error}", variable.name))?,
            );
        }
        Ok(Found::new(self, 0, Evidence::Missing(pool), values))
    }

    /// Reads one text for each output, and searches for a proof.
    pub fn recall(&self, texts: &[&str], fuel: Option<u64>) -> Result<Recalled, Error> {
        match self.read(texts) {
            Ok(values) => values.prove(fuel, None),
            Err(why) => Ok(Recalled::Misfit(why)),
        }
    }
}

impl Found {
    /// These values with the proof that a `max` certificate spells out, if the kernel accepts it
    /// and it is a proof of them. No search is needed, so it does not matter how they were built.
    pub fn prove_by(&self, certificate: &str, fuel: Option<u64>) -> Option<Found> {
        let plan: Plan = Plan::parse(certificate).ok().filter(Plan::is_spelled)?;
        let settings: Settings = Settings {
            plan: Some(Arc::new(plan)),
            fuel,
            ..Settings::default()
        };
        let mut solver: Solver = Solver::without_inputs(&self.prepared, &settings, None).ok()?;
        solver.advance(&[]).ok()?.then_some(())?;
        let found: Found = solver.found().ok()?;
        (found.values() == self.values()).then_some(found)
    }

    /// Why these terms are no values of their types, if a view or an invariant denies it.
    fn objection(&self, fuel: Option<u64>) -> Result<Option<String>, Error> {
        let code: &Code = &self.prepared.0;
        let mut oracle: SearchOracle<'_> =
            SearchOracle::new(code, &[], fuel.unwrap_or(DEFAULT_FUEL));
        let terms = (self.typed_outputs(), Use::Argument);
        proof::objection(&code.program, &mut self.pool().clone(), terms, &mut oracle)
    }

    /// Searches for a proof of these values. A search that cannot finish is an error, not a misfit.
    pub fn prove(&self, fuel: Option<u64>, deadline: Option<Instant>) -> Result<Recalled, Error> {
        let settings: Settings = Settings {
            fuel,
            deadline,
            ..Settings::default()
        };
        if let Some(why) = self.objection(fuel)? {
            return Ok(Recalled::Misfit(why));
        }
        let values: Vec<Value> = self.typed_outputs().iter().map(|it| it.0).collect();
        let mut solver: Solver = Solver::without_inputs(&self.prepared, &settings, None)?;
        let mut search = |limits: Limits| -> Result<Option<Found>, Error> {
            solver.search_plainly(Exhaustive, limits);
            solver.bind_outputs(self.pool(), &values);
            if solver.advance(&[])? {
                return solver.found().map(Some);
            }
            // A search that is late ends as one with no proof does.
            if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                let message: &str = "the search for its proof took too long";
                return Err(Error::new(ErrorKind::CannotDecide, message));
            }
            Ok(None)
        };
        let found: Option<Found> = match search(Limits::NONE) {
            // Rules that only a certificate's bounds keep from looping get a rising bound.
            Err(error) if error.kind() == ErrorKind::OutOfFuel => {
                let mut heights = (0..=16).map(|power| Limits {
                    height: 1 << power,
                    ..Limits::NONE
                });
                Some(
                    heights
                        .find_map(|limits| search(limits).transpose())
                        .unwrap_or(Err(error))?,
                )
            }
            outcome => outcome?,
        };
        let goals: &str = if self.prepared.0.program.query.when.is_some() {
            "`given` and `when`"
        } else {
            "`given`"
        };
        Ok(found.map_or_else(
            || Recalled::Misfit(format!("it no longer satisfies {goals}")),
            |found| Recalled::Fits(found.into()),
        ))
    }
}
