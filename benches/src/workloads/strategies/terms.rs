//! Lambda terms. The written strategies pick a type, and then build a term of that type.

use proptest::prelude::*;
use proptest::test_runner::TestRng;

use super::{Input, Style, recursive};
use crate::workloads::redex::{Constant, Name, arrow};
use crate::workloads::{Mutant, redex, stlc};

/// The most applications on a branch of a written term.
const DEPTH: u32 = 4;

/// Draws straight from proptest's generator. Such a value does not shrink, but it is made much
/// faster than by nested `prop_flat_map`s.
struct Picker(TestRng);

impl Picker {
    fn strategy<T: std::fmt::Debug>(
        build: impl Fn(&mut Self, u32) -> T + 'static,
    ) -> BoxedStrategy<T> {
        (1..=DEPTH)
            .prop_perturb(move |depth, rng| build(&mut Self(rng), depth))
            .boxed()
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    fn one_of<T>(&mut self, mut options: Vec<T>) -> Option<T> {
        (!options.is_empty()).then(|| options.swap_remove(self.below(options.len())))
    }

    fn stlc_type(&mut self, depth: u32) -> stlc::Ty {
        if depth == 0 || self.below(2) == 0 {
            return stlc::Ty::Boolean;
        }
        stlc::Ty::Arrow(
            self.stlc_type(depth - 1).into(),
            self.stlc_type(depth - 1).into(),
        )
    }

    fn stlc_term(&mut self, context: &mut Vec<stlc::Ty>, ty: &stlc::Ty, depth: u32) -> stlc::Expr {
        use stlc::Expr::*;
        if depth > 0 && self.below(2) == 0 {
            let from: stlc::Ty = self.stlc_type(2);
            let function: stlc::Ty = stlc::Ty::Arrow(from.clone().into(), ty.clone().into());
            let function: stlc::Expr = self.stlc_term(context, &function, depth - 1);
            return App(
                function.into(),
                self.stlc_term(context, &from, depth - 1).into(),
            );
        }
        let fitting = (0..)
            .zip(context.iter().rev())
            .filter(|&(_, own)| own == ty);
        let variable: Option<i32> = self.one_of(fitting.map(|(index, _)| index).collect());
        match (variable.filter(|_| self.below(3) > 0), ty) {
            (Some(index), _) => Var(index),
            (None, stlc::Ty::Boolean) => Bool(self.below(2) == 0),
            (None, stlc::Ty::Arrow(from, to)) => {
                context.push((**from).clone());
                let body: stlc::Expr = self.stlc_term(context, to, depth);
                context.pop();
                Abs((**from).clone(), body.into())
            }
        }
    }

    fn redex_type(&mut self, depth: u32) -> redex::Ty {
        match self.below(if depth == 0 { 2 } else { 3 }) {
            0 => redex::Ty::Int,
            1 => redex::Ty::List,
            _ => arrow(self.redex_type(depth - 1), self.redex_type(depth - 1)),
        }
    }

    /// Follows the typing rules of the buggy model.
    fn redex_term(
        &mut self,
        bug: Mutant,
        env: &mut Vec<(Name, redex::Ty)>,
        ty: &redex::Ty,
        depth: u32,
    ) -> redex::Expr {
        use Constant::*;
        use redex::Expr::*;
        const NAMES: usize = 3;
        if depth > 0 && self.below(3) > 0 {
            let other: redex::Ty = self.redex_type(1);
            let (function, argument): (redex::Ty, &redex::Ty) = match bug {
                Mutant::Redex1 => (arrow(other.clone(), ty.clone()), ty),
                Mutant::Redex3 => (arrow(ty.clone(), other.clone()), &other),
                _ => (arrow(other.clone(), ty.clone()), &other),
            };
            let function: redex::Expr = self.redex_term(bug, env, &function, depth - 1);
            return App(
                function.into(),
                self.redex_term(bug, env, argument, depth - 1).into(),
            );
        }
        let constants = [Number(self.below(10) as i64), Nil, Cons, Hd, Tl, Plus].map(Const);
        let leaves = (0..NAMES as Name).map(Var).chain(constants);
        let fitting = leaves.filter(|leaf| leaf.type_in(bug, env).as_ref() == Some(ty));
        match (self.one_of(fitting.collect()), ty) {
            (leaf, redex::Ty::Arrow(from, to)) if leaf.is_none() || self.below(4) == 0 => {
                let name: Name = self.below(NAMES) as Name;
                env.push((name, (**from).clone()));
                let body: redex::Expr = self.redex_term(bug, env, to, depth);
                env.pop();
                Abs(name, (**from).clone(), body.into())
            }
            (leaf, _) => leaf.expect("each base type has a constant"),
        }
    }
}

impl Input for stlc::Expr {
    fn strategy(style: Style, _: Mutant) -> BoxedStrategy<Self> {
        if style == Style::Written {
            return Picker::strategy(|picker, depth| {
                let ty: stlc::Ty = picker.stlc_type(2);
                picker.stlc_term(&mut Vec::new(), &ty, depth)
            });
        }
        let ty: BoxedStrategy<stlc::Ty> = recursive(Just(stlc::Ty::Boolean), |part| {
            (part.clone(), part).prop_map(|(from, to)| stlc::Ty::Arrow(from.into(), to.into()))
        });
        let leaf = prop_oneof![
            any::<i32>().prop_map(Self::Var),
            any::<bool>().prop_map(Self::Bool)
        ];
        recursive(leaf, move |part| {
            prop_oneof![
                (ty.clone(), part.clone()).prop_map(|(ty, body)| Self::Abs(ty, body.into())),
                (part.clone(), part).prop_map(|(f, a)| Self::App(f.into(), a.into())),
            ]
        })
    }

    fn meets_precondition(&self, _: Mutant) -> bool {
        self.type_in(&mut Vec::new()).is_some()
    }
}

impl Input for redex::Expr {
    fn strategy(style: Style, bug: Mutant) -> BoxedStrategy<Self> {
        use Constant::*;
        if style == Style::Written {
            return Picker::strategy(move |picker, depth| {
                let ty: redex::Ty = picker.redex_type(1);
                picker.redex_term(bug, &mut Vec::new(), &ty, depth)
            });
        }
        let base = prop_oneof![Just(redex::Ty::Int), Just(redex::Ty::List)];
        let ty: BoxedStrategy<redex::Ty> = recursive(base, |part| {
            (part.clone(), part).prop_map(|(from, to)| arrow(from, to))
        });
        let number = any::<i64>().prop_map(Number);
        let constant = prop_oneof![
            number,
            Just(Nil),
            Just(Cons),
            Just(Hd),
            Just(Tl),
            Just(Plus)
        ];
        let leaf = prop_oneof![
            any::<Name>().prop_map(Self::Var),
            constant.prop_map(Self::Const)
        ];
        recursive(leaf, move |part| {
            prop_oneof![
                (any::<Name>(), ty.clone(), part.clone()).prop_map(|(name, ty, body)| Self::Abs(
                    name,
                    ty,
                    body.into()
                )),
                (part.clone(), part).prop_map(|(f, a)| Self::App(f.into(), a.into())),
            ]
        })
    }

    fn meets_precondition(&self, bug: Mutant) -> bool {
        self.type_in(bug, &mut Vec::new()).is_some()
    }
}
