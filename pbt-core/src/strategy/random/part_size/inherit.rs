//! The share that a goal gets from the rule or the `any` in which it stands.

use super::{Level, PartSizes, Share, Stage, inner_scale};
use crate::analysis::{Growth, Outline, Recursion};
use crate::machine::{Advice, Subgoal, View};
use crate::params::{INNER_SCALE_FACTOR, LEAP_PERIOD};

impl PartSizes {
    #[inline]
    pub(in crate::strategy::random) fn advise(
        &mut self,
        view: &View<'_>,
        parent: Advice,
        subgoal: Subgoal<'_>,
    ) -> Advice {
        let mut above: Share = self.shares[parent.index()];
        let is_sequel: bool = above.has_ended && matches!(subgoal, Subgoal::Premise { .. });
        if is_sequel {
            above.leave_ended_part();
        }
        let mut crowd: u32 = above.level.crowd;
        let (relation, scale) = match subgoal {
            Subgoal::Premise { site, relation, .. }
                if site.cost.growth == Growth::Recursive
                    && above.guided.is_none_or(|own| relation == Some(own)) =>
            {
                let is_followed: bool = above.is_element_at(site) && above.size > 1;
                self.enter_premise(&mut above, site);
                return self.add(Share {
                    is_followed,
                    has_subtrees: relation.is_none(),
                    overdraft_above: above.overdraft,
                    is_led: false,
                    guided: None,
                    ..above
                });
            }
            Subgoal::Premise { relation, .. } => (relation, above.level.scale),
            Subgoal::Hole {
                filler,
                is_argument: true,
                ..
            } => (Some(filler), above.level.scale),
            Subgoal::Hole {
                filler,
                copies,
                total,
                ..
            } => {
                // Two have their whole scale, as two arguments do.
                if total > INNER_SCALE_FACTOR {
                    crowd = crowd.saturating_mul(total);
                }
                let scale: u32 = inner_scale(above.level.scale, total, above.level.nesting);
                // The copies of a tree share its scale. A key that many rows hold keeps its own.
                match view.code().procedure(filler).recursion.outline.holds_tree {
                    true => (Some(filler), scale.div_ceil(copies)),
                    false => (Some(filler), scale),
                }
            }
            // A test may refuse every small value, or every large one.
            Subgoal::Inputs { refusals } => {
                let leap: u32 =
                    refusals.pow(2) / 2 * u32::from(refusals.is_multiple_of(LEAP_PERIOD));
                match refusals % 2 == 1 && refusals > LEAP_PERIOD {
                    true => (None, above.level.scale >> (refusals / LEAP_PERIOD * 2)),
                    false => (None, above.level.scale + refusals + leap),
                }
            }
            Subgoal::Resumed { .. } | Subgoal::Branch { .. } | Subgoal::Completion => {
                return parent;
            }
        };
        let recursion: Option<&Recursion> = relation.map(|it| &view.code().procedure(it).recursion);
        let starts: bool = recursion.is_some_and(|it| it.is_recursive);
        let outline: Outline = recursion.map_or_else(Outline::default, |it| it.outline);
        if let (Subgoal::Hole { total, .. }, true) =
            (subgoal, above.has_subtrees && outline.holds_tree)
        {
            return self.add(Share {
                size: above.size.div_ceil(total.max(1)),
                has_subtrees: false,
                ..above
            });
        }
        let most_children: Option<u32> = match subgoal {
            _ if starts && !outline.has_forest => None,
            Subgoal::Premise { site, .. } if site.makes_children => Some(above.size),
            _ => above.most_children,
        };
        if !(starts || is_sequel || most_children != above.most_children)
            && scale == above.level.scale
            && !matches!(subgoal, Subgoal::Hole { .. })
        {
            return parent;
        }
        self.add(Share {
            stage: if starts { Stage::Starting } else { above.stage },
            level: Level {
                scale,
                crowd,
                ..above.level
            },
            has_ended: false,
            most_children,
            has_subtrees: false,
            is_led: false,
            guided: None,
            parent,
            overdraft_above: 0,
            is_hole: above.is_hole
                || matches!(
                    subgoal,
                    Subgoal::Hole {
                        is_left_open: true,
                        is_argument: false,
                        ..
                    }
                ),
            ..above
        })
    }
}
