//! Which failures count as the same one, where that takes a process of its own.

use std::collections::BTreeSet;

use crate::project::HAZARDS;
use crate::sandbox::Sandbox;

#[test]
fn a_hook_of_the_bodys_does_not_merge_two_panics() {
    for name in ["sets_a_hook", "puts_the_hook_aside"] {
        let run = |seed| Sandbox::new().run_exactly("hazards", &format!("PBT_SEED={seed} {name}"));
        let minima: BTreeSet<String> = (0..20)
            .map(|seed| run(seed).fails().after("\n\n    n = ").to_owned())
            .collect();
        assert!(minima.iter().eq(["10", "500"]), "{name}: {minima:?}");
    }
    let ran = Sandbox::new().run_exactly("hazards", "sets_a_hook");
    ran.says("heard")
        .says("panicked at shop/tests/shared/hazards.rs:");
}

#[test]
fn should_panic_is_not_satisfied_by_the_propertys_name() {
    for target in HAZARDS {
        let ran = Sandbox::new().run_exactly(target, "overflow_is_reported");
        ran.fails().says("lacks the expected text \"overflow\"");
    }
}
