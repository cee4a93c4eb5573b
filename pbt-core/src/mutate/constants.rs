//! Putting given constants into a case: those that the code under test compared something with.

use std::ops::Range;

use super::{pick, scalars};
use crate::lean;
use crate::rng::Rng;
use crate::rules::Program;
use crate::run::{Evidence, Found, Strings, Visit};
use crate::sketch::{LeafIx, Sketch, SketchIndex};
use crate::types::{Int, ListKind, Scalar, Shape, TypeIx};
use crate::value::{Pool, Value};

const BYTE: Scalar = Scalar::Integer {
    signed: false,
    bits: 8,
};

/// What is tried beside a number itself, for `<` and `>`.
const OFFSETS: [i8; 8] = [0, 0, 0, 0, 0, 0, -1, 1];
/// One edit in this many ignores what is known of where its constant belongs.
const BLIND_PERIOD: u64 = 4;
/// Numbers up to this are mostly counters, and easy to draw. One edit in so many may put one in.
const MOST_SMALL: u8 = 32;
const SMALL_PERIOD: u64 = 8;
/// One distance in this many is put between several scalars in a row.
const ROW_PERIOD: u64 = 2;
/// A scalar's distance from so many on each side of it may be what was compared.
const NEIGHBOURS: usize = 8;
/// A value may share its parts. Strings are looked for among this many of them.
const MOST_PARTS: usize = 1 << 16;

/// Both sides of some comparisons, with nothing to say which belong together.
#[derive(Clone, Debug, Default)]
pub struct Constants {
    /// Each read both as signed and as unsigned, and in order.
    numbers: Vec<i128>,
    texts: Vec<Vec<u8>>,
    /// The edit is to put in one of the numbers, and nothing else.
    pub(super) is_lead: bool,
}

impl Constants {
    pub fn new(mut numbers: Vec<i128>, texts: Vec<Vec<u8>>) -> Self {
        lean::sort(&mut numbers);
        numbers.dedup();
        Self {
            numbers,
            texts,
            is_lead: false,
        }
    }

