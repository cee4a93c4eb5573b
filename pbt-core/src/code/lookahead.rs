//! What the index leaves unchecked of a rule's head, in a form that can be tested without binding.

use super::Match;
use super::instruction::Slot;
use crate::term::{Addr, Cell, Heap, Tag};

/// A part of a goal: an argument, and the constructor and field of each node on the way down from it.
#[derive(Clone, Debug)]
pub(crate) struct Path {
    argument: Slot,
    fields: Vec<(Cell, u32)>,
}

impl Path {
    /// The part of the goal at `base`, if it is known so far.
    #[inline(always)]
    fn follow(&self, heap: &Heap, base: Addr) -> Option<Cell> {
        let (mut term, mut fields): (Cell, &[(Cell, u32)]) =
            (heap.load(base + self.argument.0), &self.fields);
        while let [(functor, at), rest @ ..] = fields {
            if !term.has_functor_of(*functor) {
                return None;
            }
            (term, fields) = (heap.arg(term, *at), rest);
        }
        if term.is(Tag::Ref) { None } else { Some(term) }
    }
}

#[derive(Debug)]
pub(crate) enum Probe {
    Node(Path, Cell),
    Constant(Path, Cell),
    Same(Path, Path),
}

impl Probe {
    pub(super) fn of_head(head: &[Match], arity: u32) -> Box<[Self]> {
        // By slot. A head gives them out in order.
        let mut paths: Vec<Path> = Vec::new();
        for slot in 0..=arity {
            paths.push(Path {
                argument: Slot(slot),
                fields: Vec::new(),
            });
        }
        let mut probes: Vec<Self> = Vec::new();
        for step in head {
            match *step {
                Match::Node {
                    source,
                    functor,
                    first,
                } => {
                    debug_assert_eq!(first.index(), paths.len());
                    let path: Path = paths[source.index()].clone();
                    for at in 0..functor.arity() {
                        let mut field: Path = path.clone();
                        field.fields.push((functor, at));
                        paths.push(field);
                    }
                    if source.0 > arity {
                        probes.push(Self::Node(path, functor));
                    }
                }
                Match::Constant(source, leaf)
                    if source.0 <= arity && leaf.is(Tag::Node) && leaf.arity() == 0 => {}
                Match::Constant(source, constant) => {
                    probes.push(Self::Constant(paths[source.index()].clone(), constant));
                }
                Match::Same(left, right) => probes.push(Self::Same(
                    paths[left.index()].clone(),
                    paths[right.index()].clone(),
                )),
            }
        }
        probes.into()
    }

    /// `false` only if the head does not match the goal at `base`. An unknown is taken to match
    /// anything: it nearly always does, and the occurs check would walk all of the other side.
    #[inline(always)]
    pub(crate) fn passes(&self, heap: &mut Heap, base: Addr) -> bool {
        let (Self::Node(path, _) | Self::Constant(path, _) | Self::Same(path, _)) = self;
        let Some(term) = path.follow(heap, base) else {
            return true;
        };
        let other: Cell = match self {
            Self::Node(_, functor) => return term.has_functor_of(*functor) || term.is(Tag::Apply),
            Self::Constant(_, constant) => *constant,
            Self::Same(_, path) => match path.follow(heap, base) {
                Some(other) => other,
                None => return true,
            },
        };
        heap.could_unify([term, other])
    }
}
