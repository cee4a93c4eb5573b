//! Expands a clause into static data, and into code from which rustc infers the rest.
//!
//! That code has four parts, in this order, because rustc infers from the top down:
//!
//! 1. *slots*, which stand for the types to infer;
//! 2. *records*, which pass the slots, relations and constants to a `Recorder`;
//! 3. *checks*, which never run, and restate the clause as assignments between typed values;
//! 4. *hooks*, the closures around the user's Rust blocks, whose variables have types by then.

mod computed;
mod constructor;
mod defaults;
mod goal;
mod hook;
mod term;

use std::collections::HashMap;

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Ident, Path, Type};

use super::clause::{Clause, Origin, Variable, VariableNo};
use super::tokens::{generated, local};

/// For some relations, values of their parameters' types, which all clauses can share.
pub(crate) type Signatures = HashMap<Ident, Vec<Ident>>;

/// How many things of each kind have been recorded.
#[derive(Default)]
struct Counts {
    types: usize,

    constants: usize,

    locals: usize,
}

/// What the clauses of one relation or query have recorded. Each path is recorded once, where its
/// type arguments make no difference, since that keeps the generated code small.
#[derive(Default)]
pub(crate) struct Recorded {
    relations: Paths,
    constructors: Paths,
    variants: Paths,
}

/// `None` stands for a path that cannot be used again.
#[derive(Default)]
struct Paths(Vec<Option<String>>);

impl Paths {
    /// The position of `path`, and whether it has yet to be recorded.
    fn position(&mut self, path: Option<&Path>) -> (Literal, bool) {
        let text: Option<String> = path.map(|path| quote!(#path).to_string());
        let known: Option<usize> = self.0.iter().position(|it| text.is_some() && *it == text);
        let position: usize = known.unwrap_or_else(|| {
            self.0.push(text);
            self.0.len() - 1
        });
        (Literal::usize_unsuffixed(position), known.is_none())
    }
}

pub(crate) struct Expander<'a> {
    clause: &'a Clause,
    signatures: &'a Signatures,
    recorded: &'a mut Recorded,
    counts: Counts,
    /// For each variable, the slot of its type as written, if it is.
    written: Vec<Option<Ident>>,
    slots: TokenStream,
    records: TokenStream,
    checks: TokenStream,
    /// Checks that need what all the others infer, each with its turn.
    last_checks: Vec<(usize, TokenStream)>,
    hooks: Vec<TokenStream>,
}

/// The code of a clause. Its records call the local variable `recorder`.
pub(crate) struct Code {
    pub(crate) slots: TokenStream,
    pub(crate) records: TokenStream,
    pub(crate) checks: TokenStream,
    pub(crate) hooks: Vec<TokenStream>,
}

impl<'a> Expander<'a> {
    pub(crate) fn new(
        clause: &'a Clause,
        signatures: &'a Signatures,
        recorded: &'a mut Recorded,
    ) -> Self {
        let mut expander: Self = Self {
            clause,
            signatures,
            recorded,
            counts: Counts::default(),
            written: Vec::new(),
            slots: TokenStream::new(),
            records: TokenStream::new(),
            checks: TokenStream::new(),
            last_checks: Vec::new(),
            hooks: Vec::new(),
        };
        for (number, variable) in clause.variables.iter().enumerate() {
            expander.declare(VariableNo(number), variable);
        }
        for (name, note) in &clause.warnings {
            expander.check(warning(name, note));
        }
        expander
    }

    /// The local variable that must hold a reference to the input that is variable `number`.
    pub(crate) fn input(number: usize, span: Span) -> Ident {
        local(&format!("input{number}"), span)
    }

    /// The slot of the Rust type that variable `number` is delivered as.
    pub(crate) fn delivered(&self, number: usize) -> Ident {
        let inferred = || type_slot(number, self.clause.variables[number].name.span());
        self.written[number].clone().unwrap_or_else(inferred)
    }

