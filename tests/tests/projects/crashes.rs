//! Bodies that end their process or never end, with isolation and without.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::Duration;

use crate::project::HAZARDS;
use crate::sandbox::Sandbox;

/// A property that ends its process from `n = 7` on, and what is said without and with isolation.
const CRASHES: [(&str, &str, &str); 7] = [
    ("aborts", "aborted in aborts (", "the body aborted"),
    ("exits", "made to exit in exits (", "exited with code 0"),
    (
        "exits_on_a_thread",
        "during exits_on_a_thread (",
        "exited with code 0",
    ),
    ("overflows", "a stack overflow", "overflowed its stack"),
    (
        "writes_to_nowhere",
        "a bad memory access",
        "killed by SIGSEGV",
    ),
    (
        "panics_without_unwinding",
        "the callback got too much",
        "the callback got too much",
    ),
    (
        "panics_in_cleanup",
        "the first trouble",
        "dropped too early",
    ),
];

#[test]
fn a_crash_names_the_command_that_shrinks_saves_and_reports_it() {
    for target in HAZARDS {
        for (name, notice, cause) in CRASHES {
            let sandbox = Sandbox::new();
            let crashed = sandbox.run_exactly(target, name).fails().says_once(notice);
            let command = crashed.after("run again with: ");
            assert!(command.starts_with("PBT_SEED="), "{command}");
            assert!(command.ends_with(&format!(" PBT_ISOLATE=1 cargo test {name}")));
            let again = command.replace("cargo test", "");
            let isolated = sandbox.run_exactly(target, &again).fails().says(cause);
            isolated
                .says("    n = 7\n")
                .says(command)
                .never_says("fatal runtime error");
            assert_eq!(sandbox.saved(target, name), ["case { n = 7 }"]);
            let replayed = sandbox.run_exactly(target, &format!("PBT_TIMEOUT=1m {name}"));
            replayed.fails().says("replayed from").says_once(cause);
        }
    }
}

#[test]
fn a_panic_that_cannot_unwind_keeps_its_place() {
    for line in ["", "PBT_ISOLATE=1"] {
        let ran =
            Sandbox::new().run_exactly("hazards", &format!("{line} panics_without_unwinding"));
        ran.fails()
            .says_once("panicked at shop/tests/shared/hazards.rs:");
    }
}

#[test]
fn a_hang_is_shrunk_saved_and_replayed() {
    for (target, name, case, cause) in [
        (HAZARDS[0], "hangs", "len = 1; step = 0", "timeout of 500ms"),
        (HAZARDS[1], "hangs_on_large", "n = 1000", "timeout of 500ms"),
        (HAZARDS[0], "is_only_slow", "n = 20", "timeout of 500ms"),
        (
            HAZARDS[1],
            "hangs_while_shrinking",
            "len = 1; step = 2",
            "returned false",
        ),
    ] {
        let (sandbox, line) = (Sandbox::new(), format!("PBT_TIMEOUT=500ms {name}"));
        let ran = sandbox.run_exactly(target, &line);
        ran.fails()
            .says(cause)
            .says("shrunk in")
            .says("PBT_TIMEOUT=500ms cargo test");
        assert_eq!(sandbox.saved(target, name), [format!("case {{ {case} }}")]);
        sandbox
            .run_exactly(target, &line)
            .fails()
            .says("replayed from")
            .says(cause);
    }
}

#[test]
fn the_body_gets_the_stack_that_it_asks_for() {
    let name = "overflows_a_small_stack";
    let ran = Sandbox::new()
        .run_exactly("hazards", name)
        .fails()
        .says("overflowed its stack");
    let depth: u64 = ran.after("\n\n    n = ").parse().unwrap();
    assert!((500..4_096).contains(&depth), "{depth}");
    Sandbox::new()
        .run_exactly("hazards", &format!("PBT_ISOLATE=0 {name}"))
        .passes();
}

#[test]
fn one_crash_does_not_shrink_into_another() {
    let mut seen = BTreeSet::new();
    for seed in 0..12 {
        let ran =
            Sandbox::new().run_exactly("hazards", &format!("PBT_SEED={seed} ends_in_two_ways"));
        seen.insert(format!(
            "{} {}",
            ran.after("\n\n    n = "),
            ran.after("fails\n    the body ")
        ));
    }
    assert!(
        seen.iter()
            .eq(["1 exited with code 3", "50 aborted (SIGABRT)"]),
        "{seen:?}"
    );
}

