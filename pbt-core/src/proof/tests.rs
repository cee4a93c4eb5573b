//! Proofs that no search would offer, against queries built by hand.

use super::*;
use crate::cert::Plan;
use crate::rules::{Goal, Operator, Pattern, RustCall, Variable};
use crate::text::fixture::{program, ty};
use crate::text::parse_value;
use crate::types::CtorIx;
use crate::value::{BinderIx, Form, Level};

struct Unasked;

impl Oracle for Unasked {
    fn refutes(
        &mut self,
        _: &Pool,
        _: Value,
        _: &[(Value, bool)],
        _: &[TypeIx],
    ) -> Result<bool, Error> {
        panic!("no query here has `not`")
    }

    fn call(
        &mut self,
        _: &mut Pool,
        _: &RustCall,
        _: &[(Value, TypeIx)],
        _: &[TypeIx],
    ) -> Result<Value, Error> {
        panic!("no query here calls Rust")
    }
}

/// A query whose variables have these roles and types; its witnesses are its outputs.
fn query(variables: &[(Role, &str)], given: impl FnOnce(&mut Program) -> Goal) -> Program {
    let mut program = program();
    for (position, &(role, name)) in variables.iter().enumerate() {
        let ty = ty(&program, name);
        program.query.variables.push(Variable {
            is_wildcard: false,
            name: "v",
            ty,
            role,
        });
        (program.query.outputs).extend((role == Role::Witness).then_some(VarIx::new(position)));
    }
    program.query.given = given(&mut program);
    program
}

fn var(index: u32) -> Pattern {
    Pattern::Variable(VarIx(index))
}

fn constant(program: &mut Program, name: &str, text: &str) -> Pattern {
    let mut pool = std::mem::take(&mut program.constants);
    let value = parse_value(program, &mut pool, text, ty(program, name)).unwrap();
    program.constants = pool;
    Pattern::Constant(value)
}

fn paste(program: &Program, text: &str) -> Result<Certified, String> {
    let spelled = Plan::parse(text).unwrap().spelled.unwrap();
    elaborate(
        program,
        &spelled,
        program.constants.clone(),
        Vec::new(),
        &mut Unasked,
    )
    .map_err(|error| error.to_string())
}

fn offer(program: &Program, pool: Pool, moves: Vec<Move<Value>>) -> Result<Certified, String> {
    let proof = Proof {
        pool,
        inputs: Vec::new(),
        moves,
    };
    certify(program, proof, &mut Unasked).map_err(|error| error.to_string())
}

/// The verdict on a query that is one goal with no subgoals and no variables.
fn verdict(goal: impl FnOnce(&mut Program) -> Goal) -> Result<(), String> {
    paste(&query(&[], goal), "max (binary empty empty)").map(drop)
}

#[test]
fn a_witness_may_use_only_the_variables_in_scope() {
    let program = query(&[(Role::Bound, "Exp"); 2], |_| {
        Goal::Forall(
            VarIx(0),
            Box::new(Goal::Exists(VarIx(1), Box::new(Goal::True))),
        )
    });
    for (form, accepted) in [
        (Form::Fresh(Level(0)), true),
        (Form::Fresh(Level(1)), false),
        (Form::Bound(BinderIx(0)), false),
        (Form::Hole(0), false),
    ] {
        let mut pool = Pool::default();
        let part = pool.intern(form);
        let witness = Move::Term(pool.intern(Form::Node(CtorIx(1), [part, part].into())));
        let moves = vec![Move::Binary, Move::Ab, witness, Move::Empty, Move::Empty];
        match offer(&program, pool, moves) {
            Ok(_) => assert!(accepted),
            Err(reason) => assert!(!accepted && reason.contains("not in scope"), "{reason}"),
        }
    }
}

