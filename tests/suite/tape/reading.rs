//! `--read`.

use super::{PROGRAM, iso, punch, read};
use crate::support::{pipe, seeded};
use proptest::prelude::*;

/// A code, and a program in its characters.
fn programs() -> impl Strategy<Value = (&'static str, String)> {
    let text = |block| prop::collection::vec(block, 0..12).prop_map(|blocks: Vec<String>| blocks.concat() + "M02\n");
    let eia = text("N[0-9][A-Za-z0-9 \t+.,/&()-]{0,20}[0-9]\n");
    prop_oneof![(Just("eia"), eia), (Just("iso"), text("N[0-9][ -$&-~]{0,20}[0-9]\n"))]
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn what_is_punched_is_read_back(
        (code, text) in programs(),
        flags in "(--tv )?(--leader [0-3] )?(--title=[A-Z0-9.:#-]{1,30})?",
    ) {
        let image = pipe(&format!("tape-punch --code {code} {flags}"), &text).bytes;
        let outcome = pipe("tape-punch --read", image);
        prop_assert_eq!((outcome.text(), &*outcome.messages), (format!("%\n{}", text.to_uppercase()), ""));
    }

    #[test]
    fn one_wrong_hole_is_found_by_row_and_block(
        (code, text) in programs(),
        place in any::<prop::sample::Index>(),
        channel in 0..8u8,
    ) {
        let mut image = pipe(&format!("tape-punch --code {code} --leader 1 --title A7"), &text).bytes;
        let (text, first) = (format!("%\n{text}"), image.len() - 10 - text.len() - 2);
        let at = place.index(text.len());
        image[first + at] ^= 1u8 << channel;
        // A lost end of block after the rewind stop or at the very end is told otherwise.
        prop_assume!(image[first + at] != 0 || at > 1 && at + 1 < text.len());
        let outcome = pipe("tape-punch --read", image);
        let block = text[..at].matches('\n').count() + 1;
        outcome.refused(&format!("parity error in row {}, block {block}\n", first + at + 1));
        prop_assert!(outcome.bytes.is_empty());
    }
}

#[test]
fn every_wrong_hole_in_a_short_first_block_is_found() {
    let image = [vec![0; 5], iso("M3\n"), vec![0; 9], iso(PROGRAM)].concat();
    for (row, channel) in (5..8).flat_map(|row| [0, 3, 7].map(|channel| (row, channel))) {
        let mut damaged = image.clone();
        damaged[row] ^= 1u8 << channel;
        pipe("tape-punch --read", damaged).refused(&format!("row {}, block 1", row + 1));
    }
}

#[test]
fn deletes_returns_and_switching_codes_are_skipped() {
    assert_eq!(read(&iso("\x12\0\x7f\x7f%\r\nG1\x7f\x7fX\x001\n\r\r\0\0M30\n%\0\0\x14")), "%\nG1X1\nM30\n%\n");
    assert_eq!(read(&[0x7f, 0x7f, 0x54, 0x7f, 0x02, 0x80, 0, 0]), "M2\n");
}

#[test]
fn another_punchs_title_is_skipped_though_it_holds_ends_of_blocks() {
    let lettering = [0, 0x80, 0x80, 0xf8, 0x80, 0x80, 0, 0xf8, 0xa0, 0xa0, 0x80, 0, 0, 0, 0, 0, 0];
    for flags in ["--code eia", "--code eia --no-rewind-stop", "--code iso"] {
        let plain = punch(&format!("{flags} --leader 0"), PROGRAM);
        let outcome = pipe("tape-punch --read", [&lettering[..], &plain].concat());
        assert_eq!(outcome.text(), read(&plain));
        assert!(outcome.messages.contains("from row 2 to the first block, at row 18"), "{outcome:?}");
    }
}

#[test]
fn reels_end_to_end_are_read_in_turn() {
    let reel = punch("--title ONE", PROGRAM);
    assert_eq!(read(&reel.repeat(2)), format!("%\n{PROGRAM}").repeat(2));
}

#[test]
fn what_is_not_a_whole_tape_is_refused() {
    let image = punch("--leader 1", PROGRAM);
    let unknown = [&image[..12], &iso("\x01"), &image[12..]].concat();
    for (flags, image, words) in [
        ("", &image[..20], "stops at row 20, in the middle of block 2"),
        ("", &unknown, "unknown character in row 13, block 2"),
        ("", &[0; 50], "blank"),
        ("", &[0xe3; 50], "no whole block"),
        ("", PROGRAM.as_bytes(), "plain text"),
        ("--code eia", &image, "in ISO code, not EIA"),
    ] {
        let outcome = pipe(&format!("tape-punch --read {flags}"), image);
        outcome.refused(words);
        assert!(outcome.bytes.is_empty());
    }
}
