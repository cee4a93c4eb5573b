//! What stands between the parentheses of `#[pbt_property(..)]`.

use std::time::Duration;

use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Expr, ExprLit, ExprUnary, Ident, Lit, LitStr, Token, UnOp};

use crate::language::Expr as Goal;
use crate::query::check_certificate;

const NAMES: &str =
    "`cert`, `with`, `given`, `when`, `cases`, `time`, `seed`, `fuel` and `out_of_fuel`";

#[derive(Default)]
pub(super) struct Options {
    pub(super) cert: Option<LitStr>,
    pub(super) with: Option<Expr>,
    pub(super) given: Option<Goal>,
    pub(super) when: Option<Goal>,
    pub(super) cases: Option<Expr>,
    pub(super) time: Option<Duration>,
    pub(super) seed: Option<Expr>,
    pub(super) fuel: Option<Expr>,
    pub(super) discard_out_of_fuel: bool,
}

impl Parse for Options {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let mut options: Options = Options::default();
        let mut seen: Vec<Ident> = Vec::new();
        while !input.is_empty() {
            let after_goal: bool = seen
                .last()
                .is_some_and(|last| last == "given" || last == "when");
            let name: Ident = option_name(input, after_goal)?;
            if seen.contains(&name) {
                return Err(Error::new(name.span(), format!("`{name}` is given twice")));
            }
            options.parse_value(&name, input)?;
            seen.push(name);
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        if let Some(when) = seen.iter().find(|name| *name == "when")
            && options.given.is_none()
        {
            return Err(Error::new(
                when.span(),
                "`when` needs `given`: it is solved for each case that `given` finds",
            ));
        }
        if let Some(cert) = &options.cert {
            check_certificate(cert, options.with.is_some())?;
        }
        Ok(options)
    }
}

impl Options {
    fn parse_value(&mut self, name: &Ident, input: ParseStream<'_>) -> syn::Result<()> {
        match name.to_string().as_str() {
            "cert" => self.cert = Some(string(input, "cert = \"height 4\"")?),
            "with" => self.with = Some(input.parse()?),
            "given" => self.given = Some(Goal::parse_until_comma(input)?),
            "when" => self.when = Some(Goal::parse_until_comma(input)?),
            "cases" => self.cases = Some(number(input, name, 1)?),
            "time" => self.time = Some(time(input)?),
            "seed" => self.seed = Some(number(input, name, 0)?),
            "fuel" => self.fuel = Some(number(input, name, 1)?),
            "out_of_fuel" => self.discard_out_of_fuel = discards(input)?,
            _ => {
                let message: String = format!("unknown option `{name}`; the options are {NAMES}");
                return Err(Error::new(name.span(), message));
            }
        }
        Ok(())
    }
}

/// Reads `name =`.
fn option_name(input: ParseStream<'_>, after_goal: bool) -> syn::Result<Ident> {
    if !(input.peek(Ident::peek_any) && input.peek2(Token![=]) && !input.peek2(Token![==])) {
        return Err(input.error(if after_goal {
            "expected `option = value`; a goal with commas stands in parentheses, as in `given = (a(x), b(x))`".to_owned()
        } else {
            format!("expected `option = value`; the options are {NAMES}")
        }));
    }
    let name: Ident = input.call(Ident::parse_any)?;
    input.parse::<Token![=]>()?;
    if input.is_empty() || input.peek(Token![,]) {
        return Err(Error::new(name.span(), format!("`{name}` needs a value")));
    }
    Ok(name)
}

fn string(input: ParseStream<'_>, example: &str) -> syn::Result<LitStr> {
    input.parse().map_err(|error: Error| {
        Error::new(
            error.span(),
            format!("expected a string literal, as in `{example}`"),
        )
    })
}

/// A literal is checked here. Any other constant is left to rustc, as a `u64`.
fn number(input: ParseStream<'_>, name: &Ident, least: u64) -> syn::Result<Expr> {
    let value: Expr = input.parse()?;
    let is_sound: bool = match &value {
        Expr::Lit(ExprLit {
            lit: Lit::Int(literal),
            ..
        }) => literal
            .base10_parse::<u64>()
            .is_ok_and(|number| number >= least),
        Expr::Lit(_)
        | Expr::Unary(ExprUnary {
            op: UnOp::Neg(_), ..
        }) => false,
        _ => true,
    };
    if is_sound {
        return Ok(value);
    }
    Err(Error::new_spanned(
        value,
        format!("`{name}` takes a whole number from {least} to `u64::MAX`"),
    ))
}

fn time(input: ParseStream<'_>) -> syn::Result<Duration> {
    let text: LitStr = string(input, "time = \"5s\"")?;
    humantime::parse_duration(&text.value())
        .ok()
        .filter(|time| !time.is_zero())
        .ok_or_else(|| {
            Error::new(
                text.span(),
                "`time` takes a positive number with a unit, such as \"500ms\", \"5s\" or \"2m\"",
            )
        })
}

fn discards(input: ParseStream<'_>) -> syn::Result<bool> {
    let fault: Error =
        input.error("`out_of_fuel` takes `discard`; without the option, running out is an error");
    match input.parse::<Ident>() {
        Ok(word) if word == "discard" => Ok(true),
        _ => Err(fault),
    }
}
