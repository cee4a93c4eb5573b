//! The syntax of values, before any type is known. Trees are flat, and are built without recursion.

use std::collections::HashMap;
use std::ops::Range;

use super::lex::{Lexer, SyntaxError, Token, excerpt};
use super::quoted::unquote;
use crate::index::index_type;

/// Methods that change only how Rust holds a value.
const CONVERSIONS: [&str; 5] = ["into", "to_owned", "to_string", "to_vec", "clone"];

index_type!(
    /// A node of a [`Syntax`]. Its children have smaller indices.
    pub(crate) NodeIx for Node
);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A literal, `-i64::MAX` or `i64::MAX - 1`.
    Number,
    Quoted,
    /// `name`, `path::name`, or `name#3` for the relation with that index.
    Name,
    /// `head(a, b)`, or `head(a, b, ..)` if partial. The head is the first child.
    Call {
        partial: bool,
    },
    /// `Name { field: value }`: the name, then fields and values in turn.
    Record,
    Tuple,
    /// `[a, b]`, or `[a, b, ..rest]` with the rest as the last child.
    List {
        rest: bool,
    },
    /// `[value; count]`.
    Repeat,
    /// `{a, b}`; also `{}`.
    Set,
    /// `{key: value}`: keys and values in turn.
    Map,
    /// `|name| body`.
    Lambda,
    /// `@1`, which stands for a definition.
    Shared(u32),
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    kind: Kind,
    range: Range<u32>,
    children: Range<u32>,
}

/// A node whose last child is still to come.
struct Open {
    kind: Kind,
    start: u32,
    /// Where its children begin among the finished nodes.
    first: u32,
}

/// The values in one text, and the definitions that they share.
#[derive(Debug, Default)]
pub(crate) struct Syntax {
    nodes: Vec<Node>,
    children: Vec<NodeIx>,
    definitions: HashMap<u32, NodeIx>,
}

impl Syntax {
    /// Parses a text that is one value and no more.
    pub(crate) fn of_value(text: &str) -> Result<(Self, NodeIx), SyntaxError> {
        let mut lexer: Lexer<'_> = Lexer::new(text)?;
        let mut syntax: Self = Self::default();
        let root: NodeIx = syntax.parse(&mut lexer, false)?;
        lexer.take(Token::End, "the end of the value")?;
        syntax.check_references(NodeIx::default())?;
        Ok((syntax, root))
    }

    /// Parses one value. If `juxtaposed`, a space and a parenthesis after it start something else.
    pub(crate) fn parse(
        &mut self,
        lexer: &mut Lexer<'_>,
        juxtaposed: bool,
    ) -> Result<NodeIx, SyntaxError> {
        let parser: Parser<'_, '_> = Parser {
            syntax: self,
            lexer,
            open: Vec::new(),
            finished: Vec::new(),
            brackets: usize::from(!juxtaposed),
        };
        parser.value()
    }

    /// Parses `@1 = value, @2 = value`. Each may use those before it, so that none is circular.
    pub(crate) fn parse_definitions(&mut self, lexer: &mut Lexer<'_>) -> Result<(), SyntaxError> {
        loop {
            let start: usize = lexer.start();
            lexer.expect("@")?;
            let number: u32 = definition_number(lexer)?;
            if self.definitions.contains_key(&number) {
                let message: String = format!("`@{number}` is defined twice");
                return Err(SyntaxError::new(lexer.since(start), message));
            }
            lexer.expect("=")?;
            let first: NodeIx = NodeIx::new(self.nodes.len());
            let root: NodeIx = self.parse(lexer, false)?;
            self.check_references(first)?;
            self.definitions.insert(number, root);
            if !lexer.eat(",")? {
                return Ok(());
            }
        }
    }

    /// Checks that the nodes from `first` on use only the definitions made so far.
    pub(crate) fn check_references(&self, first: NodeIx) -> Result<(), SyntaxError> {
        for node in (first.index()..self.nodes.len()).map(NodeIx::new) {
            if let Kind::Shared(number) = self.kind(node)
                && self.definition(number).is_none()
            {
                let message: String = format!(
                    "`@{number}` is not defined; a definition may use only those before it"
                );
                return Err(SyntaxError::new(self.range(node), message));
            }
        }
        Ok(())
    }

    pub(crate) fn kind(&self, node: NodeIx) -> Kind {
        self.nodes[node].kind
    }

    pub(crate) fn range(&self, node: NodeIx) -> Range<usize> {
        widen(&self.nodes[node].range)
    }

    pub(crate) fn children(&self, node: NodeIx) -> &[NodeIx] {
        &self.children[widen(&self.nodes[node].children)]
    }

    pub(crate) fn definition(&self, number: u32) -> Option<NodeIx> {
        self.definitions.get(&number).copied()
    }
}

