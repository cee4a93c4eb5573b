//! The simplest closed value of each type: fewest nodes, then the earliest constructor.
//!
//! A user's `from` or invariant may refuse it. It then stands only for a witness that nothing reads:
//! the linker sees to it that the search fills every hole on the way to Rust.

use super::TypeFacts;
use crate::lean::{SortedMap, SortedSet};
use crate::rules::Program;
use crate::term::{Cell, Heap, Scope};
use crate::types::{Accepts, CtorIx, Int, Shape, TypeIx, Types};

/// A type, and the types that have a variable in scope.
type Wanted = (TypeIx, SortedSet<TypeIx>);

/// The ways to build what is wanted, each a list of parts. A leaf has one way, with no parts.
fn ways(types: &Types, (ty, bound): &Wanted) -> Vec<Vec<Wanted>> {
    match types.shape(*ty) {
        Shape::Scalar(_) => vec![Vec::new()],
        Shape::Function { parameter, result } => {
            let mut inner: SortedSet<TypeIx> = bound.clone();
            if types.has_variables(*parameter) {
                inner.insert(*parameter);
            }
            vec![vec![(*result, inner)]]
        }
        _ => {
            let parts = |fields: Vec<TypeIx>| {
                fields
                    .into_iter()
                    .map(|field| (field, bound.clone()))
                    .collect()
            };
            let variable: Option<Vec<Wanted>> = bound.contains(ty).then(Vec::new);
            types
                .constructors(*ty)
                .into_iter()
                .map(parts)
                .chain(variable)
                .collect()
        }
    }
}

pub(super) fn find(program: &Program, image: &mut Heap, facts: &mut [TypeFacts]) {
    let types: &Types = &program.types;
    let mut wanted: Vec<(Wanted, Vec<Vec<Wanted>>)> = Vec::new();
    let mut seen: SortedSet<Wanted> = SortedSet::default();
    let mut pending: Vec<Wanted> = types.all().map(|ty| (ty, SortedSet::default())).collect();
    while let Some(next) = pending.pop() {
        if seen.insert(next.clone()) {
            let ways: Vec<Vec<Wanted>> = ways(types, &next);
            pending.extend(ways.concat());
            wanted.push((next, ways));
        }
    }
    // The least size found so far, and the way that has it.
    let mut best: SortedMap<Wanted, (u64, usize)> = SortedMap::default();
    let mut improved: bool = true;
    while std::mem::take(&mut improved) {
        for (key, ways) in &wanted {
            for (way, parts) in ways.iter().enumerate() {
                let size = parts.iter().try_fold(1, |size: u64, part| {
                    Some(size.saturating_add(best.get(part)?.0))
                });
                if let Some(size) =
                    size.filter(|&size| best.get(key).is_none_or(|&old| (size, way) < old))
                {
                    best.insert(key.clone(), (size, way));
                    improved = true;
                }
            }
        }
    }
    for ty in types.all() {
        facts[ty.index()].simplest = build(
            types,
            image,
            &best,
            &(ty, SortedSet::default()),
            &mut Vec::new(),
        );
    }
}

/// Recurses no deeper than there are types, since a least value repeats none.
fn build(
    types: &Types,
    image: &mut Heap,
    best: &SortedMap<Wanted, (u64, usize)>,
    wanted: &Wanted,
    names: &mut Vec<Cell>,
) -> Option<Cell> {
    let (ty, way): (TypeIx, usize) = (wanted.0, best.get(wanted)?.1);
    let parts: Vec<Wanted> = ways(types, wanted).swap_remove(way);
    let term: Cell = match types.shape(ty) {
        Shape::Scalar(scalar) => image.int(scalar.origin()),
        _ if matches!(types.accepts(ty), Some(Accepts::NonZero)) => {
            let one: Cell = image.int(Int::ONE);
            image.node(CtorIx::FIRST, &[one])
        }
        Shape::Function { parameter, .. } => {
            names.push(image.name(Scope::ROOT, *parameter));
            let body: Cell = build(types, image, best, &parts[0], names)?;
            image.lambda(names.pop()?, body)
        }
        Shape::Data { constructors, .. } if way == constructors.len() => {
            *names.iter().rfind(|&&name| image.name_type(name) == ty)?
        }
        _ => {
            let args: Option<Vec<Cell>> = parts
                .iter()
                .map(|part| build(types, image, best, part, names))
                .collect();
            image.node(CtorIx::new(way), &args?)
        }
    };
    Some(term)
}
