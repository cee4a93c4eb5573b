//! Saved failures.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

use crate::project::BOTH_KINDS;
use crate::sandbox::{Sandbox, file_names};

const TARGET: &str = "standalone";
const NUMBER: &str = "fails_at_one_number";

#[test]
fn a_failure_is_saved_shrunk_and_runs_first_from_then_on() {
    for target in BOTH_KINDS {
        let sandbox = Sandbox::new();
        sandbox
            .run(target, "stalls_while")
            .fails()
            .says("saved in pbt-regressions/");
        assert_eq!(
            sandbox.saved(target, "stalls_while_shrinking"),
            ["case { n = 1000 }"]
        );
        sandbox
            .run(target, "stalls_while")
            .fails()
            .says("replayed from pbt-regressions/")
            .says("as it was saved");
        assert_eq!(
            sandbox.saved(target, "stalls_while_shrinking"),
            ["case { n = 1000 }"]
        );

        sandbox.run(target, "FAIL_AT=42 fails_at_one").fails();
        let mended = sandbox
            .run(target, "--nocapture fails_at_one")
            .passes()
            .says("and 1 saved case");
        assert_eq!(mended.cases()[0], "42");
        assert_eq!(sandbox.saved(target, NUMBER), ["case { n = 42 }"]);
    }
}

#[test]
fn without_persistence_saved_cases_run_but_none_is_added() {
    let sandbox = Sandbox::new();
    sandbox
        .run(TARGET, "PBT_PERSIST=0 FAIL_AT=42 fails_at_one")
        .fails()
        .never_says("saved");
    assert!(file_names(sandbox.path()).is_empty());
    sandbox.write_regressions(TARGET, NUMBER, "pbt-regressions 1\ncase { n = 42 }\n");
    sandbox
        .run(TARGET, "PBT_PERSIST=0 FAIL_AT=42 fails_at_one")
        .fails()
        .says("replayed from");
}

#[test]
fn a_value_that_no_longer_fits_is_reported_and_kept() {
    let old = "\u{feff}pbt-regressions 1\r\n\r\n# mine\r\ncase { n = 100 }\r\ncase { n = Leaf }\r\ncase { n = 1; m = 2 }\r\n";
    for target in BOTH_KINDS {
        let sandbox = Sandbox::new();
        sandbox.write_regressions(target, NUMBER, old);
        let ran = sandbox.run(target, NUMBER).passes();
        ran.says(".txt:4: this saved case no longer fits")
            .says(".txt:5: ")
            .says(".txt:6: ");
        sandbox
            .run(target, "FAIL_AT=7 fails_at_one")
            .fails()
            .says_once(".txt:4: ");
        let new = fs::read_to_string(sandbox.regression_file(target, NUMBER)).unwrap();
        assert_eq!(new, format!("{old}case {{ n = 7 }}\r\n"));
    }
}

#[test]
fn a_damaged_file_fails_the_test_and_is_never_overwritten() {
    let damaged: [(&[u8], &str); 4] = [
        (
            b"pbt-regressions 1\n<<<<<<< HEAD\ncase { n = 1 }\n=======\n>>>>>>> b\n",
            ":2: this is a merge",
        ),
        (
            b"pbt-regressions 1\ncase { n = 1 }\ncase { n = 1",
            ":3: the line is cut off",
        ),
        (b"pbt-regressions 3\n", ":1: the file is of version 3"),
        (
            b"pbt-regressions 1\n# caf\xe9\n",
            ":2: this line is not valid UTF-8",
        ),
    ];
    for (contents, fault) in damaged {
        let sandbox = Sandbox::new();
        sandbox.write_regressions(TARGET, NUMBER, contents);
        let message = format!("pbt-regressions/test.standalone.{NUMBER}.txt{fault}");
        sandbox.run(TARGET, NUMBER).fails().says_once(&message);
        sandbox
            .run(TARGET, "FAIL_AT=7 fails_at_one")
            .fails()
            .says_once(&message)
            .says("    n = 7\n");
        assert_eq!(
            fs::read(sandbox.regression_file(TARGET, NUMBER)).unwrap(),
            contents
        );
    }
}

