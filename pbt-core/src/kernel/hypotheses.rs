//! The hypotheses in scope: the paper's input and output contexts, updated in place.

use std::collections::HashMap;

use super::Fault;
use crate::rules::RelIx;
use crate::value::Value;

struct Hypothesis {
    atom: Value,
    linear: bool,
    used: bool,
}

#[derive(Default)]
pub(super) struct Hypotheses {
    /// Outermost first, as are the lists of positions in it.
    stack: Vec<Hypothesis>,
    by_relation: HashMap<RelIx, Vec<usize>>,
    unabsorbed: Vec<usize>,
    /// `bang` hides the linear hypotheses before this position.
    pub(super) hidden: usize,
}

impl Hypotheses {
    pub(super) fn assume(&mut self, relation: RelIx, atom: Value, linear: bool) {
        let position: usize = self.stack.len();
        self.by_relation.entry(relation).or_default().push(position);
        self.unabsorbed.extend(linear.then_some(position));
        self.stack.push(Hypothesis {
            atom,
            linear,
            used: false,
        });
    }

    pub(super) fn discharge(&mut self, relation: RelIx) -> Result<(), Fault> {
        let last: Hypothesis = self.stack.pop().ok_or("nothing is assumed")?;
        self.by_relation.entry(relation).or_default().pop();
        self.unabsorbed.pop_if(|at| *at == self.stack.len());
        match last.linear && !last.used {
            true => Err(Fault::Atom(
                last.atom,
                "is a linear hypothesis that is never used",
            )),
            false => Ok(()),
        }
    }

    /// The positions of this relation's hypotheses, whether or not they can be used.
    pub(super) fn of(&self, relation: RelIx) -> &[usize] {
        self.by_relation.get(&relation).map_or(&[], Vec::as_slice)
    }

    pub(super) fn take(&mut self, position: usize) -> Result<Value, Fault> {
        let Hypothesis { atom, linear, used } = &mut self.stack[position];
        if *linear && position < self.hidden {
            return Err(Fault::Atom(
                *atom,
                "is a linear hypothesis hidden by `bang`",
            ));
        }
        match std::mem::replace(used, *linear) {
            true => Err(Fault::Atom(*atom, "is a linear hypothesis that is used up")),
            false => Ok(*atom),
        }
    }

    /// Hides the linear hypotheses, and gives what to restore.
    pub(super) fn hide(&mut self) -> usize {
        std::mem::replace(&mut self.hidden, self.stack.len())
    }

    pub(super) fn absorb(&mut self) {
        while let Some(position) = self.unabsorbed.pop_if(|at| *at >= self.hidden) {
            self.stack[position].used = true;
        }
    }

    pub(super) fn available(&self) -> Vec<(Value, bool)> {
        (self.stack.iter().enumerate())
            .filter(|(position, it)| !it.linear || (!it.used && *position >= self.hidden))
            .map(|(_, it)| (it.atom, it.linear))
            .collect()
    }
}
