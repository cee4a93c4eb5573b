use std::cell::{Cell, RefCell};
use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeSet, BinaryHeap, HashMap, LinkedList};
use std::ffi::OsString;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::num::{NonZero, NonZeroI8, NonZeroU8, Saturating, Wrapping};
use std::ops::{Bound, Range, RangeInclusive};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Mutex, RwLock};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use pbt_harness::prelude::*;
use pbt_harness::relations::{self, view};
use pbt_tests::{on_stack, panic_message};

use crate::running::{Package, assert_has, error, failure};

type Unsigned = (NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<usize>);
type Signed = (
    NonZeroI8,
    NonZero<i32>,
    NonZero<i64>,
    NonZero<i128>,
    NonZero<isize>,
);

survives! {
    range: Range<i32>, |r| r.len() < 100 => "0..100";
    range_inclusive: RangeInclusive<u8>, |r| !r.contains(&100) => "0..=100";
    bound: Bound<u16>, |b| !matches!(b, Bound::Excluded(100..)) => "Excluded(100)";
    ordering: Ordering, |o| o.is_le() => "Greater";
    reverse: Reverse<u32>, |r| r > Reverse(100) => "Reverse(100)";
    wrapping: Wrapping<u8>, |w| w + Wrapping(100) > w => "156";
    saturating: Saturating<i8>, |s| (s - Saturating(100)).0 > i8::MIN => "-28";
    non_zero_u8: NonZero<u8>, |n| n.get() > 100 => "1";
    non_zero_i16: NonZero<i16>, |n| n.get() > -100 => "-100";
    non_zero_u128: NonZero<u128>, |n| n.ilog2() < 64 => "18446744073709551616";
    the_other_non_zeros: (Unsigned, Signed), |all| all.0.2.get() < 100 => "((1, 1, 100, 1), (1, 1, 1, 1, 1))";
    duration: Duration, |d| d.as_secs() < 60 || d.subsec_millis() < 500 => "60.5s";
    system_time: SystemTime, |t| t >= UNIX_EPOCH - Duration::from_secs(99)
        => &format!("{:?}", UNIX_EPOCH - Duration::from_secs(100));
    ipv4: Ipv4Addr, |ip| ip.octets()[0] < 10 => "10.0.0.0";
    ipv6: Ipv6Addr, |ip| ip.segments()[0] == 0 => "1::";
    ip: IpAddr, |ip| ip.is_ipv4() || ip.is_unspecified() => "::1";
    socket_v4: SocketAddrV4, |at| at.port() < 1024 => "0.0.0.0:1024";
    socket_v6: SocketAddrV6, |at| at.scope_id() < 7 => "[::%7]:0";
    socket: SocketAddr, |at| at.is_ipv4() || at.port() < 80 => "[::]:80";
    path: PathBuf, |path| path.to_str().unwrap().chars().count() < 3 => r#""aaa""#;
    os_string: OsString, |text| text.to_str().unwrap().chars().count() < 3 => r#""aaa""#;
    heap: BinaryHeap<i32>, |heap| heap.len() < 3 || heap.peek() < Some(&100) => "[100, 0, 0]";
    heap_of_pairs: BinaryHeap<Reverse<(u8, bool)>>,
        |heap| heap.len() < 2 || heap.peek().unwrap().0.0 < 9
        => "[Reverse((9, false)), Reverse((9, false))]";
    linked_list: LinkedList<u8>, |list| list.len() < 2 || list.back() < Some(&100) => "[0, 100]";
    cell: Cell<u8>, |cell| cell.get() < 100 => "Cell { value: 100 }";
    ref_cell: RefCell<Vec<u8>>, |cell| cell.borrow().len() < 2 => "RefCell { value: [0, 0] }";
    mutex: Mutex<u8>, |lock| *lock.lock().unwrap() < 100 => &format!("{:?}", Mutex::new(100));
    rw_lock: RwLock<u8>, |lock| *lock.read().unwrap() < 100 => &format!("{:?}", RwLock::new(100));
    nested: Vec<Option<(NonZeroU8, Duration)>>, |all| all.iter().flatten().count() < 2
        => "[Some((1, 0ns)), Some((1, 0ns))]";
}

spec! {
    rel holds_back(Range<u8>, Bound<Reverse<u8>>, Ordering);
    holds_back(Range { start, end }, Bound::Included(Reverse(n)), Ordering::Less) :-
        start <= n, n < end;
    holds_back(Range { start: 0, .. }, Bound::Unbounded, Ordering::Equal);

    rel loopback(SocketAddr, u16);
    loopback(SocketAddr::V4(at), port) :- view(at, (ip, port)), view(ip, 0x7f00_0001);
}

#[test]
fn public_fields_match_as_in_rust() {
    let range = 3..5u8;
    let inside = solve!(|n| holds_back(range, Bound::Included(Reverse(n)), _));
    assert_eq!(inside.collect::<Vec<_>>(), [3, 4]);
    let (zero, one) = (Wrapping(0u8), Saturating(1u8));
    assert!(holds!((zero == Wrapping(0), one == Saturating(1))));
    let home = solve!(|at| loopback(at, 80)).next();
    assert_eq!(home, Some("127.0.0.1:80".parse().unwrap()));
}

