//! Writes the rules of `matches`. A constant regex gets a relation for each state of its automaton,
//! so the search sees how far each is from the end. Any other is run from a table.

use crate::convert::Describe;
use crate::error::Error;
use crate::lean::{self, Each, SortedMap};
use crate::rules::automaton::{Automaton, Regexes, Row, Span, State};
use crate::rules::link::Linker;
use crate::rules::link::draft::{Draft, at_most, empty_list};
use crate::rules::link::lower::Lowering;
use crate::rules::program::{Callee, Goal, Library, Pattern, RelIx, Role, Rule, RustCall, VarIx};
use crate::types::{CtorIx, TypeIx};
use crate::value::{Pool, Value};

/// The types of a `String` and of its characters.
#[derive(Clone, Copy)]
struct Text {
    list: TypeIx,
    element: TypeIx,
}

/// Fine enough for the longest repetition that an automaton has room for.
fn weight(share: f64) -> u32 {
    (share * f64::from(1 << 16)).ceil().max(1.0) as u32
}

pub(super) fn string(pool: &Pool, list: Value) -> String {
    (pool.letters(list).into_iter())
        .filter_map(char::from_u32)
        .collect()
}

impl Lowering<'_> {
    /// The relation to call in place of `relation`, which is itself unless it is `matches`.
    pub(super) fn with_regex(
        &mut self,
        relation: RelIx,
        arguments: &[Pattern],
    ) -> Result<RelIx, Error> {
        if self.linker.relations[relation].library != Some(Library::Matches) {
            return Ok(relation);
        }
        let Some(&Pattern::Constant(regex)) = arguments.get(1) else {
            if self.linker.relations[relation].rules.is_empty() {
                self.linker.define_by_table(relation);
            }
            return Ok(relation);
        };
        if let Some(known) = self.linker.known_regex(regex) {
            return Ok(known);
        }
        let automaton: Automaton =
            (self.linker.regexes().compile)(&string(&self.linker.constants, regex))
                .map_err(|it| self.error(it))?;
        Ok(self.linker.add_regex(relation, regex, &automaton))
    }
}

impl Linker {
    pub(super) fn regexes(&self) -> Regexes {
        self.regexes.expect("recording `matches` sets them")
    }

    fn text_of(&self, matches: RelIx) -> Text {
        let list: TypeIx = self.relations[matches].parameters[0];
        let element: TypeIx = self.types.field_type(list, CtorIx::CONS, 0);
        Text { list, element }
    }

    pub(super) fn known_regex(&self, regex: Value) -> Option<RelIx> {
        let is_its =
            |rule: &Rule| matches!(rule.head[..], [_, Pattern::Constant(it)] if it == regex);
        let known =
            (self.relations.iter()).position(|it| it.is_of_regex() && it.rules.iter().any(is_its));
        known.map(RelIx::new)
    }

    /// Adds a relation with the arguments of `matches`, which holds for this regex alone.
    pub(super) fn add_regex(
        &mut self,
        matches: RelIx,
        regex: Value,
        automaton: &Automaton,
    ) -> RelIx {
        let text: Text = self.text_of(matches);
        let start: RelIx = self.states(automaton, text);
        let whole: RelIx = self.declare_library("matches", vec![text.list; 2], Library::Matches);
        let mut draft: Draft = Draft::default();
        let subject: Pattern = Pattern::Variable(draft.variable(text.list, Role::Parameter(0)));
        let head: Vec<Pattern> = vec![subject.clone(), Pattern::Constant(regex)];
        self.relations[whole].rules = vec![draft.finish(head, Goal::Atom(start, vec![subject]))];
        whole
    }

