//! Hypotheses, as the paper's input and output contexts.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Usage {
    Always,
    Once,
    Used,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hypothesis<T> {
    pub relation: usize,
    pub args: Vec<T>,
    pub usage: Usage,
}

impl<T> Hypothesis<T> {
    pub fn new(relation: usize, args: Vec<T>, linear: bool) -> Self {
        let usage = if linear { Usage::Once } else { Usage::Always };
        Self {
            relation,
            args,
            usage,
        }
    }

    /// The feature that using it shows.
    pub fn arrow(&self) -> &'static str {
        if self.usage == Usage::Once {
            "-o"
        } else {
            "=>"
        }
    }

    pub fn spend(&mut self) {
        if self.usage == Usage::Once {
            self.usage = Usage::Used;
        }
    }
}

/// Uses up every linear hypothesis.
pub fn drain<T>(context: &mut [Hypothesis<T>]) {
    context.iter_mut().for_each(Hypothesis::spend);
}

/// Ends the scope of the latest hypothesis. Returns false if it is linear and was not used.
pub fn discharge<T>(context: &mut Vec<Hypothesis<T>>) -> bool {
    context.pop().unwrap().usage != Usage::Once
}
