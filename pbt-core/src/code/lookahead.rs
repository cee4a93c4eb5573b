//! What the index leaves unchecked of a rule's head, and the comparisons between its variables, in a form that can be tested without binding.

use super::Match;
use super::instruction::Slot;
use crate::lean::Each;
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
    /// The first is less than the second, by at least so much.
    Less(Path, Path, i64),
}

/// A comparison of two integers or characters that a rule's body makes, whatever else it does.
pub(super) struct Guard {
    pub(super) sides: [Slot; 2],
    pub(super) is_strict: bool,
}

impl Probe {
    pub(super) fn of_rule(head: &[Match], guards: &[Guard], arity: u32) -> Box<[Self]> {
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
        for &Guard { sides, is_strict } in guards {
            if let [Some(lesser), Some(greater)] = sides.each(|it| paths.get(it.index())) {
                probes.push(Self::Less(
                    lesser.clone(),
                    greater.clone(),
                    is_strict.into(),
                ));
            }
        }
        probes.into()
    }

    /// `false` only if the rule does not fit the goal at `base`. An unknown is taken to match
    /// anything: it nearly always does, and the occurs check would walk all of the other side.
    #[inline(always)]
    pub(crate) fn passes(&self, heap: &mut Heap, base: Addr) -> bool {
        let (Self::Node(path, _)
        | Self::Constant(path, _)
        | Self::Same(path, _)
        | Self::Less(path, ..)) = self;
        let Some(term) = path.follow(heap, base) else {
            return true;
        };
        let other: Cell = match self {
            Self::Node(_, functor) => return term.has_functor_of(*functor) || term.is(Tag::Apply),
            Self::Less(_, path, gap) => {
                let greater: Option<Cell> = path
                    .follow(heap, base)
                    .filter(|it| it.is(Tag::Small) && term.is(Tag::Small));
                return greater.is_none_or(|it| term.small_value() + gap <= it.small_value());
            }
            Self::Constant(_, constant) => *constant,
            Self::Same(_, path) => match path.follow(heap, base) {
                Some(other) => other,
                None => return true,
            },
        };
        heap.could_unify([term, other])
    }
}
