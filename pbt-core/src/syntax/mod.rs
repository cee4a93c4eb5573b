//! The tokens and syntax trees of values, before their types are known.

mod lex;
mod quoted;
mod tree;

pub(crate) use lex::{Lexer, Token, excerpt, is_word};
pub use lex::{MAX_BYTES, MAX_NESTING, SyntaxError};
pub(crate) use quoted::unquote;
pub(crate) use tree::{Kind, NodeIx, Syntax};
