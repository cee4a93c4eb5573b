//! The scalars of a case that a Rust block computes, such as a checksum. They count last in the order
//! on cases. Else one that stands before its data would be made small, and the data would stay odd.

use crate::rules::{Goal, Overlap, Pattern, Program, VarIx};
use crate::types::{CtorIx, Shape, TypeIx};

#[derive(Default)]
pub(super) struct Computed {
    variables_of_query: Vec<VarIx>,
    /// Each counts in all values of its type, so that the order depends on nothing but the case.
    fields: Vec<(TypeIx, CtorIx, u32)>,
}

impl Computed {
    pub(super) fn of(program: &Program) -> Self {
        let mut computed: Self = Self::default();
        let query = &program.query;
        computed.variables_of_query = computed.read(program, &query.given, query.variables.len());
        for relation in &program.relations {
            for rule in &relation.rules {
                let results: Vec<VarIx> = computed.read(program, &rule.body, rule.variables.len());
                for (argument, &ty) in rule.head.iter().zip(&relation.parameters) {
                    computed.find_fields(program, (argument, ty), &results);
                }
            }
        }
        computed
    }

    pub(super) fn has_output(&self, output: VarIx) -> bool {
        self.variables_of_query.contains(&output)
    }

    pub(super) fn has_field(&self, ty: TypeIx, ctor: CtorIx, at: u32) -> bool {
        self.fields.contains(&(ty, ctor, at))
    }

    /// Notes the fields that a body computes, and gives the variables.
    fn read(&mut self, program: &Program, body: &Goal, variables: usize) -> Vec<VarIx> {
        let mut results: Vec<VarIx> = Vec::new();
        body.visit(&mut |goal| match goal {
            Goal::Rust(call)
                if !call.reads.is_empty() && program.types.scalar(call.result_type).is_some() =>
            {
                results.extend(
                    (0..variables)
                        .map(VarIx::new)
                        .filter(|&it| call.result.mentions(it)),
                );
            }
            _ => {}
        });
        if results.is_empty() {
            return results;
        }
        let overlap: Overlap = Overlap::of(body, variables);
        let is_result = |&it: &VarIx| results.iter().any(|&other| overlap.are_equal(it, other));
        let results: Vec<VarIx> = (0..variables).map(VarIx::new).filter(is_result).collect();
        body.visit(&mut |goal| {
            if let Goal::Equal(left, right, ty) = goal {
                self.find_fields(program, (left, *ty), &results);
                self.find_fields(program, (right, *ty), &results);
            }
        });
        results
    }

    fn find_fields(
        &mut self,
        program: &Program,
        (pattern, ty): (&Pattern, TypeIx),
        results: &[VarIx],
    ) {
        let Pattern::Node(ctor, fields) = pattern else {
            return;
        };
        let is_data: bool = matches!(program.types.shape(ty), Shape::Data { .. });
        for (at, field) in (0..).zip(fields) {
            match field {
                Pattern::Variable(it) if is_data && results.contains(it) => {
                    self.fields.push((ty, *ctor, at))
                }
                _ => self.find_fields(
                    program,
                    (field, program.field_type(ty, *ctor, at as usize)),
                    results,
                ),
            }
        }
    }
}
