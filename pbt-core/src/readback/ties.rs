//! Finding the links of a sketch that step over the same part of a value.

use crate::hash::QuickMap;
use crate::lean::Each;
use crate::machine::{Frame, FrameIx, View};
use crate::sketch::{At, Key, SketchIndex};
use crate::term::{Addr, Cell, Tag};

/// What a field holds. A rule may build a node again, or unify two, but their fields stay the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Content {
    Compound(Cell),
    /// The variable behind a scalar or a constant, since equal values need not be one part.
    Variable(Addr),
}

/// The pairs of tied links, in the sketch of the proof just found.
pub(crate) fn ties(view: &mut View<'_>, index: &SketchIndex) -> Vec<[At; 2]> {
    let mut pairs: Vec<[At; 2]> = Vec::new();
    let mut heads = (0..index.len()).filter(|&at| index.length(at) > 0 && index.starts_chain(at));
    if heads.nth(1).is_none() {
        return pairs;
    }
    // By the field that a link goes on with, and the position and content of any field.
    let mut walkers: QuickMap<(u32, u32, Content), At> = QuickMap::default();
    for link in 0..index.len() {
        let (Key::Goal(relation), Some(next)) = (index.node(link).key, index.next_link(link))
        else {
            continue;
        };
        let frames: [&Frame; 2] = [link, next].each(|at| view.frame(FrameIx(index.node(at).id.0)));
        for position in 0..view.code().program.relations[relation].parameters.len() as u32 {
            let [whole, rest]: [Cell; 2] =
                frames.each(|frame| view.resolve(view.argument(frame, position)));
            let Some(way_on) = field_holding(view, whole, rest) else {
                continue;
            };
            for at in 0..whole.arity() {
                let content: Content = match field(view, whole, at) {
                    part if is_compound(part) => Content::Compound(part),
                    _ => Content::Variable(view.home(whole.addr() + at)),
                };
                let other: At = *walkers.entry((way_on, at, content)).or_insert(link);
                pairs.extend((other != link).then_some([other, link]));
            }
        }
    }
    pairs
}

/// The field of `whole` that is `part`, or that `part` was built to match.
fn field_holding(view: &mut View<'_>, whole: Cell, part: Cell) -> Option<u32> {
    if whole == part || !is_compound(whole) || !part.is(Tag::Node) {
        return None;
    }
    (0..whole.arity()).rev().find(|&at| {
        let held: Cell = field(view, whole, at);
        held.is(Tag::Node)
            && held.has_functor_of(part)
            && (0..part.arity()).all(|inner| field(view, held, inner) == field(view, part, inner))
    })
}

fn field(view: &mut View<'_>, node: Cell, at: u32) -> Cell {
    view.resolve(view.heap().arg(node, at))
}

fn is_compound(term: Cell) -> bool {
    term.is(Tag::Node) && term.arity() > 0
}
