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
use crate::term::{Cell, Tag};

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

    /// A table that ties a number which the tree of `leader` has to others, as the forms of a balanced node do
    /// the heights of its children. It goes first, or it could only refuse what the trees had come to.
    pub(super) fn table_of_measures(&self, code: &Code, leader: Ticket) -> Option<Ticket> {
        let goal: Frame = self.jobs.get(leader).goal()?;
        let procedure: &Procedure = code.procedure(goal.relation);
        (!procedure.recursion.is_linear && Heuristic::Measures.is_on()).then_some(())?;
        let mut open: Vec<Cell> = Vec::new();
        for at in 0..procedure.arity {
            let argument: Cell = self.heap.load(goal.slot(Slot::argument(at)));
            open.extend(Some(argument).filter(|it| it.is(Tag::Ref)));
        }
        let ties = |it: Frame| {
            let table: &Procedure = code.procedure(it.relation);
            let mut types = code.program.relations[it.relation].parameters.iter();
            !table.recursion.is_recursive
                && table.arity > 2
                && types.all(|&it| code.program.types.scalar(it).is_some())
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
