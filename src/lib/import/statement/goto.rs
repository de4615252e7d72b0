//! The fast path for `GOTO/` lines, which make up nearly all of a large file.

use crate::text::leading_decimal;

/// The numbers of a one-line GOTO: x, y, z and perhaps i, j, k.
#[derive(Clone, Copy, Default)]
pub struct PlainGoto {
    numbers: [f64; 6],
    count: usize,
}

impl PlainGoto {
    /// Reads a `GOTO/` of plain decimals without allocating, and returns what follows it: nothing, a line end or a
    /// comment. Anything else gives `None`, and is left for the general parser.
    #[inline(always)]
    pub fn read<'a>(&mut self, text: &'a [u8]) -> Option<&'a [u8]> {
        fn past_blanks(mut text: &[u8]) -> &[u8] {
            while let [b' ' | b'\t', rest @ ..] = text {
                text = rest;
            }
            text
        }
        let mut rest = past_blanks(text.strip_prefix(b"GOTO")?).strip_prefix(b"/")?;
        self.count = 0;
        loop {
            (*self.numbers.get_mut(self.count)?, rest) = leading_decimal(past_blanks(rest))?;
            self.count += 1;
            match past_blanks(rest) {
                [b',', more @ ..] => rest = more,
                end @ ([] | [b'\n', ..] | [b'$', b'$', ..]) => return Some(end),
                _ => return None,
            }
        }
    }

    pub fn numbers(&self) -> &[f64] {
        &self.numbers[..self.count]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_complete_goto_of_plain_decimals_is_read() {
        let mut goto = PlainGoto::default();
        assert_eq!(goto.read(b"GOTO  / 1.5,-2,\t3 $$ note"), Some(&b"$$ note"[..]));
        assert_eq!(goto.numbers(), [1.5, -2.0, 3.0]);
        for other in ["GOTO/1,2,$", "GOTO/P1", "GOTO/1,2,3,4,5,6,7", "FROM/1,2,3"] {
            assert_eq!(goto.read(other.as_bytes()), None, "{other}");
        }
    }
}
