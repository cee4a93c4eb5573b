//! A child process that has a line to its parent, and does not outlive it.

use std::fs::File;
use std::io;
use std::os::fd::{AsFd, AsRawFd, OwnedFd};
pub(crate) use std::os::unix::net::UnixStream as Channel;
use std::os::unix::process::{CommandExt, ExitStatusExt, parent_id};
use std::process::{Child, Command, ExitStatus};
use std::thread;
use std::time::Duration;

/// How often a child looks for its parent.
const PAUSE: Duration = Duration::from_millis(20);

/// Gives the command a process group of its own, and the other end of the channel as its input.
pub(crate) fn connect(command: &mut Command) -> io::Result<Channel> {
    let (ours, theirs): (Channel, Channel) = Channel::pair()?;
    command.stdin(OwnedFd::from(theirs)).process_group(0);
    Ok(ours)
}

/// The child's side of [`connect`].
pub(crate) fn become_child(parent: u32) -> io::Result<Channel> {
    let channel: OwnedFd = io::stdin().as_fd().try_clone_to_owned()?;
    let nothing: File = File::open("/dev/null")?;
    let no_core: libc::rlimit = libc::rlimit {
        rlim_cur: 0,
        rlim_max: 0,
    };
    // SAFETY: standard input stays open, so no handle to it dangles, and the limit is a live value.
    unsafe {
        // The body, and what it starts, must not read from the channel.
        libc::dup2(nothing.as_raw_fd(), libc::STDIN_FILENO);
        // Shrinking a crash would leave a core file for each step.
        libc::setrlimit(libc::RLIMIT_CORE, &no_core);
    }
    // A parent that gets SIGKILL cannot clean up, and a body that spins never sees the channel close.
    thread::Builder::new().spawn(move || {
        while parent_id() == parent {
            thread::sleep(PAUSE);
        }
        kill_group(std::process::id());
    })?;
    Ok(channel.into())
}

/// The child must not have been waited for, or its number might be another's by now.
pub(crate) fn kill_with_descendants(child: &mut Child) {
    kill_group(child.id());
    let _ = child.kill();
}

fn kill_group(leader: u32) {
    // SAFETY: `killpg` touches no memory.
    unsafe { libc::killpg(leader as libc::pid_t, libc::SIGKILL) };
}

/// The name of the signal that ended a process, if one did.
pub(crate) fn fatal_signal(status: ExitStatus) -> Option<String> {
    Some(match status.signal()? {
        libc::SIGABRT => "SIGABRT".to_owned(),
        libc::SIGBUS => "SIGBUS".to_owned(),
        libc::SIGFPE => "SIGFPE".to_owned(),
        libc::SIGILL => "SIGILL".to_owned(),
        libc::SIGKILL => "SIGKILL".to_owned(),
        libc::SIGSEGV => "SIGSEGV".to_owned(),
        other => format!("signal {other}"),
    })
}
