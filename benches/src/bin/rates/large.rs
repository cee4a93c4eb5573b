//! One value of a mebibyte: the time and memory to make it, and to shrink a failure on it.

use std::collections::BTreeSet;
use std::process::{Command, Output};
use std::time::{Duration, Instant};

use pbt_benches::peak_kilobytes;
use pbt_benches::table::Table;
use pbt_harness::__private::{Outcome, Overrides, Property};
use pbt_harness::prelude::*;

const FLAG: &str = "--large";
const SIZE: usize = 1 << 20;

#[pbt_property(cert = "sized 1048577..=1048577")]
#[ignore = "it fails on purpose"]
fn large_bytes(bytes: Vec<u8>) -> bool {
    bytes.len() < 1_000
}

#[pbt_property(cert = "sized 1048577..=1048577")]
#[ignore = "it fails on purpose"]
fn large_text(text: String) -> bool {
    text.chars().count() < 1_000
}

#[pbt_property(given = bytes.len() == SIZE)]
#[ignore = "it fails on purpose"]
fn fixed_bytes(bytes: Vec<u8>) -> bool {
    bytes[SIZE / 3..].iter().all(|&byte| byte == 0)
}

#[pbt_property(given = text.len() == SIZE)]
#[ignore = "it fails on purpose"]
fn fixed_text(text: String) -> bool {
    !text.chars().skip(1_000).any(|it| it.is_ascii_digit())
}

/// Each makes a value, and gives its size in bytes. The property fails on it.
type Row = (&'static str, fn() -> Option<usize>, &'static str);

const ROWS: [Row; 4] = [
    (
        "1 MiB `Vec<u8>`, by `sized`",
        || {
            Some(
                generate!("sized 1048577..=1048577", |xs: Vec<u8>| any(xs))
                    .seed(1)
                    .next()?
                    .len(),
            )
        },
        "large_bytes",
    ),
    (
        "1 MiB `Vec<u8>`, by `len`",
        || {
            Some(
                generate!("auto", |xs: Vec<u8>| xs.len() == SIZE)
                    .seed(1)
                    .next()?
                    .len(),
            )
        },
        "fixed_bytes",
    ),
    (
        "1 MiB `String`, by `sized`",
        || {
            Some(
                generate!("sized 1048577..=1048577", |s: String| any(s))
                    .seed(1)
                    .next()?
                    .len(),
            )
        },
        "large_text",
    ),
    (
        "1 MiB `String`, by `len`",
        || {
            Some(
                generate!("auto", |s: String| s.len() == SIZE)
                    .seed(1)
                    .next()?
                    .len(),
            )
        },
        "fixed_text",
    ),
];

/// Measures one row if that is what the arguments ask for. Its peak memory needs a process of its own.
pub(super) fn serve(arguments: &[String]) -> bool {
    let row = ROWS.iter().find(|row| arguments == [FLAG, row.0]);
    let Some((_, make, property)) = row else {
        return false;
    };
    let (before, start): (u64, Instant) = (peak_kilobytes(), Instant::now());
    let bytes: usize = make().expect("there is such a value");
    let time: Duration = start.elapsed();
    assert!(bytes >= SIZE, "only {bytes} bytes");
    println!("{:.1} ms", time.as_secs_f64() * 1e3);
    println!(
        "{:.1}x",
        ((peak_kilobytes() - before) << 10) as f64 / bytes as f64
    );
    println!("{}", shrink(property));
    true
}

fn shrink(name: &str) -> String {
    let (property, start) = (
        Property::find(name).expect("it is a property"),
        Instant::now(),
    );
    let outcome: Outcome = property.run(&Overrides {
        seed: Some(1),
        ..Overrides::default()
    });
    let value: &str = &outcome
        .counterexample()
        .unwrap_or_else(|| panic!("{}", outcome.report()))
        .values[0];
    let elements: Vec<String> = match value.strip_prefix('[') {
        Some(list) => (list.split(',').map(|it| it.replace([' ', '\n', ']'], "")))
            .filter(|it| !it.is_empty())
            .collect(),
        None => characters(value.trim_matches('"')),
    };
    let kinds: BTreeSet<&String> = elements.iter().collect();
    let time: f64 = start.elapsed().as_secs_f64();
    format!(
        "{} elements of {} values, in {time:.1} s",
        elements.len(),
        kinds.len()
    )
}

/// Of a string as `Debug` writes it.
fn characters(mut text: &str) -> Vec<String> {
    let mut found: Vec<String> = Vec::new();
    while let Some(first) = text.chars().next() {
        let length: usize = match first {
            '\\' if text.starts_with("\\u") => text.find('}').map_or(text.len(), |end| end + 1),
            '\\' => 2,
            _ => first.len_utf8(),
        };
        found.push(text[..length].to_owned());
        text = &text[length..];
    }
    found
}

pub(super) fn table(is_chosen: &dyn Fn(&str) -> bool) -> Option<Table> {
    let chosen: Vec<&str> = ROWS
        .iter()
        .map(|row| row.0)
        .filter(|name| is_chosen(name))
        .collect();
    if chosen.is_empty() || cfg!(debug_assertions) {
        return None;
    }
    let mut table: Table = Table::new(["value", "made in", "memory over its size", "shrunk to"]);
    for name in chosen {
        let mut command: Command = Command::new(std::env::current_exe().ok()?);
        let output: Output = command.args([FLAG, name]).output().ok()?;
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        let text: String = String::from_utf8_lossy(&output.stdout).into_owned();
        table.row([name].into_iter().chain(text.lines()));
    }
    Some(table)
}
