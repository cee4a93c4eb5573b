//! The workspace under `cargo test`, clippy and cargo-nextest.

use std::fs;

use crate::project::{self, PROJECT, cargo};
use crate::sandbox::{Ran, file_names, skip_without};

fn has_subcommand(name: &str) -> bool {
    let is_there = cargo(&PROJECT.root, &format!("{name} --version"))
        .output()
        .unwrap()
        .status
        .success();
    if !is_there {
        skip_without(&format!("cargo-{name}"));
    }
    is_there
}

/// Runs cargo in a folder of the workspace, and gives the regression files that it left.
fn run(folder: &str, arguments: &str) -> (Ran, Vec<String>) {
    let root = &PROJECT.root;
    let _lock = project::lock();
    let saved = root.join("shop/pbt-regressions");
    let _ = fs::remove_dir_all(&saved);
    let ran = Ran::of(&mut cargo(&root.join(folder), arguments));
    assert!(!root.join("pbt-regressions").exists());
    (
        ran,
        if saved.exists() {
            file_names(&saved)
        } else {
            Vec::new()
        },
    )
}

const SAVED: [&str; 3] = [
    "lib.shop.tests.digits_are_tiny.txt",
    "test.ordinary.insert_keeps_order.txt",
    "test.standalone.insert_keeps_order.txt",
];

#[test]
fn clippy_finds_nothing_in_either_kind_of_target() {
    if has_subcommand("clippy") {
        run(".", "clippy --all-targets -- -D warnings").0.passes();
    }
}

#[test]
fn cargo_test_saves_beside_the_members_manifest_wherever_it_is_started() {
    for folder in [".", "shop/src"] {
        let (ran, saved) = run(folder, "test --no-fail-fast -- digits insert_keeps");
        let ran = ran
            .fails()
            .says("digits_are_small ... ok")
            .says("    n = 5\n");
        assert_eq!(
            ran.text
                .matches("    t = Node(Leaf, 1, Leaf)\n    k = 1\n")
                .count(),
            2
        );
        assert_eq!(saved, SAVED);
    }
}

#[test]
fn nextest_runs_both_kinds_of_target() {
    if has_subcommand("nextest") {
        let (ran, saved) = run(
            ".",
            "nextest run --no-fail-fast digits insert_keeps passes_ ignored_ expected",
        );
        // Each shared property counts twice.
        ran.fails()
            .says("20 tests run: 11 passed, 9 failed")
            .says("t = Node(Leaf, 1, Leaf)");
        assert_eq!(saved, SAVED);
        let ignored = run(".", "nextest run --no-fail-fast --run-ignored only").0;
        ignored.fails().says("4 tests run: 2 passed, 2 failed");
    }
}

#[test]
fn nextest_shows_a_warning_with_the_output_of_a_pass() {
    if has_subcommand("nextest") {
        let arguments = "nextest run --success-output final --test ordinary seldom_tests";
        let ran = run(".", arguments).0.passes();
        ran.says("warning: seldom_tests_anything");
    }
}

#[test]
fn a_nextest_retry_has_the_same_seed() {
    if has_subcommand("nextest") {
        let arguments = "nextest run --retries 2 --test standalone no_counterexample";
        let ran = run(".", arguments).0.fails();
        let seed = format!("PBT_SEED={}", ran.after("PBT_SEED="));
        assert!(ran.text.matches(&seed).count() >= 3, "{}", ran.text);
        run(".", arguments).0.never_says(&seed);
    }
}

#[test]
fn each_round_of_a_nextest_stress_run_has_a_seed_of_its_own() {
    if has_subcommand("nextest") {
        let arguments = "nextest run --no-fail-fast --stress-count 3 --retries 1 --test standalone no_counterexample";
        let ran = run(".", arguments).0;
        let seeds = ran
            .text
            .split("PBT_SEED=")
            .skip(1)
            .map(|rest| rest.split(')').next());
        assert_eq!(
            std::collections::BTreeSet::from_iter(seeds).len(),
            3,
            "{}",
            ran.text
        );
    }
}

#[test]
#[cfg(unix)]
fn nextest_runs_isolated_properties_in_both_kinds_of_target() {
    if has_subcommand("nextest") {
        let arguments = "nextest run --no-fail-fast prints_its_process a_small_stack exits_on";
        let (ran, saved) = run(".", arguments);
        let ran = ran.fails().says("6 tests run: 2 passed, 4 failed");
        ran.says("overflowed its stack")
            .says("PBT_ISOLATE=1 cargo test exits_on_a_thread");
        assert_eq!(saved.len(), 2);
    }
}
