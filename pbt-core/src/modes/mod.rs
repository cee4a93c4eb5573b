//! Rules compiled for drawing a case in one pass, with no unification and no backtracking.
//!
//! A relation gets a *routine* for each way in which it is called: for the constructors and closures
//! that are known of its arguments, and the [`Flow`] of what is not. All unification is then done
//! here, once. `bst(lo, hi, Node(l, k, r)) :- lo < k, k < hi, bst(lo, k, l), bst(k, hi, r)`, called
//! with two scalars that have no values yet and a tree to make, is:
//!
//! ```text
//! registers  0 lo  1 hi  2 where the tree goes  3 its fields  4 k
//! Node(at 2, fields 3)  Scalar(at 3+1, 4)  Order(0 < 4)  Between(4 < 1)
//! Call(0, 4, 3+0)  Call(4, 1, 3+2)  Return
//! ```
//!
//! Rules are *well moded* if that works for every goal that the query reaches. A goal may go through
//! a list that another has made, copy from it, and compare its scalars. It may not ask which
//! constructor an element has, or use a binder, a `not`, a test in Rust, or arithmetic on a scalar
//! that is still to be drawn. The machine draws all the cases of such a query.

mod emit;
mod moves;
mod query;
mod shortcuts;
mod skeletons;
mod specialise;
mod terms;
mod unfold;

pub(crate) use query::{Interface, Let};
pub(crate) use specialise::compile;

use crate::analysis::{Allowance, Branching, Cost, Counter, Outline};
use crate::code::Site;
use crate::index::index_type;
use crate::rules::{RelIx, VarIx};
use crate::term::Cell;
use crate::types::{Int, Interval, TypeIx};

/// No constant is further from zero, so that no sum of them in a rule overflows.
const MOST_CONSTANT: i128 = 1 << 100;
/// No scalar starts in a register further from zero than the first, and no call moves it by more than
/// the second. So the most goals of a draw cannot make it overflow.
pub(crate) const MOST_KNOWN: i128 = 1 << 62;
const MOST_MOVE: i128 = 1 << 32;
/// The registers that a routine can reach: its own, its premise's arguments, and a spare one.
pub(crate) const WINDOW: usize = 1 << 10;

index_type!(
    /// A variable of a running routine. It holds an address, a known scalar or an open one's number.
    pub(crate) Register
);

impl Register {
    /// Always holds zero.
    pub(crate) const ZERO: Self = Self(u32::MAX);
}

index_type!(pub(crate) RoutineIx for Routine);
index_type!(pub(crate) OpIx);

/// How a part of an argument passes between a rule and its premise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Flow {
    /// The premise makes it.
    Out(Holes),
    /// A counter that the premise works out as it returns, and that is known from then on.
    Counted,
    /// An earlier goal has made it. The premise can copy it, and take its lists and tuples apart.
    Made,
    /// A later goal makes it, or some of it. The premise can only copy it.
    Pending,
    /// A scalar that has its value.
    Known,
    /// A scalar that gets its value at the end, when all its comparisons have been seen.
    Open,
}

/// What becomes of the parts of an output that the rules leave open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Holes {
    #[default]
    Simplest,
    /// There may be none, since a later goal might have had a say in them.
    Barred,
    /// They are drawn as `any` would.
    Filled,
}

/// The content of a register, plus a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operand {
    pub(crate) register: Register,
    pub(crate) offset: i128,
}

/// The same within 64 bits: a cell of the heap, or an argument.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) register: Register,
    pub(crate) offset: i64,
}

impl Place {
    fn at(register: Register) -> Self {
        Self {
            register,
            offset: 0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Source {
    Cell(Cell),
    /// Whatever is, or will be, in that place.
    Copy(Place),
    Known(Operand),
    Open(Register),
}

/// An end of an open scalar's interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limit {
    pub(crate) scalar: Register,
    pub(crate) is_high: bool,
    pub(crate) key: Operand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    AtMost(Operand, Operand),
    Differ(Operand, Operand),
    /// The limit would leave the scalar some value.
    Allows(Limit),
    /// The term at the first register has this constructor. The addresses of its fields go to the
    /// registers from the second on.
    Opens(Register, Cell, Register),
}

impl Test {
    fn implies(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::AtMost(a, b), Self::AtMost(c, d)) => {
                let slack = |low: &Operand, high: &Operand| Int::from(high.offset) - low.offset;
                (a.register, b.register) == (c.register, d.register) && slack(a, b) <= slack(c, d)
            }
            _ => self == other,
        }
    }
}

