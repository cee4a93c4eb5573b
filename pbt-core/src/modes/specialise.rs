//! Makes a routine for each way in which the query comes to call a relation.

use std::collections::HashMap;

use super::emit::{Argument, Emitter, Output, Wanted};
use super::moves::plan_calls;
use super::shortcuts::{find_shortcuts, price};
use super::terms::{Sum, Term, Unfit, well_moded};
use super::unfold::{Body, Callee, Context, Item, shared, use_of};
use super::{
    Alternative, Flow, Interface, Moded, Op, OpIx, Register, Routine, RoutineIx, Test, Traits, Use,
    WINDOW,
};
use crate::analysis::{Cost, Costs, Growth, Recursion};
use crate::code::{Code, Procedure};
use crate::rules::{Goal, Library, Query};
use crate::types::TypeIx;

/// The routines, and the constructors in their arguments. A class such as `\w` takes some 800. Rules that
/// ask for ever larger types have no last routine, and those that they do have are costly.
const MOST_WORK: usize = 4_096;

/// `None` unless the query is well moded.
pub(crate) fn compile(code: &Code) -> Option<Moded> {
    let (query, validity) = (&code.program.query, &code.program.validity);
    let is_plain: bool = query.when.is_none()
        && validity.guards.iter().all(Vec::is_empty)
        && validity
            .conditions
            .entries()
            .iter()
            .all(|(_, it)| it.invariant.is_none());
    is_plain.then_some(())?;
    let interface: Interface = Interface::of(query)?;
    let arguments: Vec<Argument> = interface.arguments(&code.program)?;
    let costs: Costs<'_> = Costs::of(&code.program, &code.types, code.declared);
    let mut specialiser: Specialiser<'_> = Specialiser {
        code,
        costs: &costs,
        known: HashMap::new(),
        wanted: Vec::new(),
        work: 0,
        moded: Moded {
            interface,
            routines: Vec::new(),
            ops: Vec::new(),
            registers: 0,
            totals: Vec::new(),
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
        (specialiser.work <= MOST_WORK).then_some(())?;
        let routine: Routine = specialiser.specialise(&wanted).ok()?;
        specialiser.moded.routines.push(routine);
    }
    // Shrinking works out what `any` has made from the outputs, which do not show a hidden value.
    let is_filler =
        |it: &Wanted<'_>| matches!(it.callee, Callee::Relation(it) if code.is_filler(it));
    let mut moded: Moded = specialiser.moded;
    (!moded.interface.has_hidden_values(query) || !specialiser.wanted.iter().any(is_filler))
        .then_some(())?;
    // Only the machine draws a setting before the steps that would narrow it.
    (!(moded.traits.has_open_setting && moded.traits.narrows)).then_some(())?;
    price(&mut moded);
    find_shortcuts(&mut moded);
    plan_calls(&mut moded);
    (2 * moded.registers < WINDOW && !moded.routines[0].alternatives.is_empty()).then_some(moded)
}

struct Specialiser<'a> {
    code: &'a Code,
    costs: &'a Costs<'a>,
    /// By the address of what is called.
    known: HashMap<(usize, Vec<Argument>), RoutineIx>,
    /// By routine. Those past the end of `moded.routines` are still to be made.
    wanted: Vec<Wanted<'a>>,
    /// See [`MOST_WORK`].
    work: usize,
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
            Argument::Leaf(flow, ty) => self.leaf(flow, ty),
            Argument::Measured(holes, ty) => {
                let list: Term = self.leaf(Flow::Out(holes), ty);
                let length: Term = self.leaf(Flow::Known, self.body.code.length_type);
                if let (&Term::Var(list), Term::Scalar(length)) = (&list, length) {
                    self.body.bindings.variables[list].length = Some(length);
                }
                list
            }
        }
    }

    fn leaf(&mut self, flow: Flow, ty: TypeIx) -> Term {
        let (term, register): (Term, Register) = self.body.bindings.in_register(ty, flow);
        self.leaves.push(term.clone());
        if let Flow::Out(_) | Flow::Counted = flow {
            let term: Term = term.clone();
            self.outputs.push(Output {
                term,
                ty,
                register,
                flow,
            });
        }
        term
    }

    /// Whether some recursive rule, such as that of a filter which drops an element, takes nothing from a list
    /// that says when the recursion ends. Only the machine keeps it from being taken for ever, or spreads a count over
    /// such a list.
    fn may_idle_on_a_list(&self, procedure: &Procedure, arguments: &[Term]) -> bool {
        let (bindings, consumed) = (&self.body.bindings, &procedure.recursion.consumed);
        let is_fixed = |at: u32| match arguments[at as usize] {
            Term::Var(list) => {
                bindings.variables[list].length.is_some() || bindings.flow(list) == Some(Flow::Made)
            }
            _ => false,
        };
        let idles = |at: u32| {
            (procedure.clauses.iter().enumerate()).any(|(rule, it)| {
                it.cost.growth == Growth::Recursive && !consumed.contains(&(rule, at))
            })
        };
        procedure.recursion.is_linear
            && consumed
                .iter()
                .any(|&(_, at)| is_fixed(at) && (idles(at) || procedure.may_linger()))
    }

    /// What a routine knows of its recursion from the way that it is called.
    fn describe(&self, recursion: &Recursion, arguments: &[Term], routine: &mut Routine) {
        let (bindings, argument) = (&self.body.bindings, |at: u32| &arguments[at as usize]);
        let are_known: bool = self.outputs.iter().all(|it| it.flow != Flow::Counted);
        let is_measured = |&(at, _): &(u32, bool)| {
            let mut found: bool = false;
            bindings.each_variable(argument(at), &mut |it| {
                found = bindings.variables[it].length.is_some()
            });
            found
        };
        let walk = |&(at, stops_at_end): &(u32, bool)| match *argument(at) {
            Term::Var(list) => Some((bindings.variables[list].input?.1, stops_at_end)),
            _ => None,
        };
        (routine.is_recursive, routine.is_class) = (recursion.is_recursive, recursion.is_class);
        routine.outline = recursion.outline;
        routine.shape = recursion.branching(|| are_known);
        if recursion.is_linear {
            routine.is_counted = (recursion.counts_length() && are_known)
                || (!recursion.may_stop_early && recursion.lists.iter().any(is_measured));
            routine.walk = recursion.lists.iter().find_map(walk);
            routine.only_picks = recursion.only_picks();
        }
    }
}

