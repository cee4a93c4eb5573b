//! Random rule sets.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::syntax::*;

const SIGNATURES: [&[Sort]; 6] = [
    &[Sort::Value],
    &[Sort::Value, Sort::Value],
    &[Sort::Value],
    &[Sort::Function, Sort::Value],
    &[Sort::Goal, Sort::Value],
    &[Sort::Relation, Sort::Value],
];
/// The relations that take only values.
const FIRST_ORDER: usize = 3;

struct Drawer {
    rng: Xoshiro256PlusPlus,
    has_binders: bool,
    /// Whether hypotheses are drawn, and whether `!=` and `not` are.
    assumes: bool,
    negates: bool,
    // The rule being drawn.
    variables: Vec<Sort>,
    in_scope: Vec<Variable>,
    /// Those in scope that a `forall` or lambda binds.
    names: Vec<Variable>,
    assumed: Vec<Goal>,
}

pub fn spec(seed: u64, has_binders: bool) -> Spec {
    let mut drawer = Drawer::new(seed, has_binders);
    let signatures = &SIGNATURES[..drawer.relations()];
    Spec {
        relations: signatures.iter().map(|it| drawer.relation(it)).collect(),
        query: drawer.query(),
        when: None,
    }
}

/// First-order rules, with a `given` and a `when`. Often only the `when` mentions the output.
pub fn property(seed: u64) -> Spec {
    let mut drawer = Drawer::new(seed, false);
    let signatures = &SIGNATURES[..FIRST_ORDER];
    let relations = signatures.iter().map(|it| drawer.relation(it)).collect();
    drawer.begin();
    drawer.declare(Sort::Value);
    let hidden = drawer.below(2);
    drawer.in_scope.drain(..hidden);
    let given = match drawer.below(2) {
        0 => Goal::And(drawer.goal(1).into(), drawer.goal(1).into()),
        _ => drawer.goal(2),
    };
    drawer.in_scope.extend((hidden == 1).then_some(0));
    let about_output = match drawer.below(2) {
        0 => Goal::Equal(Term::Var(0), drawer.value(2), Sort::Value),
        _ => Goal::Atom(2 * drawer.below(2), vec![Term::Var(0)]),
    };
    let when = match drawer.below(4) {
        0 if hidden == 0 => Goal::True,
        0 | 1 => about_output,
        2 => Goal::And(about_output.into(), drawer.goal(1).into()),
        _ => drawer.goal(2),
    };
    Spec {
        relations,
        query: drawer.finish(Vec::new(), given),
        when: Some(when),
    }
}

/// A property whose rules mostly build their arguments, as a generator's do.
pub fn generator(seed: u64) -> Spec {
    let mut drawer = Drawer::new(seed, false);
    let mut relation = |parameters: &[Sort]| Relation {
        parameters: parameters.to_vec(),
        rules: (0..2 + drawer.below(2))
            .map(|at| drawer.building_rule(parameters.len(), at == 0))
            .collect(),
    };
    let relations = SIGNATURES[..FIRST_ORDER].iter().map(|it| relation(it));
    let relations = relations.collect();
    drawer.in_scope.clear();
    drawer.declare(Sort::Value);
    let given = drawer.building_goal(0, false);
    Spec {
        relations,
        query: drawer.finish(Vec::new(), given),
        when: Some(Goal::True),
    }
}

/// A query of equations among a few functions, which are often applied before they are known.
pub fn equations(seed: u64) -> Spec {
    let mut drawer = Drawer::new(seed, true);
    for sort in [Sort::Value, Sort::Function, Sort::Function] {
        drawer.declare(sort);
    }
    let body = drawer.equations(3);
    Spec {
        relations: Vec::new(),
        query: drawer.finish(Vec::new(), body),
        when: None,
    }
}

