//! Which variables of a body stand for parts of one another.
//!
//! `xs == [first, ..rest]` makes `rest` a part of `xs`, and each `pair.0` is a variable of its own. So
//! goals with no variable in common may still be about one value.

use super::program::{Goal, Pattern, VarIx};

/// A variable, and the fields that lead down from it.
type Place = (VarIx, Vec<usize>);

pub(crate) struct Overlap {
    /// For each variable, where the equations of the body put it.
    places: Vec<Place>,
}

impl Overlap {
    /// So many variables, each on its own.
    pub(crate) fn new(variables: usize) -> Self {
        let alone = |variable: usize| (VarIx::new(variable), Vec::new());
        Self {
            places: (0..variables).map(alone).collect(),
        }
    }

    /// With all the equations of a body.
    pub(crate) fn of(body: &Goal, variables: usize) -> Self {
        let mut overlap: Self = Self::new(variables);
        body.visit(&mut |goal| overlap.note(goal));
        overlap
    }

    /// Takes in the goal, if it is an equation.
    pub(crate) fn note(&mut self, goal: &Goal) {
        if let Goal::Equal(Pattern::Variable(whole), parts, _)
        | Goal::Equal(parts, Pattern::Variable(whole), _) = goal
        {
            self.put(parts, self.places[whole.index()].clone());
        }
    }

    /// A variable keeps the first place that it gets, and takes its own parts along.
    fn put(&mut self, pattern: &Pattern, (root, path): Place) {
        match pattern {
            Pattern::Variable(part) if *part != root => {
                for place in self.places.iter_mut().filter(|it| it.0 == *part) {
                    *place = (root, [path.as_slice(), &place.1].concat());
                }
            }
            Pattern::Node(_, fields) => {
                for (at, field) in fields.iter().enumerate() {
                    self.put(field, (root, [path.as_slice(), &[at]].concat()));
                }
            }
            _ => {}
        }
    }

    pub(crate) fn are_equal(&self, left: VarIx, right: VarIx) -> bool {
        self.places[left.index()] == self.places[right.index()]
    }

    /// The variables that are equal to this one, a part of it, or of which it is a part.
    pub(crate) fn with(&self, variable: VarIx) -> impl Iterator<Item = VarIx> {
        let (root, path): &Place = &self.places[variable.index()];
        let overlaps = move |&other: &VarIx| {
            let (other_root, other_path): &Place = &self.places[other.index()];
            root == other_root && (path.starts_with(other_path) || other_path.starts_with(path))
        };
        (0..self.places.len()).map(VarIx::new).filter(overlaps)
    }
}
