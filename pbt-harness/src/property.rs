//! A property as `#[pbt_property]` describes it, and the list of all those in a program.

use std::convert::Infallible;
use std::fmt::Debug;
use std::iter;
use std::ptr;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use pbt_core::convert::{Exchange, Term};
use pbt_core::error::Error;
use pbt_core::fpc::Custom;
use pbt_core::lean;
use pbt_core::rules::{Place, Program};
use pbt_core::run::Prepared;
use pbt_core::term::Cell;

use crate::show::Shown;

/// What a body gave: whether the property held, or the text of an `Err`.
pub(crate) type Answer = Result<bool, Shown>;

pub(crate) type Call = fn(&mut Exchange<'_>) -> Result<Answer, Error>;

#[derive(Clone)]
pub struct Property {
    pub name: &'static str,
    /// As `module_path!` gives it, starting with the crate.
    pub module: &'static str,
    pub place: Place,
    pub origin: Origin,
    pub options: Options,
    pub ignored: Option<Ignored>,
    /// `#[should_panic]`, with the text that the report must have (empty for any).
    pub should_fail: Option<&'static str>,
    pub arguments: &'static [&'static str],
    pub link: fn() -> Result<Program, Error>,
    /// Decodes the arguments and calls the body.
    pub call: Call,
    /// One for each argument.
    pub handlers: &'static [Handler],
    pub examples: &'static [Example],
}

/// One `example = ..`.
pub struct Example {
    pub line: u32,
    /// Evaluates it, and gives the text of each argument.
    pub write: fn(&Prepared) -> Result<Vec<String>, Error>,
    /// Evaluates it, and calls the body on those very values.
    pub call: Call,
}

/// What needs the type of an argument. Each takes the argument's position.
pub struct Handler {
    pub(crate) debug: fn(&mut Exchange<'_>, usize) -> Result<String, Error>,
    /// From the first exchange to the second.
    copy: fn(&mut Exchange<'_>, &mut Exchange<'_>, usize) -> Result<Cell, Error>,
}

impl Handler {
    pub const fn of<T: Term<M> + Debug, M>() -> Handler {
        Handler {
            debug: |case, position| Ok(format!("{:?}", case.get::<T, M>(position)?)),
            copy: |case, to, position| to.put::<T, M>(&case.get::<T, M>(position)?),
        }
    }
}

/// What Cargo said while it compiled the property.
#[derive(Clone)]
pub struct Origin {
    pub package: Option<&'static str>,
    pub manifest_dir: Option<&'static str>,
    /// Set for binaries and examples.
    pub binary: Option<&'static str>,
    /// Set for integration tests and benchmarks.
    pub target_tmpdir: Option<&'static str>,
}

#[derive(Clone)]
pub struct Options {
    pub cert: Option<&'static str>,
    pub with: Option<fn() -> Custom>,
    pub cases: Option<u64>,
    pub time: Option<Duration>,
    pub seed: Option<u64>,
    pub fuel: Option<u64>,
    pub discard_out_of_fuel: bool,
    pub isolate: bool,
    pub timeout: Option<Duration>,
    /// In bytes.
    pub stack: Option<u64>,
}

#[derive(Clone)]
pub struct Ignored {
    pub reason: Option<&'static str>,
}

/// A link in the list of all properties, which is made before `main` and so allocates nothing.
pub struct Registration {
    property: &'static Property,
    earlier: OnceLock<Option<&'static Registration>>,
}

fn latest_registration() -> MutexGuard<'static, Option<&'static Registration>> {
    static LATEST: Mutex<Option<&Registration>> = Mutex::new(None);
    LATEST.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Registration {
    pub const fn new(property: &'static Property) -> Registration {
        Registration {
            property,
            earlier: OnceLock::new(),
        }
    }

    pub fn enter(&'static self) {
        self.earlier
            .get_or_init(|| latest_registration().replace(self));
    }
}

impl Property {
    /// Every property linked into this program, sorted by module and name.
    pub fn all() -> Vec<&'static Property> {
        let latest: Option<&Registration> = *latest_registration();
        let mut all: Vec<&Property> = iter::successors(latest, |entry| *entry.earlier.get()?)
            .map(|entry| entry.property)
            .collect();
        lean::sort_by_key(&mut all, |property| (property.module, property.name));
        all
    }

    /// The property whose path is `name`, or ends with `::name`.
    pub fn find(name: &str) -> Result<&'static Property, String> {
        let suffix: String = format!("::{name}");
        let mut found: Vec<&Property> = Property::all();
        found.retain(|property| format!("::{}", property.path()).ends_with(&suffix));
        match found[..] {
            [property] => Ok(property),
            [] => Err(format!("no property is named `{name}`")),
            _ => Err(format!(
                "{} properties are named `{name}`; add the module",
                found.len()
            )),
        }
    }

    /// The path from the crate's name on.
    pub fn path(&self) -> String {
        format!("{}::{}", self.module, self.name)
    }

    /// The path within the crate, which is what libtest calls a test.
    pub(crate) fn test_name(&self) -> String {
        self.path()[self.crate_name().len() + "::".len()..].to_owned()
    }

    /// Tells it from every other property of this process.
    pub(crate) fn key(&'static self) -> usize {
        ptr::from_ref(self).addr()
    }

    /// The text of each argument, as a regression file has it.
    pub(crate) fn values(
        &self,
        prepared: &Prepared,
        case: &mut Exchange<'_>,
    ) -> Result<Vec<String>, Error> {
        prepared.write(&mut |to, position| (self.handlers[position].copy)(case, to, position))
    }

    pub(crate) fn crate_name(&self) -> &'static str {
        self.module.split("::").next().unwrap_or_default()
    }
}

/// What a body may return.
#[diagnostic::on_unimplemented(
    message = "a property cannot return `{Self}`",
    label = "expected `()`, `bool`, or a `Result` of either"
)]
pub trait Returned {
    type Error;

    fn into_result(self) -> Result<bool, Self::Error>;
}

impl Returned for () {
    type Error = Infallible;

    #[inline]
    fn into_result(self) -> Result<bool, Infallible> {
        Ok(true)
    }
}

impl Returned for bool {
    type Error = Infallible;

    #[inline]
    fn into_result(self) -> Result<bool, Infallible> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Returned<Error = Infallible>, E> Returned for Result<T, E> {
    type Error = E;

    #[inline]
    fn into_result(self) -> Result<bool, E> {
        let Ok(held): Result<bool, Infallible> = self?.into_result();
        Ok(held)
    }
}
