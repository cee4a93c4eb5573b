//! What a certificate of the user's own is made of.

#[doc(inline)]
pub use pbt_core::cert::Side;
/// What [`Fpc::rank`] and [`Fpc::weight`] are asked about.
///
/// ```
/// use pbt_harness::prelude::*;
/// use pbt_harness::{Alternative, Side};
///
/// spec! {
///     rel vowel(char);
///     vowel('a');
///     vowel('e');
///     vowel('i');
/// }
///
/// /// Tries the right side of `||` first, and leaves out each relation's second rule.
/// #[derive(Clone)]
/// struct Picky;
///
/// impl Fpc for Picky {
///     fn rank(&self, way: &Alternative<'_>) -> i32 {
///         i32::from(matches!(way, Alternative::Side(Side::Left)))
///     }
///
///     fn weight(&self, way: &Alternative<'_>) -> Option<u32> {
///         matches!(way, Alternative::Step(step) if step.rule() == Some(1)).then_some(0)
///     }
/// }
///
/// let letters = generate!("height 1", with = Picky, |c| vowel(c) || c == 'y');
/// assert_eq!(letters.collect::<String>(), "yai");
/// ```
///
#[doc(inline)]
pub use pbt_core::fpc::Alternative;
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
/// [`finish`](Fpc::finish) judges a whole proof, and a pair admits what both of its parts do:
///
/// ```
/// use pbt_harness::Step;
/// use pbt_harness::prelude::*;
///
/// /// Admits the proofs whose steps are a multiple of `of`.
/// #[derive(Clone)]
/// struct Multiple {
///     of: u32,
///     steps: u32,
/// }
///
/// impl Fpc for Multiple {
///     fn backchain(&mut self, _: &Step<'_>) -> bool {
///         self.steps += 1;
///         true
///     }
///
///     fn finish(&mut self) -> bool {
///         self.steps % self.of == 0
///     }
/// }
///
/// let both = (Multiple { of: 2, steps: 0 }, Multiple { of: 3, steps: 0 });
/// let lists = generate!("sze 12 _", with = both, |xs: Vec<()>| any(xs));
/// assert_eq!(lists.map(|xs| xs.len()).collect::<Vec<_>>(), [5, 11]);
/// ```
///
#[doc(inline)]
pub use pbt_core::fpc::Fpc;
/// What [`Fpc::offer`] is asked about.
///
/// ```
/// use pbt_harness::Offer;
/// use pbt_harness::prelude::*;
///
/// #[derive(Clone)]
/// struct Ports;
///
/// impl Fpc for Ports {
///     fn offer(&self, scalar: &mut Offer<'_>) {
///         scalar.values([8080u16, 22, 443]);
///     }
/// }
///
/// let ports: Vec<u16> = generate!("height 1", with = Ports, |port: u16| port > 100).collect();
/// assert_eq!(ports, [8080, 443]);
/// ```
///
#[doc(inline)]
pub use pbt_core::fpc::Offer;
#[doc(inline)]
pub use pbt_core::fpc::{Step, Witness};
