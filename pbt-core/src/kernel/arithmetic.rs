//! The operators, on known integers.
//!
//! They are exact below 2^254. Beyond that only the sign is sure, so nothing may bring a result
//! back down.

use super::Fault;
use crate::rules::Operator;
use crate::types::{Int, Scalar};

const TOO_LARGE: &str = "the integers are too large to check";

fn is_inexact(value: Int) -> bool {
    value.saturating_abs().leading_zeros() < 2
}

pub(super) fn add(left: Int, right: Int) -> Result<Int, Fault> {
    let lesser: Int = left.saturating_abs().min(right.saturating_abs());
    let may_cancel: bool = (left < 0) != (right < 0) && lesser.leading_zeros() < 56;
    match may_cancel && (is_inexact(left) || is_inexact(right)) {
        true => Err(TOO_LARGE.into()),
        false => Ok(left.saturating_add(right)),
    }
}

pub(super) fn calculate(
    operator: Operator,
    left: Int,
    right: Int,
    ty: Scalar,
) -> Result<Int, Fault> {
    let fitting = |value: Int| match ty.contains(value) {
        true => Ok(value),
        false => Err(Fault::Plain(format!(
            "{value} lies outside the type of its `{}`",
            operator.symbol()
        ))),
    };
    let (least, greatest): (Int, Int) = ty.range();
    let width: u32 = (greatest - least).count_ones();
    let amount = || match u32::try_from(right) {
        Ok(amount) if amount < width => Ok(amount),
        _ => Err(Fault::Plain(format!(
            "{width} bits cannot be shifted by {right}"
        ))),
    };
    match operator {
        Operator::Add => add(left, right),
        Operator::Subtract => add(left, right.saturating_neg()),
        Operator::Multiply => Ok(left.saturating_mul(right)),
        _ if is_inexact(left) || is_inexact(right) => Err(TOO_LARGE.into()),
        Operator::Divide | Operator::Remainder if right == 0 => Err("a divisor is zero".into()),
        Operator::Divide => Ok(left / right),
        Operator::Remainder => Ok(left % right),
        Operator::ShiftLeft => {
            let shifted: Int = fitting(left)? << amount()?;
            Ok((shifted.wrapping_sub(least) & (greatest - least)) + least)
        }
        Operator::ShiftRight => Ok(left >> amount()?),
        Operator::And => Ok(fitting(left)? & fitting(right)?),
        Operator::Convert => fitting(left),
    }
}