#[test]
fn views_are_as_documented() {
    let before = UNIX_EPOCH - Duration::from_millis(1_250);
    assert!(holds!(view(before, (-2, 750_000_000))));
    assert!(holds!(view({ Duration::MAX }, (u64::MAX, 999_999_999))));
    assert!(holds!(view({ Ipv6Addr::LOCALHOST }, 1)));
    assert!(holds!(view({ 1..=3u8 }, (1, 3))));
    assert!(holds!(view({ Path::new("a/b") }, "a/b")));
    assert!(holds!(view(
        { BinaryHeap::from([2u8, 3, 1, 2]) },
        [1, 2, 2, 3]
    )));
    assert!(holds!(view({ LinkedList::from([2u8, 1]) }, [2, 1])));
    assert!(holds!(view({ RefCell::new(Box::new(2u8)) }, 2)));
}

#[test]
fn what_a_constructor_refuses_is_a_constraint() {
    assert!(!holds!(exists |d: Duration, n| (view(d, (_, n)), n >= 1_000_000_000)));
    assert!(!holds!(exists |n: NonZero<i64>| view(n, 0)));
    assert!(!holds!(exists |heap: BinaryHeap<u8>| view(heap, [2, 1])));
    assert_eq!(solve!(|n: NonZeroU8| any(n)).count(), 255);
    assert_eq!(solve!(|n: NonZeroI8| any(n)).count(), 255);
    let small = generate!("height 1", |n: NonZeroI8| any(n));
    assert_eq!(small.map(NonZero::get).collect::<Vec<_>>(), [1, -1, 2]);
    assert_eq!(generate!("height 1", |d: Duration| any(d)).count(), 9);
}

#[test]
fn an_open_hole_takes_a_value_that_exists() {
    let open = solve!(|n: (NonZeroI8, [NonZeroU8; 1])| true).next();
    assert_eq!(format!("{open:?}"), "Some((1, [1]))");
}

#[pbt_property(seed = 1, cases = 300)]
fn times_round_trip_over_their_whole_range(time: SystemTime, length: Duration) -> bool {
    solve!(|copy| copy == (time, length)).next() == Some((time, length))
}

#[pbt_property(seed = 1, cases = 300)]
fn paths_that_rust_takes_for_one_are_not_both_keys(
    _set: BTreeSet<PathBuf>,
    _map: HashMap<(bool, PathBuf), u8>,
) {
}

#[test]
fn a_value_with_no_view_is_an_error() {
    let cell = RefCell::new(1u8);
    let _borrowed = cell.borrow_mut();
    assert_has(
        &panic_message(|| holds!(view(cell, 1))),
        "it is mutably borrowed",
    );
    let lock = Mutex::new(1u8);
    let _held = lock.lock();
    assert_has(
        &panic_message(|| holds!(view(lock, 1))),
        "`Mutex<u8>`: it is locked",
    );
    let mut range = 1..=1u8;
    range.next();
    assert_has(
        &panic_message(|| holds!(view(range, _))),
        "iterated to its end",
    );
}

#[test]
#[cfg(unix)]
fn a_path_that_is_not_unicode_is_an_error() {
    let path = PathBuf::from(<OsString as std::os::unix::ffi::OsStringExt>::from_vec(
        vec![255],
    ));
    assert_has(
        &panic_message(|| holds!(view(path, _))),
        "it is not Unicode",
    );
}

#[derive(Term)]
struct Link(Option<Rc<RefCell<Link>>>);

#[test]
fn a_value_that_holds_itself_is_an_error() {
    on_stack(2 << 20, || {
        let link = Rc::new(RefCell::new(Link(None)));
        link.borrow_mut().0 = Some(Rc::clone(&link));
        assert_has(&panic_message(|| holds!(any(link))), "holds itself");
    });
}

#[derive(Debug, PartialEq, Term)]
enum Exp {
    #[term(var)]
    Var(usize),
    Lam(#[term(binds)] Box<Exp>),
    Thunk(RefCell<Box<Exp>>),
}

survives! {
    a_variable_in_a_cell: Exp,
        |exp| !format!("{exp:?}").contains("value: Var") => "Lam(Thunk(RefCell { value: Var(0) }))";
}

#[pbt_property(given = relations::length(lengths, 200))]
#[ignore]
fn long(lengths: Vec<Duration>) -> bool {
    lengths.is_empty()
}

#[test]
fn a_certificate_may_share_a_view() {
    let (values, certificate) = failure("standard::long", None);
    assert_has(&certificate, " where ");
    assert_eq!(failure("standard::long", Some(&certificate)).0, values);
}

#[pbt_property]
#[ignore]
fn never(_n: NonZeroU8, _d: Duration) -> bool {
    false
}

#[test]
fn text_cannot_forge_a_value() {
    let certificate = failure("standard::never", None).1;
    for (old, new) in [("term 1", "term 0"), ("(0, 0)", "(0, 1000000000)")] {
        assert_has(&certificate, old);
        let report = error("standard::never", Some(&certificate.replace(old, new)));
        assert_has(&report, "its `from` refuses it");
    }
    let package = Package::new();
    package.run("standard::never");
    package.edit("(0, 0)", "(0, 1000000000)");
    let report = package.run("standard::never");
    assert_has(&report, "`(0, 1000000000)` is the view of no `Duration`");
    assert!(!report.contains("replayed from"), "{report}");
}
