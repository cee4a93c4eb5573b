//! The top of a certificate: `binary C1 (binary C2 (.. T))`, with one `C` for each conjunct of
//! `given`, and `T` holding the query's witnesses and then the proof of `when`.

use crate::cert::Move;
use crate::error::{Error, ErrorKind};
use crate::rules::{Goal, Program, Query, Role};

pub(super) struct Layout {
    /// The conjuncts of `given`, and then `when`.
    pub(super) goals: Vec<Goal>,
    /// How many moves stand before `T`.
    before: usize,
    /// How many witnesses the query has.
    pub(super) witnesses: usize,
}

impl Layout {
    pub(super) fn of<Witness>(program: &Program, moves: &[Move<Witness>]) -> Result<Self, Error> {
        let Query {
            when,
            variables,
            place,
            ..
        } = &program.query;
        let misfit = |what: String| {
            let message: String = format!(
                "the kernel refuses the certificate: it does not fit the query at {place}, {what}"
            );
            Error::new(ErrorKind::BadCertificate, message)
        };
        let mut goals: Vec<Goal> = program.query.conjuncts().to_vec();
        let mut before: usize = 0;
        for _ in &goals {
            let length: Option<usize> = match moves[before..].split_first() {
                Some((Move::Binary, rest)) => first_length(rest),
                _ => None,
            };
            let count: usize = goals.len();
            before += 1 + length.ok_or_else(|| {
                misfit(format!(
                    "which needs one `binary` for each of its {count} top-level goal(s)"
                ))
            })?;
        }
        let mut witnesses: usize = 0;
        for variable in variables.iter().filter(|it| it.role == Role::Witness) {
            let Some(Move::Term(_)) = moves.get(before + witnesses) else {
                let name: &str = variable.name;
                return Err(misfit(format!(
                    "which needs a `term` for `{name}` after its goals"
                )));
            };
            witnesses += 1;
        }
        goals.push(when.clone().unwrap_or(Goal::True));
        Ok(Self {
            goals,
            before,
            witnesses,
        })
    }

    /// The moves in the order that the kernel needs them.
    pub(super) fn witnesses_first<Witness: Copy>(
        &self,
        moves: &[Move<Witness>],
    ) -> Vec<Move<Witness>> {
        let mut moves: Vec<Move<Witness>> = moves.to_vec();
        moves[..self.before + self.witnesses].rotate_right(self.witnesses);
        moves
    }

    /// Whether a step that the kernel takes after `read` moves belongs to `given`.
    pub(super) fn is_in_given(&self, read: usize) -> bool {
        read < self.before + self.witnesses
    }

    /// How many witnesses `moves` has before those of the query.
    pub(super) fn witnesses_of_given<Witness>(&self, moves: &[Move<Witness>]) -> usize {
        let is_term = |it: &&Move<Witness>| matches!(it, Move::Term(_));
        moves[..self.before].iter().filter(is_term).count()
    }
}

/// How many moves the first whole certificate among `moves` has.
fn first_length<Witness>(moves: &[Move<Witness>]) -> Option<usize> {
    let mut awaited: usize = 1;
    let last: usize = moves.iter().position(|next| {
        awaited = awaited + next.arity() - 1;
        awaited == 0
    })?;
    Some(last + 1)
}
