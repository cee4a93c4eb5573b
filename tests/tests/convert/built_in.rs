use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasherDefault, DefaultHasher};
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

#[test]
fn integers_at_their_limits() {
    macro_rules! limits {
        ($($ty:ty)*) => {$(
            assert_round_trips!($ty: <$ty>::MIN, <$ty>::MIN + 1, 0, 1, <$ty>::MAX - 1, <$ty>::MAX);
        )*};
    }
    limits!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
}

#[test]
fn integers_around_each_power_of_two() {
    for power in (0..127).map(|bits| 1_i128 << bits) {
        assert_round_trips!(i128: power - 1, power, -power, -power - 1);
    }
}

#[test]
fn floats_keep_their_bits() {
    macro_rules! bits {
        ($($ty:ident)*) => {$(
            let payload = $ty::from_bits($ty::NAN.to_bits() | 5);
            for value in [0.0, 1.5, $ty::from_bits(1), $ty::MAX, $ty::INFINITY, $ty::NAN, payload] {
                for signed in [value, -value] {
                    assert_eq!(through_rules!($ty, signed).to_bits(), signed.to_bits());
                }
            }
        )*};
    }
    bits!(f32 f64);
}

#[test]
fn text_and_truth() {
    assert_round_trips!(bool: false, true);
    assert_round_trips!(char: '\0', '\u{d7ff}', '\u{e000}', char::MAX);
    assert_round_trips!(String: String::new(), "a\"\n\0é🦀".to_owned());
}

#[test]
fn tuples_arrays_and_sums() {
    type Twelve = (u8, i8, u8, i8, u8, i8, u8, i8, u8, i8, bool, char);
    assert_round_trips!(((), (u8,), PhantomData<str>): ((), (1,), PhantomData));
    assert_round_trips!(Twelve: (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, true, 'l'));
    assert_round_trips!([u8; 0]: []);
    assert_round_trips!([[u8; 2]; 3]: [[1, 2], [3, 4], [5, 6]]);
    assert_round_trips!(Option<Option<u8>>: None, Some(None), Some(Some(0)));
    assert_round_trips!(Result<u8, i8>: Ok(1), Err(1));
}

#[test]
fn collections() {
    type Fixed = BuildHasherDefault<DefaultHasher>;
    assert_round_trips!(Vec<Vec<u8>>: vec![], vec![vec![], vec![2, 1, 2]]);
    assert_round_trips!(VecDeque<u8>: [3, 1, 2].into());
    assert_round_trips!(BTreeSet<i8>: (-5..5).collect());
    assert_round_trips!(HashSet<u8>: (0..50).collect());
    assert_round_trips!(HashSet<u8, Fixed>: (0..50).collect());
    assert_round_trips!(BTreeMap<u8, bool>: [].into(), [(2, true), (1, false)].into());
    assert_round_trips!(HashMap<String, u8, Fixed>: (0..50).map(|n| (n.to_string(), n)).collect());
}

#[test]
fn pointers() {
    assert_round_trips!(Box<Rc<Arc<u8>>>: Box::new(Rc::new(Arc::new(1))));
    assert_round_trips!((Box<str>, Rc<str>, Arc<str>): ("a".into(), "b".into(), "c".into()));
    assert_round_trips!((Box<[u8]>, Rc<[u8]>, Arc<[u8]>): ([1].into(), [].into(), [2, 3].into()));
    assert_round_trips!(Cow<'static, str>: "a".into());
}
