//! Where the tool is, and whether it is in the work.

use super::modes::{Group, Modes};
use super::saved::{Saved, text};
use crate::tape::program::{Line, Word};

/// How the last move left the tool. The punch does not know the part, so this is judged from the moves alone.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum LastMove {
    /// It has not moved, or has retracted at rapid.
    #[default]
    Clear,
    /// It has come down at rapid.
    Approaching,
    Milling,
    /// It has fed along Z alone, and may be a tap in its hole.
    Plunged,
}

#[derive(Clone, Debug, Default)]
pub struct Position {
    /// X, Y and Z, where they are known in absolute terms.
    axes: [Option<Saved>; 3],
    last_move: LastMove,
    /// The R word of a canned cycle.
    r_plane: Option<Saved>,
}

impl Position {
    pub fn last_move(&self) -> LastMove {
        self.last_move
    }

    /// Whether the last move was a cut.
    pub fn is_cutting(&self) -> bool {
        matches!(self.last_move, LastMove::Milling | LastMove::Plunged)
    }

    /// The X, Y and Z words that lead back here. There are none under G91.
    pub fn words(&self, modes: &Modes) -> [Option<&str>; 3] {
        self.axes.each_ref().map(|axis| text(axis).filter(|_| modes.is_absolute()))
    }

    pub fn forget(&mut self) {
        self.axes = Default::default();
    }

    pub fn forget_z(&mut self) {
        self.axes[2] = None;
    }

    /// M6 leaves the tool clear of the work, at an unknown position.
    pub fn change_tool(&mut self) {
        (self.axes, self.last_move) = (Default::default(), LastMove::Clear);
    }

    pub fn set_r_plane(&mut self, word: Word) {
        self.r_plane = Some(word.into());
    }

    /// G28, G30 or G53: the axes that are named, or else all of them, go to a position in machine coordinates.
    pub fn go_home(&mut self, line: &Line) {
        for (axis, letter) in self.axes.iter_mut().zip(['X', 'Y', 'Z']) {
            axis.take_if(|_| line.get(letter).is_some() || !line.moves());
        }
        if line.has_any("Z") || !line.moves() {
            self.last_move = LastMove::Clear;
        }
    }

    /// Takes any other block that moves an axis.
    pub fn go(&mut self, line: &Line, modes: &Modes) {
        let (z_before, is_absolute) = (self.axes[2].clone(), modes.is_absolute());
        for (axis, letter) in self.axes.iter_mut().zip(['X', 'Y', 'Z']) {
            if let Some(word) = line.get(letter) {
                *axis = is_absolute.then(|| word.into());
            }
        }
        let rise = line.get('Z').map_or(0.0, |z| match &z_before {
            _ if !is_absolute => z.number,
            Some(before) => z.number - before.number,
            // From an unknown height, the tool is taken to come down.
            None => -1.0,
        });
        self.last_move = if modes.is_rapid() {
            let is_clear = rise > 0.0 || rise == 0.0 && self.last_move == LastMove::Clear;
            if is_clear { LastMove::Clear } else { LastMove::Approaching }
        } else if modes.in_cycle() {
            self.axes[2] = self.z_after_hole(z_before, modes).filter(|_| is_absolute);
            LastMove::Clear
        } else if line.has_any("XYABCIJ") {
            LastMove::Milling
        } else {
            LastMove::Plunged
        };
    }

    /// The R plane under G99, or the initial level under G98.
    fn z_after_hole(&self, before: Option<Saved>, modes: &Modes) -> Option<Saved> {
        let r_plane = self.r_plane.as_ref()?;
        match modes.get(Group::CycleReturn)? {
            99.0 => Some(Saved { number: r_plane.number, text: r_plane.text.replacen('R', "Z", 1) }),
            // After a G99 hole in the same cycle the tool is at the R plane, and the initial level has been lost.
            _ => before.filter(|before| before.number > r_plane.number),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use LastMove::*;

    #[test]
    fn only_a_rapid_upwards_clears_the_work() {
        let (mut position, mut modes, absolute) = (Position::default(), Modes::default(), Line::new("G90"));
        modes.set(Group::Distance, absolute.words()[0], &absolute);
        let engagements = ["G0 Z2", "G1 Z-1", "G1 X5", "G0 X6", "G0 Z2", "G0 Y3"].map(|text| {
            let line = Line::new(text);
            modes.set_motion(line.words()[0]);
            position.go(&line, &modes);
            position.last_move()
        });
        assert_eq!(engagements, [Approaching, Plunged, Milling, Approaching, Clear, Clear]);
        position.go_home(&Line::new("G28 Z0"));
        assert_eq!(position.words(&modes), [Some("X6"), Some("Y3"), None]);
    }
}
