//! Generated code names `::pbt_harness::__private`. This follows a manifest that renames the crate.

use std::path::{Path, PathBuf};
use std::{env, fs};

use proc_macro2::{Group, Ident, TokenStream, TokenTree};

use crate::toml::{Setting, settings};

const PACKAGE: &str = "pbt-harness";
const CRATE: &str = "pbt_harness";

pub(crate) fn follow_manifest(tokens: TokenStream) -> TokenStream {
    match dependency_name() {
        Some(name) if name != PACKAGE => rewrite(tokens, &name.replace('-', "_")),
        _ => tokens,
    }
}

fn rewrite(tokens: TokenStream, name: &str) -> TokenStream {
    let mut trees: Vec<TokenTree> = tokens.into_iter().collect();
    for at in 0..trees.len() {
        trees[at] = match (&trees[at], trees.get(at + 3)) {
            (TokenTree::Ident(root), Some(TokenTree::Ident(module)))
                if root == CRATE && module == "__private" =>
            {
                Ident::new_raw(name, root.span()).into()
            }
            (TokenTree::Group(group), _) if mentions_us(group) => {
                let mut new: Group = Group::new(group.delimiter(), rewrite(group.stream(), name));
                new.set_span(group.span());
                new.into()
            }
            _ => continue,
        };
    }
    trees.into_iter().collect()
}

/// The user's own groups are left whole, since a copy loses the places of its two brackets.
fn mentions_us(group: &Group) -> bool {
    group.stream().into_iter().any(|tree| match tree {
        TokenTree::Ident(name) => name == CRATE,
        TokenTree::Group(inner) => mentions_us(&inner),
        _ => false,
    })
}

/// What the package being compiled calls us, if it or its workspace says `package = ..`.
fn dependency_name() -> Option<String> {
    let folder: PathBuf = env::var_os("CARGO_MANIFEST_DIR")?.into();
    let read = |folder: &Path| fs::read_to_string(folder.join("Cargo.toml")).ok();
    name_in(&read(&folder)?, folder.ancestors().filter_map(read))
}

/// `ancestors` are the manifests that may be the workspace's, nearest first.
fn name_in(manifest: &str, ancestors: impl Iterator<Item = String>) -> Option<String> {
    let own: Vec<Setting> = settings(manifest);
    let mut inherited: Vec<&str> = Vec::new();
    for (path, value) in &own {
        let path: Vec<&str> = path.iter().map(String::as_str).collect();
        if let ["target", _, kind, name, key] | [kind, name, key] = path[..]
            && matches!(
                kind,
                "dependencies" | "dev-dependencies" | "dev_dependencies"
            )
        {
            match key {
                "package" if value == PACKAGE => return Some(name.to_owned()),
                "workspace" if name == PACKAGE => return None,
                "workspace" => inherited.push(name),
                _ => {}
            }
        }
    }
    inherited.first()?;
    let mut shared = ancestors.flat_map(|manifest| settings(&manifest));
    shared.find_map(|(path, value)| {
        let is_it = |name: &&&str| path == ["workspace", "dependencies", name, "package"];
        let name: &str = inherited.iter().find(is_it).filter(|_| value == PACKAGE)?;
        Some(name.to_owned())
    })
}

#[cfg(test)]
mod tests {
    fn name(manifest: &str) -> Option<String> {
        let workspace = "[workspace.dependencies]\nshared = { package = 'pbt-harness' }\n";
        super::name_in(manifest, [workspace.to_owned()].into_iter())
    }

    #[test]
    fn a_new_name_is_found_however_it_is_written() {
        for manifest in [
            "[dev-dependencies]\npbt = { version = \"1\", package = \"pbt-harness\" }",
            "[dependencies]\r\npbt = { features = [\r\n'a', # ]\r\n], package='pbt-harness' }",
            "[[test]]\nname = 'a'\n[dev-dependencies.pbt]\npackage = \"pbt-harness\" # ours",
            "[package]\nx = \"\"\"\n[a] \\\" \"\"\"\ny = 1.5\n[dependencies]\n\"pbt\".package = 'pbt-harness'",
            "[target.'cfg(unix)'.dev-dependencies]\na = { b = [] }\npbt = { package = 'pbt-harness' }",
        ] {
            assert_eq!(name(manifest).as_deref(), Some("pbt"), "{manifest}");
        }
        let inheriting = "[dev-dependencies]\nother.workspace = true\nshared.workspace = true";
        assert_eq!(name(inheriting).as_deref(), Some("shared"));
    }

    #[test]
    fn other_mentions_rename_nothing() {
        for manifest in [
            "[dev-dependencies]\npbt-harness = '1'\nother.workspace = true",
            "[dev-dependencies]\n# pbt = { package = 'pbt-harness' }",
            "[build-dependencies]\npbt = { package = 'pbt-harness' }",
            "[patch.crates-io]\npbt = { package = 'pbt-harness' }",
            "[workspace.dependencies]\npbt = { package = 'pbt-harness' }",
        ] {
            assert_eq!(name(manifest), None, "{manifest}");
        }
    }
}