#[test]
fn each_thread_keeps_one_child_for_all_its_cases() {
    for target in HAZARDS {
        for threads in [1, 3] {
            let line = format!("PBT_THREADS={threads} --nocapture prints_its_process");
            let ran = Sandbox::new()
                .run_exactly(target, &line)
                .passes()
                .says_once("running 1 test");
            assert_eq!(ran.cases().len(), 1_000);
            assert!(BTreeSet::from_iter(ran.cases()).len() <= threads);
        }
    }
}

#[test]
fn what_a_child_prints_is_captured_and_its_final_case_stands_apart() {
    Sandbox::new()
        .run_exactly("hazards", "prints_its_process")
        .passes()
        .never_says("case ");
    for target in HAZARDS {
        let ran = Sandbox::new()
            .run_exactly(target, "prints_and_fails")
            .fails();
        let (before, after) = ran.stdout.split_once("if any ────\n").unwrap();
        assert!(before.contains("out 0;"), "{}", ran.stdout);
        assert!(
            after.starts_with("out 7;") && !after.contains(";out"),
            "{after}"
        );
    }
}

/// Reads up to the first line that has `marker`, and gives the rest of that line.
fn wait_for(stream: impl Read, marker: &str) -> Option<String> {
    let mut lines = BufReader::new(stream).lines().map_while(Result::ok);
    lines.find_map(|line| Some(line.split_once(marker)?.1.to_owned()))
}

/// What follows `marker` on the standard error of a run that never ends.
fn said_while_hanging(line: &str, marker: &str) -> Option<String> {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("hazards", line);
    let mut test = command
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let said = wait_for(test.stderr.as_mut().unwrap(), marker);
    kill(test);
    said
}

fn kill(mut child: Child) {
    child.kill().unwrap();
    child.wait().unwrap();
}

fn is_running(id: &str) -> bool {
    match std::fs::read_to_string(format!("/proc/{id}/stat")) {
        Ok(status) => !status.contains(") Z "),
        Err(_) if cfg!(target_os = "linux") => false,
        Err(_) => Command::new("kill")
            .args(["-0", id])
            .status()
            .unwrap()
            .success(),
    }
}

#[test]
fn no_child_outlives_a_test_that_is_killed() {
    for target in HAZARDS {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command(target, "--exact --nocapture spins");
        let mut test = command.stdout(Stdio::piped()).spawn().unwrap();
        let ids = wait_for(test.stdout.as_mut().unwrap(), "spinning ").unwrap();
        let were_running = ids.split(' ').all(is_running);
        kill(test);
        let are_gone = (0..1_000).any(|_| {
            thread::sleep(Duration::from_millis(20));
            !ids.split(' ').any(is_running)
        });
        assert!(were_running && are_gone, "{ids}");
    }
}

#[test]
fn a_case_that_runs_long_names_the_command_that_catches_it() {
    let again = said_while_hanging("PBT_SEED=4 --exact hangs", "run again with: ");
    assert_eq!(
        again.unwrap(),
        "PBT_SEED=4 PBT_ISOLATE=1 PBT_TIMEOUT=5s cargo test hangs"
    );
}

#[test]
fn a_failure_is_announced_while_another_thread_hangs() {
    let notice = said_while_hanging(
        "PBT_THREADS=4 --exact hangs_after_its_failure",
        "hangs_after_its_failure (",
    );
    assert!(notice.unwrap().contains("has failed on this case"));
}

#[test]
fn a_failure_that_shrinks_slowly_is_announced() {
    let line = "PBT_SHRINK_TIME=3s PBT_SEED=1 shrinks_slowly";
    let ran = Sandbox::new()
        .run_exactly("hazards", &format!("SLOW=1 {line}"))
        .fails();
    let ran = ran.says_once("has failed, and is still shrinking this case\n    n = ");
    assert_eq!(ran.text.matches("run again with: PBT_SEED=1").count(), 2);
    Sandbox::new()
        .run_exactly("hazards", line)
        .fails()
        .never_says("still shrinking");
}
