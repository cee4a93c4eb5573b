//! Closures. `|(a, b)| goal` is short for `|pair| exists |a, b| (pair == (a, b), goal)`.

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, Ident, Result, Token, Type, token};

use super::{implication, name, primary};
use crate::language::syntax::{Binder, Comparison, Expr, Form, Quantifier, is_lower_case};
use crate::language::types::rule_type;

pub(super) fn closure(input: ParseStream<'_>) -> Result<Form> {
    input.parse::<Token![|]>()?;
    let (mut parameters, mut parts): (Vec<Binder>, Vec<Binder>) = (Vec::new(), Vec::new());
    let mut goals: Vec<Expr> = Vec::new();
    while !input.peek(Token![|]) {
        let parameter: Ident = if starts_pattern(input) {
            let pattern: Expr = primary(input)?;
            find_names(&pattern, &mut parts)?;
            let span: Span = pattern.span;
            let whole: Ident = Ident::new(&format!("_argument{}", parameters.len() + 1), span);
            let [left, right]: [Box<Expr>; 2] = [name(whole.clone()), pattern].map(Box::new);
            let form: Form = Form::Compare(Comparison::Equal, left, right);
            goals.push(Expr { span, form });
            whole
        } else if input.peek(Token![_]) {
            input.call(Ident::parse_any)?
        } else if input.peek(Token![&]) {
            return Err(input.error("rules see values and not references, so leave out the `&`"));
        } else {
            input.parse()?
        };
        let colon: Option<Token![:]> = input.parse()?;
        let ty: Option<Type> = colon.map(|_| rule_type(input)).transpose()?;
        parameters.push(Binder {
            name: parameter,
            ty,
        });
        if !input.peek(Token![|]) {
            input.parse::<Token![,]>()?;
        }
    }
    input.parse::<Token![|]>()?;
    let is_parameter = |part: &&Binder| parameters.iter().any(|it| it.name == part.name);
    if let Some(Binder { name, .. }) = parts.iter().find(is_parameter) {
        return Err(Error::new(name.span(), format!("`{name}` is bound twice")));
    }
    let mut body: Expr = implication(input)?;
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
        Form::Call(path, _)
            if path
                .segments
                .last()
                .is_some_and(|it| !is_lower_case(&it.ident)) => {}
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
