//! Following a sketch. Where its choice no longer works, the search tries the others, the most
//! alike first, which repairs an edited proof.

use std::collections::HashMap;

use super::sketch::{Key, Leaf, Namesake, Node, Sketch, Way, own_variables};
use super::{Draw, Guide};
use crate::code::{Code, Slot};
use crate::constraint::Domain;
use crate::search::choice::Candidate;
use crate::search::frame::{Frame, FrameIx};
use crate::search::holes::TypedTerm;
use crate::search::machine::Machine;
use crate::term::{Addr, Cell, Heap, Tag};
use crate::types::Int;

/// How many values around a hint are tried.
const NEIGHBOURS: u64 = 8;

/// How far a replay may depart from its sketch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Latitude {
    /// Only the sketch's choice wherever it has one, and only the nearest value to a hint.
    Strict,
    /// Any choice, but it gives up after so many dead ends.
    Repair { dead_ends: u32 },
}

/// A frame's advice is its node's position plus one, or zero if the sketch has nothing to say.
pub(crate) struct Replay {
    sketch: Sketch,
    latitude: Latitude,
    /// It has met a dead end, or made a scalar give way.
    strayed: bool,
    ends: Vec<usize>,
    /// A cell for each node, set while a goal follows it.
    taken: Addr,
    /// For each unbound variable, its scalar or the node that fills it.
    leaves: HashMap<Addr, Leaf>,
    fillings: HashMap<Addr, usize>,
    /// The variables of each round of labelling, with the number of frames before it.
    rounds: Vec<(usize, Vec<Addr>)>,
}

impl Replay {
    pub(super) const ROOT: u32 = 1;

    pub(crate) fn new(sketch: Sketch, latitude: Latitude) -> Self {
        Self {
            ends: sketch.ends(),
            sketch,
            latitude,
            strayed: false,
            taken: Addr(0),
            leaves: HashMap::new(),
            fillings: HashMap::new(),
            rounds: Vec::new(),
        }
    }

    pub(in crate::search) fn begin(&mut self, heap: &mut Heap) {
        self.taken = heap.allocate(self.ends.len() as u32);
        (0..self.ends.len() as u32)
            .for_each(|offset| heap.init(self.taken + offset, Cell::pair(0, 0)));
    }

    fn node(&self, advice: u32) -> Option<&Node> {
        self.sketch.nodes.get(advice.checked_sub(1)? as usize)
    }

    fn children(&self, advice: u32) -> impl Iterator<Item = usize> + '_ {
        let count: u32 = self.node(advice).map_or(0, |node| node.children);
        (0..count).scan(advice as usize, |next, _| {
            Some(std::mem::replace(next, self.ends[*next]))
        })
    }

    /// The advice for a goal or branch of the rule that follows `parent`.
    pub(super) fn take_child(&self, heap: &mut Heap, parent: u32, key: Key) -> u32 {
        let is_next = |&child: &usize| {
            let node: &Node = &self.sketch.nodes[child];
            node.key == key
                && node.fills.is_none()
                && heap.raw(self.taken + child as u32) == Cell::pair(0, 0)
        };
        self.children(parent).find(is_next).map_or(0, |child| {
            heap.assign(self.taken + child as u32, Cell::pair(0, 1));
            child as u32 + 1
        })
    }

    /// The advice for a goal that fills a hole.
    pub(super) fn take_filling(&self, heap: &mut Heap, parent: u32, goal: &Frame) -> u32 {
        match self
            .fillings
            .get(&heap.raw(goal.slot(Slot::argument(0))).addr())
        {
            Some(&position) if self.sketch.nodes[position].key == Key::Goal(goal.relation) => {
                position as u32 + 1
            }
            _ => self.take_child(heap, parent, Key::Goal(goal.relation)),
        }
    }

    /// Notes which scalars are about to get values, and puts the urgent ones first.
    pub(super) fn order_labels(&mut self, holes: &mut [TypedTerm], frames: usize) {
        self.rounds.retain(|&(before, _)| before < frames);
        let addrs = holes.iter().map(|(hole, _)| hole.addr());
        self.rounds.push((frames, addrs.collect()));
        holes.sort_by_cached_key(|(hole, _)| {
            !(self.leaves.get(&hole.addr())).is_some_and(|leaf| leaf.urgent)
        });
    }

    pub(super) fn labelled(&self) -> impl Iterator<Item = Addr> + '_ {
        self.rounds.iter().flat_map(|(_, holes)| holes).copied()
    }

    /// Counts a dead end, and tells whether to go on.
    pub(super) fn survives_dead_end(&mut self) -> bool {
        self.strayed = true;
        match &mut self.latitude {
            Latitude::Strict => true,
            Latitude::Repair { dead_ends } => {
                *dead_ends = dead_ends.saturating_sub(1);
                *dead_ends > 0
            }
        }
    }

    /// The hint, or the values nearest to it, the simpler side first.
    pub(in crate::search) fn value(&mut self, hole: Cell, domain: &Domain, tried: u64) -> Draw {
        let Some(leaf) = self.leaves.get(&hole.addr()) else {
            return Draw::Simplest;
        };
        if tried > NEIGHBOURS || (tried > 0 && self.latitude == Latitude::Strict) {
            return Draw::Nothing;
        }
        let nearest: Int = leaf.value.clamp(domain.limits[0], domain.limits[1]);
        self.strayed |= nearest != leaf.value && !leaf.urgent;
        let distance: Int = Int::from(tried.div_ceil(2));
        let downwards: bool = (tried % 2 == 1) == (nearest > domain.scalar.origin());
        Draw::Value(if downwards {
            nearest - distance
        } else {
            nearest + distance
        })
    }
}

