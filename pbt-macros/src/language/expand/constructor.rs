//! Expands constructors that have fields.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Ident, Member, Path};

use super::Expander;
use crate::derive::{ALL_FIELDS, name_hash};
use crate::language::clause::{Term, TermKind};
use crate::language::tokens::{generated, local};

impl Expander<'_> {
    pub(super) fn positional(
        &mut self,
        path: &Path,
        parts: &[Term],
        expected: &Ident,
    ) -> TokenStream {
        let span: Span = expected.span();
        let (position, is_new): (Literal, bool) = self.recorded.constructors.position(Some(path));
        let mut written: TokenStream = quote!(#path);
        if is_new {
            let slot: Ident = self.slot(span);
            self.record(span, &quote_spanned!(span=> constructor(#slot, #path)));
            written = quote_spanned!(span=> __typing::value(#slot));
        }
        let function: TokenStream = seen(span, &last_name(path), None, &written);
        let values: Vec<Ident> = if parts.iter().any(|part| matches!(part.kind, TermKind::Rest)) {
            let whole: Ident =
                self.named(span, &quote_spanned!(span=> __typing::spread(#function)));
            let (pattern, values): (TokenStream, Vec<Ident>) = self.unpack(parts, span);
            self.check(quote_spanned!(span=> #expected = #whole.0; let #pattern = #whole.1;));
            values
        } else {
            let function: Ident = self.named(span, &function);
            let values: Vec<Ident> = self.untyped(parts);
            self.check(quote_spanned!(span=> #expected = #function(#(#values),*);));
            values
        };
        let parts: TokenStream = self.bare_terms(parts, &values);
        quote!(Positional(#position, #parts))
    }

    pub(super) fn named_fields(
        &mut self,
        path: &Path,
        fields: &[(Member, Term)],
        has_rest: bool,
        expected: &Ident,
    ) -> TokenStream {
        let (span, constructor): (Span, String) = (expected.span(), last_name(path));
        let members = fields.iter().map(|(member, _)| member);
        let values: Vec<Ident> = fields.iter().map(|(_, t)| self.fresh(t.span)).collect();
        let (position, is_new): (Literal, bool) = self.recorded.variants.position(Some(path));
        let mut subject: TokenStream = quote!(#expected);
        if is_new {
            let (slot, value): (Ident, Ident) = (self.slot(span), local("value", span));
            let test: TokenStream =
                quote_spanned!(span=> |#value| match #value { #path { .. } => true, _ => false });
            self.record(span, &quote_spanned!(span=> variant(#slot, #test)));
            subject = quote_spanned!(span=> __typing::value(#slot));
            self.check(quote_spanned!(span=> #expected = #subject;));
        }
        self.check(quote_spanned! {span=>
            let #path { #(#members: #values,)* .. } = #subject else { __typing::skip() };
        });
        if !has_rest {
            let found: usize = fields.len();
            let written: TokenStream = quote!((#expected, __typing::Fields::<#found>));
            let seen: TokenStream = seen(span, &constructor, Some(ALL_FIELDS), &written);
            self.check(quote_spanned! {span=>
                         __typing::complete(__typing::Fields::<#found>, #seen.1, (#(#values,)*));
            });
        }
        let fields = fields.iter().zip(&values).map(|((member, term), value)| {
            let (name, span): (String, Span) = match member {
                Member::Named(name) => (name.unraw().to_string(), generated(name.span())),
                Member::Unnamed(index) => (index.index.to_string(), generated(index.span)),
            };
            let seen: TokenStream = seen(
                span,
                &constructor,
                Some(&name),
                &quote!((#expected, #value)),
            );
            let seen: Ident = self.named(span, &quote_spanned!(span=> #seen.1));
            let term: TokenStream = self.bare_term(term, &seen);
            quote!((#name, #term))
        });
        quote!(Named { variant: #position, constructor: #constructor, fields: &[#(#fields),*], has_rest: #has_rest })
    }
}

/// A constructor, or one of its named fields, as its `#[term(..)]` attributes make rules see it.
fn seen(span: Span, constructor: &str, field: Option<&str>, written: &TokenStream) -> TokenStream {
    let [named, unnamed]: [u64; 2] = [Some(constructor), None].map(|name| name_hash(name, field));
    quote_spanned!(span=> __typing::lookup::<#named, #unnamed, _>(#written).seen())
}

fn last_name(path: &Path) -> String {
    let last: Option<&syn::PathSegment> = path.segments.last();
    last.map(|last| last.ident.unraw().to_string())
        .unwrap_or_default()
}
