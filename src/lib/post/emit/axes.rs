//! Where the blocks so far have sent the machine's axes, in least input increments, and which words must be given again.

use super::grid::{Counts, Grid};
use super::move_block::{AngleCounts, MoveBlock};
use crate::geom::{Affine, Pose};
use crate::machine::Angles;
use crate::post::step::{AxisPosition, Setup};
use crate::post::target::Target;

pub struct Axes<'a> {
    target: &'a Target,
    grid: Grid,
    angle_grid: Grid,
    /// TCP and the tool's length decide what X, Y and Z mean.
    setup: Setup,
    at: Counts,
    angles: AngleCounts,
    /// Which of X, Y and Z are sure to be as `at` says.
    known: [bool; 3],
    /// Which of them a block may leave out when they do not change.
    stated: [bool; 3],
    angles_stated: bool,
}

impl<'a> Axes<'a> {
    pub fn new(target: &'a Target) -> Self {
        Axes {
            target,
            grid: Grid::new(target.profile.decimals(target.units)),
            angle_grid: Grid::new(target.profile.format.angle_decimals.into()),
            setup: Setup::at_start(target),
            at: [0; 3],
            angles: [0; 2],
            known: [false; 3],
            stated: [false; 3],
            angles_stated: false,
        }
    }

    pub fn grid(&self) -> Grid {
        self.grid
    }

    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    pub fn set_setup(&mut self, setup: Setup) {
        self.setup = setup;
    }

    pub fn at(&self) -> Counts {
        self.at
    }

    pub fn angles(&self) -> AngleCounts {
        self.angles
    }

    /// For X, Y and Z.
    pub fn known(&self) -> [bool; 3] {
        self.known
    }

    pub fn are_all_known(&self) -> bool {
        self.known == [true; 3]
    }

    /// Which of X, Y and Z the next block that moves them must give, even if they do not change.
    pub fn unstated(&self) -> [bool; 3] {
        self.stated.map(|stated| !stated)
    }

    #[inline]
    pub fn round_angles(&self, angles: Angles) -> AngleCounts {
        if self.target.has_rotaries() { angles.map(|angle| self.angle_grid.count(angle)) } else { [0; 2] }
    }

    pub fn degrees(&self, angles: AngleCounts) -> Angles {
        angles.map(|count| self.angle_grid.length(count))
    }

    /// The rotary words that a block must have, to end at `angles`.
    #[inline]
    pub fn rotary_words(&self, angles: AngleCounts) -> [Option<i64>; 2] {
        let is_due = |n: usize| {
            n < self.target.kinematics.rotaries.len() && (angles[n] != self.angles[n] || !self.angles_stated)
        };
        std::array::from_fn(|n| is_due(n).then_some(angles[n]))
    }

    pub fn is_at(&self, to: AxisPosition) -> bool {
        self.grid.round(to.point).is_ok_and(|point| point == self.at) && self.round_angles(to.angles) == self.angles
    }

    /// From X, Y and Z to the part, with the rotary axes at `angles`. Under TCP the two are the same.
    pub fn to_part(&self, angles: AngleCounts) -> Affine {
        let angles = if self.setup.tcp { [0.0; 2] } else { self.degrees(angles) };
        self.target.kinematics.placing(angles, self.target.tool_length(self.setup.tool_length))
    }

    /// Where these counts put the tool in the part.
    pub fn pose(&self, point: Counts, angles: AngleCounts) -> Pose {
        if !self.target.has_rotaries() {
            return Pose::upright(self.grid.point(point));
        }
        let tip = self.to_part(angles).point(self.grid.point(point));
        Pose { tip, axis: self.target.kinematics.tool_axis(self.degrees(angles)) }
    }

    /// The operator has set the tool here.
    pub fn start_at(&mut self, point: Counts) {
        (self.at, self.known, self.stated) = (point, [true; 3], [true; 3]);
    }

    /// After a block has been written.
    #[inline]
    pub fn follow(&mut self, block: &MoveBlock) {
        self.at = block.to;
        self.angles = std::array::from_fn(|n| block.angles[n].unwrap_or(self.angles[n]));
        self.angles_stated = true;
        for n in (0..3).filter(|&n| block.axes[n]) {
            (self.known[n], self.stated[n]) = (true, true);
        }
    }

    /// After plain lines or a canned cycle, which start from a known place.
    pub fn arrive(&mut self, point: Counts) {
        self.at = point;
    }

    /// A block other than a move has given axis `n`.
    pub fn note_stated(&mut self, n: usize) {
        self.stated[n] = true;
    }

    /// After blocks that may have moved anything. Increments go on from where they were.
    pub fn restate_all(&mut self) {
        self.restate_linear();
        self.restate_rotaries();
    }

    fn restate_linear(&mut self) {
        if !self.target.is_incremental() {
            self.stated = [false; 3];
        }
    }

    pub fn restate_rotaries(&mut self) {
        self.angles_stated = false;
    }

    /// After a retract, X, Y and Z may be anywhere. The rotary axes have not moved.
    pub fn forget_position(&mut self) {
        self.known = [false; 3];
        self.restate_linear();
    }

    /// After G43, an absolute Z means another height.
    pub fn forget_z(&mut self) {
        if !self.target.is_incremental() {
            (self.known[2], self.stated[2]) = (false, false);
        }
    }
}
