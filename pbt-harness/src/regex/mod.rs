//! From a regex to the automaton that `matches` runs.

mod graph;
mod subsets;

use std::error::Error;

use pbt_core::rules::automaton::{Automaton, State, prune};

use self::graph::Graph;

/// Accepts the strings that `pattern` matches from end to end.
pub(crate) fn compile(pattern: &str) -> Result<Automaton, String> {
    let build = || -> Result<Vec<State>, Box<dyn Error>> {
        let graph: Graph = Graph::of(&regex_syntax::parse(pattern)?)?;
        Ok(subsets::states(&graph)?)
    };
    let mut states: Vec<State> =
        build().map_err(|error| format!("`matches` cannot use the regex {pattern:?}: {error}"))?;
    prune(&mut states);
    Ok(states)
}
