//! The relations behind `any`: for each type, one rule a constructor.

use super::TypeFacts;
use crate::lean::SortedSet;
use crate::rules::{
    Drawing, Goal, Pattern, Place, Program, RelIx, Relation, Role, Rule, VarIx, Variable,
};
use crate::types::{CtorIx, ListKind, Shape, TypeIx, Types};

/// Adds a filler for each type that has constructors or is a function.
pub(super) fn add(program: &mut Program) -> Vec<TypeFacts> {
    // A set is filled as a plain list, which is then put in order.
    let mut unordered: Vec<(TypeIx, TypeIx)> = Vec::new();
    for ty in program.types.all() {
        if let Shape::List {
            element,
            kind: ListKind::Set | ListKind::Map,
        } = *program.types.shape(ty)
        {
            let name: String = program.types.name(ty).to_owned();
            unordered.push((
                ty,
                program.types.add(
                    &name,
                    Shape::List {
                        element,
                        kind: ListKind::Sequence,
                    },
                ),
            ));
        }
    }
    let types: &Types = &program.types;
    let mut next: usize = program.relations.len();
    let mut facts: Vec<TypeFacts> = vec![TypeFacts::default(); types.all().len()];
    for ty in types.all() {
        facts[ty.index()].constructors = types.constructors(ty);
        facts[ty.index()].has_scalars = reaches(types, ty, |shape| {
            matches!(shape, Shape::Scalar(_) | Shape::Relation(_))
        });
        facts[ty.index()].has_indirect_parts = reaches(types, ty, |shape| {
            matches!(
                shape,
                Shape::Function { .. }
                    | Shape::List {
                        kind: ListKind::Set | ListKind::Map,
                        ..
                    }
            )
        });
        if !matches!(types.shape(ty), Shape::Scalar(_) | Shape::Relation(_)) {
            facts[ty.index()].filler = Some(RelIx::new(next));
            next += 1;
        }
    }
    let fill = |term: Pattern, ty: TypeIx| match facts[ty.index()].filler {
        Some(filler) => Goal::Atom(filler, vec![term]),
        None => Goal::Any(term, ty),
    };
    // Of a part that other goals may have begun, only the holes are filled, unless it is walked.
    let walked: &SortedSet<TypeIx> = &program.validity.walked;
    let fill_part = |term: Pattern, ty: TypeIx, is_begun: bool| match is_begun {
        true if !walked.contains(&ty) => Goal::Any(term, ty),
        _ => fill(term, ty),
    };
    let variable = |index: usize| Pattern::Variable(VarIx::new(index));
    for ty in types.all().filter(|ty| facts[ty.index()].filler.is_some()) {
        let list: Option<TypeIx> = unordered
            .iter()
            .find(|(set, _)| *set == ty)
            .map(|&(_, list)| list);
        let drawing: &[Drawing] = program.validity.drawing(ty);
        let rules: Vec<Rule> = match (types.shape(ty), list) {
            _ if !drawing.is_empty() => {
                let complete = |rule: &Drawing| {
                    let is_begun: bool = rule.builds || walked.contains(&ty);
                    rule.complete(types, |part, ty| fill_part(part, ty, is_begun))
                };
                drawing.iter().map(complete).collect()
            }
            (&Shape::Function { parameter, result }, _) => {
                let applied: Pattern =
                    Pattern::Apply(variable(0).into(), variable(1).into(), parameter);
                let mut body: Goal = fill(applied, result);
                if types.has_variables(parameter) {
                    let hypothesis: Box<Goal> = fill(variable(1), parameter).into();
                    body = Goal::Assume {
                        hypothesis,
                        linear: false,
                        body: body.into(),
                    };
                }
                let variables = [(ty, Role::Parameter(0)), (parameter, Role::Bound)];
                vec![rule(
                    &variables,
                    variable(0),
                    Goal::Forall(VarIx::new(1), body.into()),
                )]
            }
            (_, Some(list)) => {
                // Within a filler, this `Ascending` collects variable 1 into variable 0.
                let goals = [Goal::Ascending(variable(0), ty), fill(variable(1), list)];
                let test: Option<Goal> = program.validity.key_tests.get(&ty).cloned();
                let body: Goal = Goal::And(goals.into_iter().chain(test).collect());
                vec![rule(
                    &[(ty, Role::Parameter(0)), (list, Role::Witness)],
                    variable(0),
                    body,
                )]
            }
            _ => (types.constructors(ty).iter().enumerate())
                .map(|(ctor, fields)| {
                    let variables: Vec<(TypeIx, Role)> =
                        fields.iter().map(|&field| (field, Role::Witness)).collect();
                    let head: Pattern =
                        Pattern::Node(CtorIx::new(ctor), (0..fields.len()).map(variable).collect());
                    let goals = fields
                        .iter()
                        .enumerate()
                        .map(|(at, &field)| fill_part(variable(at), field, walked.contains(&ty)));
                    rule(&variables, head, Goal::And(goals.collect()))
                })
                .collect(),
        };
        // The step is that of the view or of the invariant, if it has the only say.
        let defers: bool = rules.len() == 1 && (types.view(ty).is_some() || !drawing.is_empty());
        let chooses: bool =
            matches!(types.shape(ty), Shape::Data { .. } | Shape::List { .. }) && list.is_none();
        program.relations.push(Relation {
            name: "any".to_owned(),
            parameters: vec![ty],
            rules,
            transparent: defers || !chooses,
            library: None,
            closure: None,
        });
    }
    facts
}

fn rule(variables: &[(TypeIx, Role)], head: Pattern, body: Goal) -> Rule {
    Rule {
        variables: variables
            .iter()
            .map(|&(ty, role)| Variable {
                name: "_",
                ty,
                role,
                is_wildcard: false,
            })
            .collect(),
        head: vec![head],
        body,
        weight: 1,
        place: Place::default(),
    }
}

fn reaches(types: &Types, start: TypeIx, is_sought: fn(&Shape) -> bool) -> bool {
    let mut seen: Vec<bool> = vec![false; types.all().len()];
    let mut pending: Vec<TypeIx> = vec![start];
    while let Some(ty) = pending.pop() {
        match types.shape(ty) {
            _ if std::mem::replace(&mut seen[ty.index()], true) => {}
            shape if is_sought(shape) => return true,
            Shape::Scalar(_) | Shape::Relation(_) => {}
            Shape::Function { result, .. } => pending.push(*result),
            _ => pending.extend(types.constructors(ty).concat()),
        }
    }
    false
}
