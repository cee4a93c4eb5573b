//! Warnings get past the capture of output, and `PBT_STRICT` makes them errors.

use crate::project::BOTH_KINDS;
use crate::sandbox::Sandbox;

const WARNING: &str = "\nwarning: seldom_tests_anything: only 3 of 100 cases tested anything";

#[test]
fn a_warning_is_printed_once_whether_or_not_output_is_captured() {
    for target in BOTH_KINDS {
        for options in ["", "--no-capture", "--show-output", "--test-threads 1"] {
            let ran = Sandbox::new().run(target, &format!("{options} seldom_tests_anything"));
            ran.passes().says_once(WARNING);
        }
    }
}

#[test]
fn a_strict_run_fails_only_if_it_warns() {
    for target in BOTH_KINDS {
        let sandbox = Sandbox::new();
        let ran = sandbox.run(target, "PBT_STRICT=1 seldom_tests_anything");
        (ran.fails().says_once(WARNING)).says("PBT_STRICT=1 cargo test seldom_tests_anything");

        let line = "PBT_STRICT=1 fails_at_one_number";
        sandbox.run(target, line).passes().never_says("warning");
        let misfit = "pbt-regressions 1\ncase { n = 100 }\n";
        sandbox.write_regressions(target, "fails_at_one_number", misfit);
        sandbox.run(target, line).fails().says("warning: ");
        sandbox.run(target, "fails_at_one_number").passes();
    }
}
