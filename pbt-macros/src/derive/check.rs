//! Misuses that show in a definition alone. Those that need types are left to rustc.

use proc_macro2::Span;
use quote::ToTokens;
use syn::Error;

use super::model::{Binder, Definition, Field, Variant};

pub(super) fn misuses(definition: &Definition) -> Vec<Error> {
    let mut errors: Vec<Error> = Vec::new();
    if let Some(parameter) = definition.generics.lifetimes().next() {
        let message: &str = "a `Term` cannot borrow, since rules make values from nothing; \
            use types that own their data";
        errors.push(Error::new_spanned(&parameter.lifetime, message));
    }
    let variables = definition.variants.iter().filter_map(|variant| variant.var);
    errors.extend(
        variables
            .skip(1)
            .map(|span: Span| Error::new(span, "a type can have only one `#[term(var)]` variant")),
    );
    if let (Some(invariant), Some(_)) = (&definition.invariant, definition.variable()) {
        let message: &str = "an invariant holds of every part, and a part of this type may have \
            free variables; put the invariant on a struct around it";
        errors.push(Error::new_spanned(invariant, message));
    }
    for variant in &definition.variants {
        let is_scoped = |field: &&Field| field.name.is_some() || !field.binders.is_empty();
        let skips = variant
            .fields
            .iter()
            .filter(is_scoped)
            .flat_map(|it| it.skip);
        errors.extend(skips.map(|span| Error::new(span, "a skipped field takes no other option")));
        let checked: syn::Result<()> = match variant.var {
            Some(span) => check_variable(variant, span),
            None => check_binders(definition, variant).and_then(|()| check_names(variant)),
        };
        errors.extend(checked.err());
    }
    errors
}

fn check_variable(variant: &Variant, span: Span) -> syn::Result<()> {
    let [field] = variant.fields.as_slice() else {
        let message: &str = "a `#[term(var)]` variant has exactly one field: \
            an integer for a de Bruijn index, or a string for a name";
        return Err(Error::new(span, message));
    };
    match field.option() {
        None => Ok(()),
        Some(span) => Err(Error::new(
            span,
            "the field of a `#[term(var)]` variant takes no option",
        )),
    }
}

fn check_binders(definition: &Definition, variant: &Variant) -> syn::Result<()> {
    let named_body: Option<&Field> = variant.names().find(|field| !field.binders.is_empty());
    if let Some(field) = named_body {
        let message: &str = "one field cannot be both a `name` and the body that `binds` it";
        return Err(Error::new(field.binders[0].span, message));
    }
    let own: Option<&Binder> = variant.binders().find(|binder| binder.ty.is_none());
    match own.filter(|_| definition.variable().is_none()) {
        None => Ok(()),
        Some(binder) => {
            let advice: &str = match definition.is_enum {
                true => "mark a variant with `#[term(var)]`, or say which type's with",
                false => "say which type's with",
            };
            let name = definition.name();
            let message: String =
                format!("`{name}` has no variables to bind; {advice} `#[term(binds = Type)]`");
            Err(Error::new(binder.span, message))
        }
    }
}

fn check_names(variant: &Variant) -> syn::Result<()> {
    let Some(span) = variant.names().filter_map(|field| field.name).last() else {
        return Ok(());
    };
    let bound_type = |binder: &Binder| binder.ty.to_token_stream().to_string();
    let types: Vec<String> = variant.binders().map(bound_type).collect();
    let is_shared: bool = types.iter().all(|ty| *ty == types[0])
        && variant.fields.iter().all(|field| field.binders.len() <= 1);
    let message: String = match (variant.names().count(), types.len()) {
        (_, 0) => "this names no binder; mark its scope with `#[term(binds)]`".to_owned(),
        (names, binders) if names == binders => return Ok(()),
        (1, _) if is_shared => return Ok(()),
        (1, binders) => format!(
            "one name cannot serve these {binders} binders, which differ in type or share a \
             field; give each a `#[term(name)]` field"
        ),
        (names, binders) => format!(
            "the numbers of `name` fields ({names}) and of `binds` ({binders}) differ; give each \
             binder its own name, in order, or all of them one name"
        ),
    };
    Err(Error::new(span, message))
}
