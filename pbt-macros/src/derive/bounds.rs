//! What the implementations for a generic type ask of its parameters.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::visit::{self, Visit};
use syn::{Generics, Ident, Type, TypePath, parse_quote};

use super::expand::private;
use super::model::{Definition, Origin};
use super::restated;

/// The parts of `impl<..> Trait<marker> for ty where ..`.
pub(super) struct Header {
    /// The type's own parameters and one marker for each bound that needs one, with the bounds.
    pub(super) generics: Generics,
    pub(super) marker: TokenStream,
    pub(super) ty: TokenStream,
}

impl Header {
    pub(super) fn new(definition: &Definition) -> Self {
        let private: TokenStream = private();
        let mut generics: Generics = definition.generics.clone();
        let mut markers: Vec<Ident> = Vec::new();
        for (ty, requirement) in requirements(definition) {
            let marker: Ident = format_ident!("__PbtMarker{}", markers.len());
            let bound: TokenStream = match requirement {
                // The invariant is a relation, whose type arguments need this.
                Requirement::Term if definition.invariant.is_some() => {
                    quote!(#private::Unboxed<#marker>)
                }
                Requirement::Default => quote!(::core::default::Default),
                Requirement::Term => quote!(#private::Term<#marker>),
                Requirement::Variable => quote!(#private::Variable<#marker>),
                Requirement::Bindable => quote!(#private::Bindable<#marker>),
                Requirement::Name => quote!(#private::VariableName),
            };
            let predicates = &mut generics.make_where_clause().predicates;
            predicates.push(parse_quote!(#ty: #bound));
            if !matches!(requirement, Requirement::Name | Requirement::Default) {
                generics.params.push(parse_quote!(#marker));
                markers.push(marker);
            }
        }
        for parameter in definition.generics.type_params() {
            let name: &Ident = &parameter.ident;
            let predicates = &mut generics.make_where_clause().predicates;
            predicates.push(parse_quote!(#name: 'static));
        }
        if let Some(condition) = restated::condition(definition) {
            generics.make_where_clause().predicates.push(condition);
        }
        Self {
            generics,
            marker: match definition.origin {
                Origin::Derived => quote!((#(#markers,)*)),
                Origin::Extern => quote!(__PbtExtern<(#(#markers,)*)>),
            },
            ty: own_type(definition),
        }
    }

    /// Implements the trait `name` of the private module with `items`.
    pub(super) fn implement(&self, name: &str, items: &TokenStream) -> TokenStream {
        self.implement_with(name, None, items)
    }

    /// The same for a trait that may take another argument after the marker.
    pub(super) fn implement_with(
        &self,
        name: &str,
        argument: Option<&Type>,
        items: &TokenStream,
    ) -> TokenStream {
        let (private, name): (TokenStream, Ident) = (private(), format_ident!("{name}"));
        let Self { marker, ty, .. } = self;
        let (parameters, _, bounds) = self.generics.split_for_impl();
        quote! {
            #[automatically_derived]
            impl #parameters #private::#name<#marker, #argument> for #ty #bounds { #items }
        }
    }
}

fn own_type(definition: &Definition) -> TokenStream {
    let (path, arguments) = (&definition.path, definition.generics.split_for_impl().1);
    quote!(#path #arguments)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Requirement {
    Term,
    Variable,
    Name,
    Bindable,
    Default,
}

/// Bounds fall on parameters and not on whole field types, which would loop for a recursive type.
fn requirements(definition: &Definition) -> Vec<(TokenStream, Requirement)> {
    let mut found: Requirements<'_> = Requirements {
        generics: &definition.generics,
        own_type: own_type(definition).to_string(),
        list: Vec::new(),
    };
    (definition.view.iter()).for_each(|view| found.visit_type(&view.ty));
    let is_generic: bool = !definition.generics.params.is_empty();
    for variant in &definition.variants {
        for field in &variant.fields {
            match (variant.var, field.name) {
                (Some(_), _) => found.add_if_parameter(&field.ty, Requirement::Variable),
                (_, Some(_)) => found.add_if_parameter(&field.ty, Requirement::Name),
                _ if field.skip.is_none() => found.visit_type(&field.ty),
                _ if is_generic => found.add(field.ty.to_token_stream(), Requirement::Default),
                _ => {}
            }
        }
        for ty in variant.binders().filter_map(|binder| binder.ty.as_ref()) {
            found.add_if_parameter(ty, Requirement::Bindable);
            found.visit_type(ty);
        }
    }
    found.list
}

struct Requirements<'a> {
    generics: &'a Generics,
    /// Mentioning the type itself asks nothing more of its parameters.
    own_type: String,
    list: Vec<(TokenStream, Requirement)>,
}

impl Requirements<'_> {
    /// Whether `ty` is a type parameter, or an associated type of one.
    fn is_parameter(&self, ty: &Type) -> bool {
        match ty {
            Type::Path(TypePath {
                qself: Some(of), ..
            }) => self.is_parameter(&of.ty),
            Type::Path(TypePath { path, .. }) => {
                let first: &Ident = &path.segments[0].ident;
                path.leading_colon.is_none()
                    && self.generics.type_params().any(|it| it.ident == *first)
            }
            Type::Group(group) => self.is_parameter(&group.elem),
            _ => false,
        }
    }

    fn add_if_parameter(&mut self, ty: &Type, requirement: Requirement) {
        if self.is_parameter(ty) {
            self.add(ty.to_token_stream(), requirement);
        }
    }

    fn add(&mut self, ty: TokenStream, requirement: Requirement) {
        let text: String = ty.to_string();
        let mut known = self.list.iter().filter(|(_, it)| *it == requirement);
        if !known.any(|(other, _)| other.to_string() == text) {
            self.list.push((ty, requirement));
        }
    }
}

impl Visit<'_> for Requirements<'_> {
    fn visit_type(&mut self, ty: &Type) {
        match ty {
            _ if self.is_parameter(ty) => self.add(ty.to_token_stream(), Requirement::Term),
            _ if ty.to_token_stream().to_string() == self.own_type => {}
            // A macro may expand to any of them.
            Type::Macro(_) => {
                for parameter in self.generics.type_params() {
                    self.add(parameter.ident.to_token_stream(), Requirement::Term);
                }
            }
            _ => visit::visit_type(self, ty),
        }
    }

    fn visit_path_segment(&mut self, segment: &syn::PathSegment) {
        if segment.ident != "PhantomData" {
            visit::visit_path_segment(self, segment);
        }
    }
}
