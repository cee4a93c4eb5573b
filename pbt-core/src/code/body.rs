//! Compiles goals and the terms in them.

use super::arithmetic::Named;
use super::instruction::*;
use crate::analysis::{Children, Contention, Cost, Costs, Growth, TypeFacts};
use crate::constraint::{Keys, Sum};
use crate::error::{Error, ErrorKind};
use crate::fpc::Connective;
use crate::lean::{self, Each};
use crate::rules::{Goal, Pattern, Program, RelIx, VarIx, Variable};
use crate::term::{Addr, Cell, Heap, Scope};
use crate::types::{CtorIx, Int, ListKind, Shape, TypeIx};
use crate::value::Value;

pub(super) struct Compiler<'a> {
    pub(super) program: &'a Program,
    pub(super) types: &'a [TypeFacts],
    pub(super) costs: &'a Costs<'a>,
    pub(super) contention: &'a Contention<'a>,
    pub(super) instructions: Vec<Instruction>,
    pub(super) sums: Vec<Sum>,
    pub(super) image: Heap,
    pub(super) computes: bool,
    pub(super) fault: Option<Error>,
    // The rule being compiled.
    pub(super) owner: Option<RelIx>,
    pub(super) variables: &'a [Variable],
    pub(super) slots: Vec<Slot>,
    pub(super) slot_count: u32,
    /// The slots of the variables that the head does not have.
    pub(super) locals: std::ops::Range<u32>,
    /// The recursive goals on the way to the one being compiled.
    pub(super) recursive_before: u32,
    pub(super) children: Children,
    /// Arithmetic that the goals so far keep between two limits.
    pub(super) ranged: Vec<(Pattern, [Int; 2])>,
    pub(super) named: Vec<Named>,
    /// The nameless variables that stand for a field, each with its subject and its place there.
    pub(super) fields: Vec<(VarIx, Pattern, (CtorIx, usize))>,
    context: Slot,
    /// The lambdas around the term being compiled.
    lambdas: Vec<VarIx>,
    /// For the next instruction.
    pub(super) notes: Notes,
}

impl<'a> Compiler<'a> {
    pub(super) fn new(
        program: &'a Program,
        types: &'a [TypeFacts],
        costs: &'a Costs<'a>,
        contention: &'a Contention<'a>,
        image: Heap,
    ) -> Self {
        Self {
            program,
            types,
            costs,
            contention,
            instructions: routines(),
            sums: Vec::new(),
            image,
            computes: false,
            fault: None,
            owner: None,
            variables: &[],
            slots: Vec::new(),
            slot_count: 0,
            locals: 0..0,
            recursive_before: 0,
            children: Children::default(),
            ranged: Vec::new(),
            named: Vec::new(),
            fields: Vec::new(),
            context: Slot::CONTEXT,
            lambdas: Vec::new(),
            notes: Notes::default(),
        }
    }

    pub(super) fn here(&self) -> Pc {
        Pc::new(self.instructions.len())
    }

    pub(super) fn emit(&mut self, op: Op) -> Pc {
        let notes: Box<Notes> = std::mem::take(&mut self.notes).into();
        self.instructions.push(Instruction {
            op,
            context: self.context,
            notes,
        });
        Pc::new(self.instructions.len() - 1)
    }

    pub(super) fn reserve(&mut self, count: u32) -> Slot {
        self.slot_count += count;
        Slot(self.slot_count - count)
    }

    pub(super) fn reject(&mut self, message: String) {
        self.fault
            .get_or_insert(Error::new(ErrorKind::BadRules, message));
    }

    pub(super) fn typed(&self, variables: &[VarIx]) -> Typed {
        variables
            .iter()
            .map(|variable| {
                (
                    self.slots[variable.index()],
                    self.variables[variable.index()].ty,
                )
            })
            .collect()
    }

    pub(super) fn constant(&mut self, value: Value, ty: TypeIx) -> Cell {
        self.image.import(
            &self.program.constants,
            value,
            ty,
            Scope::ROOT,
            self.program,
        )
    }

