//! The work offsets (G54, G55 and on) that a CAM file's machining frames are given, in order of first use.

use crate::cl::Body;
use crate::diag::{Diagnostic, Outcome};
use crate::geom::Affine;
use crate::path::is_same_frame;
use crate::post::output::Output;
use crate::post::step::Action;

pub struct WorkOffsets {
    /// The frame of each offset that has been used. The first is in force from the start of the tape.
    frames: Vec<Affine>,
}

impl Default for WorkOffsets {
    fn default() -> Self {
        WorkOffsets { frames: vec![Affine::identity()] }
    }
}

impl WorkOffsets {
    /// For a frame that comes before any move.
    pub fn start_in(&mut self, frame: Affine) {
        self.frames = vec![frame];
    }

    /// Selects the frame's offset. Returns false if the machine has no choice of offsets.
    pub fn select(&mut self, frame: Affine, out: &mut Output) -> Outcome<bool> {
        let offsets = &out.target.profile.blocks.work_offsets;
        if offsets.len() < 2 {
            return Ok(false);
        }
        let known = self.frames.iter().position(|other| is_same_frame(other, &frame));
        let offset = offsets.get(known.unwrap_or(self.frames.len())).ok_or_else(|| {
            let count = offsets.len();
            Diagnostic::error(format!(
                "the moves from here on are in another machining frame, and all {count} work offsets are taken"
            ))
            .help("post the operations apart")
        })?;
        if known.is_none() {
            self.frames.push(frame);
            out.warn(&format!(
                "the moves from here on are in another machining frame, so they take work offset {offset}, \
                 which must be set for it"
            ));
            out.tell(&format!("WORK OFFSET {offset} MUST BE SET FOR THIS MACHINING FRAME"))?;
        }
        out.send(Action::WorkOffset(offset, Box::new(Body::Frame(frame)))).map(|()| true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Vec3;
    use crate::post::target::Target;

    #[test]
    fn a_frame_keeps_its_offset_and_one_too_many_is_refused() {
        let mut target = Target::built_in("haas");
        target.profile.blocks.work_offsets.truncate(3);
        let (mut offsets, mut out) = (WorkOffsets::default(), Output::new(&target, vec![]));
        let at = |x| Affine::translation(Vec3::x() * x);
        for x in [100.0, 0.0, 200.0, 100.0001] {
            assert_eq!(offsets.select(at(x), &mut out), Ok(true));
        }
        let word = |action| if let Action::WorkOffset(word, _) = action { Some(word) } else { None };
        assert_eq!(Vec::from_iter(out.actions().into_iter().filter_map(word)), ["G55", "G54", "G56", "G55"]);
        assert!(offsets.select(at(300.0), &mut out).is_err());
    }
}
