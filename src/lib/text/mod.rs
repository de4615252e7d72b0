//! Decoding text as people save it, and printing numbers.

mod decode;
mod lines;
mod number;

pub(crate) use decode::{LONGEST_TEXT, read_file};
pub use decode::{decode, is_binary};
pub(crate) use lines::Lines;
pub use number::{Exact, Rounded, parse_number, push_scaled};
pub(crate) use number::{SCALED_WIDTH, leading_decimal, write_scaled};
