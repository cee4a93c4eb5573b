//! Which rules have premises that compete for a value.
//!
//! In `ordered(t), balanced(t)` the first premise alone would almost never build a tree that suits
//! the second. Random search starts all the premises of such a *contended* body before it lets any
//! of them choose. Other bodies run as written, which is cheaper.

use super::cost::{Costs, Growth};
use super::recursion::Recursion;
use crate::rules::{Goal, Library, Overlap, Pattern, Program, RelIx, Relation, VarIx, Variable};
use crate::types::{Shape, TypeIx};

/// What proving a goal may do with a term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Demand {
    /// Decide its shape, or refuse some of its values.
    restricts: bool,
    /// Hand it to Rust code or to a `not`.
    tests: bool,
}

impl std::ops::BitOrAssign for Demand {
    fn bitor_assign(&mut self, other: Self) {
        self.restricts |= other.restricts;
        self.tests |= other.tests;
    }
}

pub(crate) struct Contention<'a> {
    program: &'a Program,
    costs: &'a Costs<'a>,
    recursions: &'a [Recursion],
    /// For each argument of each relation.
    demands: Vec<Vec<Demand>>,
    /// A relation held in a variable may test its arguments only if some rule has a test.
    has_tests: bool,
    /// Linear hypotheses pass from each goal to the next, so no goal may change its place.
    is_linear: bool,
}

impl<'a> Contention<'a> {
    pub(crate) fn of(
        program: &'a Program,
        costs: &'a Costs<'a>,
        recursions: &'a [Recursion],
    ) -> Self {
        let (mut has_tests, mut is_linear): (bool, bool) = (false, false);
        for body in program.bodies() {
            body.visit(&mut |goal| {
                has_tests |= matches!(goal, Goal::Not(..) | Goal::Rust(_));
                is_linear |= matches!(goal, Goal::Assume { linear: true, .. });
            });
        }
        let own = |(relation, recursion): (&Relation, &Recursion)| {
            let decided: &[u32] = match recursion.subjects.as_slice() {
                [] => &recursion.inspected,
                subjects => subjects,
            };
            let demand = |at: u32| Demand {
                restricts: decided.contains(&at),
                tests: false,
            };
            (0..relation.parameters.len() as u32).map(demand).collect()
        };
        let mut contention: Self = Self {
            program,
            costs,
            recursions,
            demands: program.relations.iter().zip(recursions).map(own).collect(),
            has_tests,
            is_linear,
        };
        while contention.pass_demands_up() {}
        contention
    }

    /// Gives each argument the demands on the variables in it. Returns whether any is new.
    fn pass_demands_up(&mut self) -> bool {
        let mut grew: bool = false;
        for (index, relation) in
            (self.program.relations.iter().enumerate()).take(self.costs.declared)
        {
            for rule in &relation.rules {
                for variable in (0..rule.variables.len()).map(VarIx::new) {
                    let mut demand: Demand = self.demand(&rule.body, variable);
                    demand.restricts &= self.is_compound(&rule.variables[variable.index()]);
                    for (at, arg) in rule.head.iter().enumerate() {
                        let known: &mut Demand = &mut self.demands[index][at];
                        let before: Demand = *known;
                        if arg.mentions(variable) {
                            *known |= demand;
                        }
                        grew |= *known != before;
                    }
                }
            }
        }
        grew
    }

    /// Each premise of a filler but an invariant has a field to itself, and an array has too many to compare. Each of
    /// the `steps` needs the state that the one before has left.
    pub(crate) fn is_exempt(&self, relation: RelIx) -> bool {
        let own: &Relation = &self.program.relations[relation];
        match relation.index() >= self.costs.declared {
            true => self.program.validity.drawing(own.parameters[0]).is_empty(),
            false => own.library == Some(Library::Steps),
        }
    }

    /// The arguments that the relation has a say in, if only by its premises.
    pub(crate) fn restricted(&self, relation: RelIx) -> Vec<u32> {
        let demands: &[Demand] = &self.demands[relation.index()];
        (0..demands.len() as u32)
            .filter(|&at| demands[at as usize].restricts)
            .collect()
    }

    /// Whether the relation only states a condition on what some *judgement* above it hands round, as
    /// "well formed" does of the types of a typing relation. Any premise of that may yet need the value to be otherwise.
    pub(crate) fn is_side_condition(&self, relation: RelIx) -> bool {
        let parameters = |of: RelIx| &self.program.relations[of].parameters;
        let subjects = |of: RelIx| {
            (self.recursions[of.index()].subjects.iter())
                .map(move |&at| parameters(of)[at as usize])
        };
        let branches = |it: RelIx| !self.recursions[it.index()].is_linear;
        let is_served = |judgement: RelIx| {
            let hands_round = |ty: TypeIx| {
                parameters(judgement).contains(&ty) && subjects(judgement).all(|it| it != ty)
            };
            self.costs.lies_below(relation, judgement)
                && branches(judgement)
                && subjects(relation).all(hands_round)
                // A block has its inputs drawn at once, so nothing would be gained.
                && !self.costs.hands_terms_to_rust(judgement)
        };
        relation.index() < self.costs.declared
            && branches(relation)
            && subjects(relation).next().is_some()
            && self.allows_waiting()
            && (0..self.costs.declared).map(RelIx::new).any(is_served)
    }

    fn is_compound(&self, variable: &Variable) -> bool {
        self.program.types.scalar(variable.ty).is_none()
    }

