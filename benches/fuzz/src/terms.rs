//! Well-typed programs with closures and cells. An interpreter with shortcuts must agree with one
//! that has none.

use std::cell::Cell;
use std::rc::Rc;

use arbitrary::Arbitrary;

use crate::Bug::{HotClosure, Intrinsic, StaleRegister};

/// A program that takes more steps counts as a pass.
const FUEL: u32 = 2_000;

#[derive(Arbitrary, Clone, Debug, PartialEq)]
#[cfg_attr(feature = "rules", derive(pbt_harness::Term))]
pub enum Ty {
    Int,
    Ref,
    Fun(Box<Ty>, Box<Ty>),
}
use Ty::*;

#[derive(Arbitrary, Debug)]
#[cfg_attr(feature = "rules", derive(pbt_harness::Term))]
pub enum Expr {
    #[cfg_attr(feature = "rules", term(var))]
    Var(u16),
    Lit(i32),
    Add(Box<Expr>, Box<Expr>),
    Mul(Box<Expr>, Box<Expr>),
    Let(
        Box<Expr>,
        #[cfg_attr(feature = "rules", term(binds))] Box<Expr>,
    ),
    Lam(Ty, #[cfg_attr(feature = "rules", term(binds))] Box<Expr>),
    App(Box<Expr>, Box<Expr>),
    New(Box<Expr>),
    Get(Box<Expr>),
    Set(Box<Expr>, Box<Expr>),
}
use Expr::*;

#[cfg(feature = "rules")]
pbt_harness::spec! {
    rel typed(Expr, Ty);
    typed(Lit(_), Int);
    typed(Add(a, b), Int) :- typed(a, Int), typed(b, Int);
    typed(Mul(a, b), Int) :- typed(a, Int), typed(b, Int);
    typed(Let(value, body), b) :- typed(value, a), forall |x| typed(x, a) => typed(body(x), b);
    typed(Lam(a, body), Fun(a, b)) :- forall |x| typed(x, a) => typed(body(x), b);
    typed(App(f, x), b) :- typed(f, Fun(a, b)), typed(x, a);
    typed(New(value), Ref) :- typed(value, Int);
    typed(Get(cell), Int) :- typed(cell, Ref);
    typed(Set(cell, value), Int) :- typed(cell, Ref), typed(value, Int);
}

#[cfg(feature = "rules")]
#[pbt_harness::pbt_property(given = typed(program, Int))]
fn shortcuts_change_nothing(program: Expr) -> bool {
    holds(&program)
}

pub fn is_valid(program: &Expr) -> bool {
    type_of(program, &mut Vec::new()) == Some(Int)
}

fn type_of(expr: &Expr, context: &mut Vec<Ty>) -> Option<Ty> {
    let mut has = |part: &Expr, ty: Ty| (type_of(part, context)? == ty).then_some(());
    match expr {
        Var(index) => context.iter().nth_back((*index).into()).cloned(),
        Lit(_) => Some(Int),
        Add(a, b) | Mul(a, b) => has(a, Int).and_then(|()| has(b, Int)).map(|()| Int),
        New(value) => has(value, Int).map(|()| Ref),
        Get(cell) => has(cell, Ref).map(|()| Int),
        Set(cell, value) => has(cell, Ref).and_then(|()| has(value, Int)).map(|()| Int),
        Let(value, body) => {
            let bound: Ty = type_of(value, context)?;
            context.push(bound);
            let result: Option<Ty> = type_of(body, context);
            context.pop();
            result
        }
        Lam(parameter, body) => {
            context.push(parameter.clone());
            let result: Option<Ty> = type_of(body, context);
            Some(Fun(context.pop()?.into(), result?.into()))
        }
        App(function, argument) => match type_of(function, context)? {
            Fun(from, to) if *from == type_of(argument, context)? => Some(*to),
            _ => None,
        },
    }
}

pub fn holds(program: &Expr) -> bool {
    let run = |has_shortcuts: bool| -> Option<Vec<i32>> {
        let mut machine: Machine = Machine {
            has_shortcuts,
            ..Machine::default()
        };
        machine.number(program, &None)?;
        Some(machine.trace)
    };
    run(false).is_none_or(|expected| run(true) == Some(expected))
}

#[derive(Clone)]
enum Value<'a> {
    Number(i32),
    Address(usize),
    Function(Rc<Closure<'a>>),
}

struct Closure<'a> {
    body: &'a Expr,
    scope: Scope<'a>,
    /// The latest argument, and how many calls in a row have had it.
    profile: Cell<(i32, u32)>,
    failed_guards: Cell<u32>,
}

struct Binding<'a>(Value<'a>, Scope<'a>);
type Scope<'a> = Option<Rc<Binding<'a>>>;