    /// Adds a relation for each state, and gives the first.
    fn states(&mut self, automaton: &Automaton, text: Text) -> RelIx {
        let declare = |_| self.declare_library("matches", vec![text.list], Library::Lists);
        let relations: Vec<RelIx> = automaton.iter().map(declare).collect();
        let mut classes: SortedMap<&[Span], RelIx> = SortedMap::default();
        for (State { ending, edges }, &relation) in automaton.iter().zip(&relations) {
            let mut rules: Vec<Rule> = Vec::new();
            rules.extend(ending.map(|share| Rule {
                weight: weight(share),
                ..Draft::default().finish(vec![empty_list()], Goal::True)
            }));
            for edge in edges {
                let mut draft: Draft = Draft::default();
                let (cell, parts): (Pattern, Vec<VarIx>) =
                    draft.node(CtorIx::CONS, &[text.element, text.list]);
                let [first, rest]: [Pattern; 2] = [parts[0], parts[1]].each(Pattern::Variable);
                let read: Goal = match edge.class.as_slice() {
                    [_] => self.among(&first, &edge.class, text),
                    class => {
                        let known: Option<RelIx> = classes.get(&class).copied();
                        let class: RelIx =
                            *classes.entry(class, known.unwrap_or_else(|| self.class(class, text)));
                        Goal::Atom(class, vec![first])
                    }
                };
                let body: Goal =
                    Goal::And(vec![read, Goal::Atom(relations[edge.target], vec![rest])]);
                rules.push(Rule {
                    weight: weight(edge.share),
                    ..draft.finish(vec![cell], body)
                });
            }
            self.relations[relation].rules = rules;
        }
        relations[0]
    }

    /// A rule for each range of ASCII, and one for all the rest: `\w` has some 800 ranges beyond
    /// ASCII, which would otherwise crowd it out.
    fn class(&mut self, class: &[Span], text: Text) -> RelIx {
        let relation: RelIx = self.declare_library("matches", vec![text.element], Library::Lists);
        let ascii = class.iter().filter(|span| span.0.is_ascii());
        let ascii: Vec<Span> = ascii
            .map(|&(first, last)| (first, last.min('\x7F')))
            .collect();
        let beyond = class.iter().filter(|span| !span.1.is_ascii());
        let beyond: Vec<Span> = beyond
            .map(|&(first, last)| (first.max('\u{80}'), last))
            .collect();
        // A lone `_` beside `a-z` is there for a reason, so it gets more than its share.
        let share = |&(first, last): &Span| 4 + u32::from(last) - u32::from(first);
        let others: u32 = ascii.iter().map(share).sum::<u32>() / 4 + 1;
        let mut parts: Vec<(&[Span], u32)> =
            ascii.chunks(1).map(|it| (it, share(&it[0]))).collect();
        // The first rule is what a failure shrinks to.
        lean::sort_by_key(&mut parts, |(spans, _)| {
            !(spans[0].0..=spans[0].1).contains(&'a')
        });
        parts.extend((!beyond.is_empty()).then_some((beyond.as_slice(), others)));
        for (spans, weight) in parts {
            let mut draft: Draft = Draft::default();
            let subject: Pattern =
                Pattern::Variable(draft.variable(text.element, Role::Parameter(0)));
            let body: Goal = self.among(&subject, spans, text);
            let rule: Rule = draft.finish(vec![subject], body);
            self.relations[relation].rules.push(Rule { weight, ..rule });
        }
        relation
    }

    /// A known character is found by bisection.
    fn among(&mut self, subject: &Pattern, spans: &[Span], text: Text) -> Goal {
        let ends: [char; 2] = [spans[0].0, spans[spans.len() - 1].1];
        let [low, high]: [Pattern; 2] = ends.each(|end| self.integer(u32::from(end)));
        if ends[0] == ends[1] {
            return Goal::Equal(subject.clone(), low, text.element);
        }
        let within: Goal = Goal::Within {
            subject: subject.clone(),
            low: Some(low),
            high: Some(high),
            inclusive: true,
            ty: text.element,
        };
        if spans.len() == 1 {
            return within;
        }
        let (lower, upper): (&[Span], &[Span]) = spans.split_at(spans.len() / 2);
        let [lower, upper]: [Goal; 2] = [lower, upper].each(|half| self.among(subject, half, text));
        Goal::And(vec![within, Goal::Or(lower.into(), upper.into())])
    }

