//! Runs a built test binary as if its package were in an empty folder.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

use crate::project::{self, PROJECT};

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Sandbox {
        Sandbox(TempDir::new().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// `line` is the arguments, after any `NAME=value` words for the environment.
    pub fn command(&self, target: &str, line: &str) -> Command {
        let mut command = project::command(PROJECT.binary(target));
        command
            .env("CARGO_PKG_NAME", "shop")
            .env("CARGO_MANIFEST_DIR", self.path());
        for word in line.split_whitespace() {
            match word.split_once('=').filter(|_| !word.starts_with('-')) {
                Some((name, value)) => command.env(name, value),
                None => command.arg(word),
            };
        }
        command
    }

    pub fn run(&self, target: &str, line: &str) -> Ran {
        Ran::of(&mut self.command(target, line))
    }

    /// Runs one property, whose process may be ended by a signal.
    pub fn run_exactly(&self, target: &str, line: &str) -> Ran {
        Ran::new(self.command(target, line).arg("--exact").output().unwrap())
    }

    pub fn regression_file(&self, target: &str, property: &str) -> PathBuf {
        self.path()
            .join(format!("pbt-regressions/test.{target}.{property}.txt"))
    }

    pub fn write_regressions(&self, target: &str, property: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path().join("pbt-regressions")).unwrap();
        fs::write(self.regression_file(target, property), contents).unwrap();
    }

    /// The lines of a regression file that hold cases.
    pub fn saved(&self, target: &str, property: &str) -> Vec<String> {
        let text = fs::read_to_string(self.regression_file(target, property)).unwrap();
        text.lines()
            .filter(|line| line.ends_with('}'))
            .map(str::to_owned)
            .collect()
    }
}

pub fn file_names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<String> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

/// Says that a test cannot run for lack of a tool, which in CI is a failure.
pub fn skip_without(tool: &str) {
    assert!(
        std::env::var("CI").as_deref() != Ok("true"),
        "CI must have {tool}"
    );
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    // Past libtest's capture, which would hide it.
    let notice = format!("SKIPPED {test}: {tool} is not installed\n");
    std::io::stderr().write_all(notice.as_bytes()).unwrap();
}

pub struct Ran {
    success: bool,
    pub stdout: String,
    /// Both streams.
    pub text: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Ran {
        let output = command.output().unwrap();
        let has_exited = output.status.code().is_some();
        let ran = Ran::new(output);
        assert!(has_exited, "killed by a signal:\n{}", ran.text);
        ran
    }

    fn new(
        Output {
            status,
            stdout,
            stderr,
        }: Output,
    ) -> Ran {
        let stdout = String::from_utf8(stdout).unwrap();
        let text = stdout.clone() + &String::from_utf8(stderr).unwrap();
        Ran {
            success: status.success(),
            stdout,
            text,
        }
    }

    #[track_caller]
    pub fn passes(self) -> Ran {
        assert!(self.success, "should have passed:\n{}", self.text);
        self
    }

    #[track_caller]
    pub fn fails(self) -> Ran {
        assert!(!self.success, "should have failed:\n{}", self.text);
        self
    }

    #[track_caller]
    pub fn says(self, expected: &str) -> Ran {
        assert!(
            self.text.contains(expected),
            "no {expected:?} in:\n{}",
            self.text
        );
        self
    }

    #[track_caller]
    pub fn says_once(self, expected: &str) -> Ran {
        assert_eq!(
            self.text.matches(expected).count(),
            1,
            "{expected:?} in:\n{}",
            self.text
        );
        self
    }

    #[track_caller]
    pub fn never_says(self, unexpected: &str) -> Ran {
        assert!(
            !self.text.contains(unexpected),
            "{unexpected:?} in:\n{}",
            self.text
        );
        self
    }

    /// The rest of the first line that has `marker`.
    #[track_caller]
    pub fn after(&self, marker: &str) -> &str {
        let Some((_, rest)) = self.text.split_once(marker) else {
            panic!("no {marker:?} in:\n{}", self.text);
        };
        rest.lines().next().unwrap()
    }

    /// What the fixture's printing properties were run on.
    pub fn cases(&self) -> Vec<String> {
        self.stdout
            .lines()
            .filter_map(|line| line.strip_prefix("case "))
            .map(str::to_owned)
            .collect()
    }
}
