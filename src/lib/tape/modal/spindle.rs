//! The spindle and the coolants, which are switched off at the end of a reel and on again at the start of the next.

use super::saved::{Saved, text};
use crate::tape::program::{Style, Word};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default)]
pub struct Spindle {
    speed: Option<Saved>,
    /// M3 or M4, while it runs.
    direction: Option<Saved>,
}

impl Spindle {
    pub fn set_speed(&mut self, word: Word) {
        self.speed = Some(word.into());
    }

    pub fn start(&mut self, word: Word) {
        self.direction = Some(word.into());
    }

    pub fn stop(&mut self) {
        self.direction = None;
    }

    /// M5, if it is running.
    pub fn off_block(&self, style: &Style) -> Option<String> {
        self.direction.is_some().then(|| style.code('M', 5))
    }

    pub fn on_block(&self, style: &Style) -> Option<String> {
        style.block(&[text(&self.speed), text(&self.direction)])
    }
}

/// Mist (M7), flood (M8), air blast (M83) and through-spindle coolant (M88).
#[derive(Clone, Debug, Default)]
pub struct Coolant {
    /// By the number of the M code.
    running: BTreeMap<u32, Saved>,
}

impl Coolant {
    pub fn start(&mut self, word: Word) {
        self.running.insert(word.number as u32, word.into());
    }

    /// Takes M9, M84 or M89.
    pub fn stop(&mut self, code: u32) {
        self.running.retain(|&on, _| off_code(on) != code);
    }

    pub fn off_blocks(&self, style: &Style) -> Vec<String> {
        let mut blocks: Vec<String> = self.running.keys().map(|&on| style.code('M', off_code(on))).collect();
        blocks.dedup();
        blocks
    }

    pub fn on_blocks(&self) -> impl Iterator<Item = String> {
        self.running.values().map(|saved| saved.text.clone())
    }
}

/// The M code that switches off what `on` switches on.
fn off_code(on: u32) -> u32 {
    if on < 9 { 9 } else { on + 1 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tape::program::Line;

    #[test]
    fn m9_stops_mist_and_flood_but_not_through_spindle_coolant() {
        let mut coolant = Coolant::default();
        Line::new("M88 M08 M7").words().iter().for_each(|&word| coolant.start(word));
        assert_eq!(coolant.off_blocks(&Style::default()), ["M9", "M89"]);
        coolant.stop(9);
        assert_eq!(Vec::from_iter(coolant.on_blocks()), ["M88"]);
    }
}
