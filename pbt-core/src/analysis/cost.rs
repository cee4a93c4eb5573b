//! The least size and height that a goal needs, and whether its proofs can grow without end.

use super::TypeFacts;
use crate::rules::{Goal, Program, RelIx, Rule, VarIx};
use crate::types::{Shape, TypeIx};

/// The cost of a goal that has no finite proof.
pub(crate) const NEVER: u32 = 1 << 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Growth {
    Bounded,
    /// Reaches a recursive relation, but not the one that it stands in.
    Unbounded,
    /// Reaches the relation that it stands in.
    Recursive,
}

/// Lower bounds, which take no account of the arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cost {
    pub(crate) steps: u32,
    pub(crate) height: u32,
    pub(crate) growth: Growth,
}

impl Cost {
    pub(crate) const FREE: Self = Self {
        steps: 0,
        height: 0,
        growth: Growth::Bounded,
    };
    pub(crate) const HYPOTHESIS: Self = Self {
        steps: 1,
        height: 1,
        ..Self::FREE
    };
    const IMPOSSIBLE: Self = Self {
        steps: NEVER,
        height: NEVER,
        ..Self::FREE
    };

    #[inline(always)]
    pub(crate) fn add(left: u32, right: u32) -> u32 {
        (left + right).min(NEVER)
    }

    fn and(self, other: Self) -> Self {
        Self {
            steps: Self::add(self.steps, other.steps),
            height: self.height.max(other.height),
            growth: self.growth.max(other.growth),
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            steps: self.steps.min(other.steps),
            height: self.height.min(other.height),
            growth: self.growth.max(other.growth),
        }
    }
}

/// The costs of a program's relations, and which reach which.
pub(crate) struct Costs<'a> {
    program: &'a Program,
    types: &'a [TypeFacts],
    pub(super) declared: usize,
    relations: Vec<Cost>,
    pub(crate) assumable: Vec<bool>,
    /// `reaches[a][b]`: a proof of `a` may contain one of `b`, below its root.
    reaches: Vec<Vec<bool>>,
}

impl<'a> Costs<'a> {
    pub(crate) fn of(program: &'a Program, types: &'a [TypeFacts], declared: usize) -> Self {
        let count: usize = program.relations.len();
        let mut costs: Self = Self {
            program,
            types,
            declared,
            relations: vec![Cost::IMPOSSIBLE; count],
            assumable: vec![false; count],
            reaches: program.reaches(),
        };
        costs.find_assumable();
        costs.close_cycles();
        for relation in 0..count {
            let loops =
                |other: usize| costs.reaches[relation][other] && costs.reaches[other][other];
            if (0..count).any(loops) {
                costs.relations[relation].growth = Growth::Unbounded;
            }
        }
        while costs.lower() {}
        costs
    }

    /// A filler leaves to `any` the maps that an invariant may have begun. That is a call too, if it leads back.
    fn close_cycles(&mut self) {
        for owner in self.declared..self.reaches.len() {
            let mut fillers: Vec<RelIx> = Vec::new();
            for rule in &self.program.relations[owner].rules {
                rule.body.visit(&mut |goal| {
                    if let Goal::Any(_, ty) = goal {
                        fillers.extend(self.filler(*ty));
                    }
                });
            }
            fillers.retain(|it| self.reaches[it.index()][owner]);
            for filler in fillers {
                let mut gained: Vec<bool> = self.reaches[filler.index()].clone();
                gained[filler.index()] = true;
                for (at, row) in self.reaches.iter_mut().enumerate() {
                    if at == owner || row[owner] {
                        (row.iter_mut().zip(&gained)).for_each(|(own, &more)| *own |= more);
                    }
                }
            }
        }
    }

    fn find_assumable(&mut self) {
        let program: &Program = self.program;
        for body in program.bodies() {
            body.visit(&mut |goal| match goal {
                Goal::Assume { hypothesis, .. } => match **hypothesis {
                    Goal::Atom(relation, _) => self.assumable[relation.index()] = true,
                    _ => self.assumable[..self.declared].fill(true),
                },
                Goal::Forall(..) => {
                    // `any` offers the names in scope as hypotheses of its own relations.
                    for ty in program.types.all() {
                        if let Some(filler) = self.filler(ty)
                            && program.types.has_variables(ty)
                        {
                            self.assumable[filler.index()] = true;
                        }
                    }
                }
                _ => {}
            });
        }
    }

    /// One round of lowering the estimates. Returns whether any fell.
    fn lower(&mut self) -> bool {
        let mut fell: bool = false;
        for (index, relation) in self.program.relations.iter().enumerate() {
            let old: Cost = self.relations[index];
            let start: Cost = if self.assumable[index] {
                old.or(Cost::HYPOTHESIS)
            } else {
                old
            };
            let least: Cost = relation.rules.iter().fold(start, |least, rule| {
                least.or(self.rule(RelIx::new(index), rule))
            });
            self.relations[index] = Cost {
                growth: least.growth.min(Growth::Unbounded),
                ..least
            };
            fell |= self.relations[index] != old;
        }
        fell
    }

