//! Building a rule's terms, and matching its head.

use super::Machine;
use crate::code::{Clause, Match, Slot, Template};
use crate::term::{Addr, Cell, Heap, Scope, Tag};

/// The dereferenced term that `template` stands for, with the slots at `base`.
#[inline(always)]
pub(super) fn build(heap: &mut Heap, template: &Template, base: Addr) -> Cell {
    if let Template::Slot(slot) = template {
        heap.load(base + slot.0)
    } else {
        build_compound(heap, template, base)
    }
}

fn build_compound(heap: &mut Heap, template: &Template, base: Addr) -> Cell {
    match template {
        Template::Node(functor, args) => heap.build_node(*functor, args.len(), |heap, position| {
            build(heap, &args[position], base)
        }),
        Template::Lambda(slot, ty, body) => {
            let name: Cell = heap.name(Scope::ROOT, *ty);
            heap.init(base + slot.0, name);
            let body: Cell = build(heap, body, base);
            heap.lambda(name, body)
        }
        Template::Apply(parts, ty) => {
            let argument: Cell = build(heap, &parts[1], base);
            let function: Cell = build(heap, &parts[0], base);
            heap.apply(function, argument, *ty)
        }
        Template::Slot(slot) => heap.load(base + slot.0),
        Template::Constant(cell) => *cell,
    }
}

/// The atom that a goal or relation makes with further arguments, if it is known.
pub(super) fn complete_atom(
    heap: &mut Heap,
    head: Cell,
    args: &[Template],
    base: Addr,
) -> Option<Cell> {
    let head: Cell = Some(heap.resolve(head)).filter(|head| head.is(Tag::Node))?;
    if args.is_empty() {
        return Some(head);
    }
    let mut terms: Vec<Cell> = (0..head.arity())
        .map(|position| heap.arg(head, position))
        .collect();
    terms.extend(args.iter().map(|arg| build(heap, arg, base)));
    Some(heap.node(head.ctor(), &terms))
}

impl Machine {
    #[inline(always)]
    pub(super) fn build(&mut self, template: &Template, base: Addr) -> Cell {
        build(&mut self.heap, template, base)
    }

    /// Unifies the arguments at `base` with the head, and sets the rule's other variables.
    #[inline(always)]
    pub(super) fn match_head(&mut self, clause: &Clause, base: Addr) -> bool {
        if !self.match_steps(&clause.head, base) {
            return false;
        }
        if clause.locals.start < clause.locals.end {
            self.init_locals(clause, base, self.context_at(base + Slot::CONTEXT.0).scope);
        }
        true
    }

    #[inline(always)]
    fn match_steps(&mut self, mut steps: &[Match], base: Addr) -> bool {
        while let [step, rest @ ..] = steps {
            steps = rest;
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
        true
    }

    #[inline(always)]
    pub(super) fn init_locals(&mut self, clause: &Clause, base: Addr, scope: Scope) {
        let mut slot: u32 = clause.locals.start;
        self.heap.unbound += clause.locals.end - slot;
        while slot < clause.locals.end {
            self.heap.init(base + slot, Cell::free(scope));
            slot += 1;
        }
    }

    #[inline(always)]
    fn match_node(&mut self, base: Addr, source: Slot, functor: Cell, targets: Addr) -> bool {
        let scope: Scope = self.context_at(base + Slot::CONTEXT.0).scope;
        let Some(term) = self
            .heap
            .as_node(Cell::reference(base + source.0), functor, scope)
        else {
            return false;
        };
        let mut position: u32 = functor.arity();
        while position > 0 {
            position -= 1;
            self.heap
                .init(targets + position, Cell::reference(term.addr() + position));
        }
        true
    }
}
