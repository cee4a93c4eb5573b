//! Links `.len()`: a new variable, which a relation after the goal ties to the subject.

use crate::error::Error;
use crate::rules::link::Linker;
use crate::rules::link::draft::{Draft, at_most};
use crate::rules::link::lower::Lowering;
use crate::rules::program::{Goal, Library, Operator, Pattern, RelIx, Role, Rule, VarIx};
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
        let subject: Pattern = self.subject(subject, of)?;
        match *self.linker.types.shape(of) {
            Shape::Tuple { ref fields, .. } => Ok(self.linker.integer(fields.len() as u64)),
            Shape::List { element, kind } => {
                if let ListKind::Set | ListKind::Map = kind {
                    self.frame.after.push(Goal::Ascending(subject.clone(), of));
                }
                let length: Pattern = Pattern::Variable(self.frame.wildcard(ty));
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
        let known: Option<usize> = (self.relations.iter()).position(|it| {
            it.library.is_some() && it.name == "len" && it.parameters == [list, count]
        });
        if let Some(known) = known {
            return RelIx::new(known);
        }
        let relation: RelIx = self.declare_library("len", vec![list, count], Library::Lists);
        let empty: Pattern = Pattern::Node(CtorIx::FIRST, Vec::new());
        let mut rules: Vec<Rule> =
            vec![Draft::default().finish(vec![empty, self.integer(0)], Goal::True)];
        let widths: usize = if kind == ListKind::Text {
            WIDTHS.len()
        } else {
            1
        };
        for (width, (ends, weight)) in (1..).zip(&WIDTHS[..widths]) {
            let mut draft: Draft = Draft::default();
            let whole: Pattern = Pattern::Variable(draft.variable(count, Role::Parameter(1)));
            let (cell, parts): (Pattern, Vec<VarIx>) = draft.node(CtorIx::CONS, &[element, list]);
            let [first, rest]: [Pattern; 2] = [parts[0], parts[1]].map(Pattern::Variable);
            let width: Pattern = self.integer(width);
            let mut goals: Vec<Goal> = vec![at_most(width.clone(), whole.clone(), count)];
            if kind == ListKind::Text {
                let [low, high]: [Pattern; 2] = ends.map(|end| self.integer(u32::from(end)));
                goals.extend([
                    at_most(low, first.clone(), element),
                    at_most(first, high, element),
                ]);
            }
            let others = Pattern::Arithmetic(
                Operator::Subtract,
                whole.clone().into(),
                width.into(),
                count,
            );
            goals.push(Goal::Atom(relation, vec![rest, others]));
            rules.push(Rule {
                weight: if kind == ListKind::Text { *weight } else { 1 },
                ..draft.finish(vec![cell, whole], Goal::And(goals))
            });
        }
        self.relations[relation].rules = rules;
        relation
    }
}
