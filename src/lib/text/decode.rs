//! Bytes to clean text.

use super::Lines;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// A file saved in UTF-8, UTF-16 or Windows-1252 as the translators want it: each line ended by `\n`, without blank
/// lines at its end.
pub fn decode(bytes: &[u8]) -> String {
    let (mut lines, mut text) = (Lines::new(bytes, std::io::empty(), usize::MAX), String::with_capacity(bytes.len()));
    while let Ok(Some(line)) = lines.next_line() {
        text.extend([line, "\n"]);
    }
    text.truncate(text.trim_end_matches('\n').len());
    text + "\n"
}

/// Bytes in a text that is read whole, such as a part program.
pub(crate) const LONGEST_TEXT: u64 = 1 << 30;

/// A file of at most `longest` bytes, decoded; or why it cannot be read.
pub(crate) fn read_file(path: &Path, longest: u64) -> Result<String, String> {
    let unreadable = |error| format!("cannot read {}: {error}", path.display());
    let (file, mut bytes) = (File::open(path).map_err(unreadable)?, vec![]);
    // A pipe or a device has no length until it is read.
    if file.metadata().map_err(unreadable)?.len() > longest
        || file.take(longest + 1).read_to_end(&mut bytes).map_err(unreadable)? as u64 > longest
    {
        return Err(format!("{} is over {} MiB long", path.display(), longest >> 20));
    }
    Ok(decode(&bytes))
}

/// A line of UTF-8 or else Windows-1252. The blanks and minus signs of typeset pages become ASCII's.
pub(super) fn clean_line(bytes: &[u8], out: &mut String) {
    let text =
        std::str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Into::into);
    out.extend(text.char_indices().filter_map(|(at, c)| match c {
        '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' => None,
        // A soft hyphen is nothing inside a word. Elsewhere it is what many a PDF gives for a minus sign.
        '\u{ad}' if text[..at].ends_with(char::is_alphabetic) && text[at + 2..].starts_with(char::is_alphabetic) => {
            None
        }
        '\u{ad}' | '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{fe63}' | '\u{ff0d}' => Some('-'),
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
