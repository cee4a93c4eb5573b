//! Gathers the Rust examples of the README and the manual, one module each, for `tests/manual.rs`.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=../README.md");
    println!("cargo::rerun-if-changed=../docs");
    let mut pages: Vec<PathBuf> = vec!["../README.md".into()];
    for entry in fs::read_dir("../docs")? {
        pages.push(entry?.path());
    }
    pages.sort();
    let mut modules: String = String::new();
    for page in pages {
        let name: String = page
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
            .replace('-', "_");
        let text: String = fs::read_to_string(&page)?;
        let mut lines = (1..).zip(text.lines());
        while let Some((number, _)) =
            lines.find(|(_, line): &(u32, &str)| line.starts_with("```rust"))
        {
            let code: Vec<&str> = lines
                .by_ref()
                .map(|(_, line)| line)
                .take_while(|line| *line != "```")
                .collect();
            writeln!(
                modules,
                "pub mod {name}_line_{number} {{\n{}\n}}",
                code.join("\n")
            )
            .map_err(io::Error::other)?;
        }
    }
    fs::write(
        Path::new(&env::var("OUT_DIR").map_err(io::Error::other)?).join("manual.rs"),
        modules,
    )
}
