//! The text of a `max` certificate.

use super::derivation::follow;
use super::layout::Layout;
use crate::cert::Move;
use crate::kernel::Event;
use crate::rules::Program;
use crate::text::{Printer, Sharing};
use crate::value::Pool;

/// Witnesses that take more bytes than this in all have their repeated subterms defined once.
/// Each cell of a list is a witness with its whole tail, so the plain text is quadratic.
const MOST_PLAIN_BYTES: usize = 64 << 10;

pub(super) fn print<Witness>(
    program: &Program,
    pool: &Pool,
    events: &[Event],
    moves: &[Move<Witness>],
    layout: &Layout,
) -> String {
    let printer = |sharing: Option<Sharing>| {
        let mut printer: Printer<'_> = Printer::new(program, pool, &[]);
        (printer.pasteable, printer.sharing) = (true, sharing);
        printer
    };
    let mut definitions: String = String::new();
    let plain: Option<Vec<String>> = witnesses(&mut printer(None), events, MOST_PLAIN_BYTES);
    let mut texts: Vec<String> = plain.unwrap_or_else(|| {
        let mut printer: Printer<'_> = printer(Some(Sharing::default()));
        witnesses(&mut printer, events, usize::MAX);
        printer.sharing.iter_mut().for_each(Sharing::stop_counting);
        let texts: Option<Vec<String>> = witnesses(&mut printer, events, usize::MAX);
        definitions.extend(printer.sharing.as_ref().map(Sharing::definitions));
        texts.unwrap_or_default()
    });
    texts[..layout.witnesses + layout.witnesses_of_given(moves)].rotate_left(layout.witnesses);
    let mut text: String = assemble(moves, texts);
    if !definitions.is_empty() {
        text.extend([" where ", &definitions]);
    }
    text
}

/// The witnesses in the kernel's order, unless they take more than `room` bytes.
fn witnesses(printer: &mut Printer<'_>, events: &[Event], mut room: usize) -> Option<Vec<String>> {
    let mut texts: Vec<String> = Vec::new();
    for &event in events {
        follow(&mut printer.context, event);
        if let Event::Witness(value, ty) = event {
            let text: String = printer.value(value, ty, Some(room));
            room = room.checked_sub(text.len())?;
            texts.push(text);
        }
    }
    Some(texts)
}

fn assemble<Witness>(moves: &[Move<Witness>], witnesses: Vec<String>) -> String {
    let mut witnesses: std::vec::IntoIter<String> = witnesses.into_iter();
    let mut text: String = String::from("max");
    // For each open parenthesis, how many arguments are still to come.
    let mut awaited: Vec<usize> = Vec::new();
    for next in moves {
        if let Some(arguments) = awaited.last_mut() {
            *arguments -= 1;
        }
        let is_bare: bool = next.arity() == 0;
        text.extend([if is_bare { " " } else { " (" }, next.keyword()]);
        awaited.extend((!is_bare).then_some(next.arity()));
        if let Move::Term(_) = next {
            let witness: String = witnesses.next().unwrap_or_default();
            match witness.starts_with('|') {
                true => text.extend([" (", &witness, ")"]),
                false => text.extend([" ", &witness]),
            }
        }
        while awaited.pop_if(|arguments| *arguments == 0).is_some() {
            text.push(')');
        }
    }
    text
}
