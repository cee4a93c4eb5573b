//! What each heuristic of random search is worth: a benchmark again, with one off at a time.

use std::time::Instant;

use pbt_core::ablation::{Heuristic, switch_off};

use crate::table::Table;

/// `measure` gives a cell for each of the `columns`.
pub fn table(columns: &[&str], mut measure: impl FnMut() -> Vec<String>) -> Table {
    let mut table: Table = Table::new([&["without"], columns, &["seconds"]].concat());
    for off in std::iter::once(&[][..]).chain(Heuristic::ALL.chunks(1)) {
        switch_off(off);
        let name: String = off.first().map_or("-".to_owned(), |it| format!("{it:?}"));
        let start: Instant = Instant::now();
        let cells: Vec<String> = measure();
        let seconds: String = format!("{:.1}", start.elapsed().as_secs_f64());
        table.row([vec![name], cells, vec![seconds]].concat());
    }
    switch_off(&[]);
    table
}