    /// ```text
    /// matches(text, regex) :- from(text, regex, 0);
    /// from([], regex, state) :- let (true, _) = { row(regex, state) };
    /// from([c, ..cs], regex, state) :- let (_, edges) = { row(regex, state) }, edge(edges, c, next), from(cs, regex, next);
    /// ```
    fn define_by_table(&mut self, relation: RelIx) {
        let text: Text = self.text_of(relation);
        let row_type: TypeIx = Row::describe_term(&mut self.types);
        let row_fields: Vec<TypeIx> = self.types.constructors(row_type).concat();
        let number: TypeIx = usize::describe_term(&mut self.types);
        let from: RelIx = self.declare_library(
            "matches",
            vec![text.list, text.list, number],
            Library::Lists,
        );
        let edge: RelIx = self.edge([row_fields[1], text.element, number]);

        let mut draft: Draft = Draft::default();
        let mut arguments: Vec<Pattern> = parameters(&mut draft, &[text.list; 2], 0);
        let head: Vec<Pattern> = arguments.clone();
        arguments.push(self.integer(0));
        self.relations[relation].rules = vec![draft.finish(head, Goal::Atom(from, arguments))];

        for goes_on in [false, true] {
            let mut draft: Draft = Draft::default();
            let reads: Vec<VarIx> = [(text.list, 1), (number, 2)]
                .each(|(ty, at)| draft.variable(ty, Role::Parameter(at)))
                .into();
            let [regex, state]: [Pattern; 2] = [reads[0], reads[1]].each(Pattern::Variable);
            let (result, row): (Pattern, Vec<VarIx>) = draft.node(CtorIx::FIRST, &row_fields);
            let [accepts, edges]: [Pattern; 2] = [row[0], row[1]].each(Pattern::Variable);
            let mut goals: Vec<Goal> = vec![Goal::Rust(RustCall {
                callee: Callee::Static(self.regexes().look_up),
                reads,
                fields: Vec::new(),
                result,
                result_type: row_type,
                source: "the regex is read",
            })];
            let mut subject: Pattern = empty_list();
            if goes_on {
                let parts: Vec<VarIx>;
                (subject, parts) = draft.node(CtorIx::CONS, &[text.element, text.list]);
                let next: VarIx = draft.variable(number, Role::Witness);
                let [first, rest, next]: [Pattern; 3] =
                    [parts[0], parts[1], next].each(Pattern::Variable);
                goals.push(Goal::Atom(edge, vec![edges, first, next.clone()]));
                goals.push(Goal::Atom(from, vec![rest, regex.clone(), next]));
            } else {
                goals.push(Goal::Equal(accepts, self.integer(true), row_fields[0]));
            }
            let rule: Rule = draft.finish(vec![subject, regex, state], Goal::And(goals));
            self.relations[from].rules.push(rule);
        }
    }

    /// ```text
    /// edge([(low, high, target), ..], c, next) :- low <= c, c <= high, next == target;
    /// edge([_, ..edges], c, next) :- edge(edges, c, next);
    /// ```
    fn edge(&mut self, types @ [list, character, number]: [TypeIx; 3]) -> RelIx {
        let relation: RelIx = self.declare_library("matches", types.into(), Library::Lists);
        let cell: [TypeIx; 2] = [self.types.field_type(list, CtorIx::CONS, 0), list];
        for is_first in [true, false] {
            let mut draft: Draft = Draft::default();
            let others: Vec<Pattern> = parameters(&mut draft, &types[1..], 1);
            let (edges, parts): (Pattern, Vec<VarIx>) = draft.node(CtorIx::CONS, &cell);
            let [first, rest]: [Pattern; 2] = [parts[0], parts[1]].each(Pattern::Variable);
            let body: Goal = if is_first {
                let (triple, parts): (Pattern, Vec<VarIx>) =
                    draft.node(CtorIx::FIRST, &[character, character, number]);
                let [low, high, target]: [Pattern; 3] =
                    [parts[0], parts[1], parts[2]].each(Pattern::Variable);
                Goal::And(vec![
                    Goal::Equal(first, triple, cell[0]),
                    at_most(low, others[0].clone(), character),
                    at_most(others[0].clone(), high, character),
                    Goal::Equal(others[1].clone(), target, number),
                ])
            } else {
                Goal::Atom(relation, [vec![rest], others.clone()].concat())
            };
            let rule: Rule = draft.finish([vec![edges], others].concat(), body);
            self.relations[relation].rules.push(rule);
        }
        relation
    }
}

/// A variable for each of the arguments from `first` on.
fn parameters(draft: &mut Draft, types: &[TypeIx], first: u32) -> Vec<Pattern> {
    let add =
        |(at, &ty): (u32, &TypeIx)| Pattern::Variable(draft.variable(ty, Role::Parameter(at)));
    (first..).zip(types).map(add).collect()
}
