use pbt_harness::prelude::*;

mod library {
    pub enum Three {
        A,
        B,
        C,
    }
    pub enum Two {
        A,
        B,
    }
    pub struct Boxed(pub Box<u8>);
    pub struct Point {
        pub x: u8,
        pub y: u8,
    }
    pub struct Line {
        pub x: u8,
    }
}

spec! {
    extern enum library::Three { A, B }
    extern enum library::Two { A, B, C }
    extern struct library::Boxed(u8);
    extern struct library::Point { x: u8 }
    extern struct library::Line { x: u8, y: u8 }
}

fn main() {}
