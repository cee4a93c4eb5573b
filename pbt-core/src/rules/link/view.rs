//! What `from` accepts, as goals. Only the rules written here put a node around a view, so the
//! search meets no term that is not a value.

use super::Linker;
use super::draft::{Draft, all, at_most, empty_list};
use crate::ablation::Heuristic;
use crate::convert::{Exchange, keyed_by_paths};
use crate::lean::Each;
use crate::rules::program::{Goal, Hook, Library, Operator, Pattern, RelIx, Role, Rule, VarIx};
use crate::rules::validity::{Constructor, Drawing};
use crate::types::{Accepts, CtorIx, Limits, Scalar, Trial, TypeIx};

impl Linker {
    /// Gives each type whose `from` refuses something its relation `view`, and its rule for `any`. One with
    /// favourites gets only the latter.
    pub(super) fn link_views(&mut self) {
        for ty in self.types.all() {
            if matches!(self.types.accepts(ty), None | Some(Accepts::All)) {
                continue;
            }
            let view: TypeIx = self.view_of(ty);
            let refuses: bool = !matches!(self.types.accepts(ty), Some(Accepts::AllFavouring(_)));
            let relation: Option<RelIx> = refuses.then(|| {
                let relation: RelIx = self.declare("view", vec![ty, view], true);
                self.define_view(relation);
                relation
            });
            let mut draft: Draft = Draft::default();
            let (head, parts): (Pattern, Vec<VarIx>) = draft.node(CtorIx::FIRST, &[view]);
            let goals: Vec<Goal> = self.acceptance(ty, &mut draft, parts[0], Trial::Drawn);
            let condition = self.validity.conditions.entry(ty, Default::default());
            condition.view = relation;
            condition.drawing = vec![Drawing {
                rule: draft.finish(vec![head], Goal::And(goals)),
                parts,
                builds: matches!(
                    self.types.accepts(ty),
                    Some(Accepts::Sorted | Accepts::AllFavouring(_))
                ),
            }];
        }
        for ty in keyed_by_paths(&self.types) {
            // A hook is static. This one takes four bytes, once for each query that is linked.
            let hook: Hook = Box::leak(Box::new(move |exchange: &mut Exchange<'_>| {
                let are_distinct: bool = exchange.has_distinct_keys(ty)?;
                exchange.put(&are_distinct)
            }));
            let test: Goal = self.test(hook, vec![VarIx::new(0)], "the keys are different paths");
            self.validity.key_tests.insert(ty, test);
        }
    }

    /// Writes the rule of an instance of `view`.
    pub(super) fn define_view(&mut self, relation: RelIx) {
        let ty: TypeIx = self.relations[relation].parameters[0];
        let mut draft: Draft = Draft::default();
        let parts: VarIx = draft.variable(self.view_of(ty), Role::Parameter(1));
        let goals: Vec<Goal> = self.acceptance(ty, &mut draft, parts, Trial::Stated);
        let parts: Pattern = Pattern::Variable(parts);
        let head: Vec<Pattern> = vec![Pattern::Node(CtorIx::FIRST, vec![parts.clone()]), parts];
        (self.relations[relation].rules).push(draft.finish(head, all(goals)));
    }

    fn view_of(&self, ty: TypeIx) -> TypeIx {
        (self.types.view(ty)).expect("rustc has checked that the type has a view")
    }

    /// The goals that hold if `parts` is the view of a value of `ty`.
    pub(super) fn acceptance(
        &mut self,
        ty: TypeIx,
        draft: &mut Draft,
        parts: VarIx,
        trial: Trial,
    ) -> Vec<Goal> {
        let term: Pattern = Pattern::Variable(parts);
        match self.types.accepts(ty) {
            None | Some(Accepts::All) => Vec::new(),
            Some(&Accepts::AllFavouring(favourites))
                if trial == Trial::Drawn && Heuristic::Favourites.is_on() =>
            {
                vec![Goal::Atom(
                    self.favouring(self.view_of(ty), favourites),
                    vec![term],
                )]
            }
            Some(Accepts::AllFavouring(_)) => Vec::new(),
            Some(Accepts::NonZero) => vec![self.non_zero(term, self.view_of(ty))],
            Some(&Accepts::Within(limits)) => self.within(draft, term, self.view_of(ty), limits),
            Some(Accepts::Sorted) => vec![Goal::Atom(self.sorted(self.view_of(ty)), vec![term])],
            Some(Accepts::Rust(erased)) => {
                let from: &Constructor = erased.downcast_ref().expect("`rules` put it there");
                let hook: Hook = match trial {
                    Trial::Drawn => from.drawn,
                    _ => from.stated,
                };
                vec![self.test(hook, vec![parts], "`from` accepts the view")]
            }
        }
    }

    fn non_zero(&mut self, term: Pattern, ty: TypeIx) -> Goal {
        match self.types.scalar(ty) {
            Some(Scalar::Integer { signed: false, .. }) => at_most(self.integer(1), term, ty),
            _ => Goal::Differ(term, self.integer(0), ty),
        }
    }

    fn within(
        &mut self,
        draft: &mut Draft,
        tuple: Pattern,
        ty: TypeIx,
        limits: &[Limits],
    ) -> Vec<Goal> {
        let fields: Vec<TypeIx> = self.types.parts(ty);
        let (spelled, variables): (Pattern, Vec<VarIx>) = draft.node(CtorIx::FIRST, &fields);
        let mut goals: Vec<Goal> = vec![Goal::Equal(tuple, spelled, ty)];
        for ((variable, ty), limits) in variables.into_iter().zip(fields).zip(limits) {
            let term = || Pattern::Variable(variable);
            goals.extend((limits.least).map(|least| at_most(self.integer(least), term(), ty)));
            goals.extend((limits.greatest).map(|most| at_most(term(), self.integer(most), ty)));
            if limits.unit > 1 {
                let count: Pattern = Pattern::Variable(draft.variable(ty, Role::Witness));
                let unit: Pattern = self.integer(limits.unit);
                let product =
                    Pattern::Arithmetic(Operator::Multiply, count.into(), unit.into(), ty);
                goals.push(Goal::Equal(term(), product, ty));
            }
        }
        goals
    }

    /// A relation that holds of the lists of type `list` in which no element exceeds the next.
    fn sorted(&mut self, list: TypeIx) -> RelIx {
        let element: TypeIx = self.types.field_type(list, CtorIx::CONS, 0);
        self.prepare_comparison(element);
        let relation: RelIx = self.declare_library("in_order", vec![list], Library::Lists);
        let cons = |head: VarIx, tail: Pattern| {
            Pattern::Node(CtorIx::CONS, vec![Pattern::Variable(head), tail])
        };

        let none: Rule = Draft::default().finish(vec![empty_list()], Goal::True);

        let mut draft: Draft = Draft::default();
        let only: VarIx = draft.variable(element, Role::Witness);
        let one: Rule = draft.finish(vec![cons(only, empty_list())], Goal::True);

        let mut draft: Draft = Draft::default();
        let first: VarIx = draft.variable(element, Role::Witness);
        let (rest, second): (Pattern, Vec<VarIx>) = draft.node(CtorIx::CONS, &[element, list]);
        let [lower, higher]: [Pattern; 2] = [first, second[0]].each(Pattern::Variable);
        let body: Goal = Goal::And(vec![
            at_most(lower, higher, element),
            Goal::Atom(relation, vec![rest.clone()]),
        ]);
        let more: Rule = draft.finish(vec![cons(first, rest)], body);

        self.relations[relation].rules = vec![none, one, more];
        relation
    }
}
