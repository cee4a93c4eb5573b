//! The function under `#[pbt_property]`: its signature, and where each of its attributes belongs.

use std::mem;

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::{
    Attribute, Error, FnArg, Ident, LitStr, Meta, Pat, PatIdent, Path, Safety, Signature, Type,
    Visibility, parse_quote,
};

/// A function whose body is left to rustc, so that a mistake in it is reported only once.
pub(super) struct Item {
    attrs: Vec<Attribute>,
    visibility: Visibility,
    pub(super) sig: Signature,
    body: TokenTree,
}

impl Parse for Item {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        Ok(Item {
            attrs: input.call(Attribute::parse_outer)?,
            visibility: input.parse()?,
            sig: input.parse()?,
            body: match input.peek(syn::token::Brace) {
                true => input.parse()?,
                false => return Err(input.error("expected a body")),
            },
        })
    }
}

impl ToTokens for Item {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Item {
            attrs,
            visibility,
            sig,
            body,
        } = self;
        tokens.extend(quote!(#(#attrs)* #visibility #sig #body));
    }
}

pub(super) struct Function {
    /// The function, with the attributes that concern only its body.
    pub(super) item: Item,
    pub(super) arguments: Vec<(Ident, Type)>,
    /// `#[ignore]`, and its reason.
    pub(super) ignore: Option<(Attribute, Option<LitStr>)>,
    /// `#[should_panic]`, and the text that it expects (empty for any).
    pub(super) should_panic: Option<String>,
    /// Lint levels, which also cover Rust code in the goals.
    pub(super) lints: Vec<Attribute>,
    pub(super) docs: Vec<Attribute>,
}

impl Function {
    pub(super) fn check(mut item: Item) -> syn::Result<Function> {
        check_signature(&item.sig)?;
        let attributes: Vec<Attribute> = mem::take(&mut item.attrs);
        let mut function: Function = Function {
            arguments: item
                .sig
                .inputs
                .iter()
                .map(argument)
                .collect::<syn::Result<_>>()?,
            item,
            ignore: None,
            should_panic: None,
            lints: Vec::new(),
            docs: Vec::new(),
        };
        let mut has_runtime: bool = false;
        for attribute in attributes {
            if names(attribute.path()) == ["tokio", "test"]
                || names(attribute.path()) == ["tokio", "main"]
            {
                has_runtime = true;
                function.item.attrs.push(blocking(attribute)?);
            } else {
                function.sort(attribute)?;
            }
        }
        match function.item.sig.asyncness {
            Some(keyword) if !has_runtime => Err(Error::new(
                keyword.span,
                "an `async` property needs `#[tokio::test]`, written with that path; \
                 for another runtime, drop `async` and call its `block_on` in the body",
            )),
            _ => Ok(function),
        }
    }

