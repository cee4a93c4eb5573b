//! The stlc+lists model of the PLT Redex benchmark: named variables, call by value.
//!
//! A bug in the typing rules is in the generator too, so the rules take the mutant.

use std::rc::Rc;

use pbt_harness::prelude::*;

use super::Mutant::{self, *};
use super::law::laws;

pub type Name = u32;

#[derive(Clone, Debug, PartialEq, Term)]
pub enum Ty {
    Int,
    List,
    Arrow(Rc<Ty>, Rc<Ty>),
}
use Ty::*;

#[derive(Clone, Copy, Debug, PartialEq, Term)]
pub enum Constant {
    Number(i64),
    Nil,
    Cons,
    Hd,
    Tl,
    Plus,
}
use Constant::*;

#[derive(Clone, Debug, PartialEq, Term)]
pub enum Expr {
    Var(Name),
    Const(Constant),
    Abs(Name, Ty, Rc<Expr>),
    App(Rc<Expr>, Rc<Expr>),
}
use Expr::*;

spec! {
    pub rel typed(Mutant, Vec<(Name, Ty)>, Expr, Ty);
    typed(bug, _, Const(c), t) :- constant(bug, c, t);
    typed(bug, env, Var(x), t) :- lookup(bug, env, x, t);
    typed(bug, env, Abs(x, s, m), Arrow(s, t)) :- typed(bug, [(x, s), ..env], m, t);
    typed(bug, env, App(m, n), t) :-
        bug != Redex1, bug != Redex3, typed(bug, env, m, Arrow(s, t)), typed(bug, env, n, s);
    typed(Redex1, env, App(m, n), t) :- typed(Redex1, env, m, Arrow(_, t)), typed(Redex1, env, n, t);
    typed(Redex3, env, App(m, n), t) :- typed(Redex3, env, m, Arrow(t, s)), typed(Redex3, env, n, s);

    rel constant(Mutant, Constant, Ty);
    constant(_, Number(_), Int);
    constant(_, Nil, List);
    constant(bug, Cons, Arrow(Int, Arrow(List, List))) :- bug != Redex4;
    constant(Redex4, Cons, Arrow(Int, Arrow(List, Int)));
    constant(_, Hd, Arrow(List, Int));
    constant(_, Tl, Arrow(List, List));
    constant(_, Plus, Arrow(Int, Arrow(Int, Int)));

    rel lookup(Mutant, Vec<(Name, Ty)>, Name, Ty);
    lookup(bug, [(x, t), .._], x, t) :- bug != Redex8, bug != Redex9;
    lookup(Redex8, [(x, _), .._], x, Int);
    lookup(Redex9, [(_, t), .._], _, t);
    lookup(bug, [(y, _), ..env], x, t) :- bug != Redex9, x != y, lookup(bug, env, x, t);
}

pub fn arrow(from: Ty, to: Ty) -> Ty {
    Arrow(from.into(), to.into())
}

impl Constant {
    pub fn ty(self, bug: Mutant) -> Ty {
        match self {
            Number(_) => Int,
            Nil => List,
            Cons => arrow(Int, arrow(List, if bug == Redex4 { Int } else { List })),
            Hd => arrow(List, Int),
            Tl => arrow(List, List),
            Plus => arrow(Int, arrow(Int, Int)),
        }
    }
}

/// Where one step leads; `None` is the error of `hd nil` and `tl nil`.
type Successor = Option<Expr>;

impl Expr {
    /// The environment lists the innermost binding last.
    pub fn type_in(&self, bug: Mutant, env: &mut Vec<(Name, Ty)>) -> Option<Ty> {
        match self {
            Var(name) => {
                let (_, ty) = env.iter().rfind(|(x, _)| x == name || bug == Redex9)?;
                Some(if bug == Redex8 { Int } else { ty.clone() })
            }
            Const(constant) => Some(constant.ty(bug)),
            Abs(name, parameter, body) => {
                env.push((*name, parameter.clone()));
                let result: Option<Ty> = body.type_in(bug, env);
                Some(arrow(env.pop()?.1, result?))
            }
            App(function, argument) => {
                let Arrow(from, to) = function.type_in(bug, env)? else {
                    return None;
                };
                let (wanted, result): (&Ty, &Ty) = match bug {
                    Redex1 => (&to, &to),
                    Redex3 => (&to, &from),
                    _ => (&from, &to),
                };
                (argument.type_in(bug, env)? == *wanted).then(|| result.clone())
            }
        }
    }

