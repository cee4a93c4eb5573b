//! Closures. `|(a, b)| goal` is short for `|pair| exists |a, b| (pair == (a, b), goal)`.

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, Ident, Result, Token, token};

use super::{Parser, binder_name, binders_by, name, primary};
use crate::language::syntax::{
    Binder, Comparison, Expr, Form, Quantifier, ends_in_lower_case, is_lower_case,
};
use crate::language::types::rule_type;

pub(super) fn closure(input: ParseStream<'_>, body: Parser) -> Result<Form> {
    let (mut parts, mut goals): (Vec<Binder>, Vec<Expr>) = (Vec::new(), Vec::new());
    let mut position: usize = 0;
    let mut parameter = |input: ParseStream<'_>| {
        position += 1;
        if input.peek(Token![&]) {
            return Err(input.error("rules see values and not references, so leave out the `&`"));
        } else if !starts_pattern(input) {
            return binder_name(input);
        }
        let pattern: Expr = primary(input)?;
        find_names(&pattern, &mut parts)?;
        let span: Span = pattern.span;
        let whole: Ident = Ident::new(&format!("_argument{position}"), span);
        let [left, right]: [Box<Expr>; 2] = [name(whole.clone()), pattern].map(Box::new);
        let form: Form = Form::Compare(Comparison::Equal, left, right);
        goals.push(Expr { span, form });
        Ok(whole)
    };
    let parameters: Vec<Binder> = binders_by(input, &mut parameter, rule_type)?;
    let is_parameter = |part: &&Binder| parameters.iter().any(|it| it.name == part.name);
    if let Some(Binder { name, .. }) = parts.iter().find(is_parameter) {
        return Err(Error::new(name.span(), format!("`{name}` is bound twice")));
    }
    let mut body: Expr = body(input)?;
    let span: Span = body.span;
    if !goals.is_empty() {
        goals.push(body);
        let all: Expr = Expr {
            span,
            form: Form::Commas(goals),
        };
        let form: Form = Form::Quantified(Quantifier::Exists, parts, Box::new(all));
        body = Expr { span, form };
    }
    Ok(Form::Lambda(parameters, Box::new(body)))
}

fn starts_pattern(input: ParseStream<'_>) -> bool {
    input.peek(token::Paren)
        || input.peek(token::Bracket)
        || input.peek2(token::Paren) && input.peek(Ident::peek_any)
        || input.peek2(token::Brace) && input.peek(Ident::peek_any)
        || input.peek2(Token![::]) && input.peek(Ident::peek_any)
}

fn find_names(pattern: &Expr, names: &mut Vec<Binder>) -> Result<()> {
    match &pattern.form {
        Form::Path(path) => {
            let name: Option<Ident> = path.get_ident().filter(|it| is_lower_case(it)).cloned();
            names.extend(name.map(|name| Binder { name, ty: None }));
        }
        Form::Call(path, _) if !ends_in_lower_case(path) => {}
        Form::Wildcard
        | Form::Rest(_)
        | Form::Literal(_)
        | Form::Struct { .. }
        | Form::Commas(_)
        | Form::List(_) => {}
        _ => {
            let message: &str =
                "a closure's parameter is a name or a pattern, such as `(key, value)`";
            return Err(Error::new(pattern.span, message));
        }
    }
    (pattern.children().into_iter()).try_for_each(|part| find_names(part, names))
}