    fn sort(&mut self, attribute: Attribute) -> syn::Result<()> {
        let path: Vec<String> = names(attribute.path());
        match path.iter().map(String::as_str).collect::<Vec<&str>>()[..] {
            ["ignore"] => self.ignore = Some((attribute.clone(), ignore_reason(&attribute)?)),
            ["should_panic"] => self.should_panic = Some(expected_text(&attribute)?),
            ["allow" | "expect" | "warn" | "deny" | "forbid"] => self.lints.push(attribute),
            ["doc"] => self.docs.push(attribute),
            // A runtime's attribute above ours has already made the body block, and left this.
            ["test"] | ["core" | "std", "prelude", _, "test"] => {}
            [.., "pbt_property"] => {
                return Err(Error::new_spanned(
                    attribute,
                    "a function takes one `#[pbt_property]`; for other options, write a second property that calls the same code",
                ));
            }
            [.., "test"] => {
                return Err(Error::new_spanned(
                    attribute.path(),
                    "the only test attribute that works with `#[pbt_property]` is `#[tokio::test]`; \
                     for another runtime, drop it and `async`, and call its `block_on` in the body",
                ));
            }
            _ => self.item.attrs.push(attribute),
        }
        Ok(())
    }
}

fn names(path: &Path) -> Vec<String> {
    path.segments
        .iter()
        .map(|segment| segment.ident.to_string())
        .collect()
}

/// Turns `#[tokio::test]` into the `#[tokio::main]` that builds the same runtime. That one leaves
/// a function which can be called, and which rustc keeps in every kind of target.
fn blocking(mut attribute: Attribute) -> syn::Result<Attribute> {
    let mut path: Path = attribute.path().clone();
    let last: &mut Ident = &mut path.segments[1].ident;
    if last == "main" {
        return Ok(attribute);
    }
    *last = Ident::new("main", last.span());
    let options: Vec<TokenTree> = match &attribute.meta {
        Meta::Path(_) => Vec::new(),
        meta => meta.require_list()?.tokens.clone().into_iter().collect(),
    };
    attribute.meta = if options
        .iter()
        .any(|token| matches!(token, TokenTree::Ident(name) if name == "flavor"))
    {
        parse_quote!(#path(#(#options)*))
    } else {
        parse_quote!(#path(flavor = "current_thread", #(#options)*))
    };
    Ok(attribute)
}

fn check_signature(signature: &Signature) -> syn::Result<()> {
    if !signature.generics.params.is_empty() {
        return Err(Error::new_spanned(&signature.generics, GENERIC));
    }
    if let Safety::Unsafe(keyword) = &signature.safety {
        return Err(Error::new(
            keyword.span,
            "a property cannot be `unsafe`; use an `unsafe` block in its body",
        ));
    }
    Ok(())
}

const GENERIC: &str = "a property cannot be generic, since its arguments are generated from their types; \
                       write one for each type, calling a generic function";

fn argument(input: &FnArg) -> syn::Result<(Ident, Type)> {
    let FnArg::Typed(typed) = input else {
        return Err(Error::new_spanned(
            input,
            "a property is a free function, and cannot take `self`",
        ));
    };
    if let Some(cfg) = typed
        .attrs
        .iter()
        .find(|attribute| attribute.path().is_ident("cfg"))
    {
        return Err(Error::new_spanned(
            cfg,
            "put `#[cfg]` on the whole property, not on an argument",
        ));
    }
    let Pat::Ident(PatIdent {
        by_ref: None,
        subpat: None,
        ident,
        ..
    }) = &*typed.pat
    else {
        return Err(Error::new_spanned(
            &typed.pat,
            "an argument of a property is a plain name, by which goals and reports know it; take it apart in the body",
        ));
    };
    match &*typed.ty {
        Type::ImplTrait(_) => Err(Error::new_spanned(&typed.ty, GENERIC)),
        Type::Reference(_) => Err(Error::new_spanned(
            &typed.ty,
            "a property owns its arguments: take `T` for `&T`, `Vec<T>` for `&[T]` and `String` for `&str`",
        )),
        ty => Ok((ident.clone(), ty.clone())),
    }
}

fn string_value(meta: &Meta) -> Option<LitStr> {
    // Parsing again sees through the invisible group around a `macro_rules!` argument.
    syn::parse2(meta.require_name_value().ok()?.value.to_token_stream()).ok()
}

fn ignore_reason(attribute: &Attribute) -> syn::Result<Option<LitStr>> {
    match &attribute.meta {
        Meta::Path(_) => Ok(None),
        meta => string_value(meta).map(Some).ok_or_else(|| {
            Error::new_spanned(
                attribute,
                "expected `#[ignore]` or `#[ignore = \"reason\"]`",
            )
        }),
    }
}

fn expected_text(attribute: &Attribute) -> syn::Result<String> {
    let text: Option<LitStr> = match &attribute.meta {
        Meta::Path(_) => return Ok(String::new()),
        Meta::NameValue(_) => string_value(&attribute.meta),
        Meta::List(list) => list
            .parse_args_with(syn::punctuated::Punctuated::<Meta, syn::Token![,]>::parse_terminated)
            .ok()
            .filter(|metas| metas.len() == 1 && metas[0].path().is_ident("expected"))
            .and_then(|metas| string_value(&metas[0])),
    };
    text.map(|text| text.value()).ok_or_else(|| {
        Error::new_spanned(
            attribute,
            "expected `#[should_panic]` or `#[should_panic(expected = \"text\")]`",
        )
    })
}