#[test]
fn a_fresh_constant_does_not_escape_to_the_query() {
    let program = query(&[(Role::Witness, "Exp"), (Role::Bound, "Exp")], |program| {
        Goal::Forall(
            VarIx(1),
            Box::new(Goal::Equal(var(0), var(1), ty(program, "Exp"))),
        )
    });
    let mut pool = Pool::default();
    let witness = Move::Term(pool.intern(Form::Fresh(Level(0))));
    let moves = vec![Move::Binary, Move::Ab, Move::Empty, witness, Move::Empty];
    assert!(
        offer(&program, pool, moves)
            .unwrap_err()
            .contains("not in scope")
    );
}

#[test]
fn too_few_moves_and_too_many_are_refused() {
    for (count, fault) in [
        (0, "needs one `binary`"),
        (1, "the certificate ends"),
        (3, "goes on after"),
    ] {
        let moves = [vec![Move::Binary], vec![Move::Empty; count]].concat();
        let reason = offer(&program(), Pool::default(), moves).unwrap_err();
        assert!(reason.contains(fault), "{reason}");
    }
}

#[test]
fn application_avoids_capture_and_reduces_the_redexes_that_it_makes() {
    // `|y| f(|z| App(y, z))`, where the argument passes under the binders of `f`.
    let variables = [
        (Role::Witness, "Higher"),
        (Role::Witness, "Body"),
        (Role::Bound, "Exp"),
        (Role::Bound, "Exp"),
    ];
    let program = query(&variables, |program| {
        let argument = Pattern::Lambda(
            VarIx(3),
            Box::new(Pattern::Node(CtorIx(1), vec![var(2), var(3)])),
        );
        let applied = Pattern::Apply(Box::new(var(0)), Box::new(argument), ty(program, "Body"));
        Goal::Equal(
            Pattern::Lambda(VarIx(2), Box::new(applied)),
            var(1),
            ty(program, "Body"),
        )
    });
    let with = |result| {
        paste(
            &program,
            &format!("max (binary empty (term (|g| Lam(|a| g(g(a)))) (term ({result}) empty)))"),
        )
    };
    assert!(with("|y| Lam(|a| App(y, App(y, a)))").is_ok());
    assert!(with("|y| Lam(|a| App(a, App(a, a)))").is_err());
}

#[test]
fn functions_are_compared_up_to_eta() {
    let equal = |left, right| {
        verdict(|it| {
            Goal::Equal(
                constant(it, "Composer", left),
                constant(it, "Composer", right),
                ty(it, "Composer"),
            )
        })
    };
    assert_eq!(equal("|f| f", "|f, x| f(x)"), Ok(()));
    assert_eq!(equal("|f, x| f(Lam(f))", "|f, x| f(Lam(|y| f(y)))"), Ok(()));
    assert!(equal("|f, x| f(Lam(f))", "|f, x| f(Lam(|y| f(x)))").is_err());
}

#[test]
fn floats_are_ordered_as_in_rust() {
    let texts = ["-inf", "-1.5", "-0.0", "0.0", "1.5", "inf", "NaN"];
    for (a, b) in texts.iter().flat_map(|a| texts.map(|b| (a, b))) {
        let (x, y): (f64, f64) = (a.parse().unwrap(), b.parse().unwrap());
        for (or_equal, expected) in [(false, x < y), (true, x <= y)] {
            let less = |it: &mut Program| Goal::Less {
                left: constant(it, "f64", a),
                right: constant(it, "f64", b),
                or_equal,
                ty: ty(it, "f64"),
            };
            assert_eq!(verdict(less).is_ok(), expected, "{a} {b} {or_equal}");
        }
    }
}

