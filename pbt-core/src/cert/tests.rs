use super::parse::{MAX_DEPTH, MAX_PARTS};
use super::*;
use crate::text::fixture::{program, ty};
use crate::text::parse_value;
use crate::types::{CtorIx, Int};
use crate::value::{Form, Level, Pool};

/// The height, the least and most steps, and the smallest bound of each round.
type Round = (Option<u32>, u32, Option<u32>, Option<u32>);

fn rounds(text: &str) -> Vec<Round> {
    let round = |it: &Bounds| (it.height, it.least_steps, it.most_steps, it.smallest_bound);
    Plan::parse(text)
        .unwrap()
        .levels
        .iter()
        .map(round)
        .collect()
}

#[test]
fn pairing_intersects_bounds() {
    assert_eq!(rounds("height 4"), [(Some(4), 0, None, Some(4))]);
    assert_eq!(
        rounds("sze 1_000 Rest"),
        [(None, 0, Some(1000), Some(1000))]
    );
    assert_eq!(rounds("sze 5 0"), [(None, 5, Some(5), Some(5))]);
    assert_eq!(rounds("sze 5 2"), [(None, 3, Some(3), Some(5))]);
    assert_eq!(
        rounds("(height 9 <c> max _)<c>sze 7 _ <c> ((height 8)) <c> collect _ _"),
        [(Some(8), 0, Some(7), Some(7))]
    );
}

#[test]
fn deepen_has_a_round_for_each_value() {
    assert_eq!(
        rounds("deepen h 1..=2 (height h <c> sze (3*h) _) <c> sze 5 _"),
        [
            (Some(1), 0, Some(3), Some(1)),
            (Some(2), 0, Some(5), Some(2))
        ]
    );
    assert_eq!(
        rounds("deepen k 0..2 (sze (2 + 3*(4 - 1) - 1 - 1) k)"),
        [(None, 9, Some(9), Some(9)), (None, 8, Some(8), Some(9))]
    );
    let nested = rounds("deepen h 1..=2 (deepen n h..=2 (height h <c> sze n _))");
    let pairs: Vec<_> = nested
        .iter()
        .map(|it| (it.0.unwrap(), it.2.unwrap()))
        .collect();
    assert_eq!(pairs, [(1, 1), (1, 2), (2, 2)]);
}

#[test]
fn random_words_set_the_mode() {
    let sized = |weighted| Mode::Sized {
        least: 1,
        most: 9,
        weighted,
    };
    for (text, mode) in [
        ("height 1", Mode::Exhaustive),
        (
            "random <c> height 3 <c> random",
            Mode::Random { weighted: false },
        ),
        ("noweight <c> weighted", Mode::Random { weighted: true }),
        ("sized 1..10", sized(true)),
        ("sized 1..=9 <c> noweight", sized(true)),
        ("random <c> sized 1..=9", sized(false)),
        ("auto <c> height 3", Mode::Auto),
    ] {
        assert_eq!(Plan::parse(text).unwrap().mode, mode, "{text}");
    }
}

#[test]
fn only_bounds_draws_and_spelled_proofs_end_a_search() {
    for (text, ends) in [
        ("height 0", true),
        ("sze 3 _", true),
        ("random", true),
        ("max (binary empty empty)", true),
        ("deepen h 1..3 (height h)", true),
        ("deepen h 1..3 (max _)", false),
        ("max M <c> collect _ _ <c> huniv [1]", false),
    ] {
        assert_eq!(
            Plan::parse(text).unwrap().is_bounded_or_random(),
            ends,
            "{text}"
        );
    }
}

#[test]
fn a_witness_does_not_take_the_next_proof_as_its_arguments() {
    let text = "max (term Leaf (term f(a) (b) (choose right (ab empty))))";
    assert!(Plan::parse(text).is_err());
    let plan = Plan::parse(&text.replace(" (b)", "(b)")).unwrap();
    let keywords: Vec<_> = plan
        .spelled
        .unwrap()
        .moves
        .iter()
        .map(Move::keyword)
        .collect();
    assert_eq!(keywords, ["term", "term", "choose right", "ab", "empty"]);
}

