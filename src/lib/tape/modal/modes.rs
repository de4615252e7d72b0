//! The modal G codes in force.

use super::saved::{Saved, text};
use crate::tape::program::{Line, Word};
use std::collections::BTreeMap;

/// The modal groups other than motion, in the order in which a new reel restates them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Group {
    Units,
    Plane,
    CutterComp,
    CycleOff,
    Distance,
    ArcCentres,
    FeedMode,
    WorkOffset,
    CycleReturn,
    PathControl,
}

/// What a G code does, as far as splitting a tape is concerned.
pub enum GCode {
    /// G0 to G3, or a canned cycle.
    Motion,
    /// G43, TCP (G43.4 or G234), or G49.
    LengthOffset,
    Modal(Group),
    /// It acts in one block only, or cancels a mode that is not tracked.
    NoLastingEffect,
    Unknown,
}

impl GCode {
    pub fn of(word: Word) -> GCode {
        GCode::Modal(match word.tenths() {
            0 | 10 | 20 | 30 | 730 | 740 | 760 | 810..=890 => return GCode::Motion,
            430 | 434 | 2340 | 490 => return GCode::LengthOffset,
            40 | 90 | 280 | 300 | 530 | 150 | 500 | 690 | 970 => return GCode::NoLastingEffect,
            200 | 210 | 700 | 710 | 7000 | 7100 => Group::Units,
            170 | 180 | 190 => Group::Plane,
            400 | 410 | 420 => Group::CutterComp,
            800 => Group::CycleOff,
            900 | 910 => Group::Distance,
            901 | 911 => Group::ArcCentres,
            930 | 940 | 950 => Group::FeedMode,
            540 | 541 | 550 | 560 | 570 | 580 | 590..=593 => Group::WorkOffset,
            980 | 990 => Group::CycleReturn,
            610 | 611 | 640 => Group::PathControl,
            _ => return GCode::Unknown,
        })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Modes {
    groups: BTreeMap<Group, Saved>,
    motion: Option<Saved>,
}

impl Modes {
    pub fn set_motion(&mut self, word: Word) {
        self.motion = Some(word.into());
    }

    /// Takes a G code of `line`, and returns true if that changes its group.
    pub fn set(&mut self, group: Group, word: Word, line: &Line) -> bool {
        let mut saved = Saved::from(word);
        // G54.1 has its offset number in P, and G64 its tolerances in P and Q.
        if matches!(word.tenths(), 541 | 640) {
            saved.text.extend(['P', 'Q'].into_iter().filter_map(|letter| line.get(letter)).flat_map(|p| [" ", p.text]));
        }
        if group == Group::CycleOff && self.in_cycle() {
            self.motion = None;
        }
        let changes = self.groups.get(&group).is_none_or(|old| old.text != saved.text);
        self.groups.insert(group, saved);
        changes
    }

    /// The number of the G code in force in a group.
    pub fn get(&self, group: Group) -> Option<f64> {
        self.groups.get(&group).map(|saved| saved.number)
    }

    pub fn has_motion(&self) -> bool {
        self.motion.is_some()
    }

    /// G0
    pub fn is_rapid(&self) -> bool {
        self.motion.as_ref().is_some_and(|motion| motion.number == 0.0)
    }

    pub fn in_cycle(&self) -> bool {
        self.motion.as_ref().is_some_and(|motion| motion.number > 3.0)
    }

    /// G90. A program with neither G90 nor G91 is taken to be incremental.
    pub fn is_absolute(&self) -> bool {
        self.get(Group::Distance) == Some(90.0)
    }

    /// G93
    pub fn is_inverse_time(&self) -> bool {
        self.get(Group::FeedMode) == Some(93.0)
    }

    /// G41 or G42
    pub fn has_cutter_comp(&self) -> bool {
        self.get(Group::CutterComp).is_some_and(|code| code != 40.0)
    }

    /// Whether the motion code cannot be restated in a block without a move: an arc, a cycle, or G1 under G93.
    pub fn motion_needs_a_move(&self) -> bool {
        self.motion.as_ref().is_some_and(|motion| motion.number > 1.0 || motion.number == 1.0 && self.is_inverse_time())
    }

    /// The G code of each group, as it was written.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.groups.values().map(|saved| &*saved.text)
    }

    /// The motion code, if it can be restated without a move.
    pub fn motion_word(&self) -> Option<&str> {
        text(&self.motion).filter(|_| !self.motion_needs_a_move())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_code_of_each_group_is_kept_and_g80_ends_a_cycle() {
        let (mut modes, line) = (Modes::default(), Line::new("G55 G91 G81 G54.1 P7 G90 G80 G21"));
        for &word in line.words().iter().filter(|word| word.letter == 'G') {
            match GCode::of(word) {
                GCode::Modal(group) => assert!(modes.set(group, word, &line)),
                _ => modes.set_motion(word),
            }
        }
        assert_eq!(Vec::from_iter(modes.words()), ["G21", "G80", "G90", "G54.1 P7"]);
        assert!(modes.is_absolute() && !modes.in_cycle());
    }
}
