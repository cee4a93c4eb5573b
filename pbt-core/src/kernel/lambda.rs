//! Beta reduction and eta equality. Calls nest only as deep as function types do.

use std::collections::HashMap;

use crate::lean::Each;
use crate::types::Int;
use crate::value::{BinderIx, Form, Pool, Value};

/// The normal form of `function(argument)`.
pub(super) fn apply(pool: &mut Pool, function: Value, argument: Value) -> Value {
    let Form::Lambda(body) = *pool.form(function) else {
        return pool.intern(Form::Apply(function, argument));
    };
    let bound = |pool: &mut Pool, index: u32| pool.intern(Form::Bound(BinderIx(index)));
    rewrite(pool, body, &|pool, index, depth| match index == depth {
        true => rewrite(pool, argument, &|pool, index, _| bound(pool, index + depth)),
        false => bound(pool, index - 1),
    })
}

/// Replaces each variable bound outside `root`, given its index and the lambdas entered.
fn rewrite(pool: &mut Pool, root: Value, replace: &dyn Fn(&mut Pool, u32, u32) -> Value) -> Value {
    if pool.loose(root) == 0 {
        return root;
    }
    let mut done: HashMap<(Value, u32), Value> = HashMap::new();
    let mut pending: Vec<(Value, u32)> = vec![(root, 0)];
    while let Some(&(value, depth)) = pending.last() {
        let form: Form = pool.form(value).clone();
        let inner: u32 = depth + u32::from(matches!(form, Form::Lambda(_)));
        let waits = |part: &Value| pool.loose(*part) > inner && !done.contains_key(&(*part, inner));
        let waiting: usize = pending.len();
        pending.extend(form.parts().filter(waits).map(|part| (part, inner)));
        if pending.len() == waiting {
            let result: Value = match form {
                Form::Bound(index) => replace(pool, index.0, depth),
                _ => rebuild(pool, form, |part| {
                    *done.get(&(part, inner)).unwrap_or(&part)
                }),
            };
            done.insert((value, depth), result);
            pending.pop();
        }
    }
    done[&(root, 0)]
}

fn rebuild(pool: &mut Pool, form: Form, new: impl Fn(Value) -> Value) -> Value {
    match form {
        Form::Node(ctor, args) => {
            pool.intern(Form::Node(ctor, args.into_iter().map(new).collect()))
        }
        Form::Lambda(body) => pool.intern(Form::Lambda(new(body))),
        Form::Apply(function, argument) => apply(pool, new(function), new(argument)),
        leaf => pool.intern(leaf),
    }
}

/// Whether `a` and `b` are equal up to eta. `short` keeps the eta-short form of each value by its
/// index; parts come before wholes, so it is filled in one pass.
pub(super) fn equal(pool: &mut Pool, short: &mut Vec<Value>, a: Value, b: Value) -> bool {
    while a != b && short.len() <= a.max(b).index() {
        let form: Form = pool.form(Value::new(short.len())).clone();
        let value: Value = rebuild(pool, form, |part| short[part.index()]);
        short.push(contract(pool, value).unwrap_or(value));
    }
    a == b || short[a.index()] == short[b.index()]
}

/// `f`, if `value` is `|x| f(x)` and `f` is the same whatever `x` is.
fn contract(pool: &mut Pool, value: Value) -> Option<Value> {
    if let Form::Lambda(body) = *pool.form(value)
        && let Form::Apply(function, argument) = *pool.form(body)
        && *pool.form(argument) == Form::Bound(BinderIx(0))
    {
        let function: Value = pool.intern(Form::Lambda(function));
        let [one, other]: [Value; 2] = [Int::ZERO, Int::ONE].each(|key| {
            let marker: Value = pool.intern(Form::Scalar(key));
            apply(pool, function, marker)
        });
        return (one == other).then_some(one);
    }
    None
}
