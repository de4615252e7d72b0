//! Man-readable titles, punched in the leader.
//!
//! Letters stand five holes tall in channels 4 to 8. Holes in channels 1 to 3, beyond the sprocket, give every row the
//! wrong parity and keep it from being any control code. So a control either skips the title or stops at it.

use super::code::{BLANK, Code};
use std::str::FromStr;

const LONGEST: usize = 200;
/// Blank rows for a space, besides the one after each letter.
const SPACE: usize = 3;

/// Each letter's lines, from the top. None has a blank row inside it.
const FONT: [(char, &str); 52] = [
    ('A', ".##. #..# #### #..# #..#"),
    ('B', "###. #..# ###. #..# ###."),
    ('C', ".### #... #... #... .###"),
    ('D', "###. #..# #..# #..# ###."),
    ('E', "#### #... ###. #... ####"),
    ('F', "#### #... ###. #... #..."),
    ('G', ".### #... #.## #..# .###"),
    ('H', "#..# #..# #### #..# #..#"),
    ('I', "### .#. .#. .#. ###"),
    ('J', "...# ...# ...# #..# .##."),
    ('K', "#..# #.#. ##.. #.#. #..#"),
    ('L', "#... #... #... #... ####"),
    ('M', "#...# ##.## #.#.# #...# #...#"),
    ('N', "#...# ##..# #.#.# #..## #...#"),
    ('O', ".###. #...# #...# #...# .###."),
    ('P', "###. #..# ###. #... #..."),
    ('Q', ".###. #...# #.#.# #..#. .##.#"),
    ('R', "###. #..# ###. #.#. #..#"),
    ('S', ".### #... .##. ...# ###."),
    ('T', "##### ..#.. ..#.. ..#.. ..#.."),
    ('U', "#..# #..# #..# #..# .##."),
    ('V', "#...# #...# #...# .#.#. ..#.."),
    ('W', "#...# #...# #.#.# ##.## #...#"),
    ('X', "#...# .#.#. ..#.. .#.#. #...#"),
    ('Y', "#...# .#.#. ..#.. ..#.. ..#.."),
    ('Z', "##### ...#. ..#.. .#... #####"),
    ('0', "### #.# #.# #.# ###"),
    ('1', ".#. ##. .#. .#. ###"),
    ('2', "###. ...# .##. #... ####"),
    ('3', "###. ...# .##. ...# ###."),
    ('4', "#..# #..# #### ...# ...#"),
    ('5', "#### #... ###. ...# ###."),
    ('6', ".##. #... ###. #..# .##."),
    ('7', "#### ...# ..#. .#.. .#.."),
    ('8', ".##. #..# .##. #..# .##."),
    ('9', ".##. #..# .### ...# .##."),
    ('-', "... ... ### ... ..."),
    ('+', "... .#. ### .#. ..."),
    ('=', "... ### ... ### ..."),
    ('_', ".... .... .... .... ####"),
    ('.', ". . . . #"),
    (',', ".. .. .. .# #."),
    (':', ". # . # ."),
    ('\'', "# # . . ."),
    ('!', "# # # . #"),
    ('?', "###. ...# .##. .... .#.."),
    ('/', "....# ...#. ..#.. .#... #...."),
    ('(', ".# #. #. #. .#"),
    (')', "#. .# .# .# #."),
    ('#', ".#.#. ##### .#.#. ##### .#.#."),
    ('%', "##..# ##.#. ..#.. .#.## #..##"),
    ('&', ".#... #.#.. .##.# #..#. .##.#"),
];

/// The text of a title, parsed from a string. Lower case becomes upper case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Title(String);

impl FromStr for Title {
    type Err = String;

    fn from_str(text: &str) -> Result<Title, String> {
        let text = text.trim().to_ascii_uppercase();
        if let Some(unknown) = text.chars().find(|&c| c != ' ' && shape(c).is_none()) {
            let signs: String = FONT.iter().map(|letter| letter.0).filter(char::is_ascii_punctuation).collect();
            return Err(format!("a title cannot show `{}`; it has A to Z, digits and {signs}", unknown.escape_debug()));
        }
        let fits = (1..=LONGEST).contains(&text.len());
        fits.then_some(Title(text)).ok_or_else(|| format!("a title has 1 to {LONGEST} characters"))
    }
}

impl Title {
    /// The rows of the title, followed by the reel's number if one is given.
    pub(super) fn rows(&self, reel: Option<usize>, code: Code) -> Vec<u8> {
        let text = reel.map_or(self.0.clone(), |reel| format!("{} #{reel}", self.0));
        let rows = |c| shape(c).map_or(vec![BLANK; SPACE], |shape| letter(shape, code).chain([BLANK]).collect());
        text.chars().flat_map(rows).collect()
    }
}

/// Whether these rows, which lie between blank ones, are a letter of a title.
pub fn is_letter(rows: &[u8], code: Code) -> bool {
    FONT.iter().any(|(_, shape)| letter(shape, code).eq(rows.iter().copied()))
}

fn shape(character: char) -> Option<&'static str> {
    FONT.iter().find(|letter| letter.0 == character).map(|letter| letter.1)
}

fn letter(shape: &str, code: Code) -> impl Iterator<Item = u8> {
    let holes = move |n| shape.split(' ').fold(0, |holes, line| holes << 1 | u8::from(line.as_bytes()[n] == b'#'));
    (0..shape.len() / 5).map(move |n| make_invalid(holes(n) << 3, code))
}

/// Adds the fewest holes, nearest the edge, that leave the row with the wrong parity and no meaning.
fn make_invalid(holes: u8, code: Code) -> u8 {
    // With or without channel 8: either code's end of block and rewind stop, ETX, EOT, CR, DC1 to DC4, ESC and delete.
    let is_control_code =
        |row: u8| matches!(row & 0x7f, 0 | 0x0a | 0x0b | 0x25 | 3 | 4 | 0x0d | 0x11..=0x14 | 0x1b | 0x7f);
    let rows = [0, 1, 2, 3, 4, 5, 6, 7].map(|added| holes | added);
    rows.into_iter().find(|&row| !code.has_parity(row) && !is_control_code(row)).unwrap_or(BLANK)
}
