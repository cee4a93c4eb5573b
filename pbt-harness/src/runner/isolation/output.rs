//! What a child prints, printed again by its parent, where libtest can capture it.

use std::io::{self, BufRead, BufReader, Read};
use std::process::{ChildStderr, ChildStdout};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::Builder;
use std::time::Duration;

/// Ends what the child's own test runner has to say on standard output.
pub(super) const START: &str = "pbt-harness: the child starts here\n";

const LONGEST_LINE: u64 = 64 << 10;
/// A process that escaped the child's group may hold its streams open for good.
const PATIENCE: Duration = Duration::from_secs(2);

/// Each of two threads says, when its stream ends, whether it saw a stack overflow.
pub(super) struct Output(Receiver<bool>);

impl Output {
    pub(super) fn forward(stdout: ChildStdout, stderr: ChildStderr) -> io::Result<Output> {
        let (sender, receiver): (Sender<bool>, Receiver<bool>) = mpsc::channel();
        let other: Sender<bool> = sender.clone();
        Builder::new().spawn(move || {
            let own = lines(stdout)
                .skip_while(|line| !line.ends_with(START))
                .skip(1);
            own.for_each(|line| print!("{line}"));
            other.send(false)
        })?;
        Builder::new().spawn(move || sender.send(forward_errors(stderr)))?;
        Ok(Output(receiver))
    }

    /// Waits for the last of it, and returns whether the child overflowed a stack.
    pub(super) fn finish(&self) -> bool {
        let ends = || self.0.recv_timeout(PATIENCE).unwrap_or(false);
        ends() | ends()
    }
}

fn lines(stream: impl Read) -> impl Iterator<Item = String> {
    let mut stream = BufReader::new(stream);
    std::iter::from_fn(move || {
        let mut line: Vec<u8> = Vec::new();
        let length: usize = (&mut stream)
            .take(LONGEST_LINE)
            .read_until(b'\n', &mut line)
            .ok()?;
        (length > 0).then(|| String::from_utf8_lossy(&line).into_owned())
    })
}

/// Leaves out what Rust says as it aborts, which would come again for each step of shrinking.
fn forward_errors(stderr: ChildStderr) -> bool {
    let (mut has_overflowed, mut blank_lines): (bool, usize) = (false, 0);
    for line in lines(stderr) {
        if line == "\n" {
            blank_lines += 1;
            continue;
        }
        let is_overflow: bool = line.starts_with("fatal runtime error: stack overflow");
        let is_rusts: bool = is_overflow
            || line.starts_with("thread '") && line.ends_with("has overflowed its stack\n")
            || line.starts_with("thread caused non-unwinding panic");
        if !is_rusts {
            eprint!("{}{line}", "\n".repeat(blank_lines));
        }
        (has_overflowed, blank_lines) = (has_overflowed || is_overflow, 0);
    }
    has_overflowed
}
