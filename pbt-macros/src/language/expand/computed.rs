//! Expands the terms that stand for a function of others: operators, `as`, fields and `.len()`.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Ident, Member, Path};

use super::Expander;
use crate::language::clause::{Term, TermKind};
use crate::language::syntax::{Access, Operator};
use crate::language::tokens::generated;

impl Expander<'_> {
    pub(super) fn arithmetic(
        &mut self,
        operator: Operator,
        left: Option<&Term>,
        right: &Term,
        expected: &Ident,
    ) -> TokenStream {
        let is_shift: bool = matches!(operator, Operator::ShiftLeft | Operator::ShiftRight);
        // Checking only the innermost operations gives a plain sum one error.
        let is_nested = |term: &Term| matches!(term.kind, TermKind::Arithmetic(..));
        if left.is_none() && matches!(right.kind, TermKind::Constant(_)) {
            self.check(quote_spanned!(expected.span()=> __typing::number(#expected);));
        } else if !left.is_some_and(is_nested) && (is_shift || !is_nested(right)) {
            self.require_integer(expected);
        }
        let left: Option<TokenStream> = left.map(|left| self.term(left, expected));
        let left: TokenStream = left.unwrap_or_else(|| quote!(__Term::Natural(0)));
        let operator: TokenStream = match operator {
            Operator::Add => quote!(Add),
            Operator::Subtract => quote!(Subtract),
            Operator::Multiply => quote!(Multiply),
            Operator::Divide => quote!(Divide),
            Operator::Remainder => quote!(Remainder),
            Operator::ShiftLeft => quote!(ShiftLeft),
            Operator::ShiftRight => quote!(ShiftRight),
            Operator::And => quote!(And),
        };
        if is_shift {
            let (ty, amount): (Literal, Ident) = self.type_of(right);
            self.require_integer(&amount);
            let right: TokenStream = self.term(right, &amount);
            return quote!(Shift(__source::Operator::#operator, &#left, &#right, #ty));
        }
        let right: TokenStream = self.term(right, expected);
        quote!(Arithmetic(__source::Operator::#operator, &#left, &#right))
    }

    fn require_integer(&mut self, value: &Ident) {
        self.check(quote_spanned!(value.span()=> __typing::integer(#value);));
    }

    pub(super) fn conversion(
        &mut self,
        operand: &Term,
        to: &Path,
        expected: &Ident,
    ) -> TokenStream {
        let (ty, from): (Literal, Ident) = self.type_of(operand);
        let operand: TokenStream = self.term(operand, &from);
        self.check(
            quote_spanned!(expected.span()=> #expected = __typing::convert::<_, #to>(#from);),
        );
        quote!(Convert(&#operand, #ty))
    }

    pub(super) fn access(
        &mut self,
        subject: &Term,
        access: &Access,
        expected: &Ident,
    ) -> TokenStream {
        let (ty, value): (Literal, Ident) = self.type_of(subject);
        let data: TokenStream = self.term(subject, &value);
        let member: &Member = match access {
            Access::Field(member) => member,
            Access::Length(span) => {
                self.check(
                    quote_spanned!(generated(*span)=> #expected = __typing::length(#value);),
                );
                return quote!(Length(&#data, #ty));
            }
        };
        let (name, span): (String, Span) = match member {
            Member::Named(name) => (name.unraw().to_string(), name.span()),
            Member::Unnamed(index) => (index.index.to_string(), index.span),
        };
        // rustc has to know a type before it looks for a field, and a later goal may be what tells.
        let check: TokenStream =
            quote_spanned!(generated(span)=> #expected = __typing::view(&#value.#member).bare(););
        self.last_checks.push((self.turn(subject), check));
        quote!(Field(&#data, #ty, #name))
    }

    /// When the fields of a term are looked up. Those of a variable whose type is declared come
    /// first, and those of an outer variable before those of an inner one.
    fn turn(&self, subject: &Term) -> usize {
        match subject.kind {
            TermKind::Access(ref inner, _) => self.turn(inner),
            TermKind::Variable(variable) => {
                let is_it =
                    |term: &Term| matches!(term.kind, TermKind::Variable(it) if it == variable);
                let is_declared: bool =
                    self.written[variable.0].is_some() || self.clause.head.iter().any(is_it);
                if is_declared { 0 } else { 1 + variable.0 }
            }
            _ => 0,
        }
    }
}
