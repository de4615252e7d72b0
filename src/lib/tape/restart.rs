//! The blocks that end one reel and start the next, so that each is a whole program.

use super::state::{Group, Kept, Stance, State};
use super::survey::Style;

fn text(kept: &Option<Kept>) -> Option<&str> {
    kept.as_ref().map(|kept| &*kept.text)
}

/// Why a reel cannot end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Obstacle {
    Jump(u32),
    Unknown(u32),
    Compensation,
    Cycle,
    TipControl,
    Height,
    Skipping,
}

impl Obstacle {
    pub fn reason(self) -> String {
        match self {
            Obstacle::Jump(line) => format!("line {line} jumps to another part of the program"),
            Obstacle::Unknown(line) => format!("line {line} has code whose effect cannot be carried to another reel"),
            Obstacle::Compensation => "cutter compensation is on".into(),
            Obstacle::Cycle => "a canned cycle is on".into(),
            Obstacle::TipControl => "tip control is on".into(),
            Obstacle::Height => "the tool's height is not known, and its length must be called up again".into(),
            Obstacle::Skipping => "the feed depends on blocks that may be skipped".into(),
        }
    }
}

impl State {
    pub fn obstacle(&self, style: &Style) -> Option<Obstacle> {
        let length = self.length.as_ref().map(|length| length.number);
        let obstacles = [
            (self.setting(Group::Compensation).is_some_and(|code| code != 40.0), Obstacle::Compensation),
            (self.in_cycle(), Obstacle::Cycle),
            (length.is_some_and(|code| code != 43.0), Obstacle::TipControl),
            // In a block with no Z, G43 may move the tool by its length.
            (length.is_some() && self.place()[2].is_none() && !self.length_is_fresh, Obstacle::Height),
            (self.is_doubtful, Obstacle::Skipping),
        ];
        (style.jump.map(Obstacle::Jump).or(self.lost_at.map(Obstacle::Unknown)))
            .or(obstacles.into_iter().find_map(|(holds, obstacle)| holds.then_some(obstacle)))
    }

    /// Whether the motion's G code is one that cannot be given without a move.
    pub fn motion_needs_a_move(&self) -> bool {
        let timed = self.setting(Group::FeedMode) == Some(93.0);
        self.motion.as_ref().is_some_and(|motion| motion.number > 1.0 || motion.number == 1.0 && timed)
    }

    fn place(&self) -> [Option<&str>; 3] {
        self.at.each_ref().map(|at| text(at).filter(|_| self.setting(Group::Distance) == Some(90.0)))
    }

    /// Switches off and ends the program, with the tool where it is.
    pub fn closing(&self, style: &Style) -> Vec<String> {
        let code = |number: u32| if style.is_padded { format!("M{number:02}") } else { format!("M{number}") };
        let mut blocks: Vec<String> = self.coolants.keys().map(|&on| code(if on < 9 { 9 } else { on + 1 })).collect();
        blocks.dedup();
        blocks.extend(self.spindle.is_some().then(|| code(5)));
        // On a control that runs from the tape, M30 would rewind it.
        blocks.push(style.end.clone().filter(|_| !style.is_bare).unwrap_or_else(|| code(2)));
        blocks.extend(style.is_enclosed.then(|| "%".into()));
        blocks
    }

    /// Sets all up again. The moves go to where the tool was left, so they have no length unless it has been moved.
    pub fn opening(&self, style: &Style) -> Vec<String> {
        let mut blocks: Vec<String> = self.heading.iter().cloned().collect();
        let mut add = |words: &[Option<&str>]| {
            let words: Vec<&str> = words.iter().flatten().copied().collect();
            blocks.extend((!words.is_empty()).then(|| words.join(if style.is_spaced { " " } else { "" })));
        };
        self.settings.values().for_each(|setting| add(&[Some(&setting.text)]));
        add(&[text(&self.next_tool)]);
        add(&[text(&self.edge)]);
        add(&[text(&self.speed), text(&self.spindle)]);
        self.coolants.values().for_each(|coolant| add(&[Some(&coolant.text)]));

        let [rapid, line] = if style.is_padded { ["G00", "G01"] } else { ["G0", "G1"] };
        let feed = text(&self.feed).filter(|_| self.setting(Group::FeedMode) != Some(93.0));
        let [length, register] =
            [&self.length, &self.register].map(|kept| text(kept).filter(|_| self.length.is_some()));
        let [x, y, z] = self.place();
        if x.or(y).is_some() {
            add(&[Some(rapid), x, y]);
        }
        match feed.filter(|_| matches!(self.stance, Stance::Milling | Stance::Plunged)) {
            _ if z.is_none() => add(&[length, register]),
            Some(feed) => add(&[Some(line), length, register, z, Some(feed)]),
            None => add(&[Some(rapid), length, register, z]),
        }
        if style.is_modal {
            add(&[text(&self.motion).filter(|_| !self.motion_needs_a_move()), feed]);
        }
        blocks
    }
}
