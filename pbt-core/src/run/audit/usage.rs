//! Which of the user's rules the proofs of a run have used, and how much of each stated range.

use std::ops::Range;

use crate::code::Code;
use crate::lean::{self, Each};
use crate::machine::{Frame, FrameIx, Kind, View};
use crate::rules::{Goal, Pattern, Program, RelIx, VarIx};
use crate::strategy::Eager;
use crate::term::Addr;
use crate::types::{Int, Scalar};
use crate::value::Form;

/// A relation, and the position of one of its rules.
pub(super) type RuleIx = (RelIx, usize);

/// A goal `variable in low..high`, with constant ends, that every use of its rule proves.
#[derive(Clone, Debug)]
pub(super) struct StatedRange {
    /// `None` stands for `given`.
    pub(super) rule: Option<RuleIx>,
    pub(super) variable: VarIx,
    pub(super) scalar: Scalar,
    /// Both are in the range.
    pub(super) ends: [Int; 2],
    /// The least and the greatest value so far.
    pub(super) reached: Option<[Int; 2]>,
    /// How many values it has had. Counting stops once they span it.
    pub(super) values: u64,
}

impl StatedRange {
    /// How far apart the values must lie for most of the range to be between them.
    pub(super) fn half(&self) -> Int {
        (self.ends[1] - self.ends[0]) / 2
    }

    pub(super) fn is_spanned(&self) -> bool {
        (self.reached).is_some_and(|[least, greatest]| greatest - least >= self.half())
    }

    fn reach(&mut self, [low, high]: [Int; 2], values: u64) {
        let [least, greatest]: [Int; 2] = self.reached.unwrap_or([low, high]);
        self.reached = Some([least.min(low), greatest.max(high)]);
        self.values += values;
    }
}

/// What is known of one rule, or of `given`.
#[derive(Clone, Debug)]
struct Entry {
    is_used: bool,
    /// Another use of it would add nothing.
    is_settled: bool,
    ranges: Range<usize>,
}

/// It only ever grows, so what the workers have seen adds up to the same on any number of them.
#[derive(Debug, Default)]
pub(super) struct Usage {
    /// For each relation that is followed, where its rules start in `entries`. `given` comes first.
    starts: Vec<Option<usize>>,
    entries: Vec<Entry>,
    unsettled: usize,
    pub(super) ranges: Vec<StatedRange>,
}

impl Usage {
    pub(super) fn new(code: &Code) -> Self {
        let program: &Program = &code.program;
        let mut usage: Self = Self {
            starts: vec![None; program.relations.len()],
            ..Self::default()
        };
        usage.follow(program, None, &program.query.given);
        for &relation in &code.reachable {
            if program.relations[relation].is_the_users() {
                usage.starts[relation.index()] = Some(usage.entries.len());
                for (number, rule) in program.relations[relation].rules.iter().enumerate() {
                    usage.follow(program, Some((relation, number)), &rule.body);
                }
            }
        }
        usage
    }

    fn follow(&mut self, program: &Program, rule: Option<RuleIx>, body: &Goal) {
        let first: usize = self.ranges.len();
        self.find_ranges(program, rule, body);
        self.unsettled += 1;
        self.entries.push(Entry {
            is_used: false,
            is_settled: false,
            ranges: first..self.ranges.len(),
        });
    }

    fn find_ranges(&mut self, program: &Program, rule: Option<RuleIx>, goal: &Goal) {
        match goal {
            Goal::And(goals) => (goals.iter()).for_each(|it| self.find_ranges(program, rule, it)),
            Goal::Exists(_, body) => self.find_ranges(program, rule, body),
            _ => self.ranges.extend(stated_range(program, rule, goal)),
        }
    }

    pub(super) fn lacks_something(&self) -> bool {
        self.unsettled > 0
    }

    /// Enters the current proof.
    pub(super) fn note(&mut self, view: &View<'_>) {
        let (frames, mut index): (&[Frame], usize) = (view.frames(), 0);
        let mut idle: Option<Vec<Addr>> = None;
        while index < frames.len() {
            if let Some(at) = self.entry_of(&frames[index])
                && !self.entries[at].is_settled
            {
                self.note_use(view, (FrameIx::new(index), at), &mut idle);
            }
            index += 1;
        }
    }

