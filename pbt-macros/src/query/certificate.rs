//! Checks a certificate at compile time.

use pbt_core::cert::Plan;
use syn::{Error, LitStr, Result};

/// A certificate of the user's own, given by `with`, may be what bounds the search.
pub(crate) fn check_certificate(certificate: &LitStr, has_with: bool) -> Result<()> {
    let message: String = match Plan::parse(&certificate.value()) {
        Ok(plan) if has_with || plan.is_bounded_or_random() => return Ok(()),
        Ok(_) => "this search is neither bounded nor random, so it might never end; \
                  pair it with a bound, as in `height 5 <c> ..` or `sze 10 _ <c> ..`"
            .to_owned(),
        Err(error) => format!("malformed certificate: {error}"),
    };
    Err(Error::new(certificate.span(), message))
}
