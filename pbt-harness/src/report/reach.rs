//! What a pass says of the cases that it had, and of those that it lacked.

use pbt_core::run::{Extent, Gap, RuleInfo, Variety};

use super::page::{counted, number};
use crate::context::Score;
use crate::runner::{Counts, Doubt, Outcome};

/// The end of the line of a pass.
pub(super) fn variety(outcome: &Outcome) -> String {
    let Variety {
        measured,
        distinct,
        ref extents,
    } = outcome.variety;
    if measured == 0 {
        return String::new();
    }
    let mut text: String = if measured < outcome.counts.not_discarded() {
        format!("; of the first {}, ", number(measured))
    } else {
        "; ".to_owned()
    };
    text += &format!("{} distinct", number(distinct));
    for (at, (name, extent)) in outcome.property.arguments.iter().zip(extents).enumerate() {
        let size: String = match *extent {
            Extent::Span(ref least, ref greatest) => format!("in {least}..={greatest}"),
            Extent::Elements(most) => format!("up to {}", counted(most, "element")),
            Extent::Characters(most) => format!("up to {}", counted(most, "character")),
            Extent::Entries(most) => format!("up to {}", counted(most, "key")),
            Extent::Nodes(most) => format!("up to {}", counted(most, "node")),
        };
        text += &format!(", {}{name} {size}", if at == 0 { "with " } else { "" });
    }
    text
}

/// The highest score of each `target!`.
pub(super) fn records(outcome: &Outcome) -> String {
    let record = |Score { name, value }: &Score| {
        // `Debug` turns to an exponent where `Display` would write hundreds of digits.
        let value: String = format!("{value:?}");
        let value: &str = value.strip_suffix(".0").unwrap_or(&value);
        match name.as_str() {
            "" => format!("; best score {value}"),
            _ => format!("; best {name:?} {value}"),
        }
    };
    outcome.records.0.iter().map(record).collect()
}

/// One line, with a remedy. It names the test, since it is printed apart from the test's own output.
pub(super) fn doubt(outcome: &Outcome, doubt: &Doubt) -> String {
    let text: String = match doubt {
        Doubt::Waste { tries, unsolved } => waste(outcome, *tries, *unsolved),
        Doubt::Gap(found) => gap(outcome, found),
    };
    format!("{}: {text}", outcome.property.test_name())
}

fn waste(outcome: &Outcome, tries: u64, unsolved: u64) -> String {
    let Counts {
        discarded,
        out_of_fuel,
        ..
    } = outcome.counts;
    let causes: [(u64, &str); 4] = [
        (
            discarded,
            "were discarded by `assume!`; move the condition into `given`, which generates what it asks for",
        ),
        (
            out_of_fuel,
            "ran out of fuel and were discarded; raise `fuel`, or bound the cases",
        ),
        (
            outcome.abandoned,
            "led nowhere; replace the goal that seldom holds, such as an `if`, `let` or `not`, with rules that build the value",
        ),
        (
            unsolved,
            "led nowhere, since `when` had no solution; move its conditions into `given`",
        ),
    ];
    let (count, cause): (u64, &str) = causes.into_iter().max().unwrap_or_default();
    format!(
        "only {} of {} cases tested anything: {} {cause}",
        number(outcome.counts.not_discarded()),
        number(tries),
        number(count)
    )
}

fn gap(outcome: &Outcome, gap: &Gap) -> String {
    let unused = |rule: &RuleInfo| -> String {
        let RuleInfo {
            relation,
            number,
            place,
        } = rule;
        format!("rule {number} of `{relation}` ({place}) was never used")
    };
    match gap {
        Gap::Repeats {
            distinct,
            cases,
            is_filtered: true,
        } => format!(
            "most cases were repeats ({} distinct of {}), since a Rust test refused all others that were drawn; replace it with rules that build the value",
            number(*distinct),
            number(*cases)
        ),
        Gap::Repeats {
            distinct, cases, ..
        } => format!(
            "most cases were repeats ({} distinct of {}), though the rules admit more; even out any weights, lift any bound on `auto`, or ask in `given` for a least length or size",
            number(*distinct),
            number(*cases)
        ),
        Gap::Constant(argument) => format!(
            "`{}` never varied, though the rules admit other values; check the weights, bounds and Rust tests on it, or fix it with `==`",
            outcome.property.arguments[*argument]
        ),
        Gap::DeadRule(rule) => format!(
            "{}, and no proof of its premises is found for any arguments; mend them, or remove the rule",
            unused(rule)
        ),
        Gap::RareRule(rule) => format!(
            "{}; raise its weight, or replace the Rust test that seldom holds with rules that build the value",
            unused(rule)
        ),
        Gap::StrandedStep(rule) => format!(
            "{}, since no script came to a state that suits it; check the start, the length and the next states of the other rules, or leave it out by a goal on the operations",
            unused(rule)
        ),
        Gap::Range {
            variable,
            place,
            stated: [low, high],
            reached: [least, greatest],
        } => {
            // A field or a length has no variable that the user wrote.
            let subject: String = match *variable {
                "_" => String::new(),
                name => format!("{name} in "),
            };
            format!(
                "most of the range `{subject}{low}..={high}` ({place}) was never reached, only {least}..={greatest}; narrow the range, or ease what keeps its other values out"
            )
        }
    }
}
