//! The words of a G-code block other than its G- and M-codes.

use super::words::whole;
use crate::diag::{Diagnostic, Outcome};
use crate::gcode::Number;

/// A block's numbers, by address. Whatever uses one takes it out, so that any that is left over can be refused.
#[derive(Clone, Copy, Debug, Default)]
pub struct Addresses {
    /// Bit 0 for A, up to bit 25 for Z.
    present: u32,
    with_point: u32,
    values: [f64; 26],
    /// Sinumerik's `CR=` and `TURN=`.
    radius: Option<Number>,
    turns: Option<Number>,
}

fn index(letter: char) -> usize {
    (letter as usize).wrapping_sub('A' as usize) % 26
}

impl Addresses {
    pub fn put(&mut self, letter: char, number: Number) -> Result<(), Diagnostic> {
        let index = index(letter);
        if self.present & 1 << index != 0 {
            return Err(
                Diagnostic::error(format!("this block has two {letter} words")).help("keep one, or split the block")
            );
        }
        self.present |= 1 << index;
        self.with_point |= u32::from(number.has_point) << index;
        self.values[index] = number.value;
        Ok(())
    }

    /// Sets `CR=`, and says whether it is the block's first.
    pub fn put_radius(&mut self, number: Number) -> bool {
        self.radius.replace(number).is_none()
    }

    /// Sets `TURN=`, and says whether it is the block's first.
    pub fn put_turns(&mut self, number: Number) -> bool {
        self.turns.replace(number).is_none()
    }

    pub fn take(&mut self, letter: char) -> Option<Number> {
        let index = index(letter);
        let is_present = self.present & 1 << index != 0;
        self.present &= !(1 << index);
        is_present.then(|| Number { value: self.values[index], has_point: self.with_point & 1 << index != 0 })
    }

    pub fn take_whole(&mut self, letter: char) -> Outcome<Option<u32>> {
        self.take(letter).map(|number| whole(number, letter)).transpose()
    }

    pub fn take_radius(&mut self) -> Option<Number> {
        self.radius.take()
    }

    pub fn take_turns(&mut self) -> Option<Number> {
        self.turns.take()
    }

    pub fn has_any(&self, letters: &str) -> bool {
        letters.chars().any(|letter| self.present & 1 << index(letter) != 0)
    }

    /// The first letter that has not been taken.
    pub fn unused_letter(&self) -> Option<char> {
        (self.present != 0).then(|| char::from(b'A' + self.present.trailing_zeros() as u8))
    }

    /// `CR=` or `TURN=`, if it has not been taken.
    pub fn unused_name(&self) -> Option<&'static str> {
        self.radius.map(|_| "CR=").or(self.turns.map(|_| "TURN="))
    }
}

#[cfg(test)]
mod tests {
    use super::super::fixtures::number;
    use super::*;

    #[test]
    fn a_word_is_put_once_and_taken_once() {
        let mut addresses = Addresses::default();
        addresses.put('Z', number("2.")).unwrap();
        addresses.put('A', number("3")).unwrap();
        assert!(addresses.put('Z', number("1")).is_err());
        assert_eq!((addresses.take('A'), addresses.take('A')), (Some(number("3")), None));
        assert_eq!((addresses.unused_letter(), addresses.has_any("XYZ")), (Some('Z'), true));
        assert_eq!((addresses.take('Z'), addresses.unused_letter()), (Some(number("2.")), None));
    }
}
