//! How fast the rules make encoded modules, beside `wasm-smith`.

use arbitrary::Unstructured;
use cpu_time::ProcessTime;
use pbt_harness::prelude::*;
use wasm_smith::Config;

use crate::census::Census;
use crate::encode::encode;
use crate::rules::valid;
use crate::table::Table;

/// The random bytes that `wasm-smith` gets for a module: libFuzzer's default limit.
const ENTROPY: usize = 4_096;

fn by_rules(modules: usize) -> Vec<Vec<u8>> {
    let stream = generate!("auto", |module| (valid(module), any(module))).seed(1);
    stream.take(modules).map(|module| encode(&module)).collect()
}

/// As near to the rules' scope and bounds as its options go.
fn smith_config() -> Config {
    Config {
        allow_floats: false,
        exceptions_enabled: false,
        extended_const_enabled: false,
        gc_enabled: false,
        memory64_enabled: false,
        reference_types_enabled: false,
        relaxed_simd_enabled: false,
        simd_enabled: false,
        tail_call_enabled: false,
        threads_enabled: false,
        wide_arithmetic_enabled: false,
        export_everything: true,
        max_data_segments: 1,
        max_globals: 4,
        max_imports: 0,
        max_tables: 0,
        min_types: 1,
        min_funcs: 1,
        max_funcs: 4,
        min_memories: 1,
        ..Config::default()
    }
}

fn by_smith(modules: usize) -> Vec<Vec<u8>> {
    let mut rng: fastrand::Rng = fastrand::Rng::with_seed(1);
    let mut entropy: [u8; ENTROPY] = [0; ENTROPY];
    let make = |_| {
        rng.fill(&mut entropy);
        let module = wasm_smith::Module::new(smith_config(), &mut Unstructured::new(&entropy));
        module.ok().map(|module| module.to_bytes())
    };
    (0..).filter_map(make).take(modules).collect()
}

pub fn run(modules: usize) -> Result<(), String> {
    let mut table: Table = Table::new([
        "generator",
        "modules/s",
        "instructions/s",
        "median instructions",
        "dead code",
        "opcodes",
    ]);
    let generators = [("rules", by_rules as fn(_) -> _), ("wasm-smith", by_smith)];
    for (name, generate) in generators {
        let start: ProcessTime = ProcessTime::now();
        let made: Vec<Vec<u8>> = generate(modules);
        let seconds: f64 = start.elapsed().as_secs_f64();
        let mut census: Census = Census::default();
        for bytes in &made {
            (census.add(bytes)).map_err(|error| format!("{name} made a bad module: {error}"))?;
        }
        census.sizes.sort_unstable();
        table.row([
            name.to_owned(),
            format!("{:.0}", made.len() as f64 / seconds),
            format!("{:.0}", census.instructions() as f64 / seconds),
            census.sizes[made.len() / 2].to_string(),
            format!("{}%", 100 * census.dead / census.instructions().max(1)),
            census.opcodes.len().to_string(),
        ]);
    }
    println!("{table}");
    let is_code = |line: &&str| !line.is_empty() && !line.starts_with("//");
    let rules = include_str!("rules.rs").lines().map(str::trim);
    let lines: usize = rules
        .skip_while(|line| *line != "spec! {")
        .filter(is_code)
        .count();
    println!("the rules are {lines} lines, without comments and blank lines");
    Ok(())
}
