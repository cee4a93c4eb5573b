//! Every tuning number of random search, with its reason. None affects what is a proof.
//!
//! A list is a distribution: one entry is drawn, evenly, for each attempt unless it says otherwise.
//! Odds are in sixteenths. With `--heuristics`, the benchmarks show what each is worth.

// The scale of an `auto` case: the greatest size of each of its parts.

/// Enumeration has covered the tiniest cases, so even the first draws have some room.
pub(super) const LEAST_SCALE: u32 = 8;
/// What the scale grows by over a run. Trees of some thirty nodes show faults in rebalancing.
pub(super) const SCALE_GROWTH: u64 = 60;
/// The cases over which it grows, at most, and then starts again. A default run draws so many.
pub(super) const RAMP: u64 = 750;
/// Small cases are cheap and find most faults, so each case divides the growth by one of these.
pub(super) const SCALE_DIVISORS: [u64; 8] = [1, 1, 2, 2, 2, 3, 4, 6];
/// In a long run, the scale gains the square root of the case's number over this.
pub(super) const SLOW_GROWTH_DIVISOR: u64 = 16;
/// The scale of a large case: past the 256 of a byte and the 512 of a block, yet a body that is
/// quadratic stays quick.
pub(super) const LARGE_SCALE: u32 = 600;
/// One case in this many is large. That is seven in a default run, and under half its work.
pub(super) const LARGE_PERIOD: u64 = 96;
/// Within the ramp they come at its end, this far apart, so that every thread and shard has some.
pub(super) const LATE_LARGE_PERIOD: u64 = 7;
/// A long run multiplies that scale and [`LARGE_PERIOD`] by the square root of the ramps that it has been
/// through, up to this.
pub(super) const MOST_LARGE_FACTOR: u64 = 100;
/// The scale of a middling case: past the 64 and 128 of a word, a chunk or a small buffer. A fault that
/// needs such a length and one thing more needs more tries than the large cases give.
pub(super) const MIDDLING_SCALE: u32 = 160;
/// One case in this many is middling, from the middle of the ramp on. That is 23 in a default run.
pub(super) const MIDDLING_PERIOD: u64 = 16;
/// The odds that a part of a middling or large case is cut to a round size: a power of two, or next to one.
pub(super) const ROUND_SIZE_ODDS: u64 = 4;
/// With binders or a context, a step and the user's own check both cost as much as the term is large. So the scale
/// of such a part is at most this many times the square root of any other's. The second is for
/// a context, which costs less, in a middling or large case.
pub(super) const BINDER_SCALE_FACTORS: [u32; 2] = [3, 6];
/// The odds that an ordinary case halves that. Such terms have far too many small forms to enumerate.
pub(super) const HALVED_TERM_ODDS: u64 = 8;
/// Large cases take these in turn: how many levels of parts stay small, so that those inside them
/// can be large.
pub(super) const LARGE_NESTINGS: [u8; 7] = [0, 1, 0, 2, 1, 0, 0];
/// The odds that any other part is then in the upper half of its scale.
pub(super) const LARGE_PART_ODDS: u64 = 14;

// The size of a part.

