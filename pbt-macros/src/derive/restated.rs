//! Restatements of types that are built in. A plain one stands, and has no effect.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::visit::Visit;
use syn::{Member, TraitBound, WherePredicate, parse_quote};

use super::expand::{private, shown_at};
use super::model::{Definition, Origin, Variant};

/// Traits that `u8` has, so that it can stand for a parameter with these bounds.
const COMMON_TRAITS: [&str; 13] = [
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Display",
    "Eq",
    "Hash",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Send",
    "Sized",
    "Sync",
];

/// The sorted names of the variants or fields of each built-in type that could be restated.
const SHAPES: [&[&str]; 5] = [
    &["0"],
    &["end", "start"],
    &["Excluded", "Included", "Unbounded"],
    &["Equal", "Greater", "Less"],
    &["V4", "V6"],
];

/// The items that ask rustc whether the type is built in, if it could be.
pub(super) fn probe(definition: &Definition) -> Option<TokenStream> {
    let answer: TokenStream = answer(definition)?;
    let span: Span = shown_at(definition.name());
    let refusal: Option<TokenStream> = definition.has_options().then(|| {
        quote_spanned!(span=> const _: () = ::core::assert!(
            !__PBT_BUILT_IN,
            "this type is built in, so it takes no view or other option; wrap it in a type of your own",
        );)
    });
    let private: TokenStream = private();
    // The struct is local, so that rustc knows that no other crate can make the bound true.
    Some(quote! {
        const __PBT_BUILT_IN: ::core::primitive::bool = #answer;
        pub struct __PbtRestated<const BUILT_IN: ::core::primitive::bool>;
        impl #private::Needed<'_> for __PbtRestated<false> {}
        #refusal
    })
}

/// The bound that puts the implementations out of use if [`probe`] says yes.
pub(super) fn condition(definition: &Definition) -> Option<WherePredicate> {
    let private: TokenStream = private();
    answer(definition)
        .map(|_| parse_quote!(for<'__any> __PbtRestated<__PBT_BUILT_IN>: #private::Needed<'__any>))
}

fn answer(definition: &Definition) -> Option<TokenStream> {
    let Definition { path, generics, .. } = definition;
    let parameters: usize = generics.type_params().count();
    let could_be: bool = definition.origin == Origin::Extern
        && parameters <= 1
        && parameters == generics.params.len()
        && (definition.view.is_some() || has_built_in_shape(definition));
    if !could_be {
        return None;
    }
    let mut bounds: Bounds = Bounds { are_common: true };
    bounds.visit_generics(generics);
    if !bounds.are_common {
        // No argument is sure to fit, so the path has to tell.
        let name: &syn::Ident = definition.name();
        let root: &syn::Ident = &path.segments[0].ident;
        let is_built_in: bool = (root == "std" || root == "core")
            && (["Range", "Bound", "Reverse", "Wrapping", "Saturating"].iter())
                .any(|it| name == it);
        return is_built_in.then(|| quote!(true));
    }
    let private: TokenStream = private();
    let argument: Option<TokenStream> = (parameters == 1).then(|| quote!(<::core::primitive::u8>));
    Some(quote!({
        #[allow(unused_imports)]
        use #private::Foreign as _;
        #private::Probe::<#path #argument>::BUILT_IN
    }))
}

fn has_built_in_shape(definition: &Definition) -> bool {
    let text = |member: &Member| member.to_token_stream().to_string();
    let names_in = |variant: &Variant| match definition.is_enum {
        true => vec![variant.name.to_string()],
        false => variant.fields.iter().map(|it| text(&it.member)).collect(),
    };
    let mut names: Vec<String> = definition.variants.iter().flat_map(names_in).collect();
    names.sort();
    SHAPES.iter().any(|shape| names == *shape)
}

struct Bounds {
    are_common: bool,
}

impl Visit<'_> for Bounds {
    fn visit_trait_bound(&mut self, bound: &TraitBound) {
        let last: String = bound.path.segments.last().to_token_stream().to_string();
        self.are_common &= COMMON_TRAITS.contains(&last.as_str());
    }
}
