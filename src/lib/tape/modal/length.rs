//! Tool length compensation: G43 or TCP, with its H register.

use super::saved::{Saved, text};
use crate::tape::program::Word;

#[derive(Clone, Debug, Default)]
pub struct LengthOffset {
    /// G43, G43.4 or G234. It is `None` after G49.
    code: Option<Saved>,
    register: Option<Saved>,
    /// Whether Z has moved since the code was given.
    z_has_moved: bool,
}

impl LengthOffset {
    pub fn set(&mut self, word: Word) {
        (self.code, self.z_has_moved) = ((word.tenths() != 490).then(|| word.into()), false);
    }

    pub fn set_register(&mut self, word: Word) {
        self.register = Some(word.into());
    }

    pub fn note_z_move(&mut self) {
        self.z_has_moved = true;
    }

    pub fn is_tcp(&self) -> bool {
        self.code.as_ref().is_some_and(|code| code.number != 43.0)
    }

    /// Whether it must be restated together with a Z word. Without one, G43 may move the tool by its length, which is
    /// only safe where the program itself did just that.
    pub fn needs_z(&self) -> bool {
        self.code.is_some() && self.z_has_moved
    }

    /// The G and H words that restate it.
    pub fn words(&self) -> [Option<&str>; 2] {
        [&self.code, &self.register].map(|saved| text(saved).filter(|_| self.code.is_some()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tape::program::Line;

    #[test]
    fn it_needs_z_once_z_has_moved_and_g49_cancels_it() {
        let (mut offset, line) = (LengthOffset::default(), Line::new("G43 H02 G49"));
        offset.set(line.words()[0]);
        offset.set_register(line.words()[1]);
        assert_eq!((offset.words(), offset.needs_z()), ([Some("G43"), Some("H02")], false));
        offset.note_z_move();
        assert!(offset.needs_z());
        offset.set(line.words()[2]);
        assert_eq!((offset.words(), offset.needs_z()), ([None, None], false));
    }
}
