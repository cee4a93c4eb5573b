//! Resolves an expression that stands where a goal should.

use syn::{Block, Error, Ident, Lit, Path, Result};

use super::{RESERVED, Resolver, ends_in_lower_case, variable_name};
use crate::language::clause::{Goal, Hook, NegationNo, Term, VariableNo};
use crate::language::reads;
use crate::language::syntax::{Comparison, Expr, Form, Literal};

impl Resolver<'_> {
    pub(super) fn goal(&mut self, expr: &Expr) -> Result<Goal> {
        Ok(match &expr.form {
            Form::Commas(parts) if parts.len() == 1 => self.goal(&parts[0])?,
            Form::Commas(parts) if !parts.is_empty() => {
                let goals = parts.iter().map(|part| self.goal(part));
                Goal::And(goals.collect::<Result<Vec<Goal>>>()?)
            }
            Form::Or(left, right) => Goal::Or(self.boxed_goal(left)?, self.boxed_goal(right)?),
            Form::Compare(comparison @ (Comparison::Equal | Comparison::Differ), left, right)
                if self.are_conditions(left, right) =>
            {
                self.agreement(left, right, matches!(comparison, Comparison::Equal))?
            }
            Form::Compare(comparison @ (Comparison::Equal | Comparison::Differ), left, right)
                if may_be_goal(left) && may_be_goal(right) =>
            {
                if self.is_goal(left) && self.is_goal(right) {
                    let note: &str = "this unifies two goals as terms. To compare their truth, write `(a, b || not(a), not(b))`";
                    self.warnings
                        .push((Ident::new("GoalsAreUnified", expr.span), note.to_owned()));
                }
                Goal::Compare(*comparison, self.term(left)?, self.term(right)?)
            }
            Form::Compare(comparison, left, right) => {
                Goal::Compare(*comparison, self.data(left)?, self.data(right)?)
            }
            Form::Within {
                subject,
                low,
                high,
                inclusive,
            } => Goal::Within {
                subject: self.data(subject)?,
                low: self.optional_data(low.as_deref())?,
                high: self.optional_data(high.as_deref())?,
                inclusive: *inclusive,
            },
            Form::Quantified(quantifier, binders, body) => {
                let (variables, body): (Vec<VariableNo>, Goal) =
                    self.under(binders, |inner| inner.goal(body))?;
                let bind = |body: Goal, each| Goal::Quantified(*quantifier, each, Box::new(body));
                variables.into_iter().rev().fold(body, bind)
            }
            Form::Assume {
                hypothesis,
                linear,
                body,
            } => Goal::Assume {
                hypothesis: self.hypothesis(hypothesis)?,
                linear: *linear,
                body: self.boxed_goal(body)?,
            },
            Form::Hook {
                result,
                block,
                source,
            } => Goal::Hook(self.hook(result.as_deref(), block, source)?),
            Form::Path(path) if path.is_ident("absorb") => Goal::Absorb,
            Form::Call(path, parts) if is_reserved(path) => self.built_in(expr, path, parts)?,
            Form::Literal(literal) if matches!(literal.lit, Lit::Bool(_)) => {
                Goal::Term(self.term(expr)?)
            }
            _ => Goal::Term(self.atom(expr)?),
        })
    }

    /// Whether the expression can only be a goal.
    pub(super) fn is_goal(&self, expr: &Expr) -> bool {
        match &expr.form {
            Form::Commas(parts) => parts.iter().any(|part| self.is_goal(part)),
            Form::Path(path) => path.is_ident("absorb"),
            Form::Call(path, parts) => {
                ends_in_lower_case(path) && self.callee(path).is_none() && !is_partial(parts)
            }
            Form::Or(..)
            | Form::Compare(..)
            | Form::Within { .. }
            | Form::Quantified(..)
            | Form::Assume { .. }
            | Form::Hook { .. } => true,
            _ => false,
        }
    }

    /// Whether both are goals as they are written, or one is and the other is `true` or `false`.
    fn are_conditions(&self, left: &Expr, right: &Expr) -> bool {
        let is_condition = |side: &Expr| self.is_goal(side) || truth(side).is_some();
        // Two atoms, or two tuples of goals, are terms that unify.
        let are_terms: bool = matches!(
            (&left.form, &right.form),
            (Form::Call(..), Form::Call(..)) | (Form::Commas(_), Form::Commas(_))
        );
        is_condition(left)
            && is_condition(right)
            && (self.is_goal(left) || self.is_goal(right))
            && !are_terms
    }

    /// Two conditions are compared by their truth, as in Rust, and not as the terms that goals also are.
    fn agreement(&mut self, left: &Expr, right: &Expr, agree: bool) -> Result<Goal> {
        Ok(match (truth(left), truth(right)) {
            (Some(true), _) if agree => self.goal(right)?,
            (Some(false), _) if !agree => self.goal(right)?,
            (Some(_), _) => self.negation(right)?,
            (_, Some(_)) => self.agreement(right, left, agree)?,
            (None, None) => {
                let ([holds, fails], mut others) = (self.both_ways(left)?, self.both_ways(right)?);
                others.rotate_left(usize::from(!agree));
                let [first, second]: [Goal; 2] = others;
                Goal::Or(
                    Goal::And(vec![holds, first]).into(),
                    Goal::And(vec![fails, second]).into(),
                )
            }
        })
    }

    /// A condition and its negation.
    fn both_ways(&mut self, condition: &Expr) -> Result<[Goal; 2]> {
        let before: Vec<usize> = self.variables.iter().map(|it| it.uses).collect();
        let goals: [Goal; 2] = [self.goal(condition)?, self.negation(condition)?];
        for (number, variable) in self.variables.iter().enumerate() {
            let uses: usize = variable.uses - before.get(number).unwrap_or(&0);
            self.uses_in_conditions.push((VariableNo(number), uses));
        }
        Ok(goals)
    }

    fn negation(&mut self, goal: &Expr) -> Result<Goal> {
        let number: NegationNo = NegationNo(self.negation_count);
        self.negation_count += 1;
        self.negations.push(number);
        let body: Box<Goal> = self.boxed_goal(goal)?;
        self.negations.pop();
        Ok(Goal::Not(number, body))
    }

    fn boxed_goal(&mut self, expr: &Expr) -> Result<Box<Goal>> {
        self.goal(expr).map(Box::new)
    }

    /// A relation or variable with all its arguments.
    fn atom(&mut self, expr: &Expr) -> Result<Term> {
        let message: String = match &expr.form {
            Form::Call(_, parts) if is_partial(parts) => {
                "a goal needs all its arguments; write `_` for those that do not matter".into()
            }
            Form::Call(path, _) if ends_in_lower_case(path) => return self.term(expr),
            Form::Path(path) if self.callee(path).is_some() => return self.term(expr),
            Form::Path(path) if variable_name(path).is_some() => format!(
                "expected a goal: a relation is called as `{name}(..)`, and a Rust `bool` is tested by `if {{ {name} }}`",
                name = path.require_ident()?
            ),
            // Where the relation is not imported, rustc itself suggests the macro.
            Form::Rust(rust) if is_matches_macro(rust) => "`matches!` is no goal: for a pattern, \
                write `x == Some(_)`; for a regex, leave out the `!` and add \
                `use pbt_harness::relations::matches;`"
                .into(),
            Form::Rust(_) | Form::Access(..) => {
                "expected a goal; Rust code is tested by `if { .. }`".into()
            }
            _ => "expected a goal, found a term".into(),
        };
        Err(Error::new(expr.span, message))
    }

    fn hypothesis(&mut self, expr: &Expr) -> Result<Term> {
        match &expr.form {
            Form::Call(path, _) | Form::Path(path) if !is_reserved(path) => self.atom(expr),
            _ => Err(Error::new(
                expr.span,
                "a hypothesis is one atom, such as `r(x)`; write `a => b => g` for two",
            )),
        }
    }

    fn built_in(&mut self, expr: &Expr, path: &Path, parts: &[Expr]) -> Result<Goal> {
        let name: String = path.require_ident()?.to_string();
        let usage: &str = match (name.as_str(), parts) {
            ("any", [term]) => return self.term(term).map(Goal::Any),
            ("bang", [goal]) => return self.boxed_goal(goal).map(Goal::Bang),
            ("not", [goal]) => return self.negation(goal),
            ("any", _) => "(x)",
            ("absorb", _) => "",
            _ => " |x| goal",
        };
        let message: String = format!("`{name}` is written `{name}{usage}`");
        Err(Error::new(expr.span, message))
    }

    fn hook(&mut self, result: Option<&Expr>, block: &Block, source: &str) -> Result<Hook> {
        let mut names: Vec<Ident> = reads::of_block(block);
        names.retain(|name| self.is_variable(name));
        if let Some(name) = result.and_then(|result| first_among(result, &names)) {
            let note: String = format!(
                "this `let` makes no second `{name}`: it asks that `{name}` match what the block makes of it. \
                 Use a new name or, if that is meant, write `if {{ .. }}`"
            );
            self.warnings
                .push((Ident::new("LetDoesNotShadow", name.span()), note));
        }
        let read = |name: Ident| (name.clone(), self.mention(&name));
        Ok(Hook {
            reads: names.into_iter().map(read).collect(),
            result: result.map(|result| self.term(result)).transpose()?,
            block: block.clone(),
            source: source.to_owned(),
        })
    }
}

