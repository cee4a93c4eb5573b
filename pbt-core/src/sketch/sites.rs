//! Where a large sketch is worth editing. Each edit costs a replay of the whole, so the passes
//! leave out the nodes at which they would repeat themselves.

use super::{At, SketchIndex};
use crate::lean::Each;

/// Up to this many nodes, trying every one takes milliseconds.
const SMALL: usize = 256;
/// How many links at each end of a run of equal ones are edited. A second one lets an edit of two
/// neighbours take place inside the run.
const MARGIN: usize = 2;

/// For each node, whether it is a site: neither tied to a link that stands for it, nor part of a
/// link in the middle of a run of equal ones.
pub(super) fn sites(index: &SketchIndex) -> Vec<bool> {
    if index.len() <= SMALL {
        return vec![true; index.len()];
    }
    let digests: Vec<u64> = (0..index.len())
        .map(|at| index.sketch.digest_of(&index.node(at)))
        .collect();
    // A link's own nodes lie before and after those of the next one.
    let own = |&[link, next]: &[At; 2]| [link..next, index.span(next).end..index.span(link).end];
    let content = |pair: &[At; 2]| own(pair).each(|range| &digests[range]);
    let mut sites: Vec<bool> = (0..index.len())
        .map(|at| index.is_representative(at))
        .collect();
    for head in
        (0..index.len()).filter(|&at| index.length(at) > 2 * MARGIN && index.starts_chain(at))
    {
        let pairs = index.chain(head).zip(index.chain(head).skip(1));
        let pairs: Vec<[At; 2]> = pairs.map(Into::into).collect();
        for run in pairs.chunk_by(|left, right| content(left) == content(right)) {
            let middle = run.iter().skip(MARGIN).rev().skip(MARGIN);
            middle
                .flat_map(own)
                .for_each(|range| sites[range].fill(false));
        }
    }
    sites
}
