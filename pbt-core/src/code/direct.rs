//! Register code for relations whose known arguments leave one rule, with at most one call.
//!
//! A relation starts with a decision tree, which only reads. Each leaf runs the one rule that is
//! left, or hands the goal back to the general machine.

use std::collections::HashMap;

use super::instruction::{Instruction, Op, Slot, Template};
use super::{Clause, Match, Procedure};
use crate::lean;
use crate::rules::RelIx;
use crate::term::{Cell, Tag};
use crate::types::Scalar;

/// The arguments are in the first registers.
pub(crate) type Register = u8;

/// A decision tree can be exponential in its rules, so one relation gets no more than this.
const MOST_ACTIONS: usize = 2_000;
/// A node with more fields than this is left to the general machine to build.
const MOST_FIELDS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Action {
    /// Unpacks a node of this constructor from `first` on; for another, goes to `otherwise`.
    /// A test is predicted and run ahead of, where a jump table would wait for the node to load.
    Test {
        source: Register,
        first: Register,
        otherwise: u32,
        functor: Cell,
    },
    Node {
        source: Register,
        first: Register,
        functor: Cell,
    },
    Constant(Register, Cell),
    Same(Register, Register),
    Less {
        lesser: Register,
        greater: Register,
        strict: bool,
        scalar: Scalar,
    },
    Fresh(Register),
    Load(Register, Cell),
    Move {
        target: Register,
        source: Register,
    },
    Build {
        target: Register,
        fields: [Register; MOST_FIELDS],
        functor: Cell,
    },
    /// Makes one last move first.
    Call {
        callee: RelIx,
        entry: u32,
        target: Register,
        source: Register,
    },
    Proved,
    Failed,
    HandBack,
}

#[derive(Debug, Default)]
pub(crate) struct DirectCode {
    pub(crate) actions: Vec<Action>,
    /// Where each relation starts.
    pub(crate) entries: Vec<u32>,
}

/// A rule that the decision tree has not ruled out.
#[derive(Clone)]
struct Row<'a> {
    clause: &'a Clause,
    unmatched: Vec<Match>,
    registers: HashMap<Slot, Register>,
}

impl Row<'_> {
    /// The constructor that the rule needs in a register, and that test's place in `unmatched`.
    fn test(&self, register: Register) -> Option<(usize, Cell)> {
        self.unmatched
            .iter()
            .enumerate()
            .find_map(|(place, step)| match *step {
                Match::Node {
                    source, functor, ..
                }
                | Match::Constant(source, functor) => (functor.is(Tag::Node)
                    && self.registers.get(&source) == Some(&register))
                .then_some((place, functor)),
                Match::Same(..) => None,
            })
    }

    fn unpack(&mut self, slot: Slot, first: Register, functor: Cell) {
        self.registers
            .extend((0..functor.arity()).map(|at| (Slot(slot.0 + at), first + at as Register)));
    }

    /// The rule, given that a register has this constructor and its fields are from `first` on.
    fn given(mut self, register: Register, ctor: usize, first: Register) -> Option<Self> {
        if let Some((place, functor)) = self.test(register) {
            (functor.ctor().index() == ctor).then_some(())?;
            if let Match::Node { first: slot, .. } = self.unmatched[place] {
                self.unpack(slot, first, functor);
            } else if functor.arity() > 0 {
                return Some(self);
            }
            self.unmatched.remove(place);
        }
        Some(self)
    }
}

struct Writer<'a> {
    code: &'a mut DirectCode,
    instructions: &'a [Instruction],
    /// The length at which this relation has had its share.
    limit: usize,
}