    /// May first emit the instructions that compute the arithmetic in the pattern.
    pub(super) fn template(&mut self, pattern: &Pattern, ty: TypeIx) -> Template {
        match pattern {
            Pattern::Variable(variable) => Template::Slot(self.slots[variable.index()]),
            Pattern::Constant(value) => Template::Constant(self.constant(*value, ty)),
            Pattern::Node(ctor, args) if args.is_empty() => Template::Constant(Cell::leaf(*ctor)),
            Pattern::Node(ctor, args) => {
                let part = |(at, arg): (usize, &Pattern)| {
                    self.template(arg, self.program.field_type(ty, *ctor, at))
                };
                Template::Node(
                    Cell::node(*ctor, args.len() as u32, Addr(0)),
                    args.iter().enumerate().map(part).collect(),
                )
            }
            Pattern::Lambda(variable, body) => {
                let Shape::Function { parameter, result } = *self.program.types.shape(ty) else {
                    unreachable!("a lambda has a function type");
                };
                self.lambdas.push(*variable);
                let body: Template = self.template(body, result);
                self.lambdas.pop();
                Template::Lambda(self.slots[variable.index()], parameter, body.into())
            }
            Pattern::Apply(function, argument, parameter) => {
                let is_its_type = |&other: &TypeIx| matches!(*self.program.types.shape(other), Shape::Function { parameter: from, result: to } if (from, to) == (*parameter, ty));
                let function_type: TypeIx =
                    self.program.types.all().find(is_its_type).unwrap_or(ty);
                let parts = [
                    self.template(function, function_type),
                    self.template(argument, *parameter),
                ];
                Template::Apply(parts.into(), *parameter)
            }
            Pattern::Arithmetic(..) => {
                if let Some(bound) = self.lambdas.iter().find(|&&bound| pattern.mentions(bound)) {
                    let name: &str = self.variables[bound.index()].name;
                    self.reject(format!(
                        "`{name}` is bound by a lambda, so it has no value to compute with"
                    ));
                }
                Template::Slot(self.computed(pattern, ty))
            }
        }
    }

    fn templates(&mut self, args: &[Pattern], types: &[TypeIx]) -> Box<[Template]> {
        args.iter()
            .zip(types)
            .map(|(arg, &ty)| self.template(arg, ty))
            .collect()
    }

    /// The further arguments of the goal or relation held in a variable.
    fn arguments_of(&mut self, callee: VarIx, args: &[Pattern]) -> Box<[Template]> {
        match self.program.types.shape(self.variables[callee.index()].ty) {
            Shape::Relation(types) => self.templates(args, types),
            _ => unreachable!("only a goal or relation is called"),
        }
    }

    /// A slot that holds the term.
    pub(super) fn in_slot(&mut self, pattern: &Pattern, ty: TypeIx) -> Slot {
        match self.template(pattern, ty) {
            Template::Slot(slot) => slot,
            term => {
                let slot: Slot = self.reserve(1);
                self.emit(Op::Store(slot, term));
                slot
            }
        }
    }

    /// What remains before `goal`, if `rest` remains after it.
    pub(super) fn rest_before(&self, goal: &Goal, rest: Rest) -> Rest {
        match goal {
            Goal::And(goals) => goals
                .iter()
                .fold(rest, |rest, goal| self.rest_before(goal, rest)),
            Goal::Exists(_, body)
            | Goal::Forall(_, body)
            | Goal::Bang(body)
            | Goal::Assume { body, .. } => self.rest_before(body, rest),
            _ => rest.with(self.costs.goal(self.owner, goal)),
        }
    }

    /// Compiles `goal`, after which `rest` remains.
    pub(super) fn goal(&mut self, goal: &Goal, rest: Rest) {
        let (known, named): (usize, usize) = (self.ranged.len(), self.named.len());
        self.compile_goal(goal, rest);
        if !matches!(goal, Goal::Within { .. } | Goal::Less { .. }) {
            self.named.truncate(named);
        }
        // What a goal says holds for the rest of its conjunction, and no further.
        if !matches!(goal, Goal::Within { .. } | Goal::And(_) | Goal::Exists(..)) {
            self.ranged.truncate(known);
        }
    }

