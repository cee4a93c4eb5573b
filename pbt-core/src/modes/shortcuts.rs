//! What the routines cost, and which of their choices a draw can make without weighing anew.

use std::ops::Range;

use super::Routine;
use super::{
    Alternative, Flat, Fork, Growing, Leaf, Moded, Op, Place, Register, Repetition, Shortcut,
    Source, Test,
};
use crate::analysis::{Branching, Cost, Growth, NEVER};
use crate::code::Rest;
use crate::term::Cell;

/// The instructions of an alternative, without its return.
fn span(ops: &[Op], alternative: &Alternative) -> Range<usize> {
    let start: usize = alternative.start.index();
    let length = ops[start..].iter().position(|op| matches!(op, Op::Return));
    start..start + length.unwrap_or(0)
}

/// Finds the least steps of each routine and whether it can grow, drops the alternatives that have
/// no proof, and tells each call what comes after it.
pub(super) fn price(Moded { routines, ops, .. }: &mut Moded) {
    let initial = |routine: &Routine| Cost {
        steps: NEVER,
        height: 0,
        growth: [Growth::Bounded, Growth::Unbounded][usize::from(routine.is_recursive)],
    };
    let mut costs: Vec<Cost> = routines.iter().map(initial).collect();
    let mut has_changed: bool = true;
    while std::mem::take(&mut has_changed) {
        for (index, routine) in routines.iter_mut().enumerate().rev() {
            let mut least: Cost = costs[index];
            for alternative in &mut routine.alternatives {
                let (span, mut rest) = (span(ops, alternative), Rest::NONE);
                let mut growth: Growth = Growth::Bounded;
                for at in span.clone().rev() {
                    if let Op::Call(call) = &mut ops[at] {
                        let (site, callee) = (&mut call.site, costs[call.routine.index()]);
                        site.cost = Cost {
                            growth: site.cost.growth.max(callee.growth),
                            ..callee
                        };
                        (site.rest, site.last) = (rest, at + 1 == span.end);
                        (rest, growth) = (rest.with(site.cost), growth.max(site.cost.growth));
                    }
                }
                let steps: u32 = Cost::add(alternative.steps, rest.least_steps);
                alternative.cost = Cost {
                    steps,
                    height: 0,
                    growth,
                };
                least.steps = least.steps.min(steps);
                least.growth = least.growth.max(growth.min(Growth::Unbounded));
            }
            has_changed |= std::mem::replace(&mut costs[index], least) != least;
        }
    }
    for routine in routines {
        let all = std::mem::take(&mut routine.alternatives).into_iter();
        routine.alternatives = all.filter(|it| it.cost.steps < NEVER).collect();
    }
}

