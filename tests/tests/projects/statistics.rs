//! What a passing run says, and `PBT_STATS=1`.

use std::fs;

use serde_json::{Value, json};

use crate::project::BOTH_KINDS;
use crate::sandbox::Sandbox;

fn observations(sandbox: &Sandbox, property: &str) -> Vec<Value> {
    let file = format!(".quickcheck/observations/test.standalone.{property}.jsonl");
    let text = fs::read_to_string(sandbox.path().join(file)).unwrap();
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn a_pass_is_silent_unless_output_is_asked_for() {
    for target in BOTH_KINDS {
        let sandbox = Sandbox::new();
        sandbox
            .run(target, "with_statistics")
            .passes()
            .never_says("cases");
        sandbox.run(target, "--show-output with_statistics").passes().says_once(
            "with_statistics passed 2 cases: the bounded space was covered completely; 2 discarded by assume!",
        );
    }
}

#[test]
fn statistics_show_though_output_is_captured() {
    for target in BOTH_KINDS {
        let ran = Sandbox::new()
            .run(target, "PBT_STATS=1 with_statistics")
            .passes();
        ran.says("4 cases: 2 discarded by assume!")
            .says("size, in steps")
            .says("label \"is leaf\"\n    false  2   50.0%")
            .says("bst rule 2")
            .says("covered completely")
            .never_says("never used");
        let idle = Sandbox::new()
            .run(target, "PBT_STATS=1 with_an_idle_rule")
            .passes();
        idle.says("rules that were never used\n    bst rule 2 (");
    }
}

#[test]
fn tyche_gets_one_line_a_case_with_all_twelve_keys() {
    let sandbox = Sandbox::new();
    sandbox
        .run("standalone", "PBT_STATS=1 PBT_THREADS=2 with_statistics")
        .passes();
    let lines = observations(&sandbox, "with_statistics");
    let count = |status: &str| lines.iter().filter(|line| line["status"] == status).count();
    assert_eq!((lines.len(), count("passed"), count("gave_up")), (4, 2, 2));
    for line in &lines {
        let mut keys: Vec<&str> = line
            .as_object()
            .unwrap()
            .keys()
            .map(String::as_str)
            .collect();
        keys.sort_unstable();
        assert_eq!(
            keys.join(" "),
            "arguments coverage features how_generated metadata property representation run_start status status_reason timing type"
        );
        assert!(line["run_start"].is_number() && line["run_start"] == lines[0]["run_start"]);
        assert!(line["how_generated"].is_string() && line["coverage"].is_null());
    }
}

#[test]
fn text_stays_text_in_the_json() {
    let sandbox = Sandbox::new();
    sandbox.run("standalone", "PBT_STATS=1 nasty_text").fails();
    let [line] = &observations(&sandbox, "nasty_text")[..] else {
        panic!("expected one line")
    };
    let text = "\"a\"; } # \\ \n\r\t\0\u{1b}[2J\u{9b}é";
    assert_eq!(line["status"], "failed");
    assert_eq!(line["representation"], format!("text = {text:?}"));
    let features =
        ["text", "digits", "number", "not a number"].map(|name| line["features"][name].clone());
    assert_eq!(
        features,
        [json!(text), json!("12"), json!(12), json!("NaN")]
    );
}

#[test]
fn a_rule_of_a_generic_relation_has_one_row() {
    let ran = Sandbox::new().run("hazards", "PBT_STATS=1 PBT_CASES=10 at_two_types");
    let ran = ran.passes().says_once("both rule 1");
    assert!(
        ran.after("both rule 1").contains("  20  100.0%"),
        "{}",
        ran.text
    );
}
