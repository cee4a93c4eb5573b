//! Higher-order pattern unification, with the occurs check.

use std::collections::HashSet;

use super::cell::{Cell, Scope, Tag};
use super::heap::{Heap, Mark, Wake};
use super::reduce::{Environment, Environments};
use crate::lean;

/// Buffers that unification reuses.
#[derive(Clone, Debug, Default)]
pub(super) struct UnifyScratch {
    pairs: Vec<(Cell, Cell)>,
    visits: Vec<Visit>,
    allowed: Environments,
}

impl UnifyScratch {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.pairs.as_slice()) + size_of_val(self.visits.as_slice())
    }
}

/// A part of the term that a variable is about to be bound to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Visit {
    term: Cell,
    /// The names that may occur here beyond the variable's own.
    allowed: Environment,
    /// False inside the argument of an unknown function, which might drop it.
    rigid: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Solved {
    Yes,
    No,
    NotYet,
}

impl Visit {
    fn violated(self) -> Solved {
        if self.rigid {
            Solved::No
        } else {
            Solved::NotYet
        }
    }
}

impl Heap {
    /// Unifies two terms. What lies outside the pattern fragment is left in `woken`.
    #[inline(always)]
    pub(crate) fn unify(&mut self, left: Cell, right: Cell) -> bool {
        let (left, right): (Cell, Cell) = (self.deref(left), self.deref(right));
        if left == right {
            return true;
        }
        if left.is(Tag::Ref) && self.binds_plainly(left, right) {
            self.bind(left.addr(), right);
            return true;
        }
        self.unify_all(left, right)
    }

    /// Whether two dereferenced terms unify. Nothing is bound, and nothing may have been woken.
    #[inline(always)]
    pub(crate) fn could_unify(&mut self, [left, right]: [Cell; 2]) -> bool {
        left == right
            || !left.clashes_with(right) && {
                let mark: Mark = self.mark();
                let unifies: bool = self.unify_all(left, right);
                self.undo(mark);
                unifies
            }
    }

    /// Unifies a term with a node of `functor` whose fields are new, and returns the node. `scope`
    /// has all the names that the term can mention.
    #[inline(always)]
    pub(crate) fn as_node(&mut self, term: Cell, functor: Cell, scope: Scope) -> Option<Cell> {
        let term: Cell = self.deref(term);
        if term.has_functor_of(functor) {
            Some(term)
        } else if term.is(Tag::Ref) {
            // The fields have the variable's own scope, so nothing needs checking.
            let node: Cell = self.fresh_node(functor, self.scope_of(term));
            self.bind(term.addr(), node);
            Some(node)
        } else {
            term.is(Tag::Apply)
                .then(|| self.application_as_node(term, functor, scope))?
        }
    }

    #[inline(never)]
    fn application_as_node(&mut self, term: Cell, functor: Cell, scope: Scope) -> Option<Cell> {
        let term: Cell = self.resolve(term);
        if term.has_functor_of(functor) {
            return Some(term);
        }
        let node: Cell = self.fresh_node(functor, scope);
        self.unify(term, node).then_some(node)
    }

    /// Whether `variable` can take `term` with no traversal.
    #[inline(always)]
    fn binds_plainly(&self, variable: Cell, term: Cell) -> bool {
        let cell: Cell = self.raw(variable.addr());
        term.is_closed()
            || (term.is(Tag::Node) && !cell.is_embedded() && !self.has_names)
            || (term.is(Tag::Name) && self.reaches(cell.scope(), term.scope()))
    }

    #[inline(never)]
    fn unify_all(&mut self, mut left: Cell, mut right: Cell) -> bool {
        loop {
            (left, right) = (self.deref(left), self.deref(right));
            let mut nodes: u64 = 1;
            while left.is(Tag::Node) && right.has_functor_of(left) && left.addr() != right.addr() {
                nodes += 1;
                // The last field is followed in place, so a list needs no stack.
                (left, right) = if left.arity() == 2 {
                    let [ours, theirs]: [[Cell; 2]; 2] = [self.pair(left), self.pair(right)];
                    self.queue(ours[0], theirs[0]);
                    (ours[1], theirs[1])
                } else {
                    let last: u32 = left.arity() - 1;
                    (0..last).for_each(|at| self.queue(self.arg(left, at), self.arg(right, at)));
                    (self.arg(left, last), self.arg(right, last))
                };
            }
            if !self.tick(nodes) {
                self.unifying.pairs.clear();
                return false;
            }
            if left.is(Tag::Apply) || right.is(Tag::Apply) {
                (left, right) = (self.resolve(left), self.resolve(right));
                // Substitution can bind the variable that the other side has turned out to be.
                left = self.deref(left);
                if left.is(Tag::Node) && right.is(Tag::Node) {
                    continue;
                }
            }
            // One node may be marked closed on one side only.
            let is_same: bool = left == right || (left.is(Tag::Node) && right.has_functor_of(left));
            if !is_same && !self.unify_tops(left, right) {
                self.unifying.pairs.clear();
                return false;
            }
            match self.unifying.pairs.pop() {
                Some(pair) => (left, right) = pair,
                None => return true,
            }
        }
    }