#[test]
fn a_tree_that_cannot_be_written_costs_a_warning_and_not_the_report() {
    let sandbox = Sandbox::new();
    fs::write(sandbox.path().join("pbt-regressions"), "in the way").unwrap();
    sandbox.run(TARGET, NUMBER).passes().never_says("warning");
    let ran = sandbox.run(TARGET, "FAIL_AT=7 fails_at_one").fails();
    ran.says("    n = 7\n")
        .says_once("warning: the counterexample is not saved")
        .never_says("saved in");
}

#[test]
fn killing_a_run_while_it_shrinks_loses_nothing() {
    let (sandbox, property) = (Sandbox::new(), "stalls_while_shrinking");
    sandbox.write_regressions(TARGET, property, "pbt-regressions 1\ncase { n = 5 }\n");
    let mut command = sandbox.command(TARGET, "STALL=1 PBT_SEED=1 stalls_while");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let has_stalled = lines.any(|line| line.unwrap() == "stalled");
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(has_stalled);

    let saved = sandbox.saved(TARGET, property);
    assert!(
        saved.len() == 2 && saved[0] == "case { n = 5 }" && saved[1].starts_with("unshrunk { n = ")
    );
    sandbox
        .run(TARGET, property)
        .fails()
        .says("replayed from")
        .says("    n = 1000\n");
    assert_eq!(
        sandbox.saved(TARGET, property),
        ["case { n = 5 }", "case { n = 1000 }"]
    );
}

#[test]
fn eight_processes_saving_at_once_lose_nothing_and_leave_nothing() {
    let sandbox = Sandbox::new();
    for round in 0..5 {
        let start = |n| {
            sandbox
                .command(TARGET, &format!("FAIL_AT={n} {NUMBER}"))
                .stdout(Stdio::null())
                .spawn()
                .unwrap()
        };
        let children: Vec<Child> = (10 + round * 8..18 + round * 8).map(start).collect();
        for mut child in children {
            assert_eq!(child.wait().unwrap().code(), Some(101));
        }
    }
    let mut saved = sandbox.saved(TARGET, NUMBER);
    saved.sort();
    assert_eq!(
        saved,
        (10..50)
            .map(|n| format!("case {{ n = {n} }}"))
            .collect::<Vec<_>>()
    );
    assert_eq!(file_names(&sandbox.path().join("pbt-regressions")).len(), 1);
}

#[test]
fn any_text_survives_the_file() {
    let sandbox = Sandbox::new();
    let first = sandbox.run(TARGET, "nasty_text").fails();
    let again = sandbox
        .run(TARGET, "nasty_text")
        .fails()
        .says("replayed from")
        .never_says("warning");
    assert_eq!(first.after("    text = "), again.after("    text = "));
    assert_eq!(sandbox.saved(TARGET, "nasty_text").len(), 1);
}

#[test]
fn a_value_that_let_built_is_saved_with_its_proof_and_not_shrunk_again() {
    let (sandbox, name) = (Sandbox::new(), "built_by_let");
    let first = sandbox
        .run("hazards", "PBT_CASES=300000 built_by_let")
        .fails();
    let saved = sandbox.saved("hazards", name);
    assert!(
        saved.len() == 1 && saved[0].contains(" with { proof = max "),
        "{saved:?}"
    );
    let again = sandbox.run("hazards", name).fails().says("replayed from");
    let again = again.says("how it was generated").never_says("warning");
    // Once to see it fail, and once to explain it.
    assert_eq!(
        again.cases(),
        [first.after("\n\n    s = ").trim_matches('"'); 2]
    );
    assert_eq!(sandbox.saved("hazards", name), saved);
}

