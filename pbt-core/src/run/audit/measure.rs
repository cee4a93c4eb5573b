//! The fingerprint and the size of one argument of a case.

use crate::rng::Rng;
use crate::run::Solver;
use crate::term::{Cell, Heap, Tag};
use crate::types::{CtorIx, Int, ListKind, Scalar, Shape};

/// A term can be exponentially larger than its heap. What lies past this many nodes is not read.
const MOST_NODES: u64 = 1 << 24;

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
    /// Of an argument whose [`Measure::size`]s lay between these.
    pub(super) fn new(shape: &Shape, [least, greatest]: [Int; 2]) -> Self {
        let count: u64 = greatest.as_u64();
        match *shape {
            Shape::Scalar(scalar) => Self::Span(spell(scalar, least), spell(scalar, greatest)),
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

#[derive(Clone, Copy, Debug)]
pub(super) struct Measure {
    /// The same for equal values, whatever their bound variables are called.
    pub(super) fingerprint: u64,
    /// A scalar's key, a list's length, or else the number of nodes.
    pub(super) size: Int,
}

/// Keeps its stacks from one term to the next.
#[derive(Debug, Default)]
pub(super) struct Measurer {
    /// Each with the number of lambdas around it.
    pending: Vec<(Cell, usize)>,
    binders: Vec<Cell>,
}

impl Measurer {
    pub(super) fn measure(&mut self, heap: &mut Heap, term: Cell, shape: &Shape) -> Measure {
        let term: Cell = heap.resolve(term);
        if term.is(Tag::Small) {
            let value: i64 = term.small_value();
            return Measure {
                fingerprint: value as u64,
                size: value.into(),
            };
        }
        let (fingerprint, nodes): (u64, u64) = self.read(heap, term);
        let size: Int = match shape {
            Shape::Scalar(_) => heap.int_value(term).unwrap_or_default(),
            Shape::List { .. } => length(heap, term).into(),
            _ => nodes.into(),
        };
        Measure { fingerprint, size }
    }

    /// The fingerprint, and the number of nodes.
    fn read(&mut self, heap: &mut Heap, term: Cell) -> (u64, u64) {
        let (mut hash, mut nodes): (u64, u64) = (0, 0);
        self.pending.clear();
        self.pending.push((term, 0));
        while let Some((term, depth)) = self.pending.pop().filter(|_| nodes < MOST_NODES) {
            let term: Cell = heap.resolve(term);
            if term.is_run() {
                let (keys, rest) = heap.run(term);
                nodes += 2 * keys.len() as u64;
                for &key in &heap.packed[keys] {
                    hash = Rng::mix(hash ^ Tag::Node as u64, CtorIx::CONS.index() as u64);
                    hash = Rng::mix(hash ^ Tag::Small as u64, key as u64);
                }
                self.pending.push((rest, depth));
                continue;
            }
            let mut enter = |at: u32, depth: usize| {
                self.pending.push((heap.arg(term, at), depth));
            };
            let word: u64 = match term.tag() {
                Tag::Node => {
                    (0..term.arity()).rev().for_each(|at| enter(at, depth));
                    term.ctor().index() as u64
                }
                Tag::Small => term.small_value() as u64,
                Tag::Big => {
                    let key: Int = heap.int_value(term).unwrap_or_default();
                    Rng::mix(Rng::mix(0, (key >> 64u32).as_u64()), key.as_u64())
                }
                Tag::Lambda => {
                    enter(1, depth + 1);
                    self.binders.truncate(depth);
                    self.binders.push(heap.arg(term, 0));
                    0
                }
                Tag::Apply => {
                    (0..2).for_each(|at| enter(at, depth));
                    0
                }
                _ => (self.binders[..depth].iter().rposition(|&name| name == term))
                    .map_or(u64::MAX, |level| level as u64),
            };
            hash = Rng::mix(hash ^ term.tag() as u64, word);
            nodes += u64::from(!term.is(Tag::Lambda));
        }
        (hash, nodes)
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
