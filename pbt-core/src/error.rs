//! The ways a query can end without an answer. "No proof" is an answer, and is not among them.

use std::fmt;

/// Why the engine gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The query used up its steps.
    OutOfFuel,
    /// The query lies outside what the engine can decide.
    CannotDecide,
    /// A value cannot pass between Rust, text and terms.
    BadValue,
    /// The `from` of a type refuses a view, so the term that holds it stands for no value.
    Refused,
    /// A Rust value that was handed to a query is no term, which is the fault of the caller.
    BadInput,
    /// The rules cannot be run as written.
    BadRules,
    /// A certificate is malformed, or the kernel refused it.
    BadCertificate,
}

/// An [`ErrorKind`] with a message for the user. Boxed, so that results stay small.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<(ErrorKind, String)>);

impl Error {
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new((kind, message.into())))
    }

    pub fn kind(&self) -> ErrorKind {
        self.0.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.1)
    }
}

impl std::error::Error for Error {}