    pub(crate) fn relation(&self, relation: RelIx) -> Cost {
        self.relations[relation.index()]
    }

    pub(crate) fn rule(&self, owner: RelIx, rule: &Rule) -> Cost {
        let body: Cost = self.goal(Some(owner), &rule.body);
        let own: u32 = self.program.relations[owner].is_the_users().into();
        Cost {
            steps: Cost::add(body.steps, own),
            height: Cost::add(body.height, own),
            ..body
        }
    }

    /// Whether a value of type `outer` is, or may contain, one of type `inner`.
    pub(crate) fn may_hold(&self, outer: TypeIx, inner: TypeIx) -> bool {
        (self.filler(outer).zip(self.filler(inner))).is_some_and(|(outer, inner)| {
            outer == inner || self.reaches[outer.index()][inner.index()]
        })
    }

    pub(crate) fn goal(&self, owner: Option<RelIx>, goal: &Goal) -> Cost {
        match goal {
            Goal::False => Cost::IMPOSSIBLE,
            Goal::Atom(relation, _) => match owner {
                Some(owner)
                    if owner == *relation || self.reaches[relation.index()][owner.index()] =>
                {
                    Cost {
                        growth: Growth::Recursive,
                        ..self.relation(*relation)
                    }
                }
                _ => self.relation(*relation),
            },
            Goal::Call(..) => Cost {
                growth: match owner.and_then(|it| self.program.relations[it].closure) {
                    Some(_) => Growth::Recursive,
                    None => Growth::Unbounded,
                },
                ..Cost::FREE
            },
            // The term may have no hole, so nothing is sure to be spent.
            Goal::Any(_, ty) => match self.filler(*ty) {
                Some(filler)
                    if owner.is_some_and(|it| {
                        it.index() >= self.declared && self.reaches[filler.index()][it.index()]
                    }) =>
                {
                    Cost {
                        growth: Growth::Recursive,
                        ..Cost::FREE
                    }
                }
                Some(filler) => Cost {
                    growth: self.relation(filler).growth,
                    ..Cost::FREE
                },
                None => Cost::FREE,
            },
            Goal::And(goals) => goals
                .iter()
                .fold(Cost::FREE, |all, goal| all.and(self.goal(owner, goal))),
            Goal::Or(left, right) => self.goal(owner, left).or(self.goal(owner, right)),
            Goal::Exists(_, body)
            | Goal::Forall(_, body)
            | Goal::Bang(body)
            | Goal::Assume { body, .. } => self.goal(owner, body),
            _ => Cost::FREE,
        }
    }

    /// The most premises that lead back to `owner` in one proof of `goal`.
    pub(crate) fn recursive_premises(&self, owner: Option<RelIx>, goal: &Goal) -> u32 {
        let count = |goal: &Goal| self.recursive_premises(owner, goal);
        match goal {
            Goal::And(goals) => goals.iter().map(count).sum(),
            Goal::Or(left, right) => count(left).max(count(right)),
            Goal::Exists(_, body)
            | Goal::Forall(_, body)
            | Goal::Bang(body)
            | Goal::Assume { body, .. } => count(body),
            _ => (self.goal(owner, goal).growth == Growth::Recursive).into(),
        }
    }

    /// Whether each proof of the goal leads back to `owner`, whichever side of a `||` it takes.
    pub(crate) fn always_recurses(&self, owner: RelIx, goal: &Goal) -> bool {
        let does = |goal: &Goal| self.always_recurses(owner, goal);
        match goal {
            Goal::And(goals) => goals.iter().any(does),
            Goal::Or(left, right) => does(left) && does(right),
            Goal::Exists(_, body)
            | Goal::Forall(_, body)
            | Goal::Bang(body)
            | Goal::Assume { body, .. } => does(body),
            _ => self.goal(Some(owner), goal).growth == Growth::Recursive,
        }
    }

    /// Whether the type has values of every size.
    pub(crate) fn is_recursive_type(&self, ty: TypeIx) -> bool {
        (self.filler(ty)).is_some_and(|filler| self.relation(filler).growth != Growth::Bounded)
    }

    /// Whether more than one value that can grow lies side by side in values of these types.
    pub(crate) fn have_several_parts(&self, mut types: Vec<TypeIx>) -> bool {
        let mut opened: Vec<TypeIx> = Vec::new();
        loop {
            types.retain(|&it| self.is_recursive_type(it));
            let [only] = types[..] else {
                return types.len() > 1;
            };
            match &mut self.program.types.constructors(only)[..] {
                [fields] if !opened.contains(&only) => types = std::mem::take(fields),
                _ => return false,
            }
            opened.push(only);
        }
    }

