//! What the library adds to a user's compile times, in throwaway crates.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use pbt_benches::table::Table;

use crate::measure::{race, timed, workspace};

const RELATIONS: usize = 40;

/// A new crate with one dev-dependency, already downloaded.
fn project(name: &str, manifest_end: &str) -> PathBuf {
    let folder: PathBuf = workspace().join("target/speed").join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder).expect("the last run's crate can be removed");
    }
    fs::create_dir_all(folder.join("src")).expect("the target folder is writable");
    let package: String = format!(
        "[package]\nname = \"{name}\"\nedition = \"2024\"\n[workspace]\n[dev-dependencies]\n"
    );
    fs::write(folder.join("Cargo.toml"), package + manifest_end)
        .expect("the target folder is writable");
    fs::write(folder.join("src/lib.rs"), "").expect("the target folder is writable");
    timed(
        Command::new(env!("CARGO"))
            .current_dir(&folder)
            .arg("fetch"),
    );
    folder
}

fn build(folder: &Path, source: &str) -> Duration {
    fs::write(folder.join("src/lib.rs"), source).expect("the target folder is writable");
    timed(Command::new(env!("CARGO")).current_dir(folder).args([
        "test",
        "--lib",
        "--no-run",
        "--target-dir",
        "target",
    ]))
    .1
}

/// A property over relations of five rules each. `edit` changes a literal in every relation.
fn source(relations: usize, edit: u32) -> String {
    let rules = |own: usize| {
        let next: usize = (own + 1) % relations;
        format!(
            "rel r{own}(E, i64, Vec<i64>);
            r{own}(Num(n), n, []) :- n > {edit};
            r{own}(Add(a, b), x + y, [x, ..xs]) :- r{next}(a, x, xs), r{own}(b, y, _);
            r{own}(Neg(a), n, xs) :- r{next}(a, m, xs), n == 0 - m;
            r{own}(If(c, a, b), n, xs) :- r{own}(c, t, _), t != 0, r{next}(a, n, xs), any(b);
            r{own}(Lam(body), n, xs) :- forall |x| r{next}(x, n, xs) => r{next}(body(x), n, xs);\n"
        )
    };
    format!(
        "#![cfg(test)] use pbt_harness::prelude::*; use E::*;
        #[derive(Debug, Term)] enum E {{
            #[term(var)] Var(usize), Num(i64), Add(Box<E>, Box<E>), Neg(Box<E>),
            If(Box<E>, Box<E>, Box<E>), Lam(#[term(binds)] Box<E>),
        }}
        spec! {{ {} }}
        #[pbt_property(given = r0(e, _, _))] fn generated(e: E) {{ drop(e) }}",
        (0..relations).map(rules).collect::<String>()
    )
}

pub fn builds(table: &mut Table) {
    let seconds = |time: Duration| format!("{:.2} s", time.as_secs_f64());
    let dependency: String = format!(
        "pbt-harness = {{ path = {:?} }}\n",
        workspace().join("pbt-harness")
    );
    let ours: PathBuf = project("ours", &dependency);
    let optimised: PathBuf = project(
        "optimised",
        &(dependency + "[profile.dev.package.pbt-core]\nopt-level = 3\n"),
    );
    let theirs: Duration = build(&project("theirs", "proptest = \"1\"\n"), "");
    for (work, folder) in [
        ("cold build of the dependencies", &ours),
        ("the same with the override", &optimised),
    ] {
        let cold: Duration = build(folder, "");
        table.row([
            work,
            &seconds(cold),
            "proptest",
            &seconds(theirs),
            &format!("{:.2}x the time", cold.div_duration_f64(theirs)),
        ]);
    }
    let mut edit: u32 = 0;
    let [large, small]: [Duration; 2] = race(|entrant| {
        edit += 1;
        build(&ours, &source([RELATIONS, 1][entrant], edit))
    });
    let work: String = format!("debug rebuild with {} rules", 5 * RELATIONS);
    table.row([
        &work,
        &seconds(large),
        "5 rules",
        &seconds(small),
        &format!("{} more", seconds(large.saturating_sub(small))),
    ]);
}
