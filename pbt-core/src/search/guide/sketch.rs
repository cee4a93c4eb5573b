//! A sketch: the choices of a proof without its terms, to be edited and then replayed.

use std::collections::HashMap;

use super::Guide;
use crate::code::{Clause, Code, Op, Slot};
use crate::index::index_type;
use crate::rules::{RelIx, Role, Variable};
use crate::search::context::Hypothesis;
use crate::search::frame::{Frame, FrameIx, Kind, Phase};
use crate::search::machine::Machine;
use crate::term::{Addr, Cell, Tag};
use crate::types::{Int, Scalar, TypeIx};
use crate::value::{Form, Pool, Value};

index_type!(
    /// Names a node of a sketch wherever an edit moves it.
    pub(crate) NodeId
);

index_type!(pub(crate) LeafIx for Leaf);

/// What a node proves. A node can stand in for any other with the same key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Query,
    Goal(RelIx),
    Branch,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Way {
    /// Whatever is simplest.
    Open,
    /// A rule, or a side of a disjunction.
    Numbered(u32),
    /// Among the hypotheses of this relation that the node `by` assumed, counting from inside.
    Hypothesis { by: NodeId, nth: u32 },
    /// Among all the hypotheses at hand for this relation, counting from inside.
    Nearest(u32),
}

/// A rule's variable, described so that another rule's counterpart can be found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Namesake {
    pub(crate) name: &'static str,
    pub(crate) ty: TypeIx,
    /// Among the rule's own variables of that type.
    pub(crate) nth: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub(crate) id: NodeId,
    pub(crate) key: Key,
    pub(crate) way: Way,
    pub(crate) children: u32,
    /// Where its scalars lie in [`Sketch::hints`]: start and end.
    pub(crate) hints: (u32, u32),
    /// Set if it fills a hole that its parent's rule left in this variable.
    pub(crate) fills: Option<Namesake>,
}

/// A scalar of the proof. Several variables may share one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leaf {
    pub(crate) ty: TypeIx,
    pub(crate) scalar: Scalar,
    pub(crate) value: Int,
    /// Gets its value first, so that the others give way to it.
    pub(crate) urgent: bool,
}

/// A tree in prefix order, whose root is the query.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sketch {
    pub(crate) nodes: Vec<Node>,
    pub(crate) hints: Vec<(Namesake, LeafIx)>,
    pub(crate) leaves: Vec<Leaf>,
    /// The leaves that were chosen, from the left of the case; the others follow from the rules.
    /// Only the sketch of a replay can tell, and any other lists them all.
    pub(crate) chosen: Vec<LeafIx>,
}

impl Sketch {
    /// For each node, the position after its subtree.
    pub(crate) fn ends(&self) -> Vec<usize> {
        let mut ends: Vec<usize> = vec![0; self.nodes.len()];
        for (position, node) in self.nodes.iter().enumerate().rev() {
            ends[position] = (0..node.children).fold(position + 1, |child, _| ends[child]);
        }
        ends
    }

    pub(crate) fn hints_of(&self, node: &Node) -> &[(Namesake, LeafIx)] {
        &self.hints[node.hints.0 as usize..node.hints.1 as usize]
    }
}

/// The variables that a rule's use gives values to, with their slots.
pub(super) fn own_variables<'a>(
    (variables, clause): (&'a [Variable], &'a Clause),
) -> impl Iterator<Item = (Namesake, Slot)> + 'a {
    let is_own = |index: &usize| {
        variables[*index].role == Role::Witness || clause.locals.contains(&clause.slots[*index].0)
    };
    (0..variables.len()).filter(is_own).map(move |index| {
        let Variable { name, ty, .. } = variables[index];
        let nth: usize = (0..index)
            .filter(is_own)
            .filter(|&earlier| variables[earlier].ty == ty)
            .count();
        (
            Namesake {
                name,
                ty,
                nth: nth as u32,
            },
            clause.slots[index],
        )
    })
}

impl Machine {
    /// Whether the frame is a node of the sketch.
    pub(super) fn is_sketched(&self, index: FrameIx) -> bool {
        let frame: &Frame = &self.frames[index];
        index == FrameIx(0)
            || (frame.phase == Phase::Certified && matches!(frame.kind, Kind::Goal | Kind::Branch))
    }

