//! A property, stated once for this library and for proptest.

use std::any::{Any, TypeId};

use super::Mutant;
use super::strategies::{Hunt, Hunted};

/// A property of a workload.
pub struct Law {
    pub name: &'static str,
    pub(super) module: &'static str,
    pub(super) proptest: fn(Mutant, &Hunt) -> Hunted,
    /// The types of the arguments, and the body, on values of those types.
    pub(super) types: fn() -> Vec<TypeId>,
    pub(super) holds: fn(Mutant, &[&dyn Any]) -> bool,
}

/// Makes each function a `#[pbt_property]`, and lists them all in a constant of [`Law`]s.
/// `valid` names the arguments that `given` constrains, for proptest's filter. A body sees the
/// mutant under the name between the bars.
macro_rules! laws {
    ($list:ident = |$mutant:ident| $(
        #[given $given:tt, valid($($valid:ident),+)]
        fn $name:ident($($argument:ident: $ty:ty),+) $body:block
    )+) => {
        $(
            #[pbt_harness::prelude::pbt_property(given = $given)]
            fn $name($($argument: $ty),+) -> bool {
                let $mutant: $crate::workloads::Mutant = $crate::workloads::Mutant::active();
                $body
            }
        )+

        pub(super) const $list: &[$crate::workloads::Law] = &[$($crate::workloads::Law {
            name: stringify!($name),
            module: module_path!(),
            proptest: |$mutant, hunt| {
                use $crate::workloads::strategies::Input;
                let inputs = ($(<$ty>::strategy(hunt.style, $mutant),)+);
                hunt.run(inputs, |($($argument,)+)| {
                    ($($valid.meets_precondition($mutant))&&+).then(|| $body)
                })
            },
            types: || vec![$(std::any::TypeId::of::<$ty>()),+],
            holds: |$mutant, values| {
                let &[$($argument),+] = values else { panic!("one value for each argument") };
                $(let $argument: $ty = <$ty>::clone($argument.downcast_ref().expect("of its type"));)+
                $body
            },
        }),+];
    };
}
pub(super) use laws;
