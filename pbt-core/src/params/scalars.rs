//! The values of scalars.

/// How far from zero small integers lie: a constant, and eighths of the size. A narrow band makes
/// keys collide, and a wide one keeps them apart.
pub(crate) const RADII: [(u32, u32); 4] = [(2, 1), (2, 4), (8, 8), (100, 64)];
/// In a case whose values are spread, the radius is this many times its scale.
pub(crate) const SPREAD_RADIUS_FACTOR: u32 = 8;
/// The odds that a scalar repeats an earlier one.
pub(crate) const REPEAT_ODDS: [u64; 4] = [0, 2, 4, 10];
/// In one ordinary case of this many nearly all scalars of a type are equal.
pub(crate) const UNIFORM_PERIOD: u64 = 32;
pub(crate) const UNIFORM_NEAR_ODDS: [u64; 2] = [0, 1];
/// In one attempt of this many a `bool` is true at other odds than even, which gives full and empty words of bits.
pub(crate) const UNEVEN_TRUTH_PERIOD: u64 = 4;
pub(crate) const UNEVEN_TRUTH_ODDS: [u64; 4] = [0, 1, 15, 16];
/// In the case at this place of that period, they rise or fall instead, by these steps.
/// Each looks so far back for one of its type, past the other fields of a record.
pub(crate) const TREND_TURN: u64 = 20;
pub(crate) const TREND_STEPS: [i8; 4] = [1, 1, 2, 5];
/// The odds that a value keeps to the trend. Below full odds a list is nearly sorted, or has several runs.
pub(crate) const TREND_ODDS: [u64; 4] = [15, 16, 16, 16];
pub(crate) const TREND_LOOKS: usize = 8;
/// In one attempt of this many, each number is drawn evenly from all its values. With any bias, a long
/// list has some two that are equal.
pub(crate) const PLAIN_PERIOD: u64 = 10;
/// The same among roomy cases, which are too few for a fault that needs a long list and two unremarkable values.
pub(crate) const PLAIN_ROOMY_PERIOD: u64 = 2;
/// The same for a case with few scalars in the second half of a run, when small ones would only repeat.
pub(crate) const FEW_PLAIN_PERIOD: u64 = 2;
/// The odds that any other attempt keeps its free integers between zero and one of these. They are
/// often positions, counts or ids, and code stops early unless several of them are valid at once.
pub(crate) const INDEX_ODDS: u64 = 4;
pub(crate) const GREATEST_INDICES: [u32; 4] = [1, 2, 3, 7];
/// A repeat is of one of the latest this many, so that a huge case needs no second copy of itself.
pub(crate) const MOST_REMEMBERED: usize = 1 << 12;
/// The odds that a repeat is off by a little, and by how much. Most such faults are off by one.
pub(crate) const NEAR_ODDS: u64 = 3;
pub(crate) const NEAR_OFFSETS: [i32; 14] = [-4, -3, -2, -1, -1, -1, -1, 1, 1, 1, 1, 2, 3, 4];
/// The odds of an edge value, and of one from anywhere in the domain.
pub(crate) const EDGE_ODDS: [u64; 4] = [0, 0, 1, 4];
pub(crate) const WIDE_ODDS: [u64; 6] = [0, 0, 0, 2, 8, 16];
/// The cases at this turn of this period are extreme. It is a multiple of [`POWERS_PERIOD`], so that they take no power's turn.
pub(crate) const EXTREME_PERIOD: u64 = 18;
pub(crate) const EXTREME_TURN: u64 = 11;
/// The odds that a value of such a case is one short of its end.
pub(crate) const INSET_ODDS: u64 = 4;
/// The odds that an integer at an edge is a round number. In a case with few scalars they are the first
/// of the next two if there is just one, whose ends are soon seen, and else the second.
pub(crate) const ROUND_ODDS: [u64; 4] = [0, 0, 2, 8];
pub(crate) const FEW_ROUND_ODDS: [u64; 2] = [13, 1];
/// Limits, prices and times are round in decimal, or in minutes, hours and days. One less is all nines.
pub(crate) const ROUND_UNITS: [u32; 10] = [
    10,
    60,
    100,
    1_000,
    3_600,
    10_000,
    86_400,
    100_000,
    1_000_000,
    1_000_000_000,
];
pub(crate) const ROUND_OFFSETS: [i8; 6] = [-1, -1, 0, 0, 0, 1];
/// A domain no wider than this is small enough to be covered by even draws.
pub(crate) const EVEN_WIDTH: u128 = 1 << 16;
/// The odds that a case draws a stated range evenly: one of that width, and a wider one.
pub(crate) const EVEN_RANGE_ODDS: [u64; 2] = [12, 10];
/// The same for an unsigned integer that has only a maximum. They are lower, since that may only keep a sum from overflowing.
pub(crate) const EVEN_CAPPED_ODDS: u64 = 6;
/// One total in this many is shared out about evenly.
pub(crate) const FAIR_TOTAL_PERIOD: u64 = 2;
/// So few scalars can all be at an edge at once, or be looked up among many others.
pub(crate) const FEW: usize = 3;
/// The odds that such a few are looked up among the many, and that all of them then miss.
pub(crate) const LOOKUP_ODDS: u64 = 15;
pub(crate) const ALL_MISS_ODDS: u64 = 1;
/// The odds that one of them is a neighbour of the one before, and how far off. Two operations on a
/// collection mostly meet where they are close.
pub(crate) const NEIGHBOUR_ODDS: u64 = 12;
pub(crate) const NEIGHBOURS: [isize; 16] = [-6, -5, -4, -3, -2, -1, 0, 0, 0, 0, 1, 2, 3, 4, 5, 6];
/// The odds that any other is aimed at the first or the last of the many, which code treats apart.
pub(crate) const OUTERMOST_ODDS: u64 = 6;
/// One case in this many with so few has them all at an edge.
pub(crate) const ALL_EDGES_PERIOD: u64 = 4;
/// The same for a case with any number, since an overflow often needs two edges at once. It comes at this turn of the
/// period, and half a period later integers have only their corners.
pub(crate) const MANY_EDGES_PERIOD: u64 = 16;
pub(crate) const EDGES_TURN: u64 = 2;
/// Of those with few, one in this many goes through the powers of two in turn, so that a default run has them all.
pub(crate) const POWERS_PERIOD: u64 = 2;
/// The first cases take no such turns, since a body may draw just one from each run.
pub(crate) const UNORDERED_CASES: u64 = 8;
/// One scalar in this many leaves a few greater ones only the room that they must have.
pub(crate) const TIGHT_PERIOD: u64 = 16;
/// In one attempt of this many, the first of any chain does so half of the time, and a later one now and then.
/// Else a long sorted list would never start late in its range, or have a wide gap.
pub(crate) const LEAPING_PERIOD: u64 = 5;
/// The odds that a character is of a class that breaks code.
pub(crate) const ODD_CHARACTER_ODDS: [u64; 7] = [0, 0, 1, 2, 4, 10, 16];
/// In one ordinary attempt of the first number, and one larger of the second, free text is *prose*. Faults in wrapping,
/// splitting and counting lines need many words, which the classes alone hardly ever make.
pub(crate) const PROSE_PERIODS: [u64; 2] = [16, 4];
/// The odds that a character of prose ends a word.
pub(crate) const PROSE_ODDS: u64 = 5;
/// In a list of bytes or characters, a streak is at most the length so far over the first number,
/// and at most the second. So a short list has none, and a long one costs few full draws.
pub(crate) const STREAK_DIVISOR: u32 = 4;
pub(crate) const LONGEST_STREAK: u32 = 64;
/// Prose and trends have none until they are longer than any large case of a default run.
pub(crate) const LONGEST_UNSTREAKED: u32 = 1_024;
/// A small float is a whole number of one of these parts.
pub(crate) const FLOAT_PARTS: [f64; 5] = [1.0, 1.0, 2.0, 10.0, 1000.0];
/// The odds that a float which is drawn by its magnitude is a power of two.
pub(crate) const WHOLE_POWER_ODDS: u64 = 4;
/// In a path, the weight of a character of any kind, where each separator has one. It makes parts of a few letters.
pub(crate) const LETTER_WEIGHT: u32 = 7;
/// A term that is drawn alone leaves room for at most so many others in its chain of comparisons.
pub(crate) const MOST_CHAIN_LOOKS: u32 = 1_024;
