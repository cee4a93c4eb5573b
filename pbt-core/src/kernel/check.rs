//! Follows a certificate through the goals.

use super::evaluate::{Evaluator, Memory};
use super::hypotheses::Hypotheses;
use super::{Clerk, Event, Fault, Move, Oracle, Refusal, Side, Site};
use crate::rules::{Goal, Place, Program, RelIx, Relation, Role, Rule, RustCall, VarIx, Variable};
use crate::types::TypeIx;
use crate::value::{Form, Level, Pool, Value};

/// One use of a rule, or the query.
#[derive(Clone, Copy)]
struct Frame<'a> {
    site: Site,
    variables: &'a [Variable],
    base: usize,
    /// The steps from the root to here.
    depth: u32,
}

enum Task<'a> {
    Prove(&'a Goal),
    Conjoin(&'a [Goal]),
    Leave,
    Discharge(RelIx),
    Reveal(usize),
}

struct Kernel<'a, Witness> {
    program: &'a Program,
    moves: &'a [Move<Witness>],
    read: usize,
    clerk: &'a mut dyn Clerk<Witness>,
    oracle: &'a mut dyn Oracle,
    terms: Evaluator<'a>,
    hypotheses: Hypotheses,
    scope: Vec<TypeIx>,
    frame: Frame<'a>,
    tasks: Vec<(Task<'a>, Frame<'a>)>,
}

/// Checks that `moves` gives the query's witnesses and then proves the conjunction of `goals`.
pub(crate) fn check<Witness: Copy>(
    (program, goals): (&Program, &[Goal]),
    (pool, inputs, moves): (&mut Pool, &[Value], &[Move<Witness>]),
    clerk: &mut dyn Clerk<Witness>,
    oracle: &mut dyn Oracle,
) -> Result<(), Refusal> {
    let site: Site = Site {
        atom: None,
        place: program.query.place,
    };
    let mut kernel: Kernel<'_, Witness> = Kernel {
        program,
        moves,
        read: 0,
        clerk,
        oracle,
        terms: Evaluator {
            types: &program.types,
            pool,
            slots: Vec::new(),
            base: 0,
            memory: Memory::default(),
        },
        hypotheses: Hypotheses::default(),
        scope: Vec::new(),
        frame: Frame {
            site,
            variables: &[],
            base: 0,
            depth: 0,
        },
        tasks: Vec::new(),
    };
    kernel.run(inputs, goals).map_err(|fault| Refusal {
        fault,
        site: kernel.frame.site,
        read: kernel.read,
    })
}

impl<'a, Witness: Copy> Kernel<'a, Witness> {
    fn run(&mut self, inputs: &[Value], goals: &'a [Goal]) -> Result<(), Fault> {
        self.instantiate(&self.program.query.variables, inputs)?;
        self.then([Task::Conjoin(goals)]);
        while let Some((task, frame)) = self.tasks.pop() {
            (self.frame, self.terms.base) = (frame, frame.base);
            match task {
                Task::Prove(goal) | Task::Conjoin([goal]) => self.prove(goal)?,
                Task::Conjoin([]) => self.prove(&Goal::True)?,
                Task::Conjoin([first, rest @ ..]) => {
                    self.expect(Move::Binary)?;
                    self.then([Task::Conjoin(rest), Task::Prove(first)]);
                }
                Task::Leave => {
                    self.scope.pop();
                    self.clerk.note(Event::Leave);
                }
                Task::Discharge(relation) => self.hypotheses.discharge(relation)?,
                Task::Reveal(hidden) => self.hypotheses.hidden = hidden,
            }
        }
        self.next().map_or(Ok(()), |_| {
            Err("the certificate goes on after its proof".into())
        })
    }