/// Marks the choices that a draw can make without weighing every alternative anew.
pub(super) fn find_shortcuts(moded: &mut Moded) {
    let ops: &mut [Op] = &mut moded.ops;
    for (index, routine) in moded.routines.iter_mut().enumerate() {
        let all: &[Alternative] = &routine.alternatives;
        let is_flat =
            |it: &Alternative| it.guards.is_empty() && it.cost.growth != Growth::Recursive;
        if all.len() > 1 && all.iter().all(is_flat) {
            let greater = |most: u32, it: &Alternative| {
                (it.cost.growth == Growth::Bounded).then(|| most.max(it.cost.steps))
            };
            routine.shortcut = Shortcut::Flat(Flat {
                first: moded.totals.len() as u32,
                most_steps: all.iter().try_fold(0, greater),
            });
            let mut total: u64 = 0;
            for alternative in all {
                total += u64::from(alternative.weight);
                moded.totals.push(total);
            }
        }
        if let [empty, other] = all
            && let ([Test::Opens(list, Cell::NIL, _)], [Test::Opens(same, functor, _)]) =
                (&*empty.guards, &*other.guards)
            && list == same
            && *functor != Cell::NIL
        {
            routine.shortcut = Shortcut::Switch(*list);
        } else if matches!(all, [only] if only.guards.is_empty()) {
            routine.shortcut = Shortcut::Only;
        } else if let Some(fork) = fork(all)
            && routine.walk.is_none()
            && routine.shape != Branching::Level
        {
            routine.shortcut = Shortcut::Fork(fork);
        }
        let onward: Option<&Alternative> = match routine.shortcut {
            Shortcut::Fork(fork) => {
                Some(&all[fork.growing as usize]).filter(|it| it.guards.is_empty())
            }
            _ => step_of_walk(all).filter(|_| routine.walk.is_some()),
        };
        if let Some(growing) = onward
            && !(growing.forks || routine.is_counted)
            && let span = span(ops, growing)
            && let [.., Op::Call(call)] = &mut ops[span]
            && (call.routine.index(), call.repetition) == (index, Repetition::Never)
        {
            call.again = Some(Growing {
                start: growing.start,
                is_walk: routine.walk.is_some(),
                least: growing.cost.steps,
                steps: growing.steps,
                taken: growing.taken,
            });
        }
        for (number, alternative) in (0..).zip(all) {
            let [
                Op::Append(
                    Place {
                        register: Register(0),
                        offset: 0,
                    },
                    bounds,
                    tail,
                ),
                Op::Call(call),
            ] = &ops[span(ops, alternative)]
            else {
                continue;
            };
            let stays =
                |(at, it): (u32, &Place)| it.register == if at == 0 { *tail } else { Register(at) };
            let is_bounded: bool = match routine.shortcut {
                Shortcut::Fork(_) => call.arguments.len() == 1 && alternative.guards.is_empty(),
                _ => {
                    routine.is_counted
                        && alternative
                            .guards
                            .iter()
                            .all(|it| matches!(it, Test::AtMost(..)))
                }
            };
            if call.routine.index() == index && is_bounded && (0..).zip(&call.arguments).all(stays)
            {
                ops[alternative.start.index()] = Op::Loop(*bounds, *tail, number);
            }
        }
    }
    for at in 0..ops.len() {
        let leaf: Option<Leaf> = leaf(&moded.routines, ops, &ops[at]);
        if let Op::Call(call) = &mut ops[at] {
            call.leaf = leaf;
        }
    }
}

/// The alternative that goes on, if a walk may stop or go on at every cell alike.
fn step_of_walk(alternatives: &[Alternative]) -> Option<&Alternative> {
    let [first, second] = alternatives else {
        return None;
    };
    let recurses = |it: &Alternative| it.cost.growth == Growth::Recursive;
    let is_plain: bool = matches!(*first.guards, [Test::Opens(..)])
        && first.guards == second.guards
        && recurses(first) != recurses(second);
    is_plain.then(|| if recurses(first) { first } else { second })
}

fn leaf(routines: &[Routine], ops: &[Op], op: &Op) -> Option<Leaf> {
    let Op::Call(call) = op else {
        return None;
    };
    let callee: &Routine = &routines[call.routine.index()];
    let Shortcut::Fork(fork) = callee.shortcut else {
        return None;
    };
    let ending: &Alternative = &callee.alternatives[fork.ending? as usize];
    match ops[span(ops, ending)] {
        [Op::Put(place, Source::Cell(cell))] if place.offset == 0 => Some(Leaf {
            home: call.arguments[place.register.index()],
            cell,
            growth: fork.steps,
            steps: ending.steps,
            taken: ending.taken,
        }),
        _ => None,
    }
}

fn fork(alternatives: &[Alternative]) -> Option<Fork> {
    let growing: usize = alternatives
        .iter()
        .position(|it| it.cost.growth == Growth::Recursive)?;
    let fits = |(at, it): (usize, &Alternative)| {
        let ends: bool =
            it.cost.growth == Growth::Bounded && it.cost.steps < alternatives[growing].cost.steps;
        at == growing || (ends && it.guards.is_empty())
    };
    (alternatives.len() > 1 && alternatives.iter().enumerate().all(fits)).then(|| Fork {
        growing: growing as u32,
        steps: alternatives[growing].cost.steps,
        ending: (alternatives.len() == 2).then(|| 1 - growing as u32),
    })
}
