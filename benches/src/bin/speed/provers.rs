//! Enumeration beside SWI-Prolog and Elpi, where they are installed.

use std::process::Command;
use std::time::Duration;

use pbt_benches::table::Table;

use crate::measure::{Build, Sample, race, timed, workspace};

pub fn swi_prolog(table: &mut Table) {
    compare(
        table,
        "SWI-Prolog",
        &["swipl", "-O", "speed.pl"],
        [30, 13, 13],
    );
}

pub fn elpi(table: &mut Table) {
    compare(
        table,
        "Elpi",
        &["elpi", "-no-tc", "-exec", "main", "speed.elpi", "--"],
        [22, 11, 10],
    );
}

fn compare(table: &mut Table, peer: &str, command: &[&str], sizes: [u32; 3]) {
    if Command::new(command[0]).arg("--version").output().is_err() {
        return table.row(["lists, closed, typed", "", peer, "not installed", ""]);
    }
    let run = |work: &str, size: u32| -> Sample {
        let mut prover: Command = Command::new(command[0]);
        prover
            .current_dir(workspace().join("benches/baselines"))
            .args(&command[1..]);
        let (text, time): (String, Duration) = timed(prover.args([work, &size.to_string()]));
        let count: Option<u64> = text.lines().find_map(|line| line.trim().parse().ok());
        Sample {
            time,
            count: count.expect("the prover prints a count"),
            peak_kilobytes: 0,
        }
    };
    let [start_up]: [Sample; 1] = race(|_| run("lists", 1));
    let mut product: f64 = 1.0;
    for (work, size) in ["lists", "closed", "typed"].into_iter().zip(sizes) {
        let [ours, mut theirs]: [Sample; 2] = race(|entrant| match entrant {
            0 => Build::release().once(work, size),
            _ => run(work, size),
        });
        theirs.time -= start_up.time;
        assert_eq!(
            ours.count, theirs.count,
            "{peer} counts other proofs of {work}"
        );
        let ratio: f64 = theirs.each() / ours.each();
        product *= ratio;
        table.row([
            format!("`{work}` {size}, {} proofs", ours.count),
            ours.rate(),
            peer.to_owned(),
            theirs.rate(),
            format!("{ratio:.1}x as fast"),
        ]);
    }
    table.row([
        "geometric mean",
        "",
        peer,
        "",
        &format!("{:.1}x as fast", product.cbrt()),
    ]);
}
