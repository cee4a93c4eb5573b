//! What the engine knows about Rust types.

mod interval;
mod order;
mod rust;
mod scalar;
mod simplicity;
mod tally;
mod validity;

use std::any::TypeId;
use std::collections::HashMap;

pub(crate) use interval::{Hull, Interval, Ordinal, SURROGATES, Word, hull_of};
pub(crate) use order::compare_constructors;
pub(crate) use rust::short_name;
pub use scalar::Int;
pub(crate) use scalar::Scalar;
pub(crate) use simplicity::binary_places;
pub(crate) use tally::{Tally, Trial};
pub(crate) use validity::{Accepts, Erased, Favourites, Limits};

use crate::index::index_type;
use crate::lean::{SortedMap, SortedSet};

index_type!(
    /// A type in a [`Types`] table.
    pub TypeIx for Type
);

index_type!(
    /// The position of a constructor in its type. In a goal or relation value, the relation's.
    pub(crate) CtorIx for Constructor
);

impl CtorIx {
    /// The empty list; also the constructor of a tuple or struct.
    pub(crate) const FIRST: Self = Self(0);
    /// A list's head and tail.
    pub(crate) const CONS: Self = Self(1);
}

/// How a constructor is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Unit,
    Positional,
    Named,
}

/// A field as rules see it: one that binds a variable has a function type.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    /// What Rust calls it: a name, or a position among all the fields. Empty for a view.
    pub(crate) name: &'static str,
    pub(crate) ty: TypeIx,
}

/// A constructor as rules see it, without its `#[term(name)]` and `#[term(skip)]` fields.
#[derive(Clone, Debug)]
pub(crate) struct Constructor {
    pub(crate) name: &'static str,
    pub(crate) notation: Notation,
    pub(crate) fields: Vec<Field>,
}

/// Which Rust type a list stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ListKind {
    Sequence,
    /// A `String`, as its characters.
    Text,
    /// Elements in strictly rising term order.
    Set,
    /// Pairs whose keys are in strictly rising term order.
    Map,
}

/// The values of a type.
#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Scalar(Scalar),
    /// An enum or struct. A `#[term(var)]` variant is no constructor: it sets `has_variables`.
    Data {
        constructors: Vec<Constructor>,
        has_variables: bool,
    },
    /// A tuple, or an array if `array` is set.
    Tuple {
        fields: Vec<TypeIx>,
        array: bool,
    },
    List {
        element: TypeIx,
        kind: ListKind,
    },
    Function {
        parameter: TypeIx,
        result: TypeIx,
    },
    /// A relation that still lacks these arguments. A goal lacks none.
    Relation(Vec<TypeIx>),
}

/// A type and its name in messages.
#[derive(Clone, Debug)]
pub(crate) struct Type {
    pub(crate) name: String,
    pub(crate) shape: Shape,
}

/// The types that one program uses.
#[derive(Debug, Default)]
pub struct Types {
    types: Vec<Type>,
    by_id: HashMap<TypeId, TypeIx>,
    discriminants: SortedMap<TypeIx, Vec<Int>>,
    reversed: SortedSet<TypeIx>,
    rust: rust::RustSide,
    validity: validity::Validity,
}

impl Types {
    /// Adds the type `id` unless it is known. `shape` may refer to the type itself.
    pub(crate) fn declare(
        &mut self,
        id: TypeId,
        name: &str,
        shape: impl FnOnce(&mut Self) -> Shape,
    ) -> TypeIx {
        if let Some(known) = self.find(id) {
            return known;
        }
        let ty: TypeIx = self.add(name, Shape::Relation(Vec::new()));
        self.by_id.insert(id, ty);
        self.types[ty].shape = shape(self);
        ty
    }

    /// Adds a type that stands for no Rust type.
    pub(crate) fn add(&mut self, name: &str, shape: Shape) -> TypeIx {
        let name: String = name.to_owned();
        self.types.push(Type { name, shape });
        TypeIx::new(self.types.len() - 1)
    }

    pub(crate) fn find(&self, id: TypeId) -> Option<TypeIx> {
        self.by_id.get(&id).copied()
    }

    pub(crate) fn all(&self) -> impl ExactSizeIterator<Item = TypeIx> + use<> {
        (0..self.types.len()).map(TypeIx::new)
    }

