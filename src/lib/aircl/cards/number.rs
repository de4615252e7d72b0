//! Numbers as Fortran spells them.

use crate::text::parse_number;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number<'a> {
    /// The sign, the digits and the point.
    mantissa: &'a str,
    exponent: i32,
}

impl<'a> Number<'a> {
    /// `-1`, `.5`, `1.E3` or `1D-3`.
    pub fn free_format(text: &'a str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['E', 'e', 'D', 'd']).unwrap_or((text, "0"));
        Self::new(mantissa, exponent)
    }

    /// As [`Number::free_format`], or in the forms that only a fixed field allows: `1.5-3`, `1.5E 03` and `-  1.5`.
    pub fn fixed_format(text: &'a str) -> Option<Self> {
        if let Some((mantissa, exponent)) = text.split_once(['E', 'e', 'D', 'd']) {
            return Self::new(mantissa, exponent.trim_start_matches(' '));
        }
        match text.rfind(['+', '-']) {
            Some(sign) if sign > 0 => Self::new(&text[..sign], &text[sign..]),
            _ => Self::new(text, "0"),
        }
    }

    fn new(mantissa: &'a str, exponent: &str) -> Option<Self> {
        let digits = mantissa.strip_prefix(['+', '-']).map_or(mantissa, |rest| rest.trim_start_matches(' '));
        let number = Number { mantissa, exponent: exponent.parse::<i16>().ok()?.into() };
        let plain = digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        (plain && number.shifted(0).is_some()).then_some(number)
    }

    pub fn has_point(&self) -> bool {
        self.mantissa.contains('.')
    }

    pub fn value(&self) -> f64 {
        self.times_ten_to(0)
    }

    /// Rounded once, so that an implied point gives the very number that a written one does.
    pub fn times_ten_to(&self, power: i32) -> f64 {
        self.shifted(power).unwrap_or(f64::INFINITY)
    }

    fn shifted(&self, power: i32) -> Option<f64> {
        parse_number(&format!("{}e{}", self.mantissa.replace(' ', ""), self.exponent + power)).map(|value| value + 0.0)
    }
}

/// Whether a word was meant for a number, whether or not it is one.
pub fn looks_numeric(text: &str) -> bool {
    text.trim_start_matches(['+', '-', '.']).starts_with(|c: char| c.is_ascii_digit())
}
