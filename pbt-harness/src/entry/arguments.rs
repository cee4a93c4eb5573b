//! libtest's command line.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Pretty,
    Terse,
    Json,
}

#[derive(Debug, Default)]
pub(super) struct CommandLine {
    filters: Vec<String>,
    skipped: Vec<String>,
    exact: bool,
    pub(super) list: bool,
    /// Only the ignored properties run.
    pub(super) ignored: bool,
    pub(super) include_ignored: bool,
    test: bool,
    bench: bool,
    quiet: bool,
    format: Option<Format>,
    /// `None` leaves it to the terminal.
    pub(super) colour: Option<bool>,
    pub(super) test_threads: Option<usize>,
    pub(super) exclude_should_panic: bool,
    /// Passing properties say what they showed.
    pub(super) show_output: bool,
    pub(super) help: bool,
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
    PBT_PERSIST, PBT_ISOLATE, PBT_TIMEOUT, PBT_STRICT, RUST_TEST_THREADS, RUST_TEST_NOCAPTURE,
    NO_COLOR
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
        if line.ignored && line.include_ignored {
            return Err("`--ignored` and `--include-ignored` exclude each other".to_owned());
        }
        Ok(line)
    }

    fn apply(
        &mut self,
        option: &str,
        mut value: impl FnMut() -> Result<String, String>,
    ) -> Result<(), String> {
        match option {
            "--list" => self.list = true,
            "--exact" => self.exact = true,
            "--ignored" => self.ignored = true,
            "--include-ignored" => self.include_ignored = true,
            "--test" => self.test = true,
            "--bench" => self.bench = true,
            "-q" | "--quiet" => self.quiet = true,
            "--skip" => self.skipped.push(value()?),
            "--logfile" => self.logfile = Some(value()?),
            "--test-threads" => self.test_threads = Some(thread_count(option, &value()?)?),
            "--color" => {
                self.colour = match value()?.as_str() {
                    "auto" => None,
                    "always" => Some(true),
                    "never" => Some(false),
                    other => {
                        return Err(format!(
                            "`--color` takes auto, always or never, not {other:?}"
                        ));
                    }
                };
            }
            "--format" => {
                self.format = Some(match value()?.as_str() {
                    "pretty" => Format::Pretty,
                    "terse" => Format::Terse,
                    "json" => Format::Json,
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

    /// As in libtest, a format wins over `-q`.
    pub(super) fn format(&self) -> Format {
        let implied: Format = if self.quiet {
            Format::Terse
        } else {
            Format::Pretty
        };
        self.format.unwrap_or(implied)
    }

    /// Asked for both tests and benchmarks, libtest runs tests.
    pub(super) fn runs_tests(&self) -> bool {
        self.test || !self.bench
    }

    /// Whether the filters, if there are any, select the test, and no `--skip` does.
    pub(super) fn selects(&self, name: &str) -> bool {
        let matches = |filter: &String| -> bool {
            if self.exact {
                name == filter
            } else {
                name.contains(filter)
            }
        };
        (self.filters.is_empty() || self.filters.iter().any(matches))
            && !self.skipped.iter().any(matches)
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
        assert_eq!(line.skipped, ["b", "c"]);
        assert_eq!(line.test_threads, Some(3));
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
