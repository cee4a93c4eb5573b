//! Decoding terms that are too deep to recurse through.
//!
//! A walk by the type table finds each node at which recursion would stop. These nodes cut the
//! term into shallow pieces, which are decoded from the bottom up: when the code for a piece
//! reaches a cut, the value below it is ready.

use std::any::{Any, TypeId};

use super::derived::DecodeAny;
use super::{Binder, Decoder, Node, Part};
use crate::term::{Cell, Tag};
use crate::types::{Shape, TypeIx, Types};

enum Task {
    Visit(Part, TypeIx),
    Close(Binder),
    /// Decodes the piece at `top`. The values from position `below` on are those at its cuts.
    Build {
        top: Cell,
        decode: DecodeAny,
        below: usize,
    },
}

impl Decoder<'_> {
    /// The value of a node of the derived type `T` that is none of its variants: one that lies
    /// too deep, or a term that has no value.
    #[cold]
    #[inline(never)]
    pub fn other<T: 'static>(&mut self, node: Node) -> Option<T> {
        if node.variant != Node::DEEP {
            return self.mismatch(node.term);
        }
        let value: Box<dyn Any> = self.deep_value(node, TypeId::of::<T>())?;
        Some(*value.downcast().expect("cuts are met in the walk's order"))
    }

    fn deep_value(&mut self, node: Node, id: TypeId) -> Option<Box<dyn Any>> {
        if self.error.is_some() {
            return None;
        }
        if let Some(value) = self.ready.pop() {
            return Some(value);
        }
        let ty: TypeIx = self.types.find(id).expect("a type is described before use");
        let (term, depth) = (node.term, node.depth);
        let mut tasks: Vec<Task> = vec![Task::Visit(Part { term, depth }, ty)];
        let mut values: Vec<Box<dyn Any>> = Vec::new();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Close(binder) => self.close(binder),
                _ if self.error.is_some() => {}
                Task::Visit(part, ty) => self.visit(part, ty, values.len(), &mut tasks),
                Task::Build { top, decode, below } => {
                    self.ready.extend(values.drain(below..).rev());
                    values.extend(decode(self, Part::root(top)));
                }
            }
        }
        values.pop().filter(|_| self.error.is_none())
    }

    /// Schedules the parts of a term in the order, and at the depths, that decoding reads them.
    fn visit(&mut self, part: Part, ty: TypeIx, values: usize, tasks: &mut Vec<Task>) {
        let types: &Types = self.types;
        if let Shape::Function { result, .. } = *types.shape(ty) {
            let binder: Binder = self.open(part);
            tasks.extend([Task::Close(binder), Task::Visit(binder.body, result)]);
            return;
        }
        let node: Node = match types.decoder::<DecodeAny>(ty) {
            None => self.node(part),
            Some(&decode) => match self.variant(part) {
                cut if cut.variant == Node::DEEP => {
                    tasks.push(Task::Build {
                        top: cut.term,
                        decode,
                        below: values,
                    });
                    self.variant(Part::root(cut.term))
                }
                node => node,
            },
        };
        if !node.term.is(Tag::Node) {
            return;
        }
        for position in (0..node.term.arity()).rev() {
            let field: TypeIx = types.field_type(ty, node.term.ctor(), position as usize);
            tasks.push(Task::Visit(node.field(position), field));
        }
    }
}
