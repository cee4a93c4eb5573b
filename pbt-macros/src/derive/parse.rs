//! From syntax to the model.

use proc_macro2::Span;
use syn::meta::ParseNestedMeta;
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Fields, Generics, Ident, Member, Path, Token, Type};

use super::model::{Binder, Definition, Field, Notation, Origin, Variant};

/// `extern enum path::Ty { .. }` or `extern struct path::Ty ..`.
pub(crate) struct ExternItem {
    pub(super) path: Path,
    /// The item as it would be written in its own module.
    pub(super) restatement: DeriveInput,
}

impl Parse for ExternItem {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let attrs: Vec<Attribute> = input.call(Attribute::parse_outer)?;
        input.parse::<Token![extern]>()?;
        let enum_token: Option<Token![enum]> = input.parse()?;
        if enum_token.is_none() && input.parse::<Option<Token![struct]>>()?.is_none() {
            return Err(input.error("expected `enum` or `struct` after `extern`"));
        }
        let path: Path = input.call(Path::parse_mod_style)?;
        let mut generics: Generics = input.parse()?;
        generics.where_clause = input.parse()?;
        let data: Data = match enum_token {
            Some(enum_token) => {
                let content;
                Data::Enum(syn::DataEnum {
                    enum_token,
                    brace_token: syn::braced!(content in input),
                    variants: content.parse_terminated(syn::Variant::parse, Token![,])?,
                })
            }
            None => Data::Struct(struct_body(input, &mut generics)?),
        };
        let restatement: DeriveInput = DeriveInput {
            attrs,
            vis: syn::Visibility::Inherited,
            ident: path.segments[path.segments.len() - 1].ident.clone(),
            generics,
            data,
        };
        Ok(Self { path, restatement })
    }
}

fn struct_body(input: ParseStream<'_>, generics: &mut Generics) -> syn::Result<syn::DataStruct> {
    let fields: Fields = if input.peek(syn::token::Brace) {
        Fields::Named(input.parse()?)
    } else if input.peek(syn::token::Paren) {
        let fields: Fields = Fields::Unnamed(input.parse()?);
        generics.where_clause = generics.where_clause.take().or(input.parse()?);
        fields
    } else {
        Fields::Unit
    };
    Ok(syn::DataStruct {
        struct_token: Default::default(),
        semi_token: match fields {
            Fields::Named(_) => None,
            _ => Some(input.parse()?),
        },
        fields,
    })
}

/// As much of the definition as can be read, so that there is a fallback even after `errors`.
pub(super) fn definition(
    input: &DeriveInput,
    path: Path,
    origin: Origin,
    errors: &mut Vec<syn::Error>,
) -> Definition {
    read_options(&input.attrs, errors, |option| Err(misplaced(&option)));
    let variants: Vec<Variant> = match &input.data {
        Data::Enum(data) => (data.variants.iter())
            .map(|it| variant(&it.ident, &it.attrs, &it.fields, errors))
            .collect(),
        Data::Struct(data) => vec![variant(&input.ident, &[], &data.fields, errors)],
        Data::Union(data) => {
            let message: &str = "a union cannot be a `Term`: nothing says which field it holds";
            errors.push(syn::Error::new(data.union_token.span, message));
            Vec::new()
        }
    };
    Definition {
        origin,
        path,
        generics: input.generics.clone(),
        is_enum: !matches!(input.data, Data::Struct(_)),
        variants,
    }
}

fn variant(
    name: &Ident,
    attrs: &[Attribute],
    fields: &Fields,
    errors: &mut Vec<syn::Error>,
) -> Variant {
    let mut var: Option<Span> = None;
    read_options(attrs, errors, |option| match option.path.is_ident("var") {
        true => set_flag(&mut var, &option),
        false => Err(misplaced(&option)),
    });
    Variant {
        name: name.clone(),
        notation: match fields {
            Fields::Unit => Notation::Unit,
            Fields::Unnamed(_) => Notation::Positional,
            Fields::Named(_) => Notation::Named,
        },
        var,
        fields: (fields.iter().zip(fields.members()).enumerate())
            .map(|(position, (syntax, member))| field(syntax, position, member, errors))
            .collect(),
    }
}

fn field(
    syntax: &syn::Field,
    position: usize,
    member: Member,
    errors: &mut Vec<syn::Error>,
) -> Field {
    let mut field: Field = Field {
        position,
        member,
        ty: syntax.ty.clone(),
        name: None,
        binders: Vec::new(),
    };
    read_options(&syntax.attrs, errors, |option| {
        if option.path.is_ident("name") {
            return set_flag(&mut field.name, &option);
        }
        if !option.path.is_ident("binds") {
            return Err(misplaced(&option));
        }
        let equals: Option<Token![=]> = option.input.parse()?;
        if equals.is_some() && option.input.peek(syn::LitStr) {
            return Err(option.input.error("write the type without quotes"));
        }
        let ty: Option<Type> = equals.map(|_| option.input.parse()).transpose()?;
        field.binders.push(Binder {
            span: option.path.span(),
            ty: ty.filter(|ty| !matches!(ty, Type::Path(it) if it.path.is_ident("Self"))),
        });
        Ok(())
    });
    field
}

/// Calls `read` on each option of each `#[term(..)]`.
fn read_options(
    attrs: &[Attribute],
    errors: &mut Vec<syn::Error>,
    mut read: impl FnMut(ParseNestedMeta<'_>) -> syn::Result<()>,
) {
    for attribute in attrs.iter().filter(|it| it.path().is_ident("term")) {
        errors.extend(attribute.parse_nested_meta(&mut read).err());
    }
}

fn set_flag(flag: &mut Option<Span>, option: &ParseNestedMeta<'_>) -> syn::Result<()> {
    if !option.input.is_empty() && !option.input.peek(Token![,]) {
        return Err(option.error("this option takes no value"));
    }
    match flag.replace(option.path.span()) {
        Some(_) => Err(option.error("this option is given twice")),
        None => Ok(()),
    }
}

fn misplaced(option: &ParseNestedMeta<'_>) -> syn::Error {
    let name: Option<String> = option.path.get_ident().map(Ident::to_string);
    option.error(match name.as_deref() {
        Some("var") => "`var` belongs on a variant of an enum: `#[term(var)] Var(usize)`",
        Some("binds") => "`binds` belongs on a field: `Lam(#[term(binds)] Box<Exp>)`",
        Some("name") => "`name` belongs on a field: `Lam(#[term(name)] String, ..)`",
        _ => "unknown option; `#[term(..)]` takes `var`, `binds`, `binds = Type` and `name`",
    })
}
