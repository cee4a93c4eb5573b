//! Makes one automaton of the constant regexes that a conjunction has for one string.
//!
//! The `regex` crate has no lookahead, so that is how a password's rules are written. Run side by side,
//! they would mostly disagree on where the string ends.

use super::matches::string;
use crate::rules::automaton::{Automaton, intersection};
use crate::rules::link::Linker;
use crate::rules::overlap::Overlap;
use crate::rules::program::{Goal, Library, Pattern, VarIx};
use crate::value::Value;

/// Stands between the regexes in reports. It is no valid syntax, so the whole is taken for no other regex.
const AND: &str = " (?and) ";

impl Linker {
    /// The first of them stands for all, since it may guard a Rust block that follows.
    pub(in crate::rules::link) fn conjoin_regexes(
        &mut self,
        goals: &mut Vec<Goal>,
        variables: usize,
    ) {
        if goals.iter().filter_map(|it| self.regex_of(it)).count() < 2 {
            return;
        }
        for first in 0..goals.len() {
            let Some((subject, _)) = goals.get(first).and_then(|it| self.regex_of(it)) else {
                continue;
            };
            let mut group: Vec<(usize, Value)> = Vec::new();
            // Each `user.name` is a variable of its own, which an equation before it puts in its place.
            // A later equation does not count, since a Rust block in between may rely on the regex.
            let mut overlap: Overlap = Overlap::new(variables);
            for (at, goal) in goals.iter().enumerate() {
                overlap.note(goal);
                let own = self
                    .regex_of(goal)
                    .filter(|it| at >= first && overlap.are_equal(it.0, subject));
                group.extend(own.map(|it| (at, it.1)));
            }
            if group.len() > 1
                && let Some((text, automaton)) = self.product_of(&group)
                && let Goal::Atom(relation, arguments) = &mut goals[first]
            {
                let letters: Vec<u32> = text.chars().map(u32::from).collect();
                let regex: Value = self.constants.string(&letters);
                *relation = (self.known_regex(regex))
                    .unwrap_or_else(|| self.add_regex(*relation, regex, &automaton));
                arguments[1] = Pattern::Constant(regex);
                group[1..]
                    .iter()
                    .rev()
                    .for_each(|it| _ = goals.remove(it.0));
            }
        }
    }

    fn regex_of(&self, goal: &Goal) -> Option<(VarIx, Value)> {
        match goal {
            Goal::Atom(relation, arguments)
                if self.relations[*relation].library == Some(Library::Matches) =>
            {
                match arguments[..] {
                    [Pattern::Variable(subject), Pattern::Constant(regex)] => {
                        Some((subject, regex))
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    fn product_of(&self, group: &[(usize, Value)]) -> Option<(String, Automaton)> {
        let (mut texts, mut automata): (Vec<String>, Vec<Automaton>) = Default::default();
        for &(_, regex) in group {
            let text: String = string(&self.constants, regex);
            automata.push((self.regexes().compile)(&text).ok()?);
            texts.push(text);
        }
        Some((texts.join(AND), intersection(automata)?))
    }
}