/// What a rule says of a scalar by constants alone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub(crate) within: Interval,
    /// Whether the rule sets the low end, and the high one.
    pub(crate) confined: [bool; 2],
}

/// A rule or a side of a disjunction that a proof has taken.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Use {
    /// `None` for a disjunction.
    pub(crate) relation: Option<RelIx>,
    pub(crate) number: u32,
    /// Some of the constants below.
    pub(crate) kinds: u8,
}

impl Use {
    /// A rule of the user's, which the statistics count.
    pub(crate) const USERS: u8 = 1;
    /// One of several, and not of `any`. The machine needs these to find the same proof.
    pub(crate) const CHOICE: u8 = 2;
    /// Stands for the choices that lay out a list. Its number is the list's address.
    pub(crate) const CELLS: u8 = 4;
}

/// The variable of an `in` with two ends, in a rule of the user's or else in `given`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ranged {
    pub(crate) rule: Option<(RelIx, usize)>,
    pub(crate) variable: VarIx,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub(crate) from: Place,
    /// No bits for [`Register::ZERO`], and else all.
    pub(crate) mask: i64,
    pub(crate) to: Register,
}

/// What is needed to take the growing alternative of a [`Fork`], or a step of a walk, again.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Growing {
    pub(crate) start: OpIx,
    /// It goes on to a place that has been drawn.
    pub(crate) is_walk: bool,
    /// The least that it takes with its premises, and its own.
    pub(crate) least: u32,
    pub(crate) steps: u32,
    pub(crate) taken: Use,
}

/// How a premise ends a tree or a list with a constant. Half the calls that make a tree do no more.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leaf {
    pub(crate) home: Place,
    pub(crate) cell: Cell,
    /// The least that growing would take.
    pub(crate) growth: u32,
    pub(crate) steps: u32,
    pub(crate) taken: Use,
}

/// What a premise may repeat of the value that an earlier one of its routine has made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Repetition {
    Never,
    /// It is `any` at the top of a value.
    Whole,
    /// The same for a list of scalars, which may also repeat only pieces.
    Pieces,
    /// It is `matches`, which may also repeat only the start.
    Start,
    /// It is a state of a regex. It repeats nothing, but such a start may end at it.
    Waypoint,
}

#[derive(Debug)]
pub(crate) struct Call {
    pub(crate) routine: RoutineIx,
    pub(crate) arguments: Box<[Place]>,
    /// What passes them, and how far on the premise's registers start.
    pub(crate) moves: Box<[Move]>,
    pub(crate) shift: usize,
    /// What fixes the length of its recursion: arguments, or the cells of a list.
    pub(crate) counters: Box<[Operand]>,
    /// What limits that length, and the argument's value.
    pub(crate) allowance: Option<(Allowance, Operand)>,
    pub(crate) site: Site,
    /// Where its rule goes on.
    pub(crate) next: OpIx,
    pub(crate) leaf: Option<Leaf>,
    /// Set for the call by which a chain goes on, if only its size or its place decides whether it does.
    pub(crate) again: Option<Growing>,
    pub(crate) repetition: Repetition,
}

#[derive(Debug)]
#[repr(u8)]
pub(crate) enum Op {
    /// Makes a cell for a variable that is in no argument, and leaves its address in the register.
    Allocate(Register),
    Put(Place, Source),
    /// Makes a node, and leaves the address of its fields in the register.
    Node(Place, Cell, Register),
    /// Makes a scalar that nothing else concerns.
    Draw(Place, Bounds),
    /// Makes a list cell with such a scalar in it, and leaves the tail's address in the register.
    /// Cells in a row are packed into one run.
    Append(Place, Bounds, Register),
    /// The same, as all that this alternative does before it calls its own routine, which is a fork
    /// or is counted.
    Loop(Bounds, Register, u32),
    /// A list is about to be shared, so the latest run may not grow over its start.
    EndRun,
    /// Makes an open scalar.
    Scalar(Place, Bounds, Register),
    /// Leaves in the register the open scalar that an earlier goal has made in this place.
    Reopen(Place, Bounds, Register),
    Limit(Limit),
    /// The first open scalar is less than the second by at least this much.
    Order(Register, Register, u64),
    /// The same, where the first has just been put above a third, which the second may be above too.
    Between(Register, Register, u64),
    /// Draws a length or a height.
    Counter(Bounds, Counter, Register),
    /// The same for the open scalar in the first register, unless it has just one value left.
    Force(Register, Counter, Register),
    /// The register gets the scalar that a premise has counted, plus a constant.
    Load(Place, i64, Register),
    /// The scalars of this list must all differ.
    Distinct(Place),
    /// The integers of this list must have this sum.
    Total(Place, Operand),
    /// Stands for a goal that only lays out this list, and is left to the machine's proof.
    Skeleton(Place),
    /// If it fails, the draw is stuck.
    Test(Test),
    /// The first place gets the set or map of this type that has the list in the second.
    Collect(Place, Place, TypeIx),
    Use(Use),
    Note(Ranged, Source),
    Call(Box<Call>),
    Return,
}

