//! Writing each repeated subterm once, as a numbered definition.

use std::collections::HashMap;
use std::fmt::Write;

use super::context::ContextKey;
use crate::types::TypeIx;
use crate::value::Value;

/// A subterm, with all that its text depends on.
pub(super) type Occurrence = (Value, TypeIx, ContextKey);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Once,
    Repeated,
    Defined(u32),
}

/// The subterms of some values, which are printed twice: first to count, and then to be read.
#[derive(Default)]
pub(crate) struct Sharing {
    uses: HashMap<Occurrence, Use>,
    counted: bool,
    definitions: String,
    defined: u32,
}

impl Sharing {
    /// Ends the first printing.
    pub(crate) fn stop_counting(&mut self) {
        self.counted = true;
    }

    /// `@1 = value, @2 = value`, or nothing if no subterm is repeated.
    pub(crate) fn definitions(&self) -> &str {
        &self.definitions
    }

    pub(super) fn is_counting(&self) -> bool {
        !self.counted
    }

    /// Notes an occurrence, and says how to print it. While counting, a repeat is not entered.
    pub(super) fn visit(&mut self, occurrence: Occurrence) -> Use {
        if self.counted {
            return self.use_of(occurrence);
        }
        let known = self.uses.entry(occurrence);
        match known
            .and_modify(|it| *it = Use::Repeated)
            .or_insert(Use::Once)
        {
            Use::Once => Use::Once,
            _ => Use::Defined(0),
        }
    }

    pub(super) fn use_of(&self, occurrence: Occurrence) -> Use {
        self.uses.get(&occurrence).copied().unwrap_or(Use::Once)
    }

    pub(super) fn define(&mut self, occurrence: Occurrence, text: &str) -> u32 {
        let comma: &str = if self.defined == 0 { "" } else { ", " };
        self.defined += 1;
        let _ = write!(self.definitions, "{comma}@{} = {text}", self.defined);
        self.uses.insert(occurrence, Use::Defined(self.defined));
        self.defined
    }
}
