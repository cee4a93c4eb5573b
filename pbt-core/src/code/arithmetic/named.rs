//! One slot for arithmetic that is both compared and passed on, as in `b + x >= 0, account(b + x, rest)`.
//!
//! Ranges are narrowed one constraint at a time, so the argument would else know nothing of the comparison.

use super::operators::Expression;
use super::shown;
use crate::code::body::Compiler;
use crate::code::instruction::{Op, Slot, Source, Template};
use crate::lean::Each;
use crate::rules::{Goal, Pattern};
use crate::types::TypeIx;

/// Arithmetic that has to lie in its type, since it is an argument.
pub(in crate::code) struct Named {
    term: Pattern,
    /// Once it has been computed.
    slot: Option<Slot>,
}

impl Compiler<'_> {
    /// It holds for the rest of the conjunction.
    pub(in crate::code) fn name(&mut self, term: &Pattern, slot: Option<Slot>) {
        let term: Pattern = term.clone();
        self.named.push(Named { term, slot });
    }

    pub(in crate::code) fn expect_arguments(&mut self, goals: &[Goal]) {
        for goal in goals {
            if let Goal::Atom(_, args) = goal {
                (args.iter().filter(|it| super::is_arithmetic(it)))
                    .for_each(|it| self.name(it, None));
            }
        }
    }

    /// `None` unless it is an argument.
    fn slot_of(&self, term: &Pattern) -> Option<Option<Slot>> {
        Some(
            self.named
                .iter()
                .rfind(|it| self.is_same(&it.term, term))?
                .slot,
        )
    }

    /// The slot with the value of an argument.
    pub(in crate::code) fn computed(&mut self, term: &Pattern, ty: TypeIx) -> Slot {
        self.slot_of(term).flatten().unwrap_or_else(|| {
            let result: Slot = self.reserve(1);
            self.emit(Op::Fresh(result));
            self.equate(result, term, ty);
            result
        })
    }

    /// Compiles a comparison of such an argument with a variable or constant, and returns whether it was one.
    pub(super) fn less_by_name(
        &mut self,
        sides: [&Pattern; 2],
        (symbol, strict): (&'static str, bool),
        ty: TypeIx,
    ) -> bool {
        let Some(scalar) = self.program.types.scalar(ty) else {
            return false;
        };
        let is_plain = |side: &&Pattern| match side {
            Pattern::Arithmetic(.., own) => *own == ty && self.slot_of(side).is_some(),
            Pattern::Variable(_) => true,
            _ => self
                .program
                .key_of(side)
                .is_some_and(|key| (scalar.range().0..=scalar.range().1).contains(&key)),
        };
        if !sides.iter().all(is_plain) {
            return false;
        }
        let [left, right]: [Expression; 2] = sides.each(|side| self.expression(side, ty));
        let [lesser, greater]: [Template; 2] = sides.each(|side| match side {
            Pattern::Arithmetic(..) => {
                let slot: Slot = self.computed(side, ty);
                self.name(side, Some(slot));
                Template::Slot(slot)
            }
            _ => self.template(side, ty),
        });
        self.notes.source = Source::Infix(shown(&left), symbol, shown(&right));
        self.emit(Op::Order {
            lesser,
            greater,
            strict,
            scalar,
        });
        true
    }
}
