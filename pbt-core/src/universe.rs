//! `huniv`: the subterms of some terms, to which witnesses are confined.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::cert::{Listed, Plan};
use crate::error::{Error, ErrorKind};
use crate::lean;
use crate::rules::Program;
use crate::syntax::excerpt;
use crate::text::Reader;
use crate::types::{Int, Shape, TypeIx};
use crate::value::{Form, Pool, Value};

impl Listed {
    /// Each term, at every type that it fits.
    fn read(&self, program: &Program, pool: &mut Pool) -> Result<Vec<(Value, TypeIx)>, Error> {
        let mut values: Vec<(Value, TypeIx)> = Vec::new();
        for &term in &self.terms {
            let before: usize = values.len();
            for ty in program.types.all() {
                let mut reader: Reader<'_> = Reader::new(program, &self.syntax, &self.source);
                values.extend(reader.read(pool, term, ty).map(|value| (value, ty)));
            }
            if values.len() == before {
                let term: String = excerpt(&self.source[self.syntax.range(term)]);
                let message: String = format!("{term} in `huniv` fits no type that the rules use");
                return Err(Error::new(ErrorKind::BadCertificate, message));
            }
        }
        Ok(values)
    }
}

impl Plan {
    /// The witnesses that `huniv` admits, if the certificate has it.
    pub(crate) fn universe(&self, program: &Program) -> Result<Option<Universe>, Error> {
        (!self.universes.is_empty())
            .then(|| Universe::of_lists(program, &self.universes))
            .transpose()
    }
}

/// A hash that is blind to which variable stands where.
type Fingerprint = u64;

/// The subterms of one list of terms, by their types and fingerprints.
type Subterms = HashMap<(TypeIx, Fingerprint), Vec<Value>>;

/// The witnesses that every `huniv` of a certificate admits.
#[derive(Clone, Debug)]
pub(crate) struct Universe {
    pool: Pool,
    lists: Vec<Subterms>,
    scalars: HashMap<TypeIx, Vec<Int>>,
    /// The goal and relation types, whose values are no data.
    exempt: Vec<TypeIx>,
}

impl Universe {
    fn of_lists(program: &Program, lists: &[Listed]) -> Result<Self, Error> {
        let mut pool: Pool = Pool::default();
        let mut found: Vec<Subterms> = Vec::new();
        for listed in lists {
            let values: Vec<(Value, TypeIx)> = listed.read(program, &mut pool)?;
            found.push(subterms(program, &pool, &values));
        }
        Ok(Self::new(program, pool, found))
    }

    fn new(program: &Program, pool: Pool, lists: Vec<Subterms>) -> Self {
        let is_exempt = |ty: &TypeIx| matches!(program.types.shape(*ty), Shape::Relation(_));
        let mut universe: Self = Self {
            pool,
            lists,
            scalars: HashMap::new(),
            exempt: program.types.all().filter(is_exempt).collect(),
        };
        for (&(ty, _), values) in universe.lists.iter().take(1).flatten() {
            for &value in values {
                if let Form::Scalar(key) = universe.pool.form(value)
                    && universe.contains(&universe.pool, value, ty)
                {
                    universe.scalars.entry(ty).or_default().push(*key);
                }
            }
        }
        (universe.scalars.values_mut()).for_each(|keys| lean::sort(keys));
        universe
    }

    /// Whether `value` is a subterm. Variables bound outside a subterm all count as alike.
    pub(crate) fn contains(&self, pool: &Pool, value: Value, ty: TypeIx) -> bool {
        if self.exempt.contains(&ty) {
            return true;
        }
        let key: (TypeIx, Fingerprint) = (ty, fingerprint(pool, value, &mut HashMap::new()));
        self.lists.iter().all(|subterms| {
            let mut candidates = subterms.get(&key).into_iter().flatten();
            candidates.any(|&candidate| alike(&self.pool, candidate, pool, value))
        })
    }

    /// The keys of the scalars of this type, in rising order.
    pub(crate) fn scalars(&self, ty: TypeIx) -> &[Int] {
        self.scalars.get(&ty).map_or(&[], Vec::as_slice)
    }
}