impl DirectCode {
    /// Also marks the relations that are worth starting in registers.
    pub(super) fn of(procedures: &mut [Procedure], instructions: &[Instruction]) -> Self {
        let mut code: Self = Self::default();
        for procedure in procedures {
            let start: usize = code.actions.len();
            code.entries.push(start as u32);
            let mut writer: Writer<'_> = Writer {
                code: &mut code,
                instructions,
                limit: start + MOST_ACTIONS,
            };
            match Register::try_from(procedure.arity) {
                Ok(arity) if !procedure.assumable => {
                    let registers: HashMap<Slot, Register> = (0..arity)
                        .map(|at| (Slot::argument(at.into()), at))
                        .collect();
                    let rows = procedure.clauses.iter().map(|clause| Row {
                        clause,
                        unmatched: clause.head.to_vec(),
                        registers: registers.clone(),
                    });
                    writer.decide(rows.collect(), arity, &mut Vec::new());
                }
                _ => code.actions.push(Action::HandBack),
            }
            procedure.is_direct = code.actions[start..]
                .iter()
                .any(|action| matches!(action, Action::Call { .. }));
        }
        for action in &mut code.actions {
            if let Action::Call { callee, entry, .. } = action {
                *entry = code.entries[callee.index()];
            }
        }
        code
    }
}

impl Writer<'_> {
    /// `free` is the first unused register, and `known` has those tested above.
    fn decide(&mut self, rows: Vec<Row<'_>>, free: Register, known: &mut Vec<Register>) {
        let testers = |register: Register| {
            rows.iter()
                .filter_map(move |row| row.test(register))
                .map(|(_, functor)| functor)
        };
        let telling = (0..free)
            .rev()
            .filter(|register| !known.contains(register))
            .max_by_key(|&register| testers(register).count());
        let source: Option<Register> = telling.filter(|&register| {
            testers(register).count() > 1 && self.code.actions.len() < self.limit
        });
        let widest: u32 = source
            .into_iter()
            .flat_map(testers)
            .map(Cell::arity)
            .max()
            .unwrap_or(0);
        let (Some(source), Ok(below)) = (source, Register::try_from(u32::from(free) + widest))
        else {
            let actions: Option<Vec<Action>> = match rows.as_slice() {
                [] => Some(vec![Action::Failed]),
                [only] => Leaf {
                    row: only.clone(),
                    free,
                    actions: Vec::new(),
                }
                .write(self.instructions),
                _ => None,
            };
            return self
                .code
                .actions
                .extend(actions.unwrap_or(vec![Action::HandBack]));
        };
        let mut functors: Vec<Cell> = testers(source).collect();
        lean::sort_by_key(&mut functors, |functor| {
            (functor.arity() == 0, functor.ctor())
        });
        functors.dedup_by_key(|functor| functor.ctor());
        let given = |ctor: usize| {
            rows.iter()
                .filter_map(|row| row.clone().given(source, ctor, free))
                .collect()
        };
        known.push(source);
        for functor in functors {
            let test: usize = self.code.actions.len();
            self.code.actions.push(Action::HandBack);
            self.decide(given(functor.ctor().index()), below, known);
            let otherwise: u32 = self.code.actions.len() as u32;
            self.code.actions[test] = Action::Test {
                source,
                first: free,
                otherwise,
                functor,
            };
        }
        self.decide(given(usize::MAX), free, known);
        known.pop();
    }
}

/// The code of one rule. Its functions give `None` if the rule is not simple enough.
struct Leaf<'a> {
    row: Row<'a>,
    free: Register,
    actions: Vec<Action>,
}