    fn compile_goal(&mut self, goal: &Goal, rest: Rest) {
        let site = |compiler: &mut Self| {
            let cost: Cost = compiler.costs.goal(compiler.owner, goal);
            let recursive_before: u32 = compiler.recursive_before;
            compiler.recursive_before += u32::from(cost.growth == Growth::Recursive);
            Site {
                cost,
                rest,
                recursive_before,
                makes_children: (compiler.children).are_made_by(
                    compiler.costs,
                    compiler.owner,
                    goal,
                ),
                last: false,
            }
        };
        match goal {
            Goal::True => self.passes(Connective::True),
            Goal::False => self.emit_as("false", Op::Fail),
            Goal::Atom(relation, args) => {
                let args: Box<[Template]> =
                    self.templates(args, &self.program.relations[*relation].parameters);
                let site: Site = site(self);
                self.emit(Op::Call(*relation, args, site));
            }
            Goal::Call(callee, args) => {
                let args: Box<[Template]> = self.arguments_of(*callee, args);
                let site: Site = site(self);
                self.emit(Op::CallTerm(self.slots[callee.index()], args, site));
            }
            Goal::And(goals) => self.conjunction(goals, rest),
            Goal::Or(left, right) => self.disjunction([left, right], rest),
            Goal::Equal(left, right, ty) => self.equation(left, right, *ty, true),
            Goal::Differ(left, right, ty) => self.equation(left, right, *ty, false),
            Goal::Less {
                left,
                right,
                or_equal,
                ty,
            } => self.less(left, right, !or_equal, *ty),
            Goal::Within {
                subject,
                low,
                high,
                inclusive,
                ty,
            } => {
                low.iter()
                    .for_each(|low| self.less(low, subject, false, *ty));
                high.iter()
                    .for_each(|high| self.less(subject, high, !inclusive, *ty));
                match (low, high) {
                    (Some(low), Some(high)) => self.note_range(subject, [low, high], *inclusive),
                    (None, None) => self.goal(&Goal::Any(subject.clone(), *ty), rest),
                    _ => {}
                }
            }
            Goal::Ascending(list, ty) => self.ascending(list, *ty),
            Goal::Distinct(list, ty) => {
                let element: TypeIx = self.program.types.field_type(*ty, CtorIx::CONS, 0);
                let list: Template = self.template(list, *ty);
                self.emit(Op::Distinct(list, element));
            }
            Goal::Measure(list, length, ty) => {
                let shape: &Shape = self.program.types.shape(*ty);
                let in_bytes: bool = matches!(
                    shape,
                    Shape::List {
                        kind: ListKind::Text,
                        ..
                    }
                );
                let (list, length): (Template, Slot) =
                    (self.template(list, *ty), self.slots[length.index()]);
                self.emit_as(
                    "the length fits",
                    Op::Measure(list, Template::Slot(length), in_bytes),
                );
            }
            Goal::Any(term, ty) => match self.program.types.scalar(*ty) {
                Some(scalar) => {
                    let term: Template = self.template(term, *ty);
                    self.emit(Op::Domain(term, scalar));
                }
                None => {
                    let slots: Typed = [(self.in_slot(term, *ty), *ty)].into();
                    let site: Site = site(self);
                    self.emit(Op::Fill {
                        slots,
                        site,
                        outputs: false,
                        forced: false,
                    });
                }
            },
            Goal::Exists(variable, body) => {
                // The query's own start out as holes of its scope, and may be fixed before it runs.
                if self.owner.is_some() || self.context != Slot::CONTEXT {
                    self.emit(Op::Exists(self.slots[variable.index()]));
                }
                self.goal(body, rest);
            }
            Goal::Forall(variable, body) => {
                let (name, ty): (Slot, TypeIx) = self.typed(&[*variable])[0];
                self.scoped(
                    Connective::All,
                    |inner| Op::Forall { name, ty, inner },
                    body,
                    rest,
                );
            }
            Goal::Assume {
                hypothesis,
                linear,
                body,
            } => self.assume(hypothesis, *linear, body, rest),
            Goal::Bang(body) => {
                self.scoped(Connective::Bang, |inner| Op::Bang { inner }, body, rest)
            }
            Goal::Absorb => {
                self.passes(Connective::True);
                self.emit(Op::Absorb);
            }
            Goal::Not(relation, shared) => {
                let test: Test = Test::Not(*relation, self.costs.relevant_hypotheses(*relation));
                self.emit_as("not(..)", Op::Wait(self.typed(shared), test));
            }
            Goal::Rust(call) => self.block(call, &[], &[]),
        }
    }

    pub(super) fn passes(&mut self, connective: Connective) {
        self.notes.connectives.push(connective);
    }

    pub(super) fn emit_as(&mut self, text: &'static str, op: Op) {
        self.notes.source = Source::Text(text);
        self.emit(op);
    }

    fn conjunction(&mut self, goals: &[Goal], rest: Rest) {
        let mut rests: Vec<Rest> = vec![rest; goals.len()];
        for at in (1..goals.len()).rev() {
            rests[at - 1] = self.rest_before(&goals[at], rests[at]);
        }
        self.expect_arguments(goals);
        let mut order: Vec<usize> = (0..goals.len()).collect();
        lean::sort_by_key(&mut order, |&at| !self.goes_first(&goals[at]));
        for (done, &at) in order.iter().enumerate() {
            if done + 1 < goals.len() {
                self.passes(Connective::And);
            }
            match &goals[at] {
                Goal::Rust(call) => self.block(call, goals, &goals[..at]),
                goal => self.goal(goal, rests[at]),
            }
        }
    }

    /// Whether a comparison is made before the goals written ahead of it, to cut their dead
    /// branches. One on what a rule's own goals compute stays put: checking it then is far
    /// cheaper than solving it.
    pub(super) fn goes_first(&self, goal: &Goal) -> bool {
        let is_local = |variable: &usize| {
            self.owner.is_some() && self.locals.contains(&self.slots[*variable].0)
        };
        matches!(goal, Goal::Less { .. } | Goal::Within { .. })
            && !(0..self.slots.len())
                .filter(is_local)
                .any(|variable| goal.mentions(VarIx::new(variable)))
    }

