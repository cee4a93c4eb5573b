//! Application as substitution.

use super::cell::{Addr, Cell, Scope, Tag};
use super::heap::Heap;
use crate::types::TypeIx;

/// Names with their replacements, as linked lists that share their tails.
#[derive(Clone, Debug, Default)]
pub(super) struct Environments(Vec<(Cell, Cell, Environment)>);

/// A list in [`Environments`]; zero is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Environment(u32);

impl Environments {
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.0.as_slice())
    }

    pub(super) fn extend(&mut self, outer: Environment, name: Cell, term: Cell) -> Environment {
        self.0.push((name, term, outer));
        Environment(self.0.len() as u32)
    }

    pub(super) fn find(&self, mut environment: Environment, name: Cell) -> Option<Cell> {
        while let Some(index) = environment.0.checked_sub(1) {
            let (bound, term, outer) = self.0[index as usize];
            if bound == name {
                return Some(term);
            }
            environment = outer;
        }
        None
    }
}

/// Buffers that substitution reuses.
#[derive(Clone, Debug, Default)]
pub(super) struct CopyScratch {
    environments: Environments,
    pending: Vec<(Cell, Addr, Environment)>,
}

impl CopyScratch {
    pub(super) fn bytes(&self) -> usize {
        self.environments.bytes() + size_of_val(self.pending.as_slice())
    }
}

impl Heap {
    /// Dereferences, and reduces until the head is no lambda applied to an argument.
    #[inline(always)]
    pub(crate) fn resolve(&mut self, term: Cell) -> Cell {
        let term: Cell = self.deref(term);
        if term.is(Tag::Apply) {
            self.reduce(term)
        } else {
            term
        }
    }

    /// [`Heap::arg`], resolved.
    #[inline(always)]
    pub(crate) fn resolve_arg(&mut self, term: Cell, position: u32) -> Cell {
        let term: Cell = self.arg(term, position);
        if term.is(Tag::Apply) {
            self.reduce(term)
        } else {
            term
        }
    }

    /// The head of a dereferenced term, under its applications.
    pub(crate) fn head(&self, mut term: Cell) -> Cell {
        while term.is(Tag::Apply) {
            term = self.arg(term, 0);
        }
        term
    }

    /// The arguments of a dereferenced term's head with their types, first to last.
    pub(crate) fn spine(&self, mut term: Cell) -> Vec<(Cell, TypeIx)> {
        let mut arguments: Vec<(Cell, TypeIx)> = Vec::new();
        while term.is(Tag::Apply) {
            arguments.extend(self.argument_type(term).map(|ty| (self.arg(term, 1), ty)));
            term = self.arg(term, 0);
        }
        arguments.reverse();
        arguments
    }

    #[inline(never)]
    fn reduce(&mut self, application: Cell) -> Cell {
        let known: Cell = self.known_reduct(application);
        let mut term: Cell = known;
        while term.is(Tag::Apply) && self.head(term).is(Tag::Lambda) {
            if !self.tick(1) {
                return Cell::NIL;
            }
            let spine: Vec<(Cell, TypeIx)> = self.spine(term);
            term = self.head(term);
            for (argument, ty) in spine {
                term = match term.tag() {
                    Tag::Lambda => self.instantiate(term, argument),
                    _ => self.application(term, argument, ty),
                };
            }
            term = self.known_reduct(term);
        }
        if term != known {
            self.remember_reduct(application, term);
        }
        term
    }

    /// Applies a dereferenced function to a dereferenced argument, as a rule does.
    #[inline]
    pub(crate) fn apply(&mut self, function: Cell, argument: Cell, ty: TypeIx) -> Cell {
        let is_next_name = |heap: &Self| {
            argument.is(Tag::Name)
                && heap.parent(argument.scope()) == heap.raw(function.addr()).scope()
        };
        if function.is(Tag::Ref) && is_next_name(self) {
            // An unknown body at the very next name is just a variable one scope deeper.
            let body: Cell = self.variable(argument.scope());
            let lambda: Cell = self.lambda(argument, body);
            self.bind(function.addr(), lambda);
            return body;
        }
        let applied: Cell = match function.tag() {
            Tag::Lambda => self.instantiate(function, argument),
            _ => self.application(function, argument, ty),
        };
        self.resolve(applied)
    }

    /// The dereferenced body of `lambda`, with `argument` for its name.
    pub(crate) fn instantiate(&mut self, lambda: Cell, argument: Cell) -> Cell {
        let (name, body): (Cell, Cell) = (self.arg(lambda, 0), self.arg(lambda, 1));
        let argument: Cell = self.deref(argument);
        if name == argument || body.is_closed() {
            return body;
        }
        self.embed(argument);
        let mut scratch: CopyScratch = std::mem::take(&mut self.copying);
        let environment: Environment =
            scratch
                .environments
                .extend(Environment::default(), name, argument);
        let result: Addr = self.allocate(1);
        scratch.pending.push((body, result, environment));
        while let Some((source, target, environment)) = scratch.pending.pop() {
            if !self.tick(1) {
                self.init(target, Cell::NIL);
                continue;
            }
            let source: Cell = self.known_reduct(self.deref(source));
            if !(source.is(Tag::Apply)
                && self.copy_reduct(source, target, environment, &mut scratch))
            {
                let copy: Cell = self.copy_top(source, environment, &mut scratch);
                self.init(target, copy);
            }
        }
        scratch.environments.clear();
        self.copying = scratch;
        self.load(result)
    }

