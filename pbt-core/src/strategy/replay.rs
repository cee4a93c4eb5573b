//! Following a sketch. Where its choice no longer works, the search tries the others, the most
//! alike first, which repairs an edited proof.

use crate::constraint::Domain;
use crate::hash::QuickMap;
use crate::lean;
use crate::machine::{
    Advice, Candidate, Draw, FailureKind, Frame, FrameIx, Recovery, Request, Schedule, Strategy,
    Subgoal, View,
};
use crate::readback::{is_node, variables_of};
use crate::rules::RelIx;
use crate::sketch::{Key, Leaf, Node, Sketch, VariableKey, Way};
use crate::term::{Addr, Cell, Tag, TypedTerm};
use crate::types::{Int, Scalar};

/// How many values around a hint are tried: enough to step round a few neighbours that are taken.
const NEIGHBOURS: u64 = 8;

/// With fewer scalars than this, a replay is quick enough that none need be noted as [`Loose`].
const MANY_SCALARS: usize = 8_192;

/// The advice of a goal about which the sketch says nothing.
const UNSKETCHED: Advice = Advice(0);

/// Nodes count down from the top, which leaves the low numbers to a strategy that fills the gaps.
fn advice_of(position: usize) -> Advice {
    Advice(!(position as u32))
}

fn position_of(advice: Advice) -> usize {
    !advice.0 as usize
}

/// How far a replay may depart from its sketch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ReplayMode {
    /// Only the sketch's choice wherever it has one, and only the nearest value to a hint.
    Strict,
    /// Any choice, but it gives up after so many dead ends.
    Repair { dead_ends: u32 },
}

/// A scalar that no constraint or test concerns, and that could be simpler.
#[derive(Clone, Copy)]
pub(crate) struct Loose {
    pub(crate) home: Addr,
    pub(crate) key: i64,
    pub(crate) simplest: i64,
    /// Then all keys between those two are in its domain.
    pub(crate) is_integer: bool,
}

pub(crate) struct Replay {
    sketch: Sketch,
    mode: ReplayMode,
    /// It has met a dead end, or made a scalar give way.
    strayed: bool,
    ends: Vec<usize>,
    /// For each node, the frame that last followed it. Backtracking may have replaced that since.
    followers: Vec<FrameIx>,
    /// For each unbound variable, its scalar or the node that fills it.
    leaves: QuickMap<Addr, Leaf>,
    fillings: QuickMap<Addr, usize>,
    /// The variables of each round of labelling, with the number of frames before it.
    rounds: Vec<(usize, Vec<Addr>)>,
    /// The frames that `leaves` and `fillings` cover, until the search backtracks.
    surveyed: usize,
    /// Of the latest round, in a strict replay.
    pub(crate) loose: Vec<Loose>,
}

impl Replay {
    pub(crate) fn new(sketch: Sketch, mode: ReplayMode) -> Self {
        Self {
            ends: sketch.ends(),
            followers: vec![FrameIx::QUERY; sketch.nodes.len()],
            sketch,
            mode,
            strayed: false,
            leaves: QuickMap::default(),
            fillings: QuickMap::default(),
            rounds: Vec::new(),
            surveyed: 0,
            loose: Vec::new(),
        }
    }

    /// The scalars that have been given values, in the order in which the case has them.
    pub(crate) fn labelled(&self) -> Vec<Addr> {
        self.rounds
            .iter()
            .flat_map(|(_, holes)| holes)
            .copied()
            .collect()
    }

    /// Whether the replay so far has had to depart from its sketch.
    pub(crate) fn has_strayed(&self, view: &View<'_>) -> bool {
        let departs = |frame: &Frame| match self.node(frame.advice()).map(|node| node.way) {
            Some(Way::Numbered(number)) => frame.taken().number() != Some(number as usize),
            Some(Way::Hypothesis { .. }) => frame.taken().hypothesis().is_none(),
            _ => false,
        };
        self.strayed
            || view.frames()[1..]
                .iter()
                .any(|frame| is_node(frame) && departs(frame))
    }

    pub(super) fn sketch(&self) -> &Sketch {
        &self.sketch
    }

    /// Whether the sketch has a value for this scalar.
    pub(super) fn has_hint(&self, hole: Cell) -> bool {
        self.leaves.contains_key(&hole.addr())
    }

    pub(super) fn node(&self, advice: Advice) -> Option<&Node> {
        self.sketch.nodes.get(position_of(advice))
    }

