//! Moving terms between a heap and a pool.

use super::pool::{BinderIx, Form, Level, Pool, Value};
use crate::hash::QuickMap;
use crate::term::{Addr, Cell, Heap, Scope, Tag};
use crate::types::TypeIx;

/// Exporting a node hashes it twice, which costs about as much as copying this many.
const EXPORT_TICKS: u64 = 8;

/// What exports from one state of a heap share, so that shared terms are exported once.
#[derive(Debug, Default)]
pub(crate) struct ExportMemo {
    closed: QuickMap<Cell, Value>,
    /// A term with free names means something else under other binders, or in another scope.
    open: QuickMap<(Cell, Scope, Binding), Value>,
    bindings: u32,
    /// Present if unbound variables may be exported, as numbered holes.
    holes: Option<QuickMap<Addr, u32>>,
}

/// One entry into a lambda. Zero is outside all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Binding(u32);

impl ExportMemo {
    pub(crate) fn with_holes() -> Self {
        Self {
            holes: Some(QuickMap::default()),
            ..Self::default()
        }
    }
}

#[derive(Clone, Copy)]
enum Export {
    Enter(Cell),
    Leave(Cell),
}

/// The types that [`Heap::import`] gives to the parts of a value.
pub(crate) trait PartTypes {
    /// The type of a node's argument; of a lambda, 0 is the parameter and 1 the body.
    fn part(&self, ty: TypeIx, form: &Form, position: usize) -> TypeIx;
}

enum Import {
    Enter(Value, TypeIx),
    Leave(Value, TypeIx),
}

impl Heap {
    /// The value of `term`, whose free names are those of `scope`; `None` if it has a hole, or
    /// if the meter is exhausted.
    pub(crate) fn export(
        &mut self,
        term: Cell,
        scope: Scope,
        pool: &mut Pool,
        memo: &mut ExportMemo,
    ) -> Option<Value> {
        let mut tasks: Vec<Export> = vec![Export::Enter(term)];
        let mut binders: Vec<Cell> = Vec::new();
        let mut bindings: Vec<Binding> = vec![Binding::default()];
        let mut done: Vec<Value> = Vec::new();
        while let Some(task) = tasks.pop() {
            self.tick(EXPORT_TICKS).then_some(())?;
            let form: Form = match task {
                Export::Enter(term) => {
                    let term: Cell = self.resolve(term);
                    let place: (Cell, Scope, Binding) = (term, scope, *bindings.last()?);
                    if let Some(&value) = memo.closed.get(&term).or_else(|| memo.open.get(&place)) {
                        done.push(value);
                        continue;
                    }
                    let parts: std::ops::Range<u32> = match term.tag() {
                        Tag::Node => 0..term.arity(),
                        Tag::Apply if !self.head(term).is(Tag::Ref) => 0..2,
                        Tag::Lambda => {
                            binders.push(self.arg(term, 0));
                            memo.bindings += 1;
                            bindings.push(Binding(memo.bindings));
                            1..2
                        }
                        _ => {
                            done.push(pool.intern(self.export_leaf(term, scope, &binders, memo)?));
                            continue;
                        }
                    };
                    tasks.push(Export::Leave(term));
                    tasks.extend(
                        parts
                            .rev()
                            .map(|position| Export::Enter(self.arg(term, position))),
                    );
                    continue;
                }
                Export::Leave(term) => match term.tag() {
                    Tag::Node => {
                        let args: Vec<Value> = done.split_off(done.len() - term.arity() as usize);
                        Form::Node(term.ctor(), args.into())
                    }
                    Tag::Lambda => {
                        binders.pop();
                        bindings.pop();
                        Form::Lambda(done.pop()?)
                    }
                    _ => {
                        let argument: Value = done.pop()?;
                        Form::Apply(done.pop()?, argument)
                    }
                },
            };
            let value: Value = pool.intern(form);
            if let Export::Leave(term) = task {
                match pool.is_closed(value) {
                    true => memo.closed.insert(term, value),
                    false => memo.open.insert((term, scope, *bindings.last()?), value),
                };
            }
            done.push(value);
        }
        done.pop()
    }

