//! Edits to a program, which ask why a run missed something.
//!
//! An edited program has proofs that the user's has not, and the user's Rust code must not meet
//! their values. So every edit starts by dropping the Rust code that reads a generated value.

use super::usage::{RuleIx, StatedRange, stated_range};
use crate::code::Code;
use crate::lean::Each;
use crate::rules::{
    Goal, Pattern, Program, Purpose, Query, RelIx, Relation, Role, Rule, VarIx, Variable,
};
use crate::types::{Int, Shape};
use crate::value::Form;

/// A program without its weights, and without the Rust code that reads generated values.
pub(super) struct Relaxed {
    pub(super) program: Program,
    /// The rules that this has made easier to use.
    pub(super) eased: Vec<RuleIx>,
    pub(super) has_dropped_a_goal: bool,
    /// A variable that Rust computed may now have any value.
    pub(super) has_freed_a_result: bool,
}

impl Relaxed {
    /// Rust code that reads only the query's constants stays, since they may switch a rule off.
    pub(super) fn new(mut program: Program) -> Self {
        // They negate invariants, and name variables of a query that may have been replaced.
        program.validity.guards = Default::default();
        let constants: Constants = Constants::of(&program);
        let with_rust: Vec<bool> = relations_with_rust(&program);
        let (mut has_dropped_a_goal, mut has_freed_a_result): (bool, bool) = (false, false);
        let mut relax = |body: &mut Goal, is_constant: &[bool]| {
            body.edit(&mut |goal| {
                match goal {
                    Goal::Rust(call) if call.reads.iter().any(|it| !is_constant[it.index()]) => {
                        has_freed_a_result |= !variables(&call.result).is_empty();
                    }
                    // Easing what is negated would make the whole harder.
                    Goal::Not(negated, _) if with_rust[negated.index()] => {}
                    _ => return,
                }
                (*goal, has_dropped_a_goal) = (Goal::True, true);
            });
        };
        let mut eased: Vec<RuleIx> = Vec::new();
        for (at, relation) in program.relations.iter_mut().enumerate() {
            let heaviest: Option<u32> = relation.rules.iter().map(|rule| rule.weight).max();
            for (number, rule) in relation.rules.iter_mut().enumerate() {
                let is_guarded: bool =
                    uses_rust(&rule.body, |other| other != at && with_rust[other]);
                if is_guarded || Some(rule.weight) < heaviest {
                    eased.push((RelIx::new(at), number));
                }
                let is_constant: Vec<bool> = constants.in_rule(at, rule);
                relax(&mut rule.body, &is_constant);
                rule.weight = rule.weight.min(1);
            }
        }
        let is_constant: Vec<bool> = Constants::in_query(&program.query);
        let Query { given, when, .. } = &mut program.query;
        (when.iter_mut().chain([given])).for_each(|goal| relax(goal, &is_constant));
        Self {
            program,
            eased,
            has_dropped_a_goal,
            has_freed_a_result,
        }
    }
}

/// A program whose query is the body of one rule, with any arguments and any hypotheses.
pub(super) fn rule_alone(mut program: Program, code: &Code, (relation, number): RuleIx) -> Program {
    for (relation, procedure) in program.relations.iter_mut().zip(&code.procedures) {
        for rule in &mut relation.rules {
            rule.body.edit(&mut |goal| {
                if let Goal::Call(..) = goal {
                    *goal = Goal::True;
                }
            });
        }
        if procedure.assumable {
            relation.rules.push(fact_about_anything(relation));
        }
    }
    let mut rule: Rule = program.relations[relation].rules[number].clone();
    for variable in &mut rule.variables {
        if let Role::Parameter(_) = variable.role {
            variable.role = Role::Witness;
        }
    }
    program.query = Query {
        purpose: Purpose::Generate,
        variables: rule.variables,
        outputs: Vec::new(),
        given: rule.body,
        when: None,
        place: rule.place,
    };
    Relaxed::new(program).program
}

fn fact_about_anything(relation: &Relation) -> Rule {
    let parameters = (0..).zip(&relation.parameters);
    let variable = |(position, &ty)| Variable {
        name: "_",
        ty,
        role: Role::Parameter(position),
        is_wildcard: false,
    };
    Rule {
        variables: parameters.map(variable).collect(),
        head: (0..relation.parameters.len())
            .map(|at| Pattern::Variable(VarIx::new(at)))
            .collect(),
        body: Goal::True,
        weight: 1,
        place: Default::default(),
    }
}

/// A program in which the range has these ends, both of which are in it.
pub(super) fn range_narrowed(program: Program, range: &StatedRange, ends: [Int; 2]) -> Program {
    let mut program: Program = Relaxed::new(program).program;
    let [low, high]: [Pattern; 2] =
        ends.each(|end| Pattern::Constant(program.constants.intern(Form::Scalar(end))));
    let mut body: Goal = std::mem::replace(body_of(&mut program, range.rule), Goal::True);
    body.edit(&mut |goal| {
        let is_it: bool = stated_range(&program, range.rule, goal)
            .is_some_and(|it| (it.variable, it.ends) == (range.variable, range.ends));
        if let Goal::Within {
            low: from,
            high: to,
            inclusive,
            ..
        } = goal
            && is_it
        {
            (*from, *to, *inclusive) = (Some(low.clone()), Some(high.clone()), true);
        }
    });
    *body_of(&mut program, range.rule) = body;
    program
}

