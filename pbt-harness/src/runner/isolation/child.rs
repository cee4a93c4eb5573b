//! The parent's side: starting a child, asking it, and telling what ended it.

use std::io::{self, BufReader, ErrorKind};
use std::net::Shutdown;
use std::process::{self, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{env, ptr};

use super::output::Output;
use super::wire::{self, CHILD_ARGUMENT, Message, Reply, Request, Wire};
use crate::context;
use crate::property::Property;
use crate::runner::body::{Cause, Ending, Evaluation};
use crate::system::{self, Channel};

const TIME_TO_START: Duration = Duration::from_secs(60);
/// For what a child does on exit, such as writing out its coverage.
const TIME_TO_LEAVE: Duration = Duration::from_secs(2);
/// While the clock is paused, a child has the time to start, and this much more for each KiB of its case.
const TIME_TO_READ: Duration = Duration::from_millis(50);

pub(in crate::runner) struct Child {
    /// `None` once it has ended.
    process: Option<process::Child>,
    channel: BufReader<Channel>,
    /// How long a read of the channel waits.
    patience: Option<Duration>,
    output: Output,
    /// Whether its body has drawn in any case. One that ends the child cannot say so afterwards.
    has_drawn: bool,
    /// Its clock stands still.
    is_paused: bool,
    /// How long the latest case took by that clock.
    pub(in crate::runner) took: Duration,
}

impl Child {
    pub(in crate::runner) fn start(property: &'static Property) -> Result<Child, String> {
        let fault = |why: String| format!("cannot start a child process for the body: {why}");
        let mut child: Child = Child::spawn(property).map_err(|error| fault(error.to_string()))?;
        match child
            .receive(Some(TIME_TO_START), TIME_TO_START)
            .map(|reply| reply.evaluation.ending)
        {
            Ok(Ending::Error(why)) => Err(fault(why)),
            Ok(_) => Ok(child),
            Err(_) => Err(fault(format!("it {} before it was ready", child.end()))),
        }
    }

    fn spawn(property: &'static Property) -> io::Result<Child> {
        // A fuzz target may run a copy of the property, under the names that its test has.
        let is_its_source = |it: &&Property| {
            (it.name, it.place.line) == (property.name, property.place.line)
                && ptr::fn_addr_eq(it.call, property.call)
        };
        let index: Option<usize> = (Property::all().iter().position(|it| ptr::eq(*it, property)))
            .or_else(|| Property::all().iter().position(is_its_source));
        let index: usize = index.ok_or_else(|| io::Error::other("the property is not listed"))?;
        let mut command: Command = Command::new(env::current_exe()?);
        // libtest needs all of these to reach the property. Other programs read only the last.
        command
            .args([
                "--exact",
                "--include-ignored",
                "--nocapture",
                "--test-threads=1",
            ])
            .arg(property.test_name())
            .arg(format!("{CHILD_ARGUMENT}{},{index}", process::id()))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let channel: Channel = system::connect(&mut command)?;
        let mut process: process::Child = command.spawn()?;
        let streams = process.stdout.take().zip(process.stderr.take());
        let (stdout, stderr) = streams.expect("both streams are piped");
        Ok(Child {
            output: Output::forward(stdout, stderr)?,
            process: Some(process),
            channel: BufReader::new(channel),
            patience: None,
            has_drawn: false,
            is_paused: false,
            took: Duration::ZERO,
        })
    }

    pub(in crate::runner) fn has_ended(&self) -> bool {
        self.process.is_none()
    }

    /// Runs a case, for no longer than `limit`.
    pub(in crate::runner) fn run(
        &mut self,
        request: &Request,
        limit: Option<Duration>,
    ) -> Evaluation {
        let longest_pause: Duration = TIME_TO_START + TIME_TO_READ * (request.bytes() >> 10) as u32;
        self.is_paused = request.begins_paused();
        let reply: io::Result<Reply> = wire::send(self.channel.get_ref(), request)
            .and_then(|()| self.receive(limit, longest_pause));
        let mut evaluation: Evaluation = match reply {
            Ok(reply) => {
                reply.stray.into_iter().for_each(context::count_stray);
                if !reply.is_last {
                    return reply.evaluation;
                }
                self.end();
                reply.evaluation
            }
            Err(error) => {
                let how: String = self.end();
                Ending::Failed(match (error.kind(), limit) {
                    (ErrorKind::WouldBlock | ErrorKind::TimedOut, Some(limit)) => {
                        Cause::Timeout(limit)
                    }
                    _ => Cause::Crash(how),
                })
                .into()
            }
        };
        evaluation.draws = self.has_drawn.then_some(request.draws);
        evaluation
    }

    /// Waits for a reply until the clock reaches `limit`.
    fn receive(&mut self, limit: Option<Duration>, longest_pause: Duration) -> io::Result<Reply> {
        self.took = Duration::ZERO;
        loop {
            let patience: Option<Duration> = limit.map(|limit| match self.is_paused {
                // No wait can be set to zero.
                false => limit
                    .saturating_sub(self.took)
                    .max(Duration::from_micros(1)),
                true => limit.max(longest_pause),
            });
            if self.patience != patience {
                self.channel.get_ref().set_read_timeout(patience)?;
                self.patience = patience;
            }
            let start: Instant = Instant::now();
            let message: io::Result<Message> = Message::get(&mut self.channel);
            if !self.is_paused {
                self.took += start.elapsed();
            }
            match message? {
                Message::Reply(reply) => return Ok(reply),
                Message::HasDrawn => self.has_drawn = true,
                Message::Pause => self.is_paused = true,
                Message::Resume => self.is_paused = false,
            }
        }
    }

    /// Kills what is left of it, and says what ended it. A process that is already on its way out
    /// keeps its own status.
    fn end(&mut self) -> String {
        let status: Option<ExitStatus> = self.process.take().and_then(|mut process| {
            system::kill_with_descendants(&mut process);
            process.wait().ok()
        });
        let has_overflowed: bool = self.output.finish();
        let code: Option<i32> = status.and_then(|status| status.code());
        match (status.and_then(system::fatal_signal).as_deref(), code) {
            (Some("SIGABRT"), _) if has_overflowed => "overflowed its stack".to_owned(),
            (Some("SIGABRT"), _) => "aborted (SIGABRT)".to_owned(),
            (Some(signal), _) => format!("was killed by {signal}"),
            (None, Some(code)) => format!("exited with code {code}"),
            (None, None) => "ended its process".to_owned(),
        }
    }
}

impl Drop for Child {
    /// A child exits when it hears no more, and its end of the channel then closes.
    fn drop(&mut self) {
        if !self.has_ended() {
            let _ = self.channel.get_ref().shutdown(Shutdown::Write);
            let _ = self.receive(Some(TIME_TO_LEAVE), TIME_TO_LEAVE);
            self.end();
        }
    }
}
