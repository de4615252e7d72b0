//! Bytes to clean text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes UTF-8, UTF-16 or Windows-1252. Line ends become `\n`, and the blanks and minus signs of
/// typeset pages become ASCII's. A final Ctrl-Z goes.
pub fn decode(bytes: &[u8]) -> String {
    let text = match Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes)) {
        Some(encoding) => encoding.decode(bytes).0,
        None => std::str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode(bytes).0, Into::into),
    };
    let text = text.trim_end_matches(['\u{1a}', '\0', '\r', '\n']).replace("\r\r\n", "\n").replace("\r\n", "\n");
    let clean = text.chars().filter_map(|c| match c {
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{feff}' | '\u{200b}' | '\u{ad}' => None,
        '\u{2010}'..='\u{2013}' | '\u{2212}' => Some('-'),
        '\t' | '\n' => Some(c),
        c if c.is_whitespace() => Some(' '),
        c => Some(c),
    });
    clean.chain(['\n']).collect()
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
