//! Programs with planted bugs that lie deep, each behind an invariant. `BUGS=Name,..` switches
//! bugs on. The properties need the feature `rules`, which the peer does without.

pub mod formulas;
pub mod sessions;
pub mod terms;
pub mod trees;

use std::env;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug)]
pub enum Bug {
    StaleRegister,
    HotClosure,
    Intrinsic,
    Sentinel,
    Pages,
    Handshake,
    Replay,
    Median,
    Days,
}
use Bug::*;

const ALL: [Bug; 9] = [
    StaleRegister,
    HotClosure,
    Intrinsic,
    Sentinel,
    Pages,
    Handshake,
    Replay,
    Median,
    Days,
];

impl Bug {
    fn is_on(self) -> bool {
        static ON: LazyLock<[bool; ALL.len()]> = LazyLock::new(|| {
            let mut on: [bool; ALL.len()] = [false; ALL.len()];
            for name in env::var("BUGS").unwrap_or_default().split_terminator(',') {
                let bug: Option<&Bug> = ALL.iter().find(|bug| format!("{bug:?}") == name);
                on[*bug.unwrap_or_else(|| panic!("BUGS has {name}, not one of {ALL:?}"))
                    as usize] = true;
            }
            on
        });
        ON[self as usize]
    }
}
