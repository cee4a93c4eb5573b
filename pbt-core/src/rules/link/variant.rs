//! Finds the variant that a pattern with named fields means.
//!
//! Its name does not tell, since `use` can rename a variant, and it is no function that
//! `type_name` could be asked about. So a value of each variant is built and matched against it.

use crate::convert::Exchange;
use crate::rules::record::VariantTest;
use crate::term::{Cell, Heap, Scope};
use crate::types::{Accepts, CtorIx, Int, Shape, TypeIx, Types};

/// Some term of each type that has one.
pub(super) struct Samples {
    heap: Heap,
    /// Holds one variable of each type that has variables.
    scope: Scope,
    terms: Vec<Option<Cell>>,
}

impl Samples {
    pub(super) fn new(types: &Types) -> Self {
        let mut samples: Self = Self {
            heap: Heap::default(),
            scope: Scope::ROOT,
            terms: vec![None; types.all().len()],
        };
        let mut has_grown: bool = true;
        while std::mem::take(&mut has_grown) {
            // Parts are mostly declared after the types that hold them.
            for index in (0..samples.terms.len()).rev() {
                if samples.terms[index].is_none() {
                    samples.terms[index] = samples.build(types, TypeIx::new(index));
                    has_grown |= samples.terms[index].is_some();
                }
            }
        }
        samples
    }

    /// The constructor whose values `test` accepts. One without a sample cannot be tried. If no
    /// other is accepted, it is meant if it is the one `named`, or the only one left.
    pub(super) fn constructor(
        &mut self,
        types: &Types,
        ty: TypeIx,
        named: Option<CtorIx>,
        test: &VariantTest,
    ) -> Option<CtorIx> {
        if types.view(ty).is_some() {
            return None;
        }
        let fields: Vec<Vec<TypeIx>> = types.constructors(ty);
        let mut untried: Vec<CtorIx> = Vec::new();
        for ctor in named.into_iter().chain((0..fields.len()).map(CtorIx::new)) {
            let answer: Option<bool> = self.node(ctor, &fields[ctor.index()]).and_then(|sample| {
                test(&mut Exchange::new(
                    &mut self.heap,
                    types,
                    self.scope,
                    &[sample],
                ))
                .ok()
            });
            match answer {
                Some(true) => return Some(ctor),
                Some(false) => {}
                None => untried.push(ctor),
            }
        }
        let first: Option<CtorIx> = untried.first().copied();
        first.filter(|_| first == named || untried.len() == 1)
    }

    fn build(&mut self, types: &Types, ty: TypeIx) -> Option<Cell> {
        match *types.shape(ty) {
            // Every scalar type has this key, and no built-in view refuses it.
            Shape::Scalar(_) => Some(self.heap.int(Int::ONE)),
            // The user's `from` may refuse a view that is made up, or panic.
            _ if matches!(types.accepts(ty), Some(Accepts::Rust(_))) => None,
            Shape::Data {
                has_variables: true,
                ..
            } => {
                let name: Cell = self.heap.name(self.scope, ty);
                self.scope = name.scope();
                Some(name)
            }
            Shape::Function { parameter, result } => {
                let body: Cell = self.terms[result.index()]?;
                let name: Cell = self.heap.name(self.scope, parameter);
                Some(self.heap.lambda(name, body))
            }
            _ => (types.constructors(ty).iter().enumerate())
                .find_map(|(ctor, fields)| self.node(CtorIx::new(ctor), fields)),
        }
    }

    fn node(&mut self, ctor: CtorIx, fields: &[TypeIx]) -> Option<Cell> {
        let parts: Option<Vec<Cell>> = fields.iter().map(|ty| self.terms[ty.index()]).collect();
        Some(self.heap.node(ctor, &parts?))
    }
}