impl Leaf<'_> {
    fn take(&mut self, count: u32) -> Option<Register> {
        let after: Register = Register::try_from(u32::from(self.free) + count).ok()?;
        Some(std::mem::replace(&mut self.free, after))
    }

    fn register(&self, slot: Slot) -> Option<Register> {
        self.row.registers.get(&slot).copied()
    }

    fn write(mut self, instructions: &[Instruction]) -> Option<Vec<Action>> {
        for step in std::mem::take(&mut self.row.unmatched) {
            let action: Action = match step {
                Match::Node {
                    source,
                    functor,
                    first: slot,
                } => {
                    let first: Register = self.take(functor.arity())?;
                    self.row.unpack(slot, first, functor);
                    Action::Node {
                        source: self.register(source)?,
                        first,
                        functor,
                    }
                }
                Match::Constant(source, constant) => {
                    Action::Constant(self.register(source)?, constant)
                }
                Match::Same(left, right) => {
                    Action::Same(self.register(left)?, self.register(right)?)
                }
            };
            self.actions.push(action);
        }
        for slot in self.row.clause.locals.clone() {
            let register: Register = self.take(1)?;
            self.row.registers.insert(Slot(slot), register);
            self.actions.push(Action::Fresh(register));
        }
        for instruction in &instructions[self.row.clause.body.index()..] {
            let action: Action = match &instruction.op {
                Op::Order {
                    lesser,
                    greater,
                    strict,
                    scalar,
                } => Action::Less {
                    lesser: self.term(lesser)?,
                    greater: self.term(greater)?,
                    strict: *strict,
                    scalar: *scalar,
                },
                Op::Unify(left, right) => Action::Same(self.term(left)?, self.term(right)?),
                Op::Call(callee, args, site) if site.last => {
                    self.pass(args)?;
                    let is_move = |action: &mut Action| matches!(action, Action::Move { .. });
                    let (target, source): (Register, Register) = match self.actions.pop_if(is_move)
                    {
                        Some(Action::Move { target, source }) => (target, source),
                        _ => (0, 0),
                    };
                    Action::Call {
                        callee: *callee,
                        entry: 0,
                        target,
                        source,
                    }
                }
                Op::Return => Action::Proved,
                _ => return None,
            };
            self.actions.push(action);
            if matches!(action, Action::Call { .. } | Action::Proved) {
                break;
            }
        }
        Some(self.actions)
    }

    /// A register that holds the term.
    fn term(&mut self, template: &Template) -> Option<Register> {
        if let Template::Slot(slot) = template {
            return self.register(*slot);
        }
        let target: Register = self.take(1)?;
        let action: Action = self.assignment(target, template)?;
        self.actions.push(action);
        Some(target)
    }

    /// The action that puts a term in `target`, once those for its parts are written.
    fn assignment(&mut self, target: Register, template: &Template) -> Option<Action> {
        match template {
            Template::Slot(slot) => Some(Action::Move {
                target,
                source: self.register(*slot)?,
            }),
            Template::Constant(cell) => Some(Action::Load(target, *cell)),
            Template::Node(functor, args) if args.len() <= MOST_FIELDS => {
                let mut fields: [Register; MOST_FIELDS] = [target; MOST_FIELDS];
                for (field, arg) in fields.iter_mut().zip(args) {
                    *field = self.term(arg)?;
                }
                Some(Action::Build {
                    target,
                    fields,
                    functor: *functor,
                })
            }
            _ => None,
        }
    }

    /// Sets the first registers to the arguments, overwriting none that is still to be read.
    fn pass(&mut self, args: &[Template]) -> Option<()> {
        self.free = self.free.max(Register::try_from(args.len()).ok()?);
        let mut pending: Vec<(Register, Action)> = Vec::new();
        for (target, arg) in (0..).zip(args) {
            match self.assignment(target, arg)? {
                Action::Move { source, .. } if source == target => {}
                action => pending.push((target, action)),
            }
        }
        while !pending.is_empty() {
            let is_read = |register: Register| {
                pending.iter().any(|&(own, mut action)| {
                    own != register && reads(&mut action).contains(&register)
                })
            };
            if let Some(ready) = pending.iter().rposition(|&(target, _)| !is_read(target)) {
                self.actions.push(pending.remove(ready).1);
                continue;
            }
            let (source, target): (Register, Register) = (pending[0].0, self.take(1)?);
            self.actions.push(Action::Move { target, source });
            let readers = pending.iter_mut().flat_map(|(_, action)| reads(action));
            readers
                .filter(|read| **read == source)
                .for_each(|read| *read = target);
        }
        Some(())
    }
}

fn reads(assignment: &mut Action) -> &mut [Register] {
    match assignment {
        Action::Move { source, .. } => std::slice::from_mut(source),
        Action::Build {
            fields, functor, ..
        } => &mut fields[..functor.arity() as usize],
        _ => &mut [],
    }
}
