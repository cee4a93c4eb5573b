//! Resolves an expression that stands where a term should.

use proc_macro2::Span;
use syn::{Error, Ident, Lit, LitByte, Member, Path, Result};

use super::goal::{is_partial, is_reserved};
use super::{Resolver, Setting, arity_error, ends_in_lower_case, variable_name};
use crate::language::clause::{Origin, Term, TermKind, VariableNo};
use crate::language::reads;
use crate::language::syntax::{Binder, Expr, Form, Literal};

impl Resolver<'_> {
    pub(super) fn term(&mut self, expr: &Expr) -> Result<Term> {
        let span: Span = expr.span;
        let kind: TermKind = match &expr.form {
            Form::Wildcard => TermKind::Wildcard,
            Form::Rest(_) => {
                let message: &str = "`..` ends a list or a relation's arguments, or stands once among the parts of a tuple or constructor";
                return Err(Error::new(span, message));
            }
            Form::Literal(literal) => checked_literal(literal)?,
            Form::Path(path) if !path.is_ident("absorb") => match variable_name(path) {
                Some(name) => TermKind::Variable(self.mention(name)),
                None => TermKind::Constant(path.clone()),
            },
            Form::Call(path, parts) if !ends_in_lower_case(path) => {
                TermKind::Positional(path.clone(), self.parts(parts)?)
            }
            Form::Call(path, parts) if !is_reserved(path) => self.call(span, path, parts)?,
            Form::Struct {
                path,
                fields,
                has_rest,
            } => {
                let field =
                    |(member, part): &(Member, Expr)| Ok((member.clone(), self.term(part)?));
                TermKind::Named {
                    path: path.clone(),
                    fields: fields.iter().map(field).collect::<Result<_>>()?,
                    has_rest: *has_rest,
                }
            }
            Form::Commas(parts) if !self.is_goal(expr) => TermKind::Tuple(self.parts(parts)?),
            Form::List(parts) => self.list(parts)?,
            Form::Lambda(binders, body) => {
                let (variables, body): (Vec<VariableNo>, Term) =
                    self.under(binders, |inner| inner.term(body))?;
                let bind = |body: Term, variable: VariableNo| Term {
                    span,
                    kind: TermKind::Lambda(variable, Box::new(body)),
                };
                return Ok(variables.into_iter().rev().fold(body, bind));
            }
            Form::Arithmetic(operator, left, right) => TermKind::Arithmetic(
                *operator,
                self.optional_term(left.as_deref())?,
                Box::new(self.term(right)?),
            ),
            Form::Rust(value) => TermKind::Variable(self.rust_value(span, value)?),
            _ => TermKind::Goal(Box::new(self.goal(expr)?)),
        };
        Ok(Term { span, kind })
    }

    pub(super) fn terms(&mut self, exprs: &[Expr]) -> Result<Vec<Term>> {
        exprs.iter().map(|expr| self.term(expr)).collect()
    }

    pub(super) fn optional_term(&mut self, expr: Option<&Expr>) -> Result<Option<Box<Term>>> {
        expr.map(|expr| self.term(expr).map(Box::new)).transpose()
    }

    /// The parts of a tuple or constructor, one of which may be `..`.
    fn parts(&mut self, parts: &[Expr]) -> Result<Vec<Term>> {
        let is_rest = |part: &Expr| matches!(part.form, Form::Rest(None));
        let rest: Option<usize> = parts.iter().position(is_rest);
        let resolve = |(position, part): (usize, &Expr)| match rest == Some(position) {
            true => Ok(Term {
                span: part.span,
                kind: TermKind::Rest,
            }),
            false => self.term(part),
        };
        parts.iter().enumerate().map(resolve).collect()
    }

    fn list(&mut self, parts: &[Expr]) -> Result<TermKind> {
        let [
            first @ ..,
            Expr {
                span,
                form: Form::Rest(others),
            },
        ] = parts
        else {
            return Ok(TermKind::List(self.terms(parts)?, None));
        };
        let first: Vec<Term> = self.terms(first)?;
        let wildcard: Term = Term {
            span: *span,
            kind: TermKind::Wildcard,
        };
        let others: Option<Box<Term>> = self.optional_term(others.as_deref())?;
        Ok(TermKind::List(first, others.or(Some(Box::new(wildcard)))))
    }

    fn call(&mut self, span: Span, path: &Path, parts: &[Expr]) -> Result<TermKind> {
        let is_partial: bool = is_partial(parts);
        let given: &[Expr] = &parts[..parts.len() - usize::from(is_partial)];
        if let Some(name) = self.callee(path) {
            return Ok(TermKind::Apply(self.mention(name), self.terms(given)?));
        }
        if let Setting::Rule(arities) = self.setting
            && let Some((name, &arity)) = path.get_ident().and_then(|n| arities.get_key_value(n))
            && (given.len() > arity || given.len() < arity && !is_partial)
        {
            return Err(arity_error(span, name, arity, given.len()));
        }
        self.relations.extend(path.get_ident().cloned());
        Ok(TermKind::Atom {
            relation: path.clone(),
            arguments: self.terms(given)?,
            is_partial,
        })
    }

    fn rust_value(&mut self, span: Span, value: &syn::Expr) -> Result<VariableNo> {
        let fix: &str = "compute it with `let y = { .. }`";
        if !matches!(self.setting, Setting::Query) {
            let message: String = format!("a Rust expression is not a term here; {fix}");
            return Err(Error::new_spanned(value, message));
        }
        let names: Vec<Ident> = reads::of_expr(value);
        if let Some(name) = names.iter().find(|name| self.is_variable(name)) {
            let message: String =
                format!("this Rust value is needed before the search has found `{name}`; {fix}");
            return Err(Error::new(name.span(), message));
        }
        let name: Ident = Ident::new("_", span);
        let origin: Origin = Origin::Input(Box::new(value.clone()));
        Ok(self.add(Binder { name, ty: None }, origin))
    }
}

fn checked_literal(literal: &Literal) -> Result<TermKind> {
    let span: Span = literal.lit.span();
    match &literal.lit {
        Lit::Int(number) => drop(number.base10_parse::<u128>()?),
        Lit::Float(number) => drop(number.base10_parse::<f64>()?),
        _ if literal.negative => return Err(Error::new(span, "only a number can be negative")),
        Lit::Bool(_) | Lit::Byte(_) | Lit::Char(_) | Lit::Str(_) => {}
        Lit::ByteStr(bytes) => {
            let byte = |byte: u8| Term {
                span,
                kind: TermKind::Literal(Literal {
                    negative: false,
                    lit: Lit::Byte(LitByte::new(byte, span)),
                }),
            };
            let bytes: Vec<Term> = bytes.value().into_iter().map(byte).collect();
            return Ok(TermKind::List(bytes, None));
        }
        _ => return Err(Error::new(span, "rules have no literals of this kind")),
    }
    Ok(TermKind::Literal(literal.clone()))
}