    pub(super) fn children(&self, advice: Advice) -> impl Iterator<Item = usize> + '_ {
        let count: u32 = self.node(advice).map_or(0, |node| node.children);
        (0..count).scan(position_of(advice).wrapping_add(1), |next, _| {
            Some(std::mem::replace(next, self.ends[*next]))
        })
    }

    /// The first child with this key that nothing follows yet, for the frame about to be pushed.
    fn take_child(&mut self, view: &View<'_>, parent: Advice, key: Key) -> Advice {
        let is_free = |&child: &usize| {
            let (node, follower) = (
                &self.sketch.nodes[child],
                view.frames().get(self.followers[child].index()),
            );
            node.key == key
                && node.fills.is_none()
                && !follower
                    .is_some_and(|frame| is_node(frame) && frame.advice() == advice_of(child))
        };
        let child: Option<usize> = self.children(parent).find(is_free);
        child.map_or(UNSKETCHED, |child| {
            self.followers[child] = FrameIx::new(view.frames().len());
            advice_of(child)
        })
    }

    fn take_filling(
        &mut self,
        view: &View<'_>,
        parent: Advice,
        filler: RelIx,
        hole: Cell,
    ) -> Advice {
        match self.fillings.get(&hole.addr()) {
            Some(&position) if self.sketch.nodes[position].key == Key::Goal(filler) => {
                advice_of(position)
            }
            _ => self.take_child(view, parent, Key::Goal(filler)),
        }
    }

    fn as_loose(&self, view: &View<'_>, hole: TypedTerm) -> Option<Loose> {
        let (domain, home): (Domain, Addr) = (view.lone_domain(hole)?, hole.0.addr());
        let (key, simplest): (Int, Int) = (self.leaves.get(&home)?.value, domain.simplest()?);
        (key != simplest && domain.contains(key)).then_some(Loose {
            home,
            key: key.try_into().ok()?,
            simplest: simplest.try_into().ok()?,
            is_integer: matches!(domain.scalar, Scalar::Integer { .. }),
        })
    }

    fn is_sketched(&self, view: &View<'_>, way: Way, candidate: &Candidate) -> bool {
        match (way, candidate.taken.hypothesis()) {
            (Way::Numbered(number), None) => candidate.taken.number() == Some(number as usize),
            (Way::Hypothesis { by, nth }, Some(hypothesis)) => {
                let assumer: Option<&Node> =
                    self.node(view.frame(view.assumed_by(hypothesis)).advice());
                assumer.is_some_and(|node| node.id == by)
                    && view.place_of(view.frame(view.latest()), hypothesis) == nth
            }
            _ => false,
        }
    }
}

impl Strategy for Replay {
    fn begin(&mut self) -> (Schedule, Advice) {
        let schedule: Schedule = Schedule {
            has_preferences: true,
            fills_last: self.sketch.fills_last,
            ..Schedule::default()
        };
        (schedule, advice_of(0))
    }

    fn advise(&mut self, view: &View<'_>, parent: Advice, subgoal: Subgoal<'_>) -> Advice {
        match subgoal {
            Subgoal::Premise {
                relation: Some(relation),
                ..
            } => self.take_child(view, parent, Key::Goal(relation)),
            Subgoal::Branch { .. } => self.take_child(view, parent, Key::Branch),
            Subgoal::Completion => self.take_child(view, parent, Key::Completion),
            Subgoal::Hole { filler, hole, .. } => self.take_filling(view, parent, filler, hole),
            Subgoal::Premise { .. } | Subgoal::Resumed { .. } | Subgoal::Inputs { .. } => parent,
        }
    }

    fn rank(&mut self, view: &View<'_>, candidates: &mut [Candidate]) {
        let frame: &Frame = view.frame(view.latest());
        let way: Way = self.node(frame.advice()).map_or(Way::Open, |node| node.way);
        let wanted_steps: u32 = match way {
            Way::Numbered(rule) if frame.is_goal() => {
                let clause = view
                    .code()
                    .procedure(frame.relation())
                    .clauses
                    .get(rule as usize);
                clause.map_or(0, |clause| clause.cost.steps)
            }
            _ => 0,
        };
        let sketched: Option<usize> = match way {
            // Hypotheses are offered first.
            Way::Nearest(nth) => (candidates.get(nth as usize))
                .and_then(|candidate| candidate.taken.hypothesis())
                .map(|_| nth as usize),
            _ => candidates
                .iter()
                .position(|candidate| self.is_sketched(view, way, candidate)),
        };
        for (position, candidate) in candidates.iter_mut().enumerate() {
            // A rule as large can keep the node's children.
            let distance: u32 = candidate.cost.steps.abs_diff(wanted_steps);
            let is_unlike: bool = matches!(way, Way::Hypothesis { .. } | Way::Nearest(_))
                != candidate.taken.hypothesis().is_some();
            candidate.tier = match self.mode {
                _ if sketched == Some(position) => 0,
                ReplayMode::Strict if way != Way::Open => Candidate::OMITTED,
                _ => 1 + 2 * distance + u32::from(is_unlike),
            };
        }
    }

    fn pick(&mut self, candidates: &[Candidate]) -> usize {
        (0..candidates.len())
            .min_by_key(|&at| candidates[at].tier)
            .unwrap_or(0)
    }

