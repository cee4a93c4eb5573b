//! The grammar, from the loosest operator to the tightest: `||`, `,`, quantifiers with `=>` and
//! `-o`, comparisons, and then the operators of terms, which bind as in Rust.

mod closure;
mod operators;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseBuffer, ParseStream};
use syn::spanned::Spanned;
use syn::{
    Block, Error, ExprPath, Ident, Lit, Member, Path, Result, Token, Type, braced, bracketed,
    parenthesized, token,
};

use self::closure::closure;
use self::operators::{arithmetic, operand};
use super::syntax::{Binder, Comparison, Expr, Form, Literal, Quantifier};
use super::types::rule_type;

mod keyword {
    syn::custom_keyword!(exists);
    syn::custom_keyword!(forall);
    syn::custom_keyword!(o);
}

type Parser = fn(ParseStream<'_>) -> Result<Expr>;

impl Parse for Expr {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        alternatives(input, commas)
    }
}

impl Expr {
    /// Parses a goal or term that ends at the first comma outside parentheses.
    pub(crate) fn parse_until_comma(input: ParseStream<'_>) -> Result<Self> {
        // As in Rust, a closure goes on to the end of its argument.
        if input.peek(Token![|]) && !input.peek(Token![||]) {
            let span: Span = input.span();
            let form: Form = closure(input, |body| alternatives(body, implication))?;
            return Ok(Expr { span, form });
        }
        alternatives(input, implication)
    }
}

