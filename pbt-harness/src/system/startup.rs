//! Listing a property before `main` starts.
//!
//! The `inventory` crate does the same, but from 0.3.26 its macro raises a warning in the user's
//! crate that generated code cannot silence.

#[doc(hidden)]
#[macro_export]
macro_rules! __register {
    ($property:path) => {
        const _: () = {
            static __PBT_ENTRY: $crate::__private::Registration =
                $crate::__private::Registration::new(&$property);

            extern "C" fn __pbt_enter() {
                __PBT_ENTRY.enter();
            }

            // SAFETY: the loader calls each pointer in this section once, as a C function. This
            // one takes a lock and stores two pointers, which needs nothing that `main` sets up.
            #[used]
            #[cfg_attr(windows, unsafe(link_section = ".CRT$XCU"))]
            #[cfg_attr(
                target_vendor = "apple",
                unsafe(link_section = "__DATA,__mod_init_func,mod_init_funcs")
            )]
            #[cfg_attr(
                not(any(windows, target_vendor = "apple")),
                unsafe(link_section = ".init_array")
            )]
            static __PBT_START: extern "C" fn() = __pbt_enter;
        };
    };
}
