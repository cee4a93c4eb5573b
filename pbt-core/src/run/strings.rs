//! The strings inside some values, and the same values with one of them changed.

use crate::rules::Program;
use crate::types::{Shape, TypeIx};
use crate::value::{Form, Pool, Value};

#[derive(Clone, Copy)]
struct Part {
    value: Value,
    ty: TypeIx,
    above: Option<usize>,
    /// Among the fields of the part above, or else among the roots.
    position: usize,
}

/// What a search for strings does with a part of some type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Visit {
    Take,
    Enter,
    Skip,
}

pub(crate) struct Strings {
    /// Level by level, from the roots.
    parts: Vec<Part>,
    /// The positions of those that were taken.
    taken: Vec<usize>,
}

impl Strings {
    /// A value may share its parts, so it looks at no more than `most`.
    pub(crate) fn among(
        (program, pool): (&Program, &Pool),
        roots: &[(Value, TypeIx)],
        most: usize,
        visit: &dyn Fn(TypeIx) -> Visit,
    ) -> Self {
        let (mut parts, mut taken): (Vec<Part>, Vec<usize>) = (Vec::new(), Vec::new());
        for (position, &(value, ty)) in roots.iter().enumerate() {
            parts.push(Part {
                value,
                ty,
                above: None,
                position,
            });
        }
        for at in 0..most {
            let Some(&Part { value, ty, .. }) = parts.get(at) else {
                break;
            };
            let above: Option<usize> = Some(at);
            match (visit(ty), pool.form(value), program.types.shape(ty)) {
                (Visit::Take, ..) => taken.push(at),
                (Visit::Enter, Form::Node(ctor, fields), _) => {
                    for (position, &value) in fields.iter().enumerate() {
                        let ty: TypeIx = program.field_type(ty, *ctor, position);
                        parts.push(Part {
                            value,
                            ty,
                            above,
                            position,
                        });
                    }
                }
                (Visit::Enter, &Form::Lambda(value), &Shape::Function { result: ty, .. }) => {
                    parts.push(Part {
                        value,
                        ty,
                        above,
                        position: 0,
                    });
                }
                _ => {}
            }
        }
        Self { parts, taken }
    }

    pub(crate) fn len(&self) -> usize {
        self.taken.len()
    }

    pub(crate) fn get(&self, nth: usize) -> (Value, TypeIx) {
        let part: Part = self.parts[self.taken[nth]];
        (part.value, part.ty)
    }

    /// The roots, with these letters in place of one string.
    pub(crate) fn replacing(&self, nth: usize, letters: &[u32], pool: &mut Pool) -> Vec<Value> {
        let (mut part, mut value): (Part, Value) =
            (self.parts[self.taken[nth]], pool.string(letters));
        while let Some(above) = part.above.map(|above| self.parts[above]) {
            let mut form: Form = pool.form(above.value).clone();
            match &mut form {
                Form::Node(_, fields) => fields[part.position] = value,
                _ => form = Form::Lambda(value),
            }
            (value, part) = (pool.intern(form), above);
        }
        let roots = self.parts.iter().take_while(|it| it.above.is_none());
        let mut roots: Vec<Value> = roots.map(|it| it.value).collect();
        roots[part.position] = value;
        roots
    }
}
