//! Where the work is on the machine: ORIGIN, PIVOTZ, ROTATE, and the work offsets of machining frames.

use super::moves::UPRIGHT;
use super::{Job, Outcome};
use crate::cl::print::Statement;
use crate::cl::{Body, Command};
use crate::diag::Diagnostic;
use crate::geom::{Affine, Pose, Vec3};
use crate::machine::{Angles, Letter, Rotary};
use crate::post::step::Action;

/// Two frames whose numbers are this near are one: CAM systems give them to four decimals.
const SAME_FRAME: f64 = 2e-4;

#[derive(Default)]
pub struct Indexing {
    /// Where ROTATE last put the axes.
    angles: Angles,
    /// ROTREF: the program's frame has turned with the table, and so its points are still the part's.
    follows_the_part: bool,
    /// PIVOTZ, in the stream's units.
    pivot_height: f64,
    /// Those that have work offsets, in the offsets' order.
    frames: Vec<Affine>,
    frame: Option<Affine>,
}

impl Job<'_> {
    pub(super) fn place_the_work(&mut self) {
        let raised = Affine::translation(Vec3::z() * -self.indexing.pivot_height).after(&self.errands.placement());
        self.placement = Affine::scaling(self.scale).after(&raised);
        if let Some(angles) = self.setup.indexed.filter(|_| !self.indexing.follows_the_part) {
            let length = self.setup.tool_length.or(self.kinematics.tool_length).unwrap_or(0.0);
            self.placement = self.kinematics.placing(angles, length).after(&self.placement);
        }
    }

    /// Makes a change that moves the program's frame on the machine. The tool stays where it is.
    fn replace_the_work(&mut self, change: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let before = self.placement;
        change(self)?;
        self.place_the_work();
        self.at = self.at.zip(self.placement.inverse()).map(|(at, back)| back.pose(before.pose(at)));
        Ok(())
    }

    /// The machine's Z is measured from the pivot plane, which is this far above the part's origin.
    pub(super) fn pivot(&mut self, height: f64) -> Outcome {
        if self.kinematics.rotaries.is_empty() {
            self.lacks("rotary axes", "PIVOTZ has no effect");
            return Ok(());
        }
        self.depart_from_input("PIVOTZ moves the path");
        self.replace_the_work(|job| {
            job.indexing.pivot_height = height;
            Ok(())
        })
    }

    /// After ROTATE, an upright tool in the program is one along the spindle.
    #[inline]
    pub(super) fn as_indexed(&self, pose: Pose) -> Result<Pose, Diagnostic> {
        let Some(angles) = self.setup.indexed else { return Ok(pose) };
        let axis = self.placement.inverse().map_or(pose.axis, |back| back.direction(self.kinematics.tool_axis(angles)));
        if [Vec3::z(), axis].iter().all(|allowed| (pose.axis - allowed).norm() > UPRIGHT) {
            return Err(Diagnostic::error("this tool axis is not the one that ROTATE has set")
                .help("rotate back to 0 before moves with their own tool axes"));
        }
        Ok(Pose { axis, ..pose })
    }

    /// ROTATE, ROTABL or ROTHED. Clockwise is the axis's positive way.
    pub(super) fn rotate(&mut self, command: &Command) -> Outcome {
        let has = |word: &str| command.parameters.iter().any(|field| field.word() == Some(word));
        const WORDS: [&str; 11] =
            ["", "HEAD", "TABLE", "AAXIS", "BAXIS", "CAXIS", "INCR", "ATANGL", "CLW", "CCLW", "ROTREF"];
        let numbers: Vec<f64> = command.parameters.iter().filter_map(|field| field.number()).collect();
        let known = command
            .parameters
            .iter()
            .all(|field| field.number().is_some() || field.word().is_some_and(|word| WORDS.contains(&word)));
        let (&[degrees], true) = (&numbers[..], known) else {
            let error = Diagnostic::error(format!("{} is not understood", Statement(command)));
            return Err(error
                .help("write ROTATE/TABLE|HEAD|AAXIS|BAXIS|CAXIS,[INCR|ATANGL,]degrees[,CLW|CCLW][,ROTREF]")
                .into());
        };
        let letter =
            [("AAXIS", Letter::A), ("BAXIS", Letter::B), ("CAXIS", Letter::C)].into_iter().find(|row| has(row.0));
        let on_table = !(has("HEAD") || command.major == "ROTHED");
        let is_meant = |rotary: &Rotary| letter.map_or(rotary.on_table == on_table, |row| row.1 == rotary.letter);
        let Some(n) = self.kinematics.rotaries.iter().position(is_meant) else {
            if degrees == 0.0 {
                return Ok(());
            }
            let error = format!("{} needs a rotary axis that {} does not have", Statement(command), self.profile.name);
            return Err(Diagnostic::error(error)
                .help("choose a machine that has it, or cut this side in a setup of its own")
                .into());
        };
        let mut angles = self.indexing.angles;
        let sense = [("CLW", 1.0), ("CCLW", -1.0)].into_iter().find(|row| has(row.0)).map(|row| row.1);
        angles[n] = match (sense, self.kinematics.rotaries[n].travel) {
            _ if has("INCR") => angles[n] + sense.map_or(degrees, |sense| sense * degrees.abs()),
            (_, Some(_)) => degrees,
            (None, None) if !has("ATANGL") => degrees - 360.0 * ((degrees - angles[n]) / 360.0).round(),
            (sense, None) => {
                let sense = sense.unwrap_or(1.0);
                angles[n] + sense * (sense * (degrees - angles[n])).rem_euclid(360.0)
            }
        };
        if angles[n].abs() > 1e6 {
            return Err(Diagnostic::error("this angle is over a million degrees").into());
        }
        if self.profile.blocks.retract.is_none() {
            self.lacks("way to the top of Z", "the work turns with the tool where it is");
        }
        self.depart_from_input("ROTATE turns the work");
        self.cancel_compensation()?;
        self.withdraw()?;
        self.act(Action::Turn(angles))?;
        (self.indexing.angles, self.indexing.follows_the_part) = (angles, has("ROTREF"));
        // Back at zero, the tool axes of the moves rule again.
        let turned = angles.iter().any(|angle| angle.rem_euclid(360.0) != 0.0);
        self.change_setup(|setup| setup.indexed = turned.then_some(angles))?;
        self.place_the_work();
        // Where the tool was means nothing on the side that now faces it.
        self.at = None;
        Ok(())
    }

    /// Each machining frame after the first gets the next work offset.
    pub(super) fn enter_frame(&mut self, frame: Affine) -> Outcome {
        let same = |other: &Affine| other.rows().iter().zip(frame.rows()).all(|(a, b)| (a - b).abs() < SAME_FRAME);
        if self.indexing.frame.replace(frame).is_some_and(|last| same(&last)) {
            return Ok(());
        }
        if self.at.is_none() && !self.moved {
            self.indexing.frames = vec![frame];
            return Ok(());
        }
        if self.indexing.frames.is_empty() {
            self.indexing.frames.push(Affine::identity());
            if same(&Affine::identity()) {
                return Ok(());
            }
        }
        let offsets = &self.profile.blocks.work_offsets;
        let n = self.indexing.frames.iter().position(same).unwrap_or(self.indexing.frames.len());
        self.cancel_compensation()?;
        self.withdraw()?;
        self.at = self.at.filter(|_| self.profile.format.incremental);
        let Some(offset) = offsets.get(n).filter(|_| offsets.len() > 1) else {
            if offsets.len() > 1 {
                let error = format!(
                    "the moves from here on are in another machining frame, and all {} work offsets are taken",
                    offsets.len()
                );
                return Err(Diagnostic::error(error).help("post the operations apart").into());
            }
            self.warn(
                "the moves from here on are in another machining frame, so the machine stops for its origin to be set",
            );
            self.pause()?;
            return self.ask("SET THE ORIGIN FOR THE NEXT MACHINING FRAME");
        };
        if n == self.indexing.frames.len() {
            self.indexing.frames.push(frame);
            self.warn(&format!("the moves from here on are in another machining frame, so they take work offset {offset}, which must be set for it"));
            self.tell(&format!("WORK OFFSET {offset} MUST BE SET FOR THIS MACHINING FRAME"))?;
        }
        self.act(Action::Word(offset, Some(Box::new(Body::Frame(frame)))))
    }
}
