//! Runs a query under certificates that are known only at run time.

use pbt_core::error::{Error, ErrorKind};
use pbt_core::proof::Line;
use pbt_core::run::{Prepared, Settings};
use pbt_tests::start;

#[derive(Debug, PartialEq)]
pub struct Case {
    pub values: Vec<String>,
    pub certificate: String,
    pub derivation: Vec<Line>,
}

/// Every case that `certificate` admits, each through the kernel.
pub fn cases(query: &Prepared, certificate: &str) -> Result<Vec<Case>, Error> {
    let mut solver = start(query, certificate, Settings::default())?;
    let mut cases = Vec::new();
    while solver.advance(&[])? {
        let certified = solver.certified(&[])?;
        cases.push(Case {
            values: solver.found()?.values(),
            certificate: certified.certificate().to_owned(),
            derivation: certified.derivation().to_vec(),
        });
    }
    Ok(cases)
}

/// Why `certificate` is refused.
#[track_caller]
pub fn refusal(query: &Prepared, certificate: &str) -> String {
    let error = cases(query, certificate).expect_err(certificate);
    assert_eq!(error.kind(), ErrorKind::BadCertificate, "{error}");
    error.to_string()
}
