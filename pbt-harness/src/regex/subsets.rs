//! The subset construction. A state also knows what kind of character came last, for `^` and `\b`.

use std::collections::HashMap;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind, Look, LookSet};

use super::graph::{Graph, Node};
use pbt_core::lean::{self, SortedMap, SortedSet};
use pbt_core::rules::automaton::{Edge, MOST_STATES, State};

/// Other ways to a state may be likelier to be at a node than the first was.
const LEAST_SHARE: f64 = 1.0 / 1_024.0;

/// What an assertion can tell of the character on one side of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    End,
    LineFeed,
    Return,
    AsciiWord,
    Word,
    Other,
}

/// The nodes that a state is at, and what was read last.
type Subset = (SortedSet<usize>, Kind);

/// Nodes, each with about the share of the draws that would come to it in the graph.
type Shares = SortedMap<usize, f64>;

/// The automaton is deterministic unless that takes too many states, as for `.{1,20}=.{1,20}`.
pub(super) fn states(graph: &Graph) -> Result<Vec<State>, String> {
    (states_by(graph, partition).or_else(|| states_by(graph, each_alone)))
        .ok_or_else(|| {
            format!("its automaton has more than {MOST_STATES} states; for a long repetition, write `*` and state the length with `.len()`")
        })
}

/// The classes of the edges that leave some nodes, each with the nodes that read it.
type Parts = Vec<(SortedSet<usize>, ClassUnicode)>;

/// The nodes that read an edge, each with its share.
type Readers = Vec<(usize, f64)>;

fn states_by(
    graph: &Graph,
    divide: fn(&Graph, &Shares, &ClassUnicode) -> Parts,
) -> Option<Vec<State>> {
    let kinds: Vec<(Kind, ClassUnicode)> = kinds(graph.looks);
    let first: Kind = if graph.looks.is_empty() {
        Kind::Other
    } else {
        Kind::End
    };
    // Each state has the shares of the first way that led to it.
    let mut found: Vec<(Shares, Kind)> = vec![(Shares::default(), first)];
    found[0].0.insert(graph.start, 1.0);
    let mut numbers: HashMap<Subset, usize> =
        [((SortedSet::from_iter([graph.start]), first), 0)].into();
    let mut states: Vec<State> = Vec::new();
    while let Some(own) = found.get(states.len()).cloned() {
        (found.len() <= MOST_STATES).then_some(())?;
        let mut ways: Vec<(Kind, ClassUnicode, Readers)> = Vec::new();
        let mut edges_of: SortedMap<usize, f64> = SortedMap::default();
        for (kind, characters) in &kinds {
            let shares: Shares = reached(graph, &own, *kind);
            for (nodes, class) in divide(graph, &shares, characters) {
                nodes
                    .iter()
                    .for_each(|&node| *edges_of.entry(node, 0.0) += 1.0);
                ways.push((
                    *kind,
                    class,
                    nodes.iter().map(|node| (*node, shares[node])).collect(),
                ));
            }
        }
        let mut edges: Vec<Edge> = Vec::new();
        for (kind, class, readers) in ways {
            let part = |&(node, share): &(usize, f64)| share / edges_of[&node];
            let share: f64 = readers.iter().map(part).sum();
            let mut onward: Shares = Shares::default();
            for reader in &readers {
                if let Node::Read(_, next) = graph.nodes[reader.0] {
                    *onward.entry(next, 0.0) += (part(reader) / share).max(LEAST_SHARE);
                }
            }
            let nodes: SortedSet<usize> = onward.entries().iter().map(|it| it.0).collect();
            let target: usize = *numbers.entry((nodes, kind)).or_insert_with(|| {
                found.push((onward, kind));
                found.len() - 1
            });
            let class = class
                .iter()
                .map(|range| (range.start(), range.end()))
                .collect();
            edges.push(Edge {
                class,
                target,
                share,
            });
        }
        lean::sort_by_key(&mut edges, |edge| edge.class[0]);
        let ending: Option<f64> = reached(graph, &own, Kind::End).get(&Graph::ACCEPT).copied();
        states.push(State { ending, edges });
    }
    Some(states)
}