    fn demand(&self, goal: &Goal, variable: VarIx) -> Demand {
        let mut all: Demand = Demand::default();
        goal.visit(&mut |goal| match goal {
            Goal::Atom(relation, args) => all |= self.demand_of_atom(*relation, args, variable),
            Goal::Call(callee, _) if *callee != variable && goal.mentions(variable) => {
                all |= Demand {
                    restricts: true,
                    tests: self.has_tests,
                }
            }
            Goal::Not(_, reads) => all.tests |= reads.contains(&variable),
            Goal::Rust(call) => all.tests |= call.reads.contains(&variable),
            Goal::Equal(..) | Goal::Differ(..) | Goal::Less { .. } | Goal::Within { .. } => {
                all.restricts |= goal.mentions(variable)
            }
            _ => {}
        });
        all
    }

    fn demand_of_atom(&self, relation: RelIx, args: &[Pattern], variable: VarIx) -> Demand {
        let mut all: Demand = Demand::default();
        let parameters: &[TypeIx] = &self.program.relations[relation].parameters;
        for ((arg, &demand), &ty) in args
            .iter()
            .zip(&self.demands[relation.index()])
            .zip(parameters)
        {
            if arg.mentions(variable) {
                all |= demand;
                if let (Pattern::Node(closure, held), Shape::Relation(_)) =
                    (arg, self.program.types.shape(ty))
                {
                    all |= self.demand_of_atom(RelIx::of_ctor(*closure), held, variable);
                }
                // A relation that ends at once is as cheap to start early as a constraint.
                all.restricts |= self.costs.relation(relation).growth == Growth::Bounded;
            }
        }
        all
    }

    /// Whether some premise of the body has a say in a value that an earlier one builds or tests.
    pub(crate) fn is_contended(
        &self,
        variables: &[Variable],
        body: &Goal,
        goes_first: &dyn Fn(&Goal) -> bool,
    ) -> bool {
        let (mut found, overlap): (bool, Overlap) = (false, Overlap::of(body, variables.len()));
        body.visit(&mut |goal| {
            let Goal::And(premises) = goal else { return };
            for (at, earlier) in premises.iter().enumerate() {
                let rest: &[Goal] = &premises[at + 1..];
                // A comparison says little until the equations that define its variables.
                let is_heard =
                    |later: &Goal| goes_first(later) && !self.awaits_equation(later, rest);
                let mut later = rest.iter().filter(|later| !is_heard(later));
                found |= later.any(|later| self.compete((variables, &overlap), earlier, later));
            }
        });
        found && self.allows_waiting()
    }

    pub(crate) fn allows_waiting(&self) -> bool {
        !self.is_linear
    }

    /// Whether both prove one relation of a value of their own, as the parts of a typed term do, and
    /// the variable is no part or count of the later one's. Waiting would not spare it a choice.
    fn shares_only_context(&self, earlier: &Goal, later: &Goal, variable: VarIx) -> bool {
        let (Goal::Atom(first, _), Goal::Atom(relation, args)) = (earlier, later) else {
            return false;
        };
        let recursion: &Recursion = &self.recursions[relation.index()];
        let is_apart = |at: u32| !args[at as usize].mentions(variable);
        first == relation
            && !(recursion.is_linear || recursion.subjects.is_empty())
            && recursion.subjects.iter().all(|&at| is_apart(at))
            && recursion.counters.iter().all(|&(at, _)| is_apart(at))
    }

    fn compete(
        &self,
        (variables, overlap): (&[Variable], &Overlap),
        earlier: &Goal,
        later: &Goal,
    ) -> bool {
        let builds: bool =
            calls(earlier) && self.costs.goal(None, earlier).growth != Growth::Bounded;
        let compete_for = |first: VarIx, second: VarIx| {
            let restricted: bool = self.demand(later, second).restricts;
            let chooses: bool =
                builds || (calls(earlier) && self.is_compound(&variables[first.index()]));
            (chooses && restricted && !self.shares_only_context(earlier, later, second))
                || (self.demand(earlier, first).tests && (restricted || calls(later)))
        };
        let mut own = (0..variables.len())
            .map(VarIx::new)
            .filter(|&it| earlier.mentions(it));
        let is_met = |first: VarIx, second: VarIx| {
            later.mentions(second) && (first == second || !self.only_names_fields(later))
        };
        own.any(|first| {
            (overlap.with(first)).any(|second| is_met(first, second) && compete_for(first, second))
        })
    }

    /// Whether one of the `others` names a field that the goal mentions, or computes one of its variables.
    fn awaits_equation(&self, goal: &Goal, others: &[Goal]) -> bool {
        let is_mentioned = |it: &Pattern| matches!(*it, Pattern::Variable(it) if goal.mentions(it));
        others.iter().any(|other| match other {
            Goal::Equal(_, Pattern::Node(_, fields), _) => {
                self.only_names_fields(other) && fields.iter().any(is_mentioned)
            }
            Goal::Equal(result, Pattern::Arithmetic(..), _)
            | Goal::Equal(Pattern::Arithmetic(..), result, _) => is_mentioned(result),
            _ => false,
        })
    }

    /// Whether the goal is the equation that stands for a field, as in `span.start`.
    fn only_names_fields(&self, goal: &Goal) -> bool {
        matches!(goal, Goal::Equal(_, Pattern::Node(_, fields), ty)
            if self.program.types.constructors(*ty).len() == 1
                && fields.iter().all(|it| matches!(it, Pattern::Variable(_))))
    }
}

fn calls(goal: &Goal) -> bool {
    let mut found: bool = false;
    goal.visit(&mut |goal| found |= matches!(goal, Goal::Atom(..) | Goal::Call(..)));
    found
}
