//! Decoding text as people save it, and printing numbers.

mod decode;
mod number;

pub use decode::{decode, is_binary};
pub use number::{Exact, Rounded, parse_number, push_scaled};
