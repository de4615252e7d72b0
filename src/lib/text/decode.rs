//! Decoding a whole text file at once.

use super::Lines;
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// Decodes a file saved in UTF-8, UTF-16 or Windows-1252, for the translators. Each line then ends in `\n`, and blank
/// lines at the end are dropped.
pub fn decode(bytes: &[u8]) -> String {
    let (mut lines, mut text) = (Lines::new(bytes, std::io::empty(), usize::MAX), String::with_capacity(bytes.len()));
    while let Ok(Some(line)) = lines.next_line() {
        text.extend([line, "\n"]);
    }
    text.truncate(text.trim_end_matches('\n').len());
    text + "\n"
}

/// The most bytes in a text that is read whole, such as a part program.
pub(crate) const LONGEST_TEXT: u64 = 1 << 30;

/// Reads and decodes a file of at most `longest` bytes, or says why it cannot be read.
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
