//! Choice points: what is left to try, and backtracking to it.

use super::context::Hypotheses;
use super::frame::{Frame, Kind, Phase, Point, Taken};
use super::label::Progress;
use super::machine::{Machine, Stop};
use crate::cert::Side;
use crate::code::{BLOCK, Code, Cost, Op, Pc, Procedure, Slot};
use crate::fpc::{Inference, Step};
use crate::term::{Cell, Mark};

/// What is left to try for the frame that was the latest when the choice was made.
#[derive(Clone, Copy, Debug)]
pub(super) enum Alternative {
    Rules {
        block: u32,
        mask: u64,
    },
    Hypotheses(Hypotheses),
    /// The right side of a disjunction.
    Right(Pc),
    /// The candidates from this position on.
    Candidates(u32),
    Value(Progress),
    /// A negated goal has run out of proofs.
    Resume(Point),
    /// Settling again with a higher bound, if the last one cut anything off.
    Deepen {
        height: u32,
        cutoffs: u32,
    },
    /// A list of the remaining guesses at an equation.
    Guesses(Cell),
    /// `when` has run out of solutions.
    Barrier,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    mark: Mark,
    frames: u32,
    steps: u32,
    alternative: Alternative,
}

impl Choice {
    /// Whether it neither starts `when` nor a negation.
    pub(super) fn is_in_given(&self) -> bool {
        !matches!(
            self.alternative,
            Alternative::Barrier | Alternative::Resume(_)
        )
    }
}

/// A rule, hypothesis or side of a disjunction, for a guide to rank. The lowest tier goes first,
/// and within a tier they are drawn by weight.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub(super) taken: Taken,
    pub(super) cost: Cost,
    pub(super) tier: u32,
    pub(super) weight: u64,
}

impl Candidate {
    fn new(taken: Taken, cost: Cost, weight: u32) -> Self {
        Self {
            taken,
            cost,
            tier: 0,
            weight: weight.into(),
        }
    }
}

impl Machine {
    /// `mark` is the heap as it was before the alternative now being tried.
    #[inline(always)]
    pub(super) fn push_choice(&mut self, mark: Mark, alternative: Alternative) {
        self.choices.push(Choice {
            mark,
            frames: self.frames.len() as u32,
            steps: self.steps,
            alternative,
        });
    }

    /// Drops all choice points but the first `count`.
    pub(super) fn cut(&mut self, count: usize) {
        for choice in self.choices.drain(count.min(self.choices.len())..).rev() {
            if let Alternative::Candidates(start) = choice.alternative {
                self.candidates.truncate(start as usize);
            }
        }
    }

    /// Looks for no other proof of `given`, though `when` may have more solutions.
    pub(crate) fn commit_to_proof(&mut self) {
        match self.barrier() {
            Some(barrier) => drop(self.choices.drain(..barrier)),
            None => self.cut(0),
        }
    }

    fn barrier(&self) -> Option<usize> {
        self.choices
            .iter()
            .rposition(|choice| matches!(choice.alternative, Alternative::Barrier))
    }

    /// Goes on from [`Stop::Proof`] into `when`, whose end is then a [`Stop::Barrier`].
    pub(crate) fn enter_when(&mut self, code: &Code) {
        self.push_choice(self.heap.mark(), Alternative::Barrier);
        self.frames.push(Frame {
            base: self.root,
            phase: Phase::Free,
            ..Frame::default()
        });
        self.point = Some(Point {
            pc: code.when,
            frame: self.latest(),
        });
    }

    /// Ends `when` if it has nothing left to try, which saves a run of the machine.
    #[inline]
    pub(crate) fn finish_when(&mut self) -> bool {
        self.point.is_none()
            && self
                .choices
                .pop_if(|choice| matches!(choice.alternative, Alternative::Barrier))
                .is_some()
    }

    /// Goes back to the start of `when`.
    pub(crate) fn repeat_when(&mut self, code: &Code) {
        self.leave_when();
        if let Some(barrier) = self.choices.pop() {
            self.return_to(&barrier);
            self.enter_when(code);
        }
    }

    #[inline(always)]
    fn return_to(&mut self, choice: &Choice) {
        self.undo(choice.mark);
        self.frames.truncate(choice.frames as usize);
        self.steps = choice.steps;
    }