fn body_of(program: &mut Program, rule: Option<RuleIx>) -> &mut Goal {
    match rule {
        Some((relation, number)) => &mut program.relations[relation].rules[number].body,
        None => &mut program.query.given,
    }
}

/// A goal that is held in a variable may be any goal.
fn uses_rust(body: &Goal, has_rust: impl Fn(usize) -> bool) -> bool {
    let mut found: bool = false;
    body.visit(&mut |goal| {
        found |= match goal {
            Goal::Rust(_) | Goal::Call(..) => true,
            Goal::Atom(relation, _) | Goal::Not(relation, _) => has_rust(relation.index()),
            _ => false,
        }
    });
    found
}

fn relations_with_rust(program: &Program) -> Vec<bool> {
    let mut has_rust: Vec<bool> = vec![false; program.relations.len()];
    while let Some(next) = (0..has_rust.len()).find(|&at| {
        let mut rules = program.relations[at].rules.iter();
        !has_rust[at] && rules.any(|rule| uses_rust(&rule.body, |other| has_rust[other]))
    }) {
        has_rust[next] = true;
    }
    has_rust
}

fn variables(pattern: &Pattern) -> Vec<VarIx> {
    match pattern {
        Pattern::Variable(variable) => vec![*variable],
        Pattern::Constant(_) => Vec::new(),
        Pattern::Node(_, args) => args.iter().flat_map(variables).collect(),
        Pattern::Lambda(_, body) => variables(body),
        Pattern::Apply(left, right, _) | Pattern::Arithmetic(_, left, right, _) => {
            [variables(left), variables(right)].concat()
        }
    }
}

/// For each relation that the query reaches, the arguments that follow from constants in every call.
#[derive(Clone, PartialEq)]
struct Constants(Vec<Option<Vec<bool>>>);

impl Constants {
    fn of(program: &Program) -> Self {
        let mut constants: Self = Self(vec![None; program.relations.len()]);
        let query: &Query = &program.query;
        for body in query.when.iter().chain([&query.given]) {
            constants.enter_calls(program, body, &Self::in_query(query));
        }
        loop {
            let before: Self = constants.clone();
            let relations = program.relations.iter().enumerate();
            for (at, relation) in relations.filter(|&(at, _)| before.0[at].is_some()) {
                for rule in &relation.rules {
                    constants.enter_calls(program, &rule.body, &before.in_rule(at, rule));
                }
            }
            if constants == before {
                return constants;
            }
        }
    }

    fn enter_calls(&mut self, program: &Program, body: &Goal, is_constant: &[bool]) {
        body.visit(&mut |goal| {
            if let Goal::Atom(relation, args) = goal {
                self.enter_call(program, *relation, args, is_constant);
            }
        });
    }

    /// A relation that is passed to another is called with further arguments, which may be anything.
    fn enter_call(&mut self, program: &Program, callee: RelIx, args: &[Pattern], known: &[bool]) {
        let parameters = &program.relations[callee].parameters;
        let flags: &mut Vec<bool> =
            self.0[callee.index()].get_or_insert_with(|| vec![true; parameters.len()]);
        for (at, flag) in flags.iter_mut().enumerate() {
            *flag &= args.get(at).is_some_and(|arg| is_known(arg, known));
        }
        for (arg, &ty) in args.iter().zip(parameters) {
            if let (Pattern::Node(ctor, first), Shape::Relation(_)) = (arg, program.types.shape(ty))
            {
                self.enter_call(program, RelIx::of_ctor(*ctor), first, known);
            }
        }
    }

    /// Whether each variable follows from constants.
    fn in_query(query: &Query) -> Vec<bool> {
        let mut known: Vec<bool> = vec![false; query.variables.len()];
        (query.conjuncts().iter()).for_each(|goal| learn(goal, &mut known));
        known
    }

    fn in_rule(&self, relation: usize, rule: &Rule) -> Vec<bool> {
        let mut known: Vec<bool> = vec![false; rule.variables.len()];
        let args = rule.head.iter().zip(self.0[relation].iter().flatten());
        (args.filter(|&(_, &flag)| flag)).for_each(|(arg, _)| make_known(arg, &mut known));
        learn(&rule.body, &mut known);
        known
    }
}

fn is_known(pattern: &Pattern, known: &[bool]) -> bool {
    variables(pattern).iter().all(|it| known[it.index()])
}

fn make_known(pattern: &Pattern, known: &mut [bool]) {
    (variables(pattern).iter()).for_each(|it| known[it.index()] = true);
}

fn learn(goal: &Goal, known: &mut [bool]) {
    match goal {
        Goal::And(goals) => goals.iter().for_each(|goal| learn(goal, known)),
        Goal::Exists(_, body) => learn(body, known),
        Goal::Equal(left, right, _) if is_known(right, known) => make_known(left, known),
        Goal::Equal(left, right, _) if is_known(left, known) => make_known(right, known),
        Goal::Rust(call) if call.reads.iter().all(|it| known[it.index()]) => {
            make_known(&call.result, known);
        }
        _ => {}
    }
}
