//! What is said while a property still runs, or as its process ends. Each text ends with a
//! command, which `again` gives from `PBT_SEED=..` on.

use super::page::{Page, Style, Tone};
use crate::property::Property;
use crate::runner::{Delay, SLOW_CASE};

/// Follows words such as "the process aborted in".
pub(crate) fn crash(property: &Property, again: &str) -> String {
    format!(
        "{} ({})\n    to find the case, shrink it and save it, run again with: {again}\n",
        property.test_name(),
        property.place
    )
}

pub(crate) fn slow_case(property: &Property, again: &str) -> String {
    format!(
        "\nwarning: a case has run for {} s in {}",
        SLOW_CASE.as_secs(),
        crash(property, again)
    )
}

pub(crate) fn failed(
    property: &Property,
    delay: Delay,
    values: &[String],
    cause: &str,
    saved_in: Option<&str>,
    again: &str,
) -> String {
    let mut page: Page = Page::new(Style::default());
    let (name, place) = (property.test_name(), property.place);
    let rest: &str = match delay {
        Delay::Shrinking => ", and is still shrinking this case",
        Delay::OtherThreads => " on this case, and waits for the cases of its other threads to end",
    };
    page.line(Tone::Bad, &format!("{name} ({place}) has failed{rest}"));
    super::values(&mut page, property, values);
    page.item(cause);
    page.item(&super::last_line(saved_in, again));
    format!("\n{}", page.text)
}

/// For an input of a fuzz target that is no case. `why` may quote any of its bytes.
#[cfg(feature = "libfuzzer")]
pub(crate) fn refused_input(property: &Property, why: &str, is_last: bool) -> String {
    let mut page: Page = Page::new(Style::default());
    let name: String = property.test_name();
    page.line(
        Tone::Plain,
        &format!("note: an input is not run, since it is no case of {name}"),
    );
    page.item(why);
    if is_last {
        page.line(Tone::Plain, "note: any more are skipped without a word");
    }
    page.text
}
