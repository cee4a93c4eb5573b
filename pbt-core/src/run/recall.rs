//! Proving a query anew for values that were saved as text.

use super::found::Found;
use super::prepared::Prepared;
use super::settings::Settings;
use super::solver::Solver;
use crate::error::{Error, ErrorKind};
use crate::search::{Guide, Limits};
use crate::text;
use crate::value::{Pool, Value};

/// What became of saved values.
#[derive(Debug)]
pub enum Recalled {
    Fits(Box<Found>),
    /// Why they are no longer a case.
    Misfit(String),
}

impl Prepared {
    /// Takes one text for each output, as [`Found::values`] gave them.
    pub fn recall(&self, texts: &[&str], fuel: Option<u64>) -> Result<Recalled, Error> {
        let program = &self.0.program;
        let outputs = &program.query.outputs;
        if texts.len() != outputs.len() {
            return Ok(Recalled::Misfit(format!(
                "it has {} values, and the property takes {}",
                texts.len(),
                outputs.len()
            )));
        }
        let mut pool: Pool = program.constants.clone();
        let mut values: Vec<Value> = Vec::new();
        for (text, &output) in texts.iter().zip(outputs) {
            let variable = &program.query.variables[output];
            match text::parse_value(program, &mut pool, text, variable.ty) {
                Ok(value) => values.push(value),
                Err(error) => return Ok(Recalled::Misfit(format!("`{}`: {error}", variable.name))),
            }
        }
        let mut solver: Solver = Solver::without_inputs(
            self,
            &Settings {
                fuel,
                ..Settings::default()
            },
            None,
        )?;
        let mut search = |limits: Limits| -> Result<Option<Found>, Error> {
            solver.search_plainly(Guide::None, limits);
            solver.bind_outputs(&pool, &values);
            solver.advance(&[])?.then(|| solver.found()).transpose()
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
        let goals: &str = if program.query.when.is_some() {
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