/// The odds that an outermost part takes the larger of two even draws. Its least values are few, and
/// have been enumerated.
pub(super) const LARGER_SIZE_ODDS: u64 = 13;
/// The parts inside a part of size `n` have this many times its scale over `n`, so that each level
/// of nesting has about as many elements as the one above.
pub(super) const INNER_SCALE_FACTOR: u32 = 2;
/// In one case of this many, each such chain is in the upper half of its scale. Else a list of records
/// nearly always has one with an empty name, at which code may stop.
pub(super) const FULL_PERIOD: u64 = 11;
/// One chain in this many inside another part is an outlier, as one long record among many is, and at most
/// about so many of a crowd.
pub(super) const OUTLIER_PERIOD: u32 = 32;
pub(super) const MOST_OUTLIERS: u32 = 8;
/// It is up to this many times the case's scale, and at most just past the 256 of a byte.
pub(super) const OUTLIER_FACTOR: u32 = 4;
pub(super) const MOST_OUTLIER_SIZE: u32 = 300;
/// A part that comes after a chain has its scale less one part in this many, so that a series of them ends.
/// In a middling or large case it loses half of the chain's size, so that all together have at most twice the scale.
pub(super) const SEQUEL_LOSS_DIVISOR: u32 = 16;
/// Parts nested deeper than this may be empty. Else a recursion through `all` would never end.
pub(super) const MOST_NESTING: u8 = 5;
/// They are empty once there are this many of them for each unit of the case's scale. Where each node
/// must have children, halving the scale alone would leave hundreds of thousands.
pub(super) const CROWD_A_SCALE: u32 = 8;
/// A part is wound up after this much fuel, so that rules which check each pair of elements give
/// shorter lists and not slower runs.
pub(super) const PART_FUEL: u64 = 512;
pub(super) const PART_FUEL_A_SCALE: u64 = 24;
/// Every so many large cases, a part has enough fuel to check all pairs of 300 elements.
pub(super) const QUADRATIC_PERIOD: u64 = 4;
pub(super) const QUADRATIC_FUEL: u64 = 150_000;
/// How often the elements of a list get a share of a recursion that they have in common with it,
/// as the blocks in a list of statements do. Any odds at all leave the list itself short.
pub(super) const NESTED_ELEMENT_ODDS: [u64; 7] = [0, 0, 0, 2, 4, 8, 16];
/// In a lopsided attempt such an element leaves the rest of the list at most one part in this many, which nests deeply.
pub(super) const LOPSIDED_REST_DIVISOR: u32 = 4;
/// A tree inside another value has its scale halved up to this many times. Its large forms cost the
/// most, and a fault that needs it at all seldom needs them. In an ordinary case, one that the rules
/// leave open is halved once more.
pub(super) const INNER_TREE_HALVINGS: u32 = 4;
/// The odds that a level tree has one more node at a place on its foot. A removal is passed up the tree
/// only where those are sparse, and an insertion only where they are dense.
pub(super) const FRINGE_ODDS: [u64; 5] = [0, 1, 2, 5, 10];
/// How many counted lists a goal looks at for its own. Only the lists in its first element lie between.
pub(super) const COUNTED_LIST_LOOKS: usize = 8;
/// A walk counts at most this many nodes below each branch that it may take.
pub(super) const MOST_COUNTED_NODES: u64 = 1_024;

// A length or height with a stated range.

/// A range of this many lengths is drawn evenly. A wider one is drawn evenly so seldom that it
/// costs no more on average, and otherwise near its foot.
pub(super) const EVEN_LENGTHS: u128 = 32;
/// An outermost one may cost as much as a range of this many times its scale, so that a body sees some dozens
/// from the middle of a range of thousands.
pub(super) const EVEN_LENGTHS_A_SCALE: u32 = 6;
/// A length of so many rows or pages is drawn as their number would be. Rows longer than this count as
/// several, which bounds the cost.
pub(super) const MOST_STRIDE: u32 = 16;
/// From this many parts down, the ranges that are drawn evenly come to about so many elements at each
/// level. A tree with up to ten children a node would otherwise have no end.
pub(super) const CROWDED_NESTING: u8 = 2;
pub(super) const CROWDED_ELEMENTS: u64 = 256;
/// One ordinary case in this many takes each magnitude of a wide range alike.
pub(super) const MAGNITUDE_PERIOD: u64 = 64;
/// One in this many takes a round length, up to the second number, where blocks and buffers end.
pub(super) const ROUND_LENGTH_PERIOD: u64 = 12;
pub(super) const MOST_ROUND_LENGTH: u128 = 1 << 10;
/// The odds of an end of the range, where it is drawn evenly.
pub(super) const END_ODDS: u64 = 1;
/// Every so many large cases, a length is the greatest of its range.
pub(super) const GREATEST_PERIOD: u64 = 3;
/// No length is drawn further above its foot than the default fuel can build.
pub(super) const MOST_LENGTH: u128 = 1 << 17;
/// The odds that a total with no stated minimum is left to the recursion, and not drawn first.
pub(super) const OPEN_TOTAL_ODDS: u64 = 10;
/// The draws for a counter, after which the recursion decides it.
pub(super) const COUNTER_DRAWS: u64 = 4;

// The choice of rules.

