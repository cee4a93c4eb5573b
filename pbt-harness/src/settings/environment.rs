//! The `PBT_*` environment variables.

use std::env::{self, VarError};
use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::io::Read;
use std::time::Duration;

use super::overrides::{Overrides, Shard};
use crate::hash;

const MOST_THREADS: usize = 1024;
const MOST_CERTIFICATE_BYTES: u64 = pbt_core::syntax::MAX_BYTES as u64;

/// Reads every variable. An error names the one at fault.
pub(crate) fn overrides() -> Result<Overrides, String> {
    Ok(Overrides {
        seed: given_seed()?,
        cases: read("PBT_CASES", cases)?,
        time: read("PBT_TIME", search_time)?,
        cert: read("PBT_CERT", certificate)?,
        shard: read("PBT_SHARD", shard)?,
        threads: read("PBT_THREADS", threads)?,
        shrink_time: read("PBT_SHRINK_TIME", duration)?,
        stats: read("PBT_STATS", switch)?.unwrap_or(false),
        strict: read("PBT_STRICT", switch)?.unwrap_or(false),
        isolate: read("PBT_ISOLATE", switch)?,
        timeout: read("PBT_TIMEOUT", search_time)?,
    })
}

pub(crate) fn persist() -> Result<bool, String> {
    Ok(read("PBT_PERSIST", switch)?.unwrap_or(true))
}

fn given_seed() -> Result<Option<u64>, String> {
    read("PBT_SEED", |text| {
        match text.strip_prefix("0x") {
            Some(digits) => u64::from_str_radix(digits, 16).ok(),
            None => whole_number(text),
        }
        .ok_or_else(|| "expected a whole number that fits in 64 bits".to_owned())
    })
}

/// `PBT_SEED`, or else a fresh seed.
pub(crate) fn seed() -> Result<u64, String> {
    Ok(given_seed()?.unwrap_or_else(entropy))
}

/// The seed for a property that was given none. Under nextest it lasts for the whole run, since a
/// retry with a new seed would pass a real failure off as flaky. Each round of
/// `--stress-count` is there to try something new, and has its own.
pub(crate) fn fresh_seed(property: &str) -> u64 {
    match env::var("NEXTEST_RUN_ID") {
        Ok(run) => {
            let round: String = env::var("NEXTEST_STRESS_CURRENT").unwrap_or_default();
            hash::of_text(&format!("{round} {run} {property}"))
        }
        Err(_) => entropy(),
    }
}

pub(crate) fn entropy() -> u64 {
    RandomState::new().hash_one(())
}

/// The variables, besides the seed, that decide which cases run and whether they pass.
pub(crate) const CHOOSING: [&str; 5] = [
    "PBT_CERT",
    "PBT_CASES",
    "PBT_TIME",
    "PBT_SHARD",
    "PBT_STRICT",
];
/// Those that decide what becomes of a crash or a hang.
pub(crate) const ISOLATING: [&str; 2] = ["PBT_ISOLATE", "PBT_TIMEOUT"];

/// Those of the variables that are set, as a shell takes them.
pub(crate) fn assignments(names: &[&str]) -> Vec<String> {
    names
        .iter()
        .filter_map(|name| {
            let value: String = read(name, |text| Ok(text.to_owned())).ok()??;
            Some(format!("{name}={}", shell_word(&value)))
        })
        .collect()
}

pub(crate) fn shell_word(text: &str) -> String {
    if text
        .chars()
        .all(|c| c.is_alphanumeric() || "/@._-:".contains(c))
    {
        text.to_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

/// An empty variable counts as unset, which is how CI templates leave one out.
fn read<T>(name: &str, parse: fn(&str) -> Result<T, String>) -> Result<Option<T>, String> {
    match env::var(name) {
        Err(VarError::NotPresent) => Ok(None),
        Err(VarError::NotUnicode(_)) => Err(format!("{name} is not valid Unicode")),
        Ok(text) if text.trim().is_empty() => Ok(None),
        Ok(text) => parse(text.trim())
            .map(Some)
            .map_err(|fault| format!("{name} is {text:?}: {fault}")),
    }
}

fn whole_number(text: &str) -> Option<u64> {
    text.replace('_', "").parse().ok()
}

fn cases(text: &str) -> Result<u64, String> {
    whole_number(text)
        .filter(|&cases| cases > 0)
        .ok_or_else(|| "expected a whole number, at least 1".to_owned())
}

fn threads(text: &str) -> Result<usize, String> {
    text.parse()
        .ok()
        .filter(|threads| (1..=MOST_THREADS).contains(threads))
        .ok_or_else(|| format!("expected a whole number from 1 to {MOST_THREADS}"))
}

fn duration(text: &str) -> Result<Duration, String> {
    humantime::parse_duration(text)
        .map_err(|_| "expected a number with a unit, such as 500ms, 5s or 2m".to_owned())
}

fn search_time(text: &str) -> Result<Duration, String> {
    match duration(text)? {
        Duration::ZERO => Err("no case can run in no time".to_owned()),
        time => Ok(time),
    }
}

fn shard(text: &str) -> Result<Shard, String> {
    text.split_once('/')
        .and_then(|(number, of)| Shard::new(number.trim().parse().ok()?, of.trim().parse().ok()?))
        .ok_or_else(|| "expected i/n with i from 1 to n, such as 1/4".to_owned())
}

fn switch(text: &str) -> Result<bool, String> {
    match text.to_ascii_lowercase().as_str() {
        "1" | "true" => Ok(true),
        "0" | "false" => Ok(false),
        _ => Err("expected 1 or 0".to_owned()),
    }
}

fn certificate(text: &str) -> Result<String, String> {
    let Some(path) = text.strip_prefix('@') else {
        return Ok(text.to_owned());
    };
    let mut contents: String = String::new();
    File::open(path)
        .and_then(|file| {
            file.take(MOST_CERTIFICATE_BYTES + 1)
                .read_to_string(&mut contents)
        })
        .map_err(|error| format!("cannot read that file: {error}"))?;
    if contents.len() as u64 > MOST_CERTIFICATE_BYTES {
        return Err(format!(
            "that file is larger than {} MiB",
            MOST_CERTIFICATE_BYTES >> 20
        ));
    }
    Ok(contents.trim_start_matches('\u{feff}').trim().to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_count_from_one() {
        assert_eq!(shard("1/4").unwrap().index_and_count(), (0, 4));
        assert_eq!(shard("4 / 4").unwrap().index_and_count(), (3, 4));
        for bad in ["0/4", "5/4", "1/0", "1", "a/b", "-1/2", "1/2/3"] {
            assert!(shard(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn a_time_needs_a_unit() {
        assert_eq!(search_time("1.5s"), Ok(Duration::from_millis(1500)));
        assert!(search_time("5").is_err());
        assert!(search_time("0s").is_err());
        assert_eq!(duration("0"), Ok(Duration::ZERO));
    }

    #[test]
    fn counts_are_positive() {
        assert_eq!(cases("10_000"), Ok(10_000));
        assert!(cases("0").is_err() && cases("1e3").is_err() && threads("0").is_err());
    }

    #[test]
    fn shell_words_are_quoted_when_they_must_be() {
        assert_eq!(shell_word("1/4"), "1/4");
        assert_eq!(shell_word("term 'a'"), r"'term '\''a'\'''");
    }
}