    fn export_leaf(
        &self,
        term: Cell,
        scope: Scope,
        binders: &[Cell],
        memo: &mut ExportMemo,
    ) -> Option<Form> {
        if let Some(value) = self.int_value(term) {
            return Some(Form::Scalar(value));
        }
        if let Some(index) = binders.iter().rev().position(|&name| name == term) {
            return Some(Form::Bound(BinderIx::new(index)));
        }
        if term.is(Tag::Name) && self.reaches(scope, term.scope()) {
            return Some(Form::Fresh(Level(self.depth(term.scope()) - 1)));
        }
        let holes: &mut QuickMap<Addr, u32> = memo.holes.as_mut()?;
        let next: u32 = holes.len() as u32;
        Some(Form::Hole(
            *holes.entry(self.head(term).addr()).or_insert(next),
        ))
    }

    /// Builds a value that has no hole, with the names of `scope` for its fresh constants.
    pub(crate) fn import(
        &mut self,
        pool: &Pool,
        value: Value,
        ty: TypeIx,
        scope: Scope,
        types: &dyn PartTypes,
    ) -> Cell {
        let mut fresh: Vec<Cell> = self.names(scope).collect();
        fresh.reverse();
        let mut tasks: Vec<Import> = vec![Import::Enter(value, ty)];
        let mut binders: Vec<Cell> = Vec::new();
        let mut built: QuickMap<(Value, TypeIx, Option<Cell>), Cell> = QuickMap::default();
        // Each lambda gets a new name, so the innermost tells one place among binders from another.
        let place = |value: Value, ty: TypeIx, binders: &[Cell]| {
            let binder: Option<Cell> = binders.last().copied().filter(|_| pool.loose(value) > 0);
            (value, ty, binder)
        };
        let mut done: Vec<Cell> = Vec::new();
        let name_of = |form: &Form, binders: &[Cell]| match *form {
            Form::Bound(index) => binders[binders.len() - 1 - index.index()],
            Form::Fresh(level) => fresh[level.index()],
            _ => unreachable!("only a name heads an application, and no value has a hole"),
        };
        while let Some(task) = tasks.pop() {
            match task {
                Import::Enter(value, ty) if built.contains_key(&place(value, ty, &binders)) => {
                    done.push(built[&place(value, ty, &binders)])
                }
                Import::Enter(value, ty) => match pool.form(value) {
                    Form::Scalar(key) => done.push(self.int(*key)),
                    form @ Form::Node(_, args) => {
                        tasks.push(Import::Leave(value, ty));
                        let parts = args.iter().enumerate().rev();
                        tasks.extend(
                            parts.map(|(at, &arg)| Import::Enter(arg, types.part(ty, form, at))),
                        );
                    }
                    form @ Form::Lambda(body) => {
                        binders.push(self.name(Scope::ROOT, types.part(ty, form, 0)));
                        tasks.push(Import::Leave(value, ty));
                        tasks.push(Import::Enter(*body, types.part(ty, form, 1)));
                    }
                    form @ Form::Apply(function, argument) => {
                        // The function's type is what is left of its head's after the earlier arguments.
                        let (mut head, mut earlier): (Value, usize) = (*function, 0);
                        while let Form::Apply(inner, _) = pool.form(head) {
                            (head, earlier) = (*inner, earlier + 1);
                        }
                        let head_type: TypeIx = self.name_type(name_of(pool.form(head), &binders));
                        let function_type: TypeIx =
                            (0..earlier).fold(head_type, |ty, _| types.part(ty, form, 1));
                        let argument_type: TypeIx = types.part(function_type, form, 0);
                        tasks.push(Import::Leave(value, argument_type));
                        tasks.push(Import::Enter(*argument, argument_type));
                        tasks.push(Import::Enter(*function, function_type));
                    }
                    form => done.push(name_of(form, &binders)),
                },
                Import::Leave(value, ty) => {
                    let mut last = |count: usize| done.split_off(done.len() - count);
                    let mut term: Cell = match pool.form(value) {
                        Form::Node(ctor, args) => self.node(*ctor, &last(args.len())),
                        Form::Lambda(_) => {
                            let name: Cell = binders.remove(binders.len() - 1);
                            self.lambda(name, last(1)[0])
                        }
                        _ => {
                            let parts: Vec<Cell> = last(2);
                            self.application(parts[0], parts[1], ty)
                        }
                    };
                    if pool.is_closed(value) {
                        term = term.closed();
                    }
                    // An application is left with its argument's type, not its own.
                    if !term.is(Tag::Apply) {
                        built.insert(place(value, ty, &binders), term);
                    }
                    done.push(term);
                }
            }
        }
        done[0]
    }
}
