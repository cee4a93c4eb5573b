//! The choice of rules.

/// Swarm testing (Groce and others, 2012): each rule's weight has a factor of its own for a whole attempt,
/// so that cases differ in kind and not only in detail. This is how far the factors spread, in a choice among
/// few rules and among many. A fault that needs three rules of thirty is met when most others are off.
pub(crate) const SWARM_SPREADS: [[u8; 2]; 8] = [
    [0, 0],
    [0, 0],
    [0, 1],
    [0, 2],
    [1, 2],
    [2, 3],
    [2, 4],
    [3, 6],
];
pub(crate) const MANY_RULES: usize = 8;
/// Each rule stays possible, since the proof may need it.
pub(crate) const MOST_SWARM_HALVINGS: u32 = 10;
/// What follows a vague rule has nothing to do with what went before, like the code after a jump. So a swarm
/// divides its weight by the first of these, and at the last step of a recursion multiplies it by the second.
pub(crate) const EARLY_VAGUENESS: u64 = 16;
pub(crate) const LATE_VAGUENESS: u64 = 4;
/// A state has one more element, and of the kind that a rule asks for, about once in this many. A rule that
/// takes several is weighed up by that for each but the first, up to so many elements.
pub(crate) const ELEMENT_RARITY: u64 = 4;
pub(crate) const MOST_RARE_ELEMENTS: u32 = 4;
/// Weights are scaled by this, so that dividing them loses little.
pub(crate) const WEIGHT_UNIT: u64 = 1 << 14;
/// One attempt in this many splits evenly between siblings, which gives full trees.
pub(crate) const BALANCED_PERIOD: u64 = 8;
/// Of the others, one in this many often gives all to one sibling, which gives deep ones.
pub(crate) const LOPSIDED_PERIOD: u64 = 3;
/// The weight of all hypotheses together, in quarters of that of the rules which end a proof. Terms
/// that use their variables show more faults than constants do.
pub(crate) const HYPOTHESIS_QUARTERS: [u64; 4] = [2, 4, 8, 16];
/// The odds that `any` repeats an earlier value, so that equal strings come up as equal numbers do.
pub(crate) const REPEATED_VALUE_ODDS: [u64; 5] = [0, 0, 4, 4, 10];
/// Of the attempts with such repeats, one in this many also repeats strings that a regex describes, at
/// these odds. Keys seldom meet otherwise.
pub(crate) const REPEATED_MATCH_PERIOD: u64 = 3;
pub(crate) const REPEATED_MATCH_ODDS: u64 = 10;
/// In one such attempt of this many, strings are names. They are repeated whole and at these odds, since a fault
/// in scoping needs several that are the same.
pub(crate) const FEW_NAMES_PERIOD: u64 = 3;
pub(crate) const FEW_NAMES_ODDS: u64 = 11;
/// The odds that a repeated list of scalars is repeated only at its start, as paths and keys are.
pub(crate) const SHARED_START_ODDS: u64 = 6;
/// The odds that a free one is otherwise cut or edited, for code that searches or compares.
pub(crate) const EDITED_ODDS: u64 = 8;
/// How many earlier values are looked at for one of the right type.
pub(crate) const REPEATED_VALUE_LOOKS: usize = 8;
/// So many tables of one body choose in a random order, and the rest in turn. Each of these has all the
/// constraints revised, and by then a long chain is cut into short ones.
pub(crate) const MOST_SHUFFLED_TABLES: u32 = 48;
