//! Each file under `ui/` must fail to compile with exactly the errors in its `.stderr` file.
//! `TRYBUILD=overwrite cargo test --test compile_errors` rewrites those.

#[test]
fn errors_point_at_the_mistake() {
    trybuild::TestCases::new().compile_fail("tests/ui/**/*.rs");
}
