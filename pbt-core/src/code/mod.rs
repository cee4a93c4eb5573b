//! Rules compiled once into the instructions that the machine runs.
//!
//! A running rule keeps its variables in *slots*. Its head becomes matching steps, and its body
//! instructions. `bst(lo, hi, Node(l, k, r)) :- lo < k, k < hi, bst(lo, k, l), bst(k, hi, r)` is:
//!
//! ```text
//! slots  0 context  1 lo  2 hi  3 the tree  4 l  5 k  6 r
//! head   Node { source: 3, first: 4 }
//! body   Order(1 < 5)  Order(5 < 2)  Call bst(1, 5, 4)  Call bst(5, 2, 6)  Return
//! ```

mod arithmetic;
mod blocks;
mod body;
mod direct;
mod head;
mod index;
mod instruction;
mod lookahead;
mod query;

pub(crate) use direct::{Action, DirectCode, Register};
pub(crate) use index::{BLOCK, Block, Switch};
pub(crate) use instruction::*;
pub(crate) use lookahead::Probe;

use body::Compiler;

use crate::ablation::Heuristic;
use crate::analysis::{
    self, Accessor, Contention, Cost, Costs, Growth, Latitude, RangeAnalysis, Ranges, Recursion,
    TypeFacts,
};
use crate::constraint::Sum;
use crate::convert::Describe;
use crate::error::Error;
use crate::rules::{Library, Program, RelIx, VarIx};
use crate::term::{Cell, Heap, Signature};
use crate::types::{CtorIx, Shape, TypeIx, Types};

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
    pub(crate) probes: Box<[Probe]>,
    /// See [`Contention`].
    pub(crate) is_contended: bool,
    pub(crate) ranges: Ranges,
    /// They leave it no proof.
    pub(crate) is_refuted: bool,
    pub(crate) cost: Cost,
    pub(crate) weight: u32,
    pub(crate) latitude: Latitude,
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
    /// One, or zero if it is transparent or of the library.
    pub(crate) steps: u32,
    /// Says what else its rules cost.
    pub(crate) library: Option<Library>,
    /// Whether a hypothesis might prove it.
    pub(crate) assumable: bool,
    /// Whether it is worth starting in registers.
    pub(crate) is_direct: bool,
    pub(crate) cost: Cost,
    pub(crate) recursion: Recursion,
    /// Its proofs may open binders or use hypotheses.
    pub(crate) is_higher_order: bool,
    /// See [`Contention::is_side_condition`].
    pub(crate) is_side_condition: bool,
    pub(crate) accessor: Option<Accessor>,
    pub(crate) clauses: Box<[Clause]>,
    pub(crate) blocks: Box<[Block]>,
}

impl Procedure {
    pub(crate) fn takes_hypotheses(&self) -> bool {
        self.steps > 0
    }

    /// Whether some recursive rule leaves a counted length where it was.
    pub(crate) fn may_linger(&self) -> bool {
        (self.clauses.iter().enumerate())
            .any(|(rule, it)| it.cost.growth == Growth::Recursive && self.recursion.lingers(rule))
    }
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
    pub(crate) length_type: TypeIx,
    /// Whether any goal computes a variable in Rust, or sorts a set.
    pub(crate) computes: bool,
    pub(crate) query: Clause,
    pub(crate) query_slots: u32,
    pub(crate) output_slots: Vec<Slot>,
    /// Where the query goes on after a proof of `given`.
    pub(crate) when: Pc,
    /// Some output gets its value from `when` alone, which may leave holes in it.
    pub(crate) when_has_outputs: bool,
    /// The outputs hold more than one value that can grow.
    pub(crate) has_several_parts: bool,
    /// The relations that `given` can reach.
    pub(crate) reachable: Vec<RelIx>,
    /// The heap that every search starts from, holding the constants.
    pub(crate) image: Heap,
    /// Why the program cannot run, if it cannot.
    pub(crate) fault: Option<Error>,
}

impl Code {
    pub(crate) fn compile(mut program: Program) -> Self {
        analysis::specialise_closures(&mut program);
        let declared: usize = program.relations.len();
        let goal_type: TypeIx = program.types.add("Goal", Shape::Relation(Vec::new()));
        let length_type: TypeIx = usize::describe_term(&mut program.types);
        let mut image: Heap = Heap::default();
        let types: Vec<TypeFacts> = analysis::type_facts(&mut program, &mut image);
        let costs: Costs<'_> = Costs::of(&program, &types, declared);
        let ranges: RangeAnalysis<'_> = RangeAnalysis::of(&program, &costs.assumable);
        let relations = || (0..program.relations.len()).map(RelIx::new);
        let recursions: Vec<Recursion> = relations()
            .map(|relation| Recursion::of(&program, &costs, &ranges, relation))
            .collect();
        let contention: Contention<'_> = Contention::of(&program, &costs, &recursions);
        let mut compiler: Compiler<'_> =
            Compiler::new(&program, &types, &costs, &contention, image);
        let mut procedures: Vec<Procedure> = relations()
            .map(|relation| compiler.procedure(relation, &recursions, &ranges))
            .collect();
        for (relation, procedure) in relations().zip(&mut procedures) {
            // A grammar of strings builds its value through `concat`, and no head of its own says so.
            if procedure.recursion.is_recursive && procedure.recursion.inspected.is_empty() {
                procedure.recursion.inspected = contention.restricted(relation);
            }
        }
        let (query, when): (Clause, Pc) =
            compiler.query(procedures.iter().any(|it| it.is_side_condition));
        let when_has_outputs: bool = compiler.when_has_outputs();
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
        let outputs = (program.query.outputs.iter()).map(|&it| program.query.variables[it].ty);
        let has_several_parts: bool = costs.have_several_parts(outputs.collect());
        let direct: DirectCode = DirectCode::of(&mut procedures, &instructions);
        for procedure in &mut procedures {
            procedure.is_direct &= Heuristic::RegisterCode.is_on();
        }
        Self {
            output_slots: Vec::from_iter(program.query.outputs.iter().map(|&it| query.slot(it))),
            direct,
            program,
            declared,
            procedures,
            instructions,
            sums,
            types,
            goal_type,
            length_type,
            computes,
            query,
            query_slots,
            when,
            when_has_outputs,
            has_several_parts,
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
        &self.procedures.as_slice()[relation.index()]
    }

    #[inline(always)]
    pub(crate) fn facts(&self, ty: TypeIx) -> &TypeFacts {
        &self.types[ty.index()]
    }
}

impl Signature for Code {
    #[inline(always)]
    fn types(&self) -> &Types {
        &self.program.types
    }

    #[inline(always)]
    fn fields(&self, ty: TypeIx, ctor: CtorIx) -> &[TypeIx] {
        match &*self.facts(ty).constructors {
            // A closure's constructor is its relation.
            [] => &self.program.relations[RelIx::of_ctor(ctor)].parameters,
            constructors => &constructors[ctor.index()],
        }
    }
}
