//! How large an `auto` case and its parts are.

// The scale of an `auto` case: the greatest size of each of its parts.

/// Enumeration has covered the tiniest cases, so even the first draws have some room.
pub(crate) const LEAST_SCALE: u32 = 8;
/// What the scale grows by over a run. Trees of some thirty nodes show faults in rebalancing.
pub(crate) const SCALE_GROWTH: u64 = 60;
/// The cases over which it grows, at most, and then starts again. A default run draws so many.
pub(crate) const RAMP: u64 = 750;
/// Small cases are cheap and find most faults, so each case divides the growth by one of these.
pub(crate) const SCALE_DIVISORS: [u64; 8] = [1, 1, 2, 2, 2, 3, 4, 6];
/// In a long run, the scale gains the square root of the case's number over this.
pub(crate) const SLOW_GROWTH_DIVISOR: u64 = 16;
/// The scale of a large case: past the 256 of a byte and the 512 of a block, yet a body that is
/// quadratic stays quick.
pub(crate) const LARGE_SCALE: u32 = 600;
/// One case in this many is large. That is seven in a default run, and under half its work.
pub(crate) const LARGE_PERIOD: u64 = 96;
/// Within the ramp they come at its end, this far apart, so that every thread and shard has some.
pub(crate) const LATE_LARGE_PERIOD: u64 = 7;
/// A long run multiplies that scale and [`LARGE_PERIOD`] by the square root of the ramps that it has been
/// through, up to this.
pub(crate) const MOST_LARGE_FACTOR: u64 = 100;
/// The scale of a middling case: past the 64 and 128 of a word, a chunk or a small buffer. A fault that
/// needs such a length and one thing more needs more tries than the large cases give.
pub(crate) const MIDDLING_SCALE: u32 = 160;
/// One case in this many is middling, in the second half of each ramp. That is 23 in a default run. A long run
/// multiplies it as it does [`LARGE_PERIOD`], since its ordinary cases grow towards that scale.
pub(crate) const MIDDLING_PERIOD: u64 = 16;
/// One ordinary case in this many is *roomy*, in the second half of each ramp. That is 29 in a default run, and a long run multiplies it too.
/// Each of its chains may have the second number of elements, whatever lies around it. Else no two payloads of a script would be long.
pub(crate) const ROOMY_PERIOD: u64 = 13;
pub(crate) const ROOMY_SCALE: u32 = 100;
/// So that such a case stays cheap, the chains of a crowd share a scale of this many elements.
pub(crate) const ROOMY_ELEMENTS: u32 = 4_096;
/// A regex with a loop in a loop is one chain, which has to hold so many inner ones.
pub(crate) const ROOMY_LOOPS: u32 = 5;
/// The odds that a part of a middling or large case is cut to a round size: a power of two, or next to one.
pub(crate) const ROUND_SIZE_ODDS: u64 = 4;
/// With binders or a context, a step and the user's own check both cost as much as the term is large. So the scale
/// of such a part is at most this many times the square root of any other's. The second is for
/// a context, which costs less, in a middling or large case.
pub(crate) const BINDER_SCALE_FACTORS: [u32; 2] = [3, 6];
/// The odds that an ordinary case halves that. Such terms have far too many small forms to enumerate.
pub(crate) const HALVED_TERM_ODDS: u64 = 8;
/// Large cases take these in turn: how many levels of parts stay small, so that those inside them
/// can be large.
pub(crate) const LARGE_NESTINGS: [u8; 7] = [0, 1, 0, 2, 1, 0, 0];
/// The odds that any other part is then in the upper half of its scale. In the first large case each is in the top quarter.
pub(crate) const LARGE_PART_ODDS: u64 = 14;

// The size of a part.

