//! Runs a query under certificates that are known only at run time.

use std::sync::Arc;

use pbt_core::cert::Plan;
use pbt_core::error::{Error, ErrorKind};
use pbt_core::proof::Line;
use pbt_core::run::{Prepared, Settings, Solver};

/// The rules of a query that reads no Rust value.
macro_rules! prepared {
    ($($query:tt)*) => {
        pbt_harness::__private::prepared(pbt_harness::generate!("height 1", $($query)*))
            .unwrap()
    };
}

pub(crate) use prepared;

#[derive(Debug, PartialEq)]
pub struct Case {
    pub values: Vec<String>,
    pub certificate: String,
    pub derivation: Vec<Line>,
}

/// Every case that `certificate` admits, each through the kernel.
pub fn cases(query: &Prepared, certificate: &str) -> Result<Vec<Case>, Error> {
    let settings = Settings {
        plan: Some(Arc::new(Plan::parse(certificate).unwrap())),
        ..Settings::default()
    };
    let mut solver = Solver::new(query);
    solver.start(&settings, None, &mut |_, _| {
        unreachable!("there are no inputs")
    })?;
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
