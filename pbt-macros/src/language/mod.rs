//! The language of goals and terms, which rules, queries and properties share.
//!
//! `parse` reads an expression without asking whether it is a goal or a term; `resolve` decides
//! that, and what each name is; `expand` gives static data and the code that rustc type-checks.

mod clause;
mod expand;
mod parse;
mod reads;
mod resolve;
mod syntax;
mod tokens;
mod types;

pub(crate) use clause::{Clause, Origin};
pub(crate) use expand::{Code, Expander, Recorded, Signatures};
pub(crate) use parse::{binders, tokens_between};
pub(crate) use resolve::{Arities, RESERVED, Resolver, Setting, arity_error, function_error};
pub(crate) use syntax::{Binder, Comparison, Expr, Form, is_lower_case};
pub(crate) use tokens::{generated, imports, local, optional, place};
pub(crate) use types::rule_type;
