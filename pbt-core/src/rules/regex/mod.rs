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
    /// How often it is drawn, beside the other edges of its state and the ending.
    pub(super) share: f64,
}

pub(super) struct State {
    /// If it accepts, how often a draw ends here.
    pub(super) ending: Option<f64>,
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
            .map(|it| it.ending.and(Some(0)))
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
}
