//! Expands `if { .. }` and `let y = { .. }`.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Ident;

use super::{Expander, number, type_slot};
use crate::language::clause::{Hook, VariableNo};
use crate::language::reads;
use crate::language::tokens::{generated, local};

impl Expander<'_> {
    pub(super) fn hook(&mut self, hook: &Hook) -> TokenStream {
        let span: Span = hook.block.brace_token.span.join();
        let (ty, slot): (Literal, Ident) = self.recorded_type(span);
        let expected: Ident = self.named(span, &quote!(__typing::value(#slot)));
        let result: TokenStream = match &hook.result {
            Some(result) => self.term(result, &expected),
            None => {
                self.check(quote!(#expected = true;));
                quote!(__Term::Truth(true))
            }
        };
        let position: Literal = Literal::usize_unsuffixed(self.hooks.len());
        self.hooks.push(closure(hook, &slot));
        let reads = hook.reads.iter().map(|&(_, variable)| number(variable));
        let source: &str = &hook.source;
        let fields = hook.reads.iter().filter_map(|(name, variable)| {
            let (names, variable) = (reads::fields_of(&hook.block, name)?, number(*variable));
            Some(quote!((#variable, &[#(#names),*])))
        });
        quote!(Rust { hook: #position, reads: &[#(#reads),*], fields: &[#(#fields),*], result: #result, ty: #ty, source: #source })
    }
}

fn closure(hook: &Hook, result_slot: &Ident) -> TokenStream {
    let span: Span = generated(result_slot.span());
    let [exchange, result, expected]: [Ident; 3] =
        ["exchange", "result", "expected"].map(|name| local(name, span));
    let slot_of = |(name, variable): &(Ident, VariableNo)| type_slot(variable.0, name.span());
    let slots: Vec<Ident> = hook.reads.iter().map(slot_of).collect();
    let reads = hook.reads.iter().zip(&slots).enumerate();
    let reads = reads.map(|(position, ((name, _), slot))| {
        // The function hides any constant or unit struct that `let` would take the name for.
        quote_spanned! {generated(name.span())=>
            #[allow(dead_code, non_snake_case)]
            fn #name() {}
            #[allow(unused_variables, non_snake_case)]
            let #name = &#slot.decode(#exchange, #position)?;
        }
    });
    let statements: &[syn::Stmt] = &hook.block.stmts;
    let compute: TokenStream = if hook.result.is_some() {
        let check: TokenStream = Expander::never_run(&quote_spanned! {span=>
            let #expected = __typing::value(#result_slot);
            #expected = __typing::view(&#result).bare();
        });
        quote_spanned!(span=> let #result = { #(#statements)* }; #check)
    } else {
        quote_spanned!(span=> let #result: ::core::primitive::bool = { #(#statements)* };)
    };
    quote_spanned! {span=>
        __rules::hook((#(#slots,)* #result_slot,), |(#(#slots,)* #result_slot,), #exchange| {
            #(#reads)*
            #compute
            #exchange.put(&#result)
        })
    }
}
