//! The elements that `distinct` has seen, by their hashes, so that a new one is compared with few of them.

use crate::hash::{QuickMap, fingerprint, fold};
use crate::term::{Cell, Heap, Tag};

#[derive(Clone, Copy, Debug)]
pub(crate) struct ListPlace {
    pub(super) list: Cell,
    pub(super) position: u32,
}

impl ListPlace {
    pub(crate) fn first_of(list: Cell) -> Self {
        Self { list, position: 0 }
    }
}

#[derive(Clone, Copy, Debug)]
struct Sighting {
    place: ListPlace,
    element: Cell,
    /// Of the list, and of the element as it was then.
    hash: u64,
    /// The one before it with that hash.
    previous: Option<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Sightings {
    all: Vec<Sighting>,
    latest: QuickMap<u64, usize>,
}

impl Sightings {
    /// Notes an element as it is now. Fails, and notes nothing, if one at another place in the list is seen to be the same.
    pub(super) fn push(&mut self, heap: &mut Heap, place: ListPlace, element: Cell) -> Option<()> {
        let hash: u64 = hash_of(heap, element, fingerprint(place.list));
        let previous: Option<usize> = self.latest.get(&hash).copied();
        for at in std::iter::successors(previous, |&at| self.all[at].previous) {
            let other: &Sighting = &self.all[at];
            let is_rival: bool =
                other.place.list == place.list && other.place.position != place.position;
            (!is_rival || heap.compare(other.element, element).is_ne()).then_some(())?;
        }
        self.latest.insert(hash, self.all.len());
        self.all.push(Sighting {
            place,
            element,
            hash,
            previous,
        });
        Some(())
    }

    pub(super) fn pop(&mut self) {
        let Some(Sighting { hash, previous, .. }) = self.all.pop() else {
            return;
        };
        match previous {
            Some(previous) => self.latest.insert(hash, previous),
            None => self.latest.remove(&hash),
        };
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.all.as_slice()) + self.latest.len() * size_of::<(u64, usize)>()
    }
}

/// The same for terms that [`Heap::compare`] finds equal, so all names count alike.
fn hash_of(heap: &mut Heap, term: Cell, mut hash: u64) -> u64 {
    let (mut next, mut pending): (Option<Cell>, Vec<Cell>) = (Some(term), Vec::new());
    while let Some(term) = next
        .take()
        .or_else(|| pending.pop())
        .filter(|_| heap.tick(1))
    {
        let term: Cell = heap.resolve(term);
        let (word, parts): (u64, std::ops::Range<u32>) = match (heap.int_value(term), term.tag()) {
            (Some(key), _) => (fingerprint(key), 0..0),
            (_, Tag::Node) => (term.ctor().0.into(), 0..term.arity()),
            (_, Tag::Ref) => (fingerprint(term), 0..0),
            (_, Tag::Lambda) => (0, 1..2),
            _ => (0, 0..0),
        };
        hash = fold(hash, word);
        for at in parts.rev() {
            pending.extend(next.replace(heap.arg(term, at)));
        }
    }
    hash
}
