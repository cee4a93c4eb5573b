//! Choice points: what is left to try, and backtracking to it.

use super::Machine;
use super::context::Hypotheses;
use super::flow::{Break, Flow, Stop};
use super::frame::{Frame, FrameIx, Phase, Point, Taken};
use super::label::Progress;
use super::strategy::{FailureKind, Recovery};
use crate::code::{Code, Pc};
use crate::term::{Cell, Mark};

/// A failure this near to the limit on steps is put down to it.
const OVERFLOW_MARGIN: u32 = 2;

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
    /// Other values for what a test reads, after this many tries.
    Redraw(u32),
    /// A negated goal has run out of proofs, so the search goes on here.
    Negated(Point),
    /// Settling again with a higher bound, if the last one cut anything off.
    Deepen {
        height: u32,
        cutoffs: u32,
    },
    /// A list of the remaining guesses at an equation.
    Guesses(Cell),
    EndOfWhen,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    mark: Mark,
    pub(super) frame: FrameIx,
    steps: u32,
    pub(super) alternative: Alternative,
}

impl Machine {
    /// The heap, to come back to for another alternative. Coming back forgets what has been woken, so
    /// nothing may be: a test or constraint that lost its wake would never be heard.
    #[inline(always)]
    pub(super) fn choice_mark(&self) -> Mark {
        debug_assert!(self.heap.woken.is_empty() && !self.store.has_ready());
        self.heap.mark()
    }

    /// `mark` is the heap as it was before the alternative now being tried.
    #[inline(always)]
    pub(super) fn push_choice(&mut self, mark: Mark, alternative: Alternative) {
        self.stack.choices.push(Choice {
            mark,
            frame: self.stack.latest(),
            steps: self.budget.steps,
            alternative,
        });
    }

    /// Drops all choice points but the first `count`, though they might have led to proofs.
    pub(super) fn skip_choices(&mut self, count: usize) {
        self.budget.omissions.skipped = true;
        self.stack.cut(count);
    }

    #[inline(always)]
    pub(super) fn return_to(&mut self, choice: &Choice) {
        self.undo(choice.mark);
        self.stack.unwind(choice.frame);
        self.budget.steps = choice.steps;
    }

    /// Gives up every `not` that is running, since a part of a search cannot show that a goal has
    /// no proof; and every search for a term that a goal waits for.
    pub(crate) fn leave_side_searches(&mut self) {
        let outermost: Option<usize> = self.stack.choices.iter().position(|choice| {
            matches!(choice.alternative, Alternative::Negated(_))
                || self.stack[choice.frame].phase == Phase::Settling
        });
        self.stack.cut(outermost.unwrap_or(usize::MAX));
    }

    /// Fails only if nothing is left to try.
    #[inline(always)]
    pub(super) fn backtrack(&mut self, code: &Code) -> Flow<Point> {
        loop {
            self.check_meter(code)?;
            if self.mode.is_guided {
                self.recover()?;
            }
            let choice: Choice = self.stack.choices.pop().ok_or(Break::Fail)?;
            self.return_to(&choice);
            if let Err(ending) = self.burn(code) {
                // A run that goes on after this must not lose the alternative.
                self.stack.choices.push(choice);
                return Err(ending);
            }
            let next: Flow<Point> = match choice.alternative {
                Alternative::Rules { block, mask } => {
                    let frame: &Frame = self.stack.top();
                    self.try_rules(
                        code,
                        code.procedure(frame.relation),
                        frame.base,
                        block,
                        mask,
                    )
                }
                Alternative::Hypotheses(list) => self.try_hypotheses(code, list),
                alternative => self.try_rare_alternative(code, alternative),
            };
            if next != Err(Break::Fail) {
                return next;
            }
        }
    }

    #[inline(never)]
    fn try_rare_alternative(&mut self, code: &Code, alternative: Alternative) -> Flow<Point> {
        match alternative {
            Alternative::Right(pc) => {
                let index: FrameIx = self.stack.latest();
                self.stack[index].taken = Taken::numbered(1);
                Ok(self.stack[index].origin.at(pc))
            }
            Alternative::Candidates(start) => self.try_candidates(code, start as usize, true),
            Alternative::Value(progress) => self.try_values(code, progress),
            Alternative::Redraw(tries) => self.redraw(code, tries),
            Alternative::Guesses(ways) => self.try_guesses(code, ways),
            Alternative::Negated(point) => Ok(point),
            Alternative::Deepen { cutoffs, .. } if cutoffs == self.budget.cutoffs => {
                Err(Break::Fail)
            }
            Alternative::Deepen { height, cutoffs } => {
                // An enclosing search must not count the cutoffs that this higher bound makes good.
                self.budget.cutoffs = cutoffs;
                self.deepen(code, height + 1)
            }
            Alternative::EndOfWhen => Err(Break::Halt(Stop::EndOfWhen)),
            Alternative::Rules { .. } | Alternative::Hypotheses(_) => {
                unreachable!("`backtrack` tries these itself")
            }
        }
    }

    /// Lets a strategy that is stuck jump back over recent choices, or give up.
    #[inline(never)]
    fn recover(&mut self) -> Flow<()> {
        if self.stack.is_past_certificate() {
            return Ok(());
        }
        let needed: u32 = self.budget.steps.saturating_add(self.stack.top().reserve);
        let failure: FailureKind = match self.stack.choices.last().map(|choice| choice.alternative)
        {
            Some(Alternative::Value(_) | Alternative::Redraw(_)) => FailureKind::Value,
            _ if self.budget.omissions.pruned
                && needed.saturating_add(OVERFLOW_MARGIN) >= self.budget.limits.steps =>
            {
                FailureKind::Overflow
            }
            _ => FailureKind::Other,
        };
        match self.strategy.recover(failure, self.budget.steps) {
            Recovery::Backtrack => {}
            Recovery::Backjump(count) => {
                self.skip_choices(self.stack.choices.len().saturating_sub(count))
            }
            Recovery::Abandon => {
                self.budget.omissions.skipped = true;
                return Err(Break::Halt(Stop::Abandoned));
            }
        }
        Ok(())
    }
}
