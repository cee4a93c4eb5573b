//! Where `cargo test` has a property that a fuzz target took from another package's `tests/`.
//!
//! The compiler gives such a property the fuzz target's package and crate. Its regression file, and
//! the command that repeats it, go by those of the test.

use std::fs;
use std::path::{Path, PathBuf};

use crate::paths;
use crate::property::{Origin, Property};

/// The property as its test has it, if that differs.
pub(super) fn as_tested(property: &'static Property) -> &'static Property {
    let Some((root, file, module)) = locate(property) else {
        return property;
    };
    let mut moved: Property = property.clone();
    (moved.module, moved.place.file) = (module.leak(), file.leak());
    moved.origin = Origin {
        // No name, so that what Cargo says of the fuzz package is not taken for this one.
        package: Some(""),
        manifest_dir: Some(root.leak()),
        binary: None,
        target_tmpdir: Some(""),
    };
    Box::leak(moved.into())
}

/// The root of the package, the file within it, and the module.
fn locate(property: &Property) -> Option<(String, String, String)> {
    let own: PathBuf = paths::package_root(&property.origin).canonicalize().ok()?;
    // `file!()` starts at the workspace's root, which is some ancestor of the package's.
    let source: PathBuf =
        (own.ancestors()).find_map(|above| above.join(property.place.file).canonicalize().ok())?;
    let root: &Path = (source.ancestors()).find(|above| above.join("Cargo.toml").exists())?;
    let file: &Path = source.strip_prefix(root).ok().filter(|_| root != own)?;
    let text: String = fs::read_to_string(&source).ok()?;
    let module: String = module(file.strip_prefix("tests").ok()?, &text, property.module)?;
    Some((root.to_str()?.to_owned(), file.to_str()?.to_owned(), module))
}

/// The modules that the place of a file under `tests/` stands for, and then those at the end of
/// `mounted` that its own text opens.
fn module(file: &Path, text: &str, mounted: &str) -> Option<String> {
    let file: PathBuf = file.with_extension("");
    let mut path: Vec<&str> = file.iter().map(|it| it.to_str()).collect::<Option<_>>()?;
    if let [_, "main"] | [_, .., "mod"] = path[..] {
        path.pop();
    }
    let words: Vec<&str> = text.split_whitespace().collect();
    let is_opened = |name: &&str| words.windows(3).any(|it| it == ["mod", name, "{"]);
    let inner: Vec<&str> = mounted.rsplit("::").take_while(is_opened).collect();
    path.extend(inner.iter().rev());
    Some(path.join("::").replace('-', "_"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_module_is_the_tests_own_however_the_file_is_mounted() {
        let text = "mod other;\npub mod inner {\n    mod deep {\n}}";
        for (file, mounted, expected) in [
            ("props.rs", "target::props", "props"),
            ("props.rs", "target", "props"),
            (
                "my-props.rs",
                "target::renamed::inner::deep",
                "my_props::inner::deep",
            ),
            ("suite/main.rs", "target::suite::inner", "suite::inner"),
            ("suite/other.rs", "target::suite::other", "suite::other"),
            ("suite/a/mod.rs", "target::a", "suite::a"),
        ] {
            assert_eq!(module(Path::new(file), text, mounted).unwrap(), expected);
        }
    }
}
