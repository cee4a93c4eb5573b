//! A program with a type of each shape, for the tests of text, certificates and proofs.

use std::any::TypeId;

use super::{parse_value, print};
use crate::rules::{Goal, Place, Program, Purpose, Query, Relation};
use crate::types::{Constructor, Field, ListKind, Notation, Scalar, Shape, TypeIx, Types};
use crate::value::Pool;

pub(crate) fn ty(program: &Program, name: &str) -> TypeIx {
    named(&program.types, name)
}

/// `text` read at the type `name` and printed again, or the error.
pub(crate) fn reprint(program: &Program, name: &str, text: &str) -> Result<String, String> {
    let (ty, mut pool) = (ty(program, name), Pool::default());
    let value = parse_value(program, &mut pool, text, ty).map_err(|error| error.to_string())?;
    Ok(print(program, &pool, value, ty, &[], None))
}

fn named(types: &Types, name: &str) -> TypeIx {
    types.all().find(|&ty| types.name(ty) == name).expect(name)
}

/// Each constructor has fields written `name: Type`, or `Type` if they are positional.
pub(crate) fn data(types: &Types, constructors: &[(&'static str, &[&'static str])]) -> Shape {
    let field = |written: &&'static str| {
        let (name, ty) = written.split_once(": ").unwrap_or(("", written));
        Field {
            name,
            ty: named(types, ty),
        }
    };
    let constructor = |&(name, fields): &(&'static str, &[&'static str])| Constructor {
        name,
        notation: match fields.first() {
            None => Notation::Unit,
            Some(first) if first.contains(": ") => Notation::Named,
            Some(_) => Notation::Positional,
        },
        fields: fields.iter().map(field).collect(),
    };
    Shape::Data {
        constructors: constructors.iter().map(constructor).collect(),
        has_variables: true,
    }
}

fn function(types: &mut Types, name: &str, parameter: &str, result: &str) {
    let (parameter, result) = (named(types, parameter), named(types, result));
    types.add(name, Shape::Function { parameter, result });
}

fn types() -> Types {
    let mut types = Types::default();
    let integer = |signed, bits| Scalar::Integer { signed, bits };
    for (name, scalar) in [
        ("i32", integer(true, 32)),
        ("u8", integer(false, 8)),
        ("i128", integer(true, 128)),
        ("u128", integer(false, 128)),
        ("bool", Scalar::Bool),
        ("char", Scalar::Char),
        ("f32", Scalar::F32),
        ("f64", Scalar::F64),
    ] {
        types.add(name, Shape::Scalar(scalar));
    }
    let tuple = |types: &mut Types, name, fields: &[&str], array| {
        let fields = fields.iter().map(|field| named(types, field)).collect();
        types.add(name, Shape::Tuple { fields, array });
    };
    let list = |types: &mut Types, name, element, kind| {
        let element = named(types, element);
        types.add(name, Shape::List { element, kind });
    };
    list(&mut types, "Vec", "i32", ListKind::Sequence);
    list(&mut types, "String", "char", ListKind::Text);
    list(&mut types, "Set", "i32", ListKind::Set);
    tuple(&mut types, "()", &[], false);
    tuple(&mut types, "Single", &["u8"], false);
    tuple(&mut types, "Pair", &["String", "f64"], false);
    tuple(&mut types, "Array", &["bool", "bool"], true);
    list(&mut types, "Map", "Pair", ListKind::Map);
    let point = data(&types, &[("Point", &["x: i32", "r#type: u8"])]);
    types.add("Point", point);
    types.declare(TypeId::of::<[(); 0]>(), "Tree", |types| {
        data(types, &[("Leaf", &[]), ("Node", &["Tree", "i32", "Tree"])])
    });
    types.declare(TypeId::of::<[(); 1]>(), "Exp", |types| {
        function(types, "Body", "Exp", "Exp");
        data(
            types,
            &[
                ("Unit", &[]),
                ("App", &["Exp", "Exp"]),
                ("Lam", &["Body"]),
                ("x0", &[]),
            ],
        )
    });
    function(&mut types, "Binary", "Exp", "Body");
    function(&mut types, "Higher", "Body", "Exp");
    function(&mut types, "Composer", "Body", "Body");
    function(&mut types, "Mixed", "Tree", "Exp");
    types.add("Goal", Shape::Relation(Vec::new()));
    types.add("Predicate", Shape::Relation(vec![named(&types, "Exp")]));
    types
}

/// The relations `step(Exp, Exp)`, `value(Exp)` and `done` have no rules, and the query is `true`.
pub(crate) fn program() -> Program {
    let types = types();
    let relation = |name: &str, arity| Relation {
        name: name.to_owned(),
        parameters: vec![named(&types, "Exp"); arity],
        rules: Vec::new(),
        transparent: false,
        library: None,
        closure: None,
    };
    Program {
        relations: vec![
            relation("step", 2),
            relation("value", 1),
            relation("done", 0),
        ],
        types,
        constants: Pool::default(),
        validity: Default::default(),
        query: Query {
            purpose: Purpose::Generate,
            variables: Vec::new(),
            outputs: Vec::new(),
            given: Goal::True,
            when: None,
            place: Place {
                file: "query.rs",
                line: 1,
            },
        },
    }
}

/// Runs `test` on a stack that recursion on a large value would overflow.
pub(crate) fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(128 << 10);
    thread.spawn(test).unwrap().join().unwrap();
}