/// The odds that an outermost part takes the larger of two even draws. Its least values are few, and
/// have been enumerated.
pub(crate) const LARGER_SIZE_ODDS: u64 = 13;
/// The odds that it is empty or has one element, if a case has several. That has not been enumerated beside a long one.
pub(crate) const LEAST_SIZE_ODDS: u64 = 2;
/// The odds that an outermost piece of a list is cut to any magnitude, so that a picked element is often near an end.
pub(crate) const SHORT_PIECE_ODDS: u64 = 7;
/// In one ordinary attempt of this many, each outermost tree is one leaf, if leaves hold data. A function of two
/// JSON values would else hardly ever get two numbers.
pub(crate) const LEAF_ROOT_PERIOD: u64 = 13;
/// The parts inside a part of size `n` have this many times its scale over `n`, so that each level
/// of nesting has about as many elements as the one above.
pub(crate) const INNER_SCALE_FACTOR: u32 = 2;
/// So that none is starved, they still have the square root of its scale, while that makes no more elements than the
/// first number. The cells of a large table then have the second.
pub(crate) const MOST_CROWD_ELEMENTS: u32 = 1 << 16;
pub(crate) const LEAST_INNER_SCALE: u32 = 2;
/// In one case of the first number, and one roomy case of the second, each such chain is in the upper half of its scale.
/// Else a list of records nearly always has one with an empty name, at which code may stop.
pub(crate) const FULL_PERIODS: [u64; 2] = [11, 3];
/// One chain in this many inside another part is an outlier, as one long record among many is, and at most
/// about so many of a crowd.
pub(crate) const OUTLIER_PERIOD: u32 = 32;
pub(crate) const MOST_OUTLIERS: u32 = 8;
/// It is up to this many times the case's scale, and at most just past the 256 of a byte.
pub(crate) const OUTLIER_FACTOR: u32 = 4;
pub(crate) const MOST_OUTLIER_SIZE: u32 = 300;
/// A part that comes after a chain has its scale less one part in this many, so that a series of them ends.
/// In a middling or large case it loses half of the chain's size, so that all together have at most twice the scale.
pub(crate) const SEQUEL_LOSS_DIVISOR: u32 = 16;
/// Parts nested deeper than this may be empty. Else a recursion through `all` would never end.
pub(crate) const MOST_NESTING: u8 = 5;
/// They are empty once there are this many of them for each unit of the case's scale. Where each node
/// must have children, halving the scale alone would leave hundreds of thousands.
pub(crate) const CROWD_A_SCALE: u32 = 8;
/// A part is wound up after this much fuel, so that rules which check each pair of elements give
/// shorter lists and not slower runs.
pub(crate) const PART_FUEL: u64 = 512;
pub(crate) const PART_FUEL_A_SCALE: u64 = 24;
/// Every so many large cases, a part has enough fuel to check all pairs of 300 elements, and every so many middling ones of 160.
pub(crate) const QUADRATIC_PERIOD: u64 = 4;
pub(crate) const QUADRATIC_FUEL_A_SCALE: u64 = 250;
/// How often the elements of a list get a share of a recursion that they have in common with it,
/// as the blocks in a list of statements do. Any odds at all leave the list itself short.
pub(crate) const NESTED_ELEMENT_ODDS: [u64; 7] = [0, 0, 0, 2, 4, 8, 16];
/// What those odds gain for a tree that starts in some other part, since that has no other nodes to grow by.
pub(crate) const NODE_ODDS: u64 = 3;
/// In one attempt of this many, an element with no share is a leaf. In the others it takes any of its
/// rules, each in its least form.
pub(crate) const LEAF_LIST_PERIOD: u64 = 3;
/// In a lopsided attempt such an element leaves the rest of the list at most one part in this many, which nests deeply.
pub(crate) const LOPSIDED_REST_DIVISOR: u32 = 4;
/// A tree inside another value has its scale halved up to this many times. Its large forms cost the
/// most, and a fault that needs it at all seldom needs them. In an ordinary case, one that the rules
/// leave open is halved once more.
pub(crate) const INNER_TREE_HALVINGS: u32 = 4;
/// The odds that a level tree has one more node at a place on its foot. A removal is passed up the tree
/// only where those are sparse, and an insertion only where they are dense.
pub(crate) const FRINGE_ODDS: [u64; 5] = [0, 1, 2, 5, 10];
/// How many counted lists a goal looks at for its own. Only the lists in its first element lie between.
pub(crate) const COUNTED_LIST_LOOKS: usize = 8;
/// A part that starts on a list looks at so many of its cells. That burns no fuel, so a goal that
/// fails again and again on a list which has run away would otherwise take minutes.
pub(crate) const MOST_MEASURED_CELLS: u32 = 1_024;
/// A walk compares what it looks for with so many nodes of each element. Each character of a key is two.
pub(crate) const CLASH_LOOKS: u32 = 64;
/// The odds that the picks of an attempt go to a few places, and how many those are. So one account has most of the
/// payments, and a table in a list has runs and gaps as one of facts does under a swarm.
pub(crate) const FAVOURITE_PLACES: [(u64, u64); 10] = [
    (0, 0),
    (0, 0),
    (0, 0),
    (0, 0),
    (0, 0),
    (0, 0),
    (0, 0),
    (8, 1),
    (15, 1),
    (16, 3),
];
/// Where a recursion cuts a list into pieces, an attempt makes them at most this long. Zero is no limit, which
/// gives only a few pieces.
pub(crate) const GRAINS: [u32; 10] = [0, 0, 0, 0, 1, 2, 4, 8, 16, 64];
/// A walk counts at most this many nodes below each branch that it may take.
pub(crate) const MOST_COUNTED_NODES: u64 = 1_024;

