//! What a certificate of the user's own is made of.

#[doc(inline)]
pub use pbt_core::cert::Side;
/// A certificate of your own, which `with = ..` pairs with a built-in one.
///
/// ```
/// use pbt_harness::Step;
/// use pbt_harness::prelude::*;
///
/// spec! {
///     rel bits(Vec<u8>);
///     bits([]);
///     bits([0, ..rest]) :- bits(rest);
///     bits([1, ..rest]) :- bits(rest);
/// }
///
/// /// Admits the third rule of `bits` this many times.
/// #[derive(Clone)]
/// struct Ones(u32);
///
/// impl Fpc for Ones {
///     fn backchain(&mut self, step: &Step<'_>) -> bool {
///         if (step.relation(), step.rule()) != ("bits", Some(2)) {
///             return true;
///         }
///         self.0.checked_sub(1).map(|left| self.0 = left).is_some()
///     }
/// }
///
/// let lists: Vec<Vec<u8>> = generate!("sze 3 0", with = Ones(1), |xs| bits(xs)).collect();
/// assert_eq!(lists, [[0, 0], [0, 1], [1, 0]]);
/// ```
///
#[doc(inline)]
pub use pbt_core::fpc::Fpc;
#[doc(inline)]
pub use pbt_core::fpc::{Alternative, Offer, Step, Witness};
