//! What generated code uses, and our own tests and benchmarks. None of it is a stable interface.

pub use pbt_core::convert::{
    Bindable, Decoder, Describe, Encode, Encoder, Exchange, Node, Part, Slot, Term, Unboxed,
    Variable, VariableName, declare_derived, declare_discriminants, declare_function,
};
pub use pbt_core::convert::{
    Constructed, Foreign, Needed, Probe, Quote, Unquotable, Viewed, construct, decode_view,
    encode_view,
};
pub use pbt_core::rules;
pub use pbt_core::run::Call;
pub use pbt_core::types::{Notation, TypeIx, Types};

pub use crate::context::{discard, enter_body, labelling, record_label, record_score};
#[cfg(feature = "libfuzzer")]
pub use crate::entry::fuzz;
pub use crate::entry::{main, run_module, test};
pub use crate::macros::Numeric;
pub use crate::property::{
    Example, Handler, Ignored, Options, Origin, Property, Registration, Returned,
};
pub use crate::runner::{
    Counterexample, Counts, Coverage, Outcome, RunError, Shrinking, Verdict, serve_if_child,
};
pub use crate::settings::{Overrides, Shard};
pub use crate::{__register as register, __show as show};
pub use pbt_core::fpc::Custom;
pub use pbt_core::rules::Place;

/// The traits among which `__show!` chooses.
pub mod showing {
    pub use crate::show::{ShowDebug, ShowDisplay, ShowNumber, Subject};
}

pub use crate::query::{answer, decide, input, prepared, site, solutions};
