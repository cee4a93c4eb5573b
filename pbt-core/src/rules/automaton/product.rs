//! The automaton of the strings that several others all accept.

use super::{Automaton, Edge, MOST_STATES, Span, State, prune};
use crate::lean::{self, SortedMap};

/// All the characters beyond ASCII are drawn about as often as so many within it.
const BEYOND_ASCII: u32 = 24;

/// `None` if it has too many states. It is drawn as the most particular of them is, where the others allow:
/// the one with most states, which mostly says how long the string is, for its alphabet.
pub(crate) fn intersection(mut automata: Vec<Automaton>) -> Option<Automaton> {
    let particularity = |it: &Automaton| {
        let alphabet: f64 = it[0].edges.iter().map(|edge| breadth(&edge.class)).sum();
        it.len() as f64 / alphabet.max(1.0)
    };
    lean::sort_by(&mut automata, &mut |left, right| {
        particularity(left).total_cmp(&particularity(right))
    });
    let mut whole: Automaton = automata.pop()?;
    for other in &automata {
        whole = product(&whole, other)?;
    }
    Some(whole)
}

fn product(leader: &Automaton, other: &Automaton) -> Option<Automaton> {
    let mut found: Vec<[usize; 2]> = vec![[0, 0]];
    let mut numbers: SortedMap<[usize; 2], usize> = SortedMap::default();
    numbers.insert([0, 0], 0);
    let mut states: Automaton = Vec::new();
    while let Some(&[ours, theirs]) = found.get(states.len()) {
        (found.len() <= MOST_STATES).then_some(())?;
        let mut edges: Vec<Edge> = Vec::new();
        for edge in &leader[ours].edges {
            let mut classes: SortedMap<usize, Vec<Span>> = SortedMap::default();
            for allowed in &other[theirs].edges {
                (classes.entry(allowed.target, Vec::new()))
                    .extend(common(&edge.class, &allowed.class));
            }
            for (target, spans) in classes.into_entries() {
                if spans.is_empty() {
                    continue;
                }
                let (class, pair): (Vec<Span>, [usize; 2]) = (joined(spans), [edge.target, target]);
                let target: usize = *numbers.entry(pair, found.len());
                found.extend((target == found.len()).then_some(pair));
                let share: f64 = edge.share * breadth(&class) / breadth(&edge.class);
                edges.push(Edge {
                    class,
                    target,
                    share,
                });
            }
        }
        lean::sort_by_key(&mut edges, |edge| edge.class[0]);
        let ending: Option<f64> = other[theirs].ending.and(leader[ours].ending);
        states.push(State { ending, edges });
    }
    prune(&mut states);
    // What the other forbids goes to the edges that are left, or the string would end too soon.
    let total = |edges: &[Edge]| edges.iter().map(|edge| edge.share).sum::<f64>();
    for (state, [ours, _]) in states.iter_mut().zip(found) {
        let factor: f64 = total(&leader[ours].edges) / total(&state.edges);
        state.edges.iter_mut().for_each(|edge| edge.share *= factor);
    }
    Some(states)
}

fn common(mut left: &[Span], mut right: &[Span]) -> Vec<Span> {
    let mut spans: Vec<Span> = Vec::new();
    while let ([one, others @ ..], [two, rest @ ..]) = (left, right) {
        let (first, last): Span = (one.0.max(two.0), one.1.min(two.1));
        spans.extend((first <= last).then_some((first, last)));
        (left, right) = if one.1 < two.1 {
            (others, right)
        } else {
            (left, rest)
        };
    }
    spans
}

/// In rising order, and as few as can be.
fn joined(mut spans: Vec<Span>) -> Vec<Span> {
    lean::sort_by_key(&mut spans, |span| *span);
    let mut class: Vec<Span> = Vec::new();
    for span in spans {
        match class.last_mut() {
            Some(last) if span.0 as u32 <= last.1 as u32 + 1 => last.1 = last.1.max(span.1),
            _ => class.push(span),
        }
    }
    class
}

fn breadth(class: &[Span]) -> f64 {
    let ascii = |span: &Span| (span.1.min('\x7F') as u32 + 1).saturating_sub(span.0 as u32);
    let is_wide: bool = class.last().is_some_and(|span| !span.1.is_ascii());
    f64::from(class.iter().map(ascii).sum::<u32>() + BEYOND_ASCII * u32::from(is_wide))
}