#[test]
fn errors_name_the_cause_and_its_place() {
    for (text, at, fault) in [
        ("", "", "expected a certificate"),
        ("hieght 4", "hieght", "did you mean `height`?"),
        ("size 4 _", "size", "did you mean `sze`?"),
        (
            "exhaustive",
            "exhaustive",
            "the certificates are `height`, `sze`",
        ),
        ("height", "", "expected a whole number, but the text ends"),
        ("height -1", "-", "expected a whole number"),
        ("height 1.5", "1.5", "expected a whole number"),
        ("height 99999999999", "99999999999", "above the limit"),
        ("height 4 sze 3 _", "sze", "expected `<c>`"),
        ("height 4, random", ",", "expected `<c>`"),
        ("(height 4", "", "expected `)`"),
        ("sze 3 <c> auto", "<c>", "expected `_` (at most"),
        ("sze 3 5", "5", "`sze 3 5` admits no proof"),
        ("sized 5..5", "5..5", "is an empty range"),
        ("sized 5", "", "expected `..=` or `..`"),
        ("deepen h 3..=1 (height h)", "3..=1", "is an empty range"),
        (
            "deepen h 1..=3 (height n)",
            "n",
            "the variable of a `deepen`",
        ),
        (
            "deepen h 1..=3 (height (2-h))",
            "(2-h)",
            "when `deepen` reaches 3",
        ),
        (
            "deepen h 0..1000000000 (height h)",
            "0..1000000000",
            "rounds",
        ),
        (
            "deepen a 0..999 (auto) <c> deepen b 0..99 (auto)",
            "0..99",
            "rounds",
        ),
        (
            "random <c> noweight",
            "noweight",
            "two different random modes",
        ),
        ("sized 1..3 <c> auto", "auto", "two different random modes"),
        (
            "sized 1..3 <c> sized 1..4",
            "1..4",
            "two different random modes",
        ),
        ("huniv Z", "Z", "expected a list of terms"),
        ("max (choose up empty)", "up", "expected `left` or `right`"),
        ("max (binary empty)", ")", "expected `binary`, `choose`"),
        ("max empty <c> max empty", "max", "only one `max`"),
        ("max (term @1 empty)", "@1", "not defined"),
        ("max empty where @1 = [@1]", "@1", "not defined"),
        ("max empty where @1 = 1, @1 = 2", "@1", "defined twice"),
    ] {
        let error = Plan::parse(text).unwrap_err();
        assert!(error.to_string().contains(fault), "{text}: {error}");
        assert_eq!(&text[error.range()], at, "{text}");
    }
}

#[test]
fn certificates_beyond_the_limits_are_refused() {
    for text in [
        "(".repeat(MAX_DEPTH + 1),
        "height ".to_owned() + &"(".repeat(MAX_DEPTH + 1),
        "deepen h 1..2 ".repeat(MAX_DEPTH + 1),
        "auto <c> ".repeat(MAX_PARTS + 1),
        "max ".to_owned() + &"(".repeat(crate::syntax::MAX_NESTING + 2),
    ] {
        let error = Plan::parse(&text).unwrap_err().to_string();
        assert!(error.contains("the limit of"), "{error}");
    }
}

#[test]
fn a_universe_has_the_subterms_of_its_terms_and_no_more() {
    let (program, mut pool) = (program(), Pool::default());
    let text = "huniv [Node(Leaf, 7, Node(Leaf, -2, Leaf)), [1, 2], Lam(|a| Lam(|b| App(a, b)))]";
    let universe = Plan::parse(text)
        .unwrap()
        .universe(&program)
        .unwrap()
        .unwrap();
    for (name, text, admitted) in [
        ("Tree", "Node(Leaf, -2, Leaf)", true),
        ("Tree", "Node(Leaf, 7, Leaf)", false),
        ("Vec", "[2]", true),
        ("Vec", "[1]", false),
        ("u8", "7", false),
        ("Exp", "Lam(|a| Lam(|b| App(a, b)))", true),
        ("Exp", "Lam(|a| Lam(|b| App(b, a)))", false),
        ("Body", "|b| App(b, b)", false),
        ("Goal", "done", true),
    ] {
        let value = parse_value(&program, &mut pool, text, ty(&program, name)).unwrap();
        assert_eq!(
            universe.contains(&pool, value, ty(&program, name)),
            admitted,
            "{text}"
        );
    }
    let fresh = pool.intern(Form::Fresh(Level(3)));
    let open = pool.intern(Form::Node(CtorIx(1), [fresh, fresh].into()));
    assert!(universe.contains(&pool, open, ty(&program, "Exp")));
    assert_eq!(
        universe.scalars(ty(&program, "i32")),
        [-2, 1, 2, 7].map(Int::from)
    );
}

#[test]
fn paired_universes_intersect_and_a_term_of_no_type_is_an_error() {
    let program = program();
    let universe = |text| Plan::parse(text).unwrap().universe(&program);
    let both = universe("huniv [1, 2] <c> huniv [2, 3]").unwrap().unwrap();
    assert_eq!(both.scalars(ty(&program, "i32")), [Int::from(2)]);
    let error = universe("huniv [Leaf, Lead]").unwrap_err().to_string();
    assert!(error.contains("`Lead` in `huniv` fits no type"), "{error}");
}