    /// Gives up the rest of `when`.
    pub(crate) fn leave_when(&mut self) {
        self.cut(self.barrier().map_or(0, |index| index + 1));
    }

    /// Gives up every `not` that is running, since a part of a search cannot show that a goal has
    /// no proof; and every search for a term that a goal waits for.
    pub(crate) fn leave_side_searches(&mut self) {
        let outermost: Option<usize> = self.choices.iter().position(|choice| {
            matches!(choice.alternative, Alternative::Resume(_))
                || self.frames[choice.frames as usize - 1].phase == Phase::Settling
        });
        self.cut(outermost.unwrap_or(usize::MAX));
    }

    #[inline(always)]
    pub(super) fn backtrack(&mut self, code: &Code) -> Result<Point, Stop> {
        loop {
            if self.guided && self.halt.is_none() {
                self.note_failure();
            }
            if self.error.is_some() || self.halt.is_some() {
                return Err(self.halt.take().unwrap_or(Stop::Interrupted));
            }
            let choice: Choice = self.choices.pop().ok_or(Stop::Exhausted)?;
            self.return_to(&choice);
            if self.burn(code).is_none() {
                // A run that goes on after this must not lose the alternative.
                self.choices.push(choice);
                continue;
            }
            let next: Option<Point> = match choice.alternative {
                Alternative::Rules { block, mask } => {
                    let frame: &Frame = &self.frames[self.latest()];
                    self.try_rules(
                        code,
                        code.procedure(frame.relation),
                        frame.base,
                        block,
                        mask,
                    )
                }
                Alternative::Hypotheses(list) => self.try_hypotheses(code, list),
                Alternative::Right(pc) => {
                    let index = self.latest();
                    self.frames[index].taken = Taken::number(1);
                    Some(self.frames[index].origin.at(pc))
                }
                Alternative::Candidates(start) => self.try_candidates(code, start as usize),
                Alternative::Value(progress) => self.try_values(code, progress),
                Alternative::Guesses(ways) => self.try_guesses(code, ways),
                Alternative::Resume(point) => Some(point),
                Alternative::Deepen { cutoffs, .. } if cutoffs == self.cutoffs => None,
                Alternative::Deepen { height, cutoffs } => {
                    // An earlier hole must not take this one's cutoffs for its own.
                    self.cutoffs = cutoffs;
                    self.deepen(code, height + 1)
                }
                Alternative::Barrier => return Err(Stop::Barrier),
            };
            if let Some(point) = next {
                return Ok(point);
            }
        }
    }

    /// Whether the next thing to try is another value for the scalar just labelled.
    pub(super) fn is_relabelling(&self) -> bool {
        matches!(
            self.choices.last(),
            Some(Choice {
                alternative: Alternative::Value(_),
                ..
            })
        )
    }

    /// Whether `when` is running, or a `not` or the settling of what waits.
    pub(super) fn is_past_certificate(&self) -> bool {
        self.choices.last().is_some_and(|choice| {
            matches!(
                choice.alternative,
                Alternative::Barrier | Alternative::Resume(_) | Alternative::Deepen { .. }
            ) || !self.frames[choice.frames as usize - 1].phase.is_guided()
        })
    }

    pub(super) fn branch(
        &mut self,
        code: &Code,
        at: Point,
        right: Pc,
        costs: [Cost; 2],
        alternatives: [u32; 2],
    ) -> Option<Point> {
        let mut frame: Frame = Frame {
            origin: at,
            kind: Kind::Branch,
            taken: Taken::number(0),
            ..self.frames[at.frame]
        };
        self.claim_if_due(frame.phase)?;
        self.burn(code)?;
        if self.guided && frame.phase.is_guided() {
            frame.advice = self.advise_branch(code, at);
            self.frames.push(frame);
            let start: usize = self.candidates.len();
            self.candidates.extend(
                [0, 1].map(|side| {
                    Candidate::new(Taken::number(side), costs[side], alternatives[side])
                }),
            );
            self.rank_candidates(code, start);
            return self.try_candidates(code, start);
        }
        self.frames.push(frame);
        self.push_choice(self.heap.mark(), Alternative::Right(right));
        Some(at.next())
    }

