//! Expands goals.

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Ident;

use super::{Expander, number, value_of};
use crate::language::clause::{Goal, NegationNo, Origin, Term, TermKind, Variable};
use crate::language::syntax::{Comparison, Quantifier};
use crate::language::tokens::optional;

impl Expander<'_> {
    /// Checks `goal`, and gives it as static data.
    pub(super) fn goal(&mut self, goal: &Goal) -> TokenStream {
        let data: TokenStream = match goal {
            Goal::Term(term) => {
                let term: TokenStream = self.goal_term(term);
                quote!(Term(#term))
            }
            Goal::And(goals) => {
                let goals = goals.iter().map(|goal| self.goal(goal));
                quote!(And(&[#(#goals),*]))
            }
            Goal::Or(left, right) => {
                let [left, right]: [TokenStream; 2] = [left, right].map(|side| self.goal(side));
                quote!(Or(&#left, &#right))
            }
            Goal::Compare(comparison, left, right) => self.comparison(*comparison, left, right),
            Goal::Within {
                subject,
                low,
                high,
                inclusive,
            } => {
                let (ty, expected): (Literal, Ident) = self.type_of(subject);
                let subject: TokenStream = self.term(subject, &expected);
                let [low, high]: [TokenStream; 2] = [low, high]
                    .map(|end| optional(end.as_ref().map(|end| self.term(end, &expected))));
                quote!(Within { subject: #subject, low: #low, high: #high, inclusive: #inclusive, ty: #ty })
            }
            Goal::Any(term) => {
                let (ty, expected): (Literal, Ident) = self.type_of(term);
                let term: TokenStream = self.term(term, &expected);
                quote!(Any(#term, #ty))
            }
            Goal::Quantified(quantifier, variable, body) => {
                let (variable, body): (Literal, TokenStream) = (number(*variable), self.goal(body));
                match quantifier {
                    Quantifier::Exists => quote!(Exists(#variable, &#body)),
                    Quantifier::Forall => quote!(Forall(#variable, &#body)),
                }
            }
            Goal::Assume {
                hypothesis,
                linear,
                body,
            } => {
                let hypothesis: TokenStream = self.goal_term(hypothesis);
                let body: TokenStream = self.goal(body);
                quote!(Assume { hypothesis: #hypothesis, linear: #linear, body: &#body })
            }
            Goal::Bang(body) => {
                let body: TokenStream = self.goal(body);
                quote!(Bang(&#body))
            }
            Goal::Absorb => quote!(Absorb),
            Goal::Not(negation, body) => {
                let (own, body): (Vec<Literal>, TokenStream) =
                    (self.own(*negation), self.goal(body));
                quote!(Not(&[#(#own),*], &#body))
            }
            Goal::Hook(hook) => self.hook(hook),
        };
        quote!(__Goal::#data)
    }

    /// The term's type for the linker: its number, and a value of it among the checks.
    pub(super) fn type_of(&mut self, term: &Term) -> (Literal, Ident) {
        let span: Span = term.span;
        if let TermKind::Variable(variable) = term.kind {
            return (number(variable), value_of(variable, span));
        }
        let (ty, slot): (Literal, Ident) = self.recorded_type(span);
        (ty, self.named(span, &quote!(__typing::value(#slot))))
    }

    fn goal_term(&mut self, term: &Term) -> TokenStream {
        if let TermKind::Atom {
            relation,
            arguments,
            ..
        } = &term.kind
        {
            let atom: TokenStream = self.atom(term.span, relation, arguments, None);
            return quote!(__Term::#atom);
        }
        let expected: Ident = self.named(term.span, &quote!(__typing::Goal));
        self.term(term, &expected)
    }

    fn comparison(&mut self, comparison: Comparison, left: &Term, right: &Term) -> TokenStream {
        let (ty, expected): (Literal, Ident) = self.type_of(left);
        let [left, right]: [TokenStream; 2] = [left, right].map(|side| self.term(side, &expected));
        match comparison {
            Comparison::Equal => quote!(Equal(#left, #right, #ty)),
            Comparison::Differ => quote!(Differ(#left, #right, #ty)),
            Comparison::Less => quote!(Less(#left, #right, #ty)),
            Comparison::AtMost => quote!(AtMost(#left, #right, #ty)),
            Comparison::Greater => quote!(Less(#right, #left, #ty)),
            Comparison::AtLeast => quote!(AtMost(#right, #left, #ty)),
        }
    }

    /// The variables that occur only inside this `not`, and not only inside a deeper one.
    fn own(&self, negation: NegationNo) -> Vec<Literal> {
        let is_own = |(_, variable): &(usize, &Variable)| {
            matches!(variable.origin, Origin::Implicit)
                && variable.negations.last() == Some(&negation)
        };
        let own = self.clause.variables.iter().enumerate().filter(is_own);
        own.map(|(at, _)| Literal::usize_unsuffixed(at)).collect()
    }
}
