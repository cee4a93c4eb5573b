//! `sized`, `random` and `noweight`, which count steps.

/// `random` and `noweight` draw freely up to this size, and then wind the proof up.
pub(crate) const FREE_SIZE: u32 = 1_000;
/// Winding up may take this many times as long before the attempt is dropped.
pub(crate) const FREE_SIZE_OVERRUN: u32 = 16;
/// The scale of their scalars, since they have no size to go by.
pub(crate) const FREE_SCALAR_SIZE: u32 = 16;
/// The cases over which `sized` grows, if their number is not known.
pub(crate) const SIZED_CYCLE: u64 = 100;
/// A proof within one part in this many of the size wanted is near enough.
pub(crate) const NEARNESS: u32 = 8;
/// The steps of an element beside a recursion, in quarters of the square root of those left.
pub(crate) const ELEMENT_QUARTERS: [u32; 5] = [1, 2, 4, 4, 8];
/// As [`super::FRINGE_ODDS`]. At full odds the budget decides, which is the surest way to a given size.
pub(crate) const STEP_FRINGE_ODDS: [u64; 5] = [3, 5, 5, 8, 16];
/// A hole gets an element's share of this many steps even if none is left.
pub(crate) const SPARE_STEPS: u32 = 4;
/// A rule that can spend steps, but not on its own recursion, keeps its weight at a budget of one,
/// and loses half of it for each this many more.
pub(crate) const SIDE_GROWTH_STEPS: u64 = 6;
/// The attempts that bisect the aim with one seed.
pub(crate) const EPISODE_TRIES: u32 = 4;
/// So many episodes may miss the size before they count as failures, and make the next more alike.
pub(crate) const VARIED_EPISODES: u32 = 3;
/// The largest proof so far is taken after this many tries that found no larger one, or this many
/// episodes that stopped at its very size, which is then likely to be the greatest there is.
pub(crate) const FRUITLESS_TRIES: u32 = 32;
pub(crate) const SAME_SIZE_EPISODES: u32 = 3;
/// With each try, a proof may be short by one more part in this many.
pub(crate) const TOLERANCE: u64 = 256;
/// If this many tries find no proof that is small enough, a larger one will do.
pub(crate) const STRICT_TRIES: u32 = 24;
/// An attempt aims at no more than this many times the size wanted.
pub(crate) const MOST_AIM: u64 = 256;
