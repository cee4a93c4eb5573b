//! The instruction set.

use crate::analysis::{Cost, Growth};
use crate::constraint::{Keys, SumIx};
use crate::fpc::Connective;
use crate::index::index_type;
use crate::rules::{Callee, Operator, RelIx};
use crate::term::Cell;
use crate::types::{Scalar, TypeIx};

index_type!(
    /// The place of an instruction.
    pub(crate) Pc for Instruction
);

index_type!(
    /// A cell of a running rule: its context, then its arguments, then its other variables.
    pub(crate) Slot
);

impl Slot {
    pub(crate) const CONTEXT: Self = Self(0);

    pub(crate) const fn argument(position: u32) -> Self {
        Self(position + 1)
    }
}

/// The instructions that every program starts with, each at the position of its variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Routine {
    /// Goes on with the machine's own work that the frame records.
    Work,
    Solution,
    /// Calls the goal in the first argument.
    Call,
    /// Finishes the goals that a rule's body postponed, and returns.
    Drain,
    Return,
    /// Calls the goal in the first argument, settles what waits, and fails.
    Negate,
    SettleNegated,
    Refuted,
}

impl Routine {
    const ALL: [Self; 8] = [
        Self::Work,
        Self::Solution,
        Self::Call,
        Self::Drain,
        Self::Return,
        Self::Negate,
        Self::SettleNegated,
        Self::Refuted,
    ];

    #[inline(always)]
    pub(crate) const fn pc(self) -> Pc {
        Pc(self as u32)
    }

    fn op(self) -> Op {
        let call = |last: bool| {
            Op::CallTerm(
                Slot::argument(0),
                Box::default(),
                Site { last, ..Site::FREE },
            )
        };
        match self {
            Self::Work => Op::Work,
            Self::Solution => Op::Stop(Milestone::When),
            Self::Call => call(true),
            Self::Drain => Op::Drain(Rest::NONE),
            Self::Return => Op::Return,
            Self::Negate => call(false),
            Self::SettleNegated => Op::SettleNegated,
            Self::Refuted => Op::Refuted,
        }
    }
}

impl Pc {
    #[inline(always)]
    pub(crate) const fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// How to build a term from the slots.
#[derive(Clone, Debug)]
pub(crate) enum Template {
    Slot(Slot),
    Constant(Cell),
    Node(Cell, Box<[Template]>),
    Lambda(Slot, TypeIx, Box<Template>),
    Apply(Box<[Template; 2]>, TypeIx),
}

/// What is left of a rule's body after some goal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rest {
    pub(crate) least_steps: u32,
    /// How many goals are [`Growth::Recursive`].
    pub(crate) recursive: u32,
    /// How many are [`Growth::Unbounded`].
    pub(crate) unbounded: u32,
}

impl Rest {
    pub(crate) const NONE: Self = Self {
        least_steps: 0,
        recursive: 0,
        unbounded: 0,
    };

    /// What is left before a goal of this cost.
    pub(crate) fn with(self, cost: Cost) -> Self {
        Self {
            least_steps: Cost::add(self.least_steps, cost.steps),
            recursive: self.recursive + u32::from(cost.growth == Growth::Recursive),
            unbounded: self.unbounded + u32::from(cost.growth == Growth::Unbounded),
        }
    }
}

/// A goal that takes steps, and where it stands in its rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub(crate) cost: Cost,
    pub(crate) rest: Rest,
    /// How many [`Growth::Recursive`] goals come before it.
    pub(crate) recursive_before: u32,
    /// See [`Children::are_made_by`](crate::analysis::Children::are_made_by).
    pub(crate) makes_children: bool,
    /// Nothing follows, so the callee returns straight to this rule's caller.
    pub(crate) last: bool,
}

impl Site {
    pub(crate) const FREE: Self = Self {
        cost: Cost::FREE,
        rest: Rest::NONE,
        recursive_before: 0,
        makes_children: false,
        last: false,
    };
}

/// Slots with the types of what they hold.
pub(crate) type Typed = Box<[(Slot, TypeIx)]>;

/// A goal that waits until what it reads is ground.
#[derive(Clone, Debug)]
pub(crate) enum Test {
    Rust(Callee, Slot),
    /// Negates the relation applied to what is read. Only hypotheses of the listed relations matter.
    Not(RelIx, Box<[RelIx]>),
    /// Makes the slot the set or map of the list that is read.
    Collect(Slot, Keys),
}

