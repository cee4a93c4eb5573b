//! What shows only in the heap. Round trips of derived types are in the `tests` package.

use std::any::TypeId;
use std::cmp::Ordering;
use std::collections::{BTreeMap, HashMap, HashSet};

use super::*;
use crate::error::{Error, ErrorKind};
use crate::term::{Cell, Heap, MAX_ARITY, Scope};
use crate::types::{CtorIx, Int, Notation, TypeIx, Types};

/// Implemented as `#[derive(Term)]` would.
#[derive(Debug, PartialEq)]
enum Exp {
    Var(u8),
    Lam(Box<Exp>),
}

fn lams(count: usize, index: u8) -> Exp {
    (0..count).fold(Exp::Var(index), |body, _| Exp::Lam(body.into()))
}

impl Describe<()> for Exp {
    type Bare = Self;

    fn describe_term(types: &mut Types) -> TypeIx {
        declare_derived::<Self, _>(types, true, |types| {
            let exp = Self::describe_term(types);
            let body = declare_function(types, exp, exp);
            vec![("Lam", Notation::Positional, vec![("", body)])]
        })
    }
}

impl Encode<()> for Exp {
    fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
        match self {
            Self::Var(index) => index.encode_variable(encoder, slot, TypeId::of::<Self>()),
            Self::Lam(body) => {
                let field = encoder.variant(slot, 0, 1);
                let inside = encoder.open(field, TypeId::of::<Self>(), None);
                body.encode_term(encoder, inside);
                encoder.close();
            }
        }
    }
}

impl Term<()> for Exp {
    fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
        let node = decoder.variant(part);
        match node.variant {
            0 => {
                let binder = decoder.open(node.field(0));
                let body = Box::decode_term(decoder, binder.body);
                decoder.close(binder);
                body.map(Self::Lam)
            }
            Node::VARIABLE => u8::decode_variable(decoder, node).map(Self::Var),
            _ => decoder.other(node),
        }
    }
}

#[derive(Default)]
struct World {
    heap: Heap,
    types: Types,
    scope: Scope,
}

impl World {
    fn put<T: Encode<M> + ?Sized, M>(&mut self, value: &T) -> Result<Cell, Error> {
        T::describe_term(&mut self.types);
        Exchange::new(&mut self.heap, &self.types, self.scope, &[]).put(value)
    }

    fn get<T: Term<M>, M>(&mut self, term: Cell) -> Result<T, Error> {
        T::describe_term(&mut self.types);
        Exchange::new(&mut self.heap, &self.types, self.scope, &[term]).get(0)
    }

    fn name<T: Describe<M>, M>(&mut self) -> Cell {
        self.heap
            .name(self.scope, T::describe_term(&mut self.types))
    }

    fn forall<T: Describe<M>, M>(&mut self) -> Cell {
        let name = self.name::<T, M>();
        self.scope = name.scope();
        name
    }

    fn lam(&mut self, name: Cell, body: Cell) -> Cell {
        let lambda = self.heap.lambda(name, body);
        self.heap.node(CtorIx::FIRST, &[lambda])
    }

    fn compare<T: Encode<M>, M>(&mut self, a: &T, b: &T) -> Ordering {
        let (a, b) = (self.put(a).unwrap(), self.put(b).unwrap());
        self.heap.compare(a, b)
    }
}

#[track_caller]
fn assert_refused<T>(result: Result<T, Error>, reason: &str) {
    let error = result.err().expect("no error");
    assert_eq!(error.kind(), ErrorKind::BadValue);
    assert!(error.to_string().contains(reason), "{error}");
}

#[test]
fn types_are_named_and_shared_as_rules_see_them() {
    let mut types = Types::default();
    let boxed =
        <&HashMap<Box<str>, (Option<Box<Exp>>, &[u8], [char; 2])>>::describe_term(&mut types);
    let bare = <HashMap<String, (Option<Exp>, Vec<u8>, [char; 2])>>::describe_term(&mut types);
    assert_eq!(boxed, bare);
    let name = "HashMap<String, (Option<Exp>, Vec<u8>, [char; 2])>";
    assert_eq!(types.name(bare), name);
}

#[test]
fn term_order_is_the_derived_order() {
    let lists = [vec![], vec![None], vec![None, Some(0)], vec![Some(-1)]];
    let numbers = [i128::MIN, -1, 0, 1 << 60, i128::MAX];
    let values = lists.iter().flat_map(|list| numbers.map(|n| (list, n)));
    let mut world = World::default();
    for a in values.clone() {
        for b in values.clone() {
            assert_eq!(world.compare(&a, &b), a.cmp(&b), "{a:?} and {b:?}");
        }
    }
}

#[test]
fn term_order_ignores_bound_names_and_length() {
    let mut world = World::default();
    assert_eq!(world.compare(&lams(2, 1), &lams(2, 1)), Ordering::Equal);
    assert_eq!(world.compare(&lams(2, 1), &lams(2, 0)), Ordering::Less);
    let long = |last: u8| Vec::from_iter(std::iter::repeat_n(0, 500_000).chain([last]));
    assert_eq!(world.compare(&long(1), &long(0)), Ordering::Greater);
}

