//! Generated code must not depend on the names around it.

#![allow(
    dead_code,
    non_camel_case_types,
    non_upper_case_globals,
    non_snake_case
)]

mod hostile {
    #![no_implicit_prelude]

    struct Result;
    struct Option;
    struct Ok;
    struct Some;
    struct None;
    struct Box;
    struct Vec;
    struct bool;
    struct u32;
    mod core {}
    mod std {}
    const types: u8 = 0;
    const encoder: u8 = 0;
    const decoder: u8 = 0;
    const slot: u8 = 0;

    #[derive(::core::fmt::Debug, ::core::cmp::PartialEq, ::pbt_harness::Term)]
    pub enum r#enum<M, M0> {
        node,
        Bare(M, M0),
        r#match {
            r#type: u8,
            part: u8,
            Upper: u8,
        },
        #[term(var)]
        Var(u8),
        decode(#[term(binds)] ::std::boxed::Box<Self>),
    }

    pub use self::r#enum::*;
}

#[test]
fn names_that_generated_code_might_use() {
    use hostile::{Bare, Var, decode, r#enum, r#match, node};
    assert_round_trips!(r#enum<u8, char>: node, Bare(1, 'a'), decode(Box::new(Var(0))));
    assert_round_trips!(r#enum<u8, char>: r#match { r#type: 1, part: 2, Upper: 3 });
}

macro_rules! declare {
    ($name:ident, $parameter:ident, $field:ty) => {
        #[derive(Debug, PartialEq, pbt_harness::Term)]
        struct $name<$parameter>($field);
    };
}

declare!(Declared, T, T);

#[test]
fn a_type_declared_by_a_macro() {
    assert_round_trips!(Declared<u8>: Declared(1));
}

/// The methods that a test of round trips is likely to have in scope.
trait Codec: Sized {
    fn describe() -> &'static str;
    fn encode(&self) -> u8;
    fn decode(byte: u8) -> Self;
}

impl Codec for i8 {
    fn describe() -> &'static str {
        "signed"
    }

    fn encode(&self) -> u8 {
        self.cast_unsigned()
    }

    fn decode(byte: u8) -> Self {
        byte.cast_signed()
    }
}

#[test]
fn methods_of_a_trait_of_the_user() {
    use pbt_harness::prelude::*;

    fn copy<T: Term<M> + Codec, M>(value: &T) -> (&'static str, T) {
        (T::describe(), T::decode(value.encode()))
    }

    assert_eq!(i8::decode(255), -1);
    assert_eq!(copy(&-1), ("signed", -1i8));
}
