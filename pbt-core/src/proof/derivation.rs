//! A proof as lines for a report.

use crate::kernel::Event;
use crate::rules::{Place, Program, RelIx};
use crate::text::{Context, Printer};
use crate::value::{Form, Pool, Value};

/// About how much of an atom or value a line shows, so that a proof's text is linear in its steps.
pub(super) const WIDTH: usize = 200;

/// One node of a tree that is listed in prefix order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// 0 for a root.
    pub depth: u32,
    pub text: String,
    /// The rule that was used.
    pub place: Option<Place>,
}

/// Keeps `context` in step with the kernel's scope.
pub(super) fn follow(context: &mut Context, event: Event) {
    match event {
        Event::Enter(ty) => context.enter(ty),
        Event::Leave => context.leave(),
        Event::Witness(..) | Event::Step { .. } => {}
    }
}

pub(super) fn lines(program: &Program, pool: &Pool, events: &[Event]) -> Vec<Line> {
    let mut printer: Printer<'_> = Printer::new(program, pool, &[]);
    let mut lines: Vec<Line> = Vec::new();
    for &event in events {
        follow(&mut printer.context, event);
        if let Event::Step {
            atom, depth, rule, ..
        } = event
        {
            let note: &str = if rule.is_some() { "" } else { " by hypothesis" };
            let text: String = atom_text(&mut printer, pool, atom) + note;
            lines.push(Line {
                depth,
                text,
                place: rule,
            });
        }
    }
    lines
}

pub(super) fn atom_text(printer: &mut Printer<'_>, pool: &Pool, atom: Value) -> String {
    match pool.form(atom) {
        Form::Node(relation, args) => printer.atom(RelIx::of_ctor(*relation), args, Some(WIDTH)),
        _ => unreachable!("the kernel's atoms are nodes"),
    }
}