    /// `idle` has the variables whose values say nothing of the case, once they are needed.
    #[inline(never)]
    fn note_use(
        &mut self,
        view: &View<'_>,
        (index, at): (FrameIx, usize),
        idle: &mut Option<Vec<Addr>>,
    ) {
        for range in &mut self.ranges[self.entries[at].ranges.clone()] {
            let idle: &[Addr] = idle.get_or_insert_with(|| {
                let mut settled: Vec<Addr> = view.settled();
                lean::sort(&mut settled);
                settled
            });
            if let Some((_, clause)) = view.rule_of(index)
                && let home =
                    (view.heap()).home(view.frame(index).slot(clause.slot(range.variable)))
                && idle.binary_search(&home).is_err()
                && let Some(value) = view.heap().int_value(view.heap().raw(home))
            {
                range.reach([value; 2], 1);
            }
        }
        self.mark_used(at);
    }

    /// Enters the case of an eager draw.
    pub(super) fn note_eager(&mut self, case: &Eager) {
        for (ranged, value) in case.notes() {
            let unsettled = (self.entry(ranged.rule))
                .map(|at| &self.entries[at])
                .filter(|it| !it.is_settled);
            let ranges = &mut self.ranges[unsettled.map_or(0..0, |entry| entry.ranges.clone())];
            for range in ranges
                .iter_mut()
                .filter(|it| it.variable == ranged.variable)
            {
                range.reach([value; 2], 1);
            }
        }
        for rule in case.rules_used().map(Some).chain([None]) {
            self.entry(rule).inspect(|&at| self.mark_used(at));
        }
    }

    fn mark_used(&mut self, at: usize) {
        let entry: &mut Entry = &mut self.entries[at];
        if !entry.is_settled {
            entry.is_used = true;
            entry.is_settled =
                (self.ranges[entry.ranges.clone()].iter()).all(StatedRange::is_spanned);
            self.unsettled -= usize::from(entry.is_settled);
        }
    }

    /// The position of a rule, or for `None` of `given`, if it is followed.
    fn entry(&self, rule: Option<RuleIx>) -> Option<usize> {
        rule.map_or(Some(0), |(relation, number)| {
            Some((*self.starts.get(relation.index())?)? + number)
        })
    }

    #[inline]
    fn entry_of(&self, frame: &Frame) -> Option<usize> {
        if frame.is_goal() && frame.is_certified() {
            return Some(self.starts[frame.relation().index()]? + frame.taken().number()?);
        }
        (frame.kind() == Kind::Query).then_some(0)
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        for (ours, theirs) in self.entries.iter_mut().zip(&other.entries) {
            ours.is_used |= theirs.is_used;
        }
        for (ours, theirs) in self.ranges.iter_mut().zip(&other.ranges) {
            (theirs.reached).inspect(|&reached| ours.reach(reached, theirs.values));
        }
    }

    /// Whether a proof has used the rule, or for `None` whether there was a proof.
    pub(super) fn has_used(&self, rule: Option<RuleIx>) -> bool {
        (self.entry(rule).and_then(|at| self.entries.get(at))).is_some_and(|entry| entry.is_used)
    }
}

/// The keys of floats are not evenly spaced, so half of them is not half of a range.
pub(super) fn stated_range(
    program: &Program,
    rule: Option<RuleIx>,
    goal: &Goal,
) -> Option<StatedRange> {
    let Goal::Within {
        subject: Pattern::Variable(variable),
        low: Some(Pattern::Constant(low)),
        high: Some(Pattern::Constant(high)),
        inclusive,
        ty,
    } = *goal
    else {
        return None;
    };
    let scalar: Scalar = program.types.scalar(ty).filter(|it| !it.is_float())?;
    let [&Form::Scalar(low), &Form::Scalar(high)] =
        [low, high].each(|it| program.constants.form(it))
    else {
        return None;
    };
    Some(StatedRange {
        rule,
        variable,
        scalar,
        ends: [low, high - Int::from(!inclusive)],
        reached: None,
        values: 0,
    })
}
