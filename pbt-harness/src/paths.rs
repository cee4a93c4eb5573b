//! Where a property's files go, and what they are called.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use crate::hash;
use crate::property::{Origin, Property};

/// Leaves room for a hash and an ending within the usual 255 bytes of a file's name.
const LONGEST_STEM: usize = 120;

/// The folder of the manifest of the property's package. What Cargo or nextest says now wins over
/// what was compiled in, since a test binary may run on another machine.
pub(crate) fn package_root(origin: &Origin) -> PathBuf {
    let is_ours: bool = env::var("CARGO_PKG_NAME").ok().as_deref() == origin.package;
    match env::var_os("CARGO_MANIFEST_DIR") {
        Some(folder) if is_ours => folder.into(),
        _ => origin.manifest_dir.unwrap_or(".").into(),
    }
}

/// The folder, under Cargo's target directory, for what is too long for a report.
pub(crate) fn overflow_folder(origin: &Origin) -> PathBuf {
    let around_executable = || -> Option<PathBuf> {
        let executable: PathBuf = env::current_exe().ok()?;
        let folder: &Path = executable.parent()?;
        let is_cargos: bool = folder.ends_with("deps") || folder.ends_with("examples");
        Some(folder.parent()?.parent().filter(|_| is_cargos)?.to_owned())
    };
    around_executable()
        .or_else(|| env::var_os("CARGO_TARGET_DIR").map(PathBuf::from))
        .unwrap_or_else(|| package_root(origin).join("target"))
        .join("pbt-reports")
}

/// A file name, without its ending, that no other property of the package has. Regression files
/// are found by it, so it must never change.
pub(crate) fn stem(property: &Property) -> String {
    let path: String = property.path().replace("r#", "").replace("::", ".");
    portable(&format!("{}.{path}", target_kind(property)))
}

/// Targets of different kinds may share a name.
fn target_kind(property: &Property) -> &'static str {
    let is_under = |folder: &str| -> bool {
        // `file!()` starts at the workspace's root, which is some ancestor of the package's.
        let root: PathBuf = package_root(&property.origin);
        root.ancestors()
            .map(|ancestor| ancestor.join(property.place.file))
            .find(|source| source.starts_with(&root) && source.exists())
            .is_some_and(|source| {
                source.iter().nth(root.iter().count()) == Some(OsStr::new(folder))
            })
    };
    match (property.origin.binary, property.origin.target_tmpdir) {
        (Some(_), _) if is_under("examples") => "example",
        (Some(_), _) => "bin",
        (None, Some(_)) if is_under("benches") => "bench",
        (None, Some(_)) => "test",
        (None, None) => "lib",
    }
}

/// File systems fold case and normalise Unicode, so a name that is more than lower-case ASCII is
/// told apart by a hash.
fn portable(name: &str) -> String {
    let plain: String = name
        .chars()
        .take(LONGEST_STEM)
        .map(|c| {
            if c.is_ascii() {
                c.to_ascii_lowercase()
            } else {
                '_'
            }
        })
        .collect();
    if plain == name {
        plain
    } else {
        format!("{plain}-{:016x}", hash::of_text(name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    #[test]
    fn plain_names_stay_as_they_are() {
        assert_eq!(portable("lib.shop.cart.adds_up2"), "lib.shop.cart.adds_up2");
    }

    #[test]
    fn names_differ_even_where_case_does_not_count() {
        let long = "x".repeat(300);
        let names = [
            "ab",
            "Ab",
            "aB",
            "a_",
            "aé",
            "aè",
            &format!("{long}a"),
            &format!("{long}b"),
        ];
        let stems: HashSet<String> = names
            .iter()
            .map(|name| portable(name).to_lowercase())
            .collect();
        assert_eq!(stems.len(), names.len());
        assert!(stems.iter().all(|stem| stem.is_ascii() && stem.len() < 200));
    }
}
