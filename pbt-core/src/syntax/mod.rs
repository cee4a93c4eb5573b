//! The tokens and syntax trees of values, before their types are known.

mod lex;
mod quoted;
mod tree;

#[cfg(test)]
pub(crate) use lex::MAX_NESTING;
pub(crate) use lex::{Lexer, Token, excerpt, is_word};
pub use lex::{MAX_BYTES, SyntaxError};
pub use quoted::unquote;
pub(crate) use tree::{Kind, NodeIx, Syntax};
