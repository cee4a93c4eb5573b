//! The editable form of inputs, by their bytes. Proving one again costs several mutants.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::mem;
use std::rc::Rc;

use pbt_core::mutate::{Constants, Specimen};

pub(super) struct Input {
    pub(super) specimen: Specimen,
    /// What the body compared on this input, or else on its nearest ancestor that was listened to.
    pub(super) constants: RefCell<Rc<Constants>>,
    /// How often libFuzzer has picked it from the corpus.
    pub(super) picks: Cell<u32>,
}

/// Has two generations. When the young one is full, what has not been used since it began is lost.
pub(super) struct Cache {
    young: HashMap<Vec<u8>, Rc<Input>>,
    old: HashMap<Vec<u8>, Rc<Input>>,
    /// The nodes in the sketches of the young.
    nodes: usize,
    most_nodes: usize,
}

impl Cache {
    pub(super) fn new(most_nodes: usize) -> Self {
        Self {
            young: HashMap::new(),
            old: HashMap::new(),
            nodes: 0,
            most_nodes,
        }
    }

    pub(super) fn insert(&mut self, bytes: Vec<u8>, input: Rc<Input>) {
        if self.nodes > self.most_nodes {
            (self.old, self.nodes) = (mem::take(&mut self.young), 0);
        }
        self.nodes += input.specimen.size();
        self.young.insert(bytes, input);
    }

    pub(super) fn get(&mut self, bytes: &[u8]) -> Option<Rc<Input>> {
        if let Some(input) = self.young.get(bytes) {
            return Some(Rc::clone(input));
        }
        let (bytes, input): (Vec<u8>, Rc<Input>) = self.old.remove_entry(bytes)?;
        self.insert(bytes, Rc::clone(&input));
        Some(input)
    }
}