/// Swarm testing (Groce and others, 2012): each rule's weight has a factor of its own for a whole attempt,
/// so that cases differ in kind and not only in detail. This is how far the factors spread, in a choice among
/// few rules and among many. A fault that needs three rules of thirty is met when most others are off.
pub(super) const SWARM_SPREADS: [[u8; 2]; 8] = [
    [0, 0],
    [0, 0],
    [0, 1],
    [0, 2],
    [1, 2],
    [2, 3],
    [2, 4],
    [3, 6],
];
pub(super) const MANY_RULES: usize = 8;
/// Each rule stays possible, since the proof may need it.
pub(super) const MOST_SWARM_HALVINGS: u32 = 10;
/// What follows a vague rule has nothing to do with what went before, like the code after a jump. So a swarm
/// divides its weight by the first of these, and at the last step of a recursion multiplies it by the second.
pub(super) const EARLY_VAGUENESS: u64 = 16;
pub(super) const LATE_VAGUENESS: u64 = 4;
/// A state has one more element, and of the kind that a rule asks for, about once in this many. A rule that
/// takes several is weighed up by that for each but the first, up to so many elements.
pub(super) const ELEMENT_RARITY: u64 = 4;
pub(super) const MOST_RARE_ELEMENTS: u32 = 4;
/// Weights are scaled by this, so that dividing them loses little.
pub(super) const WEIGHT_UNIT: u64 = 1 << 14;
/// One attempt in this many splits evenly between siblings, which gives full trees.
pub(super) const BALANCED_PERIOD: u64 = 8;
/// Of the others, one in this many often gives all to one sibling, which gives deep ones.
pub(super) const LOPSIDED_PERIOD: u64 = 3;
/// The weight of all hypotheses together, in quarters of that of the rules which end a proof. Terms
/// that use their variables show more faults than constants do.
pub(super) const HYPOTHESIS_QUARTERS: [u64; 4] = [2, 4, 8, 16];
/// The odds that `any` repeats an earlier value, so that equal strings come up as equal numbers do.
pub(super) const REPEATED_VALUE_ODDS: [u64; 5] = [0, 0, 0, 4, 10];
/// Of the attempts with such repeats, one in this many also repeats strings that a regex describes, at
/// these odds. Keys seldom meet otherwise. They are few, since only the machine can make them.
pub(super) const REPEATED_MATCH_PERIOD: u64 = 3;
pub(super) const REPEATED_MATCH_ODDS: u64 = 10;
/// The odds that a repeated list of scalars is repeated only at its start, as paths and keys are.
pub(super) const SHARED_START_ODDS: u64 = 6;
/// The odds that a free one is otherwise cut or edited, for code that searches or compares.
pub(super) const EDITED_ODDS: u64 = 6;
/// How many earlier values are looked at for one of the right type.
pub(super) const REPEATED_VALUE_LOOKS: usize = 8;

// `sized`, `random` and `noweight`, which count steps.

/// `random` and `noweight` draw freely up to this size, and then wind the proof up.
pub(super) const FREE_SIZE: u32 = 1_000;
/// Winding up may take this many times as long before the attempt is dropped.
pub(super) const FREE_SIZE_OVERRUN: u32 = 16;
/// The scale of their scalars, since they have no size to go by.
pub(super) const FREE_SCALAR_SIZE: u32 = 16;
/// The cases over which `sized` grows, if their number is not known.
pub(crate) const SIZED_CYCLE: u64 = 100;
/// A proof within one part in this many of the size wanted is near enough.
pub(super) const NEARNESS: u32 = 8;
/// The steps of an element beside a recursion, in quarters of the square root of those left.
pub(super) const ELEMENT_QUARTERS: [u32; 5] = [1, 2, 4, 4, 8];
/// As [`FRINGE_ODDS`]. At full odds the budget decides, which is the surest way to a given size.
pub(super) const STEP_FRINGE_ODDS: [u64; 5] = [3, 5, 5, 8, 16];
/// A hole gets an element's share of this many steps even if none is left.
pub(super) const SPARE_STEPS: u32 = 4;
/// A rule that can spend steps, but not on its own recursion, keeps its weight at a budget of one,
/// and loses half of it for each this many more.
pub(super) const SIDE_GROWTH_STEPS: u64 = 6;
/// The attempts that bisect the aim with one seed.
pub(super) const EPISODE_TRIES: u32 = 4;
/// So many episodes may miss the size before they count as failures, and make the next more alike.
pub(super) const VARIED_EPISODES: u32 = 3;
/// The largest proof so far is taken after this many tries that found no larger one, or this many
/// episodes that stopped at its very size, which is then likely to be the greatest there is.
pub(super) const FRUITLESS_TRIES: u32 = 32;
pub(super) const SAME_SIZE_EPISODES: u32 = 3;
/// With each try, a proof may be short by one more part in this many.
pub(super) const TOLERANCE: u64 = 256;
/// If this many tries find no proof that is small enough, a larger one will do.
pub(super) const STRICT_TRIES: u32 = 24;
/// An attempt aims at no more than this many times the size wanted.
pub(super) const MOST_AIM: u64 = 256;

