//! The two tape codes. Channel n is bit n − 1 of a row.

use std::fmt;

/// A row with only its sprocket hole.
pub const BLANK: u8 = 0;

/// Which holes stand for which character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Code {
    /// EIA RS-244: an odd number of holes in each row
    Eia,
    /// ISO 840, or EIA RS-358: ASCII, with an even number of holes
    Iso,
}

/// The holes of a character in EIA code, before parity. Channels 1 to 4 are a decimal digit, and 6 and 7 its zone.
const fn eia_holes(character: u8) -> Option<u8> {
    Some(match character {
        b'1'..=b'9' => character - b'0',
        b'A'..=b'I' => 0x61 + (character - b'A'),
        b'J'..=b'R' => 0x41 + (character - b'J'),
        b'S'..=b'Z' => 0x22 + (character - b'S'),
        b'0' => 0x20,
        b' ' => 0x00,
        b'+' => 0x60,
        b'-' => 0x40,
        b'.' => 0x6b,
        b',' => 0x2b,
        b'/' => 0x21,
        b'&' => 0x0e,
        b'(' => 0x0a,
        b')' => 0x4a,
        b'%' => 0x0b,
        b'\t' => 0x2e,
        b'\n' => 0x80,
        _ => return None,
    })
}

/// The row for each character and the character for each row, with 0 where there is none.
struct Table {
    rows: [u8; 128],
    characters: [u8; 256],
}

impl Table {
    const fn of(code: Code) -> Table {
        let (mut table, mut character) = (Table { rows: [0; 128], characters: [0; 256] }, 0u8);
        while character < 128 {
            let row = match (code, eia_holes(character), character) {
                (Code::Eia, Some(holes), _) => holes | if holes.count_ones() % 2 == 0 { 0x10 } else { 0 },
                (Code::Iso, _, b' '..=b'~' | b'\t' | b'\n') => character | ((character.count_ones() as u8 % 2) << 7),
                _ => BLANK,
            };
            if row != BLANK {
                table.rows[character as usize] = row;
                table.characters[row as usize] = character;
            }
            character += 1;
        }
        table
    }
}

static EIA: Table = Table::of(Code::Eia);
static ISO: Table = Table::of(Code::Iso);

impl Code {
    pub(super) const ALL: [Code; 2] = [Code::Iso, Code::Eia];

    fn table(self) -> &'static Table {
        if self == Code::Eia { &EIA } else { &ISO }
    }

    /// `\n` is the end of a block, and `%` the rewind stop.
    pub(super) fn row(self, character: char) -> Option<u8> {
        self.table().rows.get(character as usize).copied().filter(|&row| row != BLANK)
    }

    /// Appends the rows of those `characters` that the code has.
    pub(super) fn punch(self, characters: &[u8], rows: &mut Vec<u8>) {
        let table = &self.table().rows;
        rows.reserve(characters.len());
        rows.extend(characters.iter().filter_map(|&byte| table.get(usize::from(byte))).filter(|&&row| row != BLANK));
    }

    pub(super) fn character(self, row: u8) -> Option<char> {
        Some(self.table().characters[usize::from(row)]).filter(|&character| character != 0).map(char::from)
    }

    pub(super) fn has_parity(self, row: u8) -> bool {
        (row.count_ones() % 2 == 1) == (self == Code::Eia)
    }

    /// Delete and backspace; in ISO also carriage return, and the DC1 to DC4 that switch a reader or a punch.
    pub(super) fn ignores(self, row: u8) -> bool {
        match self {
            Code::Eia => matches!(row, 0x7f | 0xff | 0x2a),
            Code::Iso => matches!(row, 0xff | 0x88 | 0x8d | 0x11 | 0x12 | 0x93 | 0x14),
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(if *self == Code::Eia { "EIA" } else { "ISO" })
    }
}
