//! The modal state that a control loses at M2 or M30, and the blocks that end one reel and restore it on the next.
//!
//! This is not an interpreter: it works out no path and knows no machine. It only remembers the words to repeat.

mod length;
mod modes;
mod obstacle;
mod position;
mod saved;
mod spindle;

pub use obstacle::Obstacle;
pub use position::LastMove;

use super::program::{Line, Style, Word};
use length::LengthOffset;
use modes::{GCode, Group, Modes};
use position::Position;
use saved::{Saved, text};
use spindle::{Coolant, Spindle};

#[derive(Clone, Debug, Default)]
pub struct ModalState {
    /// The whole block that has the program's O number.
    program_number: Option<String>,
    modes: Modes,
    position: Position,
    length: LengthOffset,
    spindle: Spindle,
    coolant: Coolant,
    feed: Option<Saved>,
    /// A T word that no M6 has followed.
    next_tool: Option<Saved>,
    /// A D word that stands apart from G41 and G42, as on a Sinumerik.
    d_offset: Option<Saved>,
    /// The first M code whose effect is not known.
    unknown_m_code: Option<String>,
    /// The first line after which the control's state is not known.
    unknown_line: Option<u32>,
    /// Whether the motion code and the feed depend on the block delete switch.
    depends_on_block_delete: bool,
}

impl ModalState {
    /// Takes the next block, which has this line number.
    pub fn update(&mut self, line: &Line, number: u32) {
        let mut is_known = !(line.has_other_syntax() || line.has_block_delete() && line.has_any("H"));
        for &word in line.words() {
            match word.letter {
                'G' => is_known &= self.g_code(word, line),
                'M' => self.m_code(word, line),
                'O' if self.program_number.is_none() && !self.modes.has_motion() => {
                    self.program_number = Some(line.text().to_owned())
                }
                'O' => is_known = false,
                // In a dwell, F and S give its length.
                'F' | 'S' if line.has_code('G', &[4]) => {}
                'F' => self.feed = Some(word.into()),
                'S' => self.spindle.set_speed(word),
                'T' => self.next_tool = (!line.has_code('M', &[6])).then(|| word.into()),
                'H' => self.length.set_register(word),
                'R' => self.position.set_r_plane(word),
                'D' if !line.has_code('G', &[41, 42]) => self.d_offset = Some(word.into()),
                _ => {}
            }
        }
        if !is_known {
            self.unknown_line.get_or_insert(number);
        }
        if line.has_code('G', &[28, 30, 53]) {
            self.position.go_home(line);
        } else if line.moves() {
            self.position.go(line, &self.modes);
            if line.has_any("Z") {
                self.length.note_z_move();
            }
        }
        if line.has_block_delete() && (line.moves() || line.has_motion_code() || line.has_any("F")) {
            self.position.forget();
            self.depends_on_block_delete = true;
        } else if line.has_motion_code() && line.has_any("F") {
            self.depends_on_block_delete = false;
        }
    }

    /// Takes a G code, and returns whether the state after it is known.
    fn g_code(&mut self, word: Word, line: &Line) -> bool {
        match GCode::of(word) {
            GCode::Motion => {
                self.modes.set_motion(word);
                true
            }
            GCode::LengthOffset => {
                self.length.set(word);
                self.position.forget_z();
                !line.has_block_delete()
            }
            GCode::Modal(group) => {
                let changes = self.modes.set(group, word, line);
                if changes && matches!(group, Group::Units | Group::WorkOffset) {
                    self.position.forget();
                }
                !(changes && line.has_block_delete())
            }
            GCode::NoLastingEffect => true,
            GCode::Unknown => false,
        }
    }

    /// Whatever a skippable block or a program stop may have switched off is taken to be still running.
    fn m_code(&mut self, word: Word, line: &Line) {
        match word.number as u32 {
            3 | 4 => self.spindle.start(word),
            7 | 8 | 83 | 88 => self.coolant.start(word),
            5 | 19 | 9 | 84 | 89 if line.has_block_delete() => {}
            5 | 19 => self.spindle.stop(),
            code @ (9 | 84 | 89) => self.coolant.stop(code),
            6 => {
                self.position.change_tool();
                self.next_tool = None;
            }
            0 | 1 | 2 | 30 => {}
            _ => drop(self.unknown_m_code.get_or_insert_with(|| word.text.to_owned())),
        }
    }

    pub fn last_move(&self) -> LastMove {
        self.position.last_move()
    }

    pub fn in_cycle(&self) -> bool {
        self.modes.in_cycle()
    }

