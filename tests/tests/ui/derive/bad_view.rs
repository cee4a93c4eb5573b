use pbt_harness::prelude::*;

#[derive(Term)]
#[term(view = u8, from = NoInto)]
struct NoInto(u8);

#[derive(Term)]
#[term(view = "u8", from = Quoted, into = |it| it.0)]
struct Quoted(u8);

#[derive(Term)]
#[term(view = u8, from = Marked, into = |it| it.0)]
struct Marked(#[term(skip)] u8);

#[derive(Term)]
#[term(view = u8, from = |n| n > 0, into = |it| it.0)]
struct WrongFrom(u8);

#[derive(Term)]
#[term(view = u8, from = WrongInto, into = |it| it.0 > 0)]
struct WrongInto(u8);

spec! {
    extern type std::ffi::CString;
    extern type std::task::Poll<u8> { view = u8, from = Self::Ready, into = |_| 0 }
}

fn main() {}
