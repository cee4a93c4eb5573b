//! A regex as an automaton. Nearly all are deterministic, so that a string has one path and one proof.
//!
//! `matches` brings the function that makes one. So the engine's build need not wait for the parser's.

mod product;

use std::cell::RefCell;
use std::collections::HashMap;

use super::program::Hook;
use crate::convert::Exchange;
use crate::error::{Error, ErrorKind};
use crate::term::Cell;

pub(super) use product::intersection;

/// Each becomes a relation.
pub const MOST_STATES: usize = 5_000;
/// The tables that a thread keeps, of regexes that are not constants.
const MOST_KEPT: usize = 16;

/// The characters from the first to the second.
pub type Span = (char, char);

pub struct Edge {
    /// In rising order.
    pub class: Vec<Span>,
    pub target: usize,
    /// How often it is drawn, beside the other edges of its state and the ending.
    pub share: f64,
}

pub struct State {
    /// If it accepts, how often a draw ends here.
    pub ending: Option<f64>,
    pub edges: Vec<Edge>,
}

/// State 0 is the start. Each edge leads to a state from which some string is accepted.
pub type Automaton = Vec<State>;

/// Drops the edges that lead to no string.
pub fn prune(states: &mut [State]) {
    let is_live: Vec<bool> = live(states);
    for state in states {
        state.edges.retain(|edge| is_live[edge.target]);
    }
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

type Compile = dyn Fn(&str) -> Result<Automaton, String>;

/// Whether a state accepts, and each range of characters with the state that it leads to.
pub(super) type Row = (bool, Vec<(char, char, usize)>);

#[derive(Clone, Copy)]
pub(super) struct Regexes {
    pub(super) compile: &'static Compile,
    /// Gives the [`Row`] of a regex and a state.
    pub(super) look_up: Hook,
}

impl Regexes {
    /// A function has no size, so there is no memory to leak.
    pub(super) fn of(
        compile: impl Fn(&str) -> Result<Automaton, String> + Copy + Send + Sync + 'static,
    ) -> Self {
        let hook = move |exchange: &mut Exchange<'_>| look_up(exchange, &compile);
        Self {
            compile: Box::leak(Box::new(compile)),
            look_up: Box::leak(Box::new(hook)),
        }
    }
}

fn look_up(exchange: &mut Exchange<'_>, compile: &Compile) -> Result<Cell, Error> {
    thread_local!(static TABLES: RefCell<HashMap<String, Vec<Row>>> = RefCell::default());
    let (regex, state): (String, usize) = (exchange.get(0)?, exchange.get(1)?);
    TABLES.with_borrow_mut(|tables| {
        if !tables.contains_key(&regex) {
            let automaton: Automaton =
                compile(&regex).map_err(|message| Error::new(ErrorKind::BadRules, message))?;
            if tables.len() == MOST_KEPT {
                tables.clear();
            }
            tables.insert(regex.clone(), automaton.iter().map(row).collect());
        }
        // A pasted certificate can name any state.
        exchange.put(tables[&regex].get(state).unwrap_or(&(false, Vec::new())))
    })
}

fn row(state: &State) -> Row {
    let mut spans: Vec<(char, char, usize)> = Vec::new();
    for edge in &state.edges {
        spans.extend(
            edge.class
                .iter()
                .map(|&(low, high)| (low, high, edge.target)),
        );
    }
    (state.ending.is_some(), spans)
}
