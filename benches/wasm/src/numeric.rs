//! The interpreter's arithmetic. A value is held in the low bits of a `u64`.

use std::cmp::Ordering;

use crate::behaviour::Trap;
use crate::bug::Bug;
use crate::syntax::{BinaryOp, Comparison, Sign, Ty, UnaryOp};

/// Reads the low `bits` bits as two's complement.
pub fn signed(value: u64, bits: u32) -> i64 {
    (value << (64 - bits)).cast_signed() >> (64 - bits)
}

fn number(ty: Ty, sign: Sign, value: u64) -> i128 {
    match sign {
        Sign::Unsigned => value.into(),
        Sign::Signed => signed(value, ty.bits()).into(),
    }
}

pub fn unary(ty: Ty, op: UnaryOp, a: u64, bug: Option<Bug>) -> u64 {
    u64::from(match op {
        UnaryOp::Clz => a.leading_zeros() - (64 - ty.bits()),
        UnaryOp::Ctz if bug == Some(Bug::TrailingZerosAreWide) => a.trailing_zeros(),
        UnaryOp::Ctz => a.trailing_zeros().min(ty.bits()),
        UnaryOp::Popcnt => a.count_ones(),
    })
}

pub fn binary(ty: Ty, op: BinaryOp, a: u64, b: u64, bug: Option<Bug>) -> Result<u64, Trap> {
    let count: u32 = b as u32 % ty.bits();
    let back: u32 = (ty.bits() - count) % ty.bits();
    let overflows: bool = a == 1 << (ty.bits() - 1) && signed(b, ty.bits()) == -1;
    Ok(ty.truncate(match op {
        BinaryOp::Add => a.wrapping_add(b),
        BinaryOp::Sub => a.wrapping_sub(b),
        BinaryOp::Mul => a.wrapping_mul(b),
        BinaryOp::Div(_) | BinaryOp::Rem(_) if b == 0 => return Err(Trap::DivisionByZero),
        BinaryOp::Div(Sign::Signed) if overflows => return Err(Trap::Overflow),
        BinaryOp::Rem(Sign::Signed) if overflows && bug == Some(Bug::RemainderOverflows) => {
            return Err(Trap::Overflow);
        }
        BinaryOp::Div(sign) if bug == Some(Bug::QuotientRoundsDown) => {
            let (a, b): (i128, i128) = (number(ty, sign, a), number(ty, sign, b));
            (a / b - i128::from(a % b != 0 && (a < 0) != (b < 0))) as u64
        }
        BinaryOp::Div(sign) => (number(ty, sign, a) / number(ty, sign, b)) as u64,
        BinaryOp::Rem(sign) => (number(ty, sign, a) % number(ty, sign, b)) as u64,
        BinaryOp::And => a & b,
        BinaryOp::Or => a | b,
        BinaryOp::Xor => a ^ b,
        BinaryOp::Shl if bug == Some(Bug::ShiftCountIsNarrow) => a << (count % 32),
        BinaryOp::Shl => a << count,
        BinaryOp::Shr(_) if ty == Ty::I32 && bug == Some(Bug::ShiftDropsSign) => a >> count,
        BinaryOp::Shr(sign) => (number(ty, sign, a) >> count) as u64,
        BinaryOp::Rotl => a << count | a >> back,
        BinaryOp::Rotr => a >> count | a << back,
    }))
}

pub fn compare(ty: Ty, op: Comparison, a: u64, b: u64, bug: Option<Bug>) -> bool {
    let order = |sign: Sign| -> Ordering { number(ty, sign, a).cmp(&number(ty, sign, b)) };
    match op {
        Comparison::Eq => a == b,
        Comparison::Ne => a != b,
        Comparison::Lt(_) if bug == Some(Bug::LessIsSigned) => order(Sign::Signed).is_lt(),
        Comparison::Lt(sign) => order(sign).is_lt(),
        Comparison::Gt(sign) => order(sign).is_gt(),
        Comparison::Le(sign) => order(sign).is_le(),
        Comparison::Ge(Sign::Signed) if bug == Some(Bug::AtLeastIsStrict) => {
            order(Sign::Signed).is_gt()
        }
        Comparison::Ge(sign) => order(sign).is_ge(),
    }
}
