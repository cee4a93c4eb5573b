//! Legal conversations with a database server, which must answer reads as a plain model does.

use arbitrary::Arbitrary;

use crate::Bug::{Handshake, Replay};

const OLD_VERSION: u32 = 20_110_419;
const COMPRESSION: u32 = 0x5A4C_4942;
const FRAME_BYTES: u32 = 1_460;

#[derive(Arbitrary, Clone, Copy, Debug)]
#[cfg_attr(feature = "rules", derive(pbt_harness::Term))]
pub enum Message {
    Hello(u32),
    Configure(u32, u32),
    Login,
    Begin,
    Write(u8),
    Read,
    Save,
    Undo,
    Commit,
    Abort,
    Logout,
    Bye,
}
use Message::*;

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "rules", derive(pbt_harness::Term))]
enum Phase {
    Closed,
    Greeted,
    Ready,
    /// In a transaction that has so many savepoints.
    Busy(u32),
}
use Phase::*;

#[cfg(feature = "rules")]
use pbt_harness::relations::steps;

#[cfg(feature = "rules")]
pbt_harness::spec! {
    rel legal(Phase, Message, Phase);
    legal(Closed, Hello(_), Greeted);
    legal(Greeted, Configure(_, _), Greeted);
    legal(Greeted, Login, Ready);
    legal(Greeted, Bye, Closed);
    legal(Ready, Begin, Busy(0));
    legal(Ready, Read, Ready);
    legal(Ready, Logout, Greeted);
    legal(Busy(n), Write(_), Busy(n));
    legal(Busy(n), Read, Busy(n));
    legal(Busy(n), Save, Busy(n + 1));
    legal(Busy(n + 1), Undo, Busy(n));
    legal(Busy(_), Commit, Ready);
    legal(Busy(_), Abort, Ready);
}

#[cfg(feature = "rules")]
#[pbt_harness::pbt_property(given = steps(legal(..), Closed, messages))]
fn the_server_agrees_with_the_model(messages: Vec<Message>) -> bool {
    holds(&messages)
}

pub fn is_valid(messages: &[Message]) -> bool {
    let next = |phase: Phase, message: &Message| match (phase, message) {
        (Closed, Hello(_)) | (Greeted, Configure(..)) | (Ready, Logout) => Some(Greeted),
        (Greeted, Login) | (Ready, Read) | (Busy(_), Commit | Abort) => Some(Ready),
        (Greeted, Bye) => Some(Closed),
        (Ready, Begin) => Some(Busy(0)),
        (Busy(_), Write(_) | Read) => Some(phase),
        (Busy(saves), Save) => Some(Busy(saves + 1)),
        (Busy(saves), Undo) => saves.checked_sub(1).map(Busy),
        _ => None,
    };
    messages.iter().try_fold(Closed, next).is_some()
}

pub fn holds(messages: &[Message]) -> bool {
    let (mut model, mut server): (Store, Server) = Default::default();
    (messages.iter()).all(|&message| model.answer(message) == server.answer(message))
}

/// One number, under transactions.
#[derive(Default)]
struct Store {
    value: u8,
    /// What it was at `Begin`, and at each savepoint since.
    earlier: Vec<u8>,
}

impl Store {
    fn answer(&mut self, message: Message) -> Option<u8> {
        match message {
            Begin | Save => self.earlier.push(self.value),
            Write(value) => self.value = value,
            Read => return Some(self.value),
            Undo => self.value = self.earlier.pop().expect("an illegal message was sent"),
            Commit => self.earlier.clear(),
            Abort => (self.value, self.earlier) = (self.earlier[0], Vec::new()),
            Hello(_) | Configure(..) | Login | Logout | Bye => {}
        }
        None
    }
}

#[derive(Default)]
struct Server {
    store: Store,
    is_old_client: bool,
    compresses: bool,
    /// How much of a driver's retry sequence has just been seen.
    retry: u8,
}

impl Server {
    fn answer(&mut self, message: Message) -> Option<u8> {
        if Handshake.is_on() {
            self.negotiate(message);
        }
        if Replay.is_on() {
            self.follow_retry(message);
        }
        let answer: u8 = self.store.answer(message)?;
        Some(if self.compresses || self.retry == 14 {
            answer ^ 1
        } else {
            answer
        })
    }

    /// An old client that asks for compressed frames of one size gets answers it cannot read.
    fn negotiate(&mut self, message: Message) {
        match message {
            Hello(version) => self.is_old_client = version == OLD_VERSION,
            Configure(COMPRESSION, size) if self.is_old_client => {
                self.compresses = size == FRAME_BYTES
            }
            Bye => self.compresses = false,
            _ => {}
        }
    }

    /// After one exact sequence, a read is answered from a cache that was never filled.
    fn follow_retry(&mut self, message: Message) {
        self.retry = match (self.retry, message) {
            (1, Write(_)) => 2,
            (2, Save) => 3,
            (3, Read) => 4,
            (4, Save) => 5,
            (5, Write(_)) => 6,
            (6, Undo) => 7,
            (7, Read) => 8,
            (8, Undo) => 9,
            (9, Write(_)) => 10,
            (10, Commit) => 11,
            (11, Logout) => 12,
            (12, Login) => 13,
            (13, Read) => 14,
            (_, Begin) => 1,
            _ => 0,
        };
    }
}
