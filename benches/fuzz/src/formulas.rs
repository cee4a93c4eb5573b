//! The text of formulas, such as `max(1,-2)*(3+4)`. Two calculators must give one value.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use crate::Bug::{Days, Median};

const SECONDS_A_DAY: i32 = 86_400;

#[cfg(feature = "rules")]
use pbt_harness::{chars, relations::member};

#[cfg(feature = "rules")]
pbt_harness::spec! {
    rel formula(String);
    formula(text) :- chars(text, cs), sum(cs, []);

    // Each takes the text from where it starts, and the text left after it.
    rel sum(Vec<char>, Vec<char>);
    sum(a, c) :- atom(a, b), operations(b, c);

    rel operations(Vec<char>, Vec<char>);
    operations(a, a);
    operations([sign, ..a], b) :- member(sign, ['+', '-', '*', '/']), sum(a, b);

    rel atom(Vec<char>, Vec<char>);
    atom([c, ..a], b) :- c in '0'..='9', run('0', '9', a, b);
    atom([c, ..a], d) :- c in 'a'..='z', run('a', 'z', a, ['(', ..b]), sum(b, e), arguments(e, d);
    atom(['(', ..a], b) :- sum(a, [')', ..b]);
    atom(['-', ..a], b) :- atom(a, b);

    rel arguments(Vec<char>, Vec<char>);
    arguments([')', ..a], a);
    arguments([',', ..a], c) :- sum(a, b), arguments(b, c);

    rel run(char, char, Vec<char>, Vec<char>);
    run(_, _, a, a);
    run(low, high, [c, ..a], b) :- low <= c, c <= high, run(low, high, a, b);
}

#[cfg(feature = "rules")]
#[pbt_harness::pbt_property(given = formula(text))]
fn the_calculators_agree(text: String) -> bool {
    holds(&text)
}

pub fn is_valid(text: &str) -> bool {
    value(text, false).is_some()
}

pub fn holds(text: &str) -> bool {
    Some(value(text, false).expect("a malformed formula was given")) == value(text, true)
}

fn value(text: &str, is_faulty: bool) -> Option<i32> {
    let mut calculator: Calculator<'_> = Calculator { text, is_faulty };
    calculator.sum().filter(|_| calculator.text.is_empty())
}

#[derive(Clone, Copy)]
enum Function {
    Count,
    Greatest,
    Least,
    Middle,
    Total,
}

static FUNCTIONS: LazyLock<BTreeMap<&str, Function>> = LazyLock::new(|| {
    BTreeMap::from([
        ("count", Function::Count),
        ("max", Function::Greatest),
        ("median", Function::Middle),
        ("min", Function::Least),
        ("total", Function::Total),
    ])
});

/// Works from left to right, with no precedence.
struct Calculator<'a> {
    text: &'a str,
    is_faulty: bool,
}

impl<'a> Calculator<'a> {
    fn takes(&mut self, sign: char) -> bool {
        let rest: Option<&str> = self.text.strip_prefix(sign);
        rest.inspect(|rest| self.text = rest).is_some()
    }

    fn run(&mut self, belongs: fn(&u8) -> bool) -> &'a str {
        let length: usize = self.text.bytes().take_while(belongs).count();
        let (run, rest): (&str, &str) = self.text.split_at(length);
        self.text = rest;
        run
    }

    fn sum(&mut self) -> Option<i32> {
        let mut value: i32 = self.atom()?;
        loop {
            value = if self.takes('+') {
                value.wrapping_add(self.atom()?)
            } else if self.takes('-') {
                value.wrapping_sub(self.atom()?)
            } else if self.takes('*') {
                value.wrapping_mul(self.atom()?)
            } else if self.takes('/') {
                let divisor: i32 = self.atom()?;
                self.divide(value, divisor)
            } else {
                return Some(value);
            };
        }
    }

    /// A division into days goes to the calendar's code, which rounds down and not towards zero.
    fn divide(&self, dividend: i32, divisor: i32) -> i32 {
        if self.is_faulty && Days.is_on() && divisor == SECONDS_A_DAY {
            return dividend.div_euclid(SECONDS_A_DAY);
        }
        dividend.checked_div(divisor).unwrap_or(0)
    }

    fn atom(&mut self) -> Option<i32> {
        if self.takes('-') {
            return self.atom().map(i32::wrapping_neg);
        } else if self.takes('(') {
            return self.sum().filter(|_| self.takes(')'));
        }
        let digits: &str = self.run(u8::is_ascii_digit);
        if !digits.is_empty() {
            return Some(digits.parse().unwrap_or(i32::MAX));
        }
        let name: &str = self.run(u8::is_ascii_lowercase);
        (!name.is_empty() && self.takes('(')).then_some(())?;
        let mut arguments: Vec<i32> = vec![self.sum()?];
        while self.takes(',') {
            arguments.push(self.sum()?);
        }
        self.takes(')').then(|| self.apply(name, arguments))
    }

    /// An unknown function gives its first argument.
    fn apply(&self, name: &str, mut arguments: Vec<i32>) -> i32 {
        match FUNCTIONS.get(name) {
            None => arguments[0],
            Some(Function::Count) => arguments.len() as i32,
            Some(Function::Greatest) => arguments.into_iter().fold(i32::MIN, i32::max),
            Some(Function::Least) => arguments.into_iter().fold(i32::MAX, i32::min),
            Some(Function::Total) => arguments.into_iter().fold(0, i32::wrapping_add),
            Some(Function::Middle) => {
                // The quick way for a few arguments has room for only four.
                if self.is_faulty && Median.is_on() && arguments.len() == 5 {
                    arguments.pop();
                }
                arguments.sort_unstable();
                arguments[arguments.len() / 2]
            }
        }
    }
}