#[test]
fn hash_tables_become_sorted_lists() {
    let mut world = World::default();
    let entries = || (0..40_u8).map(|key| (key, key % 3));
    let map = world.put(&HashMap::<_, _>::from_iter(entries())).unwrap();
    assert_eq!(world.get(map), Ok(Vec::from_iter(entries())));
    let set = world.put(&HashSet::<_>::from_iter(entries())).unwrap();
    assert_eq!(world.get(set), Ok(Vec::from_iter(entries())));
}

#[test]
fn a_map_never_loses_an_entry() {
    let mut world = World::default();
    let entries = world.put(&[(1, 'a'), (1, 'b')][..]).unwrap();
    assert_refused(world.get::<BTreeMap<i32, char>, _>(entries), "lose one");
}

#[test]
fn only_terms_without_free_names_are_marked_closed() {
    let mut world = World::default();
    let outer = world.put(&lams(2, 1)).unwrap();
    let lambda = world.heap.arg(outer, 0);
    assert!(outer.is_closed() && lambda.is_closed());
    assert!(!world.heap.arg(lambda, 1).is_closed());
    world.forall::<Exp, _>();
    assert!(!world.put(&vec![lams(1, 1)]).unwrap().is_closed());
    assert!(world.put(&vec![lams(1, 0)]).unwrap().is_closed());
}

#[test]
fn the_innermost_binder_of_a_name_wins() {
    let mut world = World::default();
    let (x, y) = (world.name::<Exp, _>(), world.name::<Exp, _>());
    let term = [x, y, x, y]
        .iter()
        .fold(y, |body, &name| world.lam(name, body));
    assert_eq!(world.get(term), Ok(lams(4, 1)));
}

#[test]
fn a_redex_is_reduced() {
    let mut world = World::default();
    let (x, y) = (world.name::<Exp, _>(), world.name::<Exp, _>());
    let constant = world.lam(y, x);
    let function = world.heap.lambda(x, constant);
    let redex = world.heap.application(function, y, world.heap.name_type(y));
    let term = world.lam(y, redex);
    assert_eq!(world.get(term), Ok(lams(2, 1)));
}

#[test]
fn fresh_constants_are_free_variables() {
    let mut world = World::default();
    let outer = world.forall::<Exp, _>();
    world.forall::<bool, _>();
    let inner = world.forall::<Exp, _>();
    assert_eq!(world.put(&Exp::Var(0)), Ok(inner));
    assert_eq!(world.put(&Exp::Var(1)), Ok(outer));
    let under = world.put(&lams(1, 2)).unwrap();
    assert_eq!(world.get(under), Ok(lams(1, 2)));
    assert_refused(world.put(&Exp::Var(2)), "only 2 binders");
    world.scope = Scope::ROOT;
    assert_refused(world.get::<Exp, _>(under), "binder is not in reach");
}

#[test]
fn a_hole_has_no_value() {
    let mut world = World::default();
    let hole = world.heap.variable(Scope::ROOT);
    let open_list = world.heap.node(CtorIx::CONS, &[Cell::NIL, hole]);
    let open_lam = world.heap.node(CtorIx::FIRST, &[hole]);
    let name = world.name::<Exp, _>();
    let deep = (0..100).fold(hole, |body, _| world.lam(name, body));
    assert_refused(world.get::<u8, _>(hole), "a `u8`: the rules leave it");
    assert_refused(world.get::<Vec<()>, _>(open_list), "a `Vec<()>`: the");
    assert_refused(world.get::<Exp, _>(open_lam), "a binder's body: the");
    assert_refused(world.get::<Exp, _>(deep), "a `Exp`: the rules leave it");
    assert_eq!(world.heap.note(name), 0);
}

#[test]
fn a_fresh_constant_needs_a_variant_to_stand_for_it() {
    let mut world = World::default();
    let constant = world.forall::<Option<u8>, _>();
    let result = world.get::<Option<u8>, _>(constant);
    assert_refused(result, "no `#[term(var)]` variant");
}

#[test]
fn numbers_never_wrap() {
    let mut world = World::default();
    let (large, surrogate) = (world.heap.int(Int::ONE << 64), world.put(&0xd800).unwrap());
    assert_refused(world.get::<u64, _>(large), "outside that type");
    assert_refused(world.get::<char, _>(surrogate), "outside that type");
    let (x, y) = (world.name::<Exp, _>(), world.name::<Exp, _>());
    let inner = (0..256).fold(x, |body, _| world.lam(y, body));
    let far = world.lam(x, inner);
    assert_refused(world.get::<Exp, _>(far), "index 256 does not fit the `u8`");
}

#[test]
fn arrays_have_a_limit() {
    let mut world = World::default();
    let longest = world.put(&[7_u8; MAX_ARITY]).unwrap();
    assert_eq!(world.get(longest), Ok([7_u8; MAX_ARITY]));
    let reason = "`[u8; 16384]` has 16384 elements; the limit is 16383";
    assert_refused(world.put(&[7_u8; MAX_ARITY + 1]), reason);
}

#[test]
fn enums_have_a_limit() {
    let mut types = Types::default();
    declare_derived::<Exp, _>(&mut types, false, |_| {
        vec![("A", Notation::Unit, vec![]); 16_385]
    });
    assert_refused(types.check(), "`Exp` has 16385 variants");
}
