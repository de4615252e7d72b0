//! Numbers as text: never an exponent, `-0`, `inf` or `nan`.

use std::fmt;

/// Parses a decimal number. Unlike `str::parse`, it refuses `inf` and `nan`.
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

/// Appends `count` ÷ 10^`decimals` without trailing zeros: `-1.25`, and `3.` or `3` as `trailing_point` says.
pub fn push_scaled(out: &mut Vec<u8>, count: i64, decimals: usize, trailing_point: bool) {
    let start = out.len();
    out.resize(start + SCALED_WIDTH + decimals, 0);
    let length = write_scaled(&mut out[start..], count, decimals, trailing_point);
    out.truncate(start + length);
}

/// The bytes that [`write_scaled`] needs, for up to 18 decimals.
pub(crate) const SCALED_WIDTH: usize = 22;

/// As [`push_scaled`], at the start of `out`. Returns its length.
#[inline]
pub(crate) fn write_scaled(out: &mut [u8], count: i64, decimals: usize, trailing_point: bool) -> usize {
    const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);
    let (sign, size) = (usize::from(count < 0), count.unsigned_abs());
    out[0] = b'-';
    let (point, kept) = if size < 100_000_000 && (1..8).contains(&decimals) {
        let digits = eight_digits(size);
        let (blank, fraction) =
            ((digits.trailing_zeros() as usize / 8).min(7 - decimals), digits >> (64 - 8 * decimals));
        let point = sign + 8 - decimals - blank;
        out[sign..sign + 8].copy_from_slice(&((digits | ZEROS) >> (8 * blank)).to_le_bytes());
        out[point + 1..point + 9].copy_from_slice(&(fraction | ZEROS).to_le_bytes());
        (point, 8 - fraction.leading_zeros() as usize / 8)
    } else {
        write_long(out, sign, size, decimals)
    };
    out[point] = b'.';
    point + kept + usize::from(trailing_point || kept > 0)
}

/// The digits of a number below 10⁸, a byte each, with the first in the lowest byte.
#[inline]
fn eight_digits(number: u64) -> u64 {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | ((twos - 10 * tens) << 8)
}

/// Writes digits from `start`, with a gap for the point. Returns where that is, and how many digits after it count.
#[cold]
fn write_long(out: &mut [u8], start: usize, size: u64, decimals: usize) -> (usize, usize) {
    let digits = format!("{size:0width$}", width = decimals + 1);
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let point = start + whole.len();
    out[start..point].copy_from_slice(whole.as_bytes());
    out[point + 1..][..decimals].copy_from_slice(fraction.as_bytes());
    (point, fraction.trim_end_matches('0').len())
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
            push_scaled(&mut out, count, decimals, true);
            assert_eq!(String::from_utf8(out).unwrap(), text);
        }
    }

    #[test]
    fn scaled_counts_agree_with_the_standard_library() {
        let powers = (0..15).flat_map(|power| [-1, 0, 1].map(|more| 10i64.pow(power) + more));
        for count in (-20_000..20_000).map(|n| n * 5003).chain(0..10_001).chain(powers) {
            for decimals in [0, 1, 3, 4, 7, 8] {
                let mut out = vec![];
                push_scaled(&mut out, count, decimals, true);
                let exact = format!("{:.decimals$}", count as f64 / 10f64.powi(decimals as i32));
                let (whole, fraction) = exact.split_once('.').unwrap_or((&exact, ""));
                assert_eq!(String::from_utf8(out).unwrap(), format!("{whole}.{}", fraction.trim_end_matches('0')));
            }
        }
    }
}
