//! Prints how fast random values are made, beside the proptest strategy that a user would write.

mod large;
mod rows;

use std::process::ExitCode;
use std::time::{Duration, Instant};

use pbt_benches::median;
use pbt_benches::table::Table;

const USAGE: &str = "usage: rates [WORD]...\nRuns the rows whose names contain every WORD.";

/// The two sides take so many turns each, of this length. The median turn counts.
const TURNS: usize = 11;
const TURN: Duration = Duration::from_millis(100);
/// The values that are made between two looks at the clock.
const BATCH: usize = 16;

/// Makes a value, and gives its number of elements.
type Side = Box<dyn FnMut() -> usize>;

/// Elements a second, and elements a value.
fn turn(side: &mut Side) -> (u64, f64) {
    let (start, mut elements, mut values): (Instant, usize, usize) = (Instant::now(), 0, 0);
    while start.elapsed() < TURN {
        elements += (0..BATCH).map(|_| side()).sum::<usize>();
        values += BATCH;
    }
    let rate: f64 = elements as f64 / start.elapsed().as_secs_f64();
    (rate as u64, elements as f64 / values as f64)
}

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).collect();
    if large::serve(&words) {
        return ExitCode::SUCCESS;
    }
    let is_chosen = |name: &str| words.iter().all(|word| name.contains(word));
    let mut table: Table = Table::new([
        "values",
        "size",
        "elements a second",
        "proptest's size",
        "its rate",
        "ratio",
    ]);
    let mut ratios: Vec<f64> = Vec::new();
    for (name, mut sides) in rows::all().into_iter().filter(|row| is_chosen(row.0)) {
        let turns: Vec<[(u64, f64); 2]> = (0..TURNS).map(|_| sides.each_mut().map(turn)).collect();
        let [ours, theirs]: [(f64, f64); 2] = [0, 1].map(|side| {
            let rates: Vec<u64> = turns.iter().map(|turn| turn[side].0).collect();
            (median(&rates).unwrap_or(0) as f64, turns[TURNS / 2][side].1)
        });
        ratios.push(ours.0 / theirs.0);
        let cells =
            |(rate, size): (f64, f64)| [format!("{size:.0}"), format!("{:.2} M", rate / 1e6)];
        let ratio: String = format!("{:.2}", ours.0 / theirs.0);
        table.row(
            [
                &[name.to_owned()][..],
                &cells(ours),
                &cells(theirs),
                &[ratio],
            ]
            .concat(),
        );
    }
    if !ratios.is_empty() {
        let mean: f64 = ratios
            .iter()
            .product::<f64>()
            .powf(1.0 / ratios.len() as f64);
        table.row(["geometric mean", "", "", "", "", &format!("{mean:.2}")]);
        println!("{table}");
    }
    let large: Option<Table> = large::table(&is_chosen);
    if ratios.is_empty() && large.is_none() {
        eprintln!("no row has such a name\n{USAGE}");
        return ExitCode::from(2);
    }
    large.inspect(|table| println!("{table}"));
    ExitCode::SUCCESS
}
