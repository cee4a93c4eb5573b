//! The tables of `PBT_STATS=1`.

use std::cmp::Reverse;

use pbt_core::lean;
use pbt_core::run::RuleInfo;

use super::page::{Page, Tone, counted, number};
use crate::runner::Outcome;
use crate::show::Shown;
use crate::stats::{LabelTable, Statistics};

/// A name and a count.
type Row = (String, u64);

const MOST_ROWS: usize = 20;
const WIDEST_VALUE: usize = 60;
const WIDEST_BAR: u128 = 30;

pub(super) fn write(page: &mut Page, outcome: &Outcome, statistics: &Statistics) {
    page.paragraph(
        Tone::Heading,
        &format!("statistics of {}", outcome.property.test_name()),
    );
    page.item(&format!(
        "{}: {} discarded by assume!, {} discarded out of fuel",
        counted(outcome.counts.cases, "case"),
        number(outcome.counts.discarded),
        number(outcome.counts.out_of_fuel),
    ));
    table(
        page,
        "size, in steps",
        &size_rows(statistics.sizes.entries()),
    );
    for (name, values) in statistics.labels.entries() {
        let rows: Vec<Row> = label_rows(values);
        table(page, &format!("label {name:?}"), &rows);
    }
    let (used, unused): (Vec<Row>, Vec<Row>) = rule_rows(statistics)
        .into_iter()
        .partition(|&(_, uses)| uses > 0);
    table(page, "uses of each rule", &used);
    if !unused.is_empty() {
        page.paragraph(Tone::Warning, "rules that were never used");
        unused.iter().for_each(|(rule, _)| page.item(rule));
    }
    if let Some(observations) = &statistics.observations {
        page.paragraph(
            Tone::Plain,
            &format!("observations for Tyche are in {observations}"),
        );
    }
}

/// A generic relation has its rules once for each type, and those share their rows.
fn rule_rows(statistics: &Statistics) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for (name, &uses) in statistics
        .rules
        .iter()
        .map(rule_name)
        .zip(&statistics.rule_uses)
    {
        match rows.iter_mut().find(|(known, _)| *known == name) {
            Some((_, total)) => *total += uses,
            None => rows.push((name, uses)),
        }
    }
    rows
}

fn rule_name(rule: &RuleInfo) -> String {
    format!("{} rule {} ({})", rule.relation, rule.number, rule.place)
}

/// Ranges of equal width, few enough to read.
fn size_rows(sizes: &[(u32, u64)]) -> Vec<Row> {
    let (Some(&(least, _)), Some(&(most, _))) = (sizes.first(), sizes.last()) else {
        return Vec::new();
    };
    let width: u32 = (most - least) / MOST_ROWS as u32 + 1;
    (least..=most)
        .step_by(width as usize)
        .map(|low| {
            let high: u32 = low.saturating_add(width - 1).min(most);
            let name: String = if low == high {
                low.to_string()
            } else {
                format!("{low}..={high}")
            };
            let within = sizes.iter().filter(|(size, _)| (low..=high).contains(size));
            (name, within.map(|(_, cases)| cases).sum())
        })
        .collect()
}

/// The commonest values; those that are numbers in order of size.
fn label_rows(table: &LabelTable) -> Vec<Row> {
    let mut values: Vec<(&Shown, u64)> = table
        .values
        .iter()
        .map(|(value, &times)| (value, times))
        .collect();
    lean::sort_by_key(&mut values, |&(value, times)| (Reverse(times), value));
    let rare: Vec<(&Shown, u64)> = values.split_off(values.len().min(MOST_ROWS));
    if values.iter().all(|(value, _)| value.numeric) {
        let size = |value: &Shown| -> f64 { value.text.parse().unwrap_or(f64::NAN) };
        lean::sort_by(&mut values, &mut |(left, _), (right, _)| {
            size(left).total_cmp(&size(right))
        });
    }
    let others: u64 = table.others + rare.iter().map(|(_, times)| times).sum::<u64>();
    let rows = values
        .into_iter()
        .map(|(value, times)| (one_line(&value.text), times));
    rows.chain((others > 0).then(|| ("(others)".to_owned(), others)))
        .collect()
}

fn one_line(text: &str) -> String {
    let start: String = text.chars().take(WIDEST_VALUE).collect();
    let ellipsis: &str = if start.len() < text.len() { "…" } else { "" };
    start.replace('\n', "\\n") + ellipsis
}

fn table(page: &mut Page, heading: &str, rows: &[Row]) {
    let Some(most) = rows.iter().map(|&(_, count)| count).max() else {
        return;
    };
    let total: u64 = rows.iter().map(|&(_, count)| count).sum();
    let names: usize = rows
        .iter()
        .map(|(name, _)| name.chars().count())
        .max()
        .unwrap_or(0);
    let digits: usize = number(most).len();
    page.paragraph(Tone::Heading, heading);
    for (name, count) in rows {
        let share: f64 = 100.0 * *count as f64 / total as f64;
        let bar: String =
            "█".repeat((u128::from(*count) * WIDEST_BAR).div_ceil(most.into()) as usize);
        page.item(
            format!(
                "{name:names$}  {:>digits$}  {share:5.1}%  {bar}",
                number(*count)
            )
            .trim_end(),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn size_ranges_hold_every_case_once() {
        let rows = size_rows(&Vec::from_iter((3..=103).map(|size| (size, 2))));
        assert_eq!(rows.iter().map(|(_, cases)| cases).sum::<u64>(), 202);
        assert_eq!(
            (rows[0].0.as_str(), rows.last().unwrap().0.as_str()),
            ("3..=8", "99..=103")
        );
    }
}
