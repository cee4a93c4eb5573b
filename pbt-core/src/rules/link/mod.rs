//! Turns a query, and the relations that it reaches, into a [`Program`].
//!
//! rustc has checked the rules already. The linker pushes each expected type down a term to find
//! its constructors, and refuses whatever does not fit rather than guess.

mod draft;
mod favourites;
mod frame;
mod goal;
mod invariant;
mod literal;
mod lower;
mod term;
mod uses;
mod variant;
mod view;
mod walks;

use self::invariant::Invariants;
use self::lower::Lowering;
use self::variant::Samples;
use super::automaton::Regexes;
use super::program::{Library, Program, Query, RelIx, Relation, Rule};
use super::record::{Instance, Recorder, Recording};
use super::source;
use super::validity::{Invariant, Validity};
use crate::error::{Error, ErrorKind};
use crate::term::MAX_CONSTRUCTORS;
use crate::types::{TypeIx, Types};
use crate::value::Pool;

/// A program in the making.
struct Linker {
    types: Types,
    constants: Pool,
    relations: Vec<Relation>,
    validity: Validity,
    regexes: Option<Regexes>,
    /// Made when first needed.
    samples: Option<Samples>,
}

impl Linker {
    /// Adds a relation without rules. Several may share a name, as the instances of a generic one do.
    fn declare(&mut self, name: &str, parameters: Vec<TypeIx>, transparent: bool) -> RelIx {
        self.relations.push(Relation {
            name: name.to_owned(),
            parameters,
            rules: Vec::new(),
            transparent,
            library: None,
            closure: None,
        });
        RelIx::new(self.relations.len() - 1)
    }

    fn declare_library(&mut self, name: &str, parameters: Vec<TypeIx>, kind: Library) -> RelIx {
        let relation: RelIx = self.declare(name, parameters, false);
        self.relations[relation].library = Some(kind);
        relation
    }
}

/// Links `query`, whose inferred parts `record` gives as those of one rule.
pub fn link(query: &source::Query, record: impl FnOnce(&mut Recorder)) -> Result<Program, Error> {
    let mut recorder: Recorder = Recorder::default();
    let recording: Recording = recorder.run(record);
    link_recorded(query, &recording, recorder)
}

fn link_recorded(
    query: &source::Query,
    of_query: &Recording,
    mut recorder: Recorder,
) -> Result<Program, Error> {
    let (recordings, invariants): (Vec<Recording>, Invariants) = record_all(&mut recorder);
    recorder.types.check()?;
    let mut linker: Linker = Linker {
        types: recorder.types,
        constants: recorder.constants,
        relations: Vec::new(),
        validity: Validity::default(),
        regexes: recorder.regexes,
        samples: None,
    };
    let reached = || recorder.instances.iter().zip(&recordings);
    for (Instance { declaration, .. }, recording) in reached() {
        let parameters: Vec<TypeIx> = recording.parameters.clone();
        let relation: RelIx = linker.declare(declaration.name, parameters, declaration.built_in);
        linker.relations[relation].library = declaration.library;
    }
    for (index, (Instance { declaration, .. }, recording)) in reached().enumerate() {
        for (number, rule) in declaration.rules.iter().enumerate() {
            let rule: Rule =
                Lowering::new(&mut linker, rule.variables, recording, number, rule.place)
                    .rule(rule)?;
            linker.relations[RelIx::new(index)].rules.push(rule);
        }
        if recording.is_view {
            linker.define_view(RelIx::new(index));
        }
    }
    let mut query: Query =
        Lowering::new(&mut linker, query.variables, of_query, 0, query.place).query(query)?;
    linker.link_views();
    linker.link_invariants(&invariants, &mut query);
    if linker.relations.len() > MAX_CONSTRUCTORS {
        let message: String = format!(
            "{}: the query reaches more than {MAX_CONSTRUCTORS} relations",
            query.place
        );
        return Err(Error::new(ErrorKind::BadRules, message));
    }
    Ok(Program {
        types: linker.types,
        constants: linker.constants,
        relations: linker.relations,
        query,
        validity: linker.validity,
    })
}

/// Records the relations that have been mentioned, and the invariants of the types that have.
/// Each may mention more of both.
fn record_all(recorder: &mut Recorder) -> (Vec<Recording>, Invariants) {
    let (mut recordings, mut invariants): (Vec<Recording>, Invariants) = Default::default();
    loop {
        if let Some(&Instance { record, .. }) = recorder.instances.get(recordings.len()) {
            recordings.push(recorder.run(record));
        } else if let Some((ty, erased)) =
            recorder.types.invariants().get(invariants.entries().len())
        {
            let (ty, invariant): (TypeIx, Invariant) =
                (*ty, *erased.downcast_ref().expect("`rules` put it there"));
            invariants.insert(ty, (invariant, recorder.run(invariant.record).relations[0]));
        } else {
            return (recordings, invariants);
        }
    }
}