    /// If an application is a redex, arranges for its reduct to be copied to `target`. Copied as
    /// they are, redexes nest, and the copies grow exponentially.
    fn copy_reduct(
        &mut self,
        application: Cell,
        target: Addr,
        outer: Environment,
        scratch: &mut CopyScratch,
    ) -> bool {
        let (mut body, mut inner): (Cell, Environment) = (self.head(application), outer);
        if !body.is(Tag::Lambda) {
            return false;
        }
        let spine: Vec<(Cell, TypeIx)> = self.spine(application);
        let arguments: Addr = self.allocate(spine.len() as u32);
        for position in 0..spine.len() as u32 {
            if !body.is(Tag::Lambda) {
                return false;
            }
            inner = scratch.environments.extend(
                inner,
                self.arg(body, 0),
                Cell::reference(arguments + position),
            );
            body = self.arg(body, 1);
        }
        // The last pushed is copied first, so the arguments are whole before the body uses them.
        scratch.pending.push((body, target, inner));
        scratch.pending.extend(
            (0..)
                .zip(spine)
                .map(|(position, (argument, _))| (argument, arguments + position, outer)),
        );
        true
    }

    /// Copies the top of `term`, and leaves its parts in `scratch.pending`.
    #[inline]
    fn copy_top(
        &mut self,
        term: Cell,
        environment: Environment,
        scratch: &mut CopyScratch,
    ) -> Cell {
        if term.is_closed() {
            return term;
        }
        let part = |position: u32| Cell::reference(term.addr() + position);
        match term.tag() {
            Tag::Name => self.deref(scratch.environments.find(environment, term).unwrap_or(term)),
            Tag::Ref => self.substitute_in_variable(term, environment, &scratch.environments),
            Tag::Lambda => {
                // The copy gets a name of its own, so that it captures nothing.
                let name: Cell = self.arg(term, 0);
                let renamed: Cell = self.name(Scope::ROOT, self.name_type(name));
                let inner: Environment = scratch.environments.extend(environment, name, renamed);
                let copy: Cell = self.lambda(renamed, Cell::NIL);
                scratch.pending.push((part(1), copy.addr() + 1, inner));
                copy
            }
            _ => {
                let (copy, parts): (Cell, u32) = match term
                    .is(Tag::Apply)
                    .then(|| self.argument_type(term))
                    .flatten()
                {
                    Some(ty) => (self.application(Cell::NIL, Cell::NIL, ty), 2),
                    None => (term.at(self.allocate(term.arity())), term.arity()),
                };
                for position in 0..parts {
                    scratch
                        .pending
                        .push((part(position), copy.addr() + position, environment));
                }
                copy
            }
        }
    }

    /// Makes explicit how an unbound variable depends on the names being replaced.
    fn substitute_in_variable(
        &mut self,
        variable: Cell,
        environment: Environment,
        environments: &Environments,
    ) -> Cell {
        let mut names: Vec<Cell> = self.names(self.raw(variable.addr()).scope()).collect();
        self.tick(names.len() as u64);
        let replaced = |name: &Cell| environments.find(environment, *name).is_some();
        let Some(outermost) = names.iter().rposition(replaced) else {
            return variable;
        };
        names.truncate(outermost + 1);
        names.reverse();
        let head: Cell = self.raise(variable, self.parent(names[0].scope()), &names);
        names.iter().fold(head, |function: Cell, &name| {
            let argument: Cell = environments.find(environment, name).unwrap_or(name);
            self.application(function, argument, self.name_type(name))
        })
    }

    /// Binds `variable` to a new one of `scope` applied to `names`, and returns the new one.
    pub(super) fn raise(&mut self, variable: Cell, scope: Scope, names: &[Cell]) -> Cell {
        let head: Cell = self.variable(scope);
        let applied: Cell = self.apply_to_names(head, names);
        self.bind(variable.addr(), applied);
        head
    }

    pub(super) fn apply_to_names(&mut self, head: Cell, names: &[Cell]) -> Cell {
        names.iter().fold(head, |function: Cell, &name| {
            self.application(function, name, self.name_type(name))
        })
    }

    pub(super) fn abstract_over(&mut self, names: &[Cell], body: Cell) -> Cell {
        names
            .iter()
            .rev()
            .fold(body, |body: Cell, &name| self.lambda(name, body))
    }

    /// Binds the unbound head of `applied` to a function of all its arguments, and returns the
    /// variable that is that function's body. The body may use the arguments only if `dependent`.
    pub(crate) fn open_head(&mut self, applied: Cell, dependent: bool) -> Cell {
        let head: Cell = self.head(applied);
        let outer: Scope = self.raw(head.addr()).scope();
        let mut scope: Scope = outer;
        let mut names: Vec<Cell> = Vec::new();
        for (_, ty) in self.spine(applied) {
            names.push(self.name(scope, ty));
            scope = names[names.len() - 1].scope();
        }
        let body: Cell = self.variable(if dependent { scope } else { outer });
        let function: Cell = self.abstract_over(&names, body);
        self.bind(head.addr(), function);
        body
    }
}