    pub(crate) fn name(&self, ty: TypeIx) -> &str {
        &self.types[ty].name
    }

    #[inline]
    pub(crate) fn shape(&self, ty: TypeIx) -> &Shape {
        &self.types[ty].shape
    }

    pub(crate) fn scalar(&self, ty: TypeIx) -> Option<Scalar> {
        match self.shape(ty) {
            Shape::Scalar(scalar) => Some(*scalar),
            _ => None,
        }
    }

    pub(crate) fn is_list_of_scalars(&self, ty: TypeIx) -> bool {
        matches!(*self.shape(ty), Shape::List { element, .. } if self.scalar(element).is_some())
    }

    /// Whether the type has a `#[term(var)]` variant.
    pub(crate) fn has_variables(&self, ty: TypeIx) -> bool {
        matches!(
            self.shape(ty),
            Shape::Data {
                has_variables: true,
                ..
            }
        )
    }

    /// The type of argument `position` of a node of a data, tuple or list type.
    #[inline(always)]
    pub(crate) fn field_type(&self, ty: TypeIx, ctor: CtorIx, position: usize) -> TypeIx {
        match self.shape(ty) {
            Shape::Data { constructors, .. } => constructors[ctor].fields[position].ty,
            Shape::Tuple { fields, .. } => fields[position],
            Shape::List { element, .. } => [*element, ty][position],
            Shape::Scalar(_) | Shape::Function { .. } | Shape::Relation(_) => {
                unreachable!("this type has no constructors")
            }
        }
    }

    /// The position of the field that Rust calls so, if the type is a struct or tuple.
    pub(crate) fn field_named(&self, ty: TypeIx, name: &str) -> Option<usize> {
        match self.shape(ty) {
            Shape::Data {
                constructors,
                has_variables: false,
            } if constructors.len() == 1 => constructors[0]
                .fields
                .iter()
                .position(|field| field.name == name),
            Shape::Tuple {
                fields,
                array: false,
            } => name.parse().ok().filter(|&at| at < fields.len()),
            _ => None,
        }
    }

    /// The type that a list is ordered by, and whether that is the first half of each element, as in a map.
    pub(crate) fn keys_of(&self, list: TypeIx) -> (TypeIx, bool) {
        let element: TypeIx = self.field_type(list, CtorIx::CONS, 0);
        match self.shape(list) {
            Shape::List {
                kind: ListKind::Map,
                ..
            } => (self.field_type(element, CtorIx::FIRST, 0), true),
            _ => (element, false),
        }
    }

    /// For each type, whether a value of it may be or hold one of a type that `is_sought`.
    pub(crate) fn holders(&self, is_sought: impl Fn(TypeIx) -> bool) -> Vec<bool> {
        let mut holds: Vec<bool> = self.all().map(is_sought).collect();
        let mut has_grown: bool = holds.contains(&true);
        while std::mem::take(&mut has_grown) {
            // Parts are mostly declared after the types that hold them.
            for index in (0..holds.len()).rev() {
                let parts: Vec<TypeIx> = self.parts(TypeIx::new(index));
                if !holds[index] && parts.iter().any(|part| holds[part.index()]) {
                    (holds[index], has_grown) = (true, true);
                }
            }
        }
        holds
    }

    /// The types of what a value of `ty` may hold directly.
    pub(crate) fn parts(&self, ty: TypeIx) -> Vec<TypeIx> {
        match *self.shape(ty) {
            Shape::Function { result, .. } => vec![result],
            _ => self.constructors(ty).concat(),
        }
    }

    /// The field types of each constructor of a data, tuple or list type.
    pub(crate) fn constructors(&self, ty: TypeIx) -> Vec<Vec<TypeIx>> {
        match self.shape(ty) {
            Shape::Data { constructors, .. } => constructors
                .iter()
                .map(|constructor| constructor.fields.iter().map(|field| field.ty).collect())
                .collect(),
            Shape::Tuple { fields, .. } => vec![fields.clone()],
            Shape::List { element, .. } => vec![Vec::new(), vec![*element, ty]],
            Shape::Scalar(_) | Shape::Function { .. } | Shape::Relation(_) => Vec::new(),
        }
    }
}