/// What has been proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Milestone {
    Given,
    When,
}

/// Which scalar holes are given values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Labels {
    All,
    /// Those that a constraint or `any` mentions.
    Constrained,
    /// Those of them that have few enough values for `when` to go through.
    Enumerable,
}

#[derive(Clone, Debug)]
pub(crate) enum Op {
    Call(RelIx, Box<[Template]>, Site),
    /// Calls the goal or relation in a slot, with more arguments.
    CallTerm(Slot, Box<[Template]>, Site),
    Return,
    Fail,
    Jump(Pc),
    /// Goes on, or to `right`. `alternatives` counts the disjuncts on each side.
    Or {
        right: Pc,
        costs: [Cost; 2],
        alternatives: [u32; 2],
        /// It speaks of a list of trees.
        has_forest: bool,
        rest: Rest,
    },
    Store(Slot, Template),
    Unify(Template, Template),
    Differ(Template, Template, TypeIx),
    Order {
        lesser: Template,
        greater: Template,
        strict: bool,
        scalar: Scalar,
    },
    Sum(SumIx),
    Domain(Template, Scalar),
    Ascending(Template, Keys),
    /// A list, and the type of its elements.
    Distinct(Template, TypeIx),
    /// A list and its length, which counts bytes if the flag is set.
    Measure(Template, Template, bool),
    /// The body of the fact by which `reachable` comes to a node.
    Arrive,
    /// A new variable.
    Fresh(Slot),
    /// Lets a variable that nothing mentions yet see the names now in scope.
    Exists(Slot),
    Forall {
        name: Slot,
        ty: TypeIx,
        inner: Slot,
    },
    /// Assumes the atom, completed by `args` if it is a relation.
    Assume {
        atom: Template,
        args: Box<[Template]>,
        linear: bool,
        inner: Slot,
    },
    /// The latest hypothesis has been used.
    Spent,
    Bang {
        inner: Slot,
    },
    Absorb,
    Wait(Typed, Test),
    /// Runs `any` on the holes of the slots. `outputs` adds the holes that Rust code waits for.
    Fill {
        slots: Typed,
        site: Site,
        outputs: bool,
        forced: bool,
    },
    /// Gives values to scalar holes. Only if `forced` also to those that Rust code computes.
    Label {
        slots: Typed,
        labels: Labels,
        forced: bool,
    },
    /// Finishes the goals that this body postponed. The rest comes after it.
    Drain(Rest),
    /// Runs each `any` and side condition that was postponed.
    FillPostponed,
    /// After `when`: puts the holes of the slots under the certificate, or goes to `done`.
    Complete {
        slots: Typed,
        done: Pc,
    },
    Completed,
    /// Finds one solution of all that waits. If nothing does, it is the [`Op::Stop`] that follows.
    Finish(Milestone),
    Stop(Milestone),
    Work,
    /// Finds one solution of what the negated goal left waiting.
    SettleNegated,
    /// The negated goal has a proof.
    Refuted,
}

/// An operand of a goal, for reports.
#[derive(Clone, Debug)]
pub(crate) enum Shown {
    Term(Template, TypeIx),
    Arithmetic(Operator, Box<[Shown; 2]>),
}

/// How a report writes the goal that an instruction failed at.
#[derive(Clone, Debug, Default)]
pub(crate) enum Source {
    #[default]
    Unknown,
    Infix(Shown, &'static str, Shown),
    Text(&'static str),
}

/// What only certificates and reports need of an instruction.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    /// Those that the proof passes just before it.
    pub(crate) connectives: Vec<Connective>,
    pub(crate) source: Source,
}

#[derive(Clone, Debug)]
pub(crate) struct Instruction {
    pub(crate) op: Op,
    /// Holds the names and hypotheses in scope.
    pub(crate) context: Slot,
    pub(crate) notes: Box<Notes>,
}

pub(super) fn routines() -> Vec<Instruction> {
    debug_assert!(
        (0..)
            .zip(Routine::ALL)
            .all(|(at, routine)| routine.pc() == Pc(at))
    );
    let instruction = |routine: Routine| Instruction {
        op: routine.op(),
        context: Slot::CONTEXT,
        notes: Box::default(),
    };
    Routine::ALL.into_iter().map(instruction).collect()
}
