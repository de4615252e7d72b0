//! Macros that compile only while a type keeps the shape that is written in them.

use std::panic::{RefUnwindSafe, UnwindSafe};

/// The traits that the compiler gives a type unasked, and that a new private field can take away.
pub trait AutoTraits: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> AutoTraits for T {}

/// The type implements each of these traits.
macro_rules! implements {
    ($type:ty: $($bound:path),+) => {
        const _: () = {
            const fn check<T>() where $(T: $bound),+ {}
            check::<$type>()
        };
    };
}

/// The struct has these public fields, of these types. It may have more.
macro_rules! open_struct {
    ($name:ident $(<$life:lifetime>)? { $($field:ident: $type:ty),+ $(,)? }) => {
        const _: () = {
            fn check$(<$life>)?(value: &mut $name$(<$life>)?) {
                // A reference could be coerced from another type of field, which a raw pointer cannot.
                $(let _: *mut $type = &raw mut value.$field;)+
            }
        };
    };
}

/// The struct has just these fields, so a user can build it and take it apart without `..`.
macro_rules! closed_struct {
    ($name:ident $(<$life:lifetime>)? { $($field:ident: $type:ty),+ $(,)? }) => {
        open_struct!($name$(<$life>)? { $($field: $type),+ });
        const _: () = {
            fn check$(<$life>)?($name { $($field),+ }: $name$(<$life>)?) -> $name$(<$life>)? {
                $name { $($field),+ }
            }
        };
    };
}

/// The enum has these variants, with fields of these types. It may have more variants.
macro_rules! variants {
    ($name:ident { $($variant:ident $(($field:ty))?),+ $(,)? }) => {
        $(variants!($name::$variant $(($field))?);)+
    };
    ($name:ident::$variant:ident) => {
        const _: fn($name) -> bool = |value| matches!(value, $name::$variant);
        const _: $name = $name::$variant;
    };
    ($name:ident::$variant:ident($field:ty)) => {
        const _: fn($name) -> bool = |value| matches!(value, $name::$variant(_));
        const _: fn($field) -> $name = $name::$variant;
    };
}

/// The enum has no fields, and starts with these variants, which `as` numbers from 0. More may follow.
macro_rules! open_enum {
    ($name:ident { $($variant:ident),+ $(,)? }) => {
        variants!($name { $($variant),+ });
        const _: () = {
            enum Released { $($variant),+ }
            $(assert!($name::$variant as usize == Released::$variant as usize);)+
        };
    };
}

/// The enum has just these variants, so a user's `match` needs no last arm.
macro_rules! closed_enum {
    ($name:ident { $($variant:ident),+ $(,)? }) => {
        open_enum!($name { $($variant),+ });
        const _: fn($name) = |($($name::$variant)|+)| {};
    };
}