/// One way to prove a routine's goal.
#[derive(Debug)]
pub(crate) struct Alternative {
    /// It is on offer only if these pass.
    pub(crate) guards: Box<[Test]>,
    pub(crate) start: OpIx,
    /// Its own steps, with those of the rules that were unfolded into it.
    pub(crate) steps: u32,
    pub(crate) cost: Cost,
    pub(crate) weight: u32,
    pub(crate) forms: u8,
    /// See [`Recursion::lingers`](crate::analysis::Recursion::lingers).
    pub(crate) lingers: bool,
    pub(crate) taken: Use,
    /// Several of its premises recurse.
    pub(crate) forks: bool,
}

/// The alternatives of a routine whose choice is only whether to grow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fork {
    pub(crate) growing: u32,
    /// The least that it takes.
    pub(crate) steps: u32,
    /// `None` if there are several.
    pub(crate) ending: Option<u32>,
}

/// The alternatives of a routine that are always on offer, and none of which recurses.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flat {
    /// The number of the first among all such alternatives.
    pub(crate) first: u32,
    /// What the dearest takes at least, unless some can grow.
    pub(crate) most_steps: Option<u32>,
}

/// How an alternative can be taken without weighing them all anew.
#[derive(Clone, Copy, Debug, Default)]
#[repr(u8)]
pub(crate) enum Shortcut {
    #[default]
    None,
    /// There is just one, which has no guards.
    Only,
    Fork(Fork),
    Flat(Flat),
    /// A finished list alone decides between two, of which the first is for the empty one.
    Switch(Register),
}

#[derive(Debug, Default)]
pub(crate) struct Routine {
    pub(crate) alternatives: Box<[Alternative]>,
    pub(crate) shortcut: Shortcut,
    /// Tells its choice from others, for swarm testing.
    pub(crate) choice: u32,
    pub(crate) is_recursive: bool,
    pub(crate) is_class: bool,
    /// Its alternatives are the widths of a string's next character.
    pub(crate) counts_bytes: bool,
    pub(crate) outline: Outline,
    /// It is a chain with several rules that go on, and has no list to follow. If it is stuck, another might not have been.
    pub(crate) may_retake: bool,
    pub(crate) shape: Branching,
    /// Its arguments fix how long its recursion is.
    pub(crate) is_counted: bool,
    /// The finished list that it goes through, and whether it may stop at the end of it.
    pub(crate) walk: Option<(Register, bool)>,
    /// See [`Recursion::only_picks`](crate::analysis::Recursion::only_picks).
    pub(crate) only_picks: bool,
}

/// A well-moded query. Its routine is the first.
#[derive(Debug)]
pub(crate) struct Moded {
    pub(crate) interface: Interface,
    pub(crate) routines: Vec<Routine>,
    pub(crate) ops: Vec<Op>,
    /// Enough for any routine.
    pub(crate) registers: usize,
    /// For the alternatives of each flat routine, the running sum of their weights as written.
    pub(crate) totals: Vec<u64>,
    pub(crate) traits: Traits,
}

/// What some rule of a query does.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Traits {
    /// Puts one term in several places, so that a value can be far larger than its proof.
    pub(crate) shares: bool,
    /// Sorts a set or a map.
    pub(crate) collects: bool,
    /// Takes apart what another has made.
    pub(crate) reads: bool,
    /// Constrains scalars that another has made, so none may be drawn on the spot.
    pub(crate) revisits: bool,
    /// Hands an open scalar to each step of a recursion.
    pub(crate) has_open_setting: bool,
    /// Chooses a rule or a length by what an open scalar allows.
    pub(crate) narrows: bool,
    /// Has a 128-bit integer.
    pub(crate) is_wide: bool,
}
