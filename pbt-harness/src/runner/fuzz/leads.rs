//! Rare constants, each waiting to be tried in the input whose run compared with it.

use std::rc::Rc;

use pbt_core::mutate::Constants;

use super::cache::Input;

/// A lead is put into a mutant for each node of its input, within these limits.
const LEAST_TRIES: usize = 16;
const MOST_TRIES: usize = 128;
/// No more are taken on while over one case in this many has been a lead's.
const LEAD_PERIOD: u64 = 3;

struct Lead {
    input: Rc<Input>,
    constants: Rc<Constants>,
    tries_left: usize,
}

#[derive(Default)]
pub(super) struct Leads {
    waiting: Vec<Lead>,
    tries: u64,
}

impl Leads {
    /// Takes these on, unless leads have had their share of a run of so many `cases`.
    pub(super) fn offer(&mut self, input: &Rc<Input>, leads: Vec<Constants>, cases: u64) {
        if self.tries * LEAD_PERIOD > cases {
            return;
        }
        let tries_left: usize = input.specimen.size().clamp(LEAST_TRIES, MOST_TRIES);
        self.waiting.extend(leads.into_iter().map(|constants| Lead {
            input: Rc::clone(input),
            constants: Rc::new(constants),
            tries_left,
        }));
    }

    /// Uses up one try of the latest.
    pub(super) fn next_try(&mut self) -> Option<(Rc<Input>, Rc<Constants>)> {
        let lead: &mut Lead = self.waiting.last_mut()?;
        let next: (Rc<Input>, Rc<Constants>) = (Rc::clone(&lead.input), Rc::clone(&lead.constants));
        lead.tries_left -= 1;
        self.tries += 1;
        self.waiting.pop_if(|lead| lead.tries_left == 0);
        Some(next)
    }
}
