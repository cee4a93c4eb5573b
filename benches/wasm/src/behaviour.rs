//! What both engines are asked to do with a module, and what is seen of it.

use crate::syntax::{Function, Ty};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trap {
    Unreachable,
    OutOfBounds,
    DivisionByZero,
    Overflow,
    /// It ran too long, or called too deep. Each engine has its own limits.
    Exhausted,
    /// The interpreter panicked, as it may when a planted bug gives an operand the wrong type.
    Crashed,
}

/// Each function is called in turn, on one instance.
#[derive(Debug, PartialEq, Eq)]
pub struct Behaviour {
    pub calls: Vec<Result<Vec<u64>, Trap>>,
    pub globals: Vec<u64>,
    pub memory: Vec<u8>,
}

/// The arguments of a function, the first one first.
pub fn arguments(function: &Function, inputs: [i64; 4]) -> impl Iterator<Item = (Ty, u64)> {
    let params = function.signature.params.iter().rev();
    (params.zip(inputs.into_iter().cycle())).map(|(&ty, input)| (ty, ty.truncate(input as u64)))
}
