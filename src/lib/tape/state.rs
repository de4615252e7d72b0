//! What a word-address control remembers as it runs a program, and would forget at an end code.
//!
//! Words are kept as they were written, so that they can be given again in the program's own format.

use super::block::{Block, Word};
use std::collections::BTreeMap;

/// G codes that hold until another of their group, in the order in which they are given again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Group {
    Units,
    Plane,
    Compensation,
    CycleOff,
    Distance,
    ArcCentres,
    FeedMode,
    WorkOffset,
    CycleReturn,
    Corners,
}

#[derive(Clone, Debug)]
pub struct Kept {
    pub number: f64,
    pub text: String,
}

impl From<Word<'_>> for Kept {
    fn from(word: Word) -> Kept {
        Kept { number: word.number, text: word.text.to_owned() }
    }
}

/// What the last move did with the tool.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Stance {
    /// It has not moved, or has been lifted at rapid.
    #[default]
    Clear,
    /// It has come down at rapid.
    Near,
    Milling,
    /// It has fed along Z alone, and may be a tap in its hole.
    Plunged,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    /// The block with the program's O number.
    pub heading: Option<String>,
    pub settings: BTreeMap<Group, Kept>,
    /// G0 to G3, or a canned cycle.
    pub motion: Option<Kept>,
    /// X, Y and Z, where they are known in absolute terms.
    pub at: [Option<Kept>; 3],
    pub stance: Stance,
    pub feed: Option<Kept>,
    pub speed: Option<Kept>,
    pub spindle: Option<Kept>,
    /// By their M codes.
    pub coolants: BTreeMap<u32, Kept>,
    /// A T that no M6 has followed.
    pub next_tool: Option<Kept>,
    /// G43, or a code for tip control.
    pub length: Option<Kept>,
    pub register: Option<Kept>,
    /// Whether Z has stood still since the length was called up.
    pub length_is_fresh: bool,
    /// A D that stands apart from G41 and G42.
    pub edge: Option<Kept>,
    /// The first M code whose effect is not known.
    pub strange: Option<String>,
    /// The first line after which the control's state cannot be told.
    pub lost_at: Option<u32>,
    /// Whether G and F depend on the block-delete switch.
    pub is_doubtful: bool,
    /// Of a canned cycle.
    clearance: Option<Kept>,
}

impl State {
    pub fn setting(&self, group: Group) -> Option<f64> {
        self.settings.get(&group).map(|kept| kept.number)
    }

    pub fn in_cycle(&self) -> bool {
        self.motion.as_ref().is_some_and(|motion| motion.number > 3.0)
    }

    pub fn run(&mut self, block: &Block, line: u32) {
        let mut is_followed = !block.is_foreign;
        for &word in &block.words {
            match word.letter {
                b'G' => is_followed &= self.prepare(word, block),
                b'M' => self.switch(word, block),
                b'O' if self.heading.is_none() && self.motion.is_none() => self.heading = Some(block.text.to_owned()),
                b'O' => is_followed = false,
                b'F' | b'S' if block.code(b'G', &[4]).is_some() => {}
                b'F' => self.feed = Some(word.into()),
                b'S' => self.speed = Some(word.into()),
                b'T' => self.next_tool = block.code(b'M', &[6]).is_none().then(|| word.into()),
                b'H' => self.register = Some(word.into()),
                b'R' => self.clearance = Some(word.into()),
                b'D' if block.code(b'G', &[41, 42]).is_none() => self.edge = Some(word.into()),
                _ => {}
            }
        }
        if !is_followed || block.is_skippable && block.get(b'H').is_some() {
            self.lost_at.get_or_insert(line);
        }
        if block.code(b'G', &[28, 30, 53]).is_some() {
            self.go_home(block);
        } else if block.moves() {
            self.go(block);
        }
        if block.is_skippable && (block.moves() || block.names_motion() || block.get(b'F').is_some()) {
            (self.at, self.is_doubtful) = (Default::default(), true);
        } else if block.names_motion() && block.get(b'F').is_some() {
            self.is_doubtful = false;
        }
    }