#[test]
fn arithmetic_is_exact_and_refused_where_it_cannot_be() {
    let mut program = program();
    let wide = ty(&program, "u128");
    let [zero, one, most] =
        [0, 1, u128::MAX].map(|n| constant(&mut program, "u128", &n.to_string()));
    let op = |operator, a: &Pattern, b: &Pattern| {
        Pattern::Arithmetic(operator, Box::new(a.clone()), Box::new(b.clone()), wide)
    };
    let less = |a: &Pattern, b: &Pattern| Goal::Less {
        left: a.clone(),
        right: b.clone(),
        or_equal: false,
        ty: wide,
    };
    let (over, square) = (
        op(Operator::Add, &most, &one),
        op(Operator::Multiply, &most, &most),
    );
    for (goal, fault) in [
        (less(&most, &over), None),
        (
            Goal::Equal(op(Operator::Subtract, &over, &one), most.clone(), wide),
            None,
        ),
        (Goal::Any(over.clone(), wide), Some("lies outside its type")),
        (less(&most, &op(Operator::Subtract, &square, &most)), None),
        (less(&op(Operator::Subtract, &one, &square), &zero), None),
        (less(&op(Operator::Multiply, &square, &zero), &one), None),
        (less(&square, &most), Some("is false")),
        (
            Goal::Equal(square.clone(), op(Operator::Add, &square, &one), wide),
            Some("too large"),
        ),
    ] {
        program.query.given = goal;
        match (paste(&program, "max (binary empty empty)"), fault) {
            (Ok(_), None) => {}
            (Err(reason), Some(fault)) if reason.contains(fault) => {}
            (found, _) => panic!("{:?}: {:?}", program.query.given, found.err()),
        }
    }
}

#[test]
fn ascending_compares_elements_of_sets_and_keys_of_maps() {
    for (name, element, a, b, rises) in [
        ("Set", "i32", "-1", "1", true),
        ("Set", "i32", "1", "1", false),
        ("Map", "Pair", r#"("a", 2)"#, r#"("ab", 1)"#, true),
        ("Map", "Pair", r#"("a", 1)"#, r#"("a", 2)"#, false),
    ] {
        let found = verdict(|it| {
            let cells = vec![
                constant(it, element, a),
                constant(it, name, &format!("[{b}]")),
            ];
            Goal::Ascending(Pattern::Node(CtorIx::CONS, cells), ty(it, name))
        });
        assert_eq!(found.is_ok(), rises, "{a} {b}");
    }
}

/// `@1` to `@depth`, each twice the one before.
fn doubling(leaf: &str, depth: u32) -> String {
    let double = |n: u32| format!(", @{n} = App(@{0}, @{0})", n - 1);
    format!("@1 = {leaf}") + &(2..=depth).map(double).collect::<String>()
}

#[test]
fn a_shared_witness_stays_small_under_binders_and_fresh_constants() {
    let program = query(&[(Role::Bound, "Exp"); 2], |_| {
        Goal::Forall(
            VarIx(0),
            Box::new(Goal::Exists(VarIx(1), Box::new(Goal::True))),
        )
    });
    let text = format!(
        "max (binary (ab (term Lam(|x1| @100) empty)) empty) where {}",
        doubling("App(x0, x1)", 100)
    );
    let certified = paste(&program, &text).unwrap();
    let printed = certified.certificate();
    assert!(
        printed.len() < 3_000 && printed.contains("@1 = App(x0, x1), @2 = App(@1, @1)"),
        "{printed}"
    );
    assert_eq!(paste(&program, printed).unwrap().certificate(), printed);
}

#[test]
fn a_definition_is_checked_again_where_its_variables_have_other_types() {
    let program = query(&[(Role::Witness, "Body"), (Role::Witness, "Mixed")], |_| {
        Goal::True
    });
    let text = "max (binary empty (term (|x| @1) (term (|x| @1) empty))) where @1 = App(x, x)";
    assert!(
        paste(&program, text)
            .unwrap_err()
            .contains("found `x` of type `Tree`")
    );
}

#[test]
fn definitions_cannot_blow_up() {
    let program = query(&[(Role::Witness, "Exp")], |_| Goal::True);
    let text = format!(
        "max (binary empty (term @100 empty)) where {}",
        doubling("Unit", 100)
    );
    assert!(
        paste(&program, &text)
            .unwrap_err()
            .contains("more than the limit")
    );
    let deeper = |n: u32| format!(", @{n} = App(@{0}, Lam(|y| @{0}))", n - 1);
    let definitions: String = (2..=100).map(deeper).collect();
    let text = format!("max (binary empty (term Lam(|x| @100) empty)) where @1 = x{definitions}");
    assert!(
        paste(&program, &text)
            .unwrap_err()
            .contains("too many ways")
    );
}
