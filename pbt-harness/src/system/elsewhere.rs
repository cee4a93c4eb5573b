//! Systems other than Unix, where a body is not isolated and a crash says nothing.

use std::io;
pub(crate) use std::net::TcpStream as Channel;
use std::process::{Child, Command, ExitStatus};

pub(crate) struct LastWords;

impl LastWords {
    pub(crate) fn leave(_: usize, _: String) -> LastWords {
        LastWords
    }
}

pub(crate) fn claim_thread(_: usize) {}

fn unsupported() -> io::Error {
    io::Error::other("`isolate`, `timeout` and `stack` need Unix; PBT_ISOLATE=0 turns them off")
}

pub(crate) fn connect(_: &mut Command) -> io::Result<Channel> {
    Err(unsupported())
}

pub(crate) fn become_child(_: u32) -> io::Result<Channel> {
    Err(unsupported())
}

pub(crate) fn kill_with_descendants(child: &mut Child) {
    let _ = child.kill();
}

pub(crate) fn fatal_signal(_: ExitStatus) -> Option<String> {
    None
}