    /// Adds tasks in the current frame; the last is done first.
    fn then<const N: usize>(&mut self, tasks: [Task<'a>; N]) {
        for task in tasks {
            self.tasks.push((task, self.frame));
        }
    }

    fn next(&mut self) -> Option<Move<Witness>> {
        self.read += 1;
        self.moves.get(self.read - 1).copied()
    }

    fn expect(&mut self, wanted: Move<Value>) -> Result<(), Fault> {
        match self.next() {
            Some(found) if found.keyword() == wanted.keyword() => Ok(()),
            _ => Err(Fault::Expected(wanted.keyword())),
        }
    }

    fn goes_left(&mut self) -> Result<bool, Fault> {
        match self.next() {
            Some(Move::Choose(side)) => Ok(side == Side::Left),
            _ => Err(Fault::Expected("choose")),
        }
    }

    fn witness(&mut self, ty: TypeIx) -> Result<Value, Fault> {
        let Some(Move::Term(witness)) = self.next() else {
            return Err(Fault::Expected("term"));
        };
        let pool: &mut Pool = self.terms.pool;
        let value: Value = self.clerk.read(pool, witness, ty).map_err(Fault::Plain)?;
        if pool.loose(value) > 0 || pool.levels(value) as usize > self.scope.len() {
            return Err(Fault::Value(
                value,
                ty,
                "has a hole, or a variable that is not in scope",
            ));
        }
        self.clerk.note(Event::Witness(value, ty));
        Ok(value)
    }

    /// Makes the current frame that of these variables.
    fn instantiate(&mut self, variables: &'a [Variable], args: &[Value]) -> Result<(), Fault> {
        self.terms.base = self.terms.slots.len();
        (self.frame.variables, self.frame.base) = (variables, self.terms.base);
        for variable in variables {
            let value: Option<Value> = match variable.role {
                Role::Parameter(position) => args.get(position as usize).copied(),
                Role::Witness => Some(self.witness(variable.ty)?),
                Role::Bound => None,
            };
            self.terms.slots.push(value);
        }
        Ok(())
    }

    fn type_of(&self, variable: VarIx) -> TypeIx {
        self.frame.variables[variable.index()].ty
    }

    fn prove(&mut self, goal: &'a Goal) -> Result<(), Fault> {
        match goal {
            Goal::Atom(..) | Goal::Call(..) => return self.backchain(goal),
            Goal::And(goals) => self.then([Task::Conjoin(goals)]),
            Goal::Or(left, right) => {
                let chosen: &Goal = if self.goes_left()? { left } else { right };
                self.then([Task::Prove(chosen)]);
            }
            Goal::Exists(variable, body) => {
                let witness: Value = self.witness(self.type_of(*variable))?;
                self.terms.slots[self.frame.base + variable.index()] = Some(witness);
                self.then([Task::Prove(body)]);
            }
            Goal::Forall(variable, body) => {
                self.expect(Move::Ab)?;
                let level: Level = Level::new(self.scope.len());
                let fresh: Value = self.terms.pool.intern(Form::Fresh(level));
                self.terms.slots[self.frame.base + variable.index()] = Some(fresh);
                self.scope.push(self.type_of(*variable));
                self.clerk.note(Event::Enter(self.type_of(*variable)));
                self.then([Task::Leave, Task::Prove(body)]);
            }
            Goal::Assume {
                hypothesis,
                linear,
                body,
            } => {
                let (relation, args): (RelIx, Vec<Value>) = self.terms.atom(hypothesis)?;
                let atom: Value = self.intern(relation, &args)?;
                self.hypotheses.assume(relation, atom, *linear);
                self.then([Task::Discharge(relation), Task::Prove(body)]);
            }
            Goal::Bang(body) => {
                let hidden: usize = self.hypotheses.hide();
                self.then([Task::Reveal(hidden), Task::Prove(body)]);
            }
            _ => return self.leaf(goal),
        }
        Ok(())
    }

    /// Checks a goal that has no subgoals.
    fn leaf(&mut self, goal: &Goal) -> Result<(), Fault> {
        self.expect(Move::Empty)?;
        let below = |or_equal: bool| if or_equal { "<=" } else { "<" };
        match goal {
            Goal::True | Goal::Measure(..) => {}
            Goal::Absorb => self.hypotheses.absorb(),
            Goal::Equal(left, right, ty) => self.terms.compare([left, right], "==", *ty)?,
            Goal::Differ(left, right, ty) => {
                self.terms.open_wildcards(self.frame.variables);
                self.terms.compare([left, right], "!=", *ty)?;
            }
            Goal::Less {
                left,
                right,
                or_equal,
                ty,
            } => self.terms.compare([left, right], below(*or_equal), *ty)?,
            Goal::Within {
                subject,
                low,
                high,
                inclusive,
                ty,
            } => {
                let low = low.iter().map(|low| ([low, subject], "<="));
                let high = high.iter().map(|high| ([subject, high], below(*inclusive)));
                (low.chain(high))
                    .try_for_each(|(sides, sign)| self.terms.compare(sides, sign, *ty))?;
            }
            Goal::Ascending(list, ty) => self.terms.ascending(list, *ty)?,
            Goal::Distinct(list, ty) => self.terms.distinct(list, *ty)?,
            Goal::Any(pattern, _) => self.terms.value(pattern).map(drop)?,
            Goal::Not(relation, shared) => self.refute(*relation, shared)?,
            Goal::Rust(call) => self.call(call)?,
            _ => return Err("`false` has no proof".into()),
        }
        Ok(())
    }

    fn refute(&mut self, relation: RelIx, shared: &[VarIx]) -> Result<(), Fault> {
        let args = shared.iter().map(|&it| self.terms.variable(it));
        let args: Vec<Value> = args.collect::<Result<_, _>>()?;
        let atom: Value = self.intern(relation, &args)?;
        let available: Vec<(Value, bool)> = self.hypotheses.available();
        match self
            .oracle
            .refutes(self.terms.pool, atom, &available, &self.scope)
        {
            Ok(true) => Ok(()),
            Ok(false) => Err(Fault::Atom(atom, "has a proof, so its `not` has none")),
            Err(error) => Err(Fault::Oracle(error)),
        }
    }

    fn call(&mut self, call: &RustCall) -> Result<(), Fault> {
        let reads = (call.reads.iter()).map(|&it| Ok((self.terms.variable(it)?, self.type_of(it))));
        let reads: Vec<(Value, TypeIx)> = reads.collect::<Result<_, Fault>>()?;
        let claimed: Value = self.terms.value(&call.result)?;
        match self.oracle.call(self.terms.pool, call, &reads, &self.scope) {
            Ok(result) if self.terms.equal(result, claimed) => Ok(()),
            Ok(_) => Err(Fault::Plain(format!("`{}` does not hold", call.source))),
            Err(error) => Err(Fault::Oracle(error)),
        }
    }

    fn intern(&mut self, relation: RelIx, args: &[Value]) -> Result<Value, Fault> {
        (self.program.relations.get(relation.index()))
            .filter(|it| it.parameters.len() == args.len())
            .map(|_| {
                self.terms
                    .pool
                    .intern(Form::Node(relation.as_ctor(), args.into()))
            })
            .ok_or_else(|| "a relation is given the wrong number of arguments".into())
    }

    /// An atom is the disjunction of its hypotheses, innermost first, and then of its rules.
    fn backchain(&mut self, goal: &Goal) -> Result<(), Fault> {
        let (index, args): (RelIx, Vec<Value>) = self.terms.atom(goal)?;
        let atom: Value = self.intern(index, &args)?;
        let relation: &Relation = &self.program.relations[index];
        let assumed: usize = self.hypotheses.of(index).len();
        let mut chosen: usize = 0;
        while chosen + 1 < assumed + relation.rules.len() && !self.goes_left()? {
            chosen += 1;
        }
        let (depth, read): (u32, usize) = (self.frame.depth, self.read);
        let step = |rule: Option<Place>| Event::Step {
            atom,
            depth,
            rule,
            read,
        };
        if let Some(&position) = self.hypotheses.of(index).iter().rev().nth(chosen) {
            let hypothesis: Value = self.hypotheses.take(position)?;
            if !self.terms.equal(hypothesis, atom) {
                return Err(Fault::Atom(atom, "is not the hypothesis chosen for it"));
            }
            self.clerk.note(step(None));
            return self.expect(Move::Empty);
        }
        let rule: Option<&Rule> = relation.rules.get(chosen - assumed);
        let rule: &Rule = rule.ok_or(Fault::Atom(atom, "has no rule and no hypothesis"))?;
        if !relation.transparent {
            self.clerk.note(step(Some(rule.place)));
            self.frame.depth += 1;
            self.frame.site = Site {
                atom: Some(atom),
                place: rule.place,
            };
        }
        self.instantiate(&rule.variables, &args)?;
        for ((pattern, &arg), &ty) in rule.head.iter().zip(&args).zip(&relation.parameters) {
            let head: Value = self.terms.value(pattern)?;
            if !self.terms.equal(head, arg) {
                return Err(Fault::False(arg, "==", head, ty));
            }
        }
        self.then([Task::Prove(&rule.body)]);
        Ok(())
    }
}
