//! Tells a tape image from text, and EIA code from ISO, by how much of it reads as whole blocks.

use crate::tape::code::{BLANK, Code};
use crate::tape::title;

/// How many rows lie in unbroken runs of a code's characters that run up to an end of block.
pub fn score(rows: impl Iterator<Item = u8>, code: Code) -> u64 {
    let (mut total, mut run) = (0, 0);
    for row in rows.filter(|&row| !code.ignores(row)) {
        match code.character(row) {
            Some('\n') if run == 0 => {}
            Some('\n') => total += std::mem::take(&mut run) + 1,
            Some(_) => run += 1,
            None => run = 0,
        }
    }
    total
}

/// Whether a file that starts with `head` is a tape image, and not text.
pub fn is_image(head: &[u8]) -> bool {
    let holes = head.iter().filter(|&&row| row != BLANK).count() as u64;
    let is_leader = head.len() > 100 && holes == 0;
    let reads = |code| score(head.iter().copied(), code) * 10 > holes * 9;
    let is_titled = |code| {
        head.split(|&row| row == BLANK).find(|run| !run.is_empty()).is_some_and(|run| title::is_letter(run, code))
            && Code::ALL.into_iter().any(|code| score(head.iter().copied(), code) > 4)
    };
    is_leader || !head.is_ascii() && Code::ALL.into_iter().any(|code| reads(code) || is_titled(code))
}

/// Whether the rows are all printable ASCII, with too many of odd parity for a tape in ISO code.
pub fn is_plain_text(mut rows: impl Iterator<Item = u8>) -> bool {
    let is_text = |row: u8| matches!(row, b' '..=b'~' | b'\t' | b'\r' | b'\n' | 0x1a);
    let counts = rows.try_fold((0u64, 0u64), |(count, odd), row| {
        is_text(row).then(|| (count + 1, odd + u64::from(row.count_ones() % 2)))
    });
    counts.is_some_and(|(count, odd)| odd > 1 && odd * 10 > count)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_blocks_in_the_right_code_score() {
        // `M2`, an end of block and `M` in EIA code.
        let rows = [0, 0x54, 0x02, 0x80, 0x54];
        assert_eq!([Code::Eia, Code::Iso].map(|code| score(rows.into_iter(), code)), [3, 0]);
    }
}
