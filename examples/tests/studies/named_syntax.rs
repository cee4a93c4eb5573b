//! Well-typed terms in a syntax tree with names, against substitution in plain Rust.

use pbt_examples::paper::lambda::Ty::{self, *};
use pbt_harness::prelude::*;

#[derive(Debug, Clone, Term)]
enum Ast {
    #[term(var)]
    Var(String),
    Unit,
    Fun(#[term(name)] String, #[term(binds)] Box<Ast>),
    Call(Box<Ast>, Box<Ast>),
    Let(#[term(name)] String, Box<Ast>, #[term(binds)] Box<Ast>),
}
use Ast::*;

spec! {
    rel wt(Ast, Ty);
    wt(Unit, One);
    wt(Fun(body), Arrow(a, b)) :- forall |x| wt(x, a) => wt(body(x), b);
    wt(Call(f, n), b) :- wt(f, Arrow(a, b)), wt(n, a);
    wt(Let(value, body), b) :- wt(value, a), forall |x| wt(x, a) => wt(body(x), b);
}

struct Normaliser {
    /// The planted bug is to leave this off, so that binders capture.
    renames: bool,
    fresh: u32,
    /// Capture can make a term loop.
    steps_left: u32,
}

impl Normaliser {
    fn substitute(&mut self, term: &Ast, name: &str, value: &Ast) -> Ast {
        let under = |this: &mut Self, bound: &String, body: &Ast| {
            if bound == name {
                return (bound.clone(), body.clone());
            }
            if !this.renames {
                return (bound.clone(), this.substitute(body, name, value));
            }
            this.fresh += 1;
            let renamed = format!("#{}", this.fresh);
            let body = this.rename(body, bound, &renamed);
            (renamed, this.substitute(&body, name, value))
        };
        match term {
            Var(other) if other == name => value.clone(),
            Var(_) | Unit => term.clone(),
            Call(f, n) => Call(
                self.substitute(f, name, value).into(),
                self.substitute(n, name, value).into(),
            ),
            Fun(bound, body) => {
                let (bound, body) = under(self, bound, body);
                Fun(bound, body.into())
            }
            Let(bound, first, body) => {
                let (bound, body) = under(self, bound, body);
                Let(
                    bound,
                    self.substitute(first, name, value).into(),
                    body.into(),
                )
            }
        }
    }

    /// Nothing can capture a name that is new.
    fn rename(&self, term: &Ast, old: &str, new: &str) -> Ast {
        Self {
            renames: false,
            ..*self
        }
        .substitute(term, old, &Var(new.to_owned()))
    }

    fn normalise(&mut self, term: &Ast) -> Ast {
        match term {
            Var(_) | Unit => term.clone(),
            Fun(name, body) => Fun(name.clone(), self.normalise(body).into()),
            Let(name, value, body) => {
                self.normalise(&Call(Fun(name.clone(), body.clone()).into(), value.clone()))
            }
            Call(f, n) => match (self.normalise(f), self.normalise(n)) {
                (Fun(name, body), argument) if self.steps_left > 0 => {
                    self.steps_left -= 1;
                    let reduct = self.substitute(&body, &name, &argument);
                    self.normalise(&reduct)
                }
                (f, n) => Call(f.into(), n.into()),
            },
        }
    }
}

fn keeps_its_type(term: &Ast, ty: &Ty, renames: bool) -> bool {
    let normal = Normaliser {
        renames,
        fresh: 0,
        steps_left: 12,
    }
    .normalise(term);
    holds!(wt(normal, ty))
}

#[pbt_property(given = wt(m, a))]
fn normalising_preserves_types(m: Ast, a: Ty) -> bool {
    keeps_its_type(&m, &a, true)
}

#[pbt_property(given = wt(m, a), cases = 100_000, seed = 1)]
#[should_panic(expected = "has no proof")]
fn capturing_substitution_preserves_types(m: Ast, a: Ty) -> bool {
    keeps_its_type(&m, &a, false)
}
