//! Failing, and trying again.

// A whole attempt.

/// The attempts at one case.
pub(crate) const MOST_TRIES: u32 = 96;
/// The fuel for all of them, besides some for each unit of size. It is a few hundredths of a second.
pub(crate) const CASE_FUEL: u64 = 250_000;
pub(crate) const CASE_FUEL_A_SIZE: u64 = 256;
/// The fuel for the first, besides some for each unit of size. Most draws need under a tenth.
pub(crate) const ATTEMPT_FUEL: u64 = 4_096;
pub(crate) const ATTEMPT_FUEL_A_SIZE: u64 = 96;
/// The same for `random` and `noweight`, whose size is only a limit that few draws come near, and for a part that no rule concerns.
pub(crate) const FREE_FUEL_A_SIZE: u64 = 4;
/// What that is multiplied by as attempts keep running out, so that the rules can force a large
/// proof at a third more than its cost.
pub(crate) const ATTEMPT_FUEL_GROWTH: u64 = 4;
/// After a failure that took more fuel than this, the scale is divided by that. Where draws often
/// fail, a second try at the same size would double the cost of a run.
pub(crate) const CHEAP_FUEL: u64 = 256;
pub(crate) const RETREAT: u32 = 4;
/// An eager draw of more goals than this is made again small or, failing that, left to the machine.
/// It is enough for a few mebibytes.
pub(crate) const MOST_EAGER_GOALS: u64 = 1 << 22;
/// The attempts that only get smaller, before larger ones are tried too.
pub(crate) const SHRINKING_TRIES: u32 = 3;
/// Through so many of them, a part that no rule concerns keeps its scale. By then it may be to blame after all.
pub(crate) const FREE_SCALE_TRIES: u32 = 8;
/// The dead ends that an attempt may meet, besides one for each step that it gets further.
pub(crate) const DEAD_ENDS: u64 = 32;
/// How many nested choices may grow a part past its size. They are tried in turn: a small number
/// leaves a dead end soon, and a large one lets the rules force a deep proof.
pub(crate) const OVERDRAFTS: [u16; 5] = [8, 4, 40, u16::MAX, u16::MAX];
/// After a failure, all but one attempt in this many gives up variety to be likelier to succeed.
pub(crate) const VARIED_PERIOD: u32 = 4;
/// Such an attempt counts the bytes of a string as ASCII where it can, and so does any other one in this many.
pub(crate) const ASCII_PERIOD: u64 = 2;
/// After a failure, one attempt in this many runs the goals as written, in case their order is wise.
pub(crate) const AS_WRITTEN_PERIOD: u32 = 4;
/// One attempt in this many defers side conditions. That suits goals which need a type to be inhabited, and
/// the others have richer types.
pub(crate) const DEFERRING_PERIOD: u64 = 2;
/// Of the attempts that wind up by a fixed order of rules, one in this many keeps to it however deep that goes.
pub(crate) const STEADY_PERIOD: u64 = 4;
/// In one first attempt of this many, a total is labelled among its summands, and so has edges of its own. In the others they decide it.
pub(crate) const EARLY_TOTAL_PERIOD: u64 = 5;
/// One first attempt in this many guesses that a signed field is a measure, and that a tree has one of each measure.
/// In the others the field may be a key or a balance, and the tree may have several.
pub(crate) const MEASURE_PERIOD: u64 = 2;
/// A filter may refuse every small case, so by turns an attempt is up to this much larger for each
/// failure.
pub(crate) const GROWTH_A_FAILURE: u32 = 16;
/// The most nodes of output for each step of a proof. A proof of fewer steps is not measured.
pub(crate) const MOST_NODES_A_STEP: u32 = 128;
/// After so many tries with no proof, one that is too large for that will do.
pub(crate) const ANY_SIZE_TRIES: u32 = 12;
/// So many tries refuse a length far beyond any that is drawn, since it may be an index that came up by chance.
pub(crate) const DOUBTING_TRIES: u32 = 32;
/// So many tries may run out of memory, at about a second each, before that is an error of the run.
pub(crate) const MOST_OUTGROWN: u32 = 3;
/// A run whose first this many draws all fail gives up.
pub(crate) const FIRST_DRAWS: u64 = 12;
/// An endless run gives up after this many in a row.
pub(crate) const MOST_FAILED_DRAWS: u64 = 100;
/// How many failures without progress start a backjump. More let local repairs finish, and fewer
/// leave a wrong early choice sooner.
pub(crate) const PATIENCE: u32 = 12;
/// A large attempt is patient for this share of its steps, if that is more.
pub(crate) const PATIENCE_DIVISOR: u32 = 32;
/// How often a chain takes one step again, to be able to go on. A protocol has few ways to end.
pub(crate) const MOST_RETAKES: u32 = 3;
/// How many steps it looks back, past those that only wind down what the last real choice left.
pub(crate) const RETAKE_LOOKS: u32 = 16;
/// In one attempt of this many it does not, so that the steps which end it also come early.
pub(crate) const YIELDING_PERIOD: u64 = 4;
/// Going back a little seldom makes a proof that is too large fit.
pub(crate) const MOST_OVERFLOWS: u32 = 32;

