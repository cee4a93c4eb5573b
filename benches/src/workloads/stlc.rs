//! ETNA's simply typed lambda calculus, with de Bruijn indices and parallel reduction.

use std::rc::Rc;

use pbt_harness::prelude::*;

use super::Mutant::{self, *};
use super::law::laws;

/// A reduction that takes this many steps counts as a pass.
const FUEL: usize = 40;
/// So does one that gets to a term this large. Some mutants square a term's size with each step.
const MOST_NODES: usize = 10_000;

#[derive(Clone, Debug, PartialEq, Term)]
pub enum Ty {
    Boolean,
    Arrow(Rc<Ty>, Rc<Ty>),
}
use Ty::*;

#[derive(Clone, Debug, PartialEq, Term)]
pub enum Expr {
    /// Signed, since a mutant can make it negative.
    #[term(var)]
    Var(i32),
    Bool(bool),
    Abs(Ty, #[term(binds)] Rc<Expr>),
    App(Rc<Expr>, Rc<Expr>),
}
use Expr::*;

spec! {
    pub rel typed(Expr, Ty);
    typed(Bool(_), Boolean);
    typed(Abs(a, body), Arrow(a, b)) :- forall |x| typed(x, a) => typed(body(x), b);
    typed(App(f, x), b) :- typed(f, Arrow(a, b)), typed(x, a);
}

impl Expr {
    /// The context lists the innermost binder last.
    pub fn type_in(&self, context: &mut Vec<Ty>) -> Option<Ty> {
        match self {
            Var(index) => context.iter().nth_back((*index).try_into().ok()?).cloned(),
            Bool(_) => Some(Boolean),
            Abs(parameter, body) => {
                context.push(parameter.clone());
                let result: Option<Ty> = body.type_in(context);
                Some(Arrow(context.pop()?.into(), result?.into()))
            }
            App(function, argument) => match function.type_in(context)? {
                Arrow(from, to) if *from == argument.type_in(context)? => Some((*to).clone()),
                _ => None,
            },
        }
    }

    fn has_type_of(&self, other: &Self) -> bool {
        self.type_in(&mut Vec::new()) == other.type_in(&mut Vec::new())
    }

    fn shift(&self, m: Mutant, by: i32, cutoff: i32) -> Self {
        match self {
            Var(index) => {
                let stays: bool = match m {
                    ShiftVarNone => true,
                    ShiftVarAll => false,
                    ShiftVarLeq => *index <= cutoff,
                    _ => *index < cutoff,
                };
                Var(if stays { *index } else { index + by })
            }
            Bool(_) => self.clone(),
            Abs(ty, body) => {
                let cutoff: i32 = cutoff + i32::from(m != ShiftAbsNoIncr);
                Abs(ty.clone(), body.shift(m, by, cutoff).into())
            }
            App(f, a) => App(f.shift(m, by, cutoff).into(), a.shift(m, by, cutoff).into()),
        }
    }

    fn subst(&self, m: Mutant, index: i32, with: &Self) -> Self {
        match self {
            Var(own) if m == SubstVarAll || (*own == index && m != SubstVarNone) => with.clone(),
            Var(_) | Bool(_) => self.clone(),
            Abs(ty, body) => {
                let index: i32 = index + i32::from(m != SubstAbsNoIncr);
                let with: Self = match m {
                    SubstAbsNoShift => with.clone(),
                    _ => with.shift(m, 1, 0),
                };
                Abs(ty.clone(), body.subst(m, index, &with).into())
            }
            App(f, a) => App(
                f.subst(m, index, with).into(),
                a.subst(m, index, with).into(),
            ),
        }
    }

    fn beta(&self, m: Mutant, argument: &Self) -> Self {
        match m {
            SubstTopNoShift => self.subst(m, 0, argument),
            SubstTopNoShiftBack => self.subst(m, 0, &argument.shift(m, 1, 0)),
            _ => self.subst(m, 0, &argument.shift(m, 1, 0)).shift(m, -1, 0),
        }
    }

    fn step(&self, m: Mutant) -> Option<Self> {
        let or = |stepped: Option<Self>, old: &Rc<Self>| stepped.map_or(old.clone(), Rc::new);
        match self {
            Var(_) | Bool(_) => None,
            Abs(ty, body) => Some(Abs(ty.clone(), body.step(m)?.into())),
            App(f, a) => match &**f {
                Abs(_, body) => Some(or(body.step(m), body).beta(m, &or(a.step(m), a))),
                _ => match (f.step(m), a.step(m)) {
                    (None, None) => None,
                    (left, right) => Some(App(or(left, f), or(right, a))),
                },
            },
        }
    }

    fn nodes(&self) -> usize {
        1 + match self {
            Var(_) | Bool(_) => 0,
            Abs(_, body) => body.nodes(),
            App(f, a) => f.nodes() + a.nodes(),
        }
    }

    /// `None` if the fuel or the room runs out.
    fn normal_form(&self, m: Mutant) -> Option<Self> {
        let mut term: Self = self.clone();
        for _ in 0..FUEL {
            match term.step(m) {
                Some(next) if next.nodes() > MOST_NODES => return None,
                Some(next) => term = next,
                None => return Some(term),
            }
        }
        None
    }
}

laws! { LAWS = |m|
    #[given(typed(e, _)), valid(e)]
    fn single_preserve(e: Expr) {
        e.step(m).is_none_or(|next| next.has_type_of(&e))
    }

    #[given(typed(e, _)), valid(e)]
    fn multi_preserve(e: Expr) {
        e.normal_form(m).is_none_or(|last| last.has_type_of(&e))
    }
}
