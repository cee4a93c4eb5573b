//! The standard library's constructors, which people write in a value and rules do not see.

use crate::types::Shape;

const POINTERS: [&str; 3] = ["Box", "Rc", "Arc"];
const COLLECTIONS: [&str; 7] = [
    "String", "Vec", "VecDeque", "BTreeSet", "BTreeMap", "HashSet", "HashMap",
];

/// What a call stands for.
pub(super) enum Meaning {
    Argument,
    Empty,
}

/// The meaning of a call of `path`, where a value of this shape is expected.
pub(super) fn meaning(path: &str, shape: &Shape) -> Option<Meaning> {
    let mut segments = path.rsplit("::").map(str::trim);
    let (function, owner): (&str, &str) = (segments.next()?, segments.next()?);
    let is_collection: bool = COLLECTIONS.contains(&owner) && matches!(shape, Shape::List { .. });
    let is_users: bool = matches!(shape, Shape::Data { constructors, .. }
        if constructors.iter().any(|constructor| constructor.name == function));
    match function {
        _ if is_users => None,
        "new" | "from" if POINTERS.contains(&owner) => Some(Meaning::Argument),
        "Owned" | "Borrowed" if owner == "Cow" => Some(Meaning::Argument),
        "from" if is_collection => Some(Meaning::Argument),
        "new" if is_collection => Some(Meaning::Empty),
        _ => None,
    }
}