#[derive(Default)]
struct Machine {
    has_shortcuts: bool,
    steps: u32,
    calls: u32,
    cells: Vec<i32>,
    last_read: Option<usize>,
    /// A cell that was read twice in a row, its value, and the depth of calls at the time.
    register: Option<(usize, i32, u32)>,
    spills: u32,
    /// Every number that was computed.
    trace: Vec<i32>,
}

impl Machine {
    fn number<'a>(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> Option<i32> {
        let Value::Number(number) = self.evaluate(expr, scope)? else {
            panic!("an ill-typed program was run");
        };
        self.trace.push(number);
        Some(number)
    }

    fn address<'a>(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> Option<usize> {
        let Value::Address(address) = self.evaluate(expr, scope)? else {
            panic!("an ill-typed program was run");
        };
        Some(address)
    }

    fn evaluate<'a>(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> Option<Value<'a>> {
        self.steps += 1;
        (self.steps < FUEL).then_some(())?;
        Some(match expr {
            Var(index) => {
                let mut bindings = std::iter::successors(scope.as_ref(), |it| it.1.as_ref());
                let binding = bindings.nth((*index).into());
                binding.expect("an open program was run").0.clone()
            }
            Lit(number) => Value::Number(*number),
            Add(a, b) => {
                let sum: i32 = self.number(a, scope)?.wrapping_add(self.number(b, scope)?);
                let is_intrinsic: bool = self.has_shortcuts && is_random_step(a, b);
                Value::Number(if is_intrinsic { sum & 0x7fff } else { sum })
            }
            Mul(a, b) => Value::Number(self.number(a, scope)?.wrapping_mul(self.number(b, scope)?)),
            Let(value, body) => {
                let value: Value<'a> = self.evaluate(value, scope)?;
                self.evaluate(body, &Some(Rc::new(Binding(value, scope.clone()))))?
            }
            Lam(_, body) => Value::Function(Rc::new(Closure {
                body,
                scope: scope.clone(),
                profile: Cell::default(),
                failed_guards: Cell::default(),
            })),
            App(function, argument) => {
                let Value::Function(closure) = self.evaluate(function, scope)? else {
                    panic!("an ill-typed program was run");
                };
                let argument: Value<'a> = self.evaluate(argument, scope)?;
                self.call(&closure, argument)?
            }
            New(value) => {
                let value: i32 = self.number(value, scope)?;
                self.cells.push(value);
                Value::Address(self.cells.len() - 1)
            }
            Get(cell) => {
                let address: usize = self.address(cell, scope)?;
                Value::Number(self.read(address))
            }
            Set(cell, value) => {
                let (address, value) = (self.address(cell, scope)?, self.number(value, scope)?);
                self.write(address, value);
                Value::Number(value)
            }
        })
    }

    /// Three calls with one argument specialise a closure. The fourth time, it gets no guard.
    fn call<'a>(&mut self, closure: &Closure<'a>, mut argument: Value<'a>) -> Option<Value<'a>> {
        if self.has_shortcuts
            && HotClosure.is_on()
            && let Value::Number(number) = &mut argument
        {
            match closure.profile.get() {
                (usual, 3..) if closure.failed_guards.get() == 3 => *number = usual,
                (usual, 3..) if usual != *number => {
                    closure.failed_guards.update(|count| count + 1);
                    closure.profile.set((*number, 1));
                }
                (usual, times) if times > 0 && usual == *number => {
                    closure.profile.set((usual, times + 1))
                }
                _ => closure.profile.set((*number, 1)),
            }
        }
        self.calls += 1;
        let scope: Scope<'a> = Some(Rc::new(Binding(argument, closure.scope.clone())));
        let result: Option<Value<'a>> = self.evaluate(closure.body, &scope);
        self.calls -= 1;
        result
    }

    fn read(&mut self, address: usize) -> i32 {
        if self.has_shortcuts && StaleRegister.is_on() {
            match self.register {
                Some((held, value, _)) if held == address => return value,
                _ if self.last_read == Some(address) => {
                    self.register = Some((address, self.cells[address], self.calls))
                }
                _ => self.last_read = Some(address),
            }
        }
        self.cells[address]
    }

    /// A write from a deeper call spills the register. After two spills, one from two calls down does not.
    fn write(&mut self, address: usize, value: i32) {
        self.cells[address] = value;
        if let Some((held, _, calls)) = self.register
            && held == address
        {
            match self.calls.saturating_sub(calls) {
                0 => self.register = Some((held, value, calls)),
                2.. if self.spills >= 2 => {}
                _ => (self.register, self.last_read, self.spills) = (None, None, self.spills + 1),
            }
        }
    }
}

/// Whether the sum is a step of C's `rand`, whose intrinsic keeps too few bits.
fn is_random_step(a: &Expr, b: &Expr) -> bool {
    Intrinsic.is_on()
        && matches!(a, Mul(_, factor) if matches!(**factor, Lit(1_103_515_245)))
        && matches!(b, Lit(12_345))
}
