//! The table of what each pass is worth: the other suites again, with one pass off at a time.

use pbt_benches::table::Table;
use pbt_core::ablation::{Pass, switch_off_passes};
use pbt_core::shrink::passes;

use crate::{Options, Score, challenge, etna, everyday, mean};

pub(crate) fn table(options: &Options) -> Option<Table> {
    let mut table: Table = Table::new([
        "without",
        "challenge misses",
        "mean",
        "everyday misses",
        "mean",
        "ETNA misses",
        "mean",
    ]);
    let all: Vec<Pass> = passes().collect();
    for off in std::iter::once(&[][..]).chain(all.chunks(1)) {
        switch_off_passes(&[off, &options.without].concat());
        let scores: [Score; 3] =
            [challenge::score, everyday::score, etna::score].map(|score| score(options));
        scores.iter().find(|score| score.runs > 0)?;
        let name: String = (off.first()).map_or("-".to_owned(), |pass| format!("{pass:?}"));
        let cells = scores.into_iter().flat_map(|score| {
            [
                format!("{}/{}", score.runs - score.smallest, score.runs),
                mean(score.evaluations, score.runs),
            ]
        });
        table.row(std::iter::once(name).chain(cells));
    }
    Some(table)
}
