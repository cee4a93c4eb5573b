//! Values as one line of Rust-like text, printed and read by type.
//!
//! The text is stored in regression files and pasted in certificates, so it goes by the names of
//! constructors and fields and never by their positions. The variable bound `n` binders from the
//! outside, counting fresh constants first, is printed `xn`.

mod context;
#[cfg(test)]
pub(crate) mod fixture;
mod literal;
mod print;
mod read;
mod share;
mod standard;
#[cfg(test)]
pub(crate) mod tests;

use crate::error::{Error, ErrorKind};
use crate::rules::{Program, RelIx};
use crate::syntax::{NodeIx, Syntax, SyntaxError};
use crate::types::TypeIx;
use crate::value::{Pool, Value};

pub(crate) use context::Context;
pub(crate) use print::Printer;
pub(crate) use read::Reader;
pub(crate) use share::Sharing;

/// `value` as text. `scope` has the types of the fresh constants in reach, outermost first.
/// After about `limit` characters the rest is left out, and costs nothing.
pub(crate) fn print(
    program: &Program,
    pool: &Pool,
    value: Value,
    ty: TypeIx,
    scope: &[TypeIx],
    limit: Option<usize>,
) -> String {
    Printer::new(program, pool, scope).value(value, ty, limit)
}

/// As [`print`], for `relation(args)`.
pub(crate) fn print_atom(
    program: &Program,
    pool: &Pool,
    relation: RelIx,
    args: &[Value],
    scope: &[TypeIx],
    limit: Option<usize>,
) -> String {
    Printer::new(program, pool, scope).atom(relation, args, limit)
}

/// Reads a closed value of type `ty`.
pub(crate) fn parse_value(
    program: &Program,
    pool: &mut Pool,
    text: &str,
    ty: TypeIx,
) -> Result<Value, Error> {
    let (syntax, root): (Syntax, NodeIx) = Syntax::of_value(text).map_err(bad_value)?;
    Reader::new(program, &syntax, text)
        .read(pool, root, ty)
        .map_err(bad_value)
}

/// Checks that `text` is one whole value of some type, which a cut-off line is not.
pub fn check_syntax(text: &str) -> Result<(), Error> {
    Syntax::of_value(text).map(drop).map_err(bad_value)
}

fn bad_value(error: SyntaxError) -> Error {
    Error::new(ErrorKind::BadValue, error.to_string())
}
