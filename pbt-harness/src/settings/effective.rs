//! A property's options and their overrides, resolved into the settings of one run.

use std::sync::Arc;
use std::time::{Duration, Instant};

use pbt_core::cert::Plan;
use pbt_core::fpc::Custom;
use pbt_core::run::Settings;

use super::overrides::{Overrides, Shard};
use crate::property::{Options, Property};

const DEFAULT_CASES: u64 = 1_000;

pub(crate) struct Effective {
    /// The certificate as written.
    pub(crate) cert: String,
    pub(crate) plan: Arc<Plan>,
    pub(crate) is_random: bool,
    pub(crate) with: Option<fn() -> Custom>,
    pub(crate) seed: u64,
    pub(crate) fuel: Option<u64>,
    pub(crate) cases: Option<u64>,
    /// Nobody asked for that many cases, so discards do not use them up.
    pub(crate) replaces_discards: bool,
    pub(crate) time: Option<Duration>,
    pub(crate) shard: Option<Shard>,
    pub(crate) threads: usize,
    pub(crate) shrink_time: Option<Duration>,
    pub(crate) stats: bool,
    pub(crate) isolate: bool,
    /// Only with `isolate`.
    pub(crate) timeout: Option<Duration>,
}

impl Effective {
    pub(crate) fn resolve(
        property: &Property,
        overrides: &Overrides,
        seed: u64,
    ) -> Result<Effective, String> {
        let options: &Options = &property.options;
        let (source, cert): (&str, &str) = match &overrides.cert {
            Some(cert) => ("PBT_CERT", cert),
            None => ("`cert`", options.cert.unwrap_or("auto")),
        };
        let plan: Plan =
            Plan::parse(cert).map_err(|error| format!("{source} is malformed: {error}"))?;
        if !plan.is_bounded_or_random() && options.with.is_none() {
            return Err(format!(
                "{source} is neither bounded nor random, so its search might never end; pair it with a bound, as in `.. <c> height 4`"
            ));
        }
        let is_search: bool = !plan.is_spelled();
        let time: Option<Duration> = overrides.time.or(options.time);
        let default_cases: Option<u64> =
            (plan.is_random() && time.is_none()).then_some(DEFAULT_CASES);
        let asked_cases: Option<u64> = overrides.cases.or(options.cases);
        let timeout: Option<Duration> = overrides.timeout.or(options.timeout);
        let isolate: bool = overrides
            .isolate
            .unwrap_or(options.isolate || timeout.is_some() || options.stack.is_some());
        let timeout: Option<Duration> = timeout.filter(|_| isolate);
        Ok(Effective {
            cert: cert.to_owned(),
            is_random: plan.is_random(),
            plan: Arc::new(plan),
            with: options.with.filter(|_| is_search),
            seed,
            fuel: options.fuel,
            cases: asked_cases.or(default_cases),
            replaces_discards: asked_cases.is_none() && default_cases.is_some(),
            time,
            // Only the whole search can show that a counterexample exists.
            shard: overrides
                .shard
                .filter(|shard| shard.of > 1 && is_search && property.should_fail.is_none()),
            threads: overrides.threads.filter(|_| is_search).unwrap_or(1).max(1),
            shrink_time: overrides.shrink_time,
            stats: overrides.stats,
            isolate,
            timeout,
        })
    }

    /// For a search that starts now.
    pub(crate) fn search_settings(&self) -> Settings {
        Settings {
            plan: Some(Arc::clone(&self.plan)),
            seed: self.seed,
            fuel: self.fuel,
            cases: self.cases,
            deadline: self.time.and_then(|time| Instant::now().checked_add(time)),
            shard: self.shard.map(Shard::index_and_count),
            ..Settings::default()
        }
    }
}
