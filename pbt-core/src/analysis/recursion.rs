//! What a relation recurses on: the terms that it takes apart, and the integers that it counts.
//!
//! Random search reads this to tell a goal that builds a value from one that follows or walks it.

mod arguments;

use self::arguments::{
    calls_back, compares, consults, deepens, descent, extends_a_list, hands_down, keeps_up,
    path_to, splits, starts_with_rest,
};
use super::allowance::Allowance;
use super::children::Children;
use super::cost::{Costs, Growth};
use super::counters::{Balance, Counter, Course, counts_nodes, course_of, passed_on};
use super::nodes::Rate;
use super::ranges::RangeAnalysis;
use super::state::State;
use crate::rules::{Library, Pattern, Program, RelIx, Relation, Rule};
use crate::types::{CtorIx, Int, Scalar, Shape};

/// How the recursive premises of a rule stand to each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Branching {
    /// There is at most one.
    #[default]
    Chain,
    /// They are an element and the rest of a list, in either order.
    List {
        is_rest_first: bool,
    },
    Tree,
    /// An integer ties their heights together, and the first to be built decides it.
    Balanced,
    /// That integer has its value already.
    Level,
}

/// What bears on the size that a recursion draws.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Outline {
    /// It is linear, and yet a node of a tree. Another relation has its children, as a list does those of a directory.
    pub(crate) is_node: bool,
    /// It makes a list only up to some element, as `member` does.
    pub(crate) is_piece: bool,
    /// It is no list, and its least values are many, as the numbers of JSON are.
    pub(crate) has_rich_leaves: bool,
    /// It goes round through several states of a regex, as a loop in a loop does.
    pub(crate) nests_loops: bool,
    /// Some argument is a list of trees.
    pub(crate) has_forest: bool,
    /// It lies on a way round that branches.
    pub(crate) holds_tree: bool,
    /// It fills a type of which every value will do, so it is never why an attempt fails.
    pub(crate) is_free: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Recursion {
    /// A proof of the relation may contain another.
    pub(crate) is_recursive: bool,
    /// No rule has more than one recursive premise.
    pub(crate) is_linear: bool,
    pub(crate) outline: Outline,
    /// The rules whose other goals say how many [`Children`] they have.
    pub(crate) widening: Vec<usize>,
    /// The arguments at which some rule has a constructor. If a recursion has none, those that its premises restrict.
    pub(crate) inspected: Vec<u32>,
    /// The arguments of a recursive type that every recursive rule takes apart.
    pub(crate) subjects: Vec<u32>,
    /// The subjects that are lists and never grow, each with whether some rule stops at the empty one.
    pub(crate) lists: Vec<(u32, bool)>,
    /// It branches, and goes on with the rest of its first list before it turns to the element.
    is_rest_first: bool,
    /// The subjects, but for lists, that every recursive rule makes smaller, if it goes through another relation too.
    pub(crate) guides: Vec<u32>,
    pub(crate) counters: Vec<(u32, Counter)>,
    /// Where a lone counter stops.
    pub(crate) end: Option<Int>,
    /// The rules whose steps a known length asks for. Any other might be taken for ever.
    pub(crate) counting: Vec<usize>,
    /// It branches, and its counters add up its steps, as the size of a tree does.
    pub(crate) counts_nodes: bool,
    /// Without this, that is only a guess.
    pub(crate) rate: Option<Rate>,
    /// The rules that must recurse and change nothing but the subjects, and so bring no end nearer by themselves.
    pub(crate) idle: Vec<usize>,
    pub(crate) balances: Vec<Balance>,
    pub(crate) allowance: Option<Allowance>,
    pub(crate) state: Option<State>,
    /// It is the choice of a class of characters, which a case makes many times even outside any part.
    pub(crate) is_class: bool,
    /// Two counters that must meet, of which the first only rises towards the second.
    pub(crate) gap: Option<[u32; 2]>,
    /// The arguments, but for scalars, that its steps use and hand down unchanged, as `all` does its closure.
    pub(crate) contexts: Vec<u32>,
    /// The same, with the scalars that they use but do not count.
    pub(crate) settings: Vec<u32>,
    /// It is one chain, and may stop with some of a subject left, as `member` does.
    pub(crate) may_stop_early: bool,
    /// It is one chain, and may stop anywhere in a list to give back all the rest, as `append` does.
    pub(crate) cuts_list: bool,
    /// If just one rule stops it: the parts of the first list's element that must equal an argument there.
    pub(crate) sought: Vec<Sought>,
    /// It is one chain, and another relation goes on with what it leaves, as with the loops of a regex.
    pub(crate) hands_on_rest: bool,
    /// It branches, and some rule hands a longer list down than it got: an environment, say.
    pub(crate) extends_context: bool,
    /// For each rule, the constructor and field of the first subject that its recursive premise goes on with.
    pub(crate) descents: Vec<Option<(CtorIx, u32)>>,
    /// Each rule that makes an argument of a recursive type smaller, with that argument.
    pub(crate) consumed: Vec<(usize, u32)>,
}

