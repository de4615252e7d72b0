//! How values are laid out in a record: little-endian, with no padding.

use crate::geom::{Affine, Vec3};
use byteorder::{LittleEndian, ReadBytesExt};
use nalgebra::Matrix3;

/// Items of a list that room is made for ahead of reading them: as many as the longest run has points.
const MOST_RESERVED: usize = 4096;

/// A value that can be written into a record and read back.
pub(super) trait Wire: Sized {
    fn put(&self, out: &mut Vec<u8>);
    /// Reads from the front of `bytes`. `None` if they are too few or mean nothing.
    fn get(bytes: &mut &[u8]) -> Option<Self>;
}

macro_rules! wire_number {
    ($($type:ty => |$bytes:ident| $read:expr),*) => {$(
        impl Wire for $type {
            fn put(&self, out: &mut Vec<u8>) {
                out.extend_from_slice(&self.to_le_bytes());
            }

            fn get($bytes: &mut &[u8]) -> Option<Self> {
                $read
            }
        }
    )*};
}

wire_number! {
    u8 => |bytes| bytes.read_u8().ok(),
    u16 => |bytes| bytes.read_u16::<LittleEndian>().ok(),
    u32 => |bytes| bytes.read_u32::<LittleEndian>().ok(),
    u64 => |bytes| bytes.read_u64::<LittleEndian>().ok(),
    f64 => |bytes| bytes.read_f64::<LittleEndian>().ok().filter(|number| number.is_finite())
}

/// A struct is its fields, in the order listed.
macro_rules! wire_structs {
    ($($type:ident { $($field:ident),* })*) => {$(
        impl Wire for $type {
            fn put(&self, out: &mut Vec<u8>) {
                $(self.$field.put(out);)*
            }

            fn get(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: Wire::get(bytes)?),* })
            }
        }
    )*};
}

/// An enum is a byte that says which variant, then that variant's fields.
macro_rules! wire_enums {
    ($($type:ident { $($tag:literal => $variant:ident $(($($field:ident),*))?),* })*) => {$(
        impl Wire for $type {
            fn put(&self, out: &mut Vec<u8>) {
                match self {$(
                    Self::$variant $(($($field),*))? => {
                        out.push($tag);
                        $($($field.put(out);)*)?
                    }
                )*}
            }

            fn get(bytes: &mut &[u8]) -> Option<Self> {
                match u8::get(bytes)? {
                    $($tag => {
                        $($(let $field = Wire::get(bytes)?;)*)?
                        Some(Self::$variant $(($($field),*))?)
                    })*
                    _ => None,
                }
            }
        }
    )*};
}

pub(super) use {wire_enums, wire_structs};

impl Wire for bool {
    fn put(&self, out: &mut Vec<u8>) {
        out.push(u8::from(*self));
    }

    fn get(bytes: &mut &[u8]) -> Option<Self> {
        u8::get(bytes).filter(|&byte| byte < 2).map(|byte| byte == 1)
    }
}

impl<T: Wire> Wire for Option<T> {
    fn put(&self, out: &mut Vec<u8>) {
        self.is_some().put(out);
        if let Some(value) = self {
            value.put(out);
        }
    }

    fn get(bytes: &mut &[u8]) -> Option<Self> {
        if bool::get(bytes)? { T::get(bytes).map(Some) } else { Some(None) }
    }
}

impl<T: Wire> Wire for Box<T> {
    fn put(&self, out: &mut Vec<u8>) {
        T::put(self, out);
    }

    fn get(bytes: &mut &[u8]) -> Option<Self> {
        T::get(bytes).map(Box::new)
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn put(&self, out: &mut Vec<u8>) {
        (self.len() as u32).put(out);
        self.iter().for_each(|item| item.put(out));
    }

    fn get(bytes: &mut &[u8]) -> Option<Self> {
        // Every item takes a byte at least, so a false count cannot ask for much memory.
        let count = Some(u32::get(bytes)? as usize).filter(|&count| count <= bytes.len())?;
        let mut items = Vec::with_capacity(count.min(MOST_RESERVED));
        for _ in 0..count {
            items.push(T::get(bytes)?);
        }
        Some(items)
    }
}

impl Wire for String {
    fn put(&self, out: &mut Vec<u8>) {
        (self.len() as u32).put(out);
        out.extend_from_slice(self.as_bytes());
    }

    fn get(bytes: &mut &[u8]) -> Option<Self> {
        let length = u32::get(bytes)? as usize;
        String::from_utf8(bytes.split_off(..length)?.to_vec()).ok()
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn put(&self, out: &mut Vec<u8>) {
        self.0.put(out);
        self.1.put(out);
    }

    fn get(bytes: &mut &[u8]) -> Option<Self> {
        Some((A::get(bytes)?, B::get(bytes)?))
    }
}

impl Wire for [f64; 3] {
    #[inline]
    fn put(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self.map(f64::to_le_bytes).as_flattened());
    }

    #[inline]
    fn get(bytes: &mut &[u8]) -> Option<Self> {
        Some([f64::get(bytes)?, f64::get(bytes)?, f64::get(bytes)?])
    }
}

impl Wire for Vec3 {
    fn put(&self, out: &mut Vec<u8>) {
        [self.x, self.y, self.z].put(out);
    }

    fn get(bytes: &mut &[u8]) -> Option<Self> {
        <[f64; 3]>::get(bytes).map(Vec3::from)
    }
}

/// The three columns, then the shift.
impl Wire for Affine {
    fn put(&self, out: &mut Vec<u8>) {
        self.linear.iter().for_each(|number| number.put(out));
        self.shift.put(out);
    }

    fn get(bytes: &mut &[u8]) -> Option<Self> {
        let linear = Matrix3::from_columns(&[Wire::get(bytes)?, Wire::get(bytes)?, Wire::get(bytes)?]);
        Some(Affine { linear, shift: Wire::get(bytes)? })
    }
}
