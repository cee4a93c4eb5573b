//! Arithmetic, against that of the machine.

use num_bigint::BigInt;
use proptest::prelude::{Strategy, any};
use rust_decimal::Decimal;

use crate::law::laws;

/// With the sign of the modulus, as `modpow` documents.
fn power(base: i64, exponent: u32, modulus: i64) -> i128 {
    let modulus: i128 = modulus.into();
    let reduce = |n: i128| (n % modulus + modulus) % modulus;
    (0..u32::BITS).rev().fold(reduce(1), |result, bit| {
        reduce(
            reduce(result * result)
                * if exponent >> bit & 1 == 1 {
                    base.into()
                } else {
                    1
                },
        )
    })
}

/// The words of a decimal from the lowest up, whether it is negative, and its scale.
type Parts = ([u32; 3], bool, u32);

fn parts() -> impl Strategy<Value = Parts> {
    (any::<[u32; 3]>(), any::<bool>(), 0..=28u32)
}

fn decimal(([low, middle, high], is_negative, scale): Parts) -> Decimal {
    Decimal::from_parts(low, middle, high, is_negative, scale)
}

fn float(number: Decimal) -> f64 {
    number.to_string().parse().expect("it prints a number")
}

laws! {
    #[given(modulus != 0)]
    #[strategy(any::<(i64, u32, i64)>().prop_filter("no modulus", |it| it.2 != 0))]
    fn num_bigint_takes_modular_powers(base: i64, exponent: u32, modulus: i64) {
        let result: BigInt = BigInt::from(base).modpow(&exponent.into(), &modulus.into());
        result == power(base, exponent, modulus).into()
    }

    /// A decimal has 28 places, and holds less than 7.93e28.
    #[given(a.2 in 0..=28, b.2 in 0..=28)]
    #[strategy((parts(), parts()))]
    fn rust_decimal_divides_as_floats_do(a: Parts, b: Parts) {
        let (a, b): (Decimal, Decimal) = (decimal(a), decimal(b));
        let wanted: f64 = float(a) / float(b);
        match a.checked_div(b) {
            Some(quotient) => (float(quotient) - wanted).abs() <= 1e-12 * wanted.abs() + 1e-27,
            None => wanted.is_nan() || wanted.abs() > 7.9e28,
        }
    }
}
