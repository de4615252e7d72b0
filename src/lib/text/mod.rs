//! Decoding text files in any common encoding, and reading and printing numbers.

mod decode;
mod encoding;
mod lines;
mod number;

pub use decode::decode;
pub(crate) use decode::{LONGEST_TEXT, is_binary, read_file};
pub(crate) use lines::Lines;
#[doc(hidden)]
pub use number::parse_number;
pub(crate) use number::{Exact, Rounded, SCALED_WIDTH, leading_decimal, push_scaled, write_scaled};
