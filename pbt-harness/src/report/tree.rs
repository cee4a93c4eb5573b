//! Derivations, drawn as trees.

use pbt_core::proof::Line;

use super::page::{Page, counted};

/// Deeper lines state their depth and are indented no further, or a long list would cost the
/// square of its length.
const MOST_LEVELS: usize = 12;
/// An abridged tree keeps its start, and its end, where the deepest goal of a failure is.
const HEAD_LINES: usize = 20;
const TAIL_LINES: usize = 10;
const MOST_CHARACTERS: usize = 200;
/// Places line up after the texts that are no wider than this.
const WIDEST_COLUMN: usize = 72;

pub(super) fn draw(page: &mut Page, lines: &[Line]) {
    let left_out: usize = if page.style.whole {
        0
    } else {
        lines.len().saturating_sub(HEAD_LINES + TAIL_LINES)
    };
    let left_out: usize = if left_out > 1 { left_out } else { 0 };
    let mut rows: Vec<(String, Option<String>)> = Vec::new();
    // For each level above the current line, whether more lines follow at that level.
    let mut continues: Vec<bool> = Vec::new();
    for (index, (line, has_sibling)) in lines.iter().zip(later_siblings(lines)).enumerate() {
        continues.resize(line.depth as usize, false);
        continues.push(has_sibling);
        if !(HEAD_LINES..HEAD_LINES + left_out).contains(&index) {
            let text: String =
                branches(&continues) + &page.shorten(page.finding(&line.text), MOST_CHARACTERS);
            rows.push((text, line.place.map(|place| place.to_string())));
        } else if index == HEAD_LINES {
            page.abridged = true;
            rows.push((
                format!("… {} …", counted(left_out as u64, "more line")),
                None,
            ));
        }
    }
    let widths = rows.iter().map(|(text, _)| text.chars().count());
    let column: usize = widths
        .filter(|&width| width <= WIDEST_COLUMN)
        .max()
        .unwrap_or(0);
    for (text, place) in rows {
        match place {
            Some(place) => page.item(&format!("{text:column$}   {place}")),
            None => page.item(&text),
        }
    }
}

/// For each line, whether its parent has a later child.
fn later_siblings(lines: &[Line]) -> Vec<bool> {
    let mut seen: Vec<bool> = Vec::new();
    let mut siblings: Vec<bool> = vec![false; lines.len()];
    for (line, sibling) in lines.iter().zip(&mut siblings).rev() {
        let depth: usize = line.depth as usize;
        seen.resize(depth + 1, false);
        *sibling = std::mem::replace(&mut seen[depth], true);
    }
    siblings
}

fn branches(continues: &[bool]) -> String {
    let [_root, above @ .., own] = continues else {
        return String::new();
    };
    let rails = above
        .iter()
        .take(MOST_LEVELS - 1)
        .map(|&more| if more { "│  " } else { "   " });
    let mut prefix: String = rails.chain([if *own { "├─ " } else { "└─ " }]).collect();
    if above.len() >= MOST_LEVELS {
        prefix += &format!("(depth {}) ", above.len() + 1);
    }
    prefix
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::Style;

    fn drawn(depths: impl IntoIterator<Item = u32>, whole: bool) -> String {
        let lines: Vec<Line> = depths
            .into_iter()
            .map(|depth| Line {
                depth,
                text: "g".into(),
                place: None,
            })
            .collect();
        let mut page = Page::new(Style {
            whole,
            ..Style::default()
        });
        draw(&mut page, &lines);
        page.text
    }

    #[test]
    fn branches_join_siblings() {
        let expected = "    g\n    ├─ g\n    │  └─ g\n    └─ g\n       ├─ g\n       └─ g\n    g\n";
        assert_eq!(drawn([0, 1, 2, 1, 2, 2, 0], false), expected);
    }

    #[test]
    fn a_deep_tree_costs_a_bounded_amount_a_line() {
        let whole = drawn(0..20_000, true);
        assert_eq!(whole.lines().count(), 20_000);
        assert!(whole.lines().all(|line| line.len() < 80));
        let abridged = drawn(0..20_000, false);
        assert!(
            abridged.contains("… 19,970 more lines …") && abridged.ends_with("(depth 19999) g\n")
        );
    }
}
