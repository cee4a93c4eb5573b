//! Certificate text to its parts.

use std::ops::Range;
use std::sync::Arc;

use super::listed::Listed;
use super::spelled::Spelled;
use crate::syntax::{Lexer, SyntaxError, Token, excerpt};

/// The greatest number in a certificate.
pub(super) const MAX_BOUND: u32 = 1_000_000_000;

/// How deep parentheses and `deepen` may nest, outside a spelled-out `max` and `huniv`'s terms.
pub(super) const MAX_DEPTH: usize = 32;

/// The most certificates, numbers and variables in one text, outside those same two.
pub(super) const MAX_PARTS: usize = 1_000;

const WORDS: [&str; 11] = [
    "height", "sze", "max", "collect", "huniv", "random", "noweight", "weighted", "sized",
    "deepen", "auto",
];

/// One item of an expression in postfix order.
#[derive(Clone, Copy)]
enum Item {
    Number(u32),
    /// The variable of a `deepen`, counted from the outermost.
    Variable(usize),
    Operator(fn(i64, i64) -> Option<i64>),
}

pub(super) struct Expression {
    items: Vec<Item>,
    pub(super) range: Range<usize>,
}

impl Expression {
    /// Its value, if that lies between 0 and [`MAX_BOUND`].
    pub(super) fn evaluate(&self, variables: &[u32]) -> Option<u32> {
        let mut stack: Vec<i64> = Vec::new();
        for item in &self.items {
            let value: i64 = match *item {
                Item::Number(number) => number.into(),
                Item::Variable(position) => variables[position].into(),
                Item::Operator(operator) => {
                    let right: i64 = stack.pop()?;
                    operator(stack.pop()?, right)?
                }
            };
            stack.push(value);
        }
        let value: u32 = stack.pop()?.try_into().ok()?;
        (value <= MAX_BOUND).then_some(value)
    }
}

/// `low..high` or `low..=high`.
pub(super) struct Interval {
    pub(super) low: Expression,
    pub(super) high: Expression,
    pub(super) inclusive: bool,
}

/// A certificate that bounds or directs the search. Those in one list are paired.
pub(super) enum Part {
    Height(Expression),
    /// The steps allowed, and those that must be left over.
    Size(Expression, Option<Expression>),
    Random {
        weighted: bool,
        range: Range<usize>,
    },
    Sized(Interval),
    Auto(Range<usize>),
    Deepen(Interval, Vec<Part>),
}

/// A whole certificate. `max _` and `collect` leave no trace, since they admit every proof.
#[derive(Default)]
pub(super) struct Parsed {
    pub(super) parts: Vec<Part>,
    pub(super) universes: Vec<Listed>,
    pub(super) spelled: Option<Spelled>,
}

pub(super) fn parse(text: &str) -> Result<Parsed, SyntaxError> {
    let mut parser: Parser<'_> = Parser {
        lexer: Lexer::new(text)?,
        source: text.into(),
        parsed: Parsed::default(),
        variables: Vec::new(),
        depth: 0,
        parts: 0,
    };
    parser.parsed.parts = parser.pairing()?;
    (parser.lexer).take(Token::End, "`<c>` or the end of the certificate")?;
    Ok(parser.parsed)
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    source: Arc<str>,
    parsed: Parsed,
    variables: Vec<&'a str>,
    depth: usize,
    parts: usize,
}

