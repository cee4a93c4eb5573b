//! The values that random search favours for a built-in type. The rules admit all others too, and no
//! other search uses them.

use super::Linker;
use super::draft::{Draft, all, at_most, empty_list};
use crate::params::LETTER_WEIGHT;
use crate::rules::program::{Goal, Library, Pattern, RelIx, Role, Rule, VarIx};
use crate::types::{CtorIx, Favourites, TypeIx};

impl Linker {
    /// A relation that holds of every value of `view`.
    pub(super) fn favouring(&mut self, view: TypeIx, favourites: Favourites) -> RelIx {
        let favoured: RelIx = match favourites {
            Favourites::Blocks(blocks) => self.mostly_within(view, blocks, blocks.len() as u32),
            Favourites::Separators(separators) => self.separated(view, separators),
        };
        let either: RelIx = self.declare_library("any", vec![view], Library::Either);
        self.relations[either].rules = vec![
            rule_of(view, |it| Goal::Atom(favoured, vec![it])),
            rule_of(view, |_| Goal::True),
        ];
        either
    }

    /// Each of these ranges has a weight of one, and the whole type that of the `rest`. The ranges are
    /// one goal further down, so that shrinking prefers the proof without them. None of it is a step.
    fn mostly_within(&mut self, ty: TypeIx, ranges: &[[u128; 2]], rest: u32) -> RelIx {
        let within: RelIx = self.declare_library("any", vec![ty], Library::Scratch);
        for &[low, high] in ranges {
            let (low, high): (Pattern, Pattern) = (self.integer(low), self.integer(high));
            self.relations[within].rules.push(rule_of(ty, |it| {
                all(vec![at_most(low, it.clone(), ty), at_most(it, high, ty)])
            }));
        }
        let relation: RelIx = self.declare_library("any", vec![ty], Library::Scratch);
        self.relations[relation].rules = vec![
            Rule {
                weight: rest,
                ..rule_of(ty, |it| Goal::Any(it, ty))
            },
            Rule {
                weight: ranges.len() as u32,
                ..rule_of(ty, |it| Goal::Atom(within, vec![it]))
            },
        ];
        relation
    }

    fn separated(&mut self, text: TypeIx, separators: &[char]) -> RelIx {
        let character: TypeIx = self.types.field_type(text, CtorIx::CONS, 0);
        let ranges: Vec<[u128; 2]> = separators.iter().map(|&it| [it.into(); 2]).collect();
        let letter: RelIx = self.mostly_within(character, &ranges, LETTER_WEIGHT);
        // Each of its rules is a step, as for any other string.
        let relation: RelIx = self.declare("any", vec![text], false);
        let mut draft: Draft = Draft::default();
        let (head, fields): (Pattern, Vec<VarIx>) = draft.node(CtorIx::CONS, &[character, text]);
        let of_field =
            |relation: RelIx, at: usize| Goal::Atom(relation, vec![Pattern::Variable(fields[at])]);
        self.relations[relation].rules = vec![
            Draft::default().finish(vec![empty_list()], Goal::True),
            draft.finish(
                vec![head],
                all(vec![of_field(letter, 0), of_field(relation, 1)]),
            ),
        ];
        relation
    }
}

fn rule_of(ty: TypeIx, body: impl FnOnce(Pattern) -> Goal) -> Rule {
    let mut draft: Draft = Draft::default();
    let value: Pattern = Pattern::Variable(draft.variable(ty, Role::Parameter(0)));
    draft.finish(vec![value.clone()], body(value))
}