/// Divides the characters no further than the assertions need.
fn kinds(looks: LookSet) -> Vec<(Kind, ClassUnicode)> {
    let wanted: [(Kind, &str, bool); 4] = [
        (Kind::LineFeed, r"[\n]", looks.contains_anchor_line()),
        (Kind::Return, r"[\r]", looks.contains_anchor_crlf()),
        (Kind::AsciiWord, "[0-9A-Za-z_]", looks.contains_word()),
        (Kind::Word, r"\w", looks.contains_word_unicode()),
    ];
    let range = |first: char, last: char| ClassUnicode::new([ClassUnicodeRange::new(first, last)]);
    let mut others: ClassUnicode = range('\0', char::MAX);
    let mut kinds: Vec<(Kind, ClassUnicode)> = Vec::new();
    for (kind, pattern, _) in wanted.into_iter().filter(|wanted| wanted.2) {
        let mut class: ClassUnicode = match regex_syntax::parse(pattern).map(|it| it.into_kind()) {
            Ok(HirKind::Class(Class::Unicode(class))) => class,
            Ok(HirKind::Literal(only)) => range(only.0[0].into(), only.0[0].into()),
            _ => unreachable!("each is a class, or one character"),
        };
        class.intersect(&others);
        others.difference(&class);
        kinds.push((kind, class));
    }
    kinds.push((Kind::Other, others));
    kinds
}

/// The nodes that need no character to be reached, if one of the kind `after` comes next.
fn reached(graph: &Graph, (nodes, before): &(Shares, Kind), after: Kind) -> Shares {
    let mut reached: Shares = Shares::default();
    let mut pending: Vec<(usize, f64)> = nodes.entries().to_vec();
    while let Some((node, share)) = pending.pop() {
        let is_new: bool = !reached.contains_key(&node);
        *reached.entry(node, 0.0) += share;
        match graph.nodes[node] {
            _ if !is_new => {}
            Node::Fork(ref ways) => pending.extend(ways.iter().map(|it| (it.0, share * it.1))),
            Node::Assert(look, next) if holds(look, *before, after) => pending.push((next, share)),
            _ => {}
        }
    }
    reached
}

/// Splits the characters by the nodes that read them, and drops those that none reads. Two parts may
/// lead to one state, as `/` and a letter do in `(/[a-z]*)*`, but each has a share of its own.
fn partition(graph: &Graph, nodes: &Shares, characters: &ClassUnicode) -> Parts {
    let mut reads: SortedMap<usize, Vec<usize>> = SortedMap::default();
    for &(node, _) in nodes.entries() {
        if let Node::Read(class, _) = graph.nodes[node] {
            reads.entry(class, Vec::new()).push(node);
        }
    }
    let mut parts: SortedMap<SortedSet<usize>, ClassUnicode> = SortedMap::default();
    parts.insert(SortedSet::default(), characters.clone());
    for &(class, ref readers) in reads.entries() {
        for (nodes, mut outside) in std::mem::take(&mut parts).into_entries() {
            let mut inside: ClassUnicode = outside.clone();
            inside.intersect(&graph.classes[class]);
            outside.difference(&inside);
            let mut more: SortedSet<usize> = nodes.clone();
            more.extend(readers.iter().copied());
            for (nodes, part) in [(nodes, outside), (more, inside)] {
                if !part.ranges().is_empty() {
                    parts.entry(nodes, ClassUnicode::empty()).union(&part);
                }
            }
        }
    }
    let mut parts: Parts = parts.into_entries();
    parts.retain(|(nodes, _)| !nodes.is_empty());
    parts
}

/// An edge for each node that reads, whether or not others read the same.
fn each_alone(graph: &Graph, nodes: &Shares, characters: &ClassUnicode) -> Parts {
    let mut parts: Parts = Parts::new();
    for &(node, _) in nodes.entries() {
        if let Node::Read(class, _) = graph.nodes[node] {
            let mut class: ClassUnicode = graph.classes[class].clone();
            class.intersect(characters);
            parts.extend(
                (!class.ranges().is_empty()).then(|| (SortedSet::from_iter([node]), class)),
            );
        }
    }
    parts
}

fn holds(look: Look, before: Kind, after: Kind) -> bool {
    use Kind::{AsciiWord, End, LineFeed, Return, Word};
    let is_unicode: bool = LookSet::singleton(look).contains_word_unicode();
    let [was_word, is_word]: [bool; 2] =
        [before, after].map(|it| it == AsciiWord || (it == Word && is_unicode));
    let splits_line_end: bool = (before, after) == (Return, LineFeed);
    match look {
        Look::Start => before == End,
        Look::End => after == End,
        Look::StartLF => matches!(before, End | LineFeed),
        Look::EndLF => matches!(after, End | LineFeed),
        Look::StartCRLF => matches!(before, End | LineFeed | Return) && !splits_line_end,
        Look::EndCRLF => matches!(after, End | LineFeed | Return) && !splits_line_end,
        Look::WordAscii | Look::WordUnicode => was_word != is_word,
        Look::WordAsciiNegate | Look::WordUnicodeNegate => was_word == is_word,
        Look::WordStartAscii | Look::WordStartUnicode => !was_word && is_word,
        Look::WordEndAscii | Look::WordEndUnicode => was_word && !is_word,
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => !was_word,
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => !is_word,
    }
}
