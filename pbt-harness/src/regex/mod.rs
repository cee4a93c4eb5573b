//! From a regex to the automaton that `matches` runs.

mod graph;
mod subsets;

use std::error::Error;

use pbt_core::rules::automaton::{Automaton, State};

use self::graph::Graph;

/// Accepts the strings that `pattern` matches from end to end.
pub(crate) fn compile(pattern: &str) -> Result<Automaton, String> {
    let build = || -> Result<Vec<State>, Box<dyn Error>> {
        let graph: Graph = Graph::of(&regex_syntax::parse(pattern)?)?;
        Ok(subsets::states(&graph)?)
    };
    let mut states: Vec<State> =
        build().map_err(|error| format!("`matches` cannot use the regex {pattern:?}: {error}"))?;
    let is_live: Vec<bool> = live(&states);
    for state in &mut states {
        state.edges.retain(|edge| is_live[edge.target]);
    }
    Ok(states)
}

/// Whether each state accepts some string.
fn live(states: &[State]) -> Vec<bool> {
    let mut sources: Vec<Vec<usize>> = vec![Vec::new(); states.len()];
    let mut pending: Vec<usize> = Vec::new();
    for (source, state) in states.iter().enumerate() {
        for edge in &state.edges {
            sources[edge.target].push(source);
        }
        pending.extend(state.ending.and(Some(source)));
    }
    let mut is_live: Vec<bool> = vec![false; states.len()];
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_live[state], true) {
            pending.extend_from_slice(&sources[state]);
        }
    }
    is_live
}