// A length or height with a stated range.

/// A range of this many lengths is drawn evenly. A wider one is drawn evenly so seldom that it
/// costs no more on average, and otherwise near its foot.
pub(crate) const EVEN_LENGTHS: u128 = 32;
/// An outermost one may cost as much as a range of this many times its scale, so that a body sees some dozens
/// from the middle of a range of thousands.
pub(crate) const EVEN_LENGTHS_A_SCALE: u32 = 6;
/// A length of so many rows or pages is drawn as their number would be. Rows longer than this count as
/// several, which bounds the cost.
pub(crate) const MOST_STRIDE: u32 = 16;
/// With no stated maximum, nearly every case has a block of up to this length. Longer ones are so much rarer
/// that they cost no more. The factors of a floor of up to twice this are drawn first in one case of four.
pub(crate) const AFFORDABLE_STRIDE: u64 = 512;
/// From this many parts down, the ranges that are drawn evenly come to about so many elements at each
/// level. A tree with up to ten children a node would otherwise have no end.
pub(crate) const CROWDED_NESTING: u8 = 2;
pub(crate) const CROWDED_ELEMENTS: u64 = 256;
/// One ordinary case in this many takes each magnitude of a wide range alike.
pub(crate) const MAGNITUDE_PERIOD: u64 = 64;
/// One in this many takes a round length, up to the second number, where blocks and buffers end.
pub(crate) const ROUND_LENGTH_PERIOD: u64 = 12;
pub(crate) const MOST_ROUND_LENGTH: u128 = 1 << 10;
/// An extreme case has its lengths at their ends if that makes no more than so many elements.
pub(crate) const MOST_EXTREME_ELEMENTS: u128 = 2_048;
/// The odds of an end of the range, where it is drawn evenly.
pub(crate) const END_ODDS: u64 = 1;
/// Every so many large cases, a length is the greatest of its range.
pub(crate) const GREATEST_PERIOD: u64 = 3;
/// Fuel for more steps than this is taken to mean "no limit". A large case has the fuel for about so many.
pub(crate) const MOST_ALLOWANCE: u32 = 4_096;
/// No length is drawn further above its foot than the default fuel can build.
pub(crate) const MOST_LENGTH: u128 = 1 << 17;
/// A limit on an exponent from here up is mostly the width of its type, and no range that a length should cover.
pub(crate) const TYPES_EXPONENT: i128 = 31;
/// The odds that a total with no minimum above one is left to the recursion, and not drawn first.
pub(crate) const OPEN_TOTAL_ODDS: u64 = 10;
/// The draws for a counter, after which the recursion decides it.
pub(crate) const COUNTER_DRAWS: u64 = 4;
/// A length with a greater minimum than this is drawn first, as if it had a maximum too. Else the steps
/// that it forces would leave its part no fuel for more.
pub(crate) const LONG_MINIMUM: i128 = 16;
/// A scalar whose stated maximum is greater than this is a *floor* of any length that has to keep up with it.
/// Ordinary cases cover a smaller range.
pub(crate) const LEAST_FLOOR: i128 = 64;
/// The odds that an ordinary case draws a floor before its length. In the others it falls anywhere below
/// that, its last place included.
pub(crate) const FLOOR_ODDS: u64 = 8;
/// Lengths that add up to exactly this or less are each drawn from all that is left. A greater total would cost too much in
/// every case, where a number could make it up.
pub(crate) const EVEN_TOTAL: u128 = 1_024;
/// Floors are sought through so many scalars in between. Here and along a chain of comparisons, only so many
/// of the latest constraints on each are read, since a hub has hundreds.
pub(crate) const MOST_DEMAND_LEVELS: u32 = 3;
pub(crate) const MOST_DEMAND_LOOKS: usize = 8;
/// How many open settings of a recursion are drawn before it runs: the flags of a configuration, or a set of an enum.
pub(crate) const MOST_SETTINGS: usize = 32;
/// How many waiting goals are looked at, to see what a leader must leave for them.
pub(crate) const AGENDA_LOOKS: usize = 16;
/// A product may miss its aim by one part in this many, which leaves it several pairs of factors.
pub(crate) const SLACK_DIVISOR: i128 = 4;
/// What each step that builds a counted length adds to the fuel allowed: its own, and enough to
/// generate an element. The rules ask for that length, so the draw is not thereby too costly.
pub(crate) const FUEL_A_COUNTED_STEP: u64 = 128;
/// How far up a chain of comparisons a length looks for its limit, and along how many edges of each.
pub(crate) const MOST_LIMIT_LEVELS: u32 = 4;
