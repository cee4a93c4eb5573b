//! Compiles rules: the head becomes first-order matching, and the rest of it opens the body.

use std::collections::VecDeque;

use super::body::Compiler;
use super::index::{BLOCK, Block};
use super::instruction::{Op, Rest, Slot, Template};
use super::lookahead::Guard;
use super::{Clause, Match, Probe, Procedure};
use crate::analysis::{
    Accessor, Children, Cost, Latitude, RangeAnalysis, Ranges, Recursion, cost_of_choice,
};
use crate::rules::{Goal, Library, Pattern, RelIx, Relation, Role, Rule, Variable};
use crate::term::{Addr, Cell};
use crate::types::TypeIx;

/// Marks a variable that has no slot yet.
pub(super) const UNPLACED: Slot = Slot::CONTEXT;

impl<'a> Compiler<'a> {
    pub(super) fn procedure(
        &mut self,
        index: RelIx,
        recursions: &[Recursion],
        ranges: &RangeAnalysis<'_>,
    ) -> Procedure {
        let relation: &'a Relation = &self.program.relations[index];
        let arity: u32 = relation.parameters.len() as u32;
        let mut slots: u32 = arity + 1;
        self.owner = Some(index);
        let clauses: Box<[Clause]> = (relation.rules.iter())
            .zip(Latitude::of_rules(self.program, relation))
            .map(|(rule, latitude)| {
                let cost: Cost =
                    cost_of_choice((self.program, self.costs), recursions, (index, rule));
                self.children = Children::of(self.program, self.costs, index, rule);
                let clause: Clause = self.clause(
                    rule,
                    &relation.parameters,
                    cost,
                    ranges.of_rule(rule),
                    latitude,
                );
                slots = slots.max(self.slot_count);
                clause
            })
            .collect();
        self.children = Children::default();
        let mut blocks: Vec<Block> = clauses
            .chunks(BLOCK)
            .map(|chunk| Block::of(chunk, arity))
            .collect();
        if blocks.is_empty() {
            blocks.push(Block::of(&[], arity));
        }
        let assumable: bool = self.costs.assumable[index.index()] && relation.is_the_users();
        Procedure {
            arity,
            is_direct: false,
            slots,
            steps: relation.is_the_users().into(),
            library: relation.library,
            assumable,
            cost: self.costs.relation(index),
            recursion: recursions[index.index()].clone(),
            is_higher_order: self.costs.uses_hypotheses(index),
            is_side_condition: self.contention.is_side_condition(index),
            accessor: Accessor::of(self.program, self.costs, index),
            clauses,
            blocks: blocks.into(),
        }
    }

    /// Starts on a rule or query, whose parameters already have their slots.
    pub(super) fn begin(&mut self, variables: &'a [Variable], arity: u32) {
        self.variables = variables;
        self.ranged.clear();
        self.named.clear();
        self.fields.clear();
        (self.slot_count, self.recursive_before) = (arity + 1, 0);
        self.slots = (variables.iter())
            .map(|variable| match variable.role {
                Role::Parameter(position) => Slot::argument(position),
                Role::Witness | Role::Bound => UNPLACED,
            })
            .collect();
    }

    /// Gives slots to the remaining variables, and returns those that start out unbound.
    pub(super) fn place_locals(&mut self, bodies: &[&Goal]) -> std::ops::Range<u32> {
        let mut starts_unbound: Vec<bool> = self
            .variables
            .iter()
            .map(|variable| variable.role == Role::Witness)
            .collect();
        for body in bodies {
            body.visit(&mut |goal| {
                if let Goal::Exists(variable, _) = goal {
                    starts_unbound[variable.index()] = true;
                }
            });
        }
        let mut place = |unbound: bool| {
            let first: u32 = self.slot_count;
            for index in (0..starts_unbound.len()).filter(|&index| starts_unbound[index] == unbound)
            {
                if self.slots[index] == UNPLACED {
                    self.slots[index] = self.reserve(1);
                }
            }
            first..self.slot_count
        };
        place(false);
        self.locals = place(true);
        self.locals.clone()
    }