    /// Takes a G code, and says whether its effect is known.
    fn prepare(&mut self, word: Word, block: &Block) -> bool {
        let group = match word.tenths() {
            0 | 10 | 20 | 30 | 730 | 740 | 760 | 810..=890 => {
                self.motion = Some(word.into());
                return true;
            }
            430 | 434 | 2340 | 490 => {
                self.length = (word.tenths() != 490).then(|| word.into());
                (self.at[2], self.length_is_fresh) = (None, true);
                return !block.is_skippable;
            }
            // For one block only, or the cancelling of something that is not followed.
            40 | 90 | 280 | 300 | 530 | 150 | 500 | 690 | 970 => return true,
            200 | 210 | 700 | 710 | 7000 | 7100 => Group::Units,
            170 | 180 | 190 => Group::Plane,
            400 | 410 | 420 => Group::Compensation,
            800 => Group::CycleOff,
            900 | 910 => Group::Distance,
            901 | 911 => Group::ArcCentres,
            930 | 940 | 950 => Group::FeedMode,
            540 | 541 | 550 | 560 | 570 | 580 | 590..=593 => Group::WorkOffset,
            980 | 990 => Group::CycleReturn,
            610 | 611 | 640 => Group::Corners,
            _ => return false,
        };
        let mut kept = Kept::from(word);
        if matches!(word.tenths(), 541 | 640) {
            kept.text
                .extend([b'P', b'Q'].into_iter().filter_map(|letter| block.get(letter)).flat_map(|p| [" ", p.text]));
        }
        if group == Group::CycleOff && self.in_cycle() {
            self.motion = None;
        }
        let changes = self.settings.get(&group).is_none_or(|old| old.text != kept.text);
        if changes && matches!(group, Group::Units | Group::WorkOffset) {
            self.at = Default::default();
        }
        self.settings.insert(group, kept);
        !(changes && block.is_skippable)
    }

    /// Takes an M code. What a skippable block or a stop may have switched off is taken to be running still.
    fn switch(&mut self, word: Word, block: &Block) {
        match word.number as u32 {
            3 | 4 => self.spindle = Some(word.into()),
            code @ (7 | 8 | 83 | 88) => drop(self.coolants.insert(code, word.into())),
            5 | 19 | 9 | 84 | 89 if block.is_skippable => {}
            5 | 19 => self.spindle = None,
            9 => self.coolants.retain(|&code, _| code > 9),
            code @ (84 | 89) => drop(self.coolants.remove(&(code - 1))),
            6 => (self.at, self.next_tool, self.stance) = (Default::default(), None, Stance::Clear),
            0 | 1 | 2 | 30 => {}
            _ => drop(self.strange.get_or_insert_with(|| word.text.to_owned())),
        }
    }

    fn go_home(&mut self, block: &Block) {
        for (at, letter) in self.at.iter_mut().zip(*b"XYZ") {
            at.take_if(|_| block.get(letter).is_some() || !block.moves());
        }
        if block.get(b'Z').is_some() || !block.moves() {
            self.stance = Stance::Clear;
        }
    }

    fn go(&mut self, block: &Block) {
        let (distance, z) = (self.setting(Group::Distance), block.get(b'Z'));
        let before = self.at[2].clone();
        // A control with neither G90 nor G91 is taken to move by increments.
        let is_absolute = distance == Some(90.0);
        for (at, letter) in self.at.iter_mut().zip(*b"XYZ") {
            if let Some(word) = block.get(letter) {
                *at = is_absolute.then(|| word.into());
            }
        }
        self.length_is_fresh &= z.is_none();
        let rise = z.map_or(0.0, |z| match &before {
            _ if !is_absolute => z.number,
            Some(before) => z.number - before.number,
            // It is taken to come down from the top.
            None => -1.0,
        });
        self.stance = match self.motion.as_ref().map(|motion| motion.number) {
            Some(0.0) if rise > 0.0 => Stance::Clear,
            Some(0.0) if rise < 0.0 || self.stance != Stance::Clear => Stance::Near,
            Some(0.0) => Stance::Clear,
            _ if self.in_cycle() => {
                self.at[2] = self.level_after_hole(before).filter(|_| is_absolute);
                Stance::Clear
            }
            _ if block.words.iter().any(|word| b"XYABCIJ".contains(&word.letter)) => Stance::Milling,
            _ => Stance::Plunged,
        };
    }

    fn level_after_hole(&self, before: Option<Kept>) -> Option<Kept> {
        let clearance = self.clearance.as_ref()?;
        match self.setting(Group::CycleReturn)? {
            99.0 => Some(Kept { number: clearance.number, text: clearance.text.replacen('R', "Z", 1) }),
            // After a G99 in the same series, the level that it started from has not been kept.
            _ => before.filter(|before| before.number > clearance.number),
        }
    }
}
