//! What parent and child say to each other. Both are one program, so the format has no version.

use std::io::{self, Read, Write};
use std::thread;

use pbt_core::proof::Line;
use pbt_core::rules::Place;

use crate::context::{Score, Why};
use crate::runner::body::{Cause, Ending, Evaluation};
use crate::runner::panics::{Panic, Site};
use crate::show::Shown;

/// Starts the argument that makes a program a child: `PARENT,PROPERTY` follow, as numbers. libtest
/// takes it for a filter. Unlike a variable, it does not reach the programs that a body starts.
pub(super) const CHILD_ARGUMENT: &str = "pbt-harness-child=";

/// Even a debug build reads so much in about a millisecond.
const QUICKLY_READ_BYTES: usize = 512;

/// A case to run.
pub(in crate::runner) struct Request {
    pub(in crate::runner) values: Vec<String>,
    /// The number of the example that they stand for, which the body is then given as it was written.
    pub(in crate::runner) example: Option<u32>,
    /// The seed of what the body draws.
    pub(in crate::runner) draws: u64,
    pub(in crate::runner) explaining: bool,
    pub(in crate::runner) labelling: bool,
}

impl Request {
    /// Whether the clock waits for word that the body has begun. A small case is spared that message.
    pub(super) fn begins_paused(&self) -> bool {
        self.example.is_some() || self.bytes() > QUICKLY_READ_BYTES
    }

    pub(super) fn bytes(&self) -> usize {
        self.values.iter().map(String::len).sum()
    }
}

/// What a child says.
#[expect(clippy::large_enum_variant, reason = "nearly every message is a reply")]
pub(super) enum Message {
    Reply(Reply),
    /// The body has made its first draw.
    HasDrawn,
    /// What follows is the library's work, and no part of the case's time.
    Pause,
    Resume,
}

/// How it went. A child's first reply answers no request: it passes once the child is ready.
pub(super) struct Reply {
    pub(super) evaluation: Evaluation,
    /// An error on a thread that the body started.
    pub(super) stray: Option<String>,
    /// The child is about to end.
    pub(super) is_last: bool,
}

impl Reply {
    pub(super) fn of(ending: Ending, is_last: bool) -> Reply {
        Reply {
            evaluation: ending.into(),
            stray: None,
            is_last,
        }
    }
}

pub(super) trait Wire: Sized {
    fn put(&self, bytes: &mut Vec<u8>);
    fn get(from: &mut dyn Read) -> io::Result<Self>;
}

/// With one write, so that the other side wakes once.
pub(super) fn send(mut to: impl Write, message: &impl Wire) -> io::Result<()> {
    let mut bytes: Vec<u8> = Vec::with_capacity(256);
    message.put(&mut bytes);
    to.write_all(&bytes)
}

impl Wire for u64 {
    fn put(&self, bytes: &mut Vec<u8>) {
        bytes.extend_from_slice(&self.to_le_bytes());
    }

    fn get(from: &mut dyn Read) -> io::Result<u64> {
        let mut bytes: [u8; 8] = [0; 8];
        from.read_exact(&mut bytes)?;
        Ok(u64::from_le_bytes(bytes))
    }
}

impl Wire for u32 {
    fn put(&self, bytes: &mut Vec<u8>) {
        u64::from(*self).put(bytes);
    }

    fn get(from: &mut dyn Read) -> io::Result<u32> {
        u64::get(from)?.try_into().map_err(io::Error::other)
    }
}

impl Wire for f64 {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.to_bits().put(bytes);
    }

    fn get(from: &mut dyn Read) -> io::Result<f64> {
        u64::get(from).map(f64::from_bits)
    }
}

impl Wire for bool {
    fn put(&self, bytes: &mut Vec<u8>) {
        u64::from(*self).put(bytes);
    }

    fn get(from: &mut dyn Read) -> io::Result<bool> {
        Ok(u64::get(from)? != 0)
    }
}

impl Wire for String {
    fn put(&self, bytes: &mut Vec<u8>) {
        (self.len() as u64).put(bytes);
        bytes.extend_from_slice(self.as_bytes());
    }

    fn get(from: &mut dyn Read) -> io::Result<String> {
        let length: u64 = u64::get(from)?;
        let mut text: String = String::new();
        match from.take(length).read_to_string(&mut text)? as u64 == length {
            true => Ok(text),
            false => Err(io::ErrorKind::UnexpectedEof.into()),
        }
    }
}

