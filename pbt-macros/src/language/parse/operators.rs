//! The operators of terms, from the loosest to the tightest: `&`, shifts, `+` and `-`, `*` with
//! `/` and `%`, `as`, negation, and then fields and `.len()`.

use proc_macro2::{Span, TokenTree};
use syn::parse::{ParseBuffer, ParseStream};
use syn::{Lit, Path, Result, Token, token};

use super::{at_linear_arrow, primary, tokens_between};
use crate::language::syntax::{Access, Expr, Form, Operator};

pub(super) fn arithmetic(input: ParseStream<'_>) -> Result<Expr> {
    binding_at_least(input, 0)
}

/// The binary operator that comes next, and how tightly it binds.
fn peek_operator(input: ParseStream<'_>) -> Option<(Operator, u8)> {
    let operators: [(bool, Operator, u8); 8] = [
        (
            input.peek(Token![&]) && !input.peek(Token![&&]),
            Operator::And,
            0,
        ),
        (input.peek(Token![<<]), Operator::ShiftLeft, 1),
        (input.peek(Token![>>]), Operator::ShiftRight, 1),
        (input.peek(Token![+]), Operator::Add, 2),
        (
            input.peek(Token![-]) && !at_linear_arrow(input),
            Operator::Subtract,
            2,
        ),
        (input.peek(Token![*]), Operator::Multiply, 3),
        (input.peek(Token![/]), Operator::Divide, 3),
        (input.peek(Token![%]), Operator::Remainder, 3),
    ];
    let found = operators.into_iter().find(|&(is_next, ..)| is_next);
    found.map(|(_, operator, strength)| (operator, strength))
}

fn binding_at_least(input: ParseStream<'_>, least: u8) -> Result<Expr> {
    let mut left: Expr = conversion(input)?;
    while let Some((operator, strength)) = peek_operator(input).filter(|it| it.1 >= least) {
        let span: Span = input.parse::<TokenTree>()?.span();
        if let Operator::ShiftLeft | Operator::ShiftRight = operator {
            input.parse::<TokenTree>()?;
        }
        if input.peek(Token![!]) {
            return Err(input.error("terms have no `!`; name the mask with a `const`"));
        }
        let right: Expr = binding_at_least(input, strength + 1)?;
        let form: Form = Form::Arithmetic(operator, Some(Box::new(left)), Box::new(right));
        left = Expr { span, form };
    }
    Ok(left)
}

fn conversion(input: ParseStream<'_>) -> Result<Expr> {
    let mut term: Expr = operand(input)?;
    while let Some(keyword) = input.parse::<Option<Token![as]>>()? {
        // No number's type has arguments, so a `<` after it is a comparison.
        let form: Form = Form::Convert(Box::new(term), Path::parse_mod_style(input)?);
        term = Expr {
            span: keyword.span,
            form,
        };
    }
    Ok(term)
}

/// A term without binary operators, or a Rust value that starts like one.
pub(super) fn operand(input: ParseStream<'_>) -> Result<Expr> {
    if input.peek(Token![-]) && !input.peek2(Lit) {
        let span: Span = input.parse::<TokenTree>()?.span();
        let form: Form = Form::Arithmetic(Operator::Subtract, None, Box::new(operand(input)?));
        return Ok(Expr { span, form });
    }
    let start: ParseBuffer<'_> = input.fork();
    let mut is_rust: bool = false;
    while input.peek(Token![&]) || input.peek(Token![*]) {
        input.parse::<TokenTree>()?;
        is_rust = true;
    }
    let term: Expr = primary(input)?;
    loop {
        let is_member: bool = input.peek(Token![.]) && !input.peek(Token![..]);
        let is_macro: bool = input.peek(Token![!]) && !input.peek(Token![!=]);
        if is_member || is_macro {
            input.parse::<TokenTree>()?;
        } else if !(input.peek(token::Bracket) || is_rust && input.peek(token::Paren)) {
            break;
        }
        input.parse::<TokenTree>()?;
        is_rust = true;
    }
    if !is_rust {
        return Ok(term);
    }
    let (span, rust): (Span, Box<syn::Expr>) =
        (term.span, syn::parse2(tokens_between(&start, input)?)?);
    let form: Form = match accesses(&rust) {
        Some(accesses) => Form::Access(Box::new(term), accesses, rust),
        None => Form::Rust(rust),
    };
    Ok(Expr { span, form })
}

/// What follows the term that the expression starts with, if that is only fields and `.len()`.
fn accesses(expr: &syn::Expr) -> Option<Vec<Access>> {
    use syn::Expr::{Array, Field, Lit, MethodCall, Paren, Path, Tuple};
    let (subject, access): (&syn::Expr, Access) = match expr {
        Field(field) => (&field.base, Access::Field(field.member.clone())),
        MethodCall(call) if call.method == "len" && call.args.is_empty() => {
            (&call.receiver, Access::Length(call.method.span()))
        }
        _ => return None,
    };
    let mut all: Vec<Access> = match subject {
        Array(_) | Lit(_) | Paren(_) | Path(_) | Tuple(_) => Vec::new(),
        _ => accesses(subject)?,
    };
    all.push(access);
    Some(all)
}
