//! The list of terms after `huniv`.

use std::sync::Arc;

use crate::syntax::{Lexer, NodeIx, Syntax, SyntaxError};

/// The terms of one `huniv`, as text.
#[derive(Clone, Debug)]
pub(crate) struct Listed {
    pub(crate) source: Arc<str>,
    pub(crate) syntax: Arc<Syntax>,
    pub(crate) terms: Vec<NodeIx>,
}

impl Listed {
    /// Parses `[a, b]`.
    pub(super) fn parse(lexer: &mut Lexer<'_>, source: Arc<str>) -> Result<Self, SyntaxError> {
        let mut syntax: Syntax = Syntax::default();
        let mut terms: Vec<NodeIx> = Vec::new();
        if !lexer.eat("[")? {
            return Err(lexer.expected("a list of terms, as in `huniv [S(Z), [1, 2]]`"));
        }
        while lexer.text() != "]" {
            terms.push(syntax.parse(lexer, false)?);
            if !lexer.eat(",")? {
                break;
            }
        }
        lexer.expect("]")?;
        syntax.check_references(NodeIx::default())?;
        Ok(Self {
            source,
            syntax: Arc::new(syntax),
            terms,
        })
    }
}
