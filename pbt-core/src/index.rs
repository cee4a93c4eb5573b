//! Newtypes for positions in tables.

/// Declares a `u32` newtype that indexes a `Vec` of each listed element type.
macro_rules! index_type {
    ($(#[$doc:meta])* $vis:vis $name:ident $(for $($element:ty),+)?) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $vis struct $name(pub(crate) u32);

        #[allow(dead_code, reason = "not every index is both made from a usize and read as one")]
        impl $name {
            #[inline(always)]
            pub(crate) const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            pub(crate) const fn index(self) -> usize {
                self.0 as usize
            }
        }

        $($(
            impl std::ops::Index<$name> for Vec<$element> {
                type Output = $element;

                #[inline(always)]
                fn index(&self, at: $name) -> &$element {
                    &self.as_slice()[at.index()]
                }
            }

            impl std::ops::IndexMut<$name> for Vec<$element> {
                #[inline(always)]
                fn index_mut(&mut self, at: $name) -> &mut $element {
                    &mut self.as_mut_slice()[at.index()]
                }
            }
        )+)?
    };
}

pub(crate) use index_type;
