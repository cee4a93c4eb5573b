//! Expands a query into static data, and a call of the code that runs it.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Result, Stmt, Type};

use super::parse::Query;
use crate::language::{
    Binder, Clause, Code, Expander, Expr, Origin, Recorded, Resolver, Setting, Signatures, imports,
    local, optional, place,
};

pub(super) fn query(query: &Query) -> Result<TokenStream> {
    let outputs: &[Binder] = query.outputs.as_deref().unwrap_or_default();
    let clause: Clause = Resolver::resolve(Setting::Query, outputs, &[], &[&query.goal])?;
    let (signatures, mut recorded): (Signatures, Recorded) = Default::default();
    let mut expander: Expander<'_> = Expander::new(&clause, &signatures, &mut recorded);
    let purpose: TokenStream = match query.certificate {
        Some(_) => quote!(Generate),
        None => quote!(Solve),
    };
    let data: TokenStream = static_data(&clause, &mut expander, &purpose);
    let decode: TokenStream = decoder(&expander, outputs.len());
    let Code {
        slots,
        records,
        checks,
        hooks,
    } = expander.finish();
    let input = |(number, value): (usize, &syn::Expr)| {
        (Expander::input(number, value.span()), borrow(value))
    };
    let (names, values): (Vec<Ident>, Vec<TokenStream>) = inputs(&clause).map(input).unzip();
    let [recorder, record, answer]: [Ident; 3] =
        ["recorder", "record", "answer"].map(|name| local(name, Span::call_site()));
    let private: TokenStream = quote!(::pbt_harness::__private);
    let certificate: TokenStream = optional(query.certificate.as_ref().map(|it| quote!(#it)));
    let call: TokenStream = quote! {
        &#private::Call {
            site: #private::site(&#record),
            query: #data,
            certificate: #certificate,
            record: &#record,
            inputs: &[#(&#private::input(#names)),*],
        }
    };
    let run: TokenStream = if query.outputs.is_none() {
        quote!(#private::decide(#call, &[#(&#hooks),*]))
    } else {
        let custom = |with: &syn::Expr| quote_spanned!(with.span()=> #private::Custom::new(#with));
        let with: TokenStream = optional(query.with.as_ref().map(custom));
        let hooks: TokenStream = quote!(::std::vec![#(::std::boxed::Box::new(#hooks)),*]);
        quote!(#private::solutions(#call, #with, #hooks, #decode))
    };
    let result: TokenStream = match query.outputs {
        None => quote!(#private::answer(#answer)),
        Some(_) => quote!(#answer),
    };
    let imports: TokenStream = imports();
    // `match` keeps temporaries alive, and `let` drops them before the caller's locals.
    Ok(quote!({
        #imports
        let #answer = match (#(#values,)*) {
            (#(#names,)*) => {
                #slots
                let #record = __rules::recording(move |#recorder| { #records });
                #checks
                #run
            }
        };
        #result
    }))
}

/// An expression that coerces to `fn() -> Result<Program, Error>`.
pub(crate) fn link_property(
    given: Option<&Expr>,
    when: Option<&Expr>,
    arguments: &[(Ident, Type)],
) -> Result<TokenStream> {
    let output = |(name, ty): &(Ident, Type)| Binder {
        name: name.clone(),
        ty: Some(ty.clone()),
    };
    let outputs: Vec<Binder> = arguments.iter().map(output).collect();
    let truth: Expr = syn::parse_quote!(true);
    let goals: Vec<&Expr> = [given.unwrap_or(&truth)].into_iter().chain(when).collect();
    let clause: Clause = Resolver::resolve(Setting::Property, &outputs, &[], &goals)?;
    let (signatures, mut recorded): (Signatures, Recorded) = Default::default();
    let mut expander: Expander<'_> = Expander::new(&clause, &signatures, &mut recorded);
    let data: TokenStream = static_data(&clause, &mut expander, &quote!(Property));
    let (imports, record): (TokenStream, TokenStream) = (imports(), expander.finish().into_block());
    let recorder: Ident = local("recorder", Span::call_site());
    Ok(quote!(|| {
        #imports
        __rules::link(#data, |#recorder| #record)
    }))
}

/// The number of each variable that a Rust value gives, with that value.
fn inputs(clause: &Clause) -> impl Iterator<Item = (usize, &syn::Expr)> {
    let variables = clause.variables.iter().enumerate();
    variables.filter_map(|(number, variable)| match &variable.origin {
        Origin::Input(value) => Some((number, &**value)),
        _ => None,
    })
}

/// Borrows a value, without the move that braces around a place would make.
fn borrow(value: &syn::Expr) -> TokenStream {
    let mut place: TokenStream = value.to_token_stream();
    if let syn::Expr::Block(block) = value
        && let [Stmt::Expr(only, None)] = block.block.stmts.as_slice()
    {
        place = only.to_token_stream();
    }
    quote!(&(#place))
}

/// A `&'static Query`. The clause's goals are `given` and perhaps `when`.
fn static_data(clause: &Clause, expander: &mut Expander<'_>, purpose: &TokenStream) -> TokenStream {
    let variables: TokenStream = expander.variables();
    let inputs = inputs(clause).map(|(number, _)| Literal::usize_unsuffixed(number));
    let outputs = (clause.variables.iter().enumerate())
        .filter(|(_, variable)| matches!(variable.origin, Origin::Output))
        .map(|(number, _)| Literal::usize_unsuffixed(number));
    let mut goals = expander.goals().into_iter();
    let (given, when): (Option<TokenStream>, TokenStream) = (goals.next(), optional(goals.next()));
    let place: TokenStream = place(Span::call_site());
    quote!({
        const __QUERY: &__source::Query = &__source::Query {
            purpose: __source::Purpose::#purpose,
            variables: #variables,
            inputs: &[#(#inputs),*],
            outputs: &[#(#outputs),*],
            given: #given,
            when: #when,
            place: #place,
        };
        __QUERY
    })
}

/// A closure that gives the outputs as one value, or as a tuple unless there is exactly one.
fn decoder(expander: &Expander<'_>, outputs: usize) -> TokenStream {
    let exchange: Ident = local("exchange", Span::call_site());
    let values = (0..outputs).map(|position: usize| {
        let slot: Ident = expander.delivered(position);
        quote_spanned!(slot.span()=> #slot.decode(#exchange, #position)?)
    });
    quote!(move |#exchange| ::core::result::Result::Ok((#(#values),*)))
}
