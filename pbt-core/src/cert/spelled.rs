//! `max` certificates, which spell out one proof.

use std::sync::Arc;

use crate::syntax::{Lexer, NodeIx, Syntax, SyntaxError};

/// One of the two goals of a disjunction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The goal before `||`.
    Left,
    /// The goal after `||`.
    Right,
}

/// A constructor of a `max` certificate, which is a sequence of these in prefix order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move<Witness> {
    Binary,
    Choose(Side),
    Term(Witness),
    Ab,
    Empty,
}

impl<Witness> Move<Witness> {
    /// How many certificates follow as its arguments.
    pub(crate) fn arity(&self) -> usize {
        match self {
            Self::Binary => 2,
            Self::Choose(_) | Self::Term(_) | Self::Ab => 1,
            Self::Empty => 0,
        }
    }

    pub(crate) fn keyword(&self) -> &'static str {
        match self {
            Self::Binary => "binary",
            Self::Choose(Side::Left) => "choose left",
            Self::Choose(Side::Right) => "choose right",
            Self::Term(_) => "term",
            Self::Ab => "ab",
            Self::Empty => "empty",
        }
    }
}

/// A `max` certificate as text. Its witnesses are read when the kernel comes to know their types.
#[derive(Clone, Debug)]
pub(crate) struct Spelled {
    pub(crate) source: Arc<str>,
    pub(crate) syntax: Arc<Syntax>,
    pub(crate) moves: Arc<[Move<NodeIx>]>,
}

enum Awaited {
    Certificate,
    Parenthesis,
}

impl Spelled {
    /// Parses what follows `max`, with any `where` and its definitions.
    pub(super) fn parse(lexer: &mut Lexer<'_>, source: Arc<str>) -> Result<Self, SyntaxError> {
        let mut syntax: Syntax = Syntax::default();
        let mut moves: Vec<Move<NodeIx>> = Vec::new();
        let mut awaited: Vec<Awaited> = vec![Awaited::Certificate];
        while let Some(next) = awaited.pop() {
            lexer.check_nesting(awaited.len())?;
            match next {
                Awaited::Parenthesis => lexer.expect(")")?,
                Awaited::Certificate if lexer.eat("(")? => {
                    awaited.extend([Awaited::Parenthesis, Awaited::Certificate]);
                }
                Awaited::Certificate => {
                    let found: Move<NodeIx> = parse_move(lexer, &mut syntax)?;
                    awaited.extend((0..found.arity()).map(|_| Awaited::Certificate));
                    moves.push(found);
                }
            }
        }
        if lexer.eat("where")? {
            syntax.parse_definitions(lexer)?;
        }
        syntax.check_references(NodeIx::default())?;
        Ok(Self {
            source,
            syntax: Arc::new(syntax),
            moves: moves.into(),
        })
    }
}

fn parse_move(lexer: &mut Lexer<'_>, syntax: &mut Syntax) -> Result<Move<NodeIx>, SyntaxError> {
    let found: Move<NodeIx> = match lexer.text() {
        "binary" => Move::Binary,
        "ab" => Move::Ab,
        "empty" => Move::Empty,
        "term" => {
            lexer.advance()?;
            return syntax.parse(lexer, true).map(Move::Term);
        }
        "choose" => {
            lexer.advance()?;
            match lexer.text() {
                "left" => Move::Choose(Side::Left),
                "right" => Move::Choose(Side::Right),
                _ => return Err(lexer.expected("`left` or `right`")),
            }
        }
        _ => return Err(lexer.expected("`binary`, `choose`, `term`, `ab` or `empty`")),
    };
    lexer.advance()?;
    Ok(found)
}
