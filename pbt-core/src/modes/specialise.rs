//! Makes a routine for each way in which the query comes to call a relation, and prices them.

use std::collections::HashMap;
use std::ops::Range;

use super::emit::{Argument, Emitter, Output, Wanted};
use super::terms::{Sum, Term, Unfit, well_moded};
use super::unfold::{Body, Callee, Context, Item, shared, use_of};
use super::{
    Alternative, Flat, Flow, Fork, Interface, Moded, Op, OpIx, Register, Routine, RoutineIx,
    Source, Traits, Use,
};
use crate::analysis::{Cost, Costs, Growth, NEVER};
use crate::code::{Code, Rest};
use crate::rules::{Goal, Query};

/// A class such as `\w` takes some 800.
const MOST_ROUTINES: usize = 4_096;

/// `None` unless the query is well moded.
pub(crate) fn compile(code: &Code) -> Option<Moded> {
    let (query, validity) = (&code.program.query, &code.program.validity);
    let is_plain: bool = query.when.is_none()
        && validity.guards.iter().all(Vec::is_empty)
        && validity
            .conditions
            .values()
            .all(|it| it.invariant.is_none());
    is_plain.then_some(())?;
    let interface: Interface = Interface::of(query)?;
    let arguments: Vec<Argument> = interface.arguments(&code.program)?;
    let costs: Costs<'_> = Costs::of(&code.program, &code.types, code.declared);
    let mut specialiser: Specialiser<'_> = Specialiser {
        code,
        costs: &costs,
        known: HashMap::new(),
        wanted: Vec::new(),
        moded: Moded {
            interface,
            routines: Vec::new(),
            ops: Vec::new(),
            registers: 0,
            flat_alternatives: 0,
            traits: Traits::default(),
        },
    };
    specialiser.routine_for(Wanted {
        callee: Callee::Query,
        arguments,
    });
    while let Some(wanted) = specialiser
        .wanted
        .get(specialiser.moded.routines.len())
        .cloned()
    {
        (specialiser.wanted.len() <= MOST_ROUTINES).then_some(())?;
        let routine: Routine = specialiser.specialise(&wanted).ok()?;
        specialiser.moded.routines.push(routine);
    }
    // Shrinking works out what `any` has made from the outputs, which do not show a hidden value.
    let is_filler =
        |it: &Wanted<'_>| matches!(it.callee, Callee::Relation(it) if code.is_filler(it));
    let mut moded: Moded = specialiser.moded;
    (!moded.interface.has_hidden_values(query) || !specialiser.wanted.iter().any(is_filler))
        .then_some(())?;
    price(&mut moded);
    find_shortcuts(&mut moded);
    (!moded.routines[0].alternatives.is_empty()).then_some(moded)
}

struct Specialiser<'a> {
    code: &'a Code,
    costs: &'a Costs<'a>,
    /// By the address of what is called.
    known: HashMap<(usize, Vec<Argument>), RoutineIx>,
    /// By routine. Those past the end of `moded.routines` are still to be made.
    wanted: Vec<Wanted<'a>>,
    moded: Moded,
}

/// The arguments of a routine as terms.
struct Entry<'a> {
    body: Body<'a>,
    leaves: Vec<Term>,
    outputs: Vec<Output>,
}

impl Entry<'_> {
    fn term(&mut self, argument: &Argument) -> Term {
        match *argument {
            Argument::Node(ctor, ref fields) => {
                Term::Node(ctor, fields.iter().map(|it| self.term(it)).collect())
            }
            Argument::Constant(value) => Term::Constant(value),
            Argument::Huge(key) => Term::Scalar(Sum::constant(key)),
            Argument::Same(register) => self.leaves[register.index()].clone(),
            Argument::Leaf(flow, ty) => {
                let register: Register = Register::new(self.leaves.len());
                let input = (!matches!(flow, Flow::Out { .. })).then_some((flow, register));
                let term: Term = self.body.bindings.variable(ty, input);
                self.leaves.push(term.clone());
                if let Flow::Out { fills } = flow {
                    self.outputs.push(Output {
                        term: term.clone(),
                        ty,
                        register,
                        fills,
                    });
                }
                term
            }
        }
    }
}

