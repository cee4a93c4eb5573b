//! Numbers, characters and strings, written and read.

use std::fmt::Write;

use crate::types::{Int, Scalar};

/// The NaNs written without their bits. Rust does not promise the bits of `f64::NAN`.
const PLAIN_NAN_64: u64 = 0x7ff8_0000_0000_0000;
const PLAIN_NAN_32: u32 = 0x7fc0_0000;

/// Writes a float so that it reads back with the same bits.
pub(super) fn write_float(out: &mut String, scalar: Scalar, key: Int) {
    let single: f32 = Scalar::f32_of_key(key.as_i64());
    let double: f64 = Scalar::f64_of_key(key.as_i64());
    // Writing to a `String` cannot fail.
    let _ = match scalar {
        Scalar::F32 if single.is_nan() && single.to_bits() != PLAIN_NAN_32 => {
            write!(out, "NaN({:#x})", single.to_bits())
        }
        Scalar::F32 => write!(out, "{single:?}"),
        _ if double.is_nan() && double.to_bits() != PLAIN_NAN_64 => {
            write!(out, "NaN({:#x})", double.to_bits())
        }
        _ => write!(out, "{double:?}"),
    };
}

/// Writes one character of a literal between two `quote`s. `pasteable` text has no `'`, which
/// would end a shell's quotes, and no `"#`, which would end a raw string.
pub(super) fn write_character(out: &mut String, key: Int, quote: char, pasteable: bool) {
    match char::from_u32(key.as_u32()).unwrap_or(char::REPLACEMENT_CHARACTER) {
        character @ ('\'' | '#') if pasteable => out.extend(character.escape_unicode()),
        character @ ('\'' | '"') if character != quote => out.push(character),
        character => out.extend(character.escape_debug()),
    }
}

/// The value of an unsigned integer token.
pub(super) fn integer(token: &str) -> Option<u128> {
    let (digits, radix): (&str, u32) = match token.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0o", digits)) => (digits, 8),
        Some(("0b", digits)) => (digits, 2),
        _ => (token, 10),
    };
    u128::from_str_radix(&digits.replace('_', ""), radix).ok()
}

/// The key of the number `text`, perhaps with a minus sign, if the type has it.
pub(super) fn number(text: &str, scalar: Scalar) -> Option<Int> {
    let negative: bool = text.starts_with('-');
    let token: &str = text.trim_start_matches('-').trim_start();
    let magnitude: Int = match scalar {
        Scalar::Integer { .. } => integer(token)?.into(),
        Scalar::F32 => Scalar::key_of_f32(token.replace('_', "").parse().ok()?).into(),
        Scalar::F64 => Scalar::key_of_f64(token.replace('_', "").parse().ok()?).into(),
        Scalar::Bool | Scalar::Char => return None,
    };
    if !scalar.is_float() {
        let key: Int = if negative { -magnitude } else { magnitude };
        return scalar.contains(key).then_some(key);
    }
    // Digits beyond the type's range parse as infinity, which is not what they say.
    let fits: bool = token == "inf" || scalar.float_value(magnitude).is_finite();
    fits.then_some(if negative { !magnitude } else { magnitude })
}

/// The key of a constant of the type `ty`, as in `i64::MAX`, `-f64::INFINITY` or `u8::MAX - 1`.
pub(super) fn constant(text: &str, ty: &str, scalar: Scalar) -> Option<Int> {
    let text: String = text.split_whitespace().collect();
    let negative: bool = text.starts_with('-');
    let path: &str = text.trim_start_matches('-');
    let path: &str = path
        .trim_start_matches("std::")
        .trim_start_matches("core::");
    let rest: &str = path.strip_prefix(ty)?.strip_prefix("::")?;
    let (name, offset): (&str, &str) = rest.split_at(rest.find(['+', '-']).unwrap_or(rest.len()));
    if scalar.is_float() {
        let key: Int = float_constant(name, scalar).filter(|_| offset.is_empty())?;
        return Some(if negative { !key } else { key });
    }
    let bound: Int = match name {
        "MIN" => scalar.range().0,
        "MAX" => scalar.range().1,
        _ => return None,
    };
    let offset: Int = match offset.split_at_checked(1) {
        Some(("+", digits)) => integer(digits)?.into(),
        Some((_, digits)) => -Int::from(integer(digits)?),
        None => Int::ZERO,
    };
    Some(if negative { -bound } else { bound } + offset).filter(|&key| scalar.contains(key))
}

fn float_constant(name: &str, scalar: Scalar) -> Option<Int> {
    let (single, double): (f32, f64) = match name {
        "MIN" => (f32::MIN, f64::MIN),
        "MAX" => (f32::MAX, f64::MAX),
        "MIN_POSITIVE" => (f32::MIN_POSITIVE, f64::MIN_POSITIVE),
        "EPSILON" => (f32::EPSILON, f64::EPSILON),
        "INFINITY" => (f32::INFINITY, f64::INFINITY),
        "NEG_INFINITY" => (f32::NEG_INFINITY, f64::NEG_INFINITY),
        "NAN" => return nan(None, scalar),
        _ => return None,
    };
    Some(Int::from(match scalar {
        Scalar::F32 => Scalar::key_of_f32(single),
        _ => Scalar::key_of_f64(double),
    }))
}

/// The key of the NaN with these bits, or else of the plain one.
pub(super) fn nan(bits: Option<u128>, scalar: Scalar) -> Option<Int> {
    let key: i64 = match scalar {
        Scalar::F32 => {
            let bits: u32 = bits.map_or(Ok(PLAIN_NAN_32), u32::try_from).ok()?;
            Scalar::key_of_f32(f32::from_bits(bits))
        }
        Scalar::F64 => {
            let bits: u64 = bits.map_or(Ok(PLAIN_NAN_64), u64::try_from).ok()?;
            Scalar::key_of_f64(f64::from_bits(bits))
        }
        _ => return None,
    };
    Some(Int::from(key)).filter(|&key| scalar.float_value(key).is_nan())
}
