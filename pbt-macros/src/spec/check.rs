//! Gathers the rules of each relation, and resolves them.

use proc_macro2::Span;
use syn::{Error, Ident, Result};

use super::habits;
use super::parse::{Declaration, Rule, Signature};
use crate::language::{
    Arities, Clause, Expr, RESERVED, Resolver, Setting, arity_error, is_lower_case,
};

pub(super) struct Relation {
    pub(super) declaration: Declaration,
    pub(super) rules: Vec<CheckedRule>,
}

pub(super) struct CheckedRule {
    pub(super) span: Span,
    pub(super) weight: u32,
    /// Its one goal, if any, is the body.
    pub(super) clause: Clause,
}

/// Leaves out whatever it adds an error for.
pub(super) fn relations(
    declarations: Vec<Declaration>,
    rules: Vec<Rule>,
    errors: &mut Vec<Error>,
) -> Vec<Relation> {
    let mut relations: Vec<Relation> = Vec::new();
    let mut arities: Arities = Arities::new();
    // A malformed item may be the declaration that a rule lacks.
    let mut is_complete: bool = errors.is_empty();
    for mut declaration in declarations {
        let name: &Ident = &declaration.name;
        if relations.iter().any(|it| it.declaration.name == *name) {
            errors.push(Error::new(
                name.span(),
                format!("the relation `{name}` is declared twice"),
            ));
            continue;
        }
        declaration.signature = check_name(name).and(declaration.signature);
        match &declaration.signature {
            Ok(signature) => drop(arities.insert(name.clone(), signature.parameters.len())),
            Err(_) => is_complete = false,
        }
        let rules: Vec<CheckedRule> = Vec::new();
        relations.push(Relation { declaration, rules });
    }
    let mut undeclared: Vec<&Ident> = Vec::new();
    for rule in &rules {
        let name: &Ident = &rule.relation;
        match relations.iter_mut().find(|it| it.declaration.name == *name) {
            Some(Relation {
                declaration:
                    Declaration {
                        signature: Ok(signature),
                        ..
                    },
                rules,
            }) => match check_rule(rule, signature, &arities) {
                Ok(rule) => rules.push(rule),
                Err(error) => errors.push(error),
            },
            None if is_complete && !undeclared.contains(&name) => {
                let message: String = format!(
                    "unknown relation `{name}`: its rules must stand in the same `spec!` as `rel {name}(..);`"
                );
                errors.push(Error::new(name.span(), message));
                undeclared.push(name);
            }
            _ => {}
        }
    }
    relations
}

fn check_name(name: &Ident) -> Result<()> {
    let message: String = if RESERVED.iter().any(|word| name == word) {
        format!("`{name}` is a goal of the language; give the relation another name")
    } else if !is_lower_case(name) {
        format!("`{name}` would read as a constructor; write a relation's name in lower case")
    } else {
        return Ok(());
    };
    Err(Error::new(name.span(), message))
}

fn check_rule(rule: &Rule, signature: &Signature, arities: &Arities) -> Result<CheckedRule> {
    let (span, arity): (Span, usize) = (rule.relation.span(), arities[&rule.relation]);
    if rule.head.len() != arity {
        return Err(arity_error(span, &rule.relation, arity, rule.head.len()));
    }
    let body: Vec<&Expr> = rule.body.iter().collect();
    let setting: Setting<'_> = Setting::Rule(arities);
    let clause: Clause = Resolver::resolve(setting, &[], &rule.head, &body)?;
    habits::refuse(rule, &signature.parameters, &clause, setting)?;
    Ok(CheckedRule {
        span,
        weight: rule.weight,
        clause,
    })
}
