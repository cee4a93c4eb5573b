use crate::property::{Handler, Options, Origin, Property};
use crate::runner::{Cause, Counterexample, Outcome, Shrinking, Verdict};

static PROPERTY: Property = Property {
    name: "no_overflow",
    module: "shop::ledger",
    place: pbt_core::rules::Place {
        file: "src/cart.rs",
        line: 41,
    },
    origin: Origin {
        package: None,
        manifest_dir: None,
        binary: None,
        target_tmpdir: None,
    },
    options: Options {
        cert: None,
        with: None,
        cases: None,
        time: None,
        seed: None,
        fuel: None,
        discard_out_of_fuel: false,
        isolate: false,
        timeout: None,
        stack: None,
    },
    ignored: None,
    should_fail: None,
    examples: &[],
    arguments: &["total", "x"],
    link: || unreachable!("nothing is run"),
    call: |_| unreachable!("nothing is run"),
    handlers: &[Handler::of::<u8, _>(), Handler::of::<u8, _>()],
};

fn failed(cause: Cause) -> Outcome {
    let found = Counterexample {
        values: vec!["[0]".to_owned(), "0".to_owned()],
        certificate: "max empty".to_owned(),
        shrinking: Shrinking::Finished { steps: 3 },
        shrink_evaluations: 0,
        cause,
        why: None,
        derivation: Vec::new(),
        has_drawn: false,
        recalled_from: None,
        saved_in: None,
    };
    Outcome {
        verdict: Verdict::Counterexample(found.into()),
        ..Outcome::unstarted(&PROPERTY, 77, String::new())
    }
}

#[test]
fn only_what_was_found_is_mentioned() {
    let outcome = failed(Cause::Err("out of range".to_owned()));
    for text in [
        "",
        "total = [0]\n    x = 0",
        "x = ",
        "[0]",
        "range",
        "an error: out",
        "0\n\nwhy it",
    ] {
        assert!(outcome.mentions(text), "{text}");
    }
    for text in [
        "overflow", "ledger", "cart", "41", "77", "total", "error", "empty", "shrunk", "fails",
    ] {
        assert!(
            outcome.report().contains(text) && !outcome.mentions(text),
            "{text}"
        );
    }
    assert!(failed(Cause::Err("an overflow".to_owned())).mentions("overflow"));
    assert!(failed(Cause::False).mentions("the body returned false"));
}
