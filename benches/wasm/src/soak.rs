//! Many modules, each validated by `wasmparser` and run by both engines.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard};

use pbt_harness::__private::{Outcome, Overrides, Property, Verdict};
use pbt_harness::prelude::*;

use crate::behaviour::Behaviour;
use crate::bug::Bug;
use crate::census::Census;
use crate::encode::encode;
use crate::engine::agrees;
use crate::interpret::interpret;
use crate::rules::valid;
use crate::syntax::Module;
use crate::table::Table;

/// Those of release 2.0 on integers, but for `call_indirect`, the typed `select`, `memory.init`
/// and `data.drop`. Each rule of `instruction` is the only source of some of them.
const OPCODES: usize = 108;

static CENSUS: LazyLock<Mutex<Census>> = LazyLock::new(Mutex::default);

/// For each planted bug, the cases in which it would have shown.
static EXPOSURES: [AtomicU64; Bug::ALL.len()] = [const { AtomicU64::new(0) }; Bug::ALL.len()];

fn count_exposures(module: &Module, inputs: [i64; 4]) {
    let Some(correct) = interpret(module, inputs, None) else {
        return;
    };
    for ((bug, _), count) in Bug::ALL.into_iter().zip(&EXPOSURES) {
        let faulty: Option<Behaviour> = interpret(module, inputs, Some(bug));
        let shows: bool = faulty.is_some_and(|faulty| faulty != correct);
        count.fetch_add(shows.into(), Ordering::Relaxed);
    }
}

fn census() -> MutexGuard<'static, Census> {
    CENSUS.lock().expect("counting does not panic")
}

#[pbt_property(given = valid(module))]
fn modules_are_valid_and_run_alike(module: Module, inputs: [i64; 4]) -> wasmparser::Result<bool> {
    census().add(&encode(&module))?;
    count_exposures(&module, inputs);
    Ok(agrees(&module, inputs, None))
}

pub fn run(modules: u64) -> Result<(), String> {
    let outcome: Outcome = Property::find("modules_are_valid_and_run_alike")?.run(&Overrides {
        seed: Some(1),
        cases: Some(modules),
        strict: true,
        ..Overrides::default()
    });
    let census: MutexGuard<'_, Census> = census();
    println!("{} valid modules", census.sizes.len());
    for (what, values, mark) in [
        ("instructions", &census.sizes, 200),
        ("levels of blocks", &census.depths, 5),
    ] {
        let over: usize = values.iter().filter(|&&value| value >= mark).count();
        let most: &usize = values.iter().max().unwrap_or(&0);
        println!("{over} have {mark} {what} or more, and the most is {most}");
    }
    println!("{} of {OPCODES} opcodes came up", census.opcodes.len());
    let mut table: Table = Table::new(["bug", "cases that show it"]);
    for ((_, description), count) in Bug::ALL.into_iter().zip(&EXPOSURES) {
        let count: u64 = count.load(Ordering::Relaxed);
        table.row([description.to_owned(), count.to_string()]);
    }
    println!("\n{table}");
    if !matches!(outcome.verdict, Verdict::Passed(_)) {
        return Err(outcome.report());
    }
    println!("{}", outcome.report());
    Ok(())
}
