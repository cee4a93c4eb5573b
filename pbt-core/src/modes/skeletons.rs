//! Goals that only lay out a list, as `xs.len() <= 20` does beside `all(p, xs)`.
//!
//! One goal must make a list, so these give way. What they say of its length goes with the list to
//! the goal that makes it.

use super::terms::{Sum, Term, Unfit, Var};
use super::unfold::{Body, Callee, Item, Premise};
use crate::analysis::Recursion;
use crate::rules::Library;

/// What such a goal says of its list.
enum Claim {
    Nothing,
    Length(Sum),
    Total(Sum),
}

impl Body<'_> {
    /// Takes the place of each such premise whose list is still to be made.
    pub(super) fn drop_skeletons(&mut self) -> Result<(), Unfit> {
        for at in 0..self.items.len() {
            if let Item::Premise(premise) = &self.items[at]
                && let Some((list, claim)) = self.skeleton(premise)
            {
                self.items[at] = Item::Skeleton(list);
                match claim {
                    Claim::Nothing => {}
                    Claim::Length(length) => self.bindings.measure(&Term::Var(list), length)?,
                    Claim::Total(total) => self.totals.push((list, total)),
                }
            }
        }
        Ok(())
    }

    /// The list that a premise only lays out.
    fn skeleton(&self, premise: &Premise<'_>) -> Option<(Var, Claim)> {
        let Callee::Relation(relation) = premise.callee else {
            return None;
        };
        let procedure = self.code.procedure(relation);
        (matches!(procedure.library, Some(Library::Skeleton | Library::Total))
            && !premise.recurses)
            .then_some(())?;
        let argument = |at: u32| self.bindings.resolve(&premise.arguments[at as usize].0);
        let Term::Var(list) = argument(0) else {
            return None;
        };
        let scalar = |at: u32| match argument(at) {
            Term::Scalar(sum) => Some(sum),
            _ => None,
        };
        let claim: Claim = match procedure.recursion.counters[..] {
            _ if procedure.library == Some(Library::Total) => Claim::Total(scalar(1)?),
            [] => Claim::Nothing,
            [(seen, _), (whole, _)] => {
                let seen: Sum = scalar(seen).filter(|it| it.var.is_none())?;
                Claim::Length(scalar(whole)?.plus(-seen.offset))
            }
            _ => return None,
        };
        self.bindings.flow(list).is_none().then_some((list, claim))
    }

    /// Whether the first premise that has the list makes it from end to end.
    pub(super) fn has_maker(&self, list: Var) -> bool {
        let mentions = |(term, _): &(Term, _)| {
            let mut found: bool = false;
            (self.bindings).each_variable(term, &mut |var| found |= var == list);
            found
        };
        let first: Option<&Premise<'_>> = self.items.iter().find_map(|item| match item {
            Item::Premise(it) if it.arguments.iter().any(mentions) => Some(it),
            _ => None,
        });
        let Some(&Premise {
            callee: Callee::Relation(relation),
            ref arguments,
            ..
        }) = first
        else {
            return false;
        };
        let recursion: &Recursion = &self.code.procedure(relation).recursion;
        let is_it = |(term, _): &(Term, _)| matches!(self.bindings.resolve(term), Term::Var(it) if it == list);
        !recursion.may_stop_early && arguments.iter().any(is_it)
    }
}
