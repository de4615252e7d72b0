//! Bytes to clean text.

use super::Lines;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A whole text as [`Lines`] gives it, each line ended by `\n`, without blank lines at its end.
pub fn decode(bytes: &[u8]) -> String {
    let (mut lines, mut text) = (Lines::new(bytes, std::io::empty(), usize::MAX), String::with_capacity(bytes.len()));
    while let Ok(Some(line)) = lines.next_line() {
        text.extend([line, "\n"]);
    }
    text.truncate(text.trim_end_matches('\n').len());
    text + "\n"
}

/// A line of UTF-8 or else Windows-1252. The blanks and minus signs of typeset pages become ASCII's.
pub(super) fn clean_line(bytes: &[u8], out: &mut String) {
    let text =
        std::str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Into::into);
    out.extend(text.chars().filter_map(|c| match c {
        '\u{feff}' | '\u{200b}' | '\u{ad}' => None,
        '\u{2010}'..='\u{2013}' | '\u{2212}' => Some('-'),
        '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        c if c.is_whitespace() && c != '\t' => Some(' '),
        c => Some(c),
    }));
}

/// Which UTF-16 a text that starts with `head` is in, if either.
pub(super) fn utf16(head: &[u8]) -> Option<&'static Encoding> {
    let marked = Encoding::for_bom(head).map(|(encoding, _)| encoding);
    marked.or_else(|| unmarked_utf16(head)).filter(|&encoding| encoding != encoding_rs::UTF_8)
}

/// Mostly-ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(256) & !1];
    let zeros = |first: usize| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, odd) if odd * 3 > head.len() => Some(UTF_16LE),
        (even, 0) if even * 3 > head.len() => Some(UTF_16BE),
        _ => None,
    }
}

/// Whether decoded text is really some binary file.
pub fn is_binary(text: &str) -> bool {
    text.chars().take(4096).filter(|&c| c.is_control() && !c.is_whitespace()).count() > 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let clean = "GOTO/-1, 2\n$$ \u{e9}\n";
        let utf16 = |big: bool, mark: &str| -> Vec<u8> {
            let text = format!("{mark}{clean}");
            text.encode_utf16().flat_map(|unit| if big { unit.to_be_bytes() } else { unit.to_le_bytes() }).collect()
        };
        for saved in [
            "\u{feff}GOTO/\u{2212}1,\u{a0}2\r\n$$ \u{e9}\r\n\u{1a}".as_bytes().to_vec(),
            b"GOTO/\x961,\xa02\r$$ \xe9".to_vec(),
            utf16(true, "\u{feff}"),
            utf16(false, "\u{feff}"),
            utf16(true, ""),
            utf16(false, ""),
        ] {
            assert_eq!(decode(&saved), clean);
        }
    }
}