    /// Finds out which unbound variable each of the sketch's scalars and fillings is for.
    fn survey(&mut self, view: &mut View<'_>, is_for_scalars: bool) {
        // Variables may have been made one since the last survey, which only scalars cannot bear.
        if is_for_scalars || self.surveyed == 0 || self.surveyed > view.frames().len() {
            self.leaves.clear();
            self.fillings.clear();
            self.surveyed = 0;
        }
        let (mut leaves, mut fillings) = (
            std::mem::take(&mut self.leaves),
            std::mem::take(&mut self.fillings),
        );
        let mut variables: Vec<(VariableKey, Addr)> = Vec::new();
        for index in view.indices().skip(self.surveyed) {
            let frame: &Frame = view.frame(index);
            let Some(node) = self.node(frame.advice()).filter(|_| is_node(frame)) else {
                continue;
            };
            variables_of(view, index, &mut variables);
            let mut unbound = |wanted: VariableKey| {
                let term: Cell = view.resolve(Cell::reference(counterpart(&variables, wanted)?));
                term.is(Tag::Ref).then(|| term.addr())
            };
            if is_for_scalars {
                for &(key, leaf) in self.sketch.hints_of(node) {
                    let leaf: Leaf = self.sketch.leaves[leaf];
                    if let Some(known) =
                        unbound(key).map(|variable| leaves.entry(variable).or_insert(leaf))
                        && leaf.pinned
                        && !known.pinned
                    {
                        *known = leaf;
                    }
                }
            }
            for child in self.children(frame.advice()) {
                if let Some(variable) = self.sketch.nodes[child].fills.and_then(&mut unbound) {
                    fillings.entry(variable).or_insert(child);
                }
            }
        }
        (self.leaves, self.fillings, self.surveyed) = (leaves, fillings, view.frames().len());
    }

    /// Notes which scalars are about to get values, and puts the pinned ones first. Those with no hint
    /// go last, since one may be the quotient that a hint decides.
    fn order_labels(&mut self, view: &View<'_>, holes: &mut [TypedTerm], _factors: usize) {
        let frames: usize = view.frames().len();
        self.rounds.retain(|&(before, _)| before < frames);
        self.rounds
            .push((frames, holes.iter().map(|(hole, _)| hole.addr()).collect()));
        self.loose = Vec::new();
        if self.mode == ReplayMode::Strict
            && holes.len() > MANY_SCALARS
            && !view.has_waiting_goals()
        {
            self.loose = Vec::from_iter(holes.iter().filter_map(|&it| self.as_loose(view, it)));
        }
        lean::sort_by_key(holes, |(hole, _)| match self.leaves.get(&hole.addr()) {
            Some(leaf) => u8::from(!leaf.pinned),
            None => 2,
        });
    }

    /// The hint, or the values nearest to it, the simpler side first.
    fn value(
        &mut self,
        Request {
            hole,
            domain,
            tried,
            ..
        }: Request<'_>,
    ) -> Draw {
        let Some(leaf) = self.leaves.get(&hole.addr()) else {
            return Draw::Simplest;
        };
        if tried > NEIGHBOURS || (tried > 0 && self.mode == ReplayMode::Strict) {
            return Draw::Nothing;
        }
        let nearest: Int = match domain.scalar {
            // The capital that is nearest to `a` is `Z`.
            Scalar::Char if leaf.value == Scalar::Char.origin() => {
                Scalar::Char.nth_simplest(domain.limits, 0)
            }
            _ => None,
        }
        .unwrap_or(leaf.value.clamp(domain.limits[0], domain.limits[1]));
        self.strayed |= nearest != leaf.value && !leaf.pinned;
        let distance: Int = Int::from(tried.div_ceil(2));
        let downwards: bool = (tried % 2 == 1) == (nearest > domain.scalar.origin());
        match (tried, downwards) {
            (1 | 2, true) => Draw::AtMost(nearest - distance),
            (1 | 2, false) => Draw::AtLeast(nearest + distance),
            (_, true) => Draw::Value(nearest - distance),
            (_, false) => Draw::Value(nearest + distance),
        }
    }

    fn recover(&mut self, _: FailureKind, _: u32) -> Recovery {
        (self.strayed, self.surveyed) = (true, 0);
        match &mut self.mode {
            ReplayMode::Repair { dead_ends: 0 | 1 } => return Recovery::Abandon,
            ReplayMode::Repair { dead_ends } => *dead_ends -= 1,
            ReplayMode::Strict => {}
        }
        Recovery::Backtrack
    }
}

/// The cell of the variable most like `wanted`.
fn counterpart(variables: &[(VariableKey, Addr)], wanted: VariableKey) -> Option<Addr> {
    // A node with very many variables has them in order, so the search below is seldom needed.
    if let Some(&(_, addr)) = variables
        .get(wanted.nth as usize)
        .filter(|(key, _)| *key == wanted)
    {
        return Some(addr);
    }
    let likeness = |key: &VariableKey| {
        2 * u8::from(key.name == wanted.name && !key.name.starts_with('_'))
            + u8::from(key.nth == wanted.nth)
    };
    let alike = variables
        .iter()
        .filter(|(key, _)| key.ty == wanted.ty && likeness(key) > 0);
    alike
        .max_by_key(|(key, _)| likeness(key))
        .map(|&(_, addr)| addr)
}
