//! The types of `std` that have private fields and no parameter, with their views.
//!
//! Their functions are `#[inline]`, so that they are compiled only for those who use the type.

use std::ffi::{OsStr, OsString};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddrV4, SocketAddrV6};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::convert::restated::BuiltIn;
use crate::convert::view::declare_std;
use crate::convert::{Decoder, Describe, Encode, Encoder, Part, Slot, Term, Viewed};
use crate::types::{Accepts, Favourites, Limits, TypeIx, Types};

/// Implements all but [`Encode`]. `$accepts` must say exactly which views `$from` accepts.
macro_rules! made {
    ($rust:ty as $view:ty, $accepts:expr, $from:expr) => {
        impl BuiltIn for $rust {}

        impl Viewed<(), $view> for $rust {}

        impl Describe<()> for $rust {
            type Bare = Self;

            #[inline]
            fn describe_term(types: &mut Types) -> TypeIx {
                declare_std::<Self>(types, <$view>::describe_term, $accepts)
            }
        }

        impl Term<()> for $rust {
            #[inline]
            fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
                decoder.view::<Self, $view, _>(part, $from)
            }
        }
    };
}

macro_rules! viewed {
    ($rust:ty as $view:ty, $accepts:expr, $from:expr, $into:expr) => {
        made!($rust as $view, $accepts, $from);

        impl Encode<()> for $rust {
            #[inline]
            fn encode_term(&self, encoder: &mut Encoder<'_>, slot: Slot) {
                let into: fn(&Self) -> $view = $into;
                encoder.view(&into(self), slot);
            }
        }
    };
}

macro_rules! non_zero {
    ($($integer:ty)*) => {$(
        viewed!(NonZero<$integer> as $integer, Accepts::NonZero, Self::new, |it| it.get());
    )*};
}

non_zero!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

/// The addresses of a network, given its first, the length of its prefix, and that of an address.
const fn block(first: u128, prefix: u32, bits: u32) -> [u128; 2] {
    [first, first + ((1 << (bits - prefix)) - 1)]
}

const fn v4(a: u8, b: u8, c: u8, prefix: u32) -> [u128; 2] {
    block(
        Ipv4Addr::new(a, b, c, 0).to_bits() as u128,
        prefix,
        Ipv4Addr::BITS,
    )
}

const fn v6(a: u16, b: u16, prefix: u32) -> [u128; 2] {
    block(
        Ipv6Addr::new(a, b, 0, 0, 0, 0, 0, 0).to_bits(),
        prefix,
        Ipv6Addr::BITS,
    )
}

/// Private, shared, loopback, link-local, for documentation, and multicast.
const V4_BLOCKS: &[[u128; 2]] = &[
    v4(10, 0, 0, 8),
    v4(172, 16, 0, 12),
    v4(192, 168, 0, 16),
    v4(100, 64, 0, 10),
    v4(127, 0, 0, 8),
    v4(169, 254, 0, 16),
    v4(192, 0, 2, 24),
    v4(224, 0, 0, 4),
];

/// Mapped from version 4, for documentation, global, unique local, link-local and multicast.
const V6_BLOCKS: &[[u128; 2]] = &[
    block(0xffff << Ipv4Addr::BITS, 96, Ipv6Addr::BITS),
    v6(0x2001, 0xdb8, 32),
    v6(0x2000, 0, 3),
    v6(0xfc00, 0, 7),
    v6(0xfe80, 0, 10),
    v6(0xff00, 0, 8),
];

viewed!(
    Ipv4Addr as u32,
    Accepts::AllFavouring(Favourites::Blocks(V4_BLOCKS)),
    |bits| Some(Self::from_bits(bits)),
    |it| it.to_bits()
);
viewed!(
    Ipv6Addr as u128,
    Accepts::AllFavouring(Favourites::Blocks(V6_BLOCKS)),
    |bits| Some(Self::from_bits(bits)),
    |it| it.to_bits()
);
viewed!(
    SocketAddrV4 as (Ipv4Addr, u16),
    Accepts::All,
    |(ip, port)| Some(Self::new(ip, port)),
    |it| (*it.ip(), it.port())
);
viewed!(
    SocketAddrV6 as (Ipv6Addr, u16, u32, u32),
    Accepts::All,
    |(ip, port, flow, scope)| Some(Self::new(ip, port, flow, scope)),
    |it| (*it.ip(), it.port(), it.flowinfo(), it.scope_id())
);

