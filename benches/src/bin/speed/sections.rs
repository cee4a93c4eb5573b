//! The comparisons with Rust peers, and of the library with itself.

use pbt_benches::table::Table;

use crate::measure::{Build, Sample, race};

fn time_ratio(table: &mut Table, work: &str, ours: Sample, peer: &str, theirs: Sample) {
    let ratio: String = format!("{:.2}x the time", ours.each() / theirs.each());
    table.row([work, &ours.rate(), peer, &theirs.rate(), &ratio]);
}

pub fn values(table: &mut Table) {
    let [ours, theirs] = Build::release().race(["boxed", "boxed_by_hand"], 13);
    assert_eq!(
        ours.count, theirs.count,
        "the enumerator counts other terms"
    );
    time_ratio(
        table,
        "`closed` 13 as boxed values",
        ours,
        "an enumerator in Rust",
        theirs,
    );
}

pub fn registers(table: &mut Table) {
    let [with, without] = Build::release().race(["lists", "lists_in_frames"], 28);
    assert_eq!(with.count, without.count, "frames give other proofs");
    time_ratio(table, "`lists` 28", with, "without register code", without);
}

pub fn profiles(table: &mut Table) {
    let with_override: Build = Build::with_override();
    for (work, size) in [
        ("lists", 30),
        ("closed", 13),
        ("typed", 13),
        ("closed_values", 13),
    ] {
        let [ours, release] =
            race(|entrant| [&with_override, &Build::release()][entrant].once(work, size));
        time_ratio(
            table,
            &format!("`{work}` {size}, test profile with the override"),
            ours,
            "release",
            release,
        );
    }
}

pub fn threads(table: &mut Table) {
    let [two, one] = Build::release().race(["two_threads", "closed_values"], 14);
    assert_eq!(two.count, one.count, "two threads run other cases");
    table.row([
        "`closed_values` 14, two threads",
        &two.rate(),
        "one thread",
        &one.rate(),
        &format!("{:.2}x as fast", one.each() / two.each()),
    ]);
}

pub fn isolate(table: &mut Table) {
    let [apart, here] = Build::release().race(["isolated", "closed_values"], 11);
    assert_eq!(apart.count, here.count, "a child runs other cases");
    table.row([
        "`closed_values` 11, with `timeout`",
        &apart.rate(),
        "in one process",
        &here.rate(),
        &format!("{:.0} µs more a case", (apart.each() - here.each()) / 1e3),
    ]);
}

fn megabytes(sample: Sample) -> String {
    format!("{:.1} MB", sample.peak_kilobytes as f64 / 1e3)
}

pub fn memory(table: &mut Table) {
    let [many, few] = [17, 10].map(|size| Build::release().once("closed", size));
    let ratio: String = format!(
        "{:.2}x the memory",
        many.peak_kilobytes as f64 / few.peak_kilobytes as f64
    );
    table.row([
        format!("peak memory, {} proofs", many.count),
        megabytes(many),
        format!("{} proofs", few.count),
        megabytes(few),
        ratio,
    ]);
}

pub fn scaling(table: &mut Table) {
    for (probe, value) in [("one_list", "rising list"), ("one_tree", "search tree")] {
        for size in [10_000, 100_000] {
            let [large, small] =
                race(|entrant| Build::release().once(probe, [size, size / 10][entrant]));
            let cost = |sample: Sample| {
                format!(
                    "{:.1} ms, {}",
                    sample.time.as_secs_f64() * 1e3,
                    megabytes(sample)
                )
            };
            let memory: f64 = large.peak_kilobytes as f64 / small.peak_kilobytes as f64;
            let ratio: String = format!(
                "{:.1}x the time, {memory:.1}x the memory",
                large.each() / small.each()
            );
            table.row([
                format!("one {value} of {size} nodes"),
                cost(large),
                format!("{} nodes", size / 10),
                cost(small),
                ratio,
            ]);
        }
    }
}
