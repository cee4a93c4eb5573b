//! The code for a property: a static that describes it, its registration, and a `#[test]`.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Expr, Ident, Index, ReturnType, Type};

use super::function::Function;
use super::options::Options;
use crate::language::optional;
use crate::query::link_property;
use crate::replace::with_span;

pub(super) fn property(options: &Options, function: &Function) -> syn::Result<TokenStream> {
    let Function {
        item,
        arguments,
        lints,
        docs,
        ..
    } = function;
    let name: &Ident = &item.sig.ident;
    let name_text: String = name.to_string();
    // Lints skip what a macro made, so a fault in the name is reported once, for the body.
    let generated: Span = name.span().resolved_at(Span::call_site());
    let test: Ident = with_span(name, generated);
    let described: Ident = format_ident!("__pbt_property_{}", name, span = generated);

    let line: TokenStream = quote_spanned!(name.span()=> ::core::line!());
    let argument_names = arguments.iter().map(|(name, _)| name.unraw().to_string());
    let link: TokenStream =
        link_property(options.given.as_ref(), options.when.as_ref(), arguments)?;
    let settings: TokenStream = settings(options);
    let call: TokenStream = call(function);
    let handlers = arguments.iter().map(
        |(_, ty)| quote_spanned!(blaming(ty)=> ::pbt_harness::__private::Handler::of::<#ty, _>()),
    );
    let examples = options.examples.iter().map(|it| example(it, function));
    let should_fail: TokenStream = optional(function.should_panic.as_ref());
    let ignore = function.ignore.iter().map(|(attribute, _)| attribute);
    let ignored: TokenStream = optional(function.ignore.as_ref().map(|(_, reason)| {
        let reason: TokenStream = optional(reason.as_ref());
        quote!(::pbt_harness::__private::Ignored { reason: #reason })
    }));

    Ok(quote! {
        #(#lints)*
        static #described: ::pbt_harness::__private::Property = {
            #item

            ::pbt_harness::__private::Property {
                name: #name_text,
                module: ::core::module_path!(),
                place: ::pbt_harness::__private::Place { file: ::core::file!(), line: #line },
                origin: ::pbt_harness::__private::Origin {
                    package: ::core::option_env!("CARGO_PKG_NAME"),
                    manifest_dir: ::core::option_env!("CARGO_MANIFEST_DIR"),
                    binary: ::core::option_env!("CARGO_BIN_NAME"),
                    target_tmpdir: ::core::option_env!("CARGO_TARGET_TMPDIR"),
                },
                options: #settings,
                ignored: #ignored,
                should_fail: #should_fail,
                arguments: &[#(#argument_names),*],
                link: #link,
                call: #call,
                handlers: &[#(#handlers),*],
                examples: &[#(#examples),*],
            }
        };

        ::pbt_harness::__private::register!(#described);

        #(#docs)*
        #[::core::prelude::v1::test]
        #(#ignore)*
        fn #test() {
            ::pbt_harness::__private::test(&#described)
        }
    })
}

/// A span for generated code whose errors belong to the user's `tokens`.
fn blaming(tokens: &impl Spanned) -> Span {
    Span::mixed_site().located_at(tokens.span())
}

fn settings(options: &Options) -> TokenStream {
    let cert: TokenStream = optional(options.cert.as_ref());
    let with: TokenStream = optional(
        options
            .with
            .as_ref()
            .map(|with| quote!(|| ::pbt_harness::__private::Custom::new(#with))),
    );
    let [time, timeout]: [TokenStream; 2] = [options.time, options.timeout].map(|time| {
        optional(time.map(|time| {
            let (seconds, nanoseconds): (u64, u32) = (time.as_secs(), time.subsec_nanos());
            quote!(::core::time::Duration::new(#seconds, #nanoseconds))
        }))
    });
    let (isolate, stack): (bool, TokenStream) = (options.isolate, optional(options.stack));
    let [cases, seed, fuel]: [TokenStream; 3] =
        [&options.cases, &options.seed, &options.fuel].map(|number| optional(number.as_ref()));
    let discard_out_of_fuel: bool = options.discard_out_of_fuel;
    quote! {
        ::pbt_harness::__private::Options {
            cert: #cert,
            with: #with,
            cases: #cases,
            time: #time,
            seed: #seed,
            fuel: #fuel,
            discard_out_of_fuel: #discard_out_of_fuel,
            isolate: #isolate,
            timeout: #timeout,
            stack: #stack,
        }
    }
}

/// The parameters' types check the expression: a tuple, or for one parameter the bare value.
fn example(value: &Expr, function: &Function) -> TokenStream {
    let line: TokenStream = quote_spanned!(value.span()=> ::core::line!());
    let types: Vec<&Type> = function.arguments.iter().map(|(_, ty)| ty).collect();
    let tuple: TokenStream = match types.len() {
        1 => quote!((#value,)),
        _ => quote!(#value),
    };
    let positions: Vec<Index> = (0..types.len()).map(Index::from).collect();
    let call: TokenStream = call_after(
        function,
        |arguments| quote_spanned!(blaming(value)=> let __pbt_values: (#(#types,)*) = #tuple; let (#(#arguments,)*) = __pbt_values;),
    );
    quote_spanned! {blaming(value)=> {
        ::pbt_harness::__private::Example {
            line: #line,
            write: |__pbt_prepared| {
                let __pbt_values: (#(#types,)*) = #tuple;
                __pbt_prepared.write(&mut |__pbt_to, __pbt_position| match __pbt_position {
                    #(#positions => __pbt_to.put::<#types, _>(&__pbt_values.#positions),)*
                    _ => ::core::unreachable!(),
                })
            },
            call: #call,
        }
    }}
}

fn call(function: &Function) -> TokenStream {
    let decoded = function.arguments.iter().enumerate().map(
        |(position, (_, ty))| quote_spanned!(blaming(ty)=> __pbt_outputs.get::<#ty, _>(#position)?),
    );
    call_after(function, |arguments| quote!(#(let #arguments = #decoded;)*))
}

/// A closure that calls the body, once `bind` has given values to these variables.
fn call_after(function: &Function, bind: impl FnOnce(&[Ident]) -> TokenStream) -> TokenStream {
    let name: &Ident = &function.item.sig.ident;
    let arguments: Vec<Ident> = (0..function.arguments.len())
        .map(|position| format_ident!("__pbt_argument{position}", span = Span::mixed_site()))
        .collect();
    let bindings: TokenStream = bind(&arguments);
    let span: Span = match &function.item.sig.output {
        ReturnType::Type(_, ty) => blaming(ty),
        ReturnType::Default => blaming(name),
    };
    quote_spanned! {span=>
        |__pbt_outputs| {
            #bindings
            let __pbt_returned =
                ::pbt_harness::__private::enter_body(__pbt_outputs, move || #name(#(#arguments),*));
            ::core::result::Result::Ok(
                ::pbt_harness::__private::Returned::into_result(__pbt_returned)
                    .map_err(|__pbt_error| ::pbt_harness::__private::show!(&__pbt_error)),
            )
        }
    }
}
