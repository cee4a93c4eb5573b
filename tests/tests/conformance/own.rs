//! A row's certificate, made of the `Fpc`s that a user could write.

use pbt_examples::paper::certificates::{Height, Size};

pub fn certificate(text: &str) -> (Height, Size) {
    let mut pair = (Height(usize::MAX), Size::at_most(usize::MAX));
    for part in text.split(" <c> ") {
        match Vec::from_iter(part.split(' '))[..] {
            ["height", height] => pair.0 = Height(height.parse().unwrap()),
            ["sze", steps, "_"] => pair.1 = Size::at_most(steps.parse().unwrap()),
            ["sze", steps, "0"] => pair.1 = Size::exactly(steps.parse().unwrap()),
            _ => panic!("no certificate stands for `{part}`"),
        }
    }
    pair
}
