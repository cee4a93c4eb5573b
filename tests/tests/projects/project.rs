//! The throwaway workspace, and its test binaries.

use std::collections::HashMap;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;

/// The targets that include the shared properties.
pub const BOTH_KINDS: [&str; 2] = ["ordinary", "standalone"];
/// Those that include the shared hazards.
pub const HAZARDS: [&str; 2] = ["hazards", "hazards_standalone"];

pub struct Project {
    pub root: PathBuf,
    binaries: HashMap<String, PathBuf>,
}

pub static PROJECT: LazyLock<Project> = LazyLock::new(Project::build);

pub fn target_dir() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("projects")
}

/// Keeps other tests, in any process, from changing the workspace or building in it.
pub fn lock() -> File {
    fs::create_dir_all(target_dir()).unwrap();
    let file = File::create(target_dir().join("workspace.lock")).unwrap();
    file.lock().unwrap();
    file
}

/// A command that the settings of this test run do not reach.
pub fn command(program: impl AsRef<Path>) -> Command {
    let mut command = Command::new(program.as_ref());
    let ours = [
        "PBT_",
        "NEXTEST",
        "RUST_TEST_",
        "RUST_BACKTRACE",
        "RUST_LIB_BACKTRACE",
        "NO_COLOR",
    ];
    for (name, _) in std::env::vars_os() {
        if ours
            .iter()
            .any(|prefix| name.to_string_lossy().starts_with(prefix))
        {
            command.env_remove(name);
        }
    }
    command
}

pub fn cargo(folder: &Path, arguments: &str) -> Command {
    let mut cargo = command(env!("CARGO"));
    cargo
        .args(arguments.split_whitespace())
        .current_dir(folder)
        .env("CARGO_TARGET_DIR", target_dir())
        .env("CARGO_NET_OFFLINE", "true")
        .env("CARGO_TERM_COLOR", "never");
    cargo
}

impl Project {
    fn build() -> Project {
        let _lock = lock();
        let tests = Path::new(env!("CARGO_MANIFEST_DIR"));
        let checkout = tests.parent().unwrap();
        // The same folder each time, so that Cargo need not build again.
        let mut hasher = DefaultHasher::new();
        target_dir().hash(&mut hasher);
        let root = std::env::temp_dir().join(format!("pbt-project-{:x}", hasher.finish()));
        copy(&tests.join("tests/projects/fixture"), &root, checkout);
        // With the checkout's versions, nothing needs downloading.
        fs::copy(checkout.join("Cargo.lock"), root.join("Cargo.lock")).unwrap();

        let output = cargo(
            &root,
            "test --no-run --message-format json-render-diagnostics",
        )
        .output()
        .unwrap();
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        let binaries = String::from_utf8(output.stdout)
            .unwrap()
            .lines()
            .map(|line| serde_json::from_str::<Value>(line).unwrap())
            .filter_map(|message| {
                let name = message["target"]["name"].as_str()?;
                Some((name.to_owned(), message["executable"].as_str()?.into()))
            })
            .collect();
        Project { root, binaries }
    }

    pub fn binary(&self, target: &str) -> &Path {
        &self.binaries[target]
    }
}

fn copy(from: &Path, to: &Path, checkout: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap() {
        let source = entry.unwrap().path();
        let name = source.file_name().unwrap().to_str().unwrap();
        let destination = to.join(name.trim_end_matches(".in"));
        if source.is_dir() {
            copy(&source, &destination, checkout);
            continue;
        }
        let text = fs::read_to_string(&source)
            .unwrap()
            .replace("@CHECKOUT@", checkout.to_str().unwrap());
        if fs::read_to_string(&destination).ok().as_ref() != Some(&text) {
            fs::write(destination, text).unwrap();
        }
    }
}