fn subterms(program: &Program, pool: &Pool, values: &[(Value, TypeIx)]) -> Subterms {
    let mut found: Subterms = Subterms::new();
    let mut fingerprints: HashMap<Value, Fingerprint> = HashMap::new();
    let mut seen: HashSet<(Value, TypeIx)> = HashSet::new();
    let mut binders: Vec<TypeIx> = Vec::new();
    // Each subterm comes with the number of lambdas around it.
    let mut pending: Vec<(Value, TypeIx, usize)> =
        values.iter().map(|&(value, ty)| (value, ty, 0)).collect();
    while let Some((value, ty, depth)) = pending.pop() {
        if !seen.insert((value, ty)) {
            continue;
        }
        let key: (TypeIx, Fingerprint) = (ty, fingerprint(pool, value, &mut fingerprints));
        found.entry(key).or_default().push(value);
        binders.truncate(depth);
        match (pool.form(value), program.types.shape(ty)) {
            (Form::Node(ctor, args), _) => {
                let part = |(position, &arg)| (arg, program.field_type(ty, *ctor, position), depth);
                pending.extend(args.iter().enumerate().map(part));
            }
            (Form::Lambda(body), Shape::Function { parameter, result }) => {
                binders.push(*parameter);
                pending.push((*body, *result, depth + 1));
            }
            (Form::Apply(..), _) => {
                let args: Vec<(Value, TypeIx)> = arguments(program, pool, value, &binders);
                pending.extend(args.into_iter().map(|(arg, ty)| (arg, ty, depth)));
            }
            _ => {}
        }
    }
    found
}

/// The arguments of an application whose head is one of `binders`, with their types.
fn arguments(
    program: &Program,
    pool: &Pool,
    mut head: Value,
    binders: &[TypeIx],
) -> Vec<(Value, TypeIx)> {
    let mut args: Vec<Value> = Vec::new();
    while let Form::Apply(function, argument) = *pool.form(head) {
        args.push(argument);
        head = function;
    }
    let mut ty: Option<TypeIx> = match pool.form(head) {
        Form::Bound(index) => binders.iter().rev().nth(index.index()).copied(),
        _ => None,
    };
    let typed = |argument: Value| match *program.types.shape(ty?) {
        Shape::Function { parameter, result } => {
            ty = Some(result);
            Some((argument, parameter))
        }
        _ => None,
    };
    args.into_iter().rev().map_while(typed).collect()
}

fn fingerprint(pool: &Pool, root: Value, known: &mut HashMap<Value, Fingerprint>) -> Fingerprint {
    let mut pending: Vec<Value> = vec![root];
    while let Some(&value) = pending.last() {
        let form: &Form = pool.form(value);
        let waiting: usize = pending.len();
        pending.extend(form.parts().filter(|part| !known.contains_key(part)));
        if pending.len() == waiting {
            let mut hasher: DefaultHasher = DefaultHasher::new();
            match form {
                Form::Scalar(key) => key.hash(&mut hasher),
                Form::Node(ctor, _) => ctor.hash(&mut hasher),
                _ => {}
            }
            form.parts().for_each(|part| known[&part].hash(&mut hasher));
            known.insert(value, hasher.finish());
            pending.pop();
        }
    }
    known[&root]
}

/// Whether two values differ only in variables that are bound outside them.
fn alike(left_pool: &Pool, left: Value, right_pool: &Pool, right: Value) -> bool {
    let mut pending: Vec<(Value, Value, u32)> = vec![(left, right, 0)];
    let mut seen: HashSet<(Value, Value, u32)> = HashSet::new();
    while let Some((left, right, depth)) = pending.pop() {
        // Deeper than its loosest variable, a pair compares the same at every depth.
        let depth: u32 = depth.min(left_pool.loose(left).max(right_pool.loose(right)));
        if !seen.insert((left, right, depth)) {
            continue;
        }
        let is_outer = |form: &Form| match form {
            Form::Bound(index) => index.0 >= depth,
            _ => matches!(form, Form::Fresh(_)),
        };
        let (left, right): (&Form, &Form) = (left_pool.form(left), right_pool.form(right));
        let inner: u32 = match (left, right) {
            (Form::Node(a, _), Form::Node(b, _)) if a == b => depth,
            (Form::Apply(..), Form::Apply(..)) => depth,
            (Form::Lambda(_), Form::Lambda(_)) => depth + 1,
            _ if left == right || (is_outer(left) && is_outer(right)) => depth,
            _ => return false,
        };
        pending.extend(left.parts().zip(right.parts()).map(|(a, b)| (a, b, inner)));
    }
    true
}
