//! From syntax to the model.

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Expr, Fields, Generics, Ident, Member, Path, Token, Type};

use super::model::{Binder, Definition, Field, Notation, Origin, Variant, View};

/// `extern enum path::Ty { .. }`, `extern struct path::Ty ..` or `extern type path::Ty { .. }`.
pub(crate) struct ExternItem {
    pub(super) path: Path,
    /// The item as it would be written in its own module.
    pub(super) restatement: DeriveInput,
}

impl Parse for ExternItem {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let mut attrs: Vec<Attribute> = input.call(Attribute::parse_outer)?;
        input.parse::<Token![extern]>()?;
        let enum_token: Option<Token![enum]> = input.parse()?;
        let is_opaque: bool = enum_token.is_none() && input.peek(Token![type]);
        if enum_token.is_none() && !is_opaque && !input.peek(Token![struct]) {
            return Err(input.error("expected `enum`, `struct` or `type` after `extern`"));
        } else if enum_token.is_none() {
            input.call(Ident::parse_any)?;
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
            None if is_opaque => {
                attrs.push(view_options(input, &path, &generics)?);
                Data::Struct(syn::DataStruct {
                    struct_token: Default::default(),
                    fields: Fields::Unit,
                    semi_token: None,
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

/// The braces of an `extern type`, as the attribute that a derived type would have.
fn view_options(
    input: ParseStream<'_>,
    path: &Path,
    generics: &Generics,
) -> syn::Result<Attribute> {
    let is_argument = |name: &&Ident| name.to_string().starts_with(char::is_lowercase);
    if let Some(name) = generics.type_params().map(|it| &it.ident).find(is_argument) {
        let message: String = format!(
            "this declares a parameter called `{name}`; to give one instance of a generic type a \
             view, name it with a type alias"
        );
        return Err(syn::Error::new(name.span(), message));
    }
    let mut options: TokenStream = TokenStream::new();
    if input.peek(syn::token::Brace) {
        let content;
        syn::braced!(content in input);
        options = content.parse()?;
    }
    let is_view = |tree| matches!(tree, proc_macro2::TokenTree::Ident(word) if word == "view");
    match options.clone().into_iter().any(is_view) {
        true => Ok(syn::parse_quote!(#[term(#options)])),
        false => Err(syn::Error::new_spanned(
            path,
            "an `extern type` needs `{ view = Type, from = .., into = .. }`",
        )),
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
    let (mut options, earlier): (TypeOptions, usize) = (TypeOptions::default(), errors.len());
    read_options(&input.attrs, errors, |option| options.read(&option));
    let (invariant, first): (Option<Path>, Option<Span>) =
        (options.invariant.take(), options.first);
    // An option that could not be read is not missing too.
    let is_read: bool = errors.len() == earlier;
    let view: Option<View> = (options.into_view())
        .map_err(|error| errors.extend(is_read.then_some(error)))
        .unwrap_or_default();
    let mut variants: Vec<Variant> = match &input.data {
        Data::Enum(data) => (data.variants.iter())
            .map(|it| Variant {
                discriminant: (it.discriminant.as_ref())
                    .filter(|_| {
                        origin == Origin::Derived || data.variants.iter().all(is_plainly_numbered)
                    })
                    .map(|(_, value)| value.clone()),
                ..variant(&it.ident, &it.attrs, &it.fields, errors)
            })
            .collect(),
        Data::Struct(data) => vec![variant(&input.ident, &[], &data.fields, errors)],
        Data::Union(_) if first.is_some() => Vec::new(),
        Data::Union(data) => {
            let message: &str = "a union cannot be a `Term`: nothing says which field it holds";
            errors.push(syn::Error::new(data.union_token.span, message));
            Vec::new()
        }
    };
    if first.is_some() {
        let message: &str = "rules see only the view of this type, so its parts take no option";
        let options = variants.drain(..).filter_map(|variant| variant.option());
        errors.extend(options.map(|span| syn::Error::new(span, message)));
    }
    Definition {
        origin,
        path,
        generics: input.generics.clone(),
        is_enum: !matches!(input.data, Data::Struct(_)),
        repr: repr(&input.attrs, origin),
        variants,
        view,
        invariant,
    }
}

/// rustc does not check the discriminants of a restatement, so they count only if all are plain numbers.
fn is_plainly_numbered(variant: &syn::Variant) -> bool {
    variant.discriminant.iter().all(|(_, value)| {
        let text: String = value.to_token_stream().to_string();
        syn::parse_str::<syn::LitInt>(text.trim_start_matches(['-', ' ']))
            .is_ok_and(|it| it.suffix().is_empty())
    })
}

fn repr(attrs: &[Attribute], origin: Origin) -> Ident {
    let lists = attrs.iter().filter_map(|it| it.meta.require_list().ok());
    let words = (lists.filter(|it| it.path.is_ident("repr"))).flat_map(|it| it.tokens.clone());
    let mut names = words.map(|word| word.to_string());
    let name: String = match (origin, names.find(|it| it.starts_with(['i', 'u']))) {
        (Origin::Extern, _) => "i128".to_owned(),
        (Origin::Derived, written) => written.unwrap_or_else(|| "isize".to_owned()),
    };
    Ident::new(&name, Span::call_site())
}

/// The options on a whole type.
#[derive(Default)]
struct TypeOptions {
    /// The place of the first of `view`, `from` and `into`.
    first: Option<Span>,
    view: Option<Type>,
    from: Option<Expr>,
    into: Option<Expr>,
    invariant: Option<Path>,
}

impl TypeOptions {
    fn read(&mut self, option: &ParseNestedMeta<'_>) -> syn::Result<()> {
        let name: Option<String> = option.path.get_ident().map(Ident::to_string);
        if let Some("view" | "from" | "into") = name.as_deref() {
            self.first.get_or_insert(option.path.span());
        }
        match name.as_deref() {
            Some("view") => set_value(&mut self.view, option, "view = u8"),
            Some("from") => set_value(&mut self.from, option, "from = Percent::new"),
            Some("into") => set_value(&mut self.into, option, "into = Percent::get"),
            Some("invariant") => set_value(&mut self.invariant, option, "invariant = well_formed"),
            _ => Err(misplaced(option)),
        }
    }

    fn into_view(self) -> syn::Result<Option<View>> {
        let Some(first) = self.first else {
            return Ok(None);
        };
        let lacks = |what: &str| syn::Error::new(first, format!("a view also needs {what}"));
        Ok(Some(View {
            ty: (self.view).ok_or_else(|| lacks("`view = Type`, the type that rules see"))?,
            from: (self.from).ok_or_else(|| lacks("`from = ..`, which makes a value of it"))?,
            into: (self.into).ok_or_else(|| lacks("`into = ..`, which gives that of a value"))?,
        }))
    }
}

fn set_value<T: Parse>(
    place: &mut Option<T>,
    option: &ParseNestedMeta<'_>,
    example: &str,
) -> syn::Result<()> {
    let equals: Option<Token![=]> = option.input.parse()?;
    if equals.is_none() || option.input.is_empty() || option.input.peek(Token![,]) {
        return Err(option.error(format!("this option takes a value, as in `{example}`")));
    } else if option.input.peek(syn::LitStr) {
        let message: String = format!("write this without quotes, as in `{example}`");
        return Err(option.input.error(message));
    }
    match place.replace(option.input.parse()?) {
        Some(_) => Err(option.error("this option is given twice")),
        None => Ok(()),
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
        discriminant: None,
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
        skip: None,
        binders: Vec::new(),
    };
    read_options(&syntax.attrs, errors, |option| {
        if option.path.is_ident("name") {
            return set_flag(&mut field.name, &option);
        }
        if option.path.is_ident("skip") {
            return set_flag(&mut field.skip, &option);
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
        Some("skip") => "`skip` belongs on a field: `#[term(skip)] cache: Option<String>`",
        Some("view" | "from" | "into" | "invariant") => "this option belongs on the whole type",
        _ => {
            "unknown option; `#[term(..)]` takes `view`, `from`, `into` and `invariant` on a type, \
             `var` on a variant, and `skip`, `binds` and `name` on a field"
        }
    })
}
