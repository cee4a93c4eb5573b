//! libtest's command line, of which libtest-mimic takes only a part.

use libtest_mimic::{Arguments, ColorSetting, FormatSetting};

/// What libtest-mimic does for us, and what is left for us to do.
#[derive(Debug, Default)]
pub(super) struct CommandLine {
    /// Has no filter of its own.
    pub(super) mimic: Arguments,
    filters: Vec<String>,
    pub(super) exclude_should_panic: bool,
    /// Passing properties say what they showed.
    pub(super) show_output: bool,
    pub(super) help: bool,
    /// libtest-mimic would send all its output there, and none to the terminal.
    pub(super) logfile: Option<String>,
}

pub(super) const HELP: &str = "\
Usage: [OPTIONS] [FILTERS...]

Runs the properties whose names contain any of the filters.

Options, as for libtest:
    --list, --exact, --skip FILTER, --ignored, --include-ignored, --exclude-should-panic,
    --no-capture, --show-output, --test-threads N, -q, --color auto|always|never,
    --format pretty|terse|json, --logfile PATH

Environment variables:
    PBT_SEED, PBT_CASES, PBT_TIME, PBT_CERT, PBT_SHARD, PBT_THREADS, PBT_SHRINK_TIME, PBT_STATS,
    PBT_PERSIST, PBT_ISOLATE, PBT_TIMEOUT, RUST_TEST_THREADS, RUST_TEST_NOCAPTURE, NO_COLOR
";

impl CommandLine {
    pub(super) fn parse(words: impl IntoIterator<Item = String>) -> Result<CommandLine, String> {
        let mut line: CommandLine = CommandLine::default();
        let mut words = words.into_iter();
        while let Some(word) = words.next() {
            if word == "--" {
                line.filters.extend(&mut words);
            } else if let Some(unstable) = word.strip_prefix("-Z") {
                if unstable.is_empty() {
                    words.next();
                }
            } else if word.starts_with('-') {
                let (option, mut attached): (&str, Option<String>) = match word.split_once('=') {
                    Some((option, value)) => (option, Some(value.to_owned())),
                    None => (&word, None),
                };
                line.apply(option, || {
                    attached
                        .take()
                        .or_else(|| words.next())
                        .ok_or_else(|| format!("`{option}` needs a value"))
                })?;
                if attached.is_some() {
                    return Err(format!("`{option}` takes no value"));
                }
            } else {
                line.filters.push(word);
            }
        }
        if line.mimic.ignored && line.mimic.include_ignored {
            return Err("`--ignored` and `--include-ignored` exclude each other".to_owned());
        }
        // As in libtest, a format wins over `-q`; and asked for both, it runs tests.
        line.mimic.quiet &= line.mimic.format.is_none();
        line.mimic.bench &= !line.mimic.test;
        Ok(line)
    }

    fn apply(
        &mut self,
        option: &str,
        mut value: impl FnMut() -> Result<String, String>,
    ) -> Result<(), String> {
        match option {
            "--list" => self.mimic.list = true,
            "--exact" => self.mimic.exact = true,
            "--ignored" => self.mimic.ignored = true,
            "--include-ignored" => self.mimic.include_ignored = true,
            "--test" => self.mimic.test = true,
            "--bench" => self.mimic.bench = true,
            "-q" | "--quiet" => self.mimic.quiet = true,
            "--skip" => self.mimic.skip.push(value()?),
            "--logfile" => self.logfile = Some(value()?),
            "--test-threads" => self.mimic.test_threads = Some(thread_count(option, &value()?)?),
            "--color" => {
                self.mimic.color = Some(match value()?.as_str() {
                    "auto" => ColorSetting::Auto,
                    "always" => ColorSetting::Always,
                    "never" => ColorSetting::Never,
                    other => {
                        return Err(format!(
                            "`--color` takes auto, always or never, not {other:?}"
                        ));
                    }
                });
            }
            "--format" => {
                self.mimic.format = Some(match value()?.as_str() {
                    "pretty" => FormatSetting::Pretty,
                    "terse" => FormatSetting::Terse,
                    "json" => FormatSetting::Json,
                    other => {
                        return Err(format!(
                            "`--format` takes pretty, terse or json, not {other:?}"
                        ));
                    }
                });
            }
            "--no-capture" | "--nocapture" | "--show-output" => self.show_output = true,
            "--exclude-should-panic" => self.exclude_should_panic = true,
            "-h" | "--help" => self.help = true,
            // `cargo test` hands the same words to every target, so libtest's unstable options must pass.
            "--report-time"
            | "--ensure-time"
            | "--shuffle"
            | "--force-run-in-process"
            | "--fail-fast" => {}
            "--shuffle-seed" => _ = value()?,
            _ => return Err(format!("unknown option {option:?}; see --help")),
        }
        Ok(())
    }

    /// Whether the filters, if there are any, select the test, and no `--skip` does.
    pub(super) fn selects(&self, name: &str) -> bool {
        let matches = |filter: &String| -> bool {
            if self.mimic.exact {
                name == filter
            } else {
                name.contains(filter)
            }
        };
        (self.filters.is_empty() || self.filters.iter().any(matches))
            && !self.mimic.skip.iter().any(matches)
    }
}

pub(super) fn thread_count(source: &str, text: &str) -> Result<usize, String> {
    text.parse()
        .ok()
        .filter(|&count| count > 0)
        .ok_or_else(|| format!("{source} is {text:?}: expected a whole number, at least 1"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Result<CommandLine, String> {
        CommandLine::parse(line.split_whitespace().map(str::to_owned))
    }

    #[test]
    fn values_are_not_filters() {
        let line =
            parse("a --skip b --skip=c -Z unstable-options --test-threads 3 d -- --e").unwrap();
        assert_eq!(line.filters, ["a", "d", "--e"]);
        assert_eq!(line.mimic.skip, ["b", "c"]);
        assert_eq!(line.mimic.test_threads, Some(3));
    }

    #[test]
    fn any_filter_selects() {
        let loose = parse("ab cd").unwrap();
        assert!(loose.selects("xab") && loose.selects("cd") && !loose.selects("ad"));
        let exact = parse("ab cd --exact").unwrap();
        assert!(!exact.selects("xab") && exact.selects("cd"));
    }

    #[test]
    fn mistakes_are_named() {
        for (line, fault) in [
            ("--test-threads 0", "at least 1"),
            ("--skip", "needs a value"),
            ("--exact=1", "takes no value"),
            ("--format junit", "pretty, terse or json"),
            ("--lsit", "--lsit"),
        ] {
            assert!(parse(line).unwrap_err().contains(fault), "{line}");
        }
    }
}
