//! What reaches the terminal.

use std::fs;
use std::path::Path;

use crate::project::{self, BOTH_KINDS, PROJECT};
use crate::sandbox::{Ran, Sandbox, skip_without};

#[test]
fn a_failure_is_one_report_with_its_parts_in_order() {
    for target in BOTH_KINDS {
        let ran = Sandbox::new()
            .run(target, "PBT_SEED=5 insert_keeps_order")
            .fails();
        let ran = ran
            .says_once("counterexample to")
            .never_says("panicked")
            .never_says("\u{1b}");
        let mut rest = ran.stdout.as_str();
        for part in [
            "counterexample to insert_keeps_order (",
            "properties.rs:18), after ",
            "\n\n    t = Node(Leaf, 1, Leaf)\n    k = 1\n\nwhy it fails\n",
            "bst(0, 6, Node(Leaf, 1, Node(Leaf, 1, Leaf))) has no proof",
            "1 < 1 is false",
            "\nhow it was generated\n    bst(0, 6, Node(Leaf, 1, Leaf))",
            "├─ bst(0, 1, Leaf)",
            "properties.rs:13",
            "\nmax certificate\n    max (",
            "\nsaved in pbt-regressions/",
            "; run again with: PBT_SEED=5 cargo test insert_keeps_order\n",
        ] {
            rest = rest
                .split_once(part)
                .unwrap_or_else(|| panic!("no {part:?} in {rest}"))
                .1;
        }
    }
}

#[test]
fn our_panics_are_quiet_and_those_of_other_tests_are_not() {
    let ran = Sandbox::new()
        .run("shop", "--nocapture --test-threads 1")
        .fails();
    let ran = ran
        .says_once("is too big")
        .says_once("not a property's panic");
    assert_eq!(ran.text.matches("panicked at").count(), 2);
}

#[test]
fn output_is_captured_as_usual_and_that_of_the_final_case_is_set_apart() {
    assert!(
        Sandbox::new()
            .run("ordinary", "PBT_THREADS=2 prints_trees")
            .passes()
            .cases()
            .is_empty()
    );
    for target in BOTH_KINDS {
        let ran = Sandbox::new().run(target, "FAIL_AT=3 fails_at_one").fails();
        ran.says_once("final case of fails_at_one_number, if any ────\n\ncase 3\n")
            .says_once("output of the final case");
    }
}

#[test]
fn a_backtrace_goes_to_a_file() {
    let ran = Sandbox::new()
        .run("shop", "RUST_BACKTRACE=1 digits_are_tiny")
        .fails();
    let file = fs::read_to_string(ran.after("the backtrace is in ")).unwrap();
    assert!(
        file.split_once("\nbacktrace\n")
            .unwrap()
            .1
            .contains("digits_are_tiny")
    );
}

#[test]
fn no_text_can_drive_the_terminal() {
    let ran = Sandbox::new()
        .run("standalone", "PBT_STATS=1 nasty_text")
        .fails()
        .says("\\u{1b}[2J");
    assert!(ran.text.chars().all(|c| c == '\n' || !c.is_control()));
}

#[test]
fn what_is_long_goes_to_files_under_the_target_directory() {
    let sandbox = Sandbox::new();
    let ran = sandbox.run("standalone", "long_value").fails();
    assert!(ran.text.len() < 4_000, "{}", ran.text);
    let whole = Path::new(ran.after("the unabridged report is in "));
    assert!(whole.starts_with(project::target_dir().canonicalize().unwrap()));
    assert!(
        fs::read_to_string(whole)
            .unwrap()
            .contains(&format!("xs = {:?}\n", [7; 2_000]))
    );

    let certificate = ran.after("    PBT_CERT=").trim_matches('\'');
    let again = Ran::of(
        sandbox
            .command("standalone", "long_value")
            .env("PBT_CERT", certificate),
    );
    again.fails().says("as its certificate spells it out");
}

#[test]
#[cfg(target_os = "linux")]
fn colour_needs_a_terminal_and_follows_no_color() {
    if project::command("script")
        .arg("--version")
        .output()
        .is_err()
    {
        return skip_without("script, from util-linux");
    }
    let on_terminal = |no_color: &str| {
        let mut script = project::command("script");
        script
            .args(["-qec", "\"$TEST\" digits_are_tiny", "/dev/null"])
            .env("TEST", PROJECT.binary("shop"));
        Ran::of(script.envs([
            ("NO_COLOR", no_color),
            ("TERM", "xterm"),
            ("PBT_PERSIST", "0"),
        ]))
        .fails()
    };
    on_terminal("").says("\u{1b}[1mwhy it fails");
    on_terminal("1").says("\nwhy it fails");
}