impl Parser<'_> {
    fn pairing(&mut self) -> Result<Vec<Part>, SyntaxError> {
        let mut parts: Vec<Part> = self.single()?;
        while self.lexer.eat("<c>")? {
            parts.extend(self.single()?);
        }
        Ok(parts)
    }

    fn single(&mut self) -> Result<Vec<Part>, SyntaxError> {
        self.count_part()?;
        if self.lexer.eat("(")? {
            let parts: Vec<Part> = self.nested(Self::pairing)?;
            return self.lexer.expect(")").map(|()| parts);
        }
        let start: usize = self.lexer.start();
        let word: &str = (self.lexer).take(Token::Word, "a certificate, such as `height 4`")?;
        let range: Range<usize> = self.lexer.since(start);
        let part: Part = match word {
            "height" => Part::Height(self.expression()?),
            "sze" => self.size()?,
            "random" | "noweight" | "weighted" => Part::Random {
                weighted: word != "random",
                range,
            },
            "sized" => Part::Sized(self.interval()?),
            "auto" => Part::Auto(range),
            "deepen" => self.deepen()?,
            "max" => return self.max(range).map(|()| Vec::new()),
            "collect" => {
                for _ in 0..2 {
                    (self.lexer).take(Token::Word, "`_`, as in `collect _ _`")?;
                }
                return Ok(Vec::new());
            }
            "huniv" => {
                let listed: Listed = Listed::parse(&mut self.lexer, self.source.clone())?;
                self.parsed.universes.push(listed);
                return Ok(Vec::new());
            }
            _ => return Err(SyntaxError::new(range, unknown(word))),
        };
        Ok(vec![part])
    }

    fn size(&mut self) -> Result<Part, SyntaxError> {
        let allowed: Expression = self.expression()?;
        let left_over: Option<Expression> = match (self.lexer.token(), self.lexer.text()) {
            (Token::Word, name) if !self.variables.contains(&name) && !WORDS.contains(&name) => {
                self.lexer.advance().map(|_| None)?
            }
            (Token::Word, name) if self.variables.contains(&name) => Some(self.expression()?),
            (Token::Number, _) | (_, "(") => Some(self.expression()?),
            _ => {
                let what: &str = "`_` (at most that many steps) or `0` (exactly that many)";
                return Err(self.lexer.expected(what));
            }
        };
        Ok(Part::Size(allowed, left_over))
    }

    fn max(&mut self, range: Range<usize>) -> Result<(), SyntaxError> {
        let is_proof: bool =
            ["(", "binary", "choose", "term", "ab", "empty"].contains(&self.lexer.text());
        if !is_proof {
            let what: &str = "`_` or a proof in parentheses";
            return self.lexer.take(Token::Word, what).map(drop);
        }
        if self.parsed.spelled.is_some() {
            let message: &str = "only one `max` in a certificate may spell out a proof";
            return Err(SyntaxError::new(range, message));
        }
        self.parsed.spelled = Some(Spelled::parse(&mut self.lexer, self.source.clone())?);
        Ok(())
    }

    fn deepen(&mut self) -> Result<Part, SyntaxError> {
        let what: &str = "a variable, as in `deepen h 1..=6 (height h)`";
        if self.lexer.text() == "_" {
            return Err(self.lexer.expected(what));
        }
        let variable: &str = self.lexer.take(Token::Word, what)?;
        let interval: Interval = self.interval()?;
        self.variables.push(variable);
        let body: Vec<Part> = self.nested(Self::single)?;
        self.variables.pop();
        Ok(Part::Deepen(interval, body))
    }

    fn interval(&mut self) -> Result<Interval, SyntaxError> {
        let low: Expression = self.expression()?;
        let inclusive: bool = self.lexer.eat("..=")?;
        if !inclusive && !self.lexer.eat("..")? {
            return Err(self.lexer.expected("`..=` or `..`, as in `1..=10`"));
        }
        let high: Expression = self.expression()?;
        Ok(Interval {
            low,
            high,
            inclusive,
        })
    }

    fn expression(&mut self) -> Result<Expression, SyntaxError> {
        let start: usize = self.lexer.start();
        let items: Vec<Item> = self.sum()?;
        let range: Range<usize> = self.lexer.since(start);
        Ok(Expression { items, range })
    }

    fn sum(&mut self) -> Result<Vec<Item>, SyntaxError> {
        let mut items: Vec<Item> = self.product()?;
        loop {
            let operator: Item = match self.lexer.text() {
                "+" => Item::Operator(i64::checked_add),
                "-" => Item::Operator(i64::checked_sub),
                _ => return Ok(items),
            };
            self.lexer.advance()?;
            items.extend(self.product()?);
            items.push(operator);
        }
    }

    fn product(&mut self) -> Result<Vec<Item>, SyntaxError> {
        let mut items: Vec<Item> = self.factor()?;
        while self.lexer.eat("*")? {
            items.extend(self.factor()?);
            items.push(Item::Operator(i64::checked_mul));
        }
        Ok(items)
    }

    fn factor(&mut self) -> Result<Vec<Item>, SyntaxError> {
        self.count_part()?;
        if self.lexer.eat("(")? {
            let items: Vec<Item> = self.nested(Self::sum)?;
            return self.lexer.expect(")").map(|()| items);
        }
        let text: &str = self.lexer.text();
        let item: Item = match self.variables.iter().rposition(|&name| name == text) {
            Some(position) => Item::Variable(position),
            None => Item::Number(self.number()?),
        };
        self.lexer.advance()?;
        Ok(vec![item])
    }

    fn number(&self) -> Result<u32, SyntaxError> {
        let digits: String = self.lexer.text().replace('_', "");
        if self.lexer.token() != Token::Number || !digits.bytes().all(|it| it.is_ascii_digit()) {
            return Err(self.lexer.expected(match self.variables.is_empty() {
                true => "a whole number",
                false => "a whole number or the variable of a `deepen`",
            }));
        }
        let number: Option<u32> = digits.parse().ok().filter(|&number| number <= MAX_BOUND);
        number.ok_or_else(|| {
            let number: String = excerpt(self.lexer.text());
            (self.lexer).error(format!("{number} is above the limit of {MAX_BOUND}"))
        })
    }

    fn nested<T>(
        &mut self,
        parse: fn(&mut Self) -> Result<T, SyntaxError>,
    ) -> Result<T, SyntaxError> {
        if self.depth == MAX_DEPTH {
            let message: String =
                format!("the certificate nests deeper than the limit of {MAX_DEPTH}");
            return Err(self.lexer.error(message));
        }
        self.depth += 1;
        let parsed: T = parse(self)?;
        self.depth -= 1;
        Ok(parsed)
    }

    fn count_part(&mut self) -> Result<(), SyntaxError> {
        self.parts += 1;
        if self.parts <= MAX_PARTS {
            return Ok(());
        }
        let message: String =
            format!("the certificate has more than the limit of {MAX_PARTS} parts");
        Err(self.lexer.error(message))
    }
}

fn unknown(word: &str) -> String {
    let start: String = word.chars().take(16).flat_map(char::to_lowercase).collect();
    let nearest: Option<(usize, &str)> = (WORDS.iter())
        .map(|&known| (strsim::osa_distance(&start, known), known))
        .min_by_key(|&(distance, _)| distance);
    let advice: String = match nearest {
        Some((..=2, known)) => format!("did you mean `{known}`?"),
        _ => format!("the certificates are `{}`", WORDS.join("`, `")),
    };
    format!("unknown certificate {}; {advice}", excerpt(word))
}
