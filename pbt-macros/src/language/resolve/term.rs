//! Resolves an expression that stands where a term should.

use proc_macro2::Span;
use syn::{Error, Ident, Lit, LitByte, LitInt, Member, Path, PathSegment, Result};

use super::goal::{is_partial, is_reserved};
use super::{Resolver, Setting, arity_error, ends_in_lower_case, is_lower_case, variable_name};
use crate::language::clause::{Origin, Term, TermKind, VariableNo};
use crate::language::reads;
use crate::language::syntax::{Access, Binder, Expr, Form, Literal, Operator};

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
                self.optional_data(left.as_deref())?,
                Box::new(self.data(right)?),
            ),
            Form::Convert(operand, ty) => {
                let mut operand: Term = self.data(operand)?;
                widen_literals(&mut operand);
                TermKind::Convert(Box::new(operand), ty.clone())
            }
            Form::Access(subject, accesses, _) if self.is_term(subject) => {
                let access = |subject: Term, access: &Access| Term {
                    span,
                    kind: TermKind::Access(Box::new(subject), access.clone()),
                };
                return Ok(accesses.iter().fold(self.data(subject)?, access));
            }
            Form::Rust(value) | Form::Access(.., value) => {
                TermKind::Variable(self.rust_value(span, value)?)
            }
            _ => TermKind::Goal(Box::new(self.goal(expr)?)),
        };
        Ok(Term { span, kind })
    }

    /// Whether rules, and not Rust, take the fields and the length of this subject.
    fn is_term(&self, subject: &Expr) -> bool {
        let is_variable = |path: &Path| variable_name(path).is_some_and(|it| self.is_variable(it));
        !matches!(self.setting, Setting::Query)
            || matches!(&subject.form, Form::Path(path) if is_variable(path))
    }

    pub(super) fn terms(&mut self, exprs: &[Expr]) -> Result<Vec<Term>> {
        exprs.iter().map(|expr| self.term(expr)).collect()
    }

    /// A term that cannot be a goal, so that a call in it is not that of a relation.
    pub(super) fn data(&mut self, expr: &Expr) -> Result<Term> {
        match &expr.form {
            Form::Call(path, _) if self.is_goal(expr) => Err(function_error(path, self.setting)),
            _ => self.term(expr),
        }
    }

    pub(super) fn optional_data(&mut self, expr: Option<&Expr>) -> Result<Option<Box<Term>>> {
        expr.map(|expr| self.data(expr).map(Box::new)).transpose()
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
        let others: Term = others.as_ref().map_or(Ok(wildcard), |it| self.data(it))?;
        Ok(TermKind::List(first, Some(Box::new(others))))
    }

    fn call(&mut self, span: Span, path: &Path, parts: &[Expr]) -> Result<TermKind> {
        // A relation belongs to a module, never to a type.
        let owner: Option<&PathSegment> = path.segments.iter().nth_back(1);
        if owner.is_some_and(|owner| !is_lower_case(&owner.ident)) {
            return Err(function_error(path, self.setting));
        }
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

/// Rust would take the `1` of `(1 << 40) as u64` for an `i32`, and the term would then have no value.
fn widen_literals(term: &mut Term) {
    fn is_untyped(term: &Term) -> bool {
        match &term.kind {
            TermKind::Literal(Literal {
                lit: Lit::Int(it), ..
            }) => it.suffix().is_empty() && it.base10_parse::<i128>().is_ok(),
            TermKind::Arithmetic(Operator::ShiftLeft | Operator::ShiftRight, Some(left), _) => {
                is_untyped(left)
            }
            TermKind::Arithmetic(_, left, right) => {
                left.iter().chain([right]).all(|it| is_untyped(it))
            }
            _ => false,
        }
    }
    if is_untyped(term) {
        match &mut term.kind {
            TermKind::Literal(Literal {
                lit: Lit::Int(it), ..
            }) => {
                *it = LitInt::new(&format!("{}i128", it.base10_digits()), it.span());
            }
            TermKind::Arithmetic(_, left, right) => widen_literals(left.as_mut().unwrap_or(right)),
            _ => {}
        }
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

/// For a call that can only be that of a Rust function.
pub(crate) fn function_error(path: &Path, setting: Setting<'_>) -> Error {
    let names: Vec<String> = path
        .segments
        .iter()
        .map(|it| it.ident.to_string())
        .collect();
    let name: String = names.join("::");
    let message: String = match (names.as_slice(), setting) {
        ([.., owner, new], _) if new == "new" && ["Box", "Rc", "Arc"].contains(&&**owner) => {
            format!("`{owner}` is invisible to rules: write `x` for `{name}(x)`")
        }
        (_, Setting::Query) => format!(
            "a Rust function is called in braces: write `{{ {name}(..) }}`, or `let y = {{ {name}(..) }}` if it reads the goal's variables"
        ),
        _ => format!(
            "a Rust function is called in a goal of its own: `let y = {{ {name}(..) }}`, or `if {{ {name}(..) }}`"
        ),
    };
    Error::new_spanned(path, message)
}