    /// The value that this constant is applied to, if that is what the term is.
    fn operand_of(&self, bug: Mutant, constant: Constant) -> Option<&Self> {
        match self {
            App(f, v) if **f == Const(constant) && v.is_value(bug) => Some(v),
            _ => None,
        }
    }

    /// The head and tail of `cons v w`.
    fn as_pair(&self, bug: Mutant) -> Option<(&Self, &Self)> {
        match self {
            App(f, tail) if tail.is_value(bug) => Some((f.operand_of(bug, Cons)?, tail)),
            _ => None,
        }
    }

    fn is_value(&self, bug: Mutant) -> bool {
        match self {
            Var(_) => false,
            Const(_) | Abs(..) => true,
            App(f, v) => match **f {
                Const(Cons | Plus) => v.is_value(bug),
                _ => bug != Redex2 && f.operand_of(bug, Cons).is_some() && v.is_value(bug),
            },
        }
    }

    fn has_free(&self, name: Name) -> bool {
        match self {
            Var(own) => *own == name,
            Const(_) => false,
            Abs(bound, _, body) => *bound != name && body.has_free(name),
            App(f, a) => f.has_free(name) || a.has_free(name),
        }
    }

    fn subst(&self, name: Name, with: &Self) -> Self {
        match self {
            Var(own) if *own == name => with.clone(),
            Abs(bound, ty, body) if *bound != name => {
                let clashes = |new: Name| new == name || with.has_free(new) || body.has_free(new);
                let mut new: Name = *bound;
                let mut renamed: Rc<Self> = body.clone();
                if with.has_free(new) {
                    while clashes(new) {
                        new = new.wrapping_add(1);
                    }
                    renamed = body.subst(*bound, &Var(new)).into();
                }
                Abs(new, ty.clone(), renamed.subst(name, with).into())
            }
            App(f, a) => App(f.subst(name, with).into(), a.subst(name, with).into()),
            _ => self.clone(),
        }
    }

    /// The step of this function applied to an argument, if that is a redex.
    fn contract(&self, bug: Mutant, argument: &Self) -> Option<Successor> {
        let result: Self = match (self, argument) {
            (Abs(name, _, body), value) if value.is_value(bug) => body.subst(*name, value),
            (Const(Hd | Tl), Const(Nil)) => return Some(None),
            (Const(Hd), list) if bug == Redex6 => list.operand_of(bug, Cons)?.clone(),
            (Const(Hd), list) => list.as_pair(bug)?.0.clone(),
            (Const(Tl), list) if bug == Redex5 => list.as_pair(bug)?.0.clone(),
            (Const(Tl), list) => list.as_pair(bug)?.1.clone(),
            (_, Const(Number(n))) => match self.operand_of(bug, Plus)? {
                // The model's integers are unbounded, but no type depends on the sum.
                Const(Number(m)) => Const(Number(m.wrapping_add(*n))),
                _ => return None,
            },
            _ => return None,
        };
        Some(Some(result))
    }

    fn successors(&self, bug: Mutant) -> Vec<Successor> {
        let App(f, a) = self else {
            return Vec::new();
        };
        let mut all: Vec<Successor> = f.contract(bug, a).into_iter().collect();
        let lefts = f.successors(bug).into_iter();
        all.extend(lefts.map(|next| Some(App(next?.into(), a.clone()))));
        if bug != Redex7 && f.is_value(bug) {
            let rights = a.successors(bug).into_iter();
            all.extend(rights.map(|next| Some(App(f.clone(), next?.into()))));
        }
        all.dedup();
        all
    }

    /// Progress, determinism and preservation, for one step. Values and ill-typed terms pass.
    pub fn steps_soundly(&self, bug: Mutant) -> bool {
        let type_of = |term: &Self| term.type_in(bug, &mut Vec::new());
        let ty: Option<Ty> = type_of(self);
        ty.is_none()
            || self.is_value(bug)
            || matches!(&self.successors(bug)[..], [next] if next.iter().all(|next| type_of(next) == ty))
    }
}

laws! { LAWS = |m|
    #[given(let bug = { Mutant::active() }, typed(bug, [], e, _)), valid(e)]
    fn soundness(e: Expr) {
        e.steps_soundly(m)
    }
}
