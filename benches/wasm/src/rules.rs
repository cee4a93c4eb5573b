//! Validation, after chapter 3 of the WebAssembly Core Specification, release 2.0.

use pbt_harness::prelude::*;
use pbt_harness::relations::{all, append, index, pairwise};

use crate::syntax::{Instr::*, Sign::*, Ty::*, Value::*, *};

/// What an instruction can name, besides labels.
#[derive(Debug, Term)]
pub struct Context {
    functions: Vec<Signature>,
    globals: Vec<Global>,
    locals: Vec<Ty>,
    returns: Vec<Ty>,
}

type Stack = Vec<Ty>;

/// The most parameters, and results, that validators allow a function or block. It is their limit
/// and not the language's. As a constraint, it would have the search try every length up to it.
const MOST_ARITY: usize = 1_000;

fn is_within_limits(signature: &Signature, body: &[Instr]) -> bool {
    signature.params.len().max(signature.results.len()) <= MOST_ARITY
        && body.iter().all(|instr| match instr {
            Block(signature, body) | Loop(signature, body) => is_within_limits(signature, body),
            If(signature, yes, no) => [yes, no].iter().all(|it| is_within_limits(signature, it)),
            _ => true,
        })
}

spec! {
    /// The bounds on the declarations are the study's own. They leave the size to the code.
    pub rel valid(Module);
    valid(Module { memory, globals, functions }) :-
        memory.least in 1..=2, memory.most in memory.least..=3, memory.data.len() <= 16,
        globals.len() <= 4, functions.len() in 1..=4,
        pairwise(declared(..), functions, signatures),
        all(defined(signatures, globals, ..), functions),
        if { functions.iter().all(|it| is_within_limits(&it.signature, &it.body)) };

    rel declared(Function, Signature);
    declared(Function { signature, locals, .. }, signature) :-
        signature.params.len() <= 4, locals.len() <= 4;

    rel defined(Vec<Signature>, Vec<Global>, Function);
    defined(functions, globals, Function { signature: Signature { params, results }, locals, body }) :-
        reversed_onto(params, locals, slots),
        block(Context { functions, globals, locals: slots, returns: results }, [results], [], body, results);

    rel reversed_onto(Vec<Ty>, Vec<Ty>, Vec<Ty>);
    reversed_onto([], whole, whole);
    reversed_onto([t, ..rest], tail, whole) :- reversed_onto(rest, [t, ..tail], whole);

    /// With these labels, the innermost first, the code turns the one stack into the other.
    rel block(Context, Vec<Stack>, Stack, Vec<Instr>, Stack);
    block(_, _, s, [], s);
    block(c, labels, before, [first, ..rest], after) :-
        instruction(c, labels, before, first, between), block(c, labels, between, rest, after);

    rel instruction(Context, Vec<Stack>, Stack, Instr, Stack);
    instruction(_, _, s, Nop, s);
    instruction(_, _, [_, ..s], Drop, s);
    instruction(_, _, [I32, t, t, ..s], Select, [t, ..s]);

    instruction(_, _, s, Const(value), [t, ..s]) :- typed(value, t);
    instruction(_, _, [t, ..s], Unary(t, _), [t, ..s]);
    instruction(_, _, [t, t, ..s], Binary(t, _), [t, ..s]);
    instruction(_, _, [t, ..s], Eqz(t), [I32, ..s]);
    instruction(_, _, [t, t, ..s], Compare(t, _), [I32, ..s]);
    instruction(_, _, [I64, ..s], Wrap, [I32, ..s]);
    instruction(_, _, [I32, ..s], Extend(_), [I64, ..s]);
    instruction(_, _, [t, ..s], SignExtend(t, width), [t, ..s]) :- wide(t, full), width < full;

    instruction(c, _, s, LocalGet(i), [t, ..s]) :- index(c.locals, i, t);
    instruction(c, _, [t, ..s], LocalSet(i), s) :- index(c.locals, i, t);
    instruction(c, _, [t, ..s], LocalTee(i), [t, ..s]) :- index(c.locals, i, t);
    instruction(c, _, s, GlobalGet(i), [t, ..s]) :-
        index(c.globals, i, Global { initial, .. }), typed(initial, t);
    instruction(c, _, [t, ..s], GlobalSet(i), s) :-
        index(c.globals, i, Global { mutable: true, initial }), typed(initial, t);

    instruction(_, _, [I32, ..s], Load(t, sign, access), [t, ..s]) :-
        fits(access, t), (sign == Unsigned || sign == Signed, wide(t, full), access.width < full);
    instruction(_, _, [t, I32, ..s], Store(t, access), s) :- fits(access, t);
    instruction(_, _, s, MemorySize, [I32, ..s]);
    instruction(_, _, [I32, ..s], MemoryGrow, [I32, ..s]);
    instruction(_, _, [I32, I32, I32, ..s], MemoryFill, s);
    instruction(_, _, [I32, I32, I32, ..s], MemoryCopy, s);

    instruction(c, _, before, Call(i), after) :-
        index(c.functions, i, Signature { params, results }),
        append(params, s, before), append(results, s, after);
    instruction(c, labels, before, Block(Signature { params, results }, body), after) :-
        append(params, s, before),
        block(c, [results, ..labels], params, body, results),
        append(results, s, after);
    instruction(c, labels, before, Loop(Signature { params, results }, body), after) :-
        append(params, s, before),
        block(c, [params, ..labels], params, body, results),
        append(results, s, after);
    instruction(c, labels, [I32, ..before], If(Signature { params, results }, yes, no), after) :-
        append(params, s, before),
        block(c, [results, ..labels], params, yes, results),
        block(c, [results, ..labels], params, no, results),
        append(results, s, after);
    instruction(_, labels, [I32, ..s], BrIf(l), s) :- index(labels, l, carried), append(carried, _, s);

    // Control never passes these, so any stack may follow.
    instruction(_, labels, s, Br(l), _) :- index(labels, l, carried), append(carried, _, s);
    instruction(_, labels, [I32, ..s], BrTable(targets, default), _) :-
        index(labels, default, carried), append(carried, _, s),
        all(|l| index(labels, l, carried), targets);
    instruction(c, _, s, Return, _) :- append(c.returns, _, s);
    instruction(_, _, _, Unreachable, _);

    rel typed(Value, Ty);
    typed(Int(_), I32);
    typed(Long(_), I64);

    /// The bytes of a type, as a power of two.
    rel wide(Ty, u8);
    wide(I32, 2);
    wide(I64, 3);

    rel fits(Access, Ty);
    fits(Access { width, align, .. }, t) :- wide(t, full), align <= width, width <= full;
}