    /// Whether it is a list, set or map whose elements hold a type that contains itself other than as the rest of a list.
    pub(crate) fn is_list_of_trees(&self, ty: TypeIx) -> bool {
        let Shape::List { element, .. } = *self.program.types.shape(ty) else {
            return false;
        };
        let is_tree = |inner: usize| {
            let own: TypeIx = self.program.relations[inner].parameters[0];
            self.reaches[inner][inner]
                && matches!(self.program.types.shape(own), Shape::Data { .. })
        };
        self.filler(element).is_some_and(|filler| {
            (self.declared..self.reaches.len())
                .any(|it| self.reaches[filler.index()][it] && is_tree(it))
        })
    }

    /// Whether a value of the type may have several parts that contain the type again.
    pub(crate) fn is_branching_type(&self, ty: TypeIx) -> bool {
        self.filler(ty).is_some_and(|filler| {
            let mut rules = self.program.relations[filler].rules.iter();
            rules.any(|rule| self.recursive_premises(Some(filler), &rule.body) > 1)
        })
    }

    /// Whether some rule on a way from the relation back to itself has several recursive premises.
    pub(crate) fn lies_in_a_tree(&self, relation: RelIx) -> bool {
        let branches = |other: usize| {
            let mut rules = self.program.relations[other].rules.iter();
            self.reaches[relation.index()][other]
                && self.reaches[other][relation.index()]
                && rules
                    .any(|rule| self.recursive_premises(Some(RelIx::new(other)), &rule.body) > 1)
        };
        (0..self.reaches.len()).any(branches)
    }

    /// Whether a proof of `outer` may contain one of `inner`, and not the other way round.
    pub(crate) fn lies_below(&self, inner: RelIx, outer: RelIx) -> bool {
        self.reaches[outer.index()][inner.index()] && !self.reaches[inner.index()][outer.index()]
    }

    /// Whether a recursive relation may come to a Rust block that reads more than scalars.
    pub(crate) fn hands_terms_to_rust(&self, relation: RelIx) -> bool {
        let mut found: bool = false;
        for (other, &is_reached) in
            (self.program.relations.iter()).zip(&self.reaches[relation.index()])
        {
            for rule in other.rules.iter().filter(|_| is_reached) {
                let is_term =
                    |it: &VarIx| self.program.types.scalar(rule.variables[*it].ty).is_none();
                rule.body.visit(&mut |goal| {
                    found |= matches!(goal, Goal::Rust(call) if call.reads.iter().any(is_term))
                });
            }
        }
        found
    }

    /// Whether the relation is a filler, and its proofs have nothing but others.
    pub(crate) fn only_fills(&self, relation: RelIx) -> bool {
        let is_plain = |other: usize| {
            let mut has_test: bool = false;
            for rule in &self.program.relations[other].rules {
                rule.body
                    .visit(&mut |goal| has_test |= matches!(goal, Goal::Rust(_) | Goal::Not(..)));
            }
            other >= self.declared && !has_test
        };
        let reached = (0..self.reaches.len()).filter(|&it| self.reaches[relation.index()][it]);
        is_plain(relation.index()) && reached.into_iter().all(is_plain)
    }

    /// Whether a proof of the relation may use hypotheses.
    pub(crate) fn uses_hypotheses(&self, relation: RelIx) -> bool {
        let mut reached = self.reaches[relation.index()].iter().zip(&self.assumable);
        self.assumable[relation.index()]
            || reached.any(|(&reaches, &assumable)| reaches && assumable)
    }

    fn filler(&self, ty: TypeIx) -> Option<RelIx> {
        self.types[ty.index()].filler
    }

    /// The declared relations that a proof of `given` may contain or negate.
    pub(crate) fn reached_by_given(&self) -> Vec<RelIx> {
        let first: Vec<RelIx> = self
            .program
            .mentioned(&self.program.query.variables, &self.program.query.given);
        let reached = |other: &RelIx| {
            first
                .iter()
                .any(|start| start == other || self.reaches[start.index()][other.index()])
        };
        (0..self.declared).map(RelIx::new).filter(reached).collect()
    }

    /// The relations whose hypotheses could bear on a proof of `relation`.
    pub(crate) fn relevant_hypotheses(&self, relation: RelIx) -> Box<[RelIx]> {
        let is_reached = |other: usize| self.reaches[relation.index()][other];
        // A goal held in a variable may be any goal.
        let mut calls_variable: bool = false;
        for other in (0..self.declared).filter(|&it| it == relation.index() || is_reached(it)) {
            for rule in &self.program.relations[other].rules {
                (rule.body).visit(&mut |goal| calls_variable |= matches!(goal, Goal::Call(..)));
            }
        }
        let relevant =
            |&other: &usize| self.assumable[other] && (calls_variable || is_reached(other));
        (0..self.declared)
            .filter(relevant)
            .map(RelIx::new)
            .collect()
    }
}
