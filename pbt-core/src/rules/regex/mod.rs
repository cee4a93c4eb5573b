//! A regex as a deterministic automaton, in which a string has one path and so one proof.

mod graph;
mod subsets;

use std::error::Error;

use self::graph::Graph;

/// The characters from the first to the second.
pub(super) type Span = (char, char);

pub(super) struct Edge {
    /// In rising order. No other edge of the state has any of these characters.
    pub(super) class: Vec<Span>,
    pub(super) target: usize,
}

pub(super) struct State {
    pub(super) accepts: bool,
    pub(super) edges: Vec<Edge>,
}

/// State 0 is the start. Each edge leads to a state from which some string is accepted.
pub(super) struct Automaton {
    pub(super) states: Vec<State>,
}

impl Automaton {
    /// Accepts the strings that `pattern` matches from end to end.
    pub(super) fn of(pattern: &str) -> Result<Self, String> {
        let build = || -> Result<Vec<State>, Box<dyn Error>> {
            let graph: Graph = Graph::of(&regex_syntax::parse(pattern)?)?;
            Ok(subsets::states(&graph)?)
        };
        let states: Vec<State> = build()
            .map_err(|error| format!("`matches` cannot use the regex {pattern:?}: {error}"))?;
        let mut automaton: Self = Self { states };
        let distances: Vec<Option<u32>> = automaton.shortest();
        for state in &mut automaton.states {
            state.edges.retain(|edge| distances[edge.target].is_some());
        }
        Ok(automaton)
    }

    /// The length of the shortest string that each state accepts.
    fn shortest(&self) -> Vec<Option<u32>> {
        let mut sources: Vec<Vec<usize>> = vec![Vec::new(); self.states.len()];
        for (source, state) in self.states.iter().enumerate() {
            state
                .edges
                .iter()
                .for_each(|edge| sources[edge.target].push(source));
        }
        let mut lengths: Vec<Option<u32>> = self
            .states
            .iter()
            .map(|it| it.accepts.then_some(0))
            .collect();
        let mut reached: Vec<usize> = (0..lengths.len())
            .filter(|&at| lengths[at].is_some())
            .collect();
        let mut done: usize = 0;
        while let Some(&state) = reached.get(done) {
            done += 1;
            for &source in &sources[state] {
                if lengths[source].is_none() {
                    lengths[source] = lengths[state].map(|length| length + 1);
                    reached.push(source);
                }
            }
        }
        lengths
    }

    /// For each state, by how much the lengths of the strings that it accepts vary, loops aside.
    pub(super) fn leeway(&self) -> Vec<u32> {
        let mut longest: Vec<Option<u32>> = vec![None; self.states.len()];
        let mut is_entered: Vec<bool> = vec![false; self.states.len()];
        // Each state on the path, with the number of its edges that have been followed.
        let mut path: Vec<(usize, usize)> = vec![(0, 0)];
        while let Some((state, followed)) = path.pop() {
            is_entered[state] = true;
            let edges: &[Edge] = &self.states[state].edges;
            if let Some(edge) = edges.get(followed) {
                path.push((state, followed + 1));
                path.extend((!is_entered[edge.target]).then_some((edge.target, 0)));
            } else {
                let onwards = edges
                    .iter()
                    .filter_map(|edge| Some(longest[edge.target]? + 1));
                longest[state] = Some(onwards.max().unwrap_or(0));
            }
        }
        let ends = longest.into_iter().zip(self.shortest());
        ends.map(|(most, least)| most.unwrap_or(0).saturating_sub(least.unwrap_or(0)))
            .collect()
    }
}
