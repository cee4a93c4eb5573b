//! The `PBT_*` variables.

use std::collections::BTreeSet;

use crate::project::BOTH_KINDS;
use crate::sandbox::{Ran, Sandbox, file_names};

fn cases(line: &str) -> Vec<String> {
    Sandbox::new().run("standalone", line).passes().cases()
}

fn sorted(mut cases: Vec<String>) -> Vec<String> {
    cases.sort();
    cases
}

#[test]
fn a_malformed_value_is_an_error_that_names_its_variable() {
    for setting in [
        "PBT_SEED=-1",
        "PBT_CASES=0",
        "PBT_TIME=5",
        "PBT_CERT=heigth",
        "PBT_CERT=@no/such/file",
        "PBT_SHARD=0/2",
        "PBT_THREADS=many",
        "PBT_STATS=2",
        "PBT_STRICT=very",
        "PBT_PERSIST=maybe",
        "PBT_SHRINK_TIME=soon",
        "PBT_ISOLATE=maybe",
        "PBT_TIMEOUT=0s",
    ] {
        let name = setting.split('=').next().unwrap();
        let ran = Sandbox::new().run("ordinary", &format!("{setting} prints_numbers"));
        assert!(ran.fails().says(name).cases().is_empty());
    }
    let unbounded = Ran::of(
        Sandbox::new()
            .command("ordinary", "prints_trees")
            .env("PBT_CERT", "max _"),
    );
    unbounded
        .fails()
        .says("PBT_CERT is neither bounded nor random");
}

#[test]
fn a_seed_gives_the_same_cases_on_any_number_of_threads() {
    let seeded = cases("PBT_SEED=7 prints_numbers");
    assert_eq!(seeded.len(), 1_000);
    assert_eq!(seeded, cases("PBT_SEED=7 prints_numbers"));
    assert_eq!(
        sorted(seeded),
        sorted(cases("PBT_SEED=7 PBT_THREADS=3 prints_numbers"))
    );
    assert_ne!(cases("prints_numbers"), cases("prints_numbers"));
}

#[test]
fn variables_win_over_options() {
    assert_eq!(cases("PBT_CASES=12 prints_numbers").len(), 12);
    assert_eq!(cases("PBT_CASES= prints_numbers").len(), 1_000);
    Sandbox::new()
        .run("standalone", "PBT_CASES=9 --no-capture match")
        .passes()
        .says("passed 9 cases");
    let ran = Ran::of(
        Sandbox::new()
            .command("standalone", "prints_trees")
            .env("PBT_CERT", "height 1"),
    );
    assert_eq!(ran.passes().cases(), ["Leaf"]);
}

#[test]
fn shards_are_disjoint_complete_and_balanced() {
    for line in ["prints_trees", "PBT_SEED=3 prints_numbers"] {
        let whole = sorted(cases(line));
        for count in [2, 3, 8] {
            let shards: Vec<_> = (1..=count)
                .map(|i| {
                    cases(&format!(
                        "PBT_SHARD={i}/{count} PBT_THREADS={} {line}",
                        1 + i % 2
                    ))
                })
                .collect();
            let sizes: BTreeSet<usize> = shards.iter().map(Vec::len).collect();
            assert!(
                *sizes.last().unwrap() <= 2 * sizes.first().unwrap(),
                "{sizes:?}"
            );
            assert_eq!(sorted(shards.concat()), whole);
        }
    }
}

#[test]
fn a_pasted_certificate_runs_that_one_case() {
    for target in BOTH_KINDS {
        let first = Sandbox::new()
            .run(target, "FAIL_AT=42 fails_at_one_number")
            .fails();
        let certificate = first.after("max certificate\n    ");
        let sandbox = Sandbox::new();
        let paste =
            |line: &str| Ran::of(sandbox.command(target, line).env("PBT_CERT", certificate));
        paste("FAIL_AT=42 fails_at_one_number")
            .fails()
            .says("    n = 42\n");
        assert!(file_names(sandbox.path()).is_empty());
        sandbox.write_regressions(
            target,
            "fails_at_one_number",
            "pbt-regressions 1\ncase { n = 1 }\n",
        );
        assert_eq!(
            paste("--nocapture fails_at_one_number").passes().cases(),
            ["42"]
        );
        paste("prints_trees")
            .fails()
            .never_says("counterexample to");
    }
}
