//! Reads the input of the query macros.

use syn::parse::{Parse, ParseStream};
use syn::{LitStr, Result, Token, Type};

use super::check_certificate;
use crate::language::{Binder, Expr, binders};

syn::custom_keyword!(with);

pub(super) struct Query {
    /// `None` for `holds!`.
    pub(super) outputs: Option<Vec<Binder>>,
    pub(super) certificate: Option<LitStr>,
    pub(super) with: Option<syn::Expr>,
    pub(super) goal: Expr,
}

pub(super) fn holds(input: ParseStream<'_>) -> Result<Query> {
    if input.peek(Token![|]) {
        return Err(input.error("`holds!` takes a goal; a new variable is made by `exists |x| ..`"));
    }
    Ok(Query {
        outputs: None,
        certificate: None,
        with: None,
        goal: input.parse()?,
    })
}

pub(super) fn solve(input: ParseStream<'_>) -> Result<Query> {
    if !input.peek(Token![|]) {
        return Err(input.error("expected the variables to find, and their goal: `|x, y| goal`"));
    }
    Ok(Query {
        outputs: Some(binders(input, Type::parse)?),
        certificate: None,
        with: None,
        goal: input.parse()?,
    })
}

pub(super) fn generate(input: ParseStream<'_>) -> Result<Query> {
    if !input.peek(LitStr) {
        return Err(
            input.error("expected a certificate first, such as `\"height 4\"` or `\"auto\"`")
        );
    }
    let certificate: LitStr = input.parse()?;
    input.parse::<Token![,]>()?;
    let mut custom: Option<syn::Expr> = None;
    if input.parse::<Option<with>>()?.is_some() {
        input.parse::<Token![=]>()?;
        custom = Some(input.parse()?);
        input.parse::<Token![,]>()?;
    }
    check_certificate(&certificate, custom.is_some())?;
    Ok(Query {
        certificate: Some(certificate),
        with: custom,
        ..solve(input)?
    })
}