    pub(super) fn is_contended(&self, body: &Goal) -> bool {
        !(self.owner).is_some_and(|owner| self.contention.is_exempt(owner))
            && (self.contention).is_contended(self.variables, body, &|goal| self.goes_first(goal))
    }

    fn clause(
        &mut self,
        rule: &'a Rule,
        parameters: &[TypeIx],
        cost: Cost,
        ranges: Option<Ranges>,
        latitude: Latitude,
    ) -> Clause {
        self.begin(&rule.variables, parameters.len() as u32);
        let mut head: Vec<Match> = Vec::new();
        let mut equations: Vec<Match> = Vec::new();
        let mut deferred: Vec<(Slot, &Pattern, TypeIx)> = Vec::new();
        let mut pending: VecDeque<(Slot, &Pattern, TypeIx)> = (0..)
            .zip(&rule.head)
            .zip(parameters)
            .map(|((at, arg), &ty)| (Slot::argument(at), arg, ty))
            .collect();
        while let Some((source, pattern, ty)) = pending.pop_front() {
            match pattern {
                Pattern::Variable(variable) => match self.slots[variable.index()] {
                    UNPLACED => self.slots[variable.index()] = source,
                    slot if slot == source => {}
                    slot => equations.push(Match::Same(source, slot)),
                },
                Pattern::Constant(value) => {
                    head.push(Match::Constant(source, self.constant(*value, ty)))
                }
                Pattern::Node(ctor, args) if args.is_empty() => {
                    head.push(Match::Constant(source, Cell::leaf(*ctor)))
                }
                Pattern::Node(ctor, args) => {
                    let first: Slot = self.reserve(args.len() as u32);
                    head.push(Match::Node {
                        source,
                        functor: Cell::node(*ctor, args.len() as u32, Addr(0)),
                        first,
                    });
                    for (at, arg) in args.iter().enumerate() {
                        pending.push_back((
                            Slot::new(first.index() + at),
                            arg,
                            self.program.field_type(ty, *ctor, at),
                        ));
                    }
                }
                Pattern::Lambda(..) | Pattern::Apply(..) | Pattern::Arithmetic(..) => {
                    deferred.push((source, pattern, ty))
                }
            }
        }
        head.extend(equations);
        let locals: std::ops::Range<u32> = self.place_locals(&[&rule.body]);
        let guards: Vec<Guard> = self.guards_of(&rule.body);
        let body = self.here();
        if self
            .owner
            .is_some_and(|it| self.program.relations[it].library == Some(Library::Arrival))
        {
            self.emit(Op::Arrive);
        }
        for (source, pattern, ty) in deferred {
            if let Pattern::Arithmetic(..) = pattern {
                self.equate(source, pattern, ty);
                self.name(pattern, Some(source));
            } else {
                let term: Template = self.template(pattern, ty);
                self.emit(Op::Unify(Template::Slot(source), term));
            }
        }
        self.goal(&rule.body, Rest::default());
        self.emit(Op::Return);
        self.mark_last_calls(body);
        Clause {
            probes: Probe::of_rule(&head, &guards, parameters.len() as u32),
            head: head.into(),
            locals,
            body,
            is_fact: matches!(self.instructions[body].op, Op::Return),
            is_contended: self.is_contended(&rule.body),
            is_refuted: ranges.is_none(),
            ranges: ranges.unwrap_or_default(),
            cost,
            weight: rule.weight,
            latitude,
            slots: std::mem::take(&mut self.slots),
        }
    }

    fn guards_of(&self, body: &Goal) -> Vec<Guard> {
        let guard = |goal: &Goal| match *goal {
            Goal::Less {
                left: Pattern::Variable(lesser),
                right: Pattern::Variable(greater),
                or_equal,
                ty,
            } if self
                .program
                .types
                .scalar(ty)
                .is_some_and(|it| !it.is_float()) =>
            {
                Some(Guard {
                    sides: [self.slots[lesser.index()], self.slots[greater.index()]],
                    is_strict: !or_equal,
                })
            }
            _ => None,
        };
        body.conjuncts().iter().filter_map(guard).collect()
    }
}
