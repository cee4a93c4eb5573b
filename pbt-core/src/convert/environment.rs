//! The binders around the part of a Rust value that is being encoded.

use std::collections::BTreeMap;

use crate::term::Cell;
use crate::types::TypeIx;

/// Room for this many binders spares most values a reallocation.
const USUAL_BINDERS: usize = 16;

/// A binder that was opened at some time. It stands for itself and the binders around it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Context(usize);

impl Context {
    const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy)]
struct Binder<'v> {
    /// Always older than this binder.
    outer: Context,
    ty: TypeIx,
    name: Cell,
    text: Option<&'v str>,
    /// The name that `text` meant outside this binder.
    shadowed: Option<Cell>,
}

/// The open binders, with quick look-up by index and by name. Closed binders are kept, so that
/// work which was put off can return to its context.
#[derive(Default)]
pub(super) struct Environment<'v> {
    binders: Vec<Binder<'v>>,
    current: Context,
    /// The names in reach for each type, outermost first.
    stacks: Vec<(TypeIx, Vec<Cell>)>,
    /// Absent until needed, since even an empty one takes time to drop.
    by_text: Option<BTreeMap<(TypeIx, &'v str), Cell>>,
}

impl<'v> Environment<'v> {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.current == Context::EMPTY
    }

    pub(super) fn context(&self) -> Context {
        self.current
    }

    /// A copy with only the binders that are open.
    pub(super) fn in_reach(&self) -> Self {
        let binder = |context: Context| Some(self.binders[context.0.checked_sub(1)?]);
        let outwards: Vec<Binder<'v>> =
            std::iter::successors(binder(self.current), |inner| binder(inner.outer)).collect();
        let mut copy: Self = Self::default();
        for Binder { ty, name, text, .. } in outwards.into_iter().rev() {
            copy.open(ty, name, text);
        }
        copy
    }

    pub(super) fn open(&mut self, ty: TypeIx, name: Cell, text: Option<&'v str>) {
        if self.binders.is_empty() {
            self.binders.reserve(USUAL_BINDERS);
        }
        self.binders.push(Binder {
            outer: self.current,
            ty,
            name,
            text,
            shadowed: None,
        });
        self.enter(Context(self.binders.len()));
    }

    /// Closes the innermost binder.
    pub(super) fn close(&mut self) {
        let binder: Binder<'v> = self.binders[self.current.0 - 1];
        self.current = binder.outer;
        self.stack_mut(binder.ty).pop();
        if let (Some(text), Some(by_text)) = (binder.text, &mut self.by_text) {
            match binder.shadowed {
                Some(name) => by_text.insert((binder.ty, text), name),
                None => by_text.remove(&(binder.ty, text)),
            };
        }
    }

    /// Closes and reopens binders until those of `target` are open.
    pub(super) fn return_to(&mut self, mut target: Context) {
        let mut to_reopen: Vec<Context> = Vec::new();
        while self.current != target {
            if self.current > target {
                self.close();
            } else {
                to_reopen.push(target);
                target = self.binders[target.0 - 1].outer;
            }
        }
        for context in to_reopen.into_iter().rev() {
            self.enter(context);
        }
    }

    /// The names of type `ty` in reach, outermost first.
    pub(super) fn stack(&self, ty: TypeIx) -> &[Cell] {
        let found = self.stacks.iter().find(|(known, _)| *known == ty);
        found.map_or(&[], |(_, stack)| stack)
    }

    /// The name of the innermost binder of type `ty` that is called `text`.
    pub(super) fn find(&self, ty: TypeIx, text: &str) -> Option<Cell> {
        self.by_text.as_ref()?.get(&(ty, text)).copied()
    }

    fn enter(&mut self, context: Context) {
        self.current = context;
        let binder: &mut Binder<'v> = &mut self.binders[context.0 - 1];
        let (ty, name): (TypeIx, Cell) = (binder.ty, binder.name);
        if let Some(text) = binder.text {
            binder.shadowed = self
                .by_text
                .get_or_insert_default()
                .insert((ty, text), name);
        }
        self.stack_mut(ty).push(name);
    }

    fn stack_mut(&mut self, ty: TypeIx) -> &mut Vec<Cell> {
        let known: Option<usize> = self.stacks.iter().position(|(known, _)| *known == ty);
        let position: usize = known.unwrap_or_else(|| {
            self.stacks.push((ty, Vec::with_capacity(USUAL_BINDERS)));
            self.stacks.len() - 1
        });
        &mut self.stacks[position].1
    }
}