/// Parses `|x, y: T|`, reading each type with `ty`.
pub(crate) fn binders(
    input: ParseStream<'_>,
    ty: fn(ParseStream<'_>) -> Result<Type>,
) -> Result<Vec<Binder>> {
    binders_by(input, &mut binder_name, ty)
}

fn binder_name(input: ParseStream<'_>) -> Result<Ident> {
    match input.peek(Token![_]) {
        true => input.call(Ident::parse_any),
        false => input.parse(),
    }
}

/// As [`binders`], reading each name with `name`.
fn binders_by(
    input: ParseStream<'_>,
    name: &mut dyn FnMut(ParseStream<'_>) -> Result<Ident>,
    ty: fn(ParseStream<'_>) -> Result<Type>,
) -> Result<Vec<Binder>> {
    input.parse::<Token![|]>()?;
    let mut binders: Vec<Binder> = Vec::new();
    while !input.peek(Token![|]) {
        let name: Ident = name(input)?;
        let colon: Option<Token![:]> = input.parse()?;
        let ty: Option<Type> = colon.map(|_| ty(input)).transpose()?;
        binders.push(Binder { name, ty });
        if !input.peek(Token![|]) {
            input.parse::<Token![,]>()?;
        }
    }
    input.parse::<Token![|]>()?;
    Ok(binders)
}

fn alternatives(input: ParseStream<'_>, operand: Parser) -> Result<Expr> {
    let left: Expr = operand(input)?;
    let span: Span = input.span();
    if input.parse::<Option<Token![||]>>()?.is_none() {
        return Ok(left);
    }
    let form: Form = Form::Or(Box::new(left), Box::new(alternatives(input, operand)?));
    Ok(Expr { span, form })
}

fn commas(input: ParseStream<'_>) -> Result<Expr> {
    let first: Expr = implication(input)?;
    if !input.peek(Token![,]) {
        return Ok(first);
    }
    let span: Span = first.span;
    let mut parts: Vec<Expr> = vec![first];
    while input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
        parts.push(implication(input)?);
    }
    let form: Form = Form::Commas(parts);
    Ok(Expr { span, form })
}

fn implication(input: ParseStream<'_>) -> Result<Expr> {
    let span: Span = input.span();
    let is_exists: bool = input.peek(keyword::exists);
    if (is_exists || input.peek(keyword::forall)) && input.peek2(Token![|]) {
        input.parse::<Ident>()?;
        let quantifier: Quantifier = match is_exists {
            true => Quantifier::Exists,
            false => Quantifier::Forall,
        };
        let names: Vec<Binder> = binders(input, rule_type)?;
        let form: Form = Form::Quantified(quantifier, names, Box::new(implication(input)?));
        return Ok(Expr { span, form });
    }
    if input.peek(Token![if]) || input.peek(Token![let]) {
        return hook(input);
    }
    let left: Expr = comparison(input)?;
    let linear: bool = at_linear_arrow(input);
    if !linear && !input.peek(Token![=>]) {
        return Ok(left);
    }
    // Either arrow is two tokens.
    input.parse::<TokenTree>()?;
    input.parse::<TokenTree>()?;
    let form: Form = Form::Assume {
        hypothesis: Box::new(left),
        linear,
        body: Box::new(implication(input)?),
    };
    Ok(Expr { span, form })
}

/// `-o` before a goal, as opposed to the subtraction of a variable named `o`.
fn at_linear_arrow(input: ParseStream<'_>) -> bool {
    input.peek(Token![-])
        && input.peek2(keyword::o)
        && !input.peek3(Token![in])
        && (input.peek3(Ident::peek_any)
            || input.peek3(token::Paren)
            || input.peek3(token::Bracket)
            || input.peek3(Lit)
            || input.peek3(Token![::]))
}

fn hook(input: ParseStream<'_>) -> Result<Expr> {
    let start: ParseBuffer<'_> = input.fork();
    let span: Span = input.span();
    let result: Option<Box<Expr>> = if input.parse::<Option<Token![if]>>()?.is_some() {
        None
    } else {
        input.parse::<Token![let]>()?;
        let result: Expr = arithmetic(input)?;
        input.parse::<Token![=]>()?;
        Some(Box::new(result))
    };
    if !input.peek(token::Brace) {
        return Err(input.error("Rust code stands in braces: `if { .. }` or `let y = { .. }`"));
    }
    let mut source: String = tokens_between(&start, input)?.to_string();
    let block: Block = input.parse()?;
    let braces: Span = block.brace_token.span.join();
    let written: Option<String> = braces.source_text();
    for word in written
        .unwrap_or_else(|| block.to_token_stream().to_string())
        .split_whitespace()
    {
        source.extend([" ", word]);
    }
    let form: Form = Form::Hook {
        result,
        block,
        source,
    };
    Ok(Expr { span, form })
}

fn comparison(input: ParseStream<'_>) -> Result<Expr> {
    let left: Expr = arithmetic(input)?;
    let span: Span = input.span();
    let comparison: Comparison = if input.parse::<Option<Token![==]>>()?.is_some() {
        Comparison::Equal
    } else if input.parse::<Option<Token![!=]>>()?.is_some() {
        Comparison::Differ
    } else if input.parse::<Option<Token![<=]>>()?.is_some() {
        Comparison::AtMost
    } else if input.parse::<Option<Token![>=]>>()?.is_some() {
        Comparison::AtLeast
    } else if input.parse::<Option<Token![<]>>()?.is_some() {
        Comparison::Less
    } else if input.parse::<Option<Token![>]>>()?.is_some() {
        Comparison::Greater
    } else if input.parse::<Option<Token![in]>>()?.is_some() {
        return range(input, left);
    } else {
        return refuse_rust_operator(input).map(|()| left);
    };
    let form: Form = Form::Compare(comparison, Box::new(left), Box::new(arithmetic(input)?));
    if input.peek(Token![<]) || input.peek(Token![>]) {
        return Err(input.error("comparisons cannot be chained: write `a < b, b < c`"));
    }
    refuse_rust_operator(input).map(|()| Expr { span, form })
}

fn refuse_rust_operator(input: ParseStream<'_>) -> Result<()> {
    let advice: &str = if input.peek(Token![&&]) {
        "goals are joined by `,`"
    } else if input.peek(Token![|]) && !input.peek(Token![||]) {
        "terms have no `|`: write alternatives as `(x == 1 || x == 3)`, and the rest of a list as `[x, ..rest]`"
    } else if input.peek(Token![=]) && !input.peek(Token![=>]) && !input.peek(Token![==]) {
        "terms are unified by `==`"
    } else if input.peek(Token![^]) {
        "terms have no `^`; use `if { .. }` or `let y = { .. }` for other Rust"
    } else {
        return Ok(());
    };
    Err(input.error(advice))
}

fn range(input: ParseStream<'_>, subject: Expr) -> Result<Expr> {
    let span: Span = subject.span;
    let end = |is_absent: bool| {
        (!is_absent)
            .then(|| arithmetic(input).map(Box::new))
            .transpose()
    };
    let low: Option<Box<Expr>> = end(input.peek(Token![..]))?;
    let inclusive: bool = input.parse::<Option<Token![..=]>>()?.is_some();
    if !inclusive && input.parse::<Option<Token![..]>>()?.is_none() {
        let message: &str = "`in` takes a range, such as `0..10` or `'a'..='z'`; for one of several values write `(x == 1 || x == 3)`";
        return Err(Error::new(low.map_or(span, |low| low.span), message));
    }
    let form: Form = Form::Within {
        subject: Box::new(subject),
        low,
        high: end(!inclusive && at_end(input))?,
        inclusive,
    };
    refuse_rust_operator(input).map(|()| Expr { span, form })
}

fn at_end(input: ParseStream<'_>) -> bool {
    input.is_empty() || input.peek(Token![,]) || input.peek(Token![;]) || input.peek(Token![||])
}

fn primary(input: ParseStream<'_>) -> Result<Expr> {
    let span: Span = input.span();
    let content: ParseBuffer<'_>;
    let form: Form = if input.parse::<Option<Token![_]>>()?.is_some() {
        Form::Wildcard
    } else if input.parse::<Option<Token![..]>>()?.is_some() {
        Form::Rest(
            (!at_end(input))
                .then(|| operand(input).map(Box::new))
                .transpose()?,
        )
    } else if input.peek(Ident) && input.peek2(Token![@]) && input.peek3(Token![..]) {
        let rest: Expr = name(input.parse()?);
        input.parse::<Token![@]>()?;
        input.parse::<Token![..]>()?;
        Form::Rest(Some(Box::new(rest)))
    } else if input.peek(Lit) || input.peek(Token![-]) {
        return literal(input);
    } else if input.peek(token::Paren) {
        parenthesized!(content in input);
        if content.is_empty() {
            Form::Commas(Vec::new())
        } else {
            let inner: Expr = content.parse()?;
            match inner.form {
                Form::Commas(parts) => Form::Commas(parts),
                Form::Rest(_) => Form::Commas(vec![inner]),
                _ => return Ok(inner),
            }
        }
    } else if input.peek(token::Bracket) {
        bracketed!(content in input);
        Form::List(arguments(&content)?)
    } else if input.peek(token::Brace) {
        Form::Rust(Box::new(syn::Expr::Block(input.parse()?)))
    } else if input.peek(Token![|]) && !input.peek(Token![||]) {
        closure(input, implication)?
    } else if input.peek(Ident::peek_any) || input.peek(Token![::]) {
        return after_path(input, input.parse::<ExprPath>()?.path);
    } else if input.peek(Token![!]) {
        return Err(input.error("a goal is negated by `not(..)`"));
    } else {
        return Err(input.error("expected a goal or a term"));
    };
    Ok(Expr { span, form })
}

fn literal(input: ParseStream<'_>) -> Result<Expr> {
    let minus: Option<Token![-]> = input.parse()?;
    let mut lit: Lit = input.parse()?;
    let mut negative: bool = minus.is_some();
    // A macro's `$n:literal` holds its sign inside the token.
    if let Some(digits) = lit.to_token_stream().to_string().strip_prefix('-') {
        let span: Span = lit.span();
        lit = syn::parse_str(digits)?;
        lit.set_span(span);
        negative = !negative;
    }
    Ok(Expr {
        span: lit.span(),
        form: Form::Literal(Literal { negative, lit }),
    })
}

fn after_path(input: ParseStream<'_>, path: Path) -> Result<Expr> {
    let span: Span = path
        .segments
        .last()
        .map_or(path.span(), |last| last.ident.span());
    let content: ParseBuffer<'_>;
    let form: Form = if input.peek(token::Paren) {
        parenthesized!(content in input);
        let takes_a_goal: bool = path.is_ident("not") || path.is_ident("bang");
        let parts: Vec<Expr> = match takes_a_goal {
            true => vec![content.parse()?],
            false => arguments(&content)?,
        };
        Form::Call(path, parts)
    } else if input.peek(token::Brace) {
        braced!(content in input);
        fields(&content, path)?
    } else {
        Form::Path(path)
    };
    Ok(Expr { span, form })
}

fn arguments(input: ParseStream<'_>) -> Result<Vec<Expr>> {
    let parts = input.parse_terminated(Expr::parse_until_comma, Token![,])?;
    Ok(parts.into_iter().collect())
}

fn fields(input: ParseStream<'_>, path: Path) -> Result<Form> {
    let mut fields: Vec<(Member, Expr)> = Vec::new();
    while !input.is_empty() && !input.peek(Token![..]) {
        let member: Member = input.parse()?;
        let value: Expr = match &member {
            Member::Named(field) if !input.peek(Token![:]) => name(field.clone()),
            _ => {
                input.parse::<Token![:]>()?;
                Expr::parse_until_comma(input)?
            }
        };
        fields.push((member, value));
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    let has_rest: bool = input.parse::<Option<Token![..]>>()?.is_some();
    Ok(Form::Struct {
        path,
        fields,
        has_rest,
    })
}

fn name(name: Ident) -> Expr {
    Expr {
        span: name.span(),
        form: Form::Path(name.into()),
    }
}

/// Consumes `start`, a fork of `end`, up to where `end` is.
pub(crate) fn tokens_between(start: ParseStream<'_>, end: ParseStream<'_>) -> Result<TokenStream> {
    let mut tokens: TokenStream = TokenStream::new();
    while start.cursor() < end.cursor() {
        tokens.extend([start.parse::<TokenTree>()?]);
    }
    Ok(tokens)
}