    /// Lists the ways to prove the latest goal, and tries the one that the guide likes best.
    #[inline(never)]
    pub(super) fn offer_rules(&mut self, code: &Code, procedure: &Procedure) -> Option<Point> {
        let frame: Frame = self.frames[self.latest()];
        if code.is_filler(frame.relation) {
            self.echo(code);
        }
        let start: usize = self.candidates.len();
        let mut list: Hypotheses = self.context_at(frame.slot(Slot::CONTEXT)).hypotheses;
        if procedure.assumable && !list.is_empty() && self.may_use_hypothesis(&frame) {
            while let Some(hypothesis) = self.next_hypothesis(&mut list) {
                if hypothesis.available && hypothesis.is_of(frame.relation) {
                    self.candidates.push(Candidate::new(
                        Taken::hypothesis(hypothesis.addr),
                        Cost::HYPOTHESIS,
                        1,
                    ));
                }
            }
        }
        for (number, block) in procedure.blocks.iter().enumerate() {
            let mut mask: u64 = self.rules_within(block, &frame, procedure.steps) & block.possible;
            while mask != 0 {
                let rule: usize = number * BLOCK + mask.trailing_zeros() as usize;
                let clause = &procedure.clauses[rule];
                self.candidates.push(Candidate::new(
                    Taken::number(rule),
                    clause.cost,
                    clause.weight,
                ));
                mask &= mask - 1;
            }
        }
        self.rank_candidates(code, start);
        self.try_candidates(code, start)
    }

    fn try_candidates(&mut self, code: &Code, start: usize) -> Option<Point> {
        let frame: Frame = self.frames[self.latest()];
        let mark: Mark = self.heap.mark();
        while self.candidates.len() > start {
            let had_choice: bool = self.candidates.len() > start + 1;
            let picked: usize = start + self.guide.pick(&self.candidates[start..]);
            let taken: Taken = self.candidates.remove(picked).taken;
            let admitted: bool = match frame.kind {
                Kind::Branch if frame.phase == Phase::Preview => true,
                Kind::Branch => self
                    .consult(Inference::Or([Side::Left, Side::Right][taken.index()]))
                    .is_some(),
                _ => {
                    self.try_step(code, &frame, taken)
                        && self.may_overdraw(had_choice && self.heap.has_changed_since(mark))
                }
            };
            if !admitted {
                self.heap.undo(mark);
                continue;
            }
            if had_choice {
                self.push_choice(mark, Alternative::Candidates(start as u32));
            }
            return match (
                &code.instructions[frame.origin.pc].op,
                taken.as_hypothesis(),
            ) {
                (Op::Or { right, .. }, _) if frame.kind == Kind::Branch => {
                    let index = self.latest();
                    self.frames[index].taken = taken;
                    Some(if taken.index() == 0 {
                        frame.origin.next()
                    } else {
                        frame.origin.at(*right)
                    })
                }
                (_, Some(_)) => self.commit(code, taken, 1, None),
                _ => {
                    let procedure: &Procedure = code.procedure(frame.relation);
                    let (clause, index) = (&procedure.clauses[taken.index()], self.latest());
                    let next: Point =
                        self.commit(code, taken, procedure.steps, Some(clause.body))?;
                    Some(self.with_preview(clause.preview, index, next))
                }
            };
        }
        None
    }

    /// Matches a rule or hypothesis with a goal, if the user's certificate admits the step.
    fn try_step(&mut self, code: &Code, frame: &Frame, taken: Taken) -> bool {
        let procedure: &Procedure = code.procedure(frame.relation);
        let matched: bool = match taken.as_hypothesis() {
            Some(hypothesis) => self.use_hypothesis(hypothesis, frame.slot(Slot::argument(0))),
            None => self.match_head(&procedure.clauses[taken.index()], frame.base),
        };
        if !matched || !self.has_custom() || procedure.steps == 0 || frame.phase == Phase::Preview {
            return matched;
        }
        let step: Step<'_> = Step {
            relation: &code.program.relations[frame.relation].name,
            rule: taken.as_hypothesis().is_none().then(|| taken.index()),
            depth: frame.depth as usize - 1,
        };
        self.consult(Inference::Step(step)).is_some()
    }
}
