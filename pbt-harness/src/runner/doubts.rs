//! The reasons to doubt a pass.

use pbt_core::run::{Audit, Census, Gap};

use super::job::Job;
use super::outcome::{Coverage, Doubt, Outcome};
use super::panics;

/// A run is in doubt if under one try in this many tested anything.
const TRIES_A_CASE: u64 = 10;

/// `proofs` are those of `given` that the search found.
pub(super) fn of_pass(
    job: &Job<'_>,
    outcome: &Outcome,
    coverage: Coverage,
    census: &Census,
    proofs: u64,
) -> Vec<Doubt> {
    // In an exhaustive search `when` is an ordinary way to pick cases, and loses none.
    let is_sample: bool = matches!(coverage, Coverage::Sampled { .. });
    let unsolved: u64 = proofs.saturating_sub(outcome.counts.cases) * u64::from(is_sample);
    let tries: u64 = outcome.counts.cases + outcome.abandoned + unsolved;
    let is_wasteful: bool = tries > TRIES_A_CASE * outcome.counts.not_discarded().max(1);
    let waste: Option<Doubt> = is_wasteful.then_some(Doubt::Waste { tries, unsolved });
    let gaps = gaps(job, coverage, census).into_iter().map(Doubt::Gap);
    waste.into_iter().chain(gaps).collect()
}

fn gaps(job: &Job<'_>, coverage: Coverage, census: &Census) -> Vec<Gap> {
    // Another shard may have what this one lacks, and a user's certificate may refuse it on purpose.
    if job.settings.shard.is_some() || job.settings.with.is_some() {
        return Vec::new();
    }
    let audit: Audit<'_> = Audit {
        census,
        settings: &job.settings.search_settings(),
        is_complete: coverage == Coverage::Complete,
        link: &|| (job.property.link)().ok(),
    };
    // Rust code that panics on a case which the run never had says nothing about the run.
    panics::guard(panics::SEARCH, || audit.gaps()).unwrap_or_default()
}