// Failing, and trying again.

/// The attempts at one case.
pub(super) const MOST_TRIES: u32 = 96;
/// The fuel for all of them, besides some for each unit of size. It is a few hundredths of a second.
pub(crate) const CASE_FUEL: u64 = 250_000;
pub(crate) const CASE_FUEL_A_SIZE: u64 = 256;
/// The fuel for the first, besides some for each unit of size. Most draws need under a tenth.
pub(crate) const ATTEMPT_FUEL: u64 = 4_096;
pub(crate) const ATTEMPT_FUEL_A_SIZE: u64 = 96;
/// The same for `random` and `noweight`, whose size is only a limit that few draws come near.
pub(super) const FREE_FUEL_A_SIZE: u64 = 4;
/// What that is multiplied by as attempts keep running out, so that the rules can force a large
/// proof at a third more than its cost.
pub(super) const ATTEMPT_FUEL_GROWTH: u64 = 4;
/// After a failure that took more fuel than this, the scale is divided by that. Where draws often
/// fail, a second try at the same size would double the cost of a run.
pub(super) const CHEAP_FUEL: u64 = 256;
pub(super) const RETREAT: u32 = 4;
/// An eager draw of more goals than this is left to the machine, which also minds time and memory.
/// It is enough for a few mebibytes.
pub(super) const MOST_EAGER_GOALS: u64 = 1 << 22;
/// The attempts that only get smaller, before larger ones are tried too.
pub(super) const SHRINKING_TRIES: u32 = 3;
/// The dead ends that an attempt may meet, besides one for each step that it gets further.
pub(super) const DEAD_ENDS: u64 = 32;
/// How many nested choices may grow a part past its size. They are tried in turn: a small number
/// leaves a dead end soon, and a large one lets the rules force a deep proof.
pub(super) const OVERDRAFTS: [u16; 5] = [8, 4, 40, u16::MAX, u16::MAX];
/// After a failure, all but one attempt in this many gives up variety to be likelier to succeed.
pub(super) const VARIED_PERIOD: u32 = 4;
/// Such an attempt counts the bytes of a string as ASCII where it can, and so does any other one in this many.
pub(super) const ASCII_PERIOD: u64 = 2;
/// After a failure, one attempt in this many runs the goals as written, in case their order is wise.
pub(super) const AS_WRITTEN_PERIOD: u32 = 4;
/// A filter may refuse every small case, so by turns an attempt is up to this much larger for each
/// failure.
pub(super) const GROWTH_A_FAILURE: u32 = 16;
/// The most nodes of output for each step of a proof. A proof of fewer steps is not measured.
pub(crate) const MOST_NODES_A_STEP: u32 = 128;
/// After so many tries with no proof, one that is too large for that will do.
pub(super) const ANY_SIZE_TRIES: u32 = 12;
/// A run whose first this many draws all fail gives up.
pub(crate) const FIRST_DRAWS: u64 = 12;
/// An endless run gives up after this many in a row.
pub(crate) const MOST_FAILED_DRAWS: u64 = 100;
/// How many failures without progress start a backjump. More let local repairs finish, and fewer
/// leave a wrong early choice sooner.
pub(super) const PATIENCE: u32 = 12;
/// A large attempt is patient for this share of its steps, if that is more.
pub(super) const PATIENCE_DIVISOR: u32 = 32;
/// How often a chain takes one step again, to be able to go on. A protocol has few ways to end.
pub(super) const MOST_RETAKES: u32 = 3;
/// How many steps it looks back, past those that only wind down what the last real choice left.
pub(super) const RETAKE_LOOKS: u32 = 16;
/// In one attempt of this many it does not, so that the steps which end it also come early.
pub(super) const YIELDING_PERIOD: u64 = 4;
/// Going back a little seldom makes a proof that is too large fit.
pub(super) const MOST_OVERFLOWS: u32 = 32;