fn widen(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

fn definition_number(lexer: &mut Lexer<'_>) -> Result<u32, SyntaxError> {
    let number: u32 =
        (lexer.text().parse()).map_err(|_| lexer.expected("a definition's number"))?;
    lexer.advance()?;
    Ok(number)
}

struct Parser<'p, 'a> {
    syntax: &'p mut Syntax,
    lexer: &'p mut Lexer<'a>,
    open: Vec<Open>,
    /// The nodes that wait for their parents.
    finished: Vec<NodeIx>,
    /// While this is zero, arguments must touch their head.
    brackets: usize,
}

impl Parser<'_, '_> {
    fn value(mut self) -> Result<NodeIx, SyntaxError> {
        loop {
            let mut complete: bool = self.begin()?;
            while complete {
                self.skip_conversions()?;
                let last: NodeIx = self.finished[self.finished.len() - 1];
                complete = match self.suffix(last) {
                    Some(kind) => self.open_bracket(kind, self.syntax.range(last).start, 1)?,
                    None if self.open.is_empty() => return Ok(last),
                    None => self.after_child()?,
                };
            }
        }
    }

    /// Reads the start of a value. Like the next few methods, says whether that finished a node;
    /// if not, a value must follow.
    fn begin(&mut self) -> Result<bool, SyntaxError> {
        self.lexer.eat("&")?;
        let start: usize = self.lexer.start();
        let kind: Kind = match (self.lexer.token(), self.lexer.text()) {
            (Token::Word, word) => {
                let kind: Kind = self.path()?;
                if word == "vec" && self.lexer.eat("!")? {
                    return match self.lexer.text() {
                        "[" => self.open_bracket(Kind::List { rest: false }, start, 0),
                        _ => Err(self.lexer.expected("`[`")),
                    };
                }
                kind
            }
            (Token::Number, _) => self.lexer.advance().map(|_| Kind::Number)?,
            (Token::Quoted, text) => self.quoted(text)?,
            (_, "-") => {
                self.lexer.advance()?;
                let next: &str = self.lexer.text();
                if matches!(next, "std" | "core") || is_number_type(next) {
                    self.path()?;
                } else if !self.lexer.eat("inf")? {
                    self.lexer.take(Token::Number, "a number")?;
                }
                Kind::Number
            }
            (_, "@") => {
                self.lexer.advance()?;
                Kind::Shared(definition_number(self.lexer)?)
            }
            (_, "(") => return self.open_bracket(Kind::Tuple, start, 0),
            (_, "[") => return self.open_bracket(Kind::List { rest: false }, start, 0),
            (_, "{") => return self.open_bracket(Kind::Set, start, 0),
            (_, "|") => return self.binders(start).map(|()| false),
            _ => return Err(self.lexer.expected("a value")),
        };
        self.finish(kind, start, self.finished.len());
        Ok(true)
    }

    /// Opens a node whose first `adopted` children are finished already.
    fn open_bracket(
        &mut self,
        kind: Kind,
        start: usize,
        adopted: usize,
    ) -> Result<bool, SyntaxError> {
        self.push_open(kind, start, adopted)?;
        self.brackets += 1;
        self.lexer.advance()?;
        self.before_child()
    }

    /// After an opening bracket or a comma.
    fn before_child(&mut self) -> Result<bool, SyntaxError> {
        let kind: Kind = self.innermost().kind;
        if self.lexer.text() == closer(kind) {
            return self.close();
        }
        match kind {
            Kind::List { .. } if self.lexer.eat("..")? => {
                self.innermost().kind = Kind::List { rest: true };
            }
            Kind::Call { .. } if self.lexer.eat("..")? => {
                self.innermost().kind = Kind::Call { partial: true };
                return self.close();
            }
            Kind::Record => {
                self.word("a field's name")?;
                self.lexer.expect(":")?;
            }
            _ => {}
        }
        Ok(false)
    }

    fn after_child(&mut self) -> Result<bool, SyntaxError> {
        let &mut Open { kind, start, first } = self.innermost();
        let children: usize = self.finished.len() - first as usize;
        match kind {
            Kind::Lambda => {
                self.open.pop();
                self.finish(kind, start as usize, first as usize);
                return Ok(true);
            }
            Kind::Tuple if children == 1 && self.lexer.eat(")")? => {
                self.open.pop();
                self.brackets -= 1;
                return Ok(true);
            }
            Kind::Set if children == 1 && self.lexer.eat(":")? => {
                self.innermost().kind = Kind::Map;
                return Ok(false);
            }
            Kind::Map if children % 2 == 1 => return self.lexer.expect(":").map(|()| false),
            Kind::List { rest: false } if children == 1 && self.lexer.eat(";")? => {
                self.innermost().kind = Kind::Repeat;
                return Ok(false);
            }
            Kind::List { rest: true } | Kind::Repeat => return self.close(),
            _ => {}
        }
        if self.lexer.eat(",")? {
            self.before_child()
        } else if self.lexer.text() == closer(kind) {
            self.close()
        } else {
            Err(self.lexer.expected(&format!("`,` or `{}`", closer(kind))))
        }
    }

    fn close(&mut self) -> Result<bool, SyntaxError> {
        let &mut Open { kind, start, first } = self.innermost();
        self.lexer.expect(closer(kind))?;
        self.open.pop();
        self.brackets -= 1;
        self.finish(kind, start as usize, first as usize);
        Ok(true)
    }

    /// The node that the next token opens with `head` as its first child, if it opens one.
    fn suffix(&self, head: NodeIx) -> Option<Kind> {
        match (self.syntax.kind(head), self.lexer.text()) {
            (Kind::Name, "{") => Some(Kind::Record),
            (Kind::Name | Kind::Call { partial: false }, "(")
                if self.brackets > 0 || self.lexer.is_adjacent() =>
            {
                Some(Kind::Call { partial: false })
            }
            _ => None,
        }
    }

    fn path(&mut self) -> Result<Kind, SyntaxError> {
        let mut owner: &str = "";
        let mut name: &str = self.lexer.advance()?;
        while self.lexer.eat("::")? {
            (owner, name) = (name, self.lexer.take(Token::Word, "a name")?);
        }
        if is_number_type(owner) && (self.lexer.eat("+")? || self.lexer.eat("-")?) {
            self.lexer.take(Token::Number, "a number")?;
            return Ok(Kind::Number);
        }
        if self.lexer.eat("#")? {
            self.lexer.take(Token::Number, "a relation's number")?;
        }
        Ok(Kind::Name)
    }

    fn skip_conversions(&mut self) -> Result<(), SyntaxError> {
        while self.lexer.eat(".")? {
            if !CONVERSIONS.contains(&self.lexer.text()) {
                return Err(self.lexer.expected("a conversion such as `into()`"));
            }
            self.lexer.advance()?;
            self.lexer.expect("(")?;
            self.lexer.expect(")")?;
        }
        Ok(())
    }

    fn quoted(&mut self, text: &str) -> Result<Kind, SyntaxError> {
        let fault: &str = match unquote(text) {
            None => "has a malformed escape",
            Some(inside) if text.starts_with('\'') && inside.chars().count() != 1 => {
                "is not one character"
            }
            Some(_) => return self.lexer.advance().map(|_| Kind::Quoted),
        };
        Err(self.lexer.error(format!("{} {fault}", excerpt(text))))
    }

    /// `|x, y|`, which opens a lambda for each name.
    fn binders(&mut self, start: usize) -> Result<(), SyntaxError> {
        self.lexer.advance()?;
        loop {
            self.push_open(Kind::Lambda, start, 0)?;
            self.word("a variable's name")?;
            if !self.lexer.eat(",")? {
                return self.lexer.expect("|");
            }
        }
    }

    fn word(&mut self, what: &str) -> Result<(), SyntaxError> {
        let start: usize = self.lexer.start();
        self.lexer.take(Token::Word, what)?;
        self.finish(Kind::Name, start, self.finished.len());
        Ok(())
    }

    fn push_open(&mut self, kind: Kind, start: usize, adopted: usize) -> Result<(), SyntaxError> {
        let (start, first): (u32, u32) = (start as u32, (self.finished.len() - adopted) as u32);
        self.open.push(Open { kind, start, first });
        self.lexer.check_nesting(self.open.len())
    }

    fn innermost(&mut self) -> &mut Open {
        self.open.last_mut().expect("a node is open")
    }

    /// Makes a node whose children are the finished nodes from `first` on.
    fn finish(&mut self, kind: Kind, start: usize, first: usize) {
        let Syntax {
            nodes, children, ..
        } = self.syntax;
        let from: u32 = children.len() as u32;
        children.extend(self.finished.drain(first..));
        self.finished.push(NodeIx::new(nodes.len()));
        nodes.push(Node {
            kind,
            range: start as u32..self.lexer.since(start).end as u32,
            children: from..children.len() as u32,
        });
    }
}

fn is_number_type(name: &str) -> bool {
    let width: Option<&str> = name.strip_prefix(['i', 'u', 'f']);
    matches!(width, Some("8" | "16" | "32" | "64" | "128" | "size"))
}

fn closer(kind: Kind) -> &'static str {
    match kind {
        Kind::List { .. } | Kind::Repeat => "]",
        Kind::Record | Kind::Set | Kind::Map => "}",
        _ => ")",
    }
}