    #[inline(always)]
    fn queue(&mut self, left: Cell, right: Cell) {
        if left != right {
            self.unifying.pairs.push((left, right));
        }
    }

    /// Unifies two different resolved terms that are not nodes of one constructor.
    fn unify_tops(&mut self, left: Cell, right: Cell) -> bool {
        match (left.tag(), right.tag()) {
            (Tag::Ref, Tag::Ref) => self.unify_variables(left, right),
            (Tag::Ref, Tag::Node | Tag::Small | Tag::Big | Tag::Name) => {
                self.bind_checked(left, right)
            }
            (Tag::Node | Tag::Small | Tag::Big | Tag::Name, Tag::Ref) => {
                self.bind_checked(right, left)
            }
            (Tag::Big, Tag::Big) => self.int_value(left) == self.int_value(right),
            (Tag::Lambda, _) => self.unify_functions(left, right),
            (_, Tag::Lambda) => self.unify_functions(right, left),
            (Tag::Apply, _) | (_, Tag::Apply) => self.unify_applications(left, right),
            _ => false,
        }
    }

    #[inline]
    fn bind_checked(&mut self, variable: Cell, term: Cell) -> bool {
        if self.binds_plainly(variable, term) {
            self.bind(variable.addr(), term);
            return true;
        }
        let solved: Solved = self.solve(variable, &[], term);
        self.settle(solved, variable, term)
    }

    fn settle(&mut self, solved: Solved, left: Cell, right: Cell) -> bool {
        if solved == Solved::NotYet {
            self.woken.push(Wake::Equation(left, right));
        }
        solved != Solved::No
    }

    fn unify_variables(&mut self, left: Cell, right: Cell) -> bool {
        // The variable that stays should have the smaller scope, then the constraints, then the age.
        let rank = |variable: Cell| {
            let cell: Cell = self.raw(variable.addr());
            (cell.scope().0, cell.watch().is_none(), variable.addr())
        };
        let (stays, goes): (Cell, Cell) = if rank(left) < rank(right) {
            (left, right)
        } else {
            (right, left)
        };
        if self.reaches(self.scope_of(goes), self.scope_of(stays)) {
            self.embed(stays);
            self.bind(goes.addr(), stays);
            return true;
        }
        self.solve(goes, &[], stays) == Solved::Yes
    }

    fn scope_of(&self, variable: Cell) -> Scope {
        self.raw(variable.addr()).scope()
    }

    fn unify_functions(&mut self, lambda: Cell, other: Cell) -> bool {
        // A failed binding may still succeed by eta: `f` equals `|x| f(x)`.
        if other.is(Tag::Ref) && self.solve(other, &[], lambda) == Solved::Yes {
            return true;
        }
        let own: Cell = self.arg(lambda, 0);
        let ty = self.name_type(own);
        let shared: bool = other.is(Tag::Lambda) && self.arg(other, 0) == own;
        let name: Cell = if shared {
            own
        } else {
            self.name(Scope::ROOT, ty)
        };
        let pair: (Cell, Cell) = (
            self.application(lambda, name, ty),
            self.application(other, name, ty),
        );
        self.unifying.pairs.push(pair);
        true
    }

