//! Takes a proof through the kernel, and says what it showed: a certificate and a derivation.

mod certificate;
mod derivation;
mod layout;
mod pasted;
mod refusal;
#[cfg(test)]
mod tests;
mod validity;

use crate::cert::Move;
use crate::error::{Error, ErrorKind};
use crate::kernel::{self, Clerk, Event, Oracle};
use crate::rules::{Program, Purpose, Role, VarIx};
use crate::text::Context;
use crate::types::TypeIx;
use crate::value::{Pool, Value};

pub use derivation::Line;
use layout::Layout;
pub(crate) use pasted::elaborate;
pub(crate) use validity::{Use, objection};

/// A proof as the search claims it.
#[derive(Clone, Debug)]
pub(crate) struct Proof {
    /// Starts as a copy of the program's constants.
    pub(crate) pool: Pool,
    /// The values of the query's parameters.
    pub(crate) inputs: Vec<Value>,
    pub(crate) moves: Vec<Move<Value>>,
}

/// A proof that the kernel has accepted.
#[derive(Debug)]
pub struct Certified {
    pool: Pool,
    outputs: Vec<Value>,
    steps: u32,
    height: u32,
    certificate: String,
    derivation: Vec<Line>,
}

impl Certified {
    /// The `max` certificate that runs this one case, on one line.
    pub fn certificate(&self) -> &str {
        &self.certificate
    }

    /// The steps of `given` and then those of `when`, in prefix order.
    pub fn derivation(&self) -> &[Line] {
        &self.derivation
    }

    pub(crate) fn pool(&self) -> &Pool {
        &self.pool
    }

    pub(crate) fn outputs(&self) -> &[Value] {
        &self.outputs
    }

    /// The rules and hypotheses that prove `given`. A certificate does not say what `any` chose,
    /// nor which cells the library made.
    pub(crate) fn steps(&self) -> u32 {
        self.steps
    }

    /// The most of those steps on one branch.
    pub(crate) fn height(&self) -> u32 {
        self.height
    }
}

/// Checks a proof that the search found.
pub(crate) fn certify(
    program: &Program,
    proof: Proof,
    oracle: &mut dyn Oracle,
) -> Result<Certified, Error> {
    let Proof {
        pool,
        inputs,
        moves,
    } = proof;
    verify(program, (pool, &inputs, &moves), Ready, oracle)
}

/// Where the values of a certificate's witnesses come from.
trait Source {
    type Witness: Copy;

    fn read(
        &mut self,
        pool: &mut Pool,
        witness: Self::Witness,
        ty: TypeIx,
    ) -> Result<Value, String>;

    /// The context to keep in step with the kernel's scope, if reading depends on one.
    fn context(&mut self) -> Option<&mut Context> {
        None
    }
}

/// Witnesses that are values already.
struct Ready;

impl Source for Ready {
    type Witness = Value;

    fn read(&mut self, _: &mut Pool, witness: Value, _: TypeIx) -> Result<Value, String> {
        Ok(witness)
    }
}

struct Recorder<S> {
    source: S,
    events: Vec<Event>,
}

impl<S: Source> Clerk<S::Witness> for Recorder<S> {
    fn read(&mut self, pool: &mut Pool, witness: S::Witness, ty: TypeIx) -> Result<Value, String> {
        self.source.read(pool, witness, ty)
    }

    fn note(&mut self, event: Event) {
        if let Some(context) = self.source.context() {
            derivation::follow(context, event);
        }
        self.events.push(event);
    }
}

fn verify<S: Source>(
    program: &Program,
    (mut pool, inputs, moves): (Pool, &[Value], &[Move<S::Witness>]),
    source: S,
    oracle: &mut dyn Oracle,
) -> Result<Certified, Error> {
    let layout: Layout = Layout::of(program, moves)?;
    let reordered: Vec<Move<S::Witness>> = layout.witnesses_first(moves);
    let mut recorder: Recorder<S> = Recorder {
        source,
        events: Vec::new(),
    };
    let proof = (&mut pool, inputs, reordered.as_slice());
    if let Err(refused) = kernel::check((program, &layout.goals), proof, &mut recorder, oracle) {
        return Err(refusal::explain(
            program,
            &pool,
            &recorder.events,
            &reordered,
            refused,
        ));
    }
    let events: Vec<Event> = recorder.events;
    check_validity(program, &mut pool, &events, oracle)?;
    let (mut steps, mut height): (u32, u32) = (0, 0);
    // For each atom on the way to the current one, the steps down to it.
    let mut path: Vec<u32> = Vec::new();
    for event in &events {
        if let Event::Step {
            atom, depth, read, ..
        } = *event
            && layout.is_in_given(read)
        {
            let own: u32 = derivation::relation_of(program, &pool, atom)
                .is_the_users()
                .into();
            path.truncate(depth as usize);
            let below: u32 = path.last().unwrap_or(&0) + own;
            path.push(below);
            (steps, height) = (steps + own, height.max(below));
        }
    }
    Ok(Certified {
        outputs: outputs(program, &events),
        steps,
        height,
        certificate: certificate::print(program, &pool, &events, moves, &layout),
        derivation: derivation::lines(program, &pool, &events),
        pool,
    })
}

/// The kernel takes each witness for a value of its type, which a view or an invariant may deny.
fn check_validity(
    program: &Program,
    pool: &mut Pool,
    events: &[Event],
    oracle: &mut dyn Oracle,
) -> Result<(), Error> {
    let query = &program.query;
    let types = query.outputs.iter().map(|&it| query.variables[it].ty);
    let arguments = (outputs(program, events).into_iter().zip(types))
        .filter(|_| query.purpose == Purpose::Property);
    let witnesses = events.iter().filter_map(|event| match *event {
        Event::Witness(value, ty) => Some((value, ty)),
        _ => None,
    });
    for terms in [
        (arguments.collect(), Use::Argument),
        (witnesses.collect(), Use::Witness),
    ] {
        if let Some(why) = objection(program, pool, terms, oracle)? {
            let message: String = format!("the kernel refuses the certificate: {why}");
            return Err(Error::new(ErrorKind::BadCertificate, message));
        }
    }
    Ok(())
}

/// The first events give the query's witnesses, among which are its outputs.
fn outputs(program: &Program, events: &[Event]) -> Vec<Value> {
    let value_of = |output: &VarIx| {
        let before = program.query.variables[..output.index()].iter();
        match events[before.filter(|it| it.role == Role::Witness).count()] {
            Event::Witness(value, _) => value,
            _ => unreachable!("every output is a witness"),
        }
    };
    program.query.outputs.iter().map(value_of).collect()
}