/// The name of a source file. Only the final run of a failure sends any, so little is leaked.
impl Wire for &'static str {
    fn put(&self, bytes: &mut Vec<u8>) {
        String::from(*self).put(bytes);
    }

    fn get(from: &mut dyn Read) -> io::Result<&'static str> {
        Ok(String::get(from)?.leak())
    }
}

impl<T: Wire> Wire for Option<T> {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.is_some().put(bytes);
        if let Some(value) = self {
            value.put(bytes);
        }
    }

    fn get(from: &mut dyn Read) -> io::Result<Option<T>> {
        bool::get(from)?.then(|| T::get(from)).transpose()
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn put(&self, bytes: &mut Vec<u8>) {
        (self.len() as u64).put(bytes);
        self.iter().for_each(|item| item.put(bytes));
    }

    fn get(from: &mut dyn Read) -> io::Result<Vec<T>> {
        (0..u64::get(from)?).map(|_| T::get(from)).collect()
    }
}

impl Wire for (String, Shown) {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.0.put(bytes);
        self.1.put(bytes);
    }

    fn get(from: &mut dyn Read) -> io::Result<Self> {
        Ok((Wire::get(from)?, Wire::get(from)?))
    }
}

/// A backtrace.
impl Wire for Box<dyn std::fmt::Display + Send + Sync> {
    fn put(&self, bytes: &mut Vec<u8>) {
        // Finding the names of its frames may take more stack than the body was given.
        let text = thread::scope(|scope| scope.spawn(|| self.to_string()).join());
        text.unwrap_or_default().put(bytes);
    }

    fn get(from: &mut dyn Read) -> io::Result<Self> {
        Ok(Box::new(String::get(from)?))
    }
}

macro_rules! structs {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl Wire for $name {
            fn put(&self, bytes: &mut Vec<u8>) {
                $(self.$field.put(bytes);)*
            }

            fn get(from: &mut dyn Read) -> io::Result<$name> {
                Ok($name { $($field: Wire::get(from)?),* })
            }
        }
    )*};
}

structs! {
    Request { values, example, draws, explaining, labelling }
    Reply { evaluation, stray, is_last }
    Evaluation { ending, why, labels, scores, draws }
    Score { name, value }
    Why { lines, asked_at }
    Line { depth, text, place }
    Place { file, line }
    Shown { text, numeric }
    Panic { message, site, backtrace }
    Site { file, line, column }
}

impl Wire for Message {
    fn put(&self, bytes: &mut Vec<u8>) {
        match self {
            Message::Reply(reply) => tagged(0, reply, bytes),
            Message::HasDrawn => 1u64.put(bytes),
            Message::Pause => 2u64.put(bytes),
            Message::Resume => 3u64.put(bytes),
        }
    }

    fn get(from: &mut dyn Read) -> io::Result<Message> {
        Ok(match u64::get(from)? {
            0 => Message::Reply(Wire::get(from)?),
            1 => Message::HasDrawn,
            2 => Message::Pause,
            3 => Message::Resume,
            _ => return Err(io::ErrorKind::InvalidData.into()),
        })
    }
}

impl Wire for Ending {
    fn put(&self, bytes: &mut Vec<u8>) {
        match self {
            Ending::Passed => 0u64.put(bytes),
            Ending::Discarded => 1u64.put(bytes),
            Ending::OutOfFuel => 2u64.put(bytes),
            Ending::Failed(Cause::False) => 3u64.put(bytes),
            Ending::Failed(Cause::Err(text)) => tagged(4, text, bytes),
            Ending::Failed(Cause::Panic(panic)) => tagged(5, panic, bytes),
            Ending::Error(message) => tagged(6, message, bytes),
            Ending::Failed(Cause::Crash(_) | Cause::Timeout(_)) => {
                unreachable!("only the parent sees a crash or a timeout")
            }
        }
    }

    fn get(from: &mut dyn Read) -> io::Result<Ending> {
        Ok(match u64::get(from)? {
            0 => Ending::Passed,
            1 => Ending::Discarded,
            2 => Ending::OutOfFuel,
            3 => Ending::Failed(Cause::False),
            4 => Ending::Failed(Cause::Err(Wire::get(from)?)),
            5 => Ending::Failed(Cause::Panic(Wire::get(from)?)),
            6 => Ending::Error(Wire::get(from)?),
            _ => return Err(io::ErrorKind::InvalidData.into()),
        })
    }
}

fn tagged(tag: u64, value: &impl Wire, bytes: &mut Vec<u8>) {
    tag.put(bytes);
    value.put(bytes);
}