    fn unify_applications(&mut self, left: Cell, right: Cell) -> bool {
        self.reduce_arguments(left);
        self.reduce_arguments(right);
        let (left, right): (Cell, Cell) = (self.deref(left), self.deref(right));
        let (left_head, right_head): (Cell, Cell) = (self.head(left), self.head(right));
        if !left_head.is(Tag::Ref) && !right_head.is(Tag::Ref) {
            let alike: bool = left.is(Tag::Apply) && right.is(Tag::Apply);
            if alike {
                for position in 0..2 {
                    let pair: (Cell, Cell) = (self.arg(left, position), self.arg(right, position));
                    self.unifying.pairs.push(pair);
                }
            }
            return alike;
        }
        let (left_names, right_names) = (self.pattern_names(left), self.pattern_names(right));
        let mut solved: Solved = Solved::NotYet;
        if left_head == right_head {
            if let (Some(names), Some(others)) = (left_names, right_names) {
                let agreeing = names
                    .iter()
                    .zip(others)
                    .filter(|(name, other)| *name == other);
                let kept: Vec<Cell> = agreeing.map(|(&name, _)| name).collect();
                self.prune(left_head, &names, &kept);
                return true;
            }
            if self.spine(left) == self.spine(right) {
                return true;
            }
        } else {
            // A bare variable goes first, since binding it builds nothing.
            let mut sides = [
                (left_head, left_names, right),
                (right_head, right_names, left),
            ];
            lean::sort_by_key(&mut sides, |(_, names, _)| names.as_ref().map(Vec::len));
            for (head, names, term) in sides {
                if let (Solved::NotYet, Some(names)) = (solved, names) {
                    let term: Cell = self.resolve(term);
                    let unchanged: bool = self.deref(head) == head;
                    solved = if unchanged {
                        self.solve(head, &names, term)
                    } else {
                        solved
                    };
                }
            }
        }
        self.settle(solved, left, right)
    }

    /// Makes the bindings that reducing a term's arguments needs, before its head is relied on.
    fn reduce_arguments(&mut self, mut term: Cell) {
        while term.is(Tag::Apply) {
            self.resolve_arg(term, 1);
            term = self.arg(term, 0);
        }
    }

    /// The arguments of an unknown function, if they are distinct names that it cannot mention.
    fn pattern_names(&mut self, term: Cell) -> Option<Vec<Cell>> {
        let head: Cell = self.head(term);
        if !head.is(Tag::Ref) {
            return None;
        }
        let mut names: Vec<Cell> = Vec::new();
        for (argument, _) in self.spine(term) {
            let name: Cell = self.resolve(argument);
            // It is looked for among the names before it, here and by whoever asked.
            if !self.tick(1 + names.len() as u64) || !self.is_new_name(head, name, &names) {
                return None;
            }
            names.push(name);
        }
        Some(names)
    }

    /// Whether a resolved term applies an unknown function to more than it can be solved for.
    pub(crate) fn is_beyond_patterns(&mut self, term: Cell) -> bool {
        term.is(Tag::Apply) && self.head(term).is(Tag::Ref) && self.pattern_names(term).is_none()
    }

    /// Makes the unknown function of such a term ignore the arguments that make it so.
    pub(crate) fn make_pattern(&mut self, term: Cell) {
        let head: Cell = self.head(term);
        let (mut parameters, mut kept, mut seen): (Vec<Cell>, Vec<Cell>, Vec<Cell>) =
            Default::default();
        for (argument, ty) in self.spine(term) {
            let (argument, parameter): (Cell, Cell) =
                (self.resolve(argument), self.name(Scope::ROOT, ty));
            if self.is_new_name(head, argument, &seen) {
                seen.push(argument);
                kept.push(parameter);
            }
            parameters.push(parameter);
        }
        if self.deref(head) == head {
            self.prune(head, &parameters, &kept);
        }
    }

    /// Whether an argument of `head` is a name that it can get in no other way.
    fn is_new_name(&self, head: Cell, argument: Cell, earlier: &[Cell]) -> bool {
        argument.is(Tag::Name)
            && !earlier.contains(&argument)
            && !self.reaches(self.scope_of(head), argument.scope())
    }

    /// Makes the unknown function `head` of `names` depend only on `kept`. Returns its new head.
    fn prune(&mut self, head: Cell, names: &[Cell], kept: &[Cell]) -> Cell {
        if kept.len() == names.len() {
            return head;
        }
        let narrower: Cell = self.variable(self.scope_of(head));
        let body: Cell = self.apply_to_names(narrower, kept);
        let function: Cell = self.abstract_over(names, body);
        self.bind(head.addr(), function);
        narrower
    }

