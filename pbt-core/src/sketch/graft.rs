//! Completing the sketch of a recalled case. Its proof was found with the values given, so it
//! lacks the choices by which `any` would have built them.

use std::collections::HashMap;

use super::index::{At, SketchIndex};
use super::{Key, Leaf, LeafIx, Node, NodeId, Sketch, VariableKey, Way};
use crate::code::Code;
use crate::rules::RelIx;
use crate::types::{CtorIx, ListKind, Shape, TypeIx};
use crate::value::{Form, Pool, Value};

/// The sketch in which each of these nodes builds its value.
pub(crate) fn graft(
    code: &Code,
    pool: &Pool,
    mut index: SketchIndex,
    values: &HashMap<NodeId, Value>,
) -> Sketch {
    let ids = index.sketch.nodes.iter().map(|node| node.id.0);
    let mut next_id: u32 = ids.max().unwrap_or(0) + 1;
    let mut grafts: Vec<(At, Vec<Node>)> = Vec::new();
    let mut at: At = 0;
    while at < index.len() {
        let node: Node = index.node(at);
        match (node.key, values.get(&node.id)) {
            (Key::Goal(filler), Some(&value)) if pool.is_closed(value) => {
                let nodes: Vec<Node> =
                    spell(code, pool, (filler, value), next_id, &mut index.sketch);
                next_id += nodes.len() as u32;
                grafts.push((at, nodes));
                at = index.span(at).end;
            }
            _ => at += 1,
        }
    }
    let parts: Vec<(At, &[Node])> = grafts.iter().map(|(at, nodes)| (*at, &nodes[..])).collect();
    index.replacing(&parts)
}

/// The nodes by which a filler builds a value. Its scalars are added to `sketch`.
fn spell(
    code: &Code,
    pool: &Pool,
    (filler, value): (RelIx, Value),
    first_id: u32,
    sketch: &mut Sketch,
) -> Vec<Node> {
    let program = &code.program;
    let mut nodes: Vec<Node> = Vec::new();
    let mut binders: Vec<NodeId> = Vec::new();
    let mut pending: Vec<(RelIx, Value, usize)> = vec![(filler, value, 0)];
    while let Some((filler, value, depth)) = pending.pop() {
        let id: NodeId = NodeId(first_id + nodes.len() as u32);
        let relation = &program.relations[filler];
        let ty: TypeIx = relation.parameters[0];
        let first_rule: Way = Way::Numbered(0);
        binders.truncate(depth);
        let (way, parts): (Way, Vec<(Value, TypeIx)>) =
            match (pool.form(value), program.types.shape(ty)) {
                (
                    _,
                    Shape::List {
                        kind: ListKind::Set | ListKind::Map,
                        ..
                    },
                ) => (first_rule, vec![(value, relation.rules[0].variables[1].ty)]),
                (&Form::Node(ctor @ CtorIx(number), ref args), _) => {
                    let field =
                        |(at, &arg): (usize, &Value)| (arg, program.field_type(ty, ctor, at));
                    (
                        Way::Numbered(number),
                        args.iter().enumerate().map(field).collect(),
                    )
                }
                (&Form::Lambda(body), &Shape::Function { result, .. }) => {
                    binders.push(id);
                    (first_rule, vec![(body, result)])
                }
                (Form::Bound(index), _) => {
                    let by: NodeId = binders[depth - 1 - index.index()];
                    (Way::Hypothesis { by, nth: 0 }, Vec::new())
                }
                _ => (Way::Open, Vec::new()),
            };
        let (first_hint, siblings): (u32, usize) = (sketch.hints.len() as u32, pending.len());
        for (position, &(part, ty)) in parts.iter().enumerate().rev() {
            if let (&Form::Scalar(value), Some(scalar)) =
                (pool.form(part), program.types.scalar(ty))
            {
                let nth: u32 = parts[..position]
                    .iter()
                    .filter(|other| other.1 == ty)
                    .count() as u32;
                sketch.hints.push((
                    VariableKey { name: "_", ty, nth },
                    LeafIx::new(sketch.leaves.len()),
                ));
                sketch.leaves.push(Leaf {
                    ty,
                    scalar,
                    value,
                    is_chosen: true,
                    pinned: false,
                });
            }
            pending.extend(
                code.facts(ty)
                    .filler
                    .map(|filler| (filler, part, binders.len())),
            );
        }
        nodes.push(Node {
            id,
            key: Key::Goal(filler),
            way,
            children: (pending.len() - siblings) as u32,
            hints: (first_hint, sketch.hints.len() as u32),
            fills: None,
        });
    }
    nodes
}
