//! Records, declared as a specification's table gives them.

use std::marker::PhantomData;

/// A value that takes a fixed number of bytes in a file.
pub(crate) trait Field {
    const LEN: u64;
}

/// `N` bytes that are read and not kept: a signature, padding, or a field that no reader needs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bytes<const N: usize>;

/// The offsets of a record's fields, as in `At::<Header>::frame_count`.
pub(crate) struct At<T>(PhantomData<T>);

macro_rules! stored_as_in_memory {
    ($($type:ty),*) => {$(
        impl Field for $type {
            const LEN: u64 = size_of::<Self>() as u64;
        }
    )*};
}

stored_as_in_memory!(bool, u8, u16, i16, u32, i32, f32, [u8; 4], [f32; 3]);

impl<const N: usize> Field for Bytes<N> {
    const LEN: u64 = N as u64;
}

impl<A: Field, B: Field> Field for (A, B) {
    const LEN: u64 = A::LEN + B::LEN;
}

/// Declares a record: each field once, in file order, as `name: Type = nom parser`. A parser may
/// use the fields before it, and the arguments after the record's name.
///
/// It makes the struct and its parser, `Name::grammar`. The types give `Name::LEN` and the offsets
/// [`At`], and a debug build checks them against what each parser takes. A record with a lifetime
/// borrows a field of any length, and so has neither. `impl Name` is for a struct that is
/// declared elsewhere.
macro_rules! record {
    (
        $(#[$meta:meta])*
        $vis:vis struct $name:ident<$a:lifetime> $(($($arg:ident: $arg_type:ty),*))? {
            $($(#[$field_meta:meta])* $field:ident: $type:ty = $parser:expr,)*
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug)]
        #[allow(dead_code, reason = "a field may serve only the parsers after it")]
        $vis struct $name<$a> {
            $($(#[$field_meta])* $vis $field: $type,)*
        }

        impl<$a> $name<$a> {
            #[inline]
            $vis fn grammar(
                $($($arg: $arg_type,)*)?
                input: &$a [u8],
            ) -> $crate::source::grammar::Parsed<$a, Self> {
                $(let (input, $field): (_, $type) = nom::Parser::parse(&mut $parser, input)?;)*
                Ok((input, Self { $($field),* }))
            }
        }
    };
    (
        $(#[$meta:meta])*
        $vis:vis struct $name:ident $(($($arg:ident: $arg_type:ty),*))? {
            $($(#[$field_meta:meta])* $field:ident: $type:ty = $parser:expr,)*
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug)]
        $vis struct $name {
            $($(#[$field_meta])* $vis $field: $type,)*
        }

        record! { $vis impl $name $(($($arg: $arg_type),*))? { $($field: $type = $parser,)* } }
    };
    (
        $vis:vis impl $name:ident $(($($arg:ident: $arg_type:ty),*))? {
            $($field:ident: $type:ty = $parser:expr,)*
        }
    ) => {
        const _: () = {
            use $crate::source::grammar::{At, Field, Parsed};

            #[repr(C)]
            struct Stored {
                $($field: [u8; <$type as Field>::LEN as usize],)*
            }

            impl Field for $name {
                const LEN: u64 = size_of::<Stored>() as u64;
            }

            #[allow(non_upper_case_globals, dead_code, reason = "one for each field, by its name")]
            impl At<$name> {
                $($vis const $field: u64 = std::mem::offset_of!(Stored, $field) as u64;)*
            }

            impl $name {
                #[inline]
                $vis fn grammar($($($arg: $arg_type,)*)? input: &[u8]) -> Parsed<'_, Self> {
                    $(
                        let after = input.get(<$type as Field>::LEN as usize..);
                        let (input, $field): (_, $type) = nom::Parser::parse(&mut $parser, input)?;
                        debug_assert_eq!(after.map(<[u8]>::len), Some(input.len()));
                    )*
                    Ok((input, Self { $($field),* }))
                }
            }
        };
    };
}

pub(crate) use record;