    fn disjunction(&mut self, sides: [&Goal; 2], rest: Rest) {
        fn disjuncts(goal: &Goal) -> u32 {
            match goal {
                Goal::Or(left, right) => disjuncts(left) + disjuncts(right),
                _ => 1,
            }
        }
        let costs: [Cost; 2] = sides.each(|side| {
            let cost: Cost = self.costs.goal(self.owner, side);
            match self.children.are_made_by(self.costs, self.owner, side) {
                true => Cost {
                    growth: Growth::Recursive,
                    ..cost
                },
                false => cost,
            }
        });
        let fork: Pc = self.emit(Op::Fail);
        let before: u32 = self.recursive_before;
        let (known, named): (usize, usize) = (self.ranged.len(), self.named.len());
        self.goal(sides[0], rest);
        self.named.truncate(named);
        self.ranged.truncate(known);
        let after_left: u32 = std::mem::replace(&mut self.recursive_before, before);
        let skip: Pc = self.emit(Op::Fail);
        self.instructions[fork].op = Op::Or {
            right: self.here(),
            costs,
            alternatives: sides.each(disjuncts),
            has_forest: (0..self.variables.len()).any(|it| {
                sides[0].mentions(VarIx::new(it))
                    && self.costs.is_list_of_trees(self.variables[it].ty)
            }),
            rest,
        };
        self.goal(sides[1], rest);
        self.recursive_before = self.recursive_before.max(after_left);
        if !self.notes.connectives.is_empty() {
            self.emit(Op::Jump(self.here().next()));
        }
        self.instructions[skip].op = Op::Jump(self.here());
    }

    /// Compiles `body` in the context that `enter` makes.
    fn scoped(
        &mut self,
        connective: Connective,
        enter: impl FnOnce(Slot) -> Op,
        body: &Goal,
        rest: Rest,
    ) {
        self.passes(connective);
        let inner: Slot = self.reserve(1);
        self.emit(enter(inner));
        let outer: Slot = std::mem::replace(&mut self.context, inner);
        self.goal(body, rest);
        if connective == Connective::LinearImplies {
            self.emit(Op::Spent);
        }
        self.context = outer;
    }

    fn assume(&mut self, hypothesis: &Goal, linear: bool, body: &Goal, rest: Rest) {
        let (atom, args): (Template, Box<[Template]>) = match hypothesis {
            Goal::Atom(relation, args) => {
                let functor: Cell = Cell::node(relation.as_ctor(), args.len() as u32, Addr(0));
                let args: Box<[Template]> =
                    self.templates(args, &self.program.relations[*relation].parameters);
                (
                    if args.is_empty() {
                        Template::Constant(functor)
                    } else {
                        Template::Node(functor, args)
                    },
                    Box::default(),
                )
            }
            Goal::Call(callee, args) => (
                Template::Slot(self.slots[callee.index()]),
                self.arguments_of(*callee, args),
            ),
            _ => unreachable!("a hypothesis is an atom"),
        };
        let connective: Connective = if linear {
            Connective::LinearImplies
        } else {
            Connective::Implies
        };
        self.scoped(
            connective,
            |inner| Op::Assume {
                atom,
                args,
                linear,
                inner,
            },
            body,
            rest,
        );
    }

    fn ascending(&mut self, list: &Pattern, list_type: TypeIx) {
        let types = &self.program.types;
        let (key_type, paired): (TypeIx, bool) = types.keys_of(list_type);
        let keys: Keys = Keys {
            list_type,
            key_type,
            scalar: types.scalar(key_type),
            paired,
        };
        if self.owner.is_some() && self.owner == self.types[list_type.index()].filler {
            self.computes = true;
            self.emit(Op::Wait(
                self.typed(&[VarIx::new(1)]),
                Test::Collect(self.slots[0], keys),
            ));
        } else {
            let list: Template = self.template(list, list_type);
            self.emit_as("the keys rise", Op::Ascending(list, keys));
        }
    }

    /// Marks the calls from `start` on that only a return follows.
    pub(super) fn mark_last_calls(&mut self, start: Pc) {
        for at in (start.index()..self.instructions.len() - 1).map(Pc::new) {
            let mut next: Pc = at.next();
            let returns: bool = loop {
                match self.instructions[next].op {
                    _ if !self.instructions[next].notes.connectives.is_empty() => break false,
                    Op::Jump(target) => next = target,
                    ref op => break matches!(op, Op::Return),
                }
            };
            if let Op::Call(_, _, site) | Op::CallTerm(_, _, site) = &mut self.instructions[at].op {
                site.last = returns;
            }
        }
    }
}
