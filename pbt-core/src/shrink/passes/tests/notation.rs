//! Sketches as text. `t1(t0 5 t0)` proves the relation `t` by rule 1, with two sub-proofs and the
//! scalar 5. `t^` uses a hypothesis that the nearest `t2` assumed.
//! `[5 6]` is short for `l1(5 l1(6 l0))`; a list inside it is of the relation `m`. The scalars of `c` are
//! characters.

use std::iter::Peekable;
use std::vec::IntoIter;

use crate::rules::RelIx;
use crate::sketch::{At, Key, Leaf, LeafIx, Node, NodeId, Sketch, SketchIndex, VariableKey, Way};
use crate::types::{Int, Scalar, TypeIx};

const BYTE: Scalar = Scalar::Integer {
    signed: false,
    bits: 8,
};

struct Tree {
    relation: u8,
    way: Way,
    scalars: Vec<u8>,
    children: Vec<Tree>,
}

impl Tree {
    fn new(relation: u8, way: Way) -> Self {
        Self {
            relation,
            way,
            scalars: Vec::new(),
            children: Vec::new(),
        }
    }

    /// Adds the next scalar or sub-proof. A list there is of the relation `list`.
    fn read_part(&mut self, words: &mut Peekable<IntoIter<&str>>, list: u8) {
        let word: &str = words.next().expect("a bracket is left open");
        if let Ok(scalar) = word.parse() {
            self.scalars.push(scalar);
        } else if word == "[" {
            self.children.push(Self::read_list(words, list));
        } else {
            let way: Way = match &word[1..] {
                "^" => Way::Nearest(0),
                rule => Way::Numbered(rule.parse().unwrap()),
            };
            let mut child: Self = Self::new(word.as_bytes()[0], way);
            if words.next_if_eq(&"(").is_some() {
                while words.next_if_eq(&")").is_none() {
                    child.read_part(words, list);
                }
            }
            self.children.push(child);
        }
    }

    fn read_list(words: &mut Peekable<IntoIter<&str>>, list: u8) -> Self {
        if words.next_if_eq(&"]").is_some() {
            return Self::new(list, Way::Numbered(0));
        }
        let mut link: Self = Self::new(list, Way::Numbered(1));
        link.read_part(words, list + 1);
        link.children.push(Self::read_list(words, list));
        link
    }

    fn write(&self, sketch: &mut Sketch, assumer: NodeId) {
        let (id, first): (NodeId, usize) = (NodeId::new(sketch.nodes.len()), sketch.hints.len());
        for (nth, &value) in (0..).zip(&self.scalars) {
            let (ty, leaf): (TypeIx, LeafIx) =
                (TypeIx::default(), LeafIx::new(sketch.leaves.len()));
            sketch
                .hints
                .push((VariableKey { name: "_", ty, nth }, leaf));
            sketch.chosen.push(leaf);
            sketch.leaves.push(Leaf {
                ty,
                scalar: if self.relation == b'c' {
                    Scalar::Char
                } else {
                    BYTE
                },
                value: Int::from(value),
                is_chosen: true,
                pinned: false,
            });
        }
        sketch.nodes.push(Node {
            id,
            key: Key::Goal(RelIx(self.relation.into())),
            way: match self.way {
                Way::Nearest(nth) => Way::Hypothesis { by: assumer, nth },
                way => way,
            },
            children: self.children.len() as u32,
            hints: (first as u32, sketch.hints.len() as u32),
            fills: None,
        });
        for child in &self.children {
            child.write(
                sketch,
                if self.way == Way::Numbered(2) {
                    id
                } else {
                    assumer
                },
            );
        }
    }
}

/// The text lists the parts of the query.
pub(super) fn parse(text: &str) -> SketchIndex {
    let spaced: String = ["(", ")", "[", "]"]
        .iter()
        .fold(text.to_owned(), |text, bracket| {
            text.replace(bracket, &format!(" {bracket} "))
        });
    let mut words = Vec::from_iter(spaced.split_whitespace())
        .into_iter()
        .peekable();
    let mut query: Tree = Tree::new(b'q', Way::Numbered(0));
    while words.peek().is_some() {
        query.read_part(&mut words, b'l');
    }
    let mut sketch: Sketch = Sketch::default();
    query.write(&mut sketch, NodeId(0));
    SketchIndex::new(sketch)
}

/// `None` if a scalar is out of range. As in a replay, what is left open takes its first rule.
pub(super) fn print(index: &SketchIndex) -> Option<String> {
    let in_range = |leaf: &Leaf| BYTE.contains(leaf.value);
    (index.sketch.leaves.iter().all(in_range)).then(|| parts(index, 0).join(" "))
}

fn parts(index: &SketchIndex, at: At) -> Vec<String> {
    let node: Node = index.node(at);
    let scalars = index.sketch.hints_of(&node).iter();
    let children = std::iter::successors(Some(at + 1), |&child| {
        (child < index.len()).then(|| index.span(child).end)
    });
    (scalars.map(|&(_, leaf)| index.leaf(leaf).value.to_string()))
        .chain((children.take(node.children as usize)).map(|child| subproof(index, child)))
        .collect()
}

fn subproof(index: &SketchIndex, at: At) -> String {
    let Node {
        key: Key::Goal(RelIx(relation)),
        way,
        ..
    } = index.node(at)
    else {
        unreachable!("the notation has only goals");
    };
    let name: char = char::from(relation as u8);
    if matches!(name, 'l' | 'm') {
        let elements = index
            .chain(at)
            .take(index.length(at))
            .map(|link| first_part(index, link));
        return format!("[{}]", Vec::from_iter(elements).join(" "));
    }
    let parts: String = parts(index, at).join(" ");
    let head: String = match way {
        Way::Numbered(rule) => format!("{name}{rule}"),
        Way::Open => format!("{name}0"),
        Way::Hypothesis { .. } | Way::Nearest(_) => format!("{name}^"),
    };
    if parts.is_empty() {
        head
    } else {
        format!("{head}({parts})")
    }
}

fn first_part(index: &SketchIndex, link: At) -> String {
    match index.sketch.hints_of(&index.node(link)) {
        [(_, leaf), ..] => index.leaf(*leaf).value.to_string(),
        [] => subproof(index, link + 1),
    }
}
