//! Further draws, in place of the cases that a default run has discarded.
//!
//! They come in *stretches*, each of as many draws as cases are lacking. So the run never has too
//! many, and which draws are made does not depend on which thread finishes first.

use pbt_core::run::{Sequel, Settings};

use super::outcome::Counts;
use crate::hash;
use crate::settings::Effective;

/// A default run tries at most this many times its cases.
const MOST_LAPS: u64 = 10;

/// Each lap goes from small cases to large as a whole run does, with a seed of its own. It counts in
/// turns, in each of which every shard has one draw.
pub(super) struct Laps<'a> {
    settings: &'a Effective,
    shards: u64,
    /// The turns of a lap, which are also the cases that this shard should test.
    length: u64,
    turns: u64,
}

impl<'a> Laps<'a> {
    pub(super) fn new(settings: &'a Effective) -> Self {
        let shards: u64 = settings.shard.map_or(1, |shard| shard.of.into());
        let length: u64 = settings.cases.unwrap_or(0).div_ceil(shards);
        Self {
            settings,
            shards,
            length,
            turns: length,
        }
    }

    /// The next stretch of a run that has these counts, if it needs one.
    pub(super) fn next(&mut self, counts: Counts) -> Option<Settings> {
        // A draw that led nowhere has had all its fuel, and is not made again.
        let unreplaced: u64 =
            (counts.discarded + counts.out_of_fuel).saturating_sub(self.turns - self.length);
        let lacking: u64 = unreplaced.min(self.length.saturating_sub(counts.not_discarded()));
        if !self.settings.replaces_discards || lacking == 0 {
            return None;
        }
        let lap: u64 = Some(self.turns / self.length).filter(|&lap| lap < MOST_LAPS)?;
        let (from, lap_end): (u64, u64) = (self.turns, (lap + 1) * self.length);
        self.turns = lap_end.min(from + lacking);
        Some(Settings {
            seed: hash::of_text(&format!("{} lap {lap}", self.settings.seed)),
            cases: Some(lap_end * self.shards),
            sequel: Some(Sequel {
                first: lap * self.length * self.shards,
                units: from * self.shards..self.turns * self.shards,
            }),
            ..self.settings.search_settings()
        })
    }
}