/// The slot of the variable most like `wanted`.
fn counterpart(variables: &[(Namesake, Slot)], wanted: Namesake) -> Option<Slot> {
    let likeness = |role: &Namesake| {
        2 * u8::from(role.name == wanted.name && !role.name.starts_with('_'))
            + u8::from(role.nth == wanted.nth)
    };
    let alike = variables
        .iter()
        .filter(|(role, _)| role.ty == wanted.ty && likeness(role) > 0);
    alike
        .max_by_key(|(role, _)| likeness(role))
        .map(|&(_, slot)| slot)
}

impl Machine {
    /// Finds out which unbound variable each of the sketch's scalars and fillings is for.
    pub(super) fn match_variables(&mut self, code: &Code) {
        let Guide::Replay(mut replay) = self.take_replay() else {
            return;
        };
        let mut leaves: HashMap<Addr, Leaf> = HashMap::new();
        let mut fillings: HashMap<Addr, usize> = HashMap::new();
        let mut variables: Vec<(Namesake, Slot)> = Vec::new();
        for index in (0..self.frames.len()).map(FrameIx::new) {
            let frame: Frame = self.frames[index];
            let (true, Some(node), Some(rule)) = (
                self.is_sketched(index),
                replay.node(frame.advice),
                self.rule_of(code, index),
            ) else {
                continue;
            };
            variables.clear();
            variables.extend(own_variables(rule));
            let mut unbound = |role: Namesake| {
                let term: Cell = self
                    .heap
                    .resolve(Cell::reference(frame.slot(counterpart(&variables, role)?)));
                term.is(Tag::Ref).then(|| term.addr())
            };
            for &(role, leaf) in replay.sketch.hints_of(node) {
                let leaf: Leaf = replay.sketch.leaves[leaf];
                if let Some(known) =
                    unbound(role).map(|variable| leaves.entry(variable).or_insert(leaf))
                {
                    *known = if leaf.urgent && !known.urgent {
                        leaf
                    } else {
                        *known
                    };
                }
            }
            for child in replay.children(frame.advice) {
                if let Some(variable) = replay.sketch.nodes[child].fills.and_then(&mut unbound) {
                    fillings.entry(variable).or_insert(child);
                }
            }
        }
        (replay.leaves, replay.fillings) = (leaves, fillings);
        self.guide = Guide::Replay(replay);
    }

    /// Whether the replay so far has had to depart from its sketch.
    pub(crate) fn has_strayed(&self) -> bool {
        let Guide::Replay(replay) = &self.guide else {
            return false;
        };
        let departs = |index: FrameIx| {
            let frame: &Frame = &self.frames[index];
            match replay.node(frame.advice).map(|node| node.way) {
                Some(Way::Numbered(number)) => frame.taken.index() != number as usize,
                Some(Way::Hypothesis { .. }) => frame.taken.as_hypothesis().is_none(),
                _ => false,
            }
        };
        let mut frames = (1..self.frames.len()).map(FrameIx::new);
        replay.strayed || frames.any(|index| self.is_sketched(index) && departs(index))
    }

    /// Takes the guide out if it is a replay.
    fn take_replay(&mut self) -> Guide {
        match self.guide {
            Guide::Replay(_) => std::mem::replace(&mut self.guide, Guide::None),
            _ => Guide::None,
        }
    }

    pub(super) fn rank_by_sketch(&mut self, code: &Code, start: usize) {
        let Guide::Replay(replay) = &self.guide else {
            return;
        };
        let frame: &Frame = &self.frames[self.latest()];
        let way: Way = replay.node(frame.advice).map_or(Way::Open, |node| node.way);
        let wanted_steps: u32 = match way {
            Way::Numbered(rule) if frame.is_goal() => code
                .procedure(frame.relation)
                .clauses
                .get(rule as usize)
                .map_or(0, |clause| clause.cost.steps),
            _ => 0,
        };
        let is_sketched = |candidate: &Candidate| match (way, candidate.taken.as_hypothesis()) {
            (Way::Numbered(number), None) => number as usize == candidate.taken.index(),
            (Way::Hypothesis { by, nth }, Some(hypothesis)) => {
                let assumer: Option<&Node> =
                    replay.node(self.frames[self.assumed_by(hypothesis)].advice);
                assumer.is_some_and(|node| node.id == by)
                    && self.place_of(frame, hypothesis).1 == nth
            }
            _ => false,
        };
        let offered: &[Candidate] = &self.candidates[start..];
        let sketched: Option<usize> = match way {
            // Hypotheses are offered first.
            Way::Nearest(nth) => (offered.get(nth as usize))
                .and_then(|candidate| candidate.taken.as_hypothesis())
                .map(|_| nth as usize),
            _ => offered.iter().position(is_sketched),
        };
        if replay.latitude == Latitude::Strict && way != Way::Open {
            let only: Option<Candidate> = sketched.map(|offset| self.candidates[start + offset]);
            self.candidates.truncate(start);
            self.candidates.extend(only);
            return;
        }
        for (offset, candidate) in self.candidates[start..].iter_mut().enumerate() {
            // A rule as large can keep the node's children.
            let distance: u32 = candidate.cost.steps.abs_diff(wanted_steps);
            let unlike: bool = matches!(way, Way::Hypothesis { .. } | Way::Nearest(_))
                != candidate.taken.as_hypothesis().is_some();
            candidate.tier = if sketched == Some(offset) {
                0
            } else {
                1 + 2 * distance + u32::from(unlike)
            };
        }
    }
}