const BILLION: u32 = 1_000_000_000;

const ANY: Limits = Limits {
    least: None,
    greatest: None,
    unit: 1,
};

/// It names no least value, or an exhaustive search would try every one of the billion.
const NANOSECONDS: Limits = Limits {
    greatest: Some(BILLION as i64 - 1),
    ..ANY
};

/// Windows counts in a signed 64-bit number of 100 ns, from 1601. A clock of neither kind holds at
/// least a `Duration`.
const CLOCK: [Limits; 2] = if cfg!(unix) {
    [ANY, NANOSECONDS]
} else if cfg!(windows) {
    let seconds: Limits = Limits {
        least: Some(-11_644_473_600),
        greatest: Some(i64::MAX / 10_000_000 - 11_644_473_601),
        unit: 1,
    };
    let ticks: Limits = Limits {
        unit: 100,
        ..NANOSECONDS
    };
    [seconds, ticks]
} else {
    let seconds: Limits = Limits {
        least: Some(0),
        ..ANY
    };
    [seconds, NANOSECONDS]
};

viewed!(
    Duration as (u64, u32),
    Accepts::Within(&[ANY, NANOSECONDS]),
    |(seconds, nanoseconds)| (nanoseconds < BILLION).then(|| Self::new(seconds, nanoseconds)),
    |it| (it.as_secs(), it.subsec_nanos())
);
viewed!(
    SystemTime as (i64, u32),
    Accepts::Within(&CLOCK),
    time_of,
    since_epoch
);

#[inline]
fn time_of((seconds, nanoseconds): (i64, u32)) -> Option<SystemTime> {
    let whole: Duration = Duration::from_secs(seconds.unsigned_abs());
    let second: Option<SystemTime> = match seconds < 0 {
        true => UNIX_EPOCH.checked_sub(whole),
        false => UNIX_EPOCH.checked_add(whole),
    };
    (second.filter(|_| nanoseconds < BILLION))?.checked_add(Duration::new(0, nanoseconds))
}

/// The second in which the time lies, and the nanoseconds after its start.
#[inline]
fn since_epoch(time: &SystemTime) -> (i64, u32) {
    let nanoseconds: i128 = match time.duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_nanos() as i128,
        Err(before) => -(before.duration().as_nanos() as i128),
    };
    (
        nanoseconds.div_euclid(BILLION.into()) as i64,
        nanoseconds.rem_euclid(BILLION.into()) as u32,
    )
}

/// Implements the traits for a kind of string, and for its borrowed form.
macro_rules! strings {
    ($($owned:ident $borrowed:ident: $accepts:expr),*) => {$(
        made!($owned as String, $accepts, |text| Some(Self::from(text)));

        impl Describe<()> for $borrowed {
            type Bare = $owned;

            #[inline]
            fn describe_term(types: &mut Types) -> TypeIx {
                $owned::describe_term(types)
            }
        }

        impl Encode<()> for $borrowed {
            #[inline]
            fn encode_term(&self, encoder: &mut Encoder<'_>, slot: Slot) {
                match self.to_str() {
                    Some(text) => encoder.view(text, slot),
                    None => encoder.refuse::<$owned>("it is not Unicode, and its view is a `String`"),
                }
            }
        }

        impl Encode<()> for $owned {
            #[inline]
            fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
                $borrowed::encode_term(self, encoder, slot);
            }
        }
    )*};
}

strings!(
    PathBuf Path: Accepts::AllFavouring(Favourites::Separators(&['/', '/', '.'])),
    OsString OsStr: Accepts::All
);
