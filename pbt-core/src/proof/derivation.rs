//! A proof as lines for a report.

use crate::kernel::Event;
use crate::rules::{Library, Place, Program, RelIx, Relation};
use crate::text::{Context, Printer};
use crate::types::{CtorIx, TypeIx};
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

/// An atom on the way from the root to the one being listed.
#[derive(Clone, Copy, Default)]
struct Ancestor {
    /// The depth of the lines below it.
    indent: u32,
    is_library: bool,
    /// It is `steps` or lies below one, so only operations are listed.
    is_in_steps: bool,
    /// For `steps`: the number and the value of its first operation, and the list of the others.
    operation: Option<(u32, Value, Value)>,
}

/// A relation of the library has one line, with the user's own atoms below it.
pub(super) fn lines(program: &Program, pool: &Pool, events: &[Event]) -> Vec<Line> {
    let mut printer: Printer<'_> = Printer::new(program, pool, &[]);
    let mut lines: Vec<Line> = Vec::new();
    let mut path: Vec<Ancestor> = Vec::new();
    for &event in events {
        follow(&mut printer.context, event);
        let Event::Step {
            atom, depth, rule, ..
        } = event
        else {
            continue;
        };
        path.truncate(depth as usize);
        let parent: Ancestor = path.last().copied().unwrap_or_default();
        let relation: &Relation = relation_of(program, pool, atom);
        let mut own: Ancestor = Ancestor {
            is_library: relation.library.is_some(),
            operation: None,
            ..parent
        };
        let mut line = |text: String, place: Option<Place>| {
            lines.push(Line {
                depth: parent.indent,
                text,
                place,
            })
        };
        let parts: Vec<Value> = pool.form(atom).parts().collect();
        if let (Some(Library::Steps), &[_, state, operations]) =
            (relation.library, parts.as_slice())
        {
            let state: String = printer.value(state, relation.parameters[1], Some(WIDTH));
            let number: u32 = match parent.operation {
                Some((number, done, others)) if others == operations => {
                    let ty: TypeIx = program.field_type(relation.parameters[2], CtorIx::CONS, 0);
                    let done: String = printer.value(done, ty, Some(WIDTH));
                    line(format!("{number}. {done}  →  {state}"), None);
                    number + 1
                }
                _ => {
                    line(format!("steps from {state}"), None);
                    own.indent += 1;
                    1
                }
            };
            let mut cell = pool.form(operations).parts();
            own.operation = cell
                .next()
                .zip(cell.next())
                .map(|(first, others)| (number, first, others));
            own.is_in_steps = true;
        } else if !(parent.is_in_steps || parent.is_library && own.is_library) {
            let note: &str = if rule.is_some() { "" } else { " by hypothesis" };
            line(
                atom_text(&mut printer, pool, atom) + note,
                rule.filter(|_| !own.is_library),
            );
            own.indent += 1;
        }
        path.push(own);
    }
    lines
}

pub(super) fn relation_of<'a>(program: &'a Program, pool: &Pool, atom: Value) -> &'a Relation {
    match pool.form(atom) {
        Form::Node(relation, _) => &program.relations[RelIx::of_ctor(*relation)],
        _ => unreachable!("the kernel's atoms are nodes"),
    }
}

pub(super) fn atom_text(printer: &mut Printer<'_>, pool: &Pool, atom: Value) -> String {
    match pool.form(atom) {
        Form::Node(relation, args) => printer.atom(RelIx::of_ctor(*relation), args, Some(WIDTH)),
        _ => unreachable!("the kernel's atoms are nodes"),
    }
}
