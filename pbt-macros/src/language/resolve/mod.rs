//! Decides what each name is, and refuses what rustc could not explain.

mod goal;
mod term;

use std::collections::HashMap;

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::{Error, Ident, Path, Result, parse_quote};

pub(crate) use term::function_error;

use super::clause::{Clause, Goal, NegationNo, Origin, Term, Variable, VariableNo};
use super::syntax::{Binder, Expr, Form, ends_in_lower_case, is_lower_case};

/// The names that are goals of the language itself.
pub(crate) const RESERVED: [&str; 6] = ["absorb", "any", "bang", "exists", "forall", "not"];

/// The number of parameters of each relation that is declared in the same `spec!`.
pub(crate) type Arities = HashMap<Ident, usize>;

/// Where a clause stands, which decides what its free names are.
#[derive(Clone, Copy)]
pub(crate) enum Setting<'a> {
    /// Free names are variables.
    Rule(&'a Arities),
    /// Free names are variables.
    Property,
    /// Free names are Rust values, unless a `let` gives them.
    Query,
}

pub(crate) struct Resolver<'a> {
    setting: Setting<'a>,
    variables: Vec<Variable>,
    /// The bound variables in scope, innermost last.
    scope: Vec<VariableNo>,
    /// The free names that are variables of the clause.
    implicit: Vec<Ident>,
    /// The `not` goals around the expression being resolved, outermost first.
    negations: Vec<NegationNo>,
    negation_count: usize,
    relations: Vec<Ident>,
    /// How often a variable is used by one side of a comparison of conditions.
    uses_in_conditions: Vec<(VariableNo, usize)>,
    warnings: Vec<(Ident, String)>,
}

impl<'a> Resolver<'a> {
    pub(crate) fn resolve(
        setting: Setting<'a>,
        outputs: &[Binder],
        head: &[Expr],
        goals: &[&Expr],
    ) -> Result<Clause> {
        let mut resolver: Self = Self {
            setting,
            variables: Vec::new(),
            scope: Vec::new(),
            implicit: Vec::new(),
            negations: Vec::new(),
            negation_count: 0,
            relations: Vec::new(),
            uses_in_conditions: Vec::new(),
            warnings: Vec::new(),
        };
        resolver.bind(outputs, || Origin::Output)?;
        let mut bound: Vec<Ident> = outputs.iter().map(|each| each.name.clone()).collect();
        for expr in head.iter().chain(goals.iter().copied()) {
            resolver.find_implicit(expr, &mut bound, !matches!(setting, Setting::Query));
        }
        let head: Vec<Term> = resolver.terms(head)?;
        let goals: Result<Vec<Goal>> = goals.iter().map(|goal| resolver.goal(goal)).collect();
        let goals: Vec<Goal> = goals?;
        resolver.refuse_single_uses()?;
        resolver.refuse_locals_of_conditions()?;
        Ok(Clause {
            warnings: resolver.warnings,
            variables: resolver.variables,
            head,
            goals,
            relations: resolver.relations,
        })
    }

    /// Collects the names that stand bare and unbound, in the places where those are variables.
    fn find_implicit(&mut self, expr: &Expr, bound: &mut Vec<Ident>, mut counts: bool) {
        let outside: usize = bound.len();
        match &expr.form {
            Form::Path(path) => {
                let name: Option<&Ident> = variable_name(path);
                let free: Option<&Ident> = name.filter(|name| counts && !bound.contains(name));
                self.implicit.extend(free.cloned());
            }
            Form::Lambda(binders, _) | Form::Quantified(_, binders, _) => {
                bound.extend(binders.iter().map(|binder| binder.name.clone()));
            }
            Form::Hook { .. } => counts = true,
            _ => {}
        }
        for child in expr.children() {
            self.find_implicit(child, bound, counts);
        }
        bound.truncate(outside);
    }

    fn add(&mut self, binder: Binder, origin: Origin) -> VariableNo {
        self.variables.push(Variable {
            name: binder.name,
            ty: binder.ty,
            origin,
            uses: 0,
            negations: self.negations.clone(),
            fewest_negations: self.negations.len(),
        });
        VariableNo(self.variables.len() - 1)
    }

    /// Brings `binders` into scope.
    fn bind(&mut self, binders: &[Binder], origin: fn() -> Origin) -> Result<()> {
        for (position, binder) in binders.iter().enumerate() {
            let name: &Ident = &binder.name;
            if !is_lower_case(name) {
                let message: String = format!("`{name}` is a variable, so write it in lower case");
                return Err(Error::new(name.span(), message));
            }
            if name != "_" && binders[..position].iter().any(|other| other.name == *name) {
                return Err(Error::new(name.span(), format!("`{name}` is bound twice")));
            }
            let number: VariableNo = self.add(binder.clone(), origin());
            self.scope.push(number);
        }
        Ok(())
    }

