//! Links literals and Rust constants.

use super::lower::Lowering;
use crate::error::Error;
use crate::rules::program::Pattern;
use crate::rules::source::{ConstantNo, Term};
use crate::types::{CtorIx, Int, Scalar, TypeIx};
use crate::value::{Form, Pool, Value};

impl Lowering<'_> {
    pub(super) fn scalar(&mut self, literal: &Term, ty: TypeIx) -> Result<Pattern, Error> {
        let Some(scalar) = self.linker.types.scalar(ty) else {
            return Err(self.mismatch(ty));
        };
        let key: Int = match (literal, scalar) {
            (&Term::Natural(size), Scalar::Integer { .. }) => Int::from(size),
            (&Term::Negative(size), Scalar::Integer { .. }) => -Int::from(size),
            (&Term::Float(value, _), Scalar::F32) => Int::from(Scalar::key_of_f32(value)),
            (&Term::Float(_, value), Scalar::F64) => Int::from(Scalar::key_of_f64(value)),
            (&Term::Truth(value), Scalar::Bool) => Int::from(value),
            (&Term::Char(value), Scalar::Char) => Int::from(u32::from(value)),
            _ => return Err(self.mismatch(ty)),
        };
        if !scalar.contains(key) {
            let name: &str = self.linker.types.name(ty);
            return Err(self.error(format_args!("{key} is out of range for `{name}`")));
        }
        let value: Value = self.linker.constants.intern(Form::Scalar(key));
        Ok(Pattern::Constant(value))
    }

    pub(super) fn text(&mut self, text: &str) -> Pattern {
        let pool: &mut Pool = &mut self.linker.constants;
        let mut list: Value = pool.intern(Form::Node(CtorIx::FIRST, Box::new([])));
        for character in text.chars().rev() {
            let head: Value = pool.intern(Form::Scalar(Int::from(u32::from(character))));
            list = pool.intern(Form::Node(CtorIx::CONS, Box::new([head, list])));
        }
        Pattern::Constant(list)
    }

    pub(super) fn negated_float(
        &mut self,
        number: ConstantNo,
        scalar: Scalar,
        ty: TypeIx,
    ) -> Result<Pattern, Error> {
        if let Pattern::Constant(value) = self.constant(number, ty)?
            && let &Form::Scalar(key) = self.linker.constants.form(value)
        {
            let negated: Form = Form::Scalar(scalar.float_key(-scalar.float_value(key)));
            return Ok(Pattern::Constant(self.linker.constants.intern(negated)));
        }
        Err(self.mismatch(ty))
    }

    pub(super) fn constant(&self, number: ConstantNo, ty: TypeIx) -> Result<Pattern, Error> {
        match &self.inferred.constants[number as usize] {
            (_, found) if *found != ty => Err(self.mismatch(ty)),
            (Ok(value), _) => Ok(Pattern::Constant(*value)),
            (Err(error), _) => Err(self.error(error)),
        }
    }
}
