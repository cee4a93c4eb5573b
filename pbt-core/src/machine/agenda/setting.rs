//! Settings: what a recursion hands to each of its steps, such as a role, a version or a limit.
//!
//! Left open, a setting would have to suit every element of a long list, and so be the most permissive one.

use super::{Floors, site_at};
use crate::ablation::Heuristic;
use crate::analysis::Growth;
use crate::code::{Code, Op, Rest, Slot};
use crate::constraint::Ticket;
use crate::machine::Machine;
use crate::machine::flow::Flow;
use crate::machine::frame::{Frame, FrameIx, Point};
use crate::machine::holes::Wanted;
use crate::machine::job::Turn;
use crate::params::MOST_SETTINGS;
use crate::term::{Cell, Tag, TypedTerm};
use crate::types::{Scalar, TypeIx};

/// Holes of one kind.
type Settings = (Wanted, Vec<TypedTerm>);

impl Machine {
    /// Whether the goal starts to build a value, and has arguments that may hold settings.
    #[inline]
    pub(in crate::machine) fn may_have_settings(&self, code: &Code, goal: &Frame) -> bool {
        let recursion = &code.procedure(goal.relation).recursion;
        let argument = |&at: &u32| self.heap.load(goal.slot(Slot::argument(at)));
        // A replay fills last too, but draws nothing first.
        !recursion.settings.is_empty()
            && (self.mode.schedule.counts_first && self.mode.schedule.fills_last)
            && site_at(code, goal.origin).cost.growth != Growth::Recursive
            && recursion
                .settings
                .iter()
                .map(argument)
                .any(|it| !it.is_closed())
            && recursion
                .subjects
                .iter()
                .map(argument)
                .any(|it| self.heap.end_of_list(it).0.is(Tag::Ref))
            && matches!(code.instructions[goal.origin.pc].op, Op::Call(..))
            && Heuristic::Settings.is_on()
    }

    /// Lets a postponed premise lead, once it has its settings and its counter. Half the time the
    /// settings are left to it, since they may be what its steps work out.
    pub(in crate::machine) fn set_and_lead(
        &mut self,
        code: &Code,
        ticket: Ticket,
        (like, resume): (FrameIx, Point),
        rest: Rest,
        turn: Option<Turn>,
    ) -> Flow<Point> {
        let Some(open) = self.settings_to_draw(code, ticket, turn) else {
            return self.count_and_lead(code, ticket, (like, resume), rest, Floors::Due);
        };
        let turn: Turn = match open.0 {
            Wanted::Compounds => Turn::Shaped,
            _ => Turn::Set,
        };
        let next: Point = self.hold_until(ticket, turn, (like, resume));
        self.draw_settings(code, ticket, open, next)
    }

    /// The same for a premise that has been woken to take its first step behind another.
    pub(in crate::machine) fn set_and_follow(
        &mut self,
        code: &Code,
        ticket: Ticket,
        like: FrameIx,
        resume: Point,
    ) -> Flow<Point> {
        let Some(open) = self.settings_to_draw(code, ticket, None) else {
            return self.reconsider(code, ticket, like, resume);
        };
        let next: Point = self.next_turn(ticket, Turn::Woken, (like, resume));
        self.draw_settings(code, ticket, open, next)
    }

    /// The open constructors among them or, if there are none or they have had their `turn`, the scalars.
    fn settings_to_draw(
        &mut self,
        code: &Code,
        ticket: Ticket,
        turn: Option<Turn>,
    ) -> Option<Settings> {
        let goal: Frame =
            (self.jobs.get(ticket).goal()).filter(|it| self.may_have_settings(code, it))?;
        let kinds: &[Wanted] = &[Wanted::Compounds, Wanted::Scalars][usize::from(turn.is_some())..];
        let mut found = kinds
            .iter()
            .map(|&it| (it, self.open_settings(code, &goal, it)));
        let open: Settings = found.find(|it| !it.1.is_empty())?;
        (turn.is_some() || self.strategy.choose(2) == 0).then_some(open)
    }

    fn draw_settings(
        &mut self,
        code: &Code,
        ticket: Ticket,
        (kind, holes): Settings,
        next: Point,
    ) -> Flow<Point> {
        if kind == Wanted::Scalars {
            return self.label_settings(code, &holes, next);
        }
        let origin: Point = self.jobs.get(ticket).origin;
        let like: Frame = Frame {
            resume: next,
            depth: self.stack[origin.frame].depth,
            ..self.stack[next.frame]
        };
        self.scratch.holes = holes;
        self.fill_holes(code, origin, like)
    }

    /// The holes of those arguments that have few values, or a stated range.
    fn open_settings(&mut self, code: &Code, goal: &Frame, wanted: Wanted) -> Vec<TypedTerm> {
        self.scratch.holes.clear();
        for &at in &code.procedure(goal.relation).recursion.settings {
            let ty: TypeIx = code.program.relations[goal.relation].parameters[at as usize];
            self.find_holes(
                code,
                (Cell::reference(goal.slot(Slot::argument(at))), ty),
                wanted,
            );
        }
        let mut holes: Vec<TypedTerm> = self.scratch.holes.clone();
        holes.retain(
            |&(hole, ty)| match (code.program.types.scalar(ty), code.facts(ty).filler) {
                (Some(Scalar::Bool), _) => wanted == Wanted::Scalars,
                (Some(_), _) => {
                    wanted == Wanted::Scalars && self.domain(code, hole, ty).has_stated_maximum()
                }
                (None, Some(filler)) => {
                    wanted == Wanted::Compounds
                        && code.procedure(filler).cost.growth == Growth::Bounded
                }
                (None, None) => false,
            },
        );
        // So many are data, which the steps may as well decide.
        if holes.len() > MOST_SETTINGS {
            holes.clear();
        }
        holes
    }
}
