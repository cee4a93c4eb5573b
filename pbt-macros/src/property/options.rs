//! What stands between the parentheses of `#[pbt_property(..)]`.

use std::time::Duration;

use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Expr, ExprLit, ExprUnary, Ident, Lit, LitStr, Token, UnOp};

use crate::language::Expr as Goal;
use crate::query::check_certificate;

const NAMES: &str = "`cert`, `with`, `given`, `when`, `example`, `cases`, `time`, `seed`, `fuel`, `out_of_fuel`, `isolate`, `timeout` and `stack`";

/// The harness needs some of a body's stack, and must not be what overflows it.
const LEAST_STACK: u64 = 64 << 10;

#[derive(Default)]
pub(super) struct Options {
    pub(super) cert: Option<LitStr>,
    pub(super) with: Option<Expr>,
    pub(super) given: Option<Goal>,
    pub(super) when: Option<Goal>,
    pub(super) examples: Vec<Expr>,
    pub(super) cases: Option<Expr>,
    pub(super) time: Option<Duration>,
    pub(super) seed: Option<Expr>,
    pub(super) fuel: Option<Expr>,
    pub(super) discard_out_of_fuel: bool,
    pub(super) isolate: bool,
    pub(super) timeout: Option<Duration>,
    /// In bytes.
    pub(super) stack: Option<u64>,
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
            if name != "example" && seen.contains(&name) {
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
            "example" => self.examples.push(input.parse()?),
            "cases" => self.cases = Some(number(input, name, 1)?),
            "time" => self.time = Some(time(input, name)?),
            "seed" => self.seed = Some(number(input, name, 0)?),
            "fuel" => self.fuel = Some(number(input, name, 1)?),
            "out_of_fuel" => self.discard_out_of_fuel = discards(input)?,
            "isolate" => self.isolate = true,
            "timeout" => self.timeout = Some(time(input, name)?),
            "stack" => self.stack = Some(stack(input)?),
            _ => {
                let message: String = format!("unknown option `{name}`; the options are {NAMES}");
                return Err(Error::new(name.span(), message));
            }
        }
        Ok(())
    }
}

/// Reads `name =`, or `isolate`.
fn option_name(input: ParseStream<'_>, after_goal: bool) -> syn::Result<Ident> {
    if input
        .cursor()
        .ident()
        .is_some_and(|(name, _)| name == "isolate")
    {
        let name: Ident = input.parse()?;
        return match input.is_empty() || input.peek(Token![,]) {
            true => Ok(name),
            false => Err(input.error("`isolate` takes no value")),
        };
    }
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

fn time(input: ParseStream<'_>, name: &Ident) -> syn::Result<Duration> {
    let text: LitStr = string(input, &format!("{name} = \"5s\""))?;
    humantime::parse_duration(&text.value())
        .ok()
        .filter(|time| !time.is_zero())
        .ok_or_else(|| {
            Error::new(
                text.span(),
                format!("`{name}` takes a positive number with a unit, such as \"500ms\", \"5s\" or \"2m\""),
            )
        })
}

fn stack(input: ParseStream<'_>) -> syn::Result<u64> {
    let text: LitStr = string(input, "stack = \"2MiB\"")?;
    bytes(&text.value())
        .filter(|&bytes| bytes >= LEAST_STACK)
        .ok_or_else(|| {
            Error::new(
                text.span(),
                "`stack` takes a whole number of KiB, MiB or GiB, such as \"2MiB\", and at least \"64KiB\"",
            )
        })
}

fn bytes(text: &str) -> Option<u64> {
    let (number, unit): (&str, &str) = text.split_at(text.find(char::is_alphabetic)?);
    let unit: u64 = match unit.trim() {
        "B" => 1,
        "KiB" => 1 << 10,
        "MiB" => 1 << 20,
        "GiB" => 1 << 30,
        "kB" | "KB" => 1_000,
        "MB" => 1_000_000,
        "GB" => 1_000_000_000,
        _ => return None,
    };
    number.trim().parse::<u64>().ok()?.checked_mul(unit)
}

fn discards(input: ParseStream<'_>) -> syn::Result<bool> {
    let fault: Error =
        input.error("`out_of_fuel` takes `discard`; without the option, running out is an error");
    match input.parse::<Ident>() {
        Ok(word) if word == "discard" => Ok(true),
        _ => Err(fault),
    }
}
