//! The types of `std` that have private fields and a parameter, with their views.

use std::any::TypeId;
use std::cell::{Cell, RefCell};
use std::collections::{BinaryHeap, LinkedList};
use std::ops::{Bound, RangeBounds, RangeInclusive};
use std::sync::{Mutex, RwLock, TryLockError, TryLockResult};

use super::collections::encode_elements;
use crate::convert::encoder::Unsorted;
use crate::convert::restated::BuiltIn;
use crate::convert::view::declare_std;
use crate::convert::{Decoder, Describe, Encode, Encoder, Part, Slot, Term, Viewed};
use crate::types::{Accepts, CtorIx, TypeIx, Types};

/// Implements all but [`Encode`]. `$from` takes any view, and asks `$bound` of the parameter.
macro_rules! made {
    ($name:ident as $view:ty, $accepts:ident, $from:expr $(, T: $bound:ident)?) => {
        impl<T> BuiltIn for $name<T> {}

        impl<T> Viewed<(), $view> for $name<T> {}

        impl<T: Describe<M>, M> Describe<M> for $name<T> {
            type Bare = $name<T::Bare>;

            fn describe_term(types: &mut Types) -> TypeIx {
                declare_std::<Self::Bare>(types, <$view>::describe_term, Accepts::$accepts)
            }
        }

        impl<T: Term<M> $(+ $bound)?, M> Term<M> for $name<T> {
            fn decode_term(decoder: &mut Decoder<'_>, part: Part) -> Option<Self> {
                decoder.view::<Self, $view, _>(part, |view| Some($from(view)))
            }
        }
    };
}

made!(RangeInclusive as (T, T), All, |(start, end)| start..=end);
made!(LinkedList as Vec<T>, All, Self::from_iter);
made!(BinaryHeap as Vec<T>, Sorted, Self::from, T: Ord);
made!(Cell as T, All, Self::new, T: Copy);
made!(RefCell as T, All, Self::new);
made!(Mutex as T, All, Self::new);
made!(RwLock as T, All, Self::new);

impl<T: Encode<M>, M> Encode<M> for RangeInclusive<T> {
    fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
        match self.end_bound() {
            Bound::Included(end) => encoder.view(&(self.start(), end), slot),
            _ => encoder.refuse::<Self>("it has been iterated to its end, which no view can say"),
        }
    }
}

impl<T: Encode<M>, M> Encode<M> for LinkedList<T> {
    fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
        let inside: Slot = encoder.node(slot, CtorIx::FIRST, 1);
        if let Some(first) = encoder.list(inside, self.len()) {
            encode_elements(self.iter(), encoder, first, T::encode_term);
        }
    }
}

impl<T: Encode<M>, M> Encode<M> for BinaryHeap<T> {
    fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
        let inside: Slot = encoder.node(slot, CtorIx::FIRST, 1);
        if let Some(first) = encoder.list(inside, self.len()) {
            encoder.sort_later(Unsorted {
                first,
                length: self.len(),
                list: TypeId::of::<Vec<T::Bare>>(),
                may_repeat: true,
            });
            encode_elements(self.iter(), encoder, first, T::encode_term);
        }
    }
}

impl<T: Encode<M> + Copy, M> Encode<M> for Cell<T> {
    fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
        encoder.view(&self.get(), slot);
    }
}

impl<T: Encode<M>, M> Encode<M> for RefCell<T> {
    fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
        match self.try_borrow() {
            Ok(content) => encoder.view(&*content, slot),
            Err(_) => encoder.refuse::<Self>("it is mutably borrowed"),
        }
    }
}

/// Waiting for a lock that this thread holds would never end. Poison is no part of a view.
fn acquired<Guard>(attempt: TryLockResult<Guard>) -> Option<Guard> {
    match attempt {
        Ok(guard) => Some(guard),
        Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
        Err(TryLockError::WouldBlock) => None,
    }
}

macro_rules! locks {
    ($($name:ident $acquire:ident),*) => {$(
        impl<T: Encode<M>, M> Encode<M> for $name<T> {
            fn encode_term<'v>(&'v self, encoder: &mut Encoder<'v>, slot: Slot) {
                match acquired(self.$acquire()) {
                    Some(content) => encoder.view(&*content, slot),
                    None => encoder.refuse::<Self>("it is locked"),
                }
            }
        }
    )*};
}

locks!(Mutex try_lock, RwLock try_read);