// A value that a constraint or a test refuses.

/// The draws for one variable on its first turn, and on its second.
pub(crate) const DRAWS: [u64; 2] = [6, 256];
/// An eager draw goes through a range of up to so many values, once it has met only taken ones this often.
pub(crate) const MOST_SWEPT: u128 = 1 << 12;
pub(crate) const DRAWS_BEFORE_SWEEP: u64 = 32;
/// So many draws leave room for its neighbours in a chain. After that, it is that room which may be refused.
pub(crate) const FAIR_DRAWS: u64 = 4;
/// After a refusal, one draw in this many is from anywhere. The others double the radius, up to
/// this many times, and start again.
pub(crate) const WIDE_RETRY_PERIOD: u64 = 4;
pub(crate) const RADIUS_DOUBLINGS: u64 = 8;
/// For a test: the odds of a value that it already holds, such as an account's number, and else of
/// a tiny one, such as the next index.
pub(crate) const HELD_ODDS: u64 = 7;
pub(crate) const TINY_ODDS: u64 = 6;
pub(crate) const TINY_RADIUS: u32 = 2;
/// In one attempt of this many, it is given a held value only after it has refused another. Else a model
/// would lose keys faster than it gains them, and never fill up.
pub(crate) const FRESH_PERIOD: u64 = 2;
/// How often each scalar that a test has accepted tries to move. Fewer leave it near where it was first accepted.
pub(crate) const WANDERING_ROUNDS: u64 = 16;
/// One move in this many is to anywhere, and one keeps the low bits. The others are steps of any magnitude up to
/// the value's own, or up to the second number.
pub(crate) const WANDERING_MOVES: u64 = 4;
pub(crate) const LEAST_WANDERING_REACH: u128 = 64;
/// One attempt in this many gauges its tests, which takes some dozens of runs of each. A range
/// narrower than the second number is left to the walk. It mostly means that the scalars depend on each other.
pub(crate) const GAUGING_PERIOD: u64 = 3;
pub(crate) const LEAST_GAUGED_WIDTH: i128 = 64;
/// The draws for a test of scalars alone, before it is given up. They take about a millisecond.
pub(crate) const SCOUTING_TRIES: u32 = 2_048;
/// Enough that a constructor among five is missed once in some thousand tests.
pub(crate) const SHAPE_TRIES: u32 = 32;
/// Each refusal adds one to the scale of the shapes. One in this many adds half their square, which takes
/// the last as far as a large case, at a bounded cost to a test that wants them small. For that one, every other
/// try has a quarter of the scale for each such period gone by.
pub(crate) const LEAP_PERIOD: u32 = 4;
/// One try in this many favours the strings that the case already holds. That includes first tries, or a model
/// would mostly get the operations that take any key.
pub(crate) const SEEKING_PERIOD: u64 = 2;
/// For each shape. The shape may be what is refused, so these are few.
pub(crate) const SCALAR_TRIES: u32 = 6;
/// When the test reads a scalar itself. A filter that admits one in ten then fails once in 800.
pub(crate) const BARE_SCALAR_TRIES: u32 = 64;
/// When other goals built the shapes, which backtracking can change.
pub(crate) const INNER_SCALAR_TRIES: u32 = 2;
/// The tries that are kept after a test has passed, for a dead end further on.
pub(crate) const SPARE_TRIES: u32 = 2;
/// How many parts of the inputs are searched for values to draw again.
pub(crate) const HELD_PARTS: usize = 256;
/// How many constraints are searched for a test that computes an input. Older tests have mostly run.
pub(crate) const RECENT_CONSTRAINTS: u32 = 24;
/// Each step runs the test, so only as many scalars as a record has wander.
pub(crate) const MOST_WANDERERS: usize = 8;
