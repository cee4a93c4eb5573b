//! Deleting links of a chain: elements of a list, steps of a sequence, layers of a term.

use std::rc::Rc;

use super::together::is_integer;
use super::{Gate, MANY};
use crate::lean::SortedMap;
use crate::shrink::bisect::gallop;
use crate::sketch::{At, LeafIx, SketchIndex, with_values};
use crate::types::Int;

/// Shorter runs are left to `delete_runs`, which finds them in as few tries.
const LEAST_BLOCK: usize = 4;
/// Up to this many integers are also decremented one at a time. Each costs a run for each link.
const MOST_COUNTERS: usize = 4;

impl dyn Gate + '_ {
    /// Deletes all of a long chain, then halves of it, then quarters, and so on. A short path in a tree is left
    /// to `hoist_branches`, which drops more with each try.
    pub(super) fn halve_chains(&mut self) {
        self.at_each_node(|this, base, head| {
            let forks = |link: At| base.branches(link).len() > 1;
            let is_due: bool = base.starts_chain(head)
                && base.is_representative(head)
                && (base.length(head) >= MANY || !base.chain(head).any(forks));
            let mut block: usize = if is_due { base.length(head) } else { 0 };
            while block >= LEAST_BLOCK && head < this.best().len() {
                this.delete_blocks(head, block);
                block = block.div_ceil(2);
            }
            false
        });
    }

    /// From the far end, since a prefix is the part most likely to stay valid.
    fn delete_blocks(&mut self, head: At, block: usize) {
        for first in (0..self.best().length(head)).step_by(block).rev() {
            let base: Rc<SketchIndex> = self.best().clone();
            if self.is_spent() || head >= base.len() {
                return;
            }
            self.consider(base.deleting(base.chain(head).skip(first).take(block)));
        }
    }

    /// Deletes each link, and as many after it as can go with it.
    pub(super) fn delete_runs(&mut self) {
        self.at_each_node(|this, base, at| {
            let delete = |count: usize| this.consider(base.deleting(base.chain(at).take(count)));
            base.is_representative(at) && gallop(base.length(at), delete) > 0
        });
    }

    /// Shortens a chain, and leaves those tied to it as they are. This lowers an index.
    pub(super) fn delete_untied(&mut self) {
        self.at_each_node(|this, base, head| {
            let delete = |count: usize| {
                (base.chain(head).nth(count))
                    .is_some_and(|rest| this.consider(base.hoisting(rest, head)))
            };
            base.starts_chain(head) && gallop(base.length(head), delete) > 0
        });
    }

    /// Deletes the same links from chains that are as long as each other, such as the rows of a
    /// table.
    pub(super) fn delete_in_step(&mut self) {
        self.for_each(equally_long, |this, base, heads| {
            let length: usize = base.length(heads[0]);
            (0..length).any(|first| {
                !this.is_spent()
                    && gallop(length - first, |count| {
                        let run = |&head: &At| base.chain(head).skip(first).take(count);
                        this.consider(base.deleting(heads.iter().flat_map(run)))
                    }) > 0
            });
        });
    }

    /// Takes a chain for a table, or for pages, whose sides are integers outside it. Deletes rows from
    /// either end, or the first or last column, and lowers the side that counts them.
    pub(super) fn delete_lines(&mut self) {
        self.for_each(tables, |this, base, &(head, [width, height])| {
            let (length, step): (usize, usize) =
                (base.length(head), base.leaf(width).value.as_usize());
            let mut delete = |side: LeafIx, count: usize, goes: &dyn Fn(usize) -> bool| {
                let links = base.chain(head).take(length).enumerate();
                let shorter = base.deleting(links.filter(|&(at, _)| goes(at)).map(|it| it.1));
                let lowered: Int = base.leaf(side).value - Int::from(count as u64);
                this.consider(with_values(shorter, [(side, lowered)]))
            };
            let rows: usize = base.leaf(height).value.as_usize().min(length / step);
            let _ = gallop(rows, |count| delete(height, count, &|at| at < count * step)) > 0
                || gallop(rows, |count| {
                    delete(height, count, &|at| at >= length - count * step)
                }) > 0
                || gallop(step - 1, |count| {
                    delete(width, count, &|at| at % step >= step - count)
                }) > 0
                || gallop(step - 1, |count| {
                    delete(width, count, &|at| at % step < count)
                }) > 0;
        });
    }

    /// Deletes links, and lowers by as much the chosen integers that may count them or point past
    /// them. No walk ties these to the chain: the rules only compare them, or only Rust uses them.
    pub(super) fn delete_and_decrement(&mut self) {
        self.at_each_node(|this, base, at| {
            if base.length(at) == 0 || !base.is_representative(at) {
                return false;
            }
            let earlier = std::iter::successors(base.enclosing(at), |&link| base.enclosing(link));
            let place: Int = Int::from(earlier.count() as u64);
            let end: Int = place + Int::from(base.length(at) as u64);
            counters(base, place, end).iter().any(|leaves| {
                gallop(base.length(at), |count| {
                    let lowered = |&leaf: &LeafIx| {
                        (
                            leaf,
                            place.max(base.leaf(leaf).value - Int::from(count as u64)),
                        )
                    };
                    let shorter = base.deleting(base.chain(at).take(count));
                    this.consider(with_values(shorter, leaves.iter().map(lowered)))
                }) > 0
            })
        });
    }
}

