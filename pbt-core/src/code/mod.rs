//! Rules compiled once into the instructions that the search runs.

mod arithmetic;
mod body;
mod cost;
mod direct;
mod fillers;
mod head;
mod index;
mod instruction;
mod preview;
mod query;
mod ranges;
mod simplest;

pub(crate) use cost::{Cost, Growth, NEVER};
pub(crate) use direct::{Action, DirectCode, Register};
pub(crate) use index::{BLOCK, Block};
pub(crate) use instruction::*;
pub(crate) use preview::Cue;

use body::Compiler;
use cost::Costs;
use ranges::{Analysis, Ranges};

use crate::constraint::Sum;
use crate::error::Error;
use crate::rules::{Program, RelIx, VarIx};
use crate::term::{Cell, Heap};
use crate::types::{Shape, TypeIx};

/// One step of matching a rule's head.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Match {
    /// The slot holds this constructor, whose arguments go to the slots from `first` on.
    Node {
        source: Slot,
        functor: Cell,
        first: Slot,
    },
    Same(Slot, Slot),
    Constant(Slot, Cell),
}

#[derive(Debug)]
pub(crate) struct Clause {
    pub(crate) head: Box<[Match]>,
    /// The slots of the variables that first occur in the body.
    pub(crate) locals: std::ops::Range<u32>,
    pub(crate) body: Pc,
    /// The body does nothing but return.
    pub(crate) is_fact: bool,
    /// The later premises again, for random search to start before the body.
    pub(crate) preview: Option<Pc>,
    pub(crate) cost: Cost,
    pub(crate) weight: u32,
    /// The slot of each [`VarIx`].
    pub(crate) slots: Vec<Slot>,
}

impl Clause {
    pub(crate) fn slot(&self, variable: VarIx) -> Slot {
        self.slots[variable.index()]
    }
}

/// A compiled relation.
#[derive(Debug)]
pub(crate) struct Procedure {
    pub(crate) arity: u32,
    /// Room for the variables of any of its rules.
    pub(crate) slots: u32,
    /// One, or zero if it is transparent.
    pub(crate) steps: u32,
    /// Whether a hypothesis might prove it.
    pub(crate) assumable: bool,
    /// Whether it is worth starting in registers.
    pub(crate) is_direct: bool,
    pub(crate) cost: Cost,
    pub(crate) cue: Cue,
    pub(crate) ranges: Ranges,
    pub(crate) clauses: Box<[Clause]>,
    pub(crate) blocks: Box<[Block]>,
}

impl Procedure {
    pub(crate) fn takes_hypotheses(&self) -> bool {
        self.steps > 0
    }
}

/// What the search knows about a type.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TypeFacts {
    /// The relation that `any` uses.
    pub(crate) filler: Option<RelIx>,
    pub(crate) has_scalars: bool,
    /// It may hold a set, map or function, which `any` does not build constructor by constructor.
    pub(crate) has_indirect_parts: bool,
    /// Its simplest closed value, in [`Code::image`].
    pub(crate) simplest: Option<Cell>,
}

/// A program, ready to run.
#[derive(Debug)]
pub(crate) struct Code {
    /// With the relations of `any` added after the first `declared`.
    pub(crate) program: Program,
    pub(crate) declared: usize,
    pub(crate) procedures: Vec<Procedure>,
    pub(crate) instructions: Vec<Instruction>,
    pub(crate) direct: DirectCode,
    pub(crate) sums: Vec<Sum>,
    pub(crate) types: Vec<TypeFacts>,
    pub(crate) goal_type: TypeIx,
    /// Whether any goal computes a variable in Rust, or sorts a set.
    pub(crate) computes: bool,
    pub(crate) query: Clause,
    pub(crate) query_slots: u32,
    /// Where the query goes on after a proof of `given`.
    pub(crate) when: Pc,
    /// The relations that `given` can reach.
    pub(crate) reachable: Vec<RelIx>,
    /// The heap that every search starts from, holding the constants.
    pub(crate) image: Heap,
    /// Why the program cannot run, if it cannot.
    pub(crate) fault: Option<Error>,
}

impl Code {
    pub(crate) fn compile(mut program: Program) -> Self {
        let declared: usize = program.relations.len();
        let goal_type: TypeIx = program.types.add("Goal", Shape::Relation(Vec::new()));
        let mut image: Heap = Heap::default();
        let mut types: Vec<TypeFacts> = fillers::add(&mut program);
        simplest::find(&program, &mut image, &mut types);
        let costs: Costs<'_> = Costs::of(&program, &types, declared);
        let mut compiler: Compiler<'_> = Compiler::new(&program, &types, &costs, image);
        compiler.find_cues(declared);
        let analysis: Analysis<'_> = Analysis::of(&program, &costs.assumable);
        let mut procedures: Vec<Procedure> = (0..program.relations.len())
            .map(RelIx::new)
            .map(|relation| compiler.procedure(relation, analysis.ranges(relation)))
            .collect();
        let (query, when): (Clause, Pc) = compiler.query();
        let Compiler {
            instructions,
            sums,
            image,
            computes,
            fault,
            slot_count: query_slots,
            ..
        } = compiler;
        let reachable: Vec<RelIx> = costs.reached_by_given();
        Self {
            direct: DirectCode::of(&mut procedures, &instructions),
            program,
            declared,
            procedures,
            instructions,
            sums,
            types,
            goal_type,
            computes,
            query,
            query_slots,
            when,
            reachable,
            image,
            fault,
        }
    }

    pub(crate) fn is_filler(&self, relation: RelIx) -> bool {
        relation.index() >= self.declared
    }

    #[inline(always)]
    pub(crate) fn procedure(&self, relation: RelIx) -> &Procedure {
        &self.procedures[relation.index()]
    }

    #[inline(always)]
    pub(crate) fn facts(&self, ty: TypeIx) -> &TypeFacts {
        &self.types[ty.index()]
    }
}
