//! The number in a G-code word.

use crate::text::{leading_decimal, parse_number};

/// A number as it was written. `X10` and `X10.` differ: on a Fanuc, the first means 0.010 mm.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    /// Finite, and never -0.
    pub value: f64,
    pub has_point: bool,
}

impl Number {
    /// The number at the start of `text`, and what follows it. There are no exponents, since E is an address.
    #[inline]
    pub fn leading(text: &str) -> Option<(Number, &str)> {
        let Some((value, rest)) = leading_decimal(text.as_bytes()) else { return Number::leading_unusual(text) };
        let (written, rest) = text.split_at(text.len() - rest.len());
        // Adding zero clears the sign of -0.
        Some((Number { value: value + 0.0, has_point: written.bytes().any(|byte| byte == b'.') }, rest))
    }

    /// The same for a number with a plus sign, or with more than 15 digits.
    fn leading_unusual(text: &str) -> Option<(Number, &str)> {
        let bytes = text.as_bytes();
        let skip_digits = |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let whole_end = skip_digits(usize::from(matches!(bytes.first(), Some(b'+' | b'-'))));
        let has_point = bytes.get(whole_end) == Some(&b'.');
        let (written, rest) = text.split_at(if has_point { skip_digits(whole_end + 1) } else { whole_end });
        let quick = written.strip_prefix('+').and_then(|unsigned| leading_decimal(unsigned.as_bytes()));
        let value = quick.map(|(value, _)| value).or_else(|| parse_number(written))?;
        Some((Number { value: value + 0.0, has_point }, rest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_ends_before_an_exponent_or_a_second_point() {
        let read = |text| Number::leading(text).map(|(number, rest)| (number.value, number.has_point, rest));
        assert_eq!(read("+10Y"), Some((10.0, false, "Y")));
        assert_eq!(read("-.25E3"), Some((-0.25, true, "E3")));
        assert_eq!(read("1..2"), Some((1.0, true, ".2")));
        assert_eq!(read("0.50000000000000000000"), Some((0.5, true, "")));
        assert!(read("-0.").unwrap().0.is_sign_positive());
        for text in ["", "-", ".", "+-1", "INF", &"9".repeat(400)] {
            assert_eq!(Number::leading(text), None, "{text}");
        }
    }
}
