//! Expands the rules of one relation.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Type};

use super::check::{CheckedRule, Relation};
use super::parse::Signature;
use crate::language::{Expander, Recorded, Signatures, local, place};

/// The time that rustc takes to check a function grows faster than the function.
const RULES_PER_FUNCTION: usize = 8;

#[derive(Default)]
pub(super) struct Expansion {
    /// Each rule as static data.
    pub(super) data: Vec<TokenStream>,
    /// The bodies of the functions that record the relation, to be called in order.
    pub(super) parts: Vec<TokenStream>,
}

pub(super) fn expand(
    relation: &Relation,
    signature: &Signature,
    siblings: &[Relation],
) -> Expansion {
    let mut groups: Vec<&[CheckedRule]> = relation.rules.chunks(RULES_PER_FUNCTION).collect();
    groups.resize(groups.len().max(1), &[]);
    let mut expansion: Expansion = Expansion::default();
    let mut recorded: Recorded = Recorded::default();
    for rules in groups {
        let mut shared: Shared = Shared::default();
        let own: Vec<Ident> = shared.parameters(&signature.parameters);
        if expansion.parts.is_empty() {
            shared.record(&own);
        }
        let signatures: Signatures = shared.signatures(rules, siblings);
        let mut part: TokenStream = shared.into_statements();
        for rule in rules {
            let mut expander: Expander<'_> =
                Expander::new(&rule.clause, &signatures, &mut recorded);
            let (variables, head): (TokenStream, TokenStream) =
                (expander.variables(), expander.head(&own));
            let body: TokenStream = expander.goals().pop().unwrap_or_else(Expander::truth);
            let (weight, place): (u32, TokenStream) = (rule.weight, place(rule.span));
            part.extend(expander.finish().into_block());
            expansion.data.push(quote! {
                __source::Rule { variables: #variables, head: #head, body: #body, weight: #weight, place: #place }
            });
        }
        expansion.parts.push(part);
    }
    expansion
}

/// Values of parameter types, as rules see those, which the rules of one function share. That is
/// quicker to compile than working a signature out at each atom.
#[derive(Default)]
struct Shared {
    /// Each value, after its type as written.
    values: Vec<(String, Ident)>,
    records: TokenStream,
    checks: TokenStream,
}

impl Shared {
    fn parameters(&mut self, types: &[Type]) -> Vec<Ident> {
        types.iter().map(|ty| self.parameter(ty)).collect()
    }

    fn parameter(&mut self, ty: &Type) -> Ident {
        let written: String = quote!(#ty).to_string();
        if let Some((_, value)) = self.values.iter().find(|(known, _)| *known == written) {
            return value.clone();
        }
        let value: Ident = local(&format!("parameter{}", self.values.len()), ty.span());
        self.checks.extend(quote_spanned! {value.span()=>
            #value = __typing::view(&__typing::value(__Slot::<#ty>::NEW)).bare();
        });
        self.values.push((written, value.clone()));
        value
    }

    /// Records the types of `values` as those of the relation's parameters.
    fn record(&mut self, values: &[Ident]) {
        let recorder: Ident = local("recorder", Span::call_site());
        for (position, value) in values.iter().enumerate() {
            let slot: Ident = local(&format!("slot{position}"), value.span());
            self.records
                .extend(quote!(let #slot = __Slot::NEW; #recorder.parameter(#slot);));
            self.checks.extend(quote!(#value = __typing::value(#slot);));
        }
    }

    /// The signatures of those `relations` that `rules` mention, and that are not generic.
    fn signatures(&mut self, rules: &[CheckedRule], relations: &[Relation]) -> Signatures {
        let mut signatures: Signatures = Signatures::new();
        for Relation { declaration, .. } in relations {
            let name: &Ident = &declaration.name;
            if let Ok(signature) = &declaration.signature
                && signature.generics.params.is_empty()
                && rules
                    .iter()
                    .any(|rule| rule.clause.relations.contains(name))
            {
                signatures.insert(name.clone(), self.parameters(&signature.parameters));
            }
        }
        signatures
    }

    fn into_statements(self) -> TokenStream {
        let values = self.values.iter().map(|(_, value)| value);
        let (records, checks): (TokenStream, TokenStream) =
            (self.records, Expander::never_run(&self.checks));
        quote! {
            #records
            #[allow(unused_variables)]
            let (#(#values,)*);
            #checks
        }
    }
}
