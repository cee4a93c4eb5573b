//! The fingerprint and the size of one argument of a case.

use std::ops::Range;

use crate::hash::{fingerprint, fold};
use crate::rng::Rng;
use crate::run::Solver;
use crate::term::{Addr, Cell, Heap, Tag};
use crate::types::{CtorIx, Int, Interval, ListKind, Ordinal, Scalar, Shape};

/// A term can be exponentially larger than its heap. What lies past this many nodes is not read.
const MOST_NODES: u64 = 1 << 24;

const CONS: Cell = Cell::node(CtorIx::CONS, 2, Addr(0));

/// How large an argument got.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Extent {
    /// The least and the greatest value of a scalar, as Rust writes them.
    Span(String, String),
    Elements(u64),
    Characters(u64),
    Entries(u64),
    /// Constructors, variables and scalars.
    Nodes(u64),
}

impl Extent {
    /// Of an argument that had these [`Measure::size`]s. NaN is no end of a span, unless there is nothing else.
    pub(super) fn of(shape: &Shape, sizes: &mut dyn Iterator<Item = u128>) -> Option<Self> {
        let floats: Option<Interval> = match *shape {
            Shape::Scalar(scalar) if scalar.is_float() => Some(Interval::of_type(scalar)),
            _ => None,
        };
        let is_nan = |size: u128| floats.is_some_and(|it| it.float_value(size).is_nan());
        let mut ends: [u128; 2] = [sizes.next()?; 2];
        for size in sizes.filter(|&size| !is_nan(size)) {
            ends = match is_nan(ends[0]) {
                true => [size; 2],
                false => [ends[0].min(size), ends[1].max(size)],
            };
        }
        Some(Self::between(shape, ends))
    }

    fn between(shape: &Shape, [least, greatest]: [u128; 2]) -> Self {
        let count: u64 = greatest as u64;
        match *shape {
            Shape::Scalar(scalar) => {
                let text = |size: u128| spell(scalar, Interval::of_type(scalar).key(size));
                Self::Span(text(least), text(greatest))
            }
            Shape::List { kind, .. } => match kind {
                ListKind::Text => Self::Characters(count),
                ListKind::Map => Self::Entries(count),
                _ => Self::Elements(count),
            },
            _ => Self::Nodes(count),
        }
    }
}

pub(super) fn spell(scalar: Scalar, key: Int) -> String {
    match scalar {
        Scalar::Integer { .. } => key.to_string(),
        Scalar::Bool => (key != 0).to_string(),
        Scalar::Char => format!("{:?}", char::from_u32(key.as_u32()).unwrap_or_default()),
        Scalar::F32 => format!("{:?}", Scalar::f32_of_key(key.as_i64())),
        Scalar::F64 => format!("{:?}", Scalar::f64_of_key(key.as_i64())),
    }
}

/// What the size of an argument is.
#[derive(Clone, Copy, Debug)]
pub(super) enum Gauge {
    /// With the ordinal of zero.
    Value(Ordinal),
    Length,
    Nodes,
}