// Scalars.

/// How far from zero small integers lie: a constant, and eighths of the size. A narrow band makes
/// keys collide, and a wide one keeps them apart.
pub(super) const RADII: [(u32, u32); 4] = [(2, 1), (2, 4), (8, 8), (100, 64)];
/// The odds that a scalar repeats an earlier one.
pub(super) const REPEAT_ODDS: [u64; 4] = [0, 2, 4, 10];
/// In one attempt of this many nearly all scalars of a type are equal: a run, a tie, or one account.
pub(super) const UNIFORM_PERIOD: u64 = 32;
pub(super) const UNIFORM_NEAR_ODDS: [u64; 2] = [0, 1];
/// In one attempt of this many a `bool` is true at other odds than even, which gives full and empty words of bits.
pub(super) const UNEVEN_TRUTH_PERIOD: u64 = 4;
pub(super) const UNEVEN_TRUTH_ODDS: [u64; 4] = [0, 1, 15, 16];
/// In the case at this place of that period, they rise or fall instead, by these steps: sorted input is
/// the worst for many algorithms. Each looks so far back for one of its type, past the other fields of a record.
pub(super) const TREND_TURN: u64 = 20;
pub(super) const TREND_STEPS: [i8; 4] = [1, 1, 2, 5];
pub(super) const TREND_LOOKS: usize = 8;
/// In one attempt of this many, each number is drawn evenly from all its values. With any bias, a long
/// list has some two that are equal.
pub(super) const PLAIN_PERIOD: u64 = 10;
/// The same for a case with few scalars in the second half of a run, when small ones would only repeat.
pub(super) const FEW_PLAIN_PERIOD: u64 = 2;
/// The odds that any other attempt keeps its free integers between zero and one of these. They are
/// often positions, counts or ids, and code stops early unless several of them are valid at once.
pub(super) const INDEX_ODDS: u64 = 4;
pub(super) const GREATEST_INDICES: [u32; 4] = [1, 2, 3, 7];
/// A repeat is of one of the latest this many, so that a huge case needs no second copy of itself.
pub(super) const MOST_REMEMBERED: usize = 1 << 12;
/// The odds that a repeat is off by a little, and by how much. Most such faults are off by one.
pub(super) const NEAR_ODDS: u64 = 3;
pub(super) const NEAR_OFFSETS: [i32; 14] = [-4, -3, -2, -1, -1, -1, -1, 1, 1, 1, 1, 2, 3, 4];
/// The odds of an edge value, and of one from anywhere in the domain.
pub(super) const EDGE_ODDS: [u64; 4] = [0, 0, 1, 4];
pub(super) const WIDE_ODDS: [u64; 6] = [0, 0, 0, 2, 8, 16];
/// The odds that an integer at an edge is a round number. In a case with few scalars they are the first
/// of the next two if there is just one, whose ends are soon seen, and else the second.
pub(super) const ROUND_ODDS: [u64; 4] = [0, 0, 2, 8];
pub(super) const FEW_ROUND_ODDS: [u64; 2] = [13, 1];
/// Limits, prices and times are round in decimal, or in minutes, hours and days. One less is all nines.
pub(super) const ROUND_UNITS: [u32; 10] = [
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
pub(super) const ROUND_OFFSETS: [i8; 6] = [-1, -1, 0, 0, 0, 1];
/// A domain no wider than this is small enough to be covered by even draws.
pub(super) const EVEN_WIDTH: u128 = 1 << 16;
/// The odds that a case draws a stated range evenly: one of that width, and a wider one.
pub(super) const EVEN_RANGE_ODDS: [u64; 2] = [12, 10];
/// The same for an unsigned integer that has only a maximum. They are lower, since that may only keep a sum from overflowing.
pub(super) const EVEN_CAPPED_ODDS: u64 = 6;
/// One total in this many is shared out about evenly.
pub(super) const FAIR_TOTAL_PERIOD: u64 = 2;
/// So few scalars can all be at an edge at once, or be looked up among many others.
pub(super) const FEW: usize = 3;
/// The odds that such a few are looked up among the many, and that all of them then miss.
pub(super) const LOOKUP_ODDS: u64 = 15;
pub(super) const ALL_MISS_ODDS: u64 = 1;
/// The odds that one of them is a neighbour of the one before, and how far off. Two operations on a
/// collection mostly meet where they are close.
pub(super) const NEIGHBOUR_ODDS: u64 = 12;
pub(super) const NEIGHBOURS: [isize; 16] = [-6, -5, -4, -3, -2, -1, 0, 0, 0, 0, 1, 2, 3, 4, 5, 6];
/// The odds that any other is aimed at the first or the last of the many, which code treats apart.
pub(super) const OUTERMOST_ODDS: u64 = 6;
/// One case in this many with so few has them all at an edge.
pub(super) const ALL_EDGES_PERIOD: u64 = 4;
/// The same for a case with any number, since an overflow often needs two edges at once. Halfway through
/// the period, integers have only their four corners, so that each pair of those is common.
pub(super) const MANY_EDGES_PERIOD: u64 = 16;
/// Of those with few, one in this many goes through the powers of two in turn, so that a default run has them all.
pub(super) const POWERS_PERIOD: u64 = 2;
/// The first cases take no such turns, since a body may draw just one from each run.
pub(super) const UNORDERED_CASES: u64 = 8;
/// One scalar in this many leaves a few greater ones only the room that they must have.
pub(super) const TIGHT_PERIOD: u64 = 16;
/// In one attempt of this many, the first of any chain does so half of the time, and a later one now and then.
/// Else a long sorted list would never start late in its range, or have a wide gap.
pub(super) const LEAPING_PERIOD: u64 = 5;
/// The odds that a character is of a class that breaks code.
pub(super) const ODD_CHARACTER_ODDS: [u64; 7] = [0, 0, 1, 2, 4, 10, 16];
/// In a list of bytes or characters, a streak is at most the length so far over the first number,
/// and at most the second. So a short list has none, and a long one costs few full draws.
pub(super) const STREAK_DIVISOR: u32 = 4;
pub(super) const LONGEST_STREAK: u32 = 64;
/// A small float is a whole number of one of these parts.
pub(super) const FLOAT_PARTS: [f64; 5] = [1.0, 1.0, 2.0, 10.0, 1000.0];
/// The odds that a float which is drawn by its magnitude is a power of two.
pub(super) const WHOLE_POWER_ODDS: u64 = 4;
/// The draws for one variable on its first turn, and on its second.
pub(super) const DRAWS: [u64; 2] = [6, 256];
/// After a refusal, one draw in this many is from anywhere. The others double the radius, up to
/// this many times, and start again.
pub(super) const WIDE_RETRY_PERIOD: u64 = 4;
pub(super) const RADIUS_DOUBLINGS: u64 = 8;
/// For a test: the odds of a value that it already holds, such as an account's number, and else of
/// a tiny one, such as the next index.
pub(super) const HELD_ODDS: u64 = 7;
pub(super) const TINY_ODDS: u64 = 6;
pub(super) const TINY_RADIUS: u32 = 2;
/// In one attempt of this many, it is given a held value only after it has refused another. Else a model
/// would lose keys faster than it gains them, and never fill up.
pub(super) const FRESH_PERIOD: u64 = 2;
/// How often each scalar that a test has accepted tries to move. Fewer leave it near where it was first accepted.
pub(super) const WANDERING_ROUNDS: u64 = 16;
/// One move in this many is to anywhere, and one keeps the low bits. The others are steps of any magnitude up to
/// the value's own, or up to the second number.
pub(super) const WANDERING_MOVES: u64 = 4;
pub(super) const LEAST_WANDERING_REACH: u128 = 64;
