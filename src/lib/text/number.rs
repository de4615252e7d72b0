//! Numbers as text: never an exponent, `-0`, `inf` or `nan`.

use std::fmt;

/// A finite decimal number.
pub fn parse_number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

/// A plain decimal of at most 15 digits at the start of `bytes`, and what follows it. Dividing two exact doubles
/// rounds correctly, so the value is [`parse_number`]'s.
#[inline]
pub(crate) fn leading_decimal(bytes: &[u8]) -> Option<(f64, &[u8])> {
    const TENS: [f64; 16] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    fn digits<'a>(mut bytes: &'a [u8], value: &mut u64) -> (usize, &'a [u8]) {
        let before = bytes.len();
        while let [digit @ b'0'..=b'9', rest @ ..] = bytes {
            (*value, bytes) = (value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0')), rest);
        }
        (before - bytes.len(), bytes)
    }
    let (sign, unsigned) = bytes.strip_prefix(b"-").map_or((1.0, bytes), |rest| (-1.0, rest));
    let mut value = 0;
    let (whole, rest) = digits(unsigned, &mut value);
    let (decimals, rest) = rest.strip_prefix(b".").map_or((0, rest), |rest| digits(rest, &mut value));
    (1..=15).contains(&(whole + decimals)).then(|| (sign * (value as i64 as f64) / TENS[decimals], rest))
}

/// Prints the fewest digits that read back as the same number.
#[derive(Clone, Copy)]
pub struct Exact(pub f64);

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.0 + 0.0)
    }
}

/// Prints at most this many decimals, without trailing zeros.
#[derive(Clone, Copy)]
pub struct Rounded(pub f64, pub usize);

impl fmt::Display for Rounded {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let text = format!("{:.*}", self.1, self.0);
        let text = if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
        f.write_str(if text == "-0" { "0" } else { text })
    }
}

/// Appends `count` ÷ 10^`decimals` with its decimal point and without trailing zeros: `-1.25`, `3.`.
pub fn push_scaled(out: &mut Vec<u8>, count: i64, decimals: usize) {
    if count < 0 {
        out.push(b'-');
    }
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(count.unsigned_abs()).as_bytes();
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(decimals));
    out.extend_from_slice(if whole.is_empty() { b"0" } else { whole });
    out.push(b'.');
    if let Some(last) = fraction.iter().rposition(|&digit| digit != b'0') {
        out.resize(out.len() + decimals - fraction.len(), b'0');
        out.extend_from_slice(&fraction[..=last]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_prints_as_minus_zero() {
        assert_eq!(Exact(-0.0).to_string(), "0");
        assert_eq!(Rounded(-0.00001, 4).to_string(), "0");
        assert_eq!(Rounded(100.0, 0).to_string(), "100");
        assert_eq!(Rounded(-1.25, 4).to_string(), "-1.25");
    }

    #[test]
    fn words_are_not_numbers() {
        assert_eq!(["inf", "nan", "1e999", " -2.5"].map(parse_number), [None, None, None, Some(-2.5)]);
    }

    #[test]
    fn the_quick_reader_agrees_with_the_exact_one() {
        for text in ["0.1", "-123.4567", "5.", ".25", "999999.999999999", "0.30000000000001"] {
            assert_eq!(leading_decimal(text.as_bytes()), Some((parse_number(text).unwrap(), &[][..])));
        }
        assert_eq!(["-", ".", "0.1234567890123456"].map(|text| leading_decimal(text.as_bytes())), [None; 3]);
    }

    #[test]
    fn scaled_counts_keep_their_point() {
        for (count, decimals, text) in
            [(-12500, 4, "-1.25"), (30000, 4, "3."), (7, 4, "0.0007"), (0, 3, "0."), (40, 0, "40.")]
        {
            let mut out = vec![];
            push_scaled(&mut out, count, decimals);
            assert_eq!(String::from_utf8(out).unwrap(), text);
        }
    }
}
