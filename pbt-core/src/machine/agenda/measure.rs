//! Measures of a tree that another goal builds, as in `balanced(Node(l, r)) :- height(l, a), height(r, b), ..`.
//!
//! Each node is measured once for every node above it. Unless those goals agree before the node is
//! built, what the upper ones need of it comes out only afterwards.

use crate::ablation::Heuristic;
use crate::analysis::Recursion;
use crate::code::{Clause, Code, Probe, Procedure, Slot};
use crate::constraint::Ticket;
use crate::machine::Machine;
use crate::machine::flow::{Flow, require};
use crate::machine::frame::{Frame, Kind};
use crate::rules::{Relation, Rule, VarIx};
use crate::term::{Cell, Tag};
use crate::types::TypeIx;

impl Machine {
    /// Takes the measure of a goal that is about to wait to be that of a goal from another rule, which waits
    /// for the same tree. Only some attempts do, since a relation may give one tree several.
    pub(super) fn share_measure(
        &mut self,
        code: &Code,
        goal: &Frame,
        awaited: &[Cell],
    ) -> Flow<()> {
        let procedure: &Procedure = code.procedure(goal.relation);
        let Recursion {
            counters,
            lists,
            end,
            ..
        } = &procedure.recursion;
        let (&[(at, _)], [], Some(_)) = (&counters[..], &lists[..], end) else {
            return Ok(());
        };
        if !(self.mode.schedule.guesses_measures && Heuristic::Measures.is_on()) {
            return Ok(());
        }
        let argument = |of: &Frame, at: u32| self.heap.load(of.slot(Slot::argument(at)));
        let is_twin = |other: &Frame| {
            other.relation == goal.relation
                && other.origin.frame != goal.origin.frame
                && (0..procedure.arity)
                    .all(|it| it == at || argument(other, it) == argument(goal, it))
                && (argument(other, at).is(Tag::Ref) || argument(goal, at).is(Tag::Ref))
        };
        let mut waiting = self.waiting_for(awaited).into_iter();
        let Some(twin) = waiting.find_map(|it| self.jobs.get(it).goal().filter(is_twin)) else {
            return Ok(());
        };
        let (theirs, own): (Cell, Cell) = (argument(&twin, at), argument(goal, at));
        self.budget.omissions.skipped = true;
        require(self.heap.unify(theirs, own))
    }

    /// A table of forms such as `(h + 1, h)`, which tie a measure of the tree of `leader` to others. It goes first, or it could
    /// only refuse what the trees had come to. Any other, such as a maximum, suits most trees, and would only force them to grow.
    pub(super) fn table_of_measures(&self, code: &Code, leader: Ticket) -> Option<Ticket> {
        let goal: Frame = self.jobs.get(leader).goal()?;
        let procedure: &Procedure = code.procedure(goal.relation);
        (!procedure.recursion.is_linear && Heuristic::Measures.is_on()).then_some(())?;
        let mut open: Vec<Cell> = Vec::new();
        for at in 0..procedure.arity {
            let argument: Cell = self.heap.load(goal.slot(Slot::argument(at)));
            open.extend(Some(argument).filter(|it| it.is(Tag::Ref)));
        }
        let is_form = |rule: &Rule| {
            let is_in_each = |it: usize| rule.head.iter().all(|at| at.mentions(VarIx::new(it)));
            rule.head.len() > 1 && (0..rule.variables.len()).any(is_in_each)
        };
        let ties = |it: Frame| {
            let table: &Relation = &code.program.relations[it.relation];
            let is_scalar = |&ty: &TypeIx| code.program.types.scalar(ty).is_some();
            !code.procedure(it.relation).recursion.is_recursive
                && table.parameters.iter().all(is_scalar)
                && table.rules.iter().all(is_form)
        };
        (self.waiting_for(&open).into_iter()).find(|&it| self.jobs.get(it).goal().is_some_and(ties))
    }

    /// Whether a follower calls the goal only to tell cases apart by a comparison, as for the greater of two
    /// heights. Its turn would come when the whole tree is built, and till then nothing would limit the two.
    pub(super) fn splits_for_follower(&self, procedure: &Procedure, goal: &Frame) -> bool {
        let compares = |rule: &Clause| rule.probes.iter().any(|it| matches!(it, Probe::Less(..)));
        self.stack[goal.origin.frame].kind != Kind::Body
            && procedure.clauses.iter().all(compares)
            && Heuristic::Measures.is_on()
    }
}