fn disjuncts(goal: &Goal) -> u32 {
    match goal {
        Goal::Or(left, right) => disjuncts(left) + disjuncts(right),
        _ => 1,
    }
}

impl<'a> Specialiser<'a> {
    fn routine_for(&mut self, wanted: Wanted<'a>) -> RoutineIx {
        let address: usize = match wanted.callee {
            Callee::Query => 0,
            Callee::Relation(it) => std::ptr::from_ref(&self.code.program.relations[it]).addr(),
            Callee::Disjunction(goal, _) => std::ptr::from_ref(goal).addr(),
        };
        *self
            .known
            .entry((address, wanted.arguments.clone()))
            .or_insert_with(|| {
                self.wanted.push(wanted);
                RoutineIx::new(self.wanted.len() - 1)
            })
    }

    fn specialise(&mut self, wanted: &Wanted<'a>) -> Result<Routine, Unfit> {
        let mut entry: Entry<'a> = Entry {
            body: Body::new(self.code, self.costs),
            leaves: Vec::new(),
            outputs: Vec::new(),
        };
        let arguments: Vec<Term> = wanted.arguments.iter().map(|it| entry.term(it)).collect();
        let mut routine: Routine = Routine {
            choice: !(self.moded.routines.len() as u32),
            ..Routine::default()
        };
        let count: usize = match wanted.callee {
            Callee::Query => 1,
            Callee::Disjunction(..) => 2,
            Callee::Relation(relation) => {
                let recursion = &self.code.procedure(relation).recursion;
                (routine.choice, routine.is_recursive) = (relation.0, recursion.is_recursive);
                (routine.is_list, routine.is_counted) =
                    (!recursion.lists.is_empty(), recursion.counts_length());
                self.code.program.relations[relation].rules.len()
            }
        };
        let (mut alternatives, mut walks): (Vec<Alternative>, bool) = (Vec::new(), false);
        for number in 0..count {
            match self.alternative(&entry, (wanted.callee, number), &arguments) {
                Ok((alternative, is_walk)) => {
                    alternatives.push(alternative);
                    walks |= is_walk;
                }
                Err(Unfit::Clash) => {}
                Err(unfit) => return Err(unfit),
            }
        }
        // Only the machine stops a walk at each place alike.
        well_moded(!walks || alternatives.len() == 1)?;
        routine.alternatives = alternatives.into();
        Ok(routine)
    }

    /// Also tells whether it recurses without making anything.
    fn alternative(
        &mut self,
        entry: &Entry<'a>,
        (callee, number): (Callee<'a>, usize),
        arguments: &[Term],
    ) -> Result<(Alternative, bool), Unfit> {
        let mut body: Body<'a> = entry.body.clone();
        let (taken, weight): (Use, u32) = self.unfold(&mut body, (callee, number), arguments)?;
        if matches!(callee, Callee::Relation(it) if self.code.is_filler(it)) {
            // The machine does not prove again what `any` has made, so it would not take these.
            well_moded(body.items.iter().all(|item| match item {
                Item::Premise(it) => {
                    matches!(it.callee, Callee::Relation(it) if self.code.is_filler(it))
                }
                Item::Use(_) => false,
                Item::Note(..) => true,
            }))?;
        }
        let given: (u32, Traits) = (entry.leaves.len() as u32, self.moded.traits);
        let is_query: bool = matches!(callee, Callee::Query);
        let Emitter {
            registers,
            guards,
            mut ops,
            wanted,
            traits,
            ..
        } = Emitter::emit(&body, &entry.outputs, given, is_query)?;
        let mut recursions: u32 = 0;
        let calls = ops.iter_mut().filter_map(|op| match op {
            Op::Call(call) => Some(call),
            _ => None,
        });
        for (call, wanted) in calls.zip(wanted) {
            (call.routine, call.site.recursive_before) = (self.routine_for(wanted), recursions);
            recursions += u32::from(call.site.cost.growth == Growth::Recursive);
        }
        let builds: bool = ops
            .iter()
            .any(|op| matches!(op, Op::Node(..) | Op::Append(..)));
        let alternative: Alternative = Alternative {
            guards: guards.into(),
            start: OpIx::new(self.moded.ops.len()),
            steps: body.steps,
            cost: Cost::FREE,
            weight,
            taken,
            forks: recursions > 1,
            is_loop: false,
        };
        self.moded.ops.append(&mut ops);
        self.moded.registers = self.moded.registers.max(registers as usize);
        self.moded.traits = traits;
        Ok((alternative, recursions > 0 && !builds))
    }

    /// Returns what the alternative is, and its weight.
    fn unfold(
        &self,
        body: &mut Body<'a>,
        (callee, number): (Callee<'a>, usize),
        arguments: &[Term],
    ) -> Result<(Use, u32), Unfit> {
        let query: &'a Query = &self.code.program.query;
        let (goal, variables, passed, kinds) = match callee {
            Callee::Relation(relation) => {
                body.take((relation, number), arguments)?;
                let weight: u32 = self.code.program.relations[relation].rules[number].weight;
                return Ok((use_of(self.code, relation, number), weight));
            }
            Callee::Disjunction(goal @ Goal::Or(left, right), variables) => (
                &**[left, right][number],
                variables,
                shared(goal, variables),
                Use::CHOICE,
            ),
            Callee::Disjunction(..) => return Err(Unfit::IllModed),
            Callee::Query => (
                &query.given,
                &query.variables[..],
                self.moded.interface.parameters(query),
                0,
            ),
        };
        let scope: Vec<Term> = body.fresh(variables);
        for (variable, argument) in passed.into_iter().zip(arguments) {
            body.bindings.unify(argument, &scope[variable.index()])?;
        }
        let noted = matches!(callee, Callee::Query).then_some(None);
        body.goal(
            goal,
            Context {
                variables,
                scope: &scope,
                owner: None,
                noted,
            },
        )?;
        let number: u32 = number as u32;
        Ok((
            Use {
                relation: None,
                number,
                kinds,
            },
            disjuncts(goal),
        ))
    }
}

/// The instructions of an alternative, without its return.
fn span(ops: &[Op], alternative: &Alternative) -> Range<usize> {
    let start: usize = alternative.start.index();
    let length = ops[start..].iter().position(|op| matches!(op, Op::Return));
    start..start + length.unwrap_or(0)
}

/// Finds the least steps of each routine and whether it can grow, drops the alternatives that have
/// no proof, and tells each call what comes after it.
fn price(Moded { routines, ops, .. }: &mut Moded) {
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
fn find_shortcuts(moded: &mut Moded) {
    let ops: &[Op] = &moded.ops;
    for (index, routine) in moded.routines.iter_mut().enumerate() {
        let all: &[Alternative] = &routine.alternatives;
        let is_flat = |it: &Alternative| it.guards.is_empty() && it.cost.growth == Growth::Bounded;
        if all.len() > 1 && all.iter().all(is_flat) {
            routine.flat = Some(Flat {
                first: moded.flat_alternatives as u32,
                most_steps: all.iter().map(|it| it.cost.steps).fold(0, u32::max),
            });
            moded.flat_alternatives += all.len();
        }
        routine.fork = fork(all);
        if let Some(fork) = &mut routine.fork {
            if let Some(ending) = fork.ending
                && let [Op::Put(place, Source::Cell(leaf))] = ops[span(ops, &all[ending as usize])]
                && place.offset == 0
            {
                fork.leaf = Some((place.register, leaf));
            }
            let growing: &mut Alternative = &mut routine.alternatives[fork.growing as usize];
            growing.is_loop = matches!(&ops[span(ops, growing)], [Op::Append(..), Op::Call(call)]
                if call.routine.index() == index && call.arguments.len() == 1);
        }
    }
}

fn fork(alternatives: &[Alternative]) -> Option<Fork> {
    let growing: usize = alternatives
        .iter()
        .position(|it| it.cost.growth == Growth::Recursive)?;
    let fits = |(at, it): (usize, &Alternative)| {
        let ends: bool =
            it.cost.growth == Growth::Bounded && it.cost.steps < alternatives[growing].cost.steps;
        it.guards.is_empty() && (at == growing || ends)
    };
    (alternatives.len() > 1 && alternatives.iter().enumerate().all(fits)).then(|| Fork {
        growing: growing as u32,
        steps: alternatives[growing].cost.steps,
        ending: (alternatives.len() == 2).then(|| 1 - growing as u32),
        leaf: None,
    })
}