    /// Resolves a body under `binders`, and gives their variables with it.
    fn under<T>(
        &mut self,
        binders: &[Binder],
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(Vec<VariableNo>, T)> {
        let outside: usize = self.scope.len();
        self.bind(binders, || Origin::Bound)?;
        let body: T = body(self)?;
        Ok((self.scope.split_off(outside), body))
    }

    fn in_scope(&self, name: &Ident) -> Option<VariableNo> {
        let mut innermost_first = self.scope.iter().rev().copied();
        innermost_first.find(|number| self.variables[number.0].name == *name)
    }

    /// Whether the name is a variable of the clause, as opposed to something of Rust's.
    fn is_variable(&self, name: &Ident) -> bool {
        self.in_scope(name).is_some() || self.implicit.contains(name)
    }

    /// The variable that a called path names. What passes to or from Rust is never a function,
    /// so such a variable may share its name with a relation.
    fn callee<'p>(&self, path: &'p Path) -> Option<&'p Ident> {
        variable_name(path).filter(|name| match self.in_scope(name) {
            Some(number) => matches!(self.variables[number.0].origin, Origin::Bound),
            None => self.implicit.contains(name),
        })
    }

    /// Counts one use of a variable, which is new if the name is.
    fn mention(&mut self, name: &Ident) -> VariableNo {
        let is_free = |each: &Variable| {
            each.name == *name && matches!(each.origin, Origin::Implicit | Origin::Input(_))
        };
        let free: Option<VariableNo> = self.variables.iter().position(is_free).map(VariableNo);
        let number: VariableNo = self.in_scope(name).or(free).unwrap_or_else(|| {
            let origin: Origin = match self.implicit.contains(name) {
                true => Origin::Implicit,
                false => Origin::Input(parse_quote!(#name)),
            };
            let name: Ident = name.clone();
            self.add(Binder { name, ty: None }, origin)
        });
        let variable: &mut Variable = &mut self.variables[number.0];
        variable.uses += 1;
        variable.fewest_negations = variable.fewest_negations.min(self.negations.len());
        variable
            .negations
            .retain(|not| self.negations.contains(not));
        number
    }

    /// A condition is also negated, and such a variable would then stand outside the `not`.
    fn refuse_locals_of_conditions(&self) -> Result<()> {
        for &(number, uses) in &self.uses_in_conditions {
            let Variable { name, origin, .. } = &self.variables[number.0];
            if matches!(origin, Origin::Implicit) && uses == self.variables[number.0].uses {
                let message: String = format!(
                    "`{name}` occurs only in one of two conditions that are compared; write `_`, or `exists |{name}| ..` around that one"
                );
                return Err(Error::new(name.span(), message));
            }
        }
        Ok(())
    }

    fn refuse_single_uses(&self) -> Result<()> {
        let is_single = |each: &&Variable| {
            matches!(each.origin, Origin::Implicit)
                && each.uses == 1
                && !each.name.to_string().starts_with('_')
        };
        let mut singles = self.variables.iter().filter(is_single);
        let Some(Variable { name, .. }) = singles.next() else {
            return Ok(());
        };
        let fix: String = match singles.next() {
            Some(other) => format!(
                "so is `{}`. Mend the spelling or, if any value will do, write `_` or `_{}`",
                other.name,
                name.unraw()
            ),
            None => format!("if any value will do, write `_` or `_{}`", name.unraw()),
        };
        let message: String = match self.setting {
            Setting::Rule(arities) if arities.contains_key(name) => {
                format!(
                    "the relation `{name}` is called as `{name}(a, b)` and passed as `{name}(..)`; a bare `{name}` is a variable, and is used only once"
                )
            }
            Setting::Property => {
                format!("`{name}` is no argument of the property and is used only once; {fix}")
            }
            Setting::Query => format!(
                "`let` makes a new variable `{name}`, which is used only once. To test a Rust value of that name, write `if {{ {name} == .. }}`; {fix}"
            ),
            _ => format!("the variable `{name}` is used only once; {fix}"),
        };
        Err(Error::new(name.span(), message))
    }
}

fn variable_name(path: &Path) -> Option<&Ident> {
    let name: Option<&Ident> = path.get_ident();
    name.filter(|name| is_lower_case(name) && *name != "absorb")
}

pub(crate) fn arity_error(span: Span, relation: &Ident, expected: usize, found: usize) -> Error {
    let plural: &str = if expected == 1 { "" } else { "s" };
    let message: String = format!(
        "wrong number of arguments: `{relation}` takes {expected} argument{plural}, found {found}"
    );
    Error::new(span, message)
}