    /// The rule, or the query, that a frame runs.
    pub(in crate::search) fn rule_of<'a>(
        &self,
        code: &'a Code,
        index: FrameIx,
    ) -> Option<(&'a [Variable], &'a Clause)> {
        let frame: &Frame = &self.frames[index];
        if index == FrameIx(0) {
            return Some((&code.program.query.variables, &code.query));
        }
        let is_proved: bool = frame.is_goal() && frame.phase != Phase::Preview;
        (is_proved && frame.taken.as_hypothesis().is_none()).then(|| {
            let rule: usize = frame.taken.index();
            (
                code.program.relations[frame.relation].rules[rule]
                    .variables
                    .as_slice(),
                &code.procedure(frame.relation).clauses[rule],
            )
        })
    }

    /// The frame that assumed a hypothesis of a goal, and which of that frame's it is.
    pub(super) fn place_of(&self, goal: &Frame, hypothesis: Addr) -> (FrameIx, u32) {
        let by: FrameIx = self.assumed_by(hypothesis);
        let inner = self
            .hypotheses(self.context_at(goal.slot(Slot::CONTEXT)))
            .take_while(|other| other.addr != hypothesis);
        let is_sibling =
            |other: &Hypothesis| other.is_of(goal.relation) && self.assumed_by(other.addr) == by;
        (by, inner.filter(is_sibling).count() as u32)
    }

    /// The cell at the end of a chain of references: the identity of a variable, bound or not.
    fn home(&self, mut addr: Addr) -> Addr {
        while self.heap.raw(addr).is(Tag::Ref) {
            addr = self.heap.raw(addr).addr();
        }
        addr
    }

    /// For each node of the sketch that fills a hole of the outputs, the part of `values` that
    /// stands where the hole does.
    pub(crate) fn parts_at_holes(
        &mut self,
        code: &Code,
        pool: &Pool,
        values: &[Value],
    ) -> HashMap<NodeId, Value> {
        let variables = code.program.query.outputs.iter();
        let addrs = variables.map(|&output| self.root + code.query.slot(output).0);
        let mut pending: Vec<(Addr, Value)> = addrs.zip(values.iter().copied()).collect();
        let mut parts: HashMap<Addr, Value> = HashMap::new();
        while let Some((addr, value)) = pending.pop() {
            parts.insert(self.home(addr), value);
            let term: Cell = self.heap.resolve(Cell::reference(addr));
            match (term.tag(), pool.form(value)) {
                (Tag::Node, Form::Node(ctor, args)) if *ctor == term.ctor() => {
                    pending.extend((0..).zip(args).map(|(at, &arg)| (term.addr() + at, arg)));
                }
                (Tag::Lambda, Form::Lambda(body)) => pending.push((term.addr() + 1, *body)),
                _ => {}
            }
        }
        let fillers = (0..)
            .zip(&self.frames)
            .filter(|(_, frame)| frame.is_goal() && code.is_filler(frame.relation));
        let part = |frame: &Frame| parts.get(&self.home(frame.slot(Slot::argument(0))));
        fillers
            .filter_map(|(index, frame)| Some((NodeId(index), *part(frame)?)))
            .collect()
    }

    /// The sketch of the proof just found.
    pub(crate) fn sketch(&mut self, code: &Code) -> Sketch {
        let mut sketch: Sketch = Sketch::default();
        let mut nodes: Vec<Option<Node>> = vec![None; self.frames.len()];
        let mut children: Vec<Vec<FrameIx>> = vec![Vec::new(); self.frames.len()];
        let mut leaves: HashMap<Addr, LeafIx> = HashMap::new();
        let mut owners: HashMap<Addr, (FrameIx, Namesake)> = HashMap::new();
        let fills_outputs = |frame: &Frame| {
            frame.is_goal()
                && matches!(
                    code.instructions[frame.origin.pc].op,
                    Op::Fill { outputs: true, .. }
                )
        };
        let has_fillings: bool = self.frames.iter().any(fills_outputs);
        for index in (0..self.frames.len()).map(FrameIx::new) {
            if !self.is_sketched(index) {
                continue;
            }
            let frame: Frame = self.frames[index];
            let owner: Option<(FrameIx, Namesake)> = fills_outputs(&frame)
                .then(|| {
                    owners
                        .get(&self.home(frame.slot(Slot::argument(0))))
                        .copied()
                })
                .flatten();
            let first_hint: u32 = sketch.hints.len() as u32;
            for (role, slot) in self
                .rule_of(code, index)
                .into_iter()
                .flat_map(own_variables)
            {
                let home: Addr = self.home(frame.slot(slot));
                let term: Cell = self.heap.resolve(Cell::reference(home));
                if let (Some(scalar), Some(value)) = (
                    code.program.types.scalar(role.ty),
                    self.heap.int_value(term),
                ) {
                    let leaf: LeafIx = *leaves.entry(home).or_insert_with(|| {
                        sketch.leaves.push(Leaf {
                            ty: role.ty,
                            scalar,
                            value,
                            urgent: false,
                        });
                        LeafIx::new(sketch.leaves.len() - 1)
                    });
                    sketch.hints.push((role, leaf));
                } else if has_fillings {
                    owners.entry(home).or_insert((index, role));
                }
            }
            let way: Way = match frame
                .taken
                .as_hypothesis()
                .map(|hypothesis| self.place_of(&frame, hypothesis))
            {
                Some((by, nth)) => Way::Hypothesis {
                    by: NodeId(by.0),
                    nth,
                },
                None => Way::Numbered(frame.taken.index() as u32),
            };
            let key: Key = match frame.kind {
                Kind::Goal => Key::Goal(frame.relation),
                Kind::Branch => Key::Branch,
                Kind::Helper | Kind::Label => Key::Query,
            };
            let hints: (u32, u32) = (first_hint, sketch.hints.len() as u32);
            nodes[index.index()] = Some(Node {
                id: NodeId(index.0),
                key,
                way,
                children: 0,
                hints,
                fills: owner.map(|(_, role)| role),
            });
            if key != Key::Query {
                children[owner
                    .map_or(frame.origin.frame, |(parent, _)| parent)
                    .index()]
                .push(index);
            }
        }
        let mut pending: Vec<FrameIx> = vec![FrameIx(0)];
        while let Some(index) = pending.pop() {
            let own: &[FrameIx] = &children[index.index()];
            sketch.nodes.extend(nodes[index.index()].map(|node| Node {
                children: own.len() as u32,
                ..node
            }));
            pending.extend(own.iter().rev());
        }
        sketch.chosen = match &self.guide {
            Guide::Replay(replay) => (replay.labelled())
                .filter_map(|hole| leaves.remove(&self.home(hole)))
                .collect(),
            _ => (0..sketch.leaves.len()).map(LeafIx::new).collect(),
        };
        sketch
    }
}
