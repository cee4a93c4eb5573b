//! The recipes that are measured are those of the manual, and they work.

use pbt_benches::recipes::RECIPES;

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

#[test]
fn each_recipe_is_in_the_manual() {
    let manual = squeezed(include_str!("../../docs/recipes.md"));
    for recipe in RECIPES {
        let given = squeezed(recipe.given);
        assert!(
            manual.contains(&given[1..given.len() - 1]),
            "{}",
            recipe.name
        );
    }
}

/// Each run also checks every case that it makes.
#[test]
fn each_planted_bug_is_found() {
    for recipe in RECIPES {
        assert!(
            (0..3).any(|seed| recipe.hunt(seed).is_some()),
            "{}",
            recipe.name
        );
    }
}
