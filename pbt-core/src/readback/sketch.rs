//! Reading the sketch of a proof out of the frames.

use std::collections::HashMap;

use crate::code::{Op, Pc, Slot};
use crate::hash::QuickMap;
use crate::lean;
use crate::machine::{Frame, FrameIx, Kind, View};
use crate::rules::Role;
use crate::sketch::{Key, Leaf, LeafIx, Node, NodeId, Sketch, VariableKey, Way};
use crate::term::{Addr, Cell, Tag};
use crate::types::TypeIx;
use crate::value::{Form, Pool, Value};

/// Whether the frame is a node of the sketch.
pub(crate) fn is_node(frame: &Frame) -> bool {
    match frame.kind() {
        Kind::Query | Kind::Completion => true,
        Kind::Goal | Kind::Branch => frame.is_certified(),
        Kind::Body | Kind::Label | Kind::Helper => false,
    }
}

/// Sets `found` to the variables that a node gives values to, each with its cell.
pub(crate) fn variables_of(view: &View<'_>, index: FrameIx, found: &mut Vec<(VariableKey, Addr)>) {
    found.clear();
    let mut counts: Vec<(TypeIx, u32)> = Vec::new();
    let mut add = |name: &'static str, ty: TypeIx, addr: Addr| {
        let known: Option<usize> = counts.iter().position(|&(other, _)| other == ty);
        let at: usize = known.unwrap_or_else(|| {
            counts.push((ty, 0));
            counts.len() - 1
        });
        found.push((
            VariableKey {
                name,
                ty,
                nth: counts[at].1,
            },
            addr,
        ));
        counts[at].1 += 1;
    };
    for (hole, ty) in view.open_scalars(index) {
        add("_", ty, hole.addr());
    }
    if let Some((variables, clause)) = view.rule_of(index) {
        for (variable, &slot) in variables.iter().zip(&clause.slots) {
            if variable.role == Role::Witness || clause.locals.contains(&slot.0) {
                add(variable.name, variable.ty, view.frame(index).slot(slot));
            }
        }
    }
}

/// For each node of the sketch that fills a hole of the outputs, the part of `values` that stands
/// where the hole does.
pub(crate) fn parts_at_holes(
    view: &mut View<'_>,
    pool: &Pool,
    values: &[Value],
) -> HashMap<NodeId, Value> {
    let (code, query) = (view.code(), view.frame(FrameIx::QUERY));
    let addrs =
        (code.program.query.outputs.iter()).map(|&output| query.slot(code.query.slot(output)));
    let mut pending: Vec<(Addr, Value)> = addrs.zip(values.iter().copied()).collect();
    let mut parts: HashMap<Addr, Value> = HashMap::new();
    while let Some((addr, value)) = pending.pop() {
        parts.insert(view.home(addr), value);
        let term: Cell = view.resolve(Cell::reference(addr));
        match (term.tag(), pool.form(value)) {
            (Tag::Node, Form::Node(ctor, args)) if *ctor == term.ctor() => {
                pending.extend((0..).zip(args).map(|(at, &arg)| (term.addr() + at, arg)));
            }
            (Tag::Lambda, Form::Lambda(body)) => pending.push((term.addr() + 1, *body)),
            _ => {}
        }
    }
    let fillers = ((0..).zip(view.frames()))
        .filter(|(_, frame)| frame.is_goal() && code.is_filler(frame.relation()));
    let part = |frame: &Frame| parts.get(&view.home(frame.slot(Slot::argument(0))));
    fillers
        .filter_map(|(index, frame)| Some((NodeId(index), *part(frame)?)))
        .collect()
}

/// Whether the frame fills a hole away from the place where the rules left it. Its node then goes
/// under the rule that has the hole as a variable, so that edits move the two together.
fn fills_late(view: &View<'_>, frame: &Frame) -> bool {
    let is_of_outputs = || {
        matches!(
            view.code().instructions[frame.site()].op,
            Op::Fill { outputs: true, .. }
        )
    };
    view.fills_hole(frame) && (view.fills_last() || is_of_outputs())
}

