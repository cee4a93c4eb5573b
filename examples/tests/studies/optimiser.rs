//! Well-typed programs against an optimiser in plain Rust.

use pbt_harness::prelude::*;

#[derive(Debug, Clone, Copy, Term)]
enum Ty {
    Number,
    Truth,
}
use Ty::*;

#[derive(Debug, Clone, PartialEq, Term)]
enum Expr {
    #[term(var)]
    Var(usize),
    Int(i32),
    Bool(bool),
    /// Prints its operand, and has its value.
    Print(Box<Expr>),
    Add(Box<Expr>, Box<Expr>),
    Mul(Box<Expr>, Box<Expr>),
    Less(Box<Expr>, Box<Expr>),
    Let(Box<Expr>, #[term(binds)] Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
}
use Expr::*;

spec! {
    rel typed(Expr, Ty);
    typed(Int(_), Number);
    typed(Bool(_), Truth);
    typed(Print(e), t) :- typed(e, t);
    typed(Add(a, b), Number) :- typed(a, Number), typed(b, Number);
    typed(Mul(a, b), Number) :- typed(a, Number), typed(b, Number);
    typed(Less(a, b), Truth) :- typed(a, Number), typed(b, Number);
    typed(Let(value, body), t) :- typed(value, s), forall |x| typed(x, s) => typed(body(x), t);
    typed(If(test, yes, no), t) :- typed(test, Truth), typed(yes, t), typed(no, t);
}

/// The value of an operator on literals. Anything else is left as it is.
fn fold(expr: Expr) -> Expr {
    match &expr {
        Add(a, b) | Mul(a, b) | Less(a, b) => match (&expr, &**a, &**b) {
            (Add(..), Int(a), Int(b)) => Int(a.wrapping_add(*b)),
            (Mul(..), Int(a), Int(b)) => Int(a.wrapping_mul(*b)),
            (Less(..), Int(a), Int(b)) => Bool(a < b),
            _ => expr,
        },
        _ => expr,
    }
}

impl Expr {
    fn map_operands(&self, mut change: impl FnMut(&Expr) -> Expr) -> Expr {
        let mut change = |operand: &Expr| Box::new(change(operand));
        match self {
            Var(_) | Int(_) | Bool(_) => self.clone(),
            Print(e) => Print(change(e)),
            Add(a, b) => Add(change(a), change(b)),
            Mul(a, b) => Mul(change(a), change(b)),
            Less(a, b) => Less(change(a), change(b)),
            Let(value, body) => Let(change(value), change(body)),
            If(test, yes, no) => If(change(test), change(yes), change(no)),
        }
    }

    fn evaluate(&self, scope: &[Expr], output: &mut Vec<Expr>) -> Expr {
        match self {
            Var(index) => scope[scope.len() - 1 - index].clone(),
            Print(e) => {
                let value = e.evaluate(scope, output);
                output.push(value.clone());
                value
            }
            Let(value, body) => {
                let value = value.evaluate(scope, output);
                body.evaluate(&[scope, &[value]].concat(), output)
            }
            If(test, yes, no) => {
                let branch = if test.evaluate(scope, output) == Bool(true) {
                    yes
                } else {
                    no
                };
                branch.evaluate(scope, output)
            }
            _ => fold(self.map_operands(|operand| operand.evaluate(scope, output))),
        }
    }

    /// What the program prints, and then its value.
    fn behaviour(&self) -> Vec<Expr> {
        let mut output = Vec::new();
        let value = self.evaluate(&[], &mut output);
        [output, vec![value]].concat()
    }

    fn is_pure(&self) -> bool {
        let mut pure = !matches!(self, Print(_));
        self.map_operands(|operand| {
            pure &= operand.is_pure();
            Int(0)
        });
        pure
    }

    /// `may_drop` says which operands need not be evaluated.
    fn optimise(&self, may_drop: fn(&Expr) -> bool) -> Expr {
        match fold(self.map_operands(|operand| operand.optimise(may_drop))) {
            Add(a, b) if *b == Int(0) => *a,
            Mul(a, b) if *b == Int(1) => *a,
            Mul(a, b) if *b == Int(0) && may_drop(&a) => Int(0),
            If(test, yes, _) if *test == Bool(true) => *yes,
            If(test, _, no) if *test == Bool(false) => *no,
            If(test, yes, no) if yes == no && may_drop(&test) => *yes,
            expr => expr,
        }
    }
}

#[pbt_property(given = typed(program, t))]
fn optimising_keeps_type_and_behaviour(program: Expr, t: Ty) {
    let optimised = program.optimise(Expr::is_pure);
    assert!(holds!(typed(optimised, t)));
    assert_eq!(optimised.behaviour(), program.behaviour());
}

/// The planted bug: it looks for effects only at the top of what it drops.
#[pbt_property(given = typed(program, _), cases = 20_000, seed = 1)]
#[should_panic(expected = "program = Mul(")]
fn a_shallow_purity_check_keeps_behaviour(program: Expr) {
    let optimised = program.optimise(|operand| !matches!(operand, Print(_)));
    assert_eq!(optimised.behaviour(), program.behaviour());
}