    /// Whether the tool is cutting, or a canned cycle is on.
    pub fn is_cutting(&self) -> bool {
        self.in_cycle() || self.position.is_cutting()
    }

    /// Whether [`ModalState::opening`] cannot restate the motion code, so that the next move must give its own.
    pub fn motion_needs_a_move(&self) -> bool {
        self.modes.motion_needs_a_move()
    }

    /// The first M code that [`ModalState::opening`] leaves out, because its effect is not known.
    pub fn unknown_m_code(&self) -> Option<&str> {
        self.unknown_m_code.as_deref()
    }

    /// Why a reel cannot end here, if it cannot.
    pub fn obstacle(&self, style: &Style) -> Option<Obstacle> {
        let obstacles = [
            (self.modes.has_cutter_comp(), Obstacle::CutterComp),
            (self.in_cycle(), Obstacle::Cycle),
            (self.length.is_tcp(), Obstacle::Tcp),
            (self.length.needs_z() && self.position.words(&self.modes)[2].is_none(), Obstacle::UnknownZ),
            (self.depends_on_block_delete, Obstacle::BlockDelete),
        ];
        (style.first_jump().map(Obstacle::Jump).or(self.unknown_line.map(Obstacle::UnknownCode)))
            .or(obstacles.into_iter().find_map(|(holds, obstacle)| holds.then_some(obstacle)))
    }

    /// The blocks that switch everything off and end the program, with the tool left where it is.
    pub fn closing(&self, style: &Style) -> Vec<String> {
        let mut blocks = self.coolant.off_blocks(style);
        blocks.extend(self.spindle.off_block(style));
        blocks.push(style.end_code());
        blocks.extend(style.ends_with_percent().then(|| "%".into()));
        blocks
    }

    /// The blocks that restore this state. They move to the last point, which is no move unless the tool has been jogged.
    pub fn opening(&self, style: &Style) -> Vec<String> {
        let mut blocks = Vec::from_iter(style.ends_with_percent().then(|| "%".to_owned()));
        blocks.extend(self.program_number.clone());
        blocks.extend(self.modes.words().chain(text(&self.next_tool)).chain(text(&self.d_offset)).map(str::to_owned));
        blocks.extend(self.spindle.on_block(style));
        blocks.extend(self.coolant.on_blocks());

        let [rapid, linear] = [0, 1].map(|number| style.code('G', number));
        let feed = text(&self.feed).filter(|_| !self.modes.is_inverse_time());
        let ([length, register], [x, y, z]) = (self.length.words(), self.position.words(&self.modes));
        if x.or(y).is_some() {
            blocks.extend(style.block(&[Some(&rapid), x, y]));
        }
        blocks.extend(match feed.filter(|_| self.position.is_cutting()) {
            _ if z.is_none() => style.block(&[length, register]),
            Some(feed) => style.block(&[Some(&linear), length, register, z, Some(feed)]),
            None => style.block(&[Some(&rapid), length, register, z]),
        });
        if style.is_modal() {
            blocks.extend(style.block(&[self.modes.motion_word(), feed]));
        }
        blocks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(program: &str) -> (ModalState, Style) {
        let (mut state, mut style) = (ModalState::default(), Style::default());
        for (line, number) in program.split('|').map(Line::new).zip(1..) {
            state.update(&line, number);
            style.note(&line, number);
        }
        (state, style)
    }

    #[test]
    fn a_tool_that_was_cutting_goes_back_down_at_its_feed() {
        let (state, style) = after("G90 G21|S900 M3|M8|G0 G43 H1 X1. Y2. Z5.|G1 Z-1. F50.|X3.");
        assert_eq!(state.closing(&style), ["M9", "M5", "M2"]);
        let opening = ["G21", "G90", "S900 M3", "M8", "G0 X3. Y2.", "G1 G43 H1 Z-1. F50.", "G1 F50."];
        assert_eq!(state.opening(&style), opening);
    }

    #[test]
    fn each_obstacle_is_found() {
        for (program, obstacle) in [
            ("G90 G43 H1 Z5.", None),
            ("G90 G43 H1 Z5.|G28 Z0", Some(Obstacle::UnknownZ)),
            ("G234 H1", Some(Obstacle::Tcp)),
            ("/G1 X1 F5", Some(Obstacle::BlockDelete)),
            ("G17|/G18", Some(Obstacle::UnknownCode(2))),
        ] {
            let (state, style) = after(program);
            assert_eq!(state.obstacle(&style), obstacle, "{program}");
        }
    }
}