impl Gauge {
    pub(super) fn of(shape: &Shape) -> Self {
        match shape {
            Shape::Scalar(scalar) => Self::Value(scalar.zero()),
            Shape::List { .. } => Self::Length,
            _ => Self::Nodes,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Measure {
    /// The same for equal values, whatever their bound variables are called.
    pub(super) fingerprint: u64,
    /// A scalar's ordinal, a list's length, or else the number of nodes.
    pub(super) size: u128,
}

/// Keeps its stacks from one term to the next.
#[derive(Debug, Default)]
pub(super) struct Measurer {
    /// Fields that are still to be read, with the number of lambdas around them.
    pending: Vec<(Addr, Addr, u32)>,
    binders: Vec<Cell>,
}

impl Measurer {
    #[inline]
    pub(super) fn measure(&mut self, heap: &mut Heap, term: Cell, gauge: &Gauge) -> Measure {
        let term: Cell = heap.resolve(term);
        if let (true, Gauge::Value(zero)) = (term.is(Tag::Small), gauge) {
            return Measure {
                fingerprint: term.small_value() as u64,
                size: (term.small_value() as u128).wrapping_add(*zero),
            };
        }
        let (fingerprint, nodes): (u64, u64) = self.read(heap, term);
        let size: u128 = match *gauge {
            Gauge::Value(zero) => {
                (heap.int_value(term).unwrap_or_default().as_u128()).wrapping_add(zero)
            }
            Gauge::Length => length(heap, term).into(),
            Gauge::Nodes => nodes.into(),
        };
        Measure { fingerprint, size }
    }

    /// The fingerprint, and the number of nodes.
    fn read(&mut self, heap: &mut Heap, mut term: Cell) -> (u64, u64) {
        let (mut hash, mut nodes): (u64, u64) = (0, 0);
        let (mut next, mut end, mut depth): (Addr, Addr, u32) = (Addr(0), Addr(0), 0);
        self.pending.clear();
        while nodes < MOST_NODES {
            term = heap.deref(term);
            // Which of the cells that it points at are its parts.
            let (first, last): (u32, u32);
            if term.is(Tag::Node) && !term.is_run() {
                (hash, nodes) = (fold(hash, term.symbol()), nodes + 1);
                (first, last) = (0, term.arity());
            } else if term.is(Tag::Small) {
                (hash, nodes) = (fold(hash, term.symbol()), nodes + 1);
                (first, last) = (0, 0);
            } else if term.is_run() {
                let keys: Range<usize> = heap.run(term).0;
                nodes += 2 * keys.len() as u64;
                for &key in &heap.packed[keys] {
                    hash = fold(fold(hash, CONS.symbol()), Cell::of_packed(key).symbol());
                }
                (first, last) = (1, 2);
            } else {
                term = heap.resolve(term);
                if term.is(Tag::Node) || term.is(Tag::Small) {
                    continue;
                }
                hash = fold(hash, self.rare_symbol(heap, term, depth as usize));
                nodes += u64::from(!term.is(Tag::Lambda));
                (first, last) = match term.tag() {
                    Tag::Lambda => (1, 2),
                    Tag::Apply => (0, 2),
                    _ => (0, 0),
                };
            }
            if first < last {
                if next.0 < end.0 {
                    self.pending.push((next, end, depth));
                }
                (next, end) = (term.addr() + first, term.addr() + last);
                depth += term.is(Tag::Lambda) as u32;
            } else if next.0 == end.0 {
                let Some(fields) = self.pending.pop() else {
                    break;
                };
                (next, end, depth) = fields;
            }
            (term, next) = (Cell::reference(next), next + 1);
        }
        (hash, nodes)
    }

    fn rare_symbol(&mut self, heap: &Heap, term: Cell, depth: usize) -> u64 {
        let word: u64 = match term.tag() {
            Tag::Big => fingerprint(heap.int_value(term)),
            Tag::Lambda => {
                self.binders.truncate(depth);
                self.binders.push(heap.arg(term, 0));
                0
            }
            Tag::Apply => 0,
            _ => (self.binders[..depth].iter().rposition(|&name| name == term))
                .map_or(u64::MAX, |level| level as u64),
        };
        fold(word, term.tag() as u64)
    }
}

impl Solver {
    /// The same for equal cases.
    pub(crate) fn fingerprint(&mut self) -> u64 {
        let mut measurer: Measurer = Measurer::default();
        let (heap, outputs): (&mut Heap, &[Cell]) = self.outputs().terms();
        (outputs.iter()).fold(0, |hash, &it| Rng::mix(hash, measurer.read(heap, it).0))
    }
}

fn length(heap: &mut Heap, mut list: Cell) -> u64 {
    let mut length: u64 = 0;
    while list.is_run() || (list.is(Tag::Node) && list.arity() == 2) {
        length += if list.is_run() {
            heap.run(list).0.len() as u64
        } else {
            1
        };
        list = heap.resolve_arg(list, 1);
    }
    length
}