    /// Solves `variable(names) == term`.
    fn solve(&mut self, variable: Cell, names: &[Cell], term: Cell) -> Solved {
        self.unifying.allowed.clear();
        let mut allowed: Environment = Environment::default();
        for &name in names {
            allowed = self.unifying.allowed.extend(allowed, name, name);
        }
        let mut visit: Visit = Visit {
            term,
            allowed,
            rigid: true,
        };
        let mut solved: Solved = Solved::Yes;
        let mut visits: usize = 0;
        let mut seen: Option<HashSet<Visit>> = None;
        loop {
            visits += 1;
            // More visits than cells: the term shares its parts, perhaps exponentially often.
            let is_repeat: bool =
                visits > self.len() && !seen.get_or_insert_default().insert(visit);
            visit.term = self.resolve(visit.term);
            self.reduce_arguments(visit.term);
            if self.deref(variable) != variable {
                // The term substitutes into the variable itself, which has made it a function.
                self.unifying.visits.clear();
                let applied: Cell = self.apply_to_names(variable, names);
                self.unifying.pairs.push((applied, term));
                return Solved::Yes;
            }
            let admitted: Solved = match is_repeat {
                // A part may be compared with each of the names.
                _ if !self.tick(1 + names.len() as u64) => Solved::No,
                true => Solved::Yes,
                false => self.admit(variable, visit),
            };
            match admitted {
                Solved::Yes => {}
                Solved::NotYet => solved = Solved::NotYet,
                Solved::No => {
                    self.unifying.visits.clear();
                    return Solved::No;
                }
            }
            match self.unifying.visits.pop() {
                Some(next) => visit = next,
                None => break,
            }
        }
        if solved == Solved::Yes {
            let body: Cell = self.embed(self.deref(term));
            let function: Cell = self.abstract_over(names, body);
            self.bind(variable.addr(), function);
        }
        solved
    }

    /// Whether the top of a resolved term may be part of `variable`'s value. Queues its parts.
    #[inline]
    fn admit(&mut self, variable: Cell, visit: Visit) -> Solved {
        let term: Cell = visit.term;
        match term.tag() {
            _ if term.is_closed() => {}
            Tag::Node => {
                for position in 0..term.arity() {
                    let term: Cell = self.arg(term, position);
                    if !term.is_closed() {
                        self.unifying.visits.push(Visit { term, ..visit });
                    }
                }
            }
            Tag::Lambda => {
                let name: Cell = self.arg(term, 0);
                let allowed: Environment = self.unifying.allowed.extend(visit.allowed, name, name);
                let term: Cell = self.arg(term, 1);
                self.unifying.visits.push(Visit {
                    term,
                    allowed,
                    ..visit
                });
            }
            Tag::Name if self.allows(variable, visit, term) => {}
            Tag::Ref if term != variable => return self.confine(variable, visit, term),
            Tag::Apply => return self.admit_application(variable, visit, term),
            _ => return visit.violated(),
        }
        Solved::Yes
    }

    fn allows(&self, variable: Cell, visit: Visit, name: Cell) -> bool {
        self.unifying.allowed.find(visit.allowed, name).is_some()
            || self.reaches(self.scope_of(variable), name.scope())
    }

    fn admit_application(&mut self, variable: Cell, visit: Visit, term: Cell) -> Solved {
        let mut head: Cell = self.head(term);
        if head == variable {
            return visit.violated();
        }
        if let Some(names) = self.pattern_names(term) {
            let allowed = names
                .iter()
                .filter(|&&name| self.allows(variable, visit, name));
            let kept: Vec<Cell> = allowed.copied().collect();
            if kept.len() < names.len() && !visit.rigid {
                return Solved::NotYet;
            }
            head = self.prune(head, &names, &kept);
        } else {
            let rigid: bool = visit.rigid && !head.is(Tag::Ref);
            for (term, _) in self.spine(term) {
                self.unifying.visits.push(Visit {
                    term,
                    rigid,
                    ..visit
                });
            }
        }
        self.unifying.visits.push(Visit {
            term: head,
            ..visit
        });
        Solved::Yes
    }

    /// Takes out of `inner`'s reach the names that `variable`'s value may not mention here.
    #[inline]
    fn confine(&mut self, variable: Cell, visit: Visit, inner: Cell) -> Solved {
        let outer: Scope = self.scope_of(variable);
        let mut common: Scope = self.scope_of(inner);
        let mut kept: Vec<Cell> = Vec::new();
        let mut dropped: bool = false;
        while !self.reaches(outer, common) {
            let name: Cell = Cell::pointer(Tag::Name, common.0);
            match self.unifying.allowed.find(visit.allowed, name) {
                Some(_) => kept.insert(0, name),
                None => dropped = true,
            }
            common = self.parent(common);
        }
        if dropped && !visit.rigid {
            return Solved::NotYet;
        } else if dropped && kept.is_empty() {
            self.assign(inner.addr(), self.raw(inner.addr()).at(common.0));
        } else if dropped {
            self.raise(inner, common, &kept);
        }
        Solved::Yes
    }
}