/// The sketch of the proof just found. `labelled` has the scalars that were chosen, from the left
/// of the case, if that is known.
pub(crate) fn sketch(view: &mut View<'_>, labelled: Option<Vec<Addr>>) -> Sketch {
    let count: usize = view.frames().len();
    let mut sketch: Sketch = Sketch {
        fills_last: view.fills_last(),
        ..Sketch::default()
    };
    let mut nodes: Vec<Option<Node>> = vec![None; count];
    let mut children: Vec<Vec<(Pc, FrameIx)>> = vec![Vec::new(); count];
    let mut leaves: QuickMap<Addr, LeafIx> = QuickMap::default();
    let mut owners: QuickMap<Addr, (FrameIx, VariableKey)> = QuickMap::default();
    let mut variables: Vec<(VariableKey, Addr)> = Vec::new();
    let has_fillings: bool = view.frames().iter().any(|frame| fills_late(view, frame));
    for index in view.indices() {
        let frame: &Frame = view.frame(index);
        if !is_node(frame) {
            continue;
        }
        let hole = || {
            owners
                .get(&view.home(frame.slot(Slot::argument(0))))
                .copied()
        };
        let owner: Option<(FrameIx, VariableKey)> = fills_late(view, frame).then(hole).flatten();
        let first_hint: u32 = sketch.hints.len() as u32;
        variables_of(view, index, &mut variables);
        for &(key, addr) in &variables {
            let home: Addr = view.home(addr);
            let term: Cell = view.resolve(Cell::reference(home));
            if let (Some(scalar), Some(value)) = (
                view.code().program.types.scalar(key.ty),
                view.heap().int_value(term),
            ) {
                let leaf: LeafIx = *leaves.entry(home).or_insert_with(|| {
                    sketch.leaves.push(Leaf {
                        ty: key.ty,
                        scalar,
                        value,
                        is_chosen: false,
                        pinned: false,
                    });
                    LeafIx::new(sketch.leaves.len() - 1)
                });
                sketch.hints.push((key, leaf));
            } else if has_fillings {
                owners.entry(home).or_insert((index, key));
            }
        }
        let key: Key = match frame.kind() {
            Kind::Goal => Key::Goal(frame.relation()),
            Kind::Branch => Key::Branch,
            Kind::Completion => Key::Completion,
            _ => Key::Query,
        };
        nodes[index.index()] = Some(Node {
            id: NodeId(index.0),
            key,
            way: way_of(view, frame),
            children: 0,
            hints: (first_hint, sketch.hints.len() as u32),
            fills: owner.map(|(_, variable)| variable),
        });
        const LAST: Pc = Pc(u32::MAX);
        match (key, owner) {
            (Key::Query, _) => {}
            (_, Some((parent, _))) => children[parent.index()].push((LAST, index)),
            (Key::Completion, _) => children[FrameIx::QUERY.index()].push((LAST, index)),
            _ => children[view.parent(index).index()].push((frame.site(), index)),
        }
    }
    let mut pending: Vec<FrameIx> = vec![FrameIx::QUERY];
    while let Some(index) = pending.pop() {
        let own: &mut [(Pc, FrameIx)] = &mut children[index.index()];
        lean::sort(own);
        let children: u32 = own.len() as u32;
        sketch
            .nodes
            .extend(nodes[index.index()].map(|node| Node { children, ..node }));
        pending.extend(own.iter().rev().map(|&(_, child)| child));
    }
    sketch.chosen = match labelled {
        Some(holes) => (holes.into_iter())
            .filter_map(|hole| leaves.remove(&view.home(hole)))
            .collect(),
        None => (0..sketch.leaves.len()).map(LeafIx::new).collect(),
    };
    for &leaf in &sketch.chosen {
        sketch.leaves[leaf].is_chosen = true;
    }
    sketch
}

fn way_of(view: &View<'_>, frame: &Frame) -> Way {
    match frame.taken().hypothesis() {
        Some(hypothesis) => Way::Hypothesis {
            by: NodeId(view.assumed_by(hypothesis).0),
            nth: view.place_of(frame, hypothesis),
        },
        None => Way::Numbered(frame.taken().number().unwrap_or(0) as u32),
    }
}