#[test]
fn a_case_that_cannot_be_proved_again_still_runs() {
    let (sandbox, name) = (Sandbox::new(), "built_by_let");
    for line in [
        "pbt-regressions 1\ncase { s = \"2038-01-01 00:14\" }",
        "pbt-regressions 1\nunshrunk { s = \"2038-01-01 00:14\" }",
        "pbt-regressions 2\ncase { s = \"2038-01-01 00:14\" } with { proof = max empty }",
    ] {
        sandbox.write_regressions("hazards", name, line);
        let ran = sandbox.run("hazards", name).fails().says("replayed from");
        ran.says("s = \"2038-01-01 00:14\"")
            .says("neither proved again nor refuted");
    }
    sandbox.write_regressions(
        "hazards",
        name,
        "pbt-regressions 1\ncase { s = \"2039-01-01 00:14\" }",
    );
    let ran = sandbox.run("hazards", "PBT_CASES=1 --nocapture built_by_let");
    ran.passes().says("and 1 saved case").never_says("warning");
}

#[test]
fn the_proof_of_other_values_does_not_vouch_for_a_case() {
    let sandbox = Sandbox::new();
    let first = sandbox.run(TARGET, "FAIL_AT=42 fails_at_one").fails();
    let proof = first.after("max certificate\n    ");
    let file = format!("pbt-regressions 2\ncase {{ n = 100 }} with {{ proof = {proof} }}\n");
    sandbox.write_regressions(TARGET, NUMBER, file);
    sandbox
        .run(TARGET, "FAIL_AT=100 fails_at_one")
        .passes()
        .says("no longer fits");
}

#[test]
fn what_the_body_drew_comes_back_with_the_case() {
    let crashing = cfg!(unix).then_some("draws_and_aborts");
    for name in ["draws"].into_iter().chain(crashing) {
        let sandbox = Sandbox::new();
        let first = sandbox.run_exactly("hazards", &format!("PBT_CASES=300000 {name}"));
        let first = first.fails().says("\n\n    _n = 0\n");
        let first = first.says("It leaves out what the body drew");
        let saved = sandbox.saved("hazards", name);
        assert!(saved.len() == 1 && saved[0].starts_with("case { _n = 0 } with { draws = "));
        let again = sandbox
            .run_exactly("hazards", name)
            .fails()
            .says("replayed from");
        assert_eq!(again.after("fails\n    "), first.after("fails\n    "));
        assert_eq!(sandbox.saved("hazards", name), saved);
    }
}

#[test]
fn a_case_may_be_pasted_from_debug_output_or_from_rust() {
    let pretty = r#"case { shape = Named {
    name: "a # b",
    parts: [
        (
            9223372036854775807,
            Some(
                '}',
            ),
        ),
    ],
    inner: Dot,
} }"#;
    let rust = r#"case { shape = Shape::Named { name: "a # b".into(),
        parts: vec![(i64::MAX, Some('}'))], inner: Box::new(Shape::Dot) } }"#;
    let sandbox = Sandbox::new();
    sandbox.write_regressions(
        "hazards",
        "prints_shapes",
        format!("pbt-regressions 1\n{pretty}\n{rust}\n"),
    );
    let ran = sandbox.run("hazards", "--nocapture prints_shapes").passes();
    let shape = r#"Named { name: "a # b", parts: [(9223372036854775807, Some('}'))], inner: Dot }"#;
    assert_eq!(ran.says("2 saved cases").cases()[..2], [shape; 2]);
}

#[test]
fn a_saved_case_that_is_discarded_earns_a_warning() {
    let (sandbox, name) = (Sandbox::new(), "discards_one_number");
    sandbox.write_regressions("hazards", name, "pbt-regressions 1\ncase { n = 123456 }\n");
    (sandbox.run_exactly("hazards", &format!("--show-output {name}")))
        .passes()
        .says(".txt:2: this saved case was discarded")
        .never_says("1 saved case");
}

#[test]
#[cfg(unix)]
fn a_file_that_is_a_link_stays_one() {
    let sandbox = Sandbox::new();
    sandbox.write_regressions(TARGET, NUMBER, "pbt-regressions 1\n");
    let (link, file) = (
        sandbox.regression_file(TARGET, NUMBER),
        sandbox.path().join("kept.txt"),
    );
    fs::rename(&link, &file).unwrap();
    std::os::unix::fs::symlink(&file, &link).unwrap();
    sandbox.run(TARGET, "FAIL_AT=7 fails_at_one").fails();
    assert!(link.is_symlink());
    assert!(
        fs::read_to_string(file)
            .unwrap()
            .ends_with("case { n = 7 }\n")
    );
}