    /// The names of the variables, as static data.
    pub(crate) fn variables(&self) -> TokenStream {
        let variables = self.clause.variables.iter();
        let names = variables.map(|variable| variable.name.unraw().to_string());
        quote!(&[#(#names),*])
    }

    /// The head as static data, checked against values of the parameters' types.
    pub(crate) fn head(&mut self, parameters: &[Ident]) -> TokenStream {
        self.terms(&self.clause.head, parameters)
    }

    /// Each goal as static data.
    pub(crate) fn goals(&mut self) -> Vec<TokenStream> {
        let goals = self.clause.goals.iter();
        goals.map(|goal| self.goal(goal)).collect()
    }

    /// The body of a rule that has none, as static data.
    pub(crate) fn truth() -> TokenStream {
        quote!(__Goal::Term(__Term::Truth(true)))
    }

    pub(crate) fn finish(mut self) -> Code {
        self.last_checks.sort_by_key(|&(turn, _)| turn);
        self.checks
            .extend(self.last_checks.into_iter().map(|(_, check)| check));
        let (records, checks): (TokenStream, TokenStream) = (self.records, self.checks);
        let recorder: Ident = local("recorder", Span::call_site());
        Code {
            slots: self.slots,
            records: quote!(#recorder.rule(); #records),
            checks: Self::never_run(&checks),
            hooks: self.hooks,
        }
    }

    /// A statement that rustc type-checks, and otherwise ignores.
    pub(crate) fn never_run(checks: &TokenStream) -> TokenStream {
        quote! {
            #[allow(unreachable_code, unused_assignments, unused_variables, irrefutable_let_patterns)]
            #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
            if false {
                __typing::skip();
                #checks
            }
        }
    }

    fn declare(&mut self, number: VariableNo, variable: &Variable) {
        let span: Span = variable.name.span();
        let (_, slot): (Literal, Ident) = self.recorded_type(span);
        let value: Ident = value_of(number, span);
        self.check(quote_spanned!(generated(span)=> let #value = __typing::value(#slot);));
        let written: Option<Ident> = variable.ty.as_ref().map(|ty: &Type| {
            let slot: Ident = self.fresh(span);
            self.slots.extend(quote!(let #slot = __Slot::<#ty>::NEW;));
            self.check(quote_spanned! {generated(span)=>
                #value = __typing::view(&__typing::value(#slot)).bare();
            });
            slot
        });
        self.written.push(written);
        if variable.is_shared_by_negations() {
            self.check(shared_by_negations(&variable.name));
        }
        if let Origin::Input(_) = variable.origin {
            let input: Ident = Self::input(number.0, span);
            self.check(quote_spanned! {generated(span)=>
                #value = __typing::view(#input).target().bare();
            });
        }
    }

    fn check(&mut self, statements: TokenStream) {
        self.checks.extend(statements);
    }

    fn record(&mut self, span: Span, call: &TokenStream) {
        let recorder: Ident = local("recorder", span);
        self.records
            .extend(quote_spanned!(generated(span)=> #recorder.#call;));
    }

    fn fresh(&mut self, span: Span) -> Ident {
        local(&format!("local{}", next(&mut self.counts.locals)), span)
    }

    fn slot(&mut self, span: Span) -> Ident {
        let slot: Ident = self.fresh(span);
        self.slots
            .extend(quote_spanned!(generated(span)=> let #slot = __Slot::NEW;));
        slot
    }

    /// A new type for the linker: its number and its slot.
    fn recorded_type(&mut self, span: Span) -> (Literal, Ident) {
        let slot: Ident = type_slot(self.counts.types, span);
        self.slots
            .extend(quote_spanned!(generated(span)=> let #slot = __Slot::NEW;));
        self.record(span, &quote_spanned!(generated(span)=> ty(#slot)));
        (next(&mut self.counts.types), slot)
    }

    /// Names the value of `expression` among the checks.
    fn named(&mut self, span: Span, expression: &TokenStream) -> Ident {
        let name: Ident = self.fresh(span);
        self.check(quote_spanned!(generated(span)=> let #name = #expression;));
        name
    }
}

impl Code {
    /// A block that records everything, for clauses whose hooks borrow nothing.
    pub(crate) fn into_block(self) -> TokenStream {
        let Self {
            slots,
            records,
            checks,
            hooks,
        } = self;
        let recorder: Ident = local("recorder", Span::call_site());
        quote!({ #slots #records #checks #(#recorder.hook(#hooks);)* })
    }
}

fn shared_by_negations(name: &Ident) -> TokenStream {
    let note: String = format!(
        "`{name}` occurs only inside different `not`s, so this asks for one `{name}` that passes them all. \
         If that is meant, write `exists |{name}| (not(..), not(..))`. \
         If each should hold for every `{name}`, write `not(exists |{name}| ..), not(exists |{name}| ..)`"
    );
    warning(&Ident::new("VariableSharedByNots", name.span()), &note)
}

/// A warning at `item`. On stable Rust, a macro can raise one only by using something deprecated.
fn warning(item: &Ident, note: &str) -> TokenStream {
    quote!({
        #[deprecated(note = #note)]
        struct #item;
        let _ = #item;
    })
}

/// Gives the count, and adds one to it.
fn next(count: &mut usize) -> Literal {
    *count += 1;
    Literal::usize_unsuffixed(*count - 1)
}

fn number(variable: VariableNo) -> Literal {
    Literal::usize_unsuffixed(variable.0)
}

/// The slot of a recorded type. The first ones are those of the variables.
fn type_slot(number: usize, span: Span) -> Ident {
    local(&format!("type{number}"), span)
}

/// A value of the variable's type, among the checks.
fn value_of(variable: VariableNo, span: Span) -> Ident {
    local(&format!("variable{}", variable.0), span)
}