impl Drawer {
    fn new(seed: u64, has_binders: bool) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        Self {
            assumes: rng.random_bool(0.6),
            negates: rng.random_bool(0.5),
            rng,
            has_binders,
            variables: Vec::new(),
            in_scope: Vec::new(),
            names: Vec::new(),
            assumed: Vec::new(),
        }
    }

    fn equations(&mut self, count: usize) -> Goal {
        let sort = [Sort::Value, Sort::Function][self.below(2)];
        let [left, right] = [1, 2].map(|depth| self.term(sort, depth));
        match self.below(10) {
            _ if count == 0 => Goal::True,
            0..3 if self.names.len() < 2 => {
                let (variable, body) = self.bound(Sort::Value, true, |it| it.equations(count));
                Goal::Forall(variable, body)
            }
            3..5 => {
                let (variable, rest) = self.bound(sort, false, |it| it.equations(count - 1));
                let named = Goal::Equal(Term::Var(variable), right, sort);
                Goal::Exists(variable, Goal::And(named.into(), rest).into())
            }
            5 => Goal::And(
                Goal::Differ(left, right, sort).into(),
                self.equations(count - 1).into(),
            ),
            6 => Goal::And(self.mismatch().into(), self.equations(count - 1).into()),
            _ => Goal::And(
                Goal::Equal(left, right, sort).into(),
                self.equations(count - 1).into(),
            ),
        }
    }

    fn relations(&self) -> usize {
        match self.has_binders {
            true => SIGNATURES.len(),
            false => FIRST_ORDER,
        }
    }

    fn below(&mut self, limit: usize) -> usize {
        self.rng.random_range(0..limit)
    }

    fn relation(&mut self, parameters: &[Sort]) -> Relation {
        let count = 1 + self.below(3);
        let mut rules: Vec<Rule> = (0..count).map(|at| self.rule(parameters, at)).collect();
        if self.below(30) == 0 {
            // Pushes some of the rules past the 64 that one block of the index holds.
            let filler = Rule {
                body: Goal::False,
                ..self.rule(parameters, 0)
            };
            let at = self.below(count);
            rules.splice(at..at, vec![filler; 64]);
        }
        Relation {
            parameters: parameters.to_vec(),
            rules,
        }
    }

    fn begin(&mut self) {
        self.in_scope.clear();
        let values = 1 + self.below(3);
        let functions = usize::from(self.has_binders) * (1 + self.below(2));
        for sort in [vec![Sort::Value; values], vec![Sort::Function; functions]].concat() {
            self.declare(sort);
        }
    }

    fn declare(&mut self, sort: Sort) -> Variable {
        self.variables.push(sort);
        self.in_scope.push(self.variables.len() - 1);
        self.variables.len() - 1
    }

    fn finish(&mut self, head: Vec<Term>, body: Goal) -> Rule {
        Rule {
            variables: std::mem::take(&mut self.variables),
            head,
            body,
        }
    }

    fn rule(&mut self, parameters: &[Sort], position: usize) -> Rule {
        self.begin();
        let argument = |&sort: &Sort| match sort {
            Sort::Goal | Sort::Relation => Term::Var(self.declare(sort)),
            _ => self.term(sort, 2),
        };
        let head = parameters.iter().map(argument).collect();
        let body = match position == 0 && self.below(3) > 0 {
            true => self.call().unwrap_or(Goal::True),
            false => self.goal(2),
        };
        self.finish(head, body)
    }

    fn building_rule(&mut self, arity: usize, is_fact: bool) -> Rule {
        self.in_scope.clear();
        let depth = if is_fact { self.below(2) } else { 2 };
        let head = (0..arity).map(|_| self.built(depth)).collect();
        let parts = if is_fact { 0 } else { self.variables.len() };
        let body = (0..parts).fold(Goal::True, |body, part| {
            Goal::And(body.into(), self.building_goal(part, true).into())
        });
        self.finish(head, body)
    }

    /// Most of its variables are new.
    fn built(&mut self, depth: usize) -> Term {
        match (self.below(12), self.variable(Sort::Value)) {
            (0, Some(shared)) => Term::Var(shared),
            (1..4, _) if depth < 2 => Term::Var(self.declare(Sort::Value)),
            (4..8, _) if depth == 0 => Term::Var(self.declare(Sort::Value)),
            _ => {
                let (constructor, arity) = PLAIN[self.below(if depth == 0 { 2 } else { 4 })];
                let args = (0..arity).map(|_| self.built(depth - 1));
                Term::Node(constructor, args.collect())
            }
        }
    }

    fn building_goal(&mut self, part: Variable, may_be_trivial: bool) -> Goal {
        match self.below(12) {
            0 if may_be_trivial => Goal::True,
            1 if may_be_trivial => Goal::Any(Term::Var(part)),
            2 if may_be_trivial => Goal::Equal(Term::Var(part), self.built(1), Sort::Value),
            3 => Goal::Or(
                self.building_goal(part, true).into(),
                self.building_goal(part, false).into(),
            ),
            4..7 => Goal::Atom(1, vec![self.built(1), Term::Var(part)]),
            _ => Goal::Atom(2 * self.below(2), vec![Term::Var(part)]),
        }
    }

    fn query(&mut self) -> Rule {
        self.begin();
        let relation = self.below(self.relations());
        let mut args = self.arguments(relation);
        *args.last_mut().unwrap() = Term::Var(0);
        let body = match self.below(3) {
            0 => Goal::Atom(relation, args),
            1 => Goal::And(self.goal(2).into(), Goal::Atom(relation, args).into()),
            _ => self.goal(3),
        };
        self.finish(Vec::new(), body)
    }

    fn variable(&mut self, sort: Sort) -> Option<Variable> {
        let is_fit = |&variable: &Variable| self.variables[variable] == sort;
        let fitting: Vec<Variable> = self.in_scope.iter().copied().filter(is_fit).collect();
        fitting.choose(&mut self.rng).copied()
    }

    fn bound<T>(
        &mut self,
        sort: Sort,
        is_name: bool,
        body: impl FnOnce(&mut Self) -> T,
    ) -> (Variable, Box<T>) {
        let variable = self.declare(sort);
        self.names.extend(is_name.then_some(variable));
        let body = body(self);
        self.names.retain(|&name| name != variable);
        self.in_scope.pop();
        (variable, body.into())
    }

    fn term(&mut self, sort: Sort, depth: usize) -> Term {
        match sort {
            Sort::Value => self.value(depth),
            Sort::Function if self.below(2) == 0 => Term::Var(self.variable(sort).unwrap()),
            Sort::Function => {
                let (variable, body) = self.bound(Sort::Value, true, |it| it.value(depth));
                Term::Lambda(variable, body)
            }
            _ => match (self.variable(sort), self.below(2)) {
                (Some(variable), 0) => Term::Var(variable),
                _ if sort == Sort::Goal => Term::Goal(self.goal(0).into()),
                (_, 0) => Term::Partial(1, vec![self.value(1)]),
                _ => Term::Partial(2 * self.below(2), Vec::new()),
            },
        }
    }

    fn value(&mut self, depth: usize) -> Term {
        let name = self.names.choose(&mut self.rng).copied().map(Term::Var);
        match (self.below(14), name) {
            (0..2, Some(name)) => name,
            (2..6, Some(name)) => Term::Apply(self.variable(Sort::Function).unwrap(), name.into()),
            (6, _) if self.has_binders && depth > 0 && self.below(2) == 0 => {
                let argument = self.value(depth - 1);
                Term::Apply(self.variable(Sort::Function).unwrap(), argument.into())
            }
            (7..9, _) if self.has_binders && depth > 0 => {
                Term::Node(Constructor::Lam, vec![self.term(Sort::Function, depth - 1)])
            }
            (9..13, _) => {
                let (constructor, arity) = PLAIN[self.below(if depth == 0 { 2 } else { 4 })];
                let args = (0..arity).map(|_| self.value(depth - 1));
                Term::Node(constructor, args.collect())
            }
            _ => Term::Var(self.variable(Sort::Value).unwrap()),
        }
    }

    /// A `!=` with wildcards on one side or both.
    fn mismatch(&mut self) -> Goal {
        let mut sides = [self.pattern(2), self.value(1)];
        if self.below(3) == 0 {
            sides[1] = self.pattern(1);
        }
        sides.rotate_left(self.below(2));
        let [left, right] = sides;
        Goal::Differ(left, right, Sort::Value)
    }

    fn pattern(&mut self, depth: usize) -> Term {
        match self.below(4) {
            0 if depth == 0 => self.value(1),
            _ if depth == 0 => Term::Wildcard,
            0 if self.has_binders => Term::Node(Constructor::Lam, vec![Term::Wildcard]),
            choice => {
                let (constructor, arity) = PLAIN[2 + choice % 2];
                let args = (0..arity).map(|_| {
                    let depth = self.below(depth);
                    self.pattern(depth)
                });
                Term::Node(constructor, args.collect())
            }
        }
    }

    fn arguments(&mut self, relation: RelationNo) -> Vec<Term> {
        let sorts = SIGNATURES[relation].iter();
        sorts.map(|&sort| self.term(sort, 1)).collect()
    }

    fn call(&mut self) -> Option<Goal> {
        match (self.variable(Sort::Goal), self.variable(Sort::Relation)) {
            (Some(goal), _) => Some(Goal::Call(goal, Vec::new())),
            (_, Some(relation)) => Some(Goal::Call(relation, vec![self.value(1)])),
            _ => None,
        }
    }

    fn goal(&mut self, depth: usize) -> Goal {
        let Some(depth) = depth.checked_sub(1) else {
            return self.leaf();
        };
        match self.below(16) {
            0..3 => Goal::And(self.goal(depth).into(), self.goal(depth).into()),
            3..5 => Goal::Or(self.goal(depth).into(), self.goal(depth).into()),
            5 => {
                let sort = self.sort();
                let (variable, body) = self.bound(sort, false, |it| it.goal(depth + 1));
                Goal::Exists(variable, body)
            }
            6 if self.negates => Goal::Not(self.goal(depth).into()),
            7..10 if self.has_binders => {
                let (variable, body) = self.bound(Sort::Value, true, |it| it.goal(depth + 1));
                Goal::Forall(variable, body)
            }
            10..13 if self.assumes => {
                let relation = self.below(FIRST_ORDER);
                let (args, linear) = (self.arguments(relation), self.rng.random());
                self.assumed.push(Goal::Atom(relation, args.clone()));
                let body = self.goal(depth + 1).into();
                self.assumed.pop();
                Goal::Assume {
                    relation,
                    args,
                    linear,
                    body,
                }
            }
            13 if self.assumes => Goal::Bang(self.goal(depth).into()),
            _ => self.leaf(),
        }
    }

    fn sort(&mut self) -> Sort {
        match self.has_binders && self.below(4) == 0 {
            true => Sort::Function,
            false => Sort::Value,
        }
    }

    fn leaf(&mut self) -> Goal {
        let sort = self.sort();
        let assumed = self.assumed.choose(&mut self.rng).cloned();
        match (self.below(24), assumed, self.call()) {
            (1..3, ..) if self.has_binders => {
                let [a, b] = [(); 2].map(|()| self.term(Sort::Function, 1));
                Goal::Equal(a, b, Sort::Function)
            }
            (0, ..) => [Goal::True, Goal::False][self.below(2)].clone(),
            (1..7, ..) => Goal::Equal(self.term(sort, 2), self.term(sort, 2), sort),
            (7..10, ..) if self.negates => {
                Goal::Differ(self.term(sort, 1), self.term(sort, 1), sort)
            }
            (20..22, ..) if self.negates => self.mismatch(),
            (10..12, ..) => Goal::Any(self.value(1)),
            (12, ..) if self.assumes => Goal::Absorb,
            (13..17, Some(assumed), _) => assumed,
            (17..20, _, Some(call)) => call,
            _ => {
                let relation = self.below(self.relations());
                Goal::Atom(relation, self.arguments(relation))
            }
        }
    }
}
