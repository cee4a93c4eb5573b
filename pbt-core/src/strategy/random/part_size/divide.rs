//! How the recursive premises of a rule divide its size.

use super::{PartSizes, Share, Stage};
use crate::analysis::Branching;
use crate::code::Site;
use crate::lean;
use crate::params::LOPSIDED_REST_DIVISOR;
use crate::rng::Rng;
use crate::strategy::random::Split;

impl Share {
    /// Whether that recursive premise is the element of a list, and not the rest.
    #[inline(always)]
    pub(super) fn is_element_at(&self, site: &Site) -> bool {
        match self.branching {
            Branching::List {
                is_rest_first: true,
            } => site.recursive_before > 0,
            Branching::List {
                is_rest_first: false,
            } => site.rest.recursive > 0,
            _ => false,
        }
    }
}

impl PartSizes {
    /// Turns the share of a rule into that of a recursive premise.
    #[inline(always)]
    pub(in crate::strategy::random) fn enter_premise(&self, share: &mut Share, site: &Site) {
        let is_paid_for: bool = share.is_element_at(site) && share.spends && share.size > 0;
        share.size = self.share_of(share, site);
        share.is_unranked |= is_paid_for && share.size == 0 && self.has_unranked_elements;
    }

    /// What one recursive premise gets of the size that its rule has left.
    #[inline]
    fn share_of(&self, rule: &Share, site: &Site) -> u32 {
        let left: u32 = rule.size.saturating_sub(rule.spends.into());
        let cuts: u32 = site.recursive_before + site.rest.recursive;
        // The rest of a list has what lies after the last cut.
        let before: u32 = match rule.branching {
            Branching::List {
                is_rest_first: true,
            } => site.rest.recursive,
            _ => site.recursive_before,
        };
        if cuts == 0 || left == 0 || rule.stage == Stage::Walking {
            return left;
        }
        let cut = |nth: u32| self.cut(rule, left, nth, cuts + 1);
        if cuts == 1 {
            return if before == 0 { cut(0) } else { left - cut(0) };
        }
        let mut points: Vec<u32> = (0..cuts).map(cut).chain([0, left]).collect();
        lean::sort(&mut points);
        points[before as usize + 1] - points[before as usize]
    }

    /// One of the points that divide `left` between so many premises.
    fn cut(&self, rule: &Share, left: u32, nth: u32, premises: u32) -> u32 {
        let bits: u64 = Rng::mix(rule.salt, nth.into());
        let up_to = |greatest: u32| (((bits >> 32) * (u64::from(greatest) + 1)) >> 32) as u32;
        let split: Split = match rule.branching {
            Branching::Balanced | Branching::Level => Split::Balanced,
            _ => self.split,
        };
        match split {
            // A list that cannot choose to grow has only its elements to spend on.
            _ if matches!(rule.branching, Branching::List { .. }) && rule.spends => {
                let element: u32 = match split {
                    Split::Lopsided => left - up_to(left / LOPSIDED_REST_DIVISOR),
                    _ => up_to(left.div_ceil(2)),
                };
                element * u32::from(bits % 16 < self.nested_element_odds)
            }
            Split::Lopsided if bits & 1 == 0 => left * u32::from(bits & 2 == 0),
            Split::Balanced => {
                let wobble: u32 = left / 4;
                // Rounding at random favours no premise.
                let centre: u64 =
                    u64::from(left) * u64::from(nth + 1) + rule.salt % u64::from(premises);
                let point: u64 =
                    (centre + u64::from(up_to(2 * wobble))).saturating_sub(wobble.into());
                ((point / u64::from(premises)) as u32).min(left)
            }
            Split::Even | Split::Lopsided => up_to(left),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::sizes;
    use super::*;
    use crate::code::Rest;
    use crate::strategy::random::scale::Scale;

    #[test]
    fn premises_share_all_that_is_left_and_none_is_favoured() {
        for split in [Split::Even, Split::Balanced, Split::Lopsided] {
            let sizes = sizes(Scale::ordinary(8), split);
            for (premises, size) in [(2, 2), (2, 40), (3, 2), (4, 41)] {
                let mut totals = vec![0; premises as usize];
                for salt in 0..2000 {
                    let rule = Share {
                        size,
                        spends: true,
                        salt: Rng::mix(salt, 7),
                        ..sizes.shares[0]
                    };
                    let shares = (0..premises).map(|before| {
                        let rest = Rest {
                            recursive: premises - 1 - before,
                            ..Rest::NONE
                        };
                        sizes.share_of(
                            &rule,
                            &Site {
                                recursive_before: before,
                                rest,
                                ..Site::FREE
                            },
                        )
                    });
                    assert_eq!(shares.clone().sum::<u32>(), size - 1);
                    totals
                        .iter_mut()
                        .zip(shares)
                        .for_each(|(total, share)| *total += share);
                }
                let (least, most) = (totals.iter().min().unwrap(), totals.iter().max().unwrap());
                assert!(*most < 3 * least, "{split:?} {totals:?}");
            }
        }
    }
}