    /// Numbers that every mutant is to get one of.
    pub fn lead(numbers: Vec<i128>) -> Self {
        Self {
            is_lead: true,
            ..Self::new(numbers, Vec::new())
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.numbers.is_empty() && self.texts.is_empty()
    }

    fn has(&self, key: Int) -> bool {
        i128::try_from(key).is_ok_and(|number| self.numbers.binary_search(&number).is_ok())
    }

    fn any_number(&self, admits: impl Fn(Int) -> bool, rng: &mut Rng) -> Option<Int> {
        let may_be_small: bool = rng.one_in(SMALL_PERIOD);
        let numbers = (self.numbers.iter().map(|&number| Int::from(number)))
            .filter(|&number| (may_be_small || !is_small(number)) && admits(number));
        Some(pick(rng, numbers)? + Int::from(rng.choose(&OFFSETS)))
    }

    /// Makes a number the value of a scalar, or its distance from another. It is mostly one whose
    /// own value, or distance, was compared.
    pub(super) fn put_number(&self, base: &SketchIndex, rng: &mut Rng) -> Option<Sketch> {
        let is_whole = |&leaf: &LeafIx| !base.leaf(leaf).scalar.is_float();
        let leaves: Vec<LeafIx> = base.chosen().iter().copied().filter(is_whole).collect();
        let values = leaves.iter().map(|&leaf| Reading::Value(leaf));
        let is_compared = |reading: &Reading| self.has(reading.of(base));
        let distances: Vec<Reading> = distances(base, &leaves).filter(is_compared).collect();
        let compared: Option<Reading> = match !distances.is_empty() && rng.one_in(2) {
            true => Some(rng.choose(&distances)),
            false => pick(rng, values.clone().filter(is_compared)),
        };
        let reading: Reading = (compared.filter(|_| !rng.one_in(BLIND_PERIOD)))
            .or_else(|| pick(rng, values.clone()))?;
        // What the case itself brought to a comparison is seldom what the other side wants.
        let mut own: Vec<Int> = values.chain(distances).map(|it| it.of(base)).collect();
        lean::sort(&mut own);
        let may_be_own: bool = rng.one_in(BLIND_PERIOD);
        let is_new = |number: Int| may_be_own || own.binary_search(&number).is_err();
        let (leaf, start, sign): (LeafIx, Int, Int) = match reading {
            Reading::Value(leaf) => (leaf, Int::ZERO, Int::ONE),
            Reading::Distance(a, b) => {
                let (moved, fixed): (LeafIx, LeafIx) = rng.choose(&[(a, b), (b, a)]);
                let start: Int = base.leaf(fixed).value;
                (moved, start, (base.leaf(moved).value - start).signum())
            }
        };
        let fits = |number: Int| base.leaf(leaf).scalar.contains(start + sign * number);
        let number: Int = self.any_number(|number| fits(number) && is_new(number), rng)?;
        if let Reading::Distance(first, _) = reading
            && rng.one_in(ROW_PERIOD)
        {
            return scalars::progression(base, first, number, rng);
        }
        Some(scalars::setting(base, leaf, start + sign * number, rng))
    }

    /// Writes a word, or the digits of a number, into a string or a list of bytes. A grammar may
    /// spread one word over many rules, so this edits the values, which are yet to be proved.
    pub(super) fn put_text(&self, case: &Found, rng: &mut Rng) -> Option<Found> {
        let program: &Program = &case.prepared.0.program;
        let visit = |ty: TypeIx| letter(program, ty).map_or(Visit::Enter, |_| Visit::Take);
        let strings: Strings = Strings::among(
            (program, case.pool()),
            &case.typed_outputs(),
            MOST_PARTS,
            &visit,
        );
        let nth: usize = pick(rng, 0..strings.len())?;
        let (string, ty): (Value, TypeIx) = strings.get(nth);
        let scalar: Scalar = letter(program, ty)?;
        let bytes: Vec<u8> = match self.texts.is_empty() || rng.one_in(2) {
            true => self.any_number(|_| true, rng)?.to_string().into_bytes(),
            false => pick(rng, &self.texts)?.clone(),
        };
        let word: Vec<u32> = match scalar {
            Scalar::Char => (str::from_utf8(&bytes).ok()?.chars().map(u32::from)).collect(),
            _ => bytes.into_iter().map(u32::from).collect(),
        };
        let mut pool: Pool = case.pool().clone();
        let mut letters: Vec<u32> = pool.letters(string);
        letters.splice(place_for(*word.first()?, &letters, rng), word);
        let outputs: Vec<Value> = strings.replacing(nth, &letters, &mut pool);
        let evidence: Evidence = Evidence::Missing(pool);
        Some(Found::new(&case.prepared, 0, evidence, outputs))
    }
}

fn is_small(number: Int) -> bool {
    number.abs() <= Int::from(MOST_SMALL)
}

/// A number that code may read off a case.
#[derive(Clone, Copy)]
enum Reading {
    Value(LeafIx),
    /// A length, a duration or an offset, say.
    Distance(LeafIx, LeafIx),
}

impl Reading {
    fn of(self, base: &SketchIndex) -> Int {
        match self {
            Self::Value(leaf) => base.leaf(leaf).value,
            Self::Distance(a, b) => (base.leaf(a).value - base.leaf(b).value).abs(),
        }
    }
}

/// Those between near scalars of one type. Equal ones have none.
fn distances<'a>(
    base: &'a SketchIndex,
    leaves: &'a [LeafIx],
) -> impl Iterator<Item = Reading> + 'a {
    leaves.iter().enumerate().flat_map(move |(at, &a)| {
        let is_apart = move |&&b: &&LeafIx| {
            base.leaf(a).ty == base.leaf(b).ty && base.leaf(a).value != base.leaf(b).value
        };
        let near = leaves[at + 1..].iter().take(NEIGHBOURS).filter(is_apart);
        near.map(move |&b| Reading::Distance(a, b))
    })
}

/// What the type is a string of, if it is one.
fn letter(program: &Program, ty: TypeIx) -> Option<Scalar> {
    let &Shape::List {
        element,
        kind: ListKind::Text | ListKind::Sequence,
    } = program.types.shape(ty)
    else {
        return None;
    };
    (program.types.scalar(element)).filter(|scalar| [Scalar::Char, BYTE].contains(scalar))
}

/// What a word that begins with `first` replaces: a run of letters or of digits like its own, the
/// whole string, or nothing.
fn place_for(first: u32, letters: &[u32], rng: &mut Rng) -> Range<usize> {
    let class =
        |letter: u32| char::from_u32(letter).map(|it| (it.is_alphabetic(), it.is_numeric()));
    let runs = letters.chunk_by(|&a, &b| class(a) == class(b));
    let runs = runs.scan(0, |end, run| {
        *end += run.len();
        Some(*end - run.len()..*end)
    });
    let is_blind: bool = rng.one_in(BLIND_PERIOD);
    let alike = runs.filter(|run| !is_blind && class(letters[run.start]) == class(first));
    pick(rng, alike).unwrap_or_else(|| {
        let at: usize = rng.below(letters.len() as u64 + 1) as usize;
        if rng.one_in(2) {
            at..at
        } else {
            0..letters.len()
        }
    })
}
