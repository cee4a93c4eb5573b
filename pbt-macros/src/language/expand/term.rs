//! Expands terms. Each is checked by assigning it to a value of the type that its place demands.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Ident, Lit, Path};

use super::{Expander, next, number, value_of};
use crate::language::clause::{Origin, Term, TermKind, Variable, VariableNo};
use crate::language::syntax;
use crate::language::tokens::{generated, optional};

impl Expander<'_> {
    /// Checks `term` against the type of `expected`, and gives it as static data.
    pub(super) fn term(&mut self, term: &Term, expected: &Ident) -> TokenStream {
        let span: Span = generated(term.span);
        let mut expected: Ident = expected.clone();
        expected.set_span(span);
        let data: TokenStream = match &term.kind {
            TermKind::Variable(variable) => {
                let (value, number): (Ident, Literal) =
                    (value_of(*variable, span), number(*variable));
                self.check(quote_spanned!(span=> #expected = #value;));
                let used: &Variable = &self.clause.variables[variable.0];
                match (&used.origin, used.uses) {
                    (Origin::Implicit, 1) => quote!(Lone(#number)),
                    _ => quote!(Variable(#number)),
                }
            }
            TermKind::Wildcard => quote!(Wildcard),
            TermKind::Rest => quote!(Rest),
            TermKind::Literal(literal) => self.literal(literal, &expected),
            TermKind::Constant(path) => self.constant(path, &expected),
            TermKind::Tuple(parts) => self.tuple(parts, &expected),
            TermKind::List(first, others) => self.list(first, others.as_deref(), &expected),
            TermKind::Positional(path, parts) => self.positional(path, parts, &expected),
            TermKind::Named {
                path,
                fields,
                has_rest,
            } => self.named_fields(path, fields, *has_rest, &expected),
            TermKind::Lambda(variable, body) => {
                let (value, result): (Ident, Ident) = (value_of(*variable, span), self.fresh(span));
                self.check(quote_spanned! {span=>
                    let #result;
                    #expected = __typing::lambda(#value, #result);
                });
                let (variable, body): (Literal, TokenStream) =
                    (number(*variable), self.term(body, &result));
                quote!(Lambda(#variable, &#body))
            }
            TermKind::Apply(function, arguments) => self.apply(*function, arguments, &expected),
            TermKind::Arithmetic(operator, left, right) => {
                self.arithmetic(*operator, left.as_deref(), right, &expected)
            }
            TermKind::Convert(operand, ty) => self.conversion(operand, ty, &expected),
            TermKind::Access(subject, access) => self.access(subject, access, &expected),
            TermKind::Atom {
                relation,
                arguments,
                is_partial,
            } => {
                if !is_partial {
                    self.check(quote_spanned!(span=> __typing::view(&#expected).atom();));
                }
                self.atom(span, relation, arguments, is_partial.then_some(&expected))
            }
            TermKind::Goal(goal) => {
                self.check(quote_spanned!(span=> #expected = __typing::Goal;));
                let goal: TokenStream = self.goal(goal);
                quote!(Goal(&#goal))
            }
        };
        quote!(__Term::#data)
    }

    pub(super) fn terms(&mut self, terms: &[Term], expected: &[Ident]) -> TokenStream {
        let typed = terms.iter().zip(expected);
        let terms = typed.map(|(term, expected)| self.term(term, expected));
        quote!(&[#(#terms),*])
    }

    /// An atom; or, given the type that is `lacking`, a relation with its first arguments.
    pub(super) fn atom(
        &mut self,
        span: Span,
        relation: &Path,
        arguments: &[Term],
        lacking: Option<&Ident>,
    ) -> TokenStream {
        let span: Span = generated(span);
        let name: Option<&Ident> = relation.get_ident().filter(|_| lacking.is_none());
        let shared: Option<&Vec<Ident>> = name.and_then(|name| self.signatures.get(name));
        let (position, is_new): (Literal, bool) =
            self.recorded.relations.position(shared.map(|_| relation));
        if let Some(parameters) = shared {
            if is_new {
                self.record(
                    span,
                    &quote_spanned!(span=> relation(#relation { signature: __Slot::NEW })),
                );
            }
            let arguments: TokenStream = self.terms(arguments, parameters);
            return quote!(Atom(#position, #arguments));
        }
        let slot: Ident = self.slot(span);
        self.record(
            span,
            &quote_spanned!(span=> relation(#relation { signature: #slot })),
        );
        self.defaults(relation, &slot, arguments);
        let signature: Ident = self.named(span, &quote!(__typing::value(#slot)));
        let values: Vec<Ident> = self.untyped(arguments);
        self.check(match lacking {
            None => quote_spanned!(span=> #signature(#(#values),*);),
            Some(expected) => quote_spanned! {span=>
                #expected = __typing::view(&__typing::curry(#signature)#((#values))*).bare();
            },
        });
        let arguments: TokenStream = self.bare_terms(arguments, &values);
        quote!(Atom(#position, #arguments))
    }

    /// A value for each term, of a type that the next check decides.
    pub(super) fn untyped(&mut self, terms: &[Term]) -> Vec<Ident> {
        let values: Vec<Ident> = terms.iter().map(|term| self.fresh(term.span)).collect();
        self.check(quote!(#(let #values;)*));
        values
    }

    /// Checks a term against a Rust type as rules see it.
    pub(super) fn bare_term(&mut self, term: &Term, value: &Ident) -> TokenStream {
        if let TermKind::Wildcard | TermKind::Rest = term.kind {
            return self.term(term, value);
        }
        let span: Span = generated(term.span);
        let bare: Ident = self.named(span, &quote_spanned!(span=> __typing::view(&#value).bare()));
        self.term(term, &bare)
    }

    pub(super) fn bare_terms(&mut self, terms: &[Term], values: &[Ident]) -> TokenStream {
        let typed = terms.iter().zip(values);
        let terms = typed.map(|(term, value)| self.bare_term(term, value));
        quote!(&[#(#terms),*])
    }

    /// A pattern for a tuple of `parts`, and the names that it binds.
    pub(super) fn unpack(&mut self, parts: &[Term], span: Span) -> (TokenStream, Vec<Ident>) {
        let values: Vec<Ident> = parts.iter().map(|part| self.fresh(part.span)).collect();
        let patterns = parts
            .iter()
            .zip(&values)
            .map(|(part, value)| match part.kind {
                TermKind::Rest => quote!(..),
                _ => quote!(#value),
            });
        (quote_spanned!(span=> (#(#patterns,)*)), values)
    }

    fn tuple(&mut self, parts: &[Term], expected: &Ident) -> TokenStream {
        let (pattern, values): (TokenStream, Vec<Ident>) = self.unpack(parts, expected.span());
        self.check(quote!(let #pattern = #expected;));
        let parts: TokenStream = self.terms(parts, &values);
        quote!(Tuple(#parts))
    }

    fn list(&mut self, first: &[Term], others: Option<&Term>, expected: &Ident) -> TokenStream {
        let (span, length): (Span, usize) = (expected.span(), first.len());
        let element: TokenStream = match others {
            Some(_) => quote_spanned!(span=> __typing::first(#expected)),
            None => quote_spanned!(span=> __typing::element::<#length, _>(#expected)),
        };
        let element: Ident = self.named(span, &element);
        let first: TokenStream = self.terms(first, &vec![element; length]);
        let others: Option<TokenStream> = others.map(|others| self.term(others, expected));
        let others: TokenStream = optional(others.map(|others| quote!(&#others)));
        quote!(List(#first, #others))
    }

    fn constant(&mut self, path: &Path, expected: &Ident) -> TokenStream {
        let span: Span = expected.span();
        let slot: Ident = self.slot(span);
        self.record(span, &quote_spanned!(span=> constant(#slot, &#path)));
        self.check(
            quote_spanned!(span=> #expected = __typing::view(&__typing::value(#slot)).bare();),
        );
        let position: Literal = next(&mut self.counts.constants);
        quote!(Constant(#position))
    }

    fn apply(&mut self, function: VariableNo, arguments: &[Term], expected: &Ident) -> TokenStream {
        let span: Span = expected.span();
        let values: Vec<Ident> = self.untyped(arguments);
        let callee: Ident = value_of(function, span);
        let apply =
            |callee: TokenStream, value| quote_spanned!(span=> __typing::apply(#callee, #value));
        let result: Ident = self.named(span, &values.iter().fold(quote!(#callee), apply));
        self.check(quote_spanned!(span=> #expected = #result;));
        let (function, arguments): (Literal, TokenStream) =
            (number(function), self.terms(arguments, &values));
        quote!(Apply(#function, #arguments))
    }

    fn literal(&mut self, literal: &syntax::Literal, expected: &Ident) -> TokenStream {
        let (span, lit): (Span, &Lit) = (expected.span(), &literal.lit);
        let sign: Option<TokenStream> = literal.negative.then(|| quote_spanned!(lit.span()=> -));
        let value: TokenStream = match lit {
            Lit::Bool(_) => quote_spanned!(span=> __typing::view(&#expected).truth()),
            Lit::Str(_) => quote_spanned!(span=> __typing::text()),
            _ => quote!(#sign #lit),
        };
        self.check(quote_spanned!(span=> #expected = #value;));
        let float = |digits: &str| {
            let narrow: u32 = digits.parse().map_or(0, f32::to_bits);
            let wide: u64 = digits.parse().map_or(0, f64::to_bits);
            quote!(Float(#sign ::core::primitive::f32::from_bits(#narrow), #sign ::core::primitive::f64::from_bits(#wide)))
        };
        match lit {
            Lit::Int(number) if number.suffix().starts_with('f') => float(number.base10_digits()),
            Lit::Float(number) => float(number.base10_digits()),
            Lit::Int(number) => {
                let size: u128 = number.base10_parse().expect("resolving has checked it");
                match literal.negative {
                    true => quote!(Negative(#size)),
                    false => quote!(Natural(#size)),
                }
            }
            Lit::Byte(byte) => {
                let size: u128 = byte.value().into();
                quote!(Natural(#size))
            }
            Lit::Bool(_) => quote!(Truth(#lit)),
            Lit::Char(_) => quote!(Char(#lit)),
            _ => quote!(Text(#lit)),
        }
    }
}
