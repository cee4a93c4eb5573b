//! The start of a part: its own size, and the scale of those inside and after it.

use super::{PartSizes, Share, Stage, Start, inner_scale};
use crate::ablation::Heuristic;
use crate::analysis::{Branching, Outline};
use crate::code::Procedure;
use crate::machine::{LatestGoal, View};
use crate::params::*;
use crate::rng::Rng;
use crate::strategy::random::lengths::Length;
use crate::term::{Cell, Tag, TypedTerm};
use crate::types::TypeIx;

impl PartSizes {
    /// Draws the size of the part that the latest goal starts.
    pub(super) fn start(&mut self, goal: &LatestGoal<'_>, share: &mut Share, rng: &mut Rng) {
        let (view, procedure): (&View<'_>, &Procedure) = (goal.view, goal.procedure);
        if let (Some(&(at, _)), Some(_)) = (procedure.recursion.lists.first(), share.enclosing) {
            self.lift_out(
                view,
                view.heap()
                    .rest_of_list(goal.argument(at), MOST_MEASURED_CELLS)
                    .0,
                share,
            );
        }
        if procedure.is_higher_order || procedure.recursion.extends_context {
            let is_ordinary: bool = self.case.size < MIDDLING_SCALE;
            let factor: u32 =
                BINDER_SCALE_FACTORS[usize::from(!(is_ordinary || procedure.is_higher_order))];
            let is_halved: bool =
                is_ordinary && share.level.nesting == 0 && rng.happens(HALVED_TERM_ODDS);
            share.level.scale =
                (share.level.scale).min(factor * share.level.scale.isqrt()) >> u32::from(is_halved);
        }
        let mut outline: Outline = procedure.recursion.outline;
        outline.is_free = outline.is_free && view.is_unconstrained(goal.argument(0));
        let length: Length = self.lengths.of(goal);
        self.begin_part(share, (length, outline), view.fuel(), rng);
        share.enclosing = Some(Start {
            goal: view.latest(),
            outer: share.parent,
        });
    }

    /// A list that an enclosing recursion hands to all its steps is no part of the one that happens
    /// to build it. So it gets the scale of where that recursion started.
    fn lift_out(&self, view: &View<'_>, end: Cell, share: &mut Share) {
        // After backtracking, a part that has started may go on in another frame.
        let is_live =
            |start: &Start| start.goal < view.latest() && view.frame(start.goal).is_goal();
        while let Some(start) = share.enclosing.filter(|it| end.is(Tag::Ref) && is_live(it)) {
            let (code, goal, mut is_context) = (view.code(), view.frame(start.goal), false);
            for &at in &code.procedure(goal.relation()).recursion.contexts {
                let ty: TypeIx = code.program.relations[goal.relation()].parameters[at as usize];
                let context: TypedTerm = (view.argument(goal, at), ty);
                (view.heap()).visit_near_top(code, context, &mut |it| is_context |= it == end);
            }
            if !is_context {
                return;
            }
            let outer: &Share = self.share(start.outer);
            (share.level, share.enclosing) = (outer.level, outer.enclosing);
        }
    }

    /// Draws the size of a part whose rules already ask for this length.
    pub(in crate::strategy::random) fn begin_part(
        &mut self,
        share: &mut Share,
        (length, outline): (Length, Outline),
        fuel: u64,
        rng: &mut Rng,
    ) {
        let mut part_fuel: u64 = self.case.part_fuel;
        if outline.is_free && self.free_scale > self.case.size && self.is_whole_argument(share) {
            share.level.scale = self.free_scale;
            part_fuel += FREE_FUEL_A_SIZE * u64::from(self.free_scale);
        }
        share.sequel = share.level;
        let is_inner: bool = share.is_hole || share.level.nesting > 0;
        if is_inner && matches!(share.branching, Branching::Tree | Branching::Balanced) {
            let is_filler: bool = share.is_hole && self.case.size < MIDDLING_SCALE;
            share.level.scale >>= rng.up_to(INNER_TREE_HALVINGS) + u32::from(is_filler);
        }
        share.size = self.draw_size(share.level.scale, share.level.nesting, rng);
        self.cut_if_piece(
            share,
            outline.is_piece && matches!(length, Length::AtLeast(0)),
            rng,
        );
        share.sequel.scale -= (share.sequel.scale.div_ceil(SEQUEL_LOSS_DIVISOR))
            .max(share.size / 2 * u32::from(self.case.size >= MIDDLING_SCALE));
        if share.branching == Branching::Chain {
            share.size = (share.size).max(self.draw_least_of_chain(share.level, outline, rng));
        }
        self.cut_if_element(share, outline, rng);
        let is_leaf: bool =
            self.has_leaves_for_roots && outline.has_rich_leaves && share.level.nesting == 0;
        share.size = match share.most_children.take() {
            Some(most @ 1..) => (rng.up_to_any_magnitude(most.into()) as u32).max(1),
            Some(0) => 0,
            None => share.size * u32::from(!is_leaf),
        };
        let count: u32 = match length {
            Length::Exactly(count) => count,
            Length::AtLeast(count) => share.size.max(count),
            Length::AtMost(most) => {
                share.size = self.stretch(share.size, most, rng);
                share.size
            }
        };
        share.level.scale = inner_scale(share.level.scale, count, share.level.nesting);
        share.level.crowd = share.level.crowd.saturating_mul(count.max(1));
        if share.level.nesting >= MOST_NESTING && share.level.crowd / CROWD_A_SCALE > self.case.size
        {
            share.level.scale = 0;
        }
        share.is_followed = false;
        share.least_fuel = fuel.saturating_sub(part_fuel);
        (share.stage, share.level.nesting) =
            (Stage::Growing, share.level.nesting.saturating_add(1));
    }

    fn is_whole_argument(&self, share: &Share) -> bool {
        (share.level.nesting, share.level.crowd, share.level.scale) == (0, 1, self.case.size)
            && !share.is_hole
    }

    /// What lies before a picked element and what lies after it would else put it in the middle.
    fn cut_if_piece(&mut self, share: &mut Share, begins_list: bool, rng: &mut Rng) {
        if share.level.nesting == 0 && share.branching == Branching::Chain {
            self.has_pieces |= begins_list && Heuristic::Walks.is_on();
            if self.has_pieces && rng.happens(SHORT_PIECE_ODDS) {
                share.size = rng.up_to_any_magnitude(share.size.into()) as u32;
            }
        }
    }

    /// One tree of many fares as it would in a list of its own recursion.
    fn cut_if_element(&self, share: &mut Share, outline: Outline, rng: &mut Rng) {
        let is_element: bool = outline.is_node
            && share.level.nesting > 0
            && !self.is_large(share.level.scale)
            && Heuristic::Elements.is_on();
        share.size *= u32::from(!is_element || rng.happens(self.nested_element_odds + NODE_ODDS));
        share.is_unranked =
            is_element && share.size == 0 && share.level.scale > 0 && self.has_unranked_elements;
    }
}
