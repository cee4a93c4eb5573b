//! Links `.len()`: a new variable, which a constraint ties to the subject from the start. A
//! relation after all the goals around it makes whatever they have left of the list.

use crate::error::Error;
use crate::lean::Each;
use crate::rules::link::Linker;
use crate::rules::link::draft::{Draft, at_most, empty_list};
use crate::rules::link::lower::Lowering;
use crate::rules::program::{Goal, Library, Operator, Pattern, RelIx, Relation, Role, Rule, VarIx};
use crate::rules::source::Term;
use crate::types::{CtorIx, ListKind, Shape, TypeIx};

/// The characters that take one, two, three and four bytes, and how often each kind is drawn.
const WIDTHS: [([char; 2], u32); 4] = [
    (['\0', '\x7F'], 12),
    (['\u{80}', '\u{7FF}'], 2),
    (['\u{800}', '\u{FFFF}'], 1),
    (['\u{10000}', char::MAX], 1),
];

impl Lowering<'_> {
    pub(super) fn length(
        &mut self,
        subject: &Term,
        of: TypeIx,
        ty: TypeIx,
    ) -> Result<Pattern, Error> {
        let (mut subject, mut of): (Pattern, TypeIx) = (self.subject(subject, of)?, of);
        // A `LinkedList` is as long as its view.
        if let Some(view) = self.linker.types.view(of) {
            let list: Pattern = Pattern::Variable(self.frame.wildcard(view));
            let whole: Pattern = Pattern::Node(CtorIx::FIRST, [list.clone()].into());
            self.frame.before.push(Goal::Equal(subject, whole, of));
            (subject, of) = (list, view);
        }
        match *self.linker.types.shape(of) {
            Shape::Tuple { ref fields, .. } => Ok(self.linker.integer(fields.len() as u64)),
            Shape::List { element, kind } => {
                if let ListKind::Set | ListKind::Map = kind {
                    self.frame.before.push(Goal::Ascending(subject.clone(), of));
                }
                let length: VarIx = self.frame.wildcard(ty);
                self.frame
                    .before
                    .push(Goal::Measure(subject.clone(), length, of));
                let length: Pattern = Pattern::Variable(length);
                let relation: RelIx = self.linker.len([of, ty], element, kind);
                self.frame
                    .after
                    .push(Goal::Atom(relation, vec![subject, length.clone()]));
                Ok(length)
            }
            _ => Err(self.mismatch(ty)),
        }
    }
}

impl Linker {
    /// The relation between a list of this type and what Rust's `len` gives.
    fn len(&mut self, [list, count]: [TypeIx; 2], element: TypeIx, kind: ListKind) -> RelIx {
        let is_it = |it: &Relation| {
            it.library.is_some() && it.name == "len" && it.parameters == [list, count]
        };
        if let Some(known) = self.relations.iter().position(is_it) {
            return RelIx::new(known);
        }
        let relation: RelIx = self.declare_library("len", vec![list, count], Library::Lists);
        let onwards: RelIx = self.len_onwards([list, count], element, kind);
        let mut draft: Draft = Draft::default();
        let [subject, whole]: [Pattern; 2] = [(list, 0), (count, 1)]
            .each(|(ty, at)| Pattern::Variable(draft.variable(ty, Role::Parameter(at))));
        let body: Goal = Goal::Atom(
            onwards,
            vec![subject.clone(), self.integer(0), whole.clone()],
        );
        self.relations[relation].rules = vec![draft.finish(vec![subject, whole], body)];
        relation
    }

    /// ```text
    /// len([], whole, whole);
    /// len([_, ..rest], seen, whole) :- seen + width <= whole, len(rest, seen + width, whole);
    /// ```
    fn len_onwards(
        &mut self,
        [list, count]: [TypeIx; 2],
        element: TypeIx,
        kind: ListKind,
    ) -> RelIx {
        let (library, widths): (Library, usize) = match kind {
            ListKind::Text => (Library::Bytes, WIDTHS.len()),
            _ => (Library::Skeleton, 1),
        };
        let relation: RelIx = self.declare_library("len", vec![list, count, count], library);
        let mut draft: Draft = Draft::default();
        let whole: Pattern = Pattern::Variable(draft.variable(count, Role::Parameter(1)));
        let mut rules: Vec<Rule> =
            vec![draft.finish(vec![empty_list(), whole.clone(), whole], Goal::True)];
        for (width, (ends, weight)) in (1..).zip(&WIDTHS[..widths]) {
            let mut draft: Draft = Draft::default();
            let [seen, whole]: [Pattern; 2] =
                [1, 2].each(|at| Pattern::Variable(draft.variable(count, Role::Parameter(at))));
            let (cell, parts): (Pattern, Vec<VarIx>) = draft.node(CtorIx::CONS, &[element, list]);
            let [first, rest]: [Pattern; 2] = [parts[0], parts[1]].each(Pattern::Variable);
            let more: Pattern = Pattern::Arithmetic(
                Operator::Add,
                seen.clone().into(),
                self.integer(width).into(),
                count,
            );
            let mut goals: Vec<Goal> = vec![at_most(more.clone(), whole.clone(), count)];
            if kind == ListKind::Text {
                let [low, high]: [Pattern; 2] = ends.each(|end| self.integer(u32::from(end)));
                goals.extend([
                    at_most(low, first.clone(), element),
                    at_most(first, high, element),
                ]);
            }
            goals.push(Goal::Atom(relation, vec![rest, more, whole.clone()]));
            rules.push(Rule {
                weight: if kind == ListKind::Text { *weight } else { 1 },
                ..draft.finish(vec![cell, seen, whole], Goal::And(goals))
            });
        }
        self.relations[relation].rules = rules;
        relation
    }
}
