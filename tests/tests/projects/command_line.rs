//! Properties as tests: names, filters, attributes, and libtest's arguments under `main!`.

use crate::project::BOTH_KINDS;
use crate::sandbox::{Sandbox, file_names};

fn listed(target: &str, arguments: &str) -> Vec<String> {
    let ran = Sandbox::new()
        .run(target, &format!("--list --format terse {arguments}"))
        .passes();
    ran.stdout
        .lines()
        .map(|line| line.strip_suffix(": test").unwrap().to_owned())
        .collect()
}

#[test]
fn main_lists_what_libtest_lists() {
    for arguments in [
        "",
        "--ignored",
        "--include-ignored",
        "prints_ asynchronous::",
        "passes --skip above --skip=options",
        "--exact prints_trees prints asynchronous::fails",
        "--exact --skip prints_trees --skip prints",
    ] {
        let ours = listed("standalone", arguments);
        assert!(!ours.is_empty() && ours.is_sorted());
        assert_eq!(ours, listed("ordinary", arguments), "{arguments}");
    }
    assert!(!listed("standalone", "").contains(&"configured_away".to_owned()));
}

#[test]
fn filters_choose_what_runs() {
    for target in BOTH_KINDS {
        let filtered_out = listed(target, "").len() - 3;
        let line = "RUST_TEST_THREADS=1 --no-capture match keepsLint named_thread";
        let ran = Sandbox::new()
            .run(target, line)
            .passes()
            .says("3 passed; 0 failed");
        ran.says(&format!("{filtered_out} filtered out"))
            .says("match passed 5 cases");
    }
}

#[test]
fn a_bad_command_line_is_an_error_and_not_a_hang() {
    let sandbox = Sandbox::new();
    sandbox
        .run("standalone", "--test-threads 0")
        .fails()
        .says("--test-threads");
    sandbox
        .run("standalone", "RUST_TEST_THREADS=0")
        .fails()
        .says("RUST_TEST_THREADS");
    sandbox.run("standalone", "--lsit").fails().says("--lsit");
}

#[test]
fn json_output_is_only_json() {
    let ran = Sandbox::new().run(
        "standalone",
        "--format json --show-output insert_keeps match",
    );
    for line in ran.fails().says("counterexample").stdout.lines() {
        serde_json::from_str::<serde_json::Value>(line).unwrap();
    }
}

#[test]
fn ignored_properties_run_only_when_asked_for() {
    for target in BOTH_KINDS {
        let sandbox = Sandbox::new();
        sandbox
            .run(target, "ignored_")
            .passes()
            .says("2 ignored")
            .says("takes a week");
        sandbox
            .run(target, "--ignored")
            .fails()
            .says("1 passed; 1 failed")
            .says("-- --ignored");
    }
}

#[test]
fn should_panic_takes_only_the_expected_counterexample_and_saves_nothing() {
    for target in BOTH_KINDS {
        let sandbox = Sandbox::new();
        sandbox
            .run(target, "fails_as_expected")
            .passes()
            .says("1 passed")
            .never_says("n = 5");
        sandbox
            .run(target, "PBT_SHARD=1/50 fails_as_expected")
            .passes();
        sandbox
            .run(target, "PBT_CASES=none fails_as_expected")
            .fails();
        sandbox
            .run(target, "other_text")
            .fails()
            .says("lacks the expected text \"n = 6\"");
        sandbox
            .run(target, "no_counterexample")
            .fails()
            .says("no counterexample was found");
        sandbox
            .run(target, "error_of_the_run")
            .fails()
            .says("not a counterexample")
            .says("forever");
        assert!(file_names(sandbox.path()).is_empty());
    }
}

#[test]
fn async_properties_run_on_the_runtime_they_ask_for() {
    for target in BOTH_KINDS {
        let ran = Sandbox::new().run(target, "asynchronous::").fails();
        ran.says("4 passed; 1 failed")
            .says("    n = 7\n")
            .says_once("panicked at");
    }
}

#[test]
fn a_target_with_no_property_says_why_that_may_be() {
    let sandbox = Sandbox::new();
    sandbox
        .run("empty", "")
        .passes()
        .says("warning")
        .says("use the_crate as _;");
    assert_eq!(sandbox.run("empty", "--list --format terse").stdout, "");
}

#[test]
fn a_logfile_hides_no_report() {
    for target in BOTH_KINDS {
        let sandbox = Sandbox::new();
        let log = sandbox.path().join("log");
        let line = format!(
            "--logfile={} insert_keeps match ignored_plainly",
            log.display()
        );
        sandbox
            .run(target, &line)
            .fails()
            .says("    k = 1\n")
            .says("1 passed; 1 failed");
        let logged = std::fs::read_to_string(log).unwrap();
        for result in [
            "failed insert_keeps_order",
            "ok r#match",
            "ignored ignored_plainly",
        ] {
            assert!(logged.lines().any(|line| line == result), "{logged}");
        }
    }
    let ran = Sandbox::new().run("standalone", "--logfile no/such/folder");
    ran.fails().says("`--logfile` cannot write no/such/folder");
}

#[test]
fn every_macro_works_where_the_dependency_is_renamed() {
    Sandbox::new().run("renamed", "").passes().says("2 passed");
}
