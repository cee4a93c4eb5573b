//! Editing a string and proving it afresh. Each character of a regex's proof is in a state of its
//! own, so no link of that proof can go without changing all that follow.

use std::ops::Range;

use super::Gate;
use crate::lean::Each;
use crate::machine::{Exhaustive, Limits};
use crate::modes::Interface;
use crate::rules::{Library, Program, Query, Relation, VarIx};
use crate::run::{Prepared, Strings, Visit};
use crate::shrink::order::Rank;
use crate::shrink::shrinker::Shrinker;
use crate::sketch::Leaf;
use crate::term::Scope;
use crate::types::{ListKind, Scalar, Shape, TypeIx};
use crate::value::{ExportMemo, Pool, Value};

/// A larger case is left to the other passes, since each try proves all of it.
const MOST_NODES: usize = 1_024;
/// Spelling takes few tries, and a character of a wide class has a dozen nodes.
const MOST_SPELLED_NODES: usize = 16_384;
/// An optional part of a regex, such as a port, is seldom longer than this at its shortest.
const LONGEST_PIECE: usize = 4;

/// What a string becomes by an edit at one of its characters, if there is one to make.
type Edit<'a> = &'a dyn Fn(&[u32], usize) -> Option<Vec<u32>>;

/// The variables that the rest of a case follows from: what a `let` reads, and not what it gives.
fn sources(query: &Query) -> Vec<VarIx> {
    match Interface::of(query) {
        Some(it) => it.made.iter().map(|&at| it.variables[at]).collect(),
        None => query.outputs.clone(),
    }
}

/// It leaves out what a change could make invalid: views, sets, maps and binders.
fn visit(program: &Program, ty: TypeIx) -> Visit {
    match *program.types.shape(ty) {
        _ if program.types.view(ty).is_some() => Visit::Skip,
        Shape::List {
            kind: ListKind::Text,
            ..
        } => Visit::Take,
        Shape::List {
            kind: ListKind::Set | ListKind::Map,
            ..
        }
        | Shape::Function { .. } => Visit::Skip,
        _ => Visit::Enter,
    }
}

impl Shrinker<'_> {
    pub(super) fn delete_characters(&mut self) {
        self.edit_characters(MOST_NODES, &|letters, at| {
            Some([&letters[..at], &letters[at + 1..]].concat())
        });
        let is_regex = |it: &Relation| it.library == Some(Library::Matches);
        if self.code().program.relations.iter().any(is_regex) {
            self.edit_matches();
        }
    }

    /// A regex may allow a piece to go only as a whole, and a simpler character only by another way.
    fn edit_matches(&mut self) {
        for length in 2..=LONGEST_PIECE {
            self.edit_characters(MOST_NODES, &|letters, at| {
                Some([&letters[..at], letters.get(at + length..)?].concat())
            });
        }
        // Two pieces that have to stay equal.
        self.edit_characters(MOST_NODES, &|letters, at| {
            let pair: &[u32] = letters.get(at..at + 2)?;
            let twin: usize =
                (at + 2..letters.len()).find(|&it| letters[it..].starts_with(pair))?;
            Some([&letters[..at], &letters[at + 1..twin], &letters[twin + 1..]].concat())
        });
        for simple in ['a', '0'].each(u32::from) {
            self.edit_characters(MOST_NODES, &|letters, at| {
                let rank = |key: u32| Scalar::Char.rank(key.into());
                (rank(simple) < rank(letters[at]))
                    .then(|| [&letters[..at], &[simple], &letters[at + 1..]].concat())
            });
        }
    }

    /// Puts a letter for each byte of the characters beyond ASCII from some place on, or else of just
    /// one. A failure that needs so many bytes would otherwise keep its widest characters.
    pub(super) fn spell_in_ascii(&mut self) {
        let is_wide = |leaf: &Leaf| leaf.scalar == Scalar::Char && leaf.value > 0x7f;
        let spelled = |letters: &[u32], places: Range<usize>| {
            let bytes = |&key: &u32| char::from_u32(key).map_or(0, char::len_utf8);
            (bytes(&letters[places.start]) > 1).then(|| {
                let mut edited: Vec<u32> = letters.to_vec();
                let count: usize = letters[places.clone()].iter().map(bytes).sum();
                edited.splice(places, vec!['a'.into(); count]);
                edited
            })
        };
        if self.best.sketch.leaves.iter().any(is_wide) {
            self.edit_characters(MOST_SPELLED_NODES, &|letters, at| {
                spelled(letters, at..letters.len())
            });
            self.edit_characters(MOST_SPELLED_NODES, &|letters, at| {
                spelled(letters, at..at + 1)
            });
        }
    }

    fn edit_characters(&mut self, most_nodes: usize, edit: Edit<'_>) {
        let prepared: Prepared = self.result.best.prepared.clone();
        let variables: Vec<VarIx> = sources(&prepared.0.program.query);
        let mut place: (usize, usize) = (0, 0);
        while self.best.len() <= most_nodes
            && let Some((pool, strings)) = self.strings(&prepared.0.program, &variables)
            && self.edit_a_character(&variables, (pool, &strings), &mut place, edit)
        {}
    }

    /// Those of the best case. It leaves the solver at that case.
    fn strings(&mut self, program: &Program, variables: &[VarIx]) -> Option<(Pool, Strings)> {
        (self.retrace(self.best.sketch.clone()) || self.complete_sketch()).then_some(())?;
        let (mut pool, mut memo): (Pool, ExportMemo) = Default::default();
        let mut roots: Vec<(Value, TypeIx)> = Vec::new();
        for &variable in variables {
            roots.push(self.solver.read(|view| {
                let term = view.variable(variable);
                Some((
                    view.value(term, Scope::ROOT, &mut pool, &mut memo).ok()?,
                    term.1,
                ))
            })?);
        }
        let strings: Strings = Strings::among((program, &pool), &roots, MOST_NODES, &|ty| {
            visit(program, ty)
        });
        Some((pool, strings))
    }

    /// Tries each character from `place` on, which is a string and a position in it, until an edit gains.
    fn edit_a_character(
        &mut self,
        variables: &[VarIx],
        (mut pool, strings): (Pool, &Strings),
        place: &mut (usize, usize),
        edit: Edit<'_>,
    ) -> bool {
        while place.0 < strings.len() && !self.is_spent() {
            let letters: Vec<u32> = pool.letters(strings.get(place.0).0);
            if place.1 >= letters.len() {
                *place = (place.0 + 1, 0);
                continue;
            }
            let Some(edited) = edit(&letters, place.1) else {
                place.1 += 1;
                continue;
            };
            let values: Vec<Value> = strings.replacing(place.0, &edited, &mut pool);
            let limits: Limits = Limits {
                // Rules may take several steps for each character.
                steps: self
                    .size
                    .saturating_mul(edited.len().div_ceil(letters.len()) as u32),
                ..Limits::NONE
            };
            self.solver.search_plainly(Exhaustive, limits);
            self.solver.bind_variables(&pool, variables, &values);
            // Rules that cannot be run backwards would stall on every character.
            let Ok(is_proved) = self.solver.advance(&[]) else {
                return false;
            };
            let rank: Option<Rank> = is_proved.then(|| self.current_rank());
            if rank.is_some_and(|rank| self.judge(rank)) {
                return true;
            }
            place.1 += 1;
        }
        false
    }
}
