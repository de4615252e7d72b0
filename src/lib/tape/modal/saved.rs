//! A word kept as it was written, so that the next reel can repeat it in the program's own number format.

use crate::tape::program::Word;

#[derive(Clone, Debug)]
pub struct Saved {
    pub number: f64,
    pub text: String,
}

impl From<Word<'_>> for Saved {
    fn from(word: Word) -> Saved {
        Saved { number: word.number, text: word.text.to_owned() }
    }
}

pub fn text(saved: &Option<Saved>) -> Option<&str> {
    saved.as_ref().map(|saved| &*saved.text)
}
