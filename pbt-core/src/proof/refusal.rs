//! The kernel's refusals in words.

use super::derivation::{WIDTH, atom_text, follow};
use crate::cert::Move;
use crate::error::{Error, ErrorKind};
use crate::kernel::{Event, Fault, Refusal};
use crate::rules::Program;
use crate::text::Printer;
use crate::types::TypeIx;
use crate::value::{Pool, Value};

/// `events` are those before the refusal, and `moves` are in the kernel's order.
pub(super) fn explain<Witness>(
    program: &Program,
    pool: &Pool,
    events: &[Event],
    moves: &[Move<Witness>],
    Refusal { fault, site, read }: Refusal,
) -> Error {
    let mut printer: Printer<'_> = Printer::new(program, pool, &[]);
    events
        .iter()
        .for_each(|&event| follow(&mut printer.context, event));
    let goal: String = match site.atom {
        Some(atom) => format!(
            "proving `{}` by the rule",
            atom_text(&mut printer, pool, atom)
        ),
        None => String::from("in the query"),
    };
    let mut text = |value: Value, ty: TypeIx| printer.value(value, ty, Some(WIDTH));
    let reason: String = match fault {
        Fault::Oracle(error) => return error,
        Fault::Plain(reason) => reason,
        Fault::Expected(wanted) => match moves.get(read - 1) {
            Some(found) => format!("expected `{wanted}`, found `{}`", found.keyword()),
            None => format!("expected `{wanted}`, but the certificate ends"),
        },
        Fault::False(left, sign, right, ty) => {
            format!("`{} {sign} {}` is false", text(left, ty), text(right, ty))
        }
        Fault::Value(value, ty, fault) => format!("`{}` {fault}", text(value, ty)),
        Fault::Atom(atom, fault) => format!("`{}` {fault}", atom_text(&mut printer, pool, atom)),
    };
    let message: String = format!(
        "the kernel refuses the certificate: {goal} at {}, {reason}",
        site.place
    );
    Error::new(ErrorKind::BadCertificate, message)
}