/// A part of an element that a walk looks for, as `lookup(key, [(key, _), ..])` does.
#[derive(Clone, Debug)]
pub(crate) struct Sought {
    /// The fields that lead to it from the list's cell.
    pub(crate) path: Vec<u32>,
    pub(crate) argument: u32,
}

impl Recursion {
    /// Whether a walk leaves its list as it is. One that takes an element out or puts one in has a second list.
    pub(crate) fn only_picks(&self) -> bool {
        self.lists.len() == 1
    }

    pub(crate) fn of(
        program: &Program,
        costs: &Costs<'_>,
        ranges: &RangeAnalysis<'_>,
        index: RelIx,
    ) -> Self {
        let relation: &Relation = &program.relations[index];
        let (recursive, base): (Vec<&Rule>, Vec<&Rule>) = (relation.rules.iter())
            .partition(|rule| costs.rule(index, rule).growth == Growth::Recursive);
        let positions = || 0..relation.parameters.len() as u32;
        let ty = |at: u32| relation.parameters[at as usize];
        let inspected: Vec<u32> = positions()
            .filter(|&at| program.types.scalar(ty(at)).is_none())
            .filter(|&at| relation.rules.iter().any(|rule| splits(rule, at)))
            .collect();
        let is_subject = |&at: &u32| {
            !recursive.is_empty()
                && costs.is_recursive_type(ty(at))
                && recursive.iter().all(|rule| splits(rule, at))
        };
        let subjects: Vec<u32> = inspected.iter().copied().filter(is_subject).collect();
        let admits_empty = |rule: &Rule, at: u32| {
            !matches!(rule.head[at as usize], Pattern::Node(CtorIx::CONS, _))
        };
        let lists: Vec<(u32, bool)> = (subjects.iter())
            .filter(|&&at| matches!(program.types.shape(ty(at)), Shape::List { .. }))
            .filter(|&&at| !recursive.iter().any(|rule| deepens(rule, index, at)))
            .map(|&at| (at, base.iter().any(|rule| admits_empty(rule, at))))
            .collect();
        let is_linear: bool =
            (recursive.iter()).all(|rule| costs.recursive_premises(Some(index), &rule.body) <= 1);
        let mut course: Course = course_of(program, ranges, index, &base, is_linear);
        if base.is_empty() {
            course.counters = passed_on(program, costs, ranges, index);
        }
        let allowance: Option<Allowance> = match is_linear && course.counters.is_empty() {
            true => Allowance::of(program, ranges, (index, &recursive)),
            false => None,
        };
        // Each level of a tree multiplies the lengths of its lists, and chance says how deep it is.
        if lists.iter().any(|it| costs.is_branching_type(ty(it.0))) {
            course.counting.clear();
        }
        let rest_left = |rule: &Rule, at: u32| match &rule.head[at as usize] {
            Pattern::Node(ctor, fields) => {
                (fields.iter().enumerate()).find_map(|(position, field)| match *field {
                    Pattern::Variable(rest)
                        if program.field_type(ty(at), *ctor, position) == ty(at) =>
                    {
                        Some(rest)
                    }
                    _ => None,
                })
            }
            _ => None,
        };
        let mut consumed: Vec<(usize, u32)> = Vec::new();
        for (number, rule) in relation.rules.iter().enumerate() {
            for at in positions().filter(|&at| costs.is_recursive_type(ty(at))) {
                if splits(rule, at) && !keeps_up(program, (rule, at), ty(at)) {
                    consumed.push((number, at));
                }
            }
        }
        let first: Option<u32> = subjects.first().copied();
        // For each rule that stops with some of a chain's subject left, whether its body goes on with that.
        let hands_on: Vec<bool> = (base.iter().filter(|_| is_linear))
            .filter_map(|rule| Some(rule.body.mentions(rest_left(rule, first?)?)))
            .collect();
        let may_stop_early: bool = hands_on.contains(&false);
        let mut sought: Vec<Sought> = Vec::new();
        if let ([stop], &[(list, _), ..]) = (&base[..], &lists[..]) {
            let is_kept = |&at: &u32| recursive.iter().all(|rule| hands_down(rule, index, at));
            sought.extend(positions().filter(is_kept).filter_map(|argument| {
                let path: Vec<u32> =
                    path_to(&stop.head[argument as usize], &stop.head[list as usize])?;
                (path.first() == Some(&0)).then_some(Sought { path, argument })
            }));
        }
        let recursions = || {
            (0..relation.rules.len())
                .filter(|&it| costs.rule(index, &relation.rules[it]).growth == Growth::Recursive)
        };
        let is_handed_down = |at: u32| {
            !recursive.is_empty() && recursive.iter().all(|rule| hands_down(rule, index, at))
        };
        let is_mutual: bool = recursive.iter().any(|rule| calls_back(costs, rule, index));
        let is_guide = |&at: &u32| {
            is_mutual
                && !matches!(program.types.shape(ty(at)), Shape::List { .. })
                && recursions().all(|rule| consumed.contains(&(rule, at)))
        };
        let is_count: bool = !is_linear
            && matches!(course.counters.first(), Some((_, Counter::Amount)))
            && (recursive.iter()).all(|rule| counts_nodes(costs, (index, rule), &course.counters));
        let rate = || {
            Rate::of(
                (program, costs, ranges),
                (index, &course.counters),
                [&base, &recursive],
            )
        };
        let is_rest_first: bool = !is_linear
            && lists.first().is_some_and(|&(at, _)| {
                (recursive.iter())
                    .all(|rule| starts_with_rest(costs, (index, rule), at, rest_left(rule, at)))
            });
        let holds_tree: bool = !recursive.is_empty() && costs.lies_in_a_tree(index);
        let has_fields = |rule: &&Rule| {
            first.is_some_and(|at| matches!(&rule.head[at as usize], Pattern::Node(_, fields) if !fields.is_empty()))
        };
        let gives_back = |rule: &&Rule, at: u32| match rule.head[at as usize] {
            Pattern::Variable(rest) => (positions().filter(|&it| it != at)).any(
                |other| matches!(rule.head[other as usize], Pattern::Variable(it) if it == rest),
            ),
            _ => false,
        };
        Self {
            cuts_list: is_linear
                && (lists.iter()).any(|it| base.iter().any(|rule| gives_back(rule, it.0))),
            is_rest_first,
            guides: subjects.iter().copied().filter(is_guide).collect(),
            sought,
            consumed,
            counts_nodes: is_count,
            allowance,
            rate: is_count.then(rate).flatten(),
            idle: (0..relation.rules.len())
                .filter(|&number| costs.always_recurses(index, &relation.rules[number].body))
                .filter(|&number| {
                    positions().all(|at| {
                        subjects.contains(&at) || hands_down(&relation.rules[number], index, at)
                    })
                })
                .collect(),
            may_stop_early,
            hands_on_rest: !may_stop_early && !hands_on.is_empty(),
            extends_context: !is_linear
                && lists.is_empty()
                && recursive.iter().any(|rule| extends_a_list(rule, index)),
            descents: (relation.rules.iter())
                .map(|rule| descent(rule, index, first?))
                .collect(),
            contexts: positions()
                .filter(|&at| program.types.scalar(ty(at)).is_none() && is_handed_down(at))
                .filter(|&at| recursive.iter().any(|rule| consults(rule, index, at)))
                .collect(),
            settings: positions()
                .filter(|&at| course.counters.iter().all(|it| it.0 != at) && is_handed_down(at))
                .filter(|&at| {
                    recursive
                        .iter()
                        .any(|rule| consults(rule, index, at) || compares(rule, at))
                })
                .collect(),
            is_recursive: !recursive.is_empty(),
            outline: Outline {
                is_node: is_linear && is_mutual && lists.is_empty() && holds_tree,
                is_piece: may_stop_early,
                nests_loops: is_mutual && is_linear && relation.library == Some(Library::Lists),
                holds_tree,
                has_forest: relation
                    .parameters
                    .iter()
                    .any(|&it| costs.is_list_of_trees(it)),
                is_free: costs.only_fills(index),
                has_rich_leaves: lists.is_empty() && base.iter().any(has_fields),
            },
            widening: (0..relation.rules.len())
                .filter(|&it| {
                    let rule: &Rule = &relation.rules[it];
                    Children::of(program, costs, index, rule).are_made_in(costs, index, rule)
                })
                .collect(),
            is_linear,
            inspected,
            subjects,
            lists,
            counters: course.counters,
            counting: course.counting,
            balances: course.balances,
            state: State::of(program, index),
            is_class: relation.library.is_some()
                && matches!(relation.parameters[..], [it] if program.types.scalar(it) == Some(Scalar::Char)),
            gap: course.gap,
            end: course.end,
        }
    }

    /// Whether the proof is one chain, whose length an integer fixes.
    pub(crate) fn counts_length(&self) -> bool {
        matches!(self.counters.first(), Some((_, Counter::Length)))
    }

    /// Whether the rule leaves a counted length where it was, so that it might be taken for ever.
    pub(crate) fn lingers(&self, rule: usize) -> bool {
        self.counts_length() && !self.counting.contains(&rule)
    }

    pub(crate) fn branching(&self, are_counters_known: impl FnOnce() -> bool) -> Branching {
        match self.counters.first() {
            _ if self.is_linear => Branching::Chain,
            _ if !self.lists.is_empty() => Branching::List {
                is_rest_first: self.is_rest_first,
            },
            Some((_, Counter::Height)) if are_counters_known() => Branching::Level,
            Some((_, Counter::Height)) => Branching::Balanced,
            _ => Branching::Tree,
        }
    }
}
