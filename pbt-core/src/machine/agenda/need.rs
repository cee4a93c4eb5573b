//! What a goal with a choice waits for, and with what claim to lead.

use super::{Priority, site_at};
use crate::analysis::Growth;
use crate::code::{Code, Procedure, Slot};
use crate::machine::Machine;
use crate::machine::agenda::Floors;
use crate::machine::counted::has_known_length;
use crate::machine::frame::{Frame, Kind};
use crate::machine::strategy::Candidate;
use crate::rules::{Pattern, RelIx, Relation};
use crate::term::{Cell, Tag};
use crate::types::TypeIx;

/// What a goal with a choice waits for.
pub(super) enum Wait {
    Nothing,
    Variables(Priority, Vec<Cell>),
    /// The end of the list that goes on with this variable.
    EndOfList(Cell),
}

impl Machine {
    /// `earlier` is its priority if it has waited before.
    pub(super) fn wait_of(
        &self,
        code: &Code,
        goal: &Frame,
        candidates: &[Candidate],
        earlier: Option<Priority>,
    ) -> Wait {
        let procedure: &Procedure = code.procedure(goal.relation);
        let recursion = &procedure.recursion;
        let argument = |position: u32| self.heap.load(goal.slot(Slot::argument(position)));
        // Once another goal has led the way into a tree, its counter could only be guessed.
        let may_count: bool = !candidates.is_empty()
            && (!recursion.lists.is_empty() || earlier.is_none_or(|it| it == Priority::Counted));
        let is_counted: bool = may_count && self.open_counter(code, goal, Floors::Due).is_some();
        // A later goal may yet say more of its counter, which a first step would leave behind.
        let may_be_counted = || {
            may_count
                && self.starts_counting(code, goal)
                && recursion
                    .counters
                    .iter()
                    .any(|it| argument(it.0).is(Tag::Ref))
        };
        if candidates.len() < 2 && !is_counted && !may_be_counted() {
            return Wait::Nothing;
        }
        let relation: &Relation = &code.program.relations[goal.relation];
        let unbuilt = |position: u32| {
            let (term, ty): (Cell, TypeIx) =
                (argument(position), relation.parameters[position as usize]);
            let mut rules = candidates
                .iter()
                .filter_map(|candidate| candidate.taken.number());
            Some(self.heap.head(term))
                .filter(|head| head.is(Tag::Ref))
                .or_else(|| {
                    rules.find_map(|rule| {
                        self.unbuilt_part(
                            code,
                            term,
                            &relation.rules[rule].head[position as usize],
                            ty,
                        )
                    })
                })
        };
        let recurses = |candidate: &Candidate| candidate.cost.growth == Growth::Recursive;
        let built = recursion
            .subjects
            .iter()
            .find(|&&position| unbuilt(position).is_none());
        if let (Some(&position), false) = (built, is_counted) {
            let is_walk: bool = recursion.is_linear
                && candidates.iter().any(recurses)
                && !candidates.iter().all(recurses)
                && (!recursion.hands_on_rest || self.is_woken_by_count(code, goal));
            let is_under_way: bool = site_at(code, goal.origin).cost.growth == Growth::Recursive;
            let is_closed: bool = argument(position).is_closed();
            if is_closed && !is_under_way && goal.agenda.is_some() {
                return Wait::Variables(Priority::Leader, Vec::new());
            } else if !is_walk || is_under_way || is_closed {
                return Wait::Nothing;
            } else if recursion.lists.iter().all(|&(list, _)| list != position) {
                return Wait::Variables(Priority::Walker, Vec::new());
            }
            let (rest, _): (Cell, u32) = self.heap.end_of_list(argument(position));
            return if rest.is(Tag::Ref) {
                Wait::EndOfList(rest)
            } else {
                Wait::Nothing
            };
        }
        let mut variables: Vec<Cell> = recursion
            .inspected
            .iter()
            .filter_map(|&at| unbuilt(at))
            .collect();
        if variables.is_empty() && !recursion.is_recursive {
            // A choice from a table of scalars may be one that a later goal would have ruled out.
            let is_scalar = |&at: &u32| {
                code.program
                    .types
                    .scalar(relation.parameters[at as usize])
                    .is_some()
            };
            let scalars = (0..procedure.arity).filter(is_scalar).map(argument);
            variables.extend(scalars.filter(|it| it.is(Tag::Ref)));
            if variables.is_empty()
                || goal.agenda.is_none()
                || procedure.library.is_some()
                || self.splits_for_follower(procedure, goal)
            {
                return Wait::Nothing;
            }
        }
        let counters = recursion
            .counters
            .iter()
            .map(|&(position, _)| argument(position));
        variables.extend(counters.filter(|counter| counter.is(Tag::Ref)));
        let continues: bool = site_at(code, goal.origin).cost.growth == Growth::Recursive
            && self.stack[goal.origin.frame].kind == Kind::Body;
        let priority: Priority = match () {
            () if is_counted => Priority::Counted,
            // Unless it goes on with a tree, and the others are helpers of its invariant.
            () if code.is_filler(goal.relation) && !continues => Priority::Walker,
            // `sorted` takes the first cell itself, and leaves the others to a recursion.
            () if !recursion.is_recursive
                && (procedure.library.is_none() || procedure.cost.growth == Growth::Bounded) =>
            {
                Priority::Chooser
            }
            () if recursion.may_stop_early => Priority::Walker,
            () if continues || procedure.is_higher_order => Priority::Leader,
            () => Priority::Builder,
        };
        Wait::Variables(priority, variables)
    }

    /// Whether the goal runs amid a step of one that counts out a known length. It could not tell
    /// when to stop, so it does better to wait for the whole list and then walk it.
    fn is_woken_by_count(&self, code: &Code, goal: &Frame) -> bool {
        let mut waker: &Frame = &self.stack[goal.resume.frame];
        while waker.kind == Kind::Helper {
            waker = &self.stack[waker.resume.frame];
        }
        has_known_length(code, &self.heap, waker)
    }

    /// A part of a recursive type that matching the pattern would have to build.
    fn unbuilt_part(&self, code: &Code, term: Cell, pattern: &Pattern, ty: TypeIx) -> Option<Cell> {
        let Pattern::Node(ctor, args) = pattern else {
            return None;
        };
        let filler: RelIx = code.facts(ty).filler?;
        if term.is(Tag::Ref) {
            return (code.procedure(filler).cost.growth != Growth::Bounded).then_some(term);
        }
        let mut fields = (0..)
            .zip(args)
            .filter(|_| term.is(Tag::Node) && term.ctor() == *ctor);
        fields.find_map(|(at, arg): (u32, &Pattern)| {
            let field: TypeIx = code.program.field_type(ty, *ctor, at as usize);
            self.unbuilt_part(code, self.heap.arg(term, at), arg, field)
        })
    }
}
