//! The rows of a tape: codes, leader, rewind stop, TV padding and title.

use super::{PROGRAM, iso, posted, punch, read};
use crate::support::pipe;

/// Each character with its row in EIA and in ISO.
const TABLE: &str = "0 20 30|1 01 B1|2 02 B2|3 13 33|4 04 B4|5 15 35|6 16 36|7 07 B7|8 08 B8|9 19 39|\
    A 61 41|B 62 42|C 73 C3|D 64 44|E 75 C5|F 76 C6|G 67 47|H 68 48|I 79 C9|J 51 CA|K 52 4B|L 43 CC|M 54 4D|\
    N 45 4E|O 46 CF|P 57 50|Q 58 D1|R 49 D2|S 32 53|T 23 D4|U 34 55|V 25 56|W 26 D7|X 37 D8|Y 38 59|Z 29 5A|\
    + 70 2B|- 40 2D|. 6B 2E|, 3B AC|  10 A0|\t 3E 09|/ 31 AF|& 0E A6|( 1A 28|) 4A A9|\n 80 0A|% 0B A5|\n 80 0A";

#[test]
fn every_character_has_its_published_row() {
    let text: String = TABLE.split('|').map(|entry| &entry[..1]).collect();
    for (code, column) in [("eia", 2), ("iso", 5)] {
        let row = |entry: &str| u8::from_str_radix(&entry[column..column + 2], 16).unwrap();
        let rows: Vec<u8> = TABLE.split('|').map(row).collect();
        let flags = format!("--code {code} --leader 0 --no-rewind-stop");
        assert_eq!(punch(&flags, &text), rows);
        assert_eq!(punch(&flags, &text.to_lowercase()), rows);
        assert_eq!(read(&rows), text);
    }
}

#[test]
fn a_tape_has_a_leader_one_opening_rewind_stop_and_a_trailer() {
    let framed = |rows: usize, text: &str| [vec![0; rows], iso(text), vec![0; rows]].concat();
    assert_eq!(punch("", PROGRAM), framed(120, &format!("%\n{PROGRAM}")));
    assert_eq!(punch("--leader 2.5", "%\nM30\n%\n"), framed(25, "%\nM30\n%\n"));
    assert_eq!(punch("--leader 3ft", "\r\n%\r\nm30  \r\n\r\n%"), framed(360, "%\nM30\n\n%\n"));
    assert_eq!(punch("--leader 254mm", "\u{feff}(A)\n%\nM30\n%"), framed(100, "(A)\n%\nM30\n%\n"));
}

#[test]
fn the_prose_of_a_listing_is_left_out() {
    let outcome = pipe("tape-punch --leader 0", "Listing by Zo\u{eb}\n=====\n%\nG1 X1\nM30\n%\nIt has 4 lines.");
    assert_eq!(outcome.bytes, iso("%\nG1 X1\nM30\n%\n"));
    assert!(outcome.messages.contains("outside the two % lines") && !outcome.messages.contains("no end"));
}

#[test]
fn tv_padding_makes_every_block_even() {
    assert_eq!(punch("--tv --leader 0", "G1X1\nG1X12\n(AB)\nM2\n"), iso("%\nG1X1 \nG1X12\n(AB) \nM2 \n"));
}

#[test]
fn a_title_can_be_read_by_eye() {
    let image = punch("--leader 0 --title Lot-7", PROGRAM);
    let line = |channel: u8| image[..24].iter().map(|row| [' ', '#'][usize::from(row >> (channel - 1) & 1)]).collect();
    let picture: [String; 5] = [8, 7, 6, 5, 4].map(line);
    #[rustfmt::skip]
    assert_eq!(picture, [
        "#     ###  #####     ###",
        "#    #   #   #          ",
        "#    #   #   #   ###   #",
        "#    #   #   #        # ",
        "####  ###    #        # ",
    ]);
}

#[test]
fn no_row_of_a_title_is_a_character_or_a_control_code() {
    for (code, odd) in [("eia", 1), ("iso", 0)] {
        let flags = format!("--code {code} --leader 0");
        let titled = punch(&format!("{flags} --title ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-+=_.,:'!?/()#%&"), PROGRAM);
        let title = titled.strip_suffix(&*punch(&flags, PROGRAM)).unwrap();
        assert_eq!(title.split(|&row| row == 0).filter(|letter| !letter.is_empty()).count(), 52);
        for row in title.iter().filter(|&&row| row != 0) {
            let is_obeyed = [0x00, 0x0a, 0x0b, 0x0d, 0x25, 0x11, 0x12, 0x13, 0x14, 0x1b].contains(&(row & 0x7f));
            assert!(row.count_ones() % 2 != odd && !is_obeyed, "{code} {row:02x}");
        }
        assert_eq!(read(&titled), format!("%\n{PROGRAM}"));
    }
}

#[test]
fn every_machines_program_goes_to_tape_and_back() {
    let machines = cltape::machine::built_in().map(|profile| (profile.name().to_owned(), "iso"));
    for (machine, code) in machines.chain([("bendix3".into(), "eia")]) {
        let text = posted(&machine, "flange");
        let image = punch(&format!("--code {code} --tv --title FLANGE"), &text);
        let flag = if text.starts_with('%') { "" } else { "--no-rewind-stop" };
        let back = pipe(&format!("tape-punch --read {flag}"), image).text();
        assert_eq!(back, text.to_uppercase(), "{machine}");
        pipe(&format!("nc-read --machine {machine}"), back).text();
    }
}
