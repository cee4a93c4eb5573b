//! Building a rule's terms, and matching its head.

use super::machine::Machine;
use crate::code::{Clause, Match, Slot, Template};
use crate::term::{Addr, Cell, Scope, Tag};

impl Machine {
    /// The dereferenced term that `template` stands for, with the slots at `base`.
    #[inline(always)]
    pub(super) fn build(&mut self, template: &Template, base: Addr) -> Cell {
        match template {
            Template::Slot(slot) => self.heap.load(base + slot.0),
            Template::Constant(cell) => *cell,
            _ => self.build_compound(template, base),
        }
    }

    fn build_compound(&mut self, template: &Template, base: Addr) -> Cell {
        match template {
            Template::Node(functor, args) => {
                let start: Addr = self.heap.allocate(args.len() as u32);
                let mut closed: bool = true;
                for (position, arg) in (0..).zip(args) {
                    let term: Cell = self.build(arg, base);
                    closed &= self.heap.embed(term).is_closed();
                    self.heap.init(start + position, term);
                }
                if closed {
                    functor.at(start).closed()
                } else {
                    functor.at(start)
                }
            }
            Template::Lambda(slot, ty, body) => {
                let name: Cell = self.heap.name(Scope::ROOT, *ty);
                self.heap.init(base + slot.0, name);
                let body: Cell = self.build(body, base);
                self.heap.lambda(name, body)
            }
            Template::Apply(parts, ty) => {
                let argument: Cell = self.build(&parts[1], base);
                let function: Cell = self.build(&parts[0], base);
                self.heap.apply(function, argument, *ty)
            }
            Template::Slot(_) | Template::Constant(_) => self.build(template, base),
        }
    }

    /// Unifies the arguments at `base` with the head, and sets the rule's other variables.
    #[inline(always)]
    pub(super) fn match_head(&mut self, clause: &Clause, base: Addr) -> bool {
        for step in &clause.head {
            let matched: bool = match *step {
                Match::Node {
                    source,
                    functor,
                    first,
                } => self.match_node(base, source, functor, base + first.0),
                Match::Constant(source, constant) => {
                    let term: Cell = self.heap.load(base + source.0);
                    if term.is(Tag::Ref) {
                        self.heap.bind(term.addr(), constant);
                    }
                    term == constant || term.is(Tag::Ref) || self.heap.unify(term, constant)
                }
                Match::Same(left, right) => self.heap.unify(
                    Cell::reference(base + left.0),
                    Cell::reference(base + right.0),
                ),
            };
            if !matched {
                return false;
            }
        }
        if !clause.locals.is_empty() {
            self.init_locals(clause, base, self.context_at(base + Slot::CONTEXT.0).scope);
        }
        true
    }

    #[inline(always)]
    pub(super) fn init_locals(&mut self, clause: &Clause, base: Addr, scope: Scope) {
        self.heap.unbound += clause.locals.len() as u32;
        for slot in clause.locals.clone() {
            self.heap.init(base + slot, Cell::free(scope));
        }
    }

    #[inline(always)]
    fn match_node(&mut self, base: Addr, source: Slot, functor: Cell, targets: Addr) -> bool {
        let mut term: Cell = self.heap.load(base + source.0);
        if term.is(Tag::Ref) {
            // The arguments are new variables of the same scope, so nothing needs checking.
            let node: Cell = self.fresh_node(functor, self.heap.raw(term.addr()).scope());
            self.heap.bind(term.addr(), node);
            term = node;
        } else if !term.has_functor_of(functor) {
            match term
                .is(Tag::Apply)
                .then(|| self.match_application(base, term, functor))
            {
                Some(Some(node)) => term = node,
                _ => return false,
            }
        }
        for position in 0..functor.arity() {
            self.heap
                .init(targets + position, Cell::reference(term.addr() + position));
        }
        true
    }

    #[inline(always)]
    fn fresh_node(&mut self, functor: Cell, scope: Scope) -> Cell {
        let start: Addr = self.heap.allocate(functor.arity());
        for position in 0..functor.arity() {
            self.heap
                .init(start + position, Cell::free(scope).embedded());
        }
        self.heap.unbound += functor.arity();
        functor.at(start)
    }

    #[inline(never)]
    fn match_application(&mut self, base: Addr, term: Cell, functor: Cell) -> Option<Cell> {
        let term: Cell = self.heap.resolve(term);
        if term.has_functor_of(functor) {
            return Some(term);
        }
        let node: Cell = self.fresh_node(functor, self.context_at(base + Slot::CONTEXT.0).scope);
        self.heap.unify(term, node).then_some(node)
    }
}
