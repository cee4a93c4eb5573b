//! Reads the items of a `spec!` one by one, so that a fault in one spares the others.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseBuffer, ParseStream, Parser};
use syn::{
    Attribute, Error, Generics, Ident, LitInt, Result, Token, Type, Visibility, parenthesized,
};

use crate::derive::ExternItem;
use crate::language::{Expr, Form, rule_type, tokens_between};

syn::custom_keyword!(rel);

#[derive(Default)]
pub(super) struct Items {
    pub(super) externs: Vec<ExternItem>,
    pub(super) declarations: Vec<Declaration>,
    pub(super) rules: Vec<Rule>,
}

/// `rel name(Types);`
pub(super) struct Declaration {
    pub(super) attributes: Vec<Attribute>,
    pub(super) visibility: Visibility,
    pub(super) name: Ident,
    /// A relation whose signature is malformed is still declared.
    pub(super) signature: Result<Signature>,
}

pub(super) struct Signature {
    pub(super) generics: Generics,
    pub(super) parameters: Vec<Type>,
}

/// `head :- body;` or `head;`
pub(super) struct Rule {
    pub(super) weight: u32,
    pub(super) relation: Ident,
    pub(super) head: Vec<Expr>,
    pub(super) body: Option<Expr>,
}

pub(super) fn items(input: TokenStream, errors: &mut Vec<Error>) -> Items {
    let mut items: Items = Items::default();
    for tokens in split(input) {
        let parser = |input: ParseStream<'_>| item(input, &mut items);
        errors.extend(parser.parse2(tokens).err());
    }
    items
}

/// An item ends in `;`, or in the braces of an `extern` type.
fn split(input: TokenStream) -> Vec<TokenStream> {
    let mut items: Vec<TokenStream> = Vec::new();
    let mut current: Vec<TokenTree> = Vec::new();
    let mut is_extern: bool = false;
    for tree in input {
        let is_last: bool = match &tree {
            TokenTree::Punct(punct) => punct.as_char() == ';',
            TokenTree::Group(group) => is_extern && group.delimiter() == Delimiter::Brace,
            _ => false,
        };
        is_extern |= matches!(&tree, TokenTree::Ident(word) if word == "extern");
        if !is_last || !current.is_empty() {
            current.push(tree);
        }
        if is_last {
            items.push(current.drain(..).collect());
            is_extern = false;
        }
    }
    items.push(current.into_iter().collect());
    items.retain(|item| !item.is_empty());
    items
}

fn item(input: ParseStream<'_>, items: &mut Items) -> Result<()> {
    let ahead: ParseBuffer<'_> = input.fork();
    ahead.call(Attribute::parse_outer)?;
    ahead.parse::<Visibility>()?;
    if ahead.peek(Token![extern]) {
        items.externs.push(input.parse()?);
    } else if ahead.peek(rel) && ahead.peek2(Ident) {
        items.declarations.push(declaration(input)?);
    } else {
        items.rules.push(rule(input)?);
    }
    Ok(())
}

fn declaration(input: ParseStream<'_>) -> Result<Declaration> {
    let attributes: Vec<Attribute> = input.call(Attribute::parse_outer)?;
    let visibility: Visibility = input.parse()?;
    input.parse::<rel>()?;
    let name: Ident = input.parse()?;
    let signature: Result<Signature> = signature.parse2(input.parse()?);
    Ok(Declaration {
        attributes,
        visibility,
        name,
        signature,
    })
}

fn signature(input: ParseStream<'_>) -> Result<Signature> {
    let start: ParseBuffer<'_> = input.fork();
    let mut generics: Generics = input.parse()?;
    if let Some(lifetime) = generics.lifetimes().next() {
        let message: &str = "rules hold values, not references, so a relation has no lifetimes";
        return Err(Error::new_spanned(lifetime, message));
    }
    let content: ParseBuffer<'_>;
    parenthesized!(content in input);
    let parameters = content.parse_terminated(parameter, Token![,])?;
    generics.where_clause = input.parse()?;
    semicolon(&start, input, "this declaration lacks the `;` at its end")?;
    Ok(Signature {
        generics,
        parameters: parameters.into_iter().collect(),
    })
}

fn parameter(input: ParseStream<'_>) -> Result<Type> {
    if input.peek(Ident) && input.peek2(Token![:]) && !input.peek2(Token![::]) {
        return Err(input.error("the parameters of a relation have no names: write only the type"));
    }
    rule_type(input)
}

fn rule(input: ParseStream<'_>) -> Result<Rule> {
    let start: ParseBuffer<'_> = input.fork();
    let weight: u32 = weight(&input.call(Attribute::parse_outer)?)?;
    let expected: &str =
        "expected a rule, `name(arguments) :- goal;`, or a declaration, `rel name(Types);`";
    if !input.peek(Ident) {
        return Err(input.error(expected));
    }
    let Expr { span, form } = Expr::parse_until_comma(input)?;
    let Form::Call(path, head) = form else {
        return Err(Error::new(span, expected));
    };
    let Some(relation) = path.get_ident().cloned() else {
        let message: &str =
            "a rule stands in the `spec!` that declares its relation, and names it plainly";
        return Err(Error::new_spanned(path, message));
    };
    let mut body: Option<Expr> = None;
    if input.peek(Token![:]) && input.peek2(Token![-]) {
        input.parse::<Token![:]>()?;
        input.parse::<Token![-]>()?;
        body = Some(input.parse()?);
    }
    let lack: &str = match body.is_some() && !input.is_empty() {
        true => "this goal lacks a `;` after it to end the rule, or a `,` if another goal follows",
        false => "this rule lacks the `;` at its end",
    };
    semicolon(&start, input, lack)?;
    Ok(Rule {
        weight,
        relation,
        head,
        body,
    })
}

/// Ends the item that began at `start`. If another item seems to follow, `lack` is said at the
/// last token of this one.
fn semicolon(start: ParseStream<'_>, input: ParseStream<'_>, lack: &str) -> Result<()> {
    if input.is_empty() || input.peek(Ident::peek_any) || input.peek(Token![#]) {
        let end: Span = match tokens_between(start, input)?.into_iter().last() {
            Some(TokenTree::Group(group)) => group.span_close(),
            last => last.map_or(input.span(), |last| last.span()),
        };
        return Err(Error::new(end, lack));
    }
    input.parse::<Token![;]>().map(drop)
}

fn weight(attributes: &[Attribute]) -> Result<u32> {
    let mut weight: Option<u32> = None;
    for attribute in attributes.iter().filter(|it| !it.path().is_ident("doc")) {
        if !attribute.path().is_ident("weight") || weight.is_some() {
            let message: &str = "a rule takes one `#[weight(n)]`, and no other attribute";
            return Err(Error::new_spanned(attribute, message));
        }
        let literal: LitInt = attribute.parse_args()?;
        weight = literal.base10_parse().ok().filter(|&share| share > 0);
        if weight.is_none() {
            let message: String = format!("a weight is a whole number from 1 to {}", u32::MAX);
            return Err(Error::new(literal.span(), message));
        }
    }
    Ok(weight.unwrap_or(1))
}