/// Guesses at which integers refer to a position after `place`, up to `end`: all that could, those
/// of each type, and each alone.
fn counters(base: &SketchIndex, place: Int, end: Int) -> Vec<Vec<LeafIx>> {
    let by_type: Vec<Vec<LeafIx>> = base.groups(|leaf| {
        (is_integer(leaf) && place < leaf.value && leaf.value <= end).then_some(leaf.ty)
    });
    let all: Vec<LeafIx> = by_type.concat();
    let mut guesses: Vec<Vec<LeafIx>> = by_type;
    if guesses.len() > 1 {
        guesses.insert(0, all.clone());
    }
    if all.len() <= MOST_COUNTERS {
        guesses.extend(all.chunks(1).map(Vec::from));
    }
    guesses
}

/// The heads of the chains of each length that several have. Of two nested ones, the inner counts.
fn equally_long(base: &SketchIndex) -> Vec<Vec<At>> {
    let mut by_length: SortedMap<usize, Vec<At>> = SortedMap::default();
    for head in (1..base.len()).filter(|&at| base.length(at) > 0 && base.starts_chain(at)) {
        let heads: &mut Vec<At> = by_length.entry(base.length(head), Vec::new());
        heads.pop_if(|outer| base.span(*outer).contains(&head));
        heads.push(head);
    }
    by_length
        .into_entries()
        .into_iter()
        .map(|(_, heads)| heads)
        .filter(|heads| heads.len() > 1)
        .collect()
}

/// Each outermost chain with each pair of integers that lie outside all chains and may be its sides,
/// if those are few.
fn tables(base: &SketchIndex) -> Vec<(At, [LeafIx; 2])> {
    let (mut heads, mut sides, mut at): (Vec<At>, Vec<LeafIx>, At) = (Vec::new(), Vec::new(), 0);
    while at < base.len() && sides.len() <= MOST_COUNTERS {
        if base.length(at) > 0 {
            heads.extend(base.is_representative(at).then_some(at));
            at = base.span(at).end;
            continue;
        }
        for &(_, leaf) in base.sketch.hints_of(&base.node(at)) {
            let value: Int = base.leaf(leaf).value;
            let is_side: bool =
                is_integer(base.leaf(leaf)) && value > 1 && value < Int::from(base.len() as u64);
            sides.extend((is_side && !sides.contains(&leaf)).then_some(leaf));
        }
        at += 1;
    }
    let mut tables: Vec<(At, [LeafIx; 2])> = Vec::new();
    for &head in heads.iter().filter(|_| sides.len() <= MOST_COUNTERS) {
        for (&width, &height) in sides
            .iter()
            .flat_map(|it| sides.iter().map(move |other| (it, other)))
        {
            let area: Int = base.leaf(width).value * base.leaf(height).value;
            if width != height && area <= Int::from(base.length(head) as u64) {
                tables.push((head, [width, height]));
            }
        }
    }
    tables
}
