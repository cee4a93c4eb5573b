//! The child's side: running each case that comes.

use std::io::{self, BufReader, Write};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{env, process, thread};

use pbt_core::run::{Found, Prepared};

use super::output::START;
use super::wire::{self, CHILD_ARGUMENT, Message, Reply, Request, Wire};
use crate::context::{self, Draws, Event, Mode};
use crate::property::Property;
use crate::runner::body::{self, Cause, Ending, Evaluation};
use crate::runner::{panics, threads};
use crate::system::{self, Channel};

/// If this process was started to run a body, does that and exits. A program that runs isolated
/// properties by itself calls this first.
pub fn serve_if_child() {
    let Some((parent, property)) = assignment() else {
        return;
    };
    let channel: &'static Channel = match system::become_child(parent) {
        Ok(channel) => Box::leak(Box::new(channel)),
        Err(error) => {
            eprintln!("error: the child process cannot reach its parent: {error}");
            process::exit(1);
        }
    };
    print!("{START}");
    if let Err(fault) = serve(property, channel) {
        answer(channel, Reply::of(Ending::Error(fault), true));
    }
    process::exit(0);
}

/// The parent's number, and the property to run.
fn assignment() -> Option<(u32, &'static Property)> {
    let last: String = env::args_os().last()?.into_string().ok()?;
    let (parent, index): (&str, &str) = last.strip_prefix(CHILD_ARGUMENT)?.split_once(',')?;
    Some((
        parent.parse().ok()?,
        *Property::all().get(index.parse::<usize>().ok()?)?,
    ))
}

/// The parent waits for word that the body has begun.
static IS_AWAITED: AtomicBool = AtomicBool::new(false);

/// If the parent is gone, the next read says so.
fn say(channel: &Channel, message: &Message) {
    let _ = wire::send(channel, message);
}

fn answer(channel: &Channel, reply: Reply) {
    say(channel, &Message::Reply(reply));
}

fn pass_on(channel: &Channel, event: Event) {
    static HAS_DRAWN: Once = Once::new();
    match event {
        Event::BodyBegins if !IS_AWAITED.swap(false, Ordering::Relaxed) => {}
        Event::BodyBegins | Event::LinkingEnds => say(channel, &Message::Resume),
        Event::LinkingBegins => say(channel, &Message::Pause),
        Event::Draw => HAS_DRAWN.call_once(|| say(channel, &Message::HasDrawn)),
    }
}

fn serve(property: &'static Property, channel: &'static Channel) -> Result<(), String> {
    let prepared: Prepared = thread::scope(|scope| {
        let link = || {
            (property.link)()
                .map(Prepared::new)
                .map_err(|error| error.to_string())
        };
        threads::join(threads::spawn(scope, property, property.test_name(), link)?)
    })?;
    panics::install_hook();
    panics::ON_FATAL.get_or_init(|| {
        Box::new(|panic| {
            answer(
                channel,
                Reply::of(Ending::Failed(Cause::Panic(panic)), true),
            )
        })
    });
    context::LISTENER.get_or_init(|| Box::new(|event| pass_on(channel, event)));
    let work = || {
        answer(channel, Reply::of(Ending::Passed, false));
        let mut requests: BufReader<&Channel> = BufReader::new(channel);
        while let Ok(request) = Request::get(&mut requests) {
            IS_AWAITED.store(request.begins_paused(), Ordering::Relaxed);
            answer(channel, run(property, &prepared, &request));
        }
    };
    let stack: usize = threads::asked_stack(property).unwrap_or_else(threads::usual_stack);
    thread::scope(|scope| {
        threads::spawn_with(scope, property.test_name(), stack, work).map(threads::join)
    })
}

fn run(property: &Property, prepared: &Prepared, request: &Request) -> Reply {
    let texts: Vec<&str> = request.values.iter().map(String::as_str).collect();
    let values: Found = match prepared.read(&texts) {
        Ok(values) => values,
        Err(why) => {
            let fault: String = format!("the child process cannot read its case: {why}");
            return Reply::of(Ending::Error(fault), false);
        }
    };
    let mode: Mode = Mode {
        seed: request.draws,
        fuel: property.options.fuel,
        explaining: request.explaining,
        labelling: request.labelling,
    };
    let strays_before: u64 = context::strays().count;
    let evaluation: Evaluation = context::within(mode, |case| {
        case.draws.set(Draws::Seed(request.draws));
        body::in_full(
            values.with_outputs(|outputs| body::run(property, request.example, case, outputs)),
        )
    });
    // The next case may end the process.
    let _ = io::stdout().flush();
    let strays = context::strays();
    Reply {
        evaluation,
        stray: (strays.count > strays_before).then(|| strays.latest.clone()),
        is_last: false,
    }
}
