//! The values of built-in types that code treats apart.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::path::PathBuf;

use pbt_harness::prelude::*;

use crate::sample::{assert_within, cases, drawn, share};

#[test]
fn a_lone_float_is_subnormal_now_and_then() {
    let floats = cases!(1_000, |x: f64| any(x));
    assert!(floats.iter().filter(|it| it.is_subnormal()).count() >= 5);
    assert!(floats.iter().any(|it| (1e-18..1e-12).contains(it)));
}

#[test]
fn addresses_lie_in_the_special_networks_and_outside_them() {
    let addresses = cases!(1_000, |ip: Ipv4Addr| any(ip));
    let kinds: [fn(&Ipv4Addr) -> bool; 4] = [
        Ipv4Addr::is_private,
        Ipv4Addr::is_loopback,
        Ipv4Addr::is_link_local,
        |it| (11..100).contains(&it.octets()[0]),
    ];
    for kind in kinds {
        assert_within(share(drawn(&addresses), kind), 1..=30);
    }
    let sockets = cases!(1_000, |socket: SocketAddr| any(socket));
    let is_mapped = |ip: IpAddr| ip.to_canonical() != ip;
    assert_within(share(drawn(&sockets), |it| is_mapped(it.ip())), 1..=30);
}

#[test]
fn paths_have_parts_and_extensions() {
    let paths = cases!(1_000, |path: PathBuf| any(path));
    let is_full = |it: &PathBuf| it.components().count() >= 3 && it.extension().is_some();
    assert_within(share(drawn(&paths), is_full), 5..=60);
}

#[test]
fn favourites_are_listed_once() {
    let listed: Vec<PathBuf> = generate!("sze 3 _", |path: PathBuf| any(path)).collect();
    let distinct = std::collections::BTreeSet::from_iter(listed.iter().map(|it| it.as_os_str()));
    assert_eq!(distinct.len(), listed.len());
    assert!(listed.len() >= 3);
}

#[test]
fn a_lone_integer_is_often_drawn_evenly() {
    let numbers = cases!(1_000, |n: u64| any(n));
    let is_middling = |n: &u64| (u64::MAX / 5..u64::MAX / 5 * 2).contains(n);
    assert!(numbers.iter().filter(|it| is_middling(it)).count() >= 25);
}

#[test]
fn favourites_take_the_steps_that_other_values_do() {
    let paths = generate!("random <c> sze 4 0", |path: PathBuf| any(path)).seed(1);
    let lists = generate!("sized 4..=4", |ips: Vec<Ipv4Addr>| any(ips)).seed(1);
    assert!(
        paths
            .take(100)
            .all(|it| it.to_str().unwrap().chars().count() == 3)
    );
    assert!(lists.take(100).all(|it| it.len() == 3));
}

#[test]
fn an_unsigned_integer_with_only_a_maximum_covers_its_range() {
    let pairs = cases!(1_000, |pair: [u32; 4]| exists
        | n
        | (pair == [n, _, _, _], n <= 1_000_000));
    assert_within(
        share(drawn(&pairs), |it| (100_000..900_000).contains(&it[0])),
        22..=70,
    );
}
