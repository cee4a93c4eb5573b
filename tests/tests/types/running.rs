//! Runs a property in this process, or in a child that keeps regression files.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use pbt_harness::__private::{Outcome, Overrides, Property, Verdict};
use tempfile::TempDir;

pub fn run(name: &str, cert: Option<&str>) -> Outcome {
    Property::find(name).unwrap().run(&Overrides {
        seed: Some(1),
        cert: cert.map(str::to_owned),
        ..Overrides::default()
    })
}

/// The report of a run that ends in an error.
#[track_caller]
pub fn error(name: &str, cert: Option<&str>) -> String {
    let outcome = run(name, cert);
    assert!(
        matches!(outcome.verdict, Verdict::Error(_)),
        "{}",
        outcome.report()
    );
    outcome.report()
}

/// The values and the certificate of the counterexample.
#[track_caller]
pub fn failure(name: &str, cert: Option<&str>) -> (Vec<String>, String) {
    let outcome = run(name, cert);
    let Some(found) = outcome.counterexample() else {
        panic!("{}", outcome.report())
    };
    (found.values.clone(), found.certificate.clone())
}

#[track_caller]
pub fn assert_has(text: &str, expected: &str) {
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        words(text).contains(expected),
        "no {expected:?} in:\n{text}"
    );
}

/// An empty folder that a child process takes for its package.
pub struct Package(TempDir);

impl Package {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// All that the property prints.
    pub fn run(&self, name: &str) -> String {
        let path = Property::find(name).unwrap().path();
        let mut command = Command::new(env::current_exe().unwrap());
        for (variable, _) in env::vars_os() {
            if variable.to_string_lossy().starts_with("PBT_") {
                command.env_remove(variable);
            }
        }
        let output = command
            .args([
                path.split_once("::").unwrap().1,
                "--exact",
                "--ignored",
                "--nocapture",
            ])
            .env("CARGO_MANIFEST_DIR", self.0.path())
            .env("CARGO_PKG_NAME", env!("CARGO_PKG_NAME"))
            .envs([("PBT_SEED", "1"), ("PBT_PERSIST", "1"), ("NO_COLOR", "1")])
            .output()
            .unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    }

    fn file(&self) -> PathBuf {
        let mut files = fs::read_dir(self.0.path().join("pbt-regressions")).unwrap();
        files.next().unwrap().unwrap().path()
    }

    /// Replaces text that the regression file must have.
    #[track_caller]
    pub fn edit(&self, old: &str, new: &str) {
        let text = fs::read_to_string(self.file()).unwrap();
        assert!(text.contains(old), "no {old:?} in:\n{text}");
        fs::write(self.file(), text.replace(old, new)).unwrap();
    }
}

/// The property is shrunk to `least`, which its certificate and its regression file both bring back.
#[track_caller]
pub fn assert_survives(name: &str, least: &[&str]) {
    let (values, certificate) = failure(name, None);
    assert_eq!(values, least);
    assert_eq!(failure(name, Some(&certificate)).0, least);
    let package = Package::new();
    package.run(name);
    let report = package.run(name);
    assert_has(&report, "replayed from");
    least
        .iter()
        .for_each(|value| assert_has(&report, &format!("= {value}")));
}