fn constructors(arguments: &[Argument]) -> usize {
    let count = |argument: &Argument| match argument {
        Argument::Node(_, fields) => 1 + constructors(fields),
        _ => 0,
    };
    arguments.iter().map(count).sum()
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
                self.work += 1 + constructors(&wanted.arguments);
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
                let recursion: &Recursion = &self.code.procedure(relation).recursion;
                // Only the machine steers a balance to its end, or supplies a state.
                well_moded(recursion.balances.is_empty() && recursion.state.is_none())?;
                well_moded(recursion.widening.is_empty())?;
                well_moded(!entry.may_idle_on_a_list(self.code.procedure(relation), &arguments))?;
                for &at in &recursion.settings {
                    let bindings = &entry.body.bindings;
                    bindings.each_variable(&arguments[at as usize], &mut |it| {
                        self.moded.traits.has_open_setting |= bindings.flow(it) == Some(Flow::Open)
                    });
                }
                routine.choice = relation.0;
                routine.counts_bytes =
                    self.code.procedure(relation).library == Some(Library::Bytes);
                entry.describe(recursion, &arguments, &mut routine);
                let clauses = self.code.procedure(relation).clauses.iter();
                routine.may_retake = (recursion.is_linear && routine.walk.is_none())
                    && (!routine.is_counted || self.code.procedure(relation).may_linger())
                    && clauses
                        .filter(|it| it.cost.growth == Growth::Recursive)
                        .count()
                        > 1;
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
        // Only in a list does it stop a walk at each place alike.
        well_moded(!walks || alternatives.len() == 1 || routine.walk.is_some())?;
        let is_limited =
            |it: &Alternative| it.guards.iter().any(|it| matches!(it, Test::Allows(_)));
        let compares = |it: &&Alternative| {
            let own = self.moded.ops[it.start.index()..].iter();
            (own.take_while(|op| !matches!(op, Op::Return)))
                .any(|op| matches!(op, Op::Order(..) | Op::Between(..)))
        };
        // A recursion's one way to go on is chosen by its size.
        let is_contested: bool =
            alternatives.iter().filter(compares).count() > usize::from(routine.is_recursive);
        self.moded.traits.narrows |=
            alternatives.len() > 1 && (is_contested || alternatives.iter().any(is_limited));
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
        body.drop_skeletons()?;
        if matches!(callee, Callee::Relation(it) if self.code.is_filler(it)) {
            // The machine does not prove again what `any` has made, so it would not take these.
            well_moded(body.items.iter().all(|item| match item {
                Item::Premise(it) => {
                    matches!(it.callee, Callee::Relation(it) if self.code.is_filler(it))
                }
                Item::Use(_) | Item::Skeleton(_) => false,
                Item::Note(..) => true,
            }))?;
        }
        let is_query: bool = matches!(callee, Callee::Query);
        let Emitter {
            registers,
            guards,
            mut ops,
            wanted,
            traits,
            ..
        } = Emitter::emit(&body, &entry.outputs, self.moded.traits, is_query)?;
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
            forms: match callee {
                Callee::Relation(it) => self.code.procedure(it).clauses[number].latitude.forms,
                _ => 1,
            },
            lingers: matches!(callee, Callee::Relation(it) if self.code.procedure(it).recursion.lingers(number)),
            taken,
            forks: recursions > 1,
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
