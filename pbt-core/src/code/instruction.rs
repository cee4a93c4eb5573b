//! The instruction set.

use super::cost::{Cost, Growth};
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

impl Pc {
    pub(crate) const RETURN: Self = Self(0);
    pub(crate) const SOLUTION: Self = Self(1);
    pub(crate) const FILL_NEXT: Self = Self(2);
    pub(crate) const LABEL_NEXT: Self = Self(3);
    pub(crate) const SETTLE_NEXT: Self = Self(4);
    pub(crate) const RUN_TASK: Self = Self(5);
    /// Negates the goal in the first argument. The second is its scratch slot.
    pub(crate) const NEGATE: Self = Self(6);
    pub(crate) const REFUTED: Self = Self(9);
    /// Calls the goal in the first argument.
    pub(crate) const CALL: Self = Self(10);
    pub(crate) const GUESS_NEXT: Self = Self(11);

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
    /// What is left before a goal of this cost.
    pub(super) fn with(self, cost: Cost) -> Self {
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
    /// Nothing follows, so the callee returns straight to this rule's caller.
    pub(crate) last: bool,
}

/// Slots with the types of what they hold.
pub(crate) type Typed = Box<[(Slot, TypeIx)]>;

/// Work that waits until what it reads is ground.
#[derive(Clone, Debug)]
pub(crate) enum Work {
    Rust(Callee, Slot, TypeIx),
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
    Wait(Typed, Work),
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
    /// Finds one solution of what has been left waiting since the slot was saved.
    Settle(Slot),
    /// Finds one solution of all that waits. If nothing does, it is the [`Op::Stop`] that follows.
    Finish(Milestone),
    Stop(Milestone),
    FillNext,
    LabelNext,
    SettleNext,
    GuessNext,
    RunTask,
    Negate,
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

/// The instructions at the fixed places that [`Pc`] names.
pub(super) fn preamble() -> Vec<Instruction> {
    let site: Site = Site {
        cost: Cost::FREE,
        rest: Rest::default(),
        last: false,
    };
    let ops = [
        Op::Return,
        Op::Stop(Milestone::When),
        Op::FillNext,
        Op::LabelNext,
        Op::SettleNext,
        Op::RunTask,
        Op::Negate,
        Op::CallTerm(Slot::argument(0), Box::default(), site),
        Op::Settle(Slot::argument(1)),
        Op::Refuted,
        Op::CallTerm(
            Slot::argument(0),
            Box::default(),
            Site { last: true, ..site },
        ),
        Op::GuessNext,
    ];
    ops.map(|op| Instruction {
        op,
        context: Slot::CONTEXT,
        notes: Box::default(),
    })
    .into()
}