/// The first variable of a pattern that has one of these names.
fn first_among(pattern: &Expr, names: &[Ident]) -> Option<Ident> {
    match &pattern.form {
        Form::Path(path) => variable_name(path).filter(|it| names.contains(it)).cloned(),
        _ => (pattern.children().into_iter()).find_map(|part| first_among(part, names)),
    }
}

pub(super) fn is_reserved(path: &Path) -> bool {
    RESERVED.iter().any(|word| path.is_ident(word))
}

/// Whether the arguments end in `..`.
pub(super) fn is_partial(arguments: &[Expr]) -> bool {
    let last: Option<&Expr> = arguments.last();
    last.is_some_and(|last| matches!(last.form, Form::Rest(None)))
}

fn truth(expr: &Expr) -> Option<bool> {
    match &expr.form {
        Form::Literal(Literal {
            lit: Lit::Bool(truth),
            ..
        }) => Some(truth.value),
        _ => None,
    }
}

/// Whether the expression's form allows it to have the type `Goal`.
fn may_be_goal(expr: &Expr) -> bool {
    match &expr.form {
        Form::Literal(literal) => matches!(literal.lit, Lit::Bool(_)),
        Form::Call(path, _) => ends_in_lower_case(path),
        Form::Struct { .. } | Form::List(_) | Form::Arithmetic(..) | Form::Convert(..) => false,
        _ => true,
    }
}

fn is_matches_macro(rust: &syn::Expr) -> bool {
    matches!(rust, syn::Expr::Macro(call) if call.mac.path.is_ident("matches"))
}
