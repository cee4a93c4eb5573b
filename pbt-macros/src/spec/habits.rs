//! Habits from Prolog and Rust that a rule's head gives away.

use syn::{Error, Ident, Result, Type};

use super::parse::Rule;
use crate::language::{Clause, Comparison, Expr, Form, Setting, function_error};

const SCALARS: [&str; 15] = [
    "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64",
    "u128", "usize",
];

pub(super) fn refuse(
    rule: &Rule,
    parameters: &[Type],
    clause: &Clause,
    setting: Setting<'_>,
) -> Result<()> {
    let type_in_head = |expr: &Expr| -> Option<&Type> {
        let name: &Ident = bare(expr)?;
        let position: usize = rule.head.iter().position(|it| bare(it) == Some(name))?;
        parameters.get(position)
    };
    let is_capital = |expr: &Expr| {
        type_in_head(expr)
            .and(bare(expr))
            .is_some_and(is_one_capital)
    };
    let mut goals: Vec<&Expr> = rule.body.iter().collect();
    while let Some(goal) = goals.pop() {
        match &goal.form {
            Form::Commas(parts) => goals.extend(parts.iter().rev()),
            Form::Or(left, right) => goals.extend([&**right, &**left]),
            Form::Compare(Comparison::Equal | Comparison::Differ, left, right) => {
                for (number, call) in [(left, right), (right, left)] {
                    if let Form::Call(path, _) = &call.form
                        && type_in_head(number).is_some_and(is_scalar)
                        && clause.relations.iter().any(|name| path.is_ident(name))
                    {
                        return Err(function_error(path, setting));
                    }
                }
            }
            // As constants, these would make the goal always true or always false.
            Form::Compare(_, left, right) if is_capital(left) && is_capital(right) => {
                let message: &str = "a variable is written in lower case, as in `x < y`; a capital starts a constructor or a constant";
                return Err(Error::new(left.span, message));
            }
            _ => {}
        }
    }
    Ok(())
}

fn bare(expr: &Expr) -> Option<&Ident> {
    match &expr.form {
        Form::Path(path) => path.get_ident(),
        _ => None,
    }
}

fn is_one_capital(name: &Ident) -> bool {
    matches!(name.to_string().as_bytes(), [b'A'..=b'Z'])
}

fn is_scalar(ty: &Type) -> bool {
    matches!(ty, Type::Path(ty) if SCALARS.iter().any(|name| ty.path.is_ident(name)))
}
