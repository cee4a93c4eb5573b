//! Running a module in `wasmi`, against the interpreter.

use pbt_harness::assume;
use wasmi::{CompilationMode, Config, Engine, Error, Func, Instance, Store, TrapCode, Val};

use crate::behaviour::{Behaviour, Trap, arguments};
use crate::bug::Bug;
use crate::encode::{MEMORY, encode, function_name, global_name};
use crate::interpret::{MOST_STEPS, interpret};
use crate::syntax::{Function, Module, Ty};

/// More than any run needs that the interpreter finishes. `wasmi` charges for the code that a
/// branch skips, and for each 64 bytes that an instruction moves.
const FUEL: u64 = MOST_STEPS * 10_000;

/// Discards the case if the interpreter does not finish it.
pub fn agrees(module: &Module, inputs: [i64; 4], bug: Option<Bug>) -> bool {
    let interpreted: Option<Behaviour> = interpret(module, inputs, bug);
    assume!(interpreted.is_some());
    interpreted == Some(execute(module, inputs).expect("wasmi runs a valid module"))
}

fn execute(module: &Module, inputs: [i64; 4]) -> Result<Behaviour, Error> {
    let mut config: Config = Config::default();
    config.consume_fuel(true);
    config.compilation_mode(CompilationMode::Eager);
    let engine: Engine = Engine::new(&config);
    let compiled: wasmi::Module = wasmi::Module::new(&engine, encode(module))?;
    let mut store: Store<()> = Store::new(&engine, ());
    store.set_fuel(FUEL)?;
    let instance: Instance = Instance::new(&mut store, &compiled, &[])?;

    let mut calls: Vec<Result<Vec<u64>, Trap>> = Vec::new();
    for (index, function) in module.functions.iter().enumerate() {
        let callee: Option<Func> = instance.get_func(&store, &function_name(index));
        calls.push(call(
            callee.expect("exported"),
            function,
            inputs,
            &mut store,
        )?);
    }
    let global = |index: usize| instance.get_global(&store, &global_name(index));
    let globals = (0..module.globals.len()).map(|index| global(index).expect("exported"));
    let memory: wasmi::Memory = instance.get_memory(&store, MEMORY).expect("exported");
    Ok(Behaviour {
        calls,
        globals: globals.map(|global| bits(&global.get(&store))).collect(),
        memory: memory.data(&store).to_vec(),
    })
}

fn call(
    callee: Func,
    function: &Function,
    inputs: [i64; 4],
    store: &mut Store<()>,
) -> Result<Result<Vec<u64>, Trap>, Error> {
    let value = |(ty, bits): (Ty, u64)| match ty {
        Ty::I32 => Val::I32(bits as i32),
        Ty::I64 => Val::I64(bits as i64),
    };
    let arguments: Vec<Val> = arguments(function, inputs).map(value).collect();
    let mut results: Vec<Val> = vec![Val::I32(0); function.signature.results.len()];
    let Err(error) = callee.call(store, &arguments, &mut results) else {
        return Ok(Ok(results.iter().map(bits).collect()));
    };
    Ok(Err(match error.as_trap_code() {
        Some(TrapCode::UnreachableCodeReached) => Trap::Unreachable,
        Some(TrapCode::MemoryOutOfBounds) => Trap::OutOfBounds,
        Some(TrapCode::IntegerDivisionByZero) => Trap::DivisionByZero,
        Some(TrapCode::IntegerOverflow) => Trap::Overflow,
        Some(TrapCode::OutOfFuel | TrapCode::StackOverflow) => Trap::Exhausted,
        _ => return Err(error),
    }))
}

fn bits(value: &Val) -> u64 {
    match *value {
        Val::I32(n) => n.cast_unsigned().into(),
        Val::I64(n) => n.cast_unsigned(),
        _ => unreachable!("the modules have only integers"),
    }
}
