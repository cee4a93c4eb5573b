//! Declaring derived types.

use std::any::{Any, TypeId, type_name};

use super::{Decoder, Part, Term};
use crate::error::{Error, ErrorKind};
use crate::term::{MAX_ARITY, MAX_CONSTRUCTORS};
use crate::types::{Constructor, Field, Int, Notation, Shape, TypeIx, Types, short_name};

/// A constructor's name, notation and fields.
pub(super) type Variant = (&'static str, Notation, Vec<(&'static str, TypeIx)>);

/// [`Term::decode_term`] of a derived type, for a caller that knows the type only by its index.
pub(super) type DecodeAny = fn(&mut Decoder<'_>, Part) -> Option<Box<dyn Any>>;

/// Declares the derived type `T`, whose `variants` leave out a `#[term(var)]` one.
pub fn declare_derived<T: Term<M> + 'static, M>(
    types: &mut Types,
    has_variables: bool,
    variants: fn(&mut Types) -> Vec<Variant>,
) -> TypeIx {
    let decode: DecodeAny = |decoder, part| Some(Box::new(T::decode_term(decoder, part)?));
    let (id, name): (TypeId, &str) = (TypeId::of::<T>(), type_name::<T>());
    declare_erased(types, id, name, has_variables, variants, decode)
}

fn declare_erased(
    types: &mut Types,
    id: TypeId,
    full_name: &str,
    has_variables: bool,
    variants: fn(&mut Types) -> Vec<Variant>,
    decode: DecodeAny,
) -> TypeIx {
    let name: String = short_name(full_name);
    types.declare(id, &name, |types| {
        let ty: TypeIx = types.find(id).expect("a type is known before its shape");
        types.set_decoder(ty, Box::new(decode));
        if has_variables {
            types.note_variables(id, ty);
        }
        let variants: Vec<Variant> = variants(types);
        check_limit(types, &name, "variants", variants.len(), MAX_CONSTRUCTORS);
        for (variant, _, fields) in &variants {
            check_limit(types, variant, "fields", fields.len(), MAX_ARITY);
        }
        data_shape(variants, has_variables)
    })
}

/// Gives the discriminants that are written on the variants of `ty`. A missing one follows that before it.
pub fn declare_discriminants<K: Copy + TryInto<i128> + TryInto<u128>>(
    types: &mut Types,
    ty: TypeIx,
    written: &[Option<K>],
    are_constructors: &[bool],
) -> TypeIx {
    let key = |it: K| match TryInto::<i128>::try_into(it) {
        Ok(signed) => Some(Int::from(signed)),
        Err(_) => TryInto::<u128>::try_into(it).ok().map(Int::from),
    };
    let (mut latest, mut all): (Int, Vec<Int>) = (Int::MINUS_ONE, Vec::new());
    for (discriminant, &is_constructor) in written.iter().zip(are_constructors) {
        latest = discriminant.and_then(key).unwrap_or(latest + 1);
        all.extend(is_constructor.then_some(latest));
    }
    types.set_discriminants(ty, all);
    ty
}

pub(super) fn data_shape(variants: Vec<Variant>, has_variables: bool) -> Shape {
    let constructor = |(name, notation, fields): Variant| Constructor {
        name,
        notation,
        fields: Vec::from_iter(fields.into_iter().map(|(name, ty)| Field { name, ty })),
    };
    Shape::Data {
        constructors: variants.into_iter().map(constructor).collect(),
        has_variables,
    }
}

pub(super) fn check_limit(types: &mut Types, name: &str, parts: &str, count: usize, limit: usize) {
    if count > limit {
        let message: String = format!("`{name}` has {count} {parts}; the limit is {limit}");
        types.note_fault(Error::new(ErrorKind::BadValue, message));
    }
}

/// The type of a field that binds a `parameter` in a `result`. There is one for each such pair.
pub fn declare_function(types: &mut Types, parameter: TypeIx, result: TypeIx) -> TypeIx {
    let known: Option<TypeIx> = types.all().find(|&ty| {
        matches!(*types.shape(ty), Shape::Function { parameter: from, result: to }
            if (from, to) == (parameter, result))
    });
    known.unwrap_or_else(|| {
        let name: String = format!("fn({}) -> {}", types.name(parameter), types.name(result));
        types.add(&name, Shape::Function { parameter, result })
    })
}
