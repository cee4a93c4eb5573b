use super::fixture::{data, on_small_stack, program, reprint, ty};
use super::*;
use crate::syntax::{MAX_BYTES, MAX_NESTING};
use crate::types::{CtorIx, Int};
use crate::value::{Form, Level};

/// A type and a value as it is printed.
pub(crate) const PRINTED: &[(&str, &str)] = &[
    ("i32", "-2147483648"),
    ("i128", "-170141183460469231731687303715884105728"),
    ("u128", "340282366920938463463374607431768211455"),
    ("bool", "true"),
    ("char", r"'\''"),
    ("char", "'\"'"),
    ("char", "'é'"),
    ("f32", "0.1"),
    ("f32", "NaN(0xff800001)"),
    ("f64", "-0.0"),
    ("f64", "5e-324"),
    ("f64", "1.7976931348623157e308"),
    ("f64", "-inf"),
    ("f64", "inf"),
    ("f64", "NaN"),
    ("f64", "NaN(0x7ff0000000000001)"),
    ("String", r#""""#),
    (
        "String",
        r#""it's \"a\"\n\\\0\u{1b}[2J\u{9b}\u{202e}\u{2066}\u{2028}""#,
    ),
    ("()", "()"),
    ("Single", "(1,)"),
    ("Array", "[true, false]"),
    ("Vec", "[]"),
    ("Vec", "[3, -1, 3]"),
    ("Set", "{}"),
    ("Set", "{-1, 2}"),
    ("Map", "{}"),
    ("Map", r#"{"": 1.0, "a": NaN, "ab": -2.5}"#),
    ("Point", "Point { x: 1, r#type: 2 }"),
    ("Tree", "Node(Leaf, 1, Node(Leaf, 2, Leaf))"),
    ("Exp", "Lam(|x0| Lam(|x1| App(x1, App(x0, Self::x0))))"),
    ("Higher", "|x0| x0(Lam(|x1| x0(x1)))"),
    ("Composer", "|x0| x0"),
    ("Goal", "done"),
    ("Goal", "step(Unit, Lam(|x0| x0))"),
    ("Predicate", "step(Unit, ..)"),
    ("Predicate", "value(..)"),
];

#[test]
fn printed_values_read_back_the_same() {
    let program = program();
    for (name, text) in PRINTED {
        assert_eq!(reprint(&program, name, text).as_deref(), Ok(*text));
    }
}

#[test]
fn other_spellings_mean_the_same() {
    let program = program();
    for (name, text, printed) in [
        ("i32", " (- 0x1_f) ", "-31"),
        ("f64", "2", "2.0"),
        ("u8", "2u8", "2"),
        ("i32", "-0x1f_i32", "-31"),
        ("f64", "1.5f64", "1.5"),
        ("char", r#""\x41""#, "'A'"),
        ("String", r#"['a', .."b"]"#, r#""ab""#),
        ("Vec", "[1, ..[2, 3,]]", "[1, 2, 3]"),
        ("Set", "{3, -1, 2}", "{-1, 2, 3}"),
        ("Set", "[2, 1, ..{3}]", "{1, 2, 3}"),
        ("Map", r#"{"b": 1, "a": 2}"#, r#"{"a": 2.0, "b": 1.0}"#),
        ("Point", "Point{type:2,x:1,}", "Point { x: 1, r#type: 2 }"),
        (
            "Tree",
            "my::Tree::Node (Tree::Leaf, 1, Leaf)",
            "Node(Leaf, 1, Leaf)",
        ),
        ("Binary", "|f, é| App(é, f)", "|x0| |x1| App(x1, x0)"),
        (
            "Binary",
            "|x1| |x1| App(Lam(|x1| x1), x1)",
            "|x0| |x1| App(Lam(|x2| x2), x1)",
        ),
    ] {
        assert_eq!(reprint(&program, name, text).as_deref(), Ok(printed));
    }
}

#[test]
fn values_may_be_written_as_rust_builds_them() {
    let program = program();
    for (name, text, printed) in [
        ("i32", "i32::MIN", "-2147483648"),
        ("i32", "-std::i32::MAX", "-2147483647"),
        ("u8", "u8::MAX - 1", "254"),
        ("i32", "i32::MIN + 0x10", "-2147483632"),
        ("f64", "f64::NEG_INFINITY", "-inf"),
        ("f64", "-f64::MAX", "-1.7976931348623157e308"),
        ("f32", "f32::EPSILON", "1.1920929e-7"),
        ("f32", "f32::NAN", "NaN"),
        ("char", "char::MAX", r"'\u{10ffff}'"),
        ("String", r#"String::from("a")"#, r#""a""#),
        ("String", r#""a".to_string().into()"#, r#""a""#),
        ("String", "String::new()", r#""""#),
        ("Vec", "vec![1, i32::MAX,]", "[1, 2147483647]"),
        ("Vec", "&[7; 3].to_vec()", "[7, 7, 7]"),
        ("Vec", "vec![7; 0]", "[]"),
        ("Array", "[true; 2]", "[true, true]"),
        ("Set", "BTreeSet::from([2, 1])", "{1, 2}"),
        (
            "Map",
            r#"HashMap::from([("a".into(), 1.0)])"#,
            r#"{"a": 1.0}"#,
        ),
        (
            "Tree",
            "Node(Box::new(Leaf), 1, std::rc::Rc::new(Tree::Leaf))",
            "Node(Leaf, 1, Leaf)",
        ),
    ] {
        assert_eq!(reprint(&program, name, text).as_deref(), Ok(printed));
    }
    for (name, text, fault) in [
        ("u8", "i32::MAX", "type `u8`, found `i32::MAX`"),
        ("u8", "u8::MAX + 1", "type `u8`"),
        ("i32", "-i32::MIN", "type `i32`"),
        ("f64", "f64::MAX - 1", "type `f64`"),
        ("i32", "Vec::new()", "type `i32`"),
        ("Array", "[true; 3]", "type `Array`"),
        ("Vec", "[1; many]", "expected a count"),
        ("Vec", "[1; 9999999999]", "over 4 MiB"),
        ("Vec", "[2, 1].sort()", "expected a conversion"),
    ] {
        let error = reprint(&program, name, text).unwrap_err();
        assert!(error.contains(fault), "{text}: {error}");
    }
}

#[test]
fn stored_text_outlives_a_reordering_of_variants_and_fields() {
    let mut program = program();
    let before = [("A", &["x: i32", "y: bool"][..]), ("B", &[])];
    let after = [("B", &[][..]), ("New", &[]), ("A", &["y: bool", "x: i32"])];
    for (name, constructors) in [("Before", &before[..]), ("After", &after)] {
        let shape = data(&program.types, constructors);
        program.types.add(name, shape);
    }
    let stored = reprint(&program, "Before", "A { x: 1, y: true }").unwrap();
    assert_eq!(
        reprint(&program, "After", &stored).unwrap(),
        "A { y: true, x: 1 }"
    );
}

#[test]
fn a_misfit_is_well_formed_and_its_error_says_what_is_wrong() {
    let program = program();
    for (name, text, fault) in [
        ("u8", "256", "expected a value of type `u8`, found `256`"),
        ("u8", "2u16", "type `u8`, found `2u16`"),
        ("u8", "256u8", "type `u8`, found `256u8`"),
        ("u8", "-1", "type `u8`, found `-1`"),
        (
            "u128",
            "340282366920938463463374607431768211456",
            "type `u128`",
        ),
        ("i32", "1.5", "type `i32`, found `1.5`"),
        ("i32", "inf", "type `i32`, found `inf`"),
        ("bool", "1", "type `bool`"),
        ("f32", "1e39", "type `f32`"),
        ("f64", "NaN(0x1)", "type `f64`"),
        ("char", r#""ab""#, "type `char`"),
        ("String", "'a'", "type `String`"),
        ("Array", "[true]", "type `Array`"),
        ("Set", "{1, 2, 1}", "has an element twice"),
        ("Set", "[5, ..{3}]", "has an element twice or out of order"),
        ("Map", r#"{"a": 1, "a": 2}"#, "has a key twice"),
        ("Tree", "Node(Leaf, Leaf, Leaf)", "type `i32`, found `Leaf`"),
        ("Tree", "Node(Leaf, 1)", "`Node` takes 3 arguments"),
        ("Tree", "Branch", "`Branch` is no constructor"),
        ("Tree", "_0", "`_0` is no constructor"),
        ("Point", "Point { x: 1 }", "lacks the field `r#type`"),
        ("Point", "Point { x: 1, x: 1 }", "repeats the field `x`"),
        ("Point", "Point { z: 1 }", "has no field `z`"),
        ("Point", "Point(1, 2)", "has named fields"),
        ("Exp", "App(Lam(|y| y), y)", "no variable in scope"),
        ("Mixed", "|t| t", "type `Exp`, found `t` of type `Tree`"),
        ("Body", "|x| x(x)", "too many arguments"),
        ("Goal", "step(Unit, ..)", "no relation of that name fits"),
    ] {
        assert_eq!(check_syntax(text), Ok(()));
        let error = reprint(&program, name, text).unwrap_err();
        assert!(error.contains(fault), "{text}: {error}");
    }
}

#[test]
fn a_value_in_brackets_or_quotes_is_malformed_wherever_it_is_cut() {
    for text in [
        r#"{"a\"": [1, ..[]], 'b': P { x: (|y| -1.5e3,) }}"#,
        r#""a\u{1b}\\""#,
    ] {
        assert_eq!(check_syntax(text), Ok(()));
        for end in 0..text.len() {
            assert!(check_syntax(&text[..end]).is_err(), "{}", &text[..end]);
        }
    }
}

#[test]
fn malformed_text_is_refused_without_repeating_its_control_characters() {
    for (text, fault) in [
        ("1 2", "expected the end of the value, found `2`"),
        ("[1 2]", "expected `,` or `]`, found `2`"),
        ("[1, ..", "expected a value, but the text ends"),
        ("{1: 2, 3}", "expected `:`"),
        (r#""\u{d800}""#, "malformed escape"),
        ("'ab'", "not one character"),
        ("@1", "`@1` is not defined"),
        ("\u{1b}[2J", r"`\u{1b}` has no meaning here"),
    ] {
        let error = check_syntax(text).unwrap_err().to_string();
        assert!(error.contains(fault), "{text}: {error}");
    }
}

#[test]
fn every_character_reads_back_and_none_is_printed_as_a_control() {
    let (program, mut pool) = (program(), Pool::default());
    let ty = ty(&program, "char");
    let bidi = |c| matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    for character in ('\0'..'\u{3000}').chain(['\u{feff}', char::MAX]) {
        let value = pool.intern(Form::Scalar(Int::from(u32::from(character))));
        for pasteable in [false, true] {
            let mut printer = Printer::new(&program, &pool, &[]);
            printer.pasteable = pasteable;
            let text = printer.value(value, ty, None);
            assert!(
                !text.contains(|c: char| c.is_control() || bidi(c)),
                "{text:?}"
            );
            assert!(!(pasteable && text.contains(['\'', '#'])), "{text:?}");
            assert_eq!(parse_value(&program, &mut pool, &text, ty), Ok(value));
        }
    }
}

#[test]
fn fresh_constants_and_holes_have_names() {
    let (program, mut pool) = (program(), Pool::default());
    let [exp, body, set] = ["Exp", "Body", "Set"].map(|name| ty(&program, name));
    let fresh = pool.intern(Form::Fresh(Level(0)));
    let bound = pool.intern(Form::Bound(Default::default()));
    let app = pool.intern(Form::Node(CtorIx(1), [bound, fresh].into()));
    let lambda = pool.intern(Form::Lambda(app));
    assert_eq!(
        print(&program, &pool, lambda, body, &[exp], None),
        "|x1| App(x1, x0)"
    );
    let holes = [0, 1].map(|number| pool.intern(Form::Hole(number)));
    let open = pool.intern(Form::Node(CtorIx::CONS, holes.into()));
    assert_eq!(print(&program, &pool, open, set, &[], None), "[_0, .._1]");
}

#[test]
fn abridging_shows_every_argument_and_skips_what_it_leaves_out() {
    let (program, mut pool) = (program(), Pool::default());
    let unit = pool.intern(Form::Node(CtorIx(0), [].into()));
    let huge = (0..200).fold(unit, |part, _| {
        pool.intern(Form::Node(CtorIx(1), [part, part].into()))
    });
    let text = print_atom(&program, &pool, RelIx(0), &[huge, unit], &[], Some(40));
    assert_eq!(text, "step(App(App(App(App(App(…, Unit)");
}

#[test]
fn long_and_deep_values_need_no_stack() {
    on_small_stack(|| {
        let (program, size) = (program(), 100_000);
        let numbers: Vec<i32> = (0..size as i32).collect();
        let lambdas: String = (0..size).map(|depth| format!("Lam(|x{depth}| ")).collect();
        for (name, text) in [
            ("Vec", format!("{numbers:?}")),
            (
                "Set",
                format!("{:?}", std::collections::BTreeSet::from_iter(&numbers)),
            ),
            ("String", format!("{:?}", "a".repeat(size))),
            (
                "Tree",
                "Node(".repeat(size) + "Leaf" + &", 1, Leaf)".repeat(size),
            ),
            ("Exp", lambdas + "x0" + &")".repeat(size)),
        ] {
            assert!(reprint(&program, name, &text) == Ok(text), "{name}");
        }
    });
}

#[test]
fn text_beyond_the_limits_is_refused() {
    let deep = check_syntax(&"[".repeat(MAX_NESTING + 1)).unwrap_err();
    assert!(deep.to_string().contains("nests deeper than the limit"));
    let long = check_syntax(&" ".repeat(MAX_BYTES + 1)).unwrap_err();
    assert!(long.to_string().contains("longer than the limit"));
}
