//! Speed and memory as ratios to peers, all measured in this run.
//!
//! `cargo run --release -p pbt-benches --bin speed [-- SECTION..]`

mod builds;
mod by_hand;
mod measure;
mod probes;
mod provers;
mod sections;

use std::process::ExitCode;

use pbt_benches::table::Table;

type Section = fn(&mut Table);

const SECTIONS: [(&str, Section); 10] = [
    ("prolog", provers::swi_prolog),
    ("elpi", provers::elpi),
    ("values", sections::values),
    ("registers", sections::registers),
    ("profiles", sections::profiles),
    ("threads", sections::threads),
    ("isolate", sections::isolate),
    ("memory", sections::memory),
    ("scaling", sections::scaling),
    ("builds", builds::builds),
];

fn main() -> ExitCode {
    pbt_harness::__private::serve_if_child();
    let words: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, probe, size] = words.as_slice()
        && flag == measure::PROBE_FLAG
    {
        println!(
            "{}",
            probes::run(probe, size.parse().expect("a probe's size is a number"))
        );
        return ExitCode::SUCCESS;
    }
    let names: [&str; 10] = SECTIONS.map(|(name, _)| name);
    if cfg!(debug_assertions) || words.iter().any(|word| !names.contains(&word.as_str())) {
        eprintln!(
            "usage: cargo run --release -p pbt-benches --bin speed [-- {}]",
            names.join(" ")
        );
        return ExitCode::FAILURE;
    }
    let mut table: Table = Table::new(["Work", "Ours", "Beside", "Theirs", "Ratio"]);
    for (name, section) in SECTIONS {
        if words.is_empty() || words.iter().any(|word| word == name) {
            eprintln!("measuring {name}");
            section(&mut table);
        }
    }
    print!("{table}");
    ExitCode::SUCCESS
}
