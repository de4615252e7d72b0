//! Where the cutter is, which way is forward, and what steers its next start-up.

use crate::cl::instruction::DriveSide;
use crate::diag::Diagnostic;
use crate::geom::{Arc, Pose, Vec3, across, unit};

const GIVE_FROM: &str = "say where it starts with FROM/x,y,z";

#[derive(Default)]
pub struct CutterPosition {
    pose: Option<Pose>,
    /// Where the last cut really ended, within tolerance of `pose`.
    actual: Option<Pose>,
    forward: Option<Vec3>,
    /// Whether `forward` comes from INDIRV or INDIRP since the last move.
    forward_is_stated: bool,
    last_stated: Option<Vec3>,
    directions: Vec<Option<Vec3>>,
    side: Option<DriveSide>,
    surface_vectors: Vec<Option<Vec3>>,
    no_part_surface: bool,
}

impl CutterPosition {
    /// The exact position, from which the next motion is worked out.
    pub fn pose(&self) -> Option<Pose> {
        self.pose
    }

    pub fn known(&self) -> Result<Pose, Diagnostic> {
        self.pose.ok_or_else(|| Diagnostic::error("the cutter has no position yet").help(GIVE_FROM))
    }

    /// For an incremental move.
    pub fn warning_if_unknown(&self) -> Option<Diagnostic> {
        let text = "the cutter has no position yet, so this move is measured from the origin";
        self.pose.is_none().then(|| Diagnostic::warning(text).help(GIVE_FROM))
    }

    /// Where the last move that was written ended, which is within tolerance of [`CutterPosition::pose`].
    pub fn actual(&self) -> Option<Pose> {
        self.actual.or(self.pose)
    }

    /// What GOFWD, GOLFT and the rest are measured from.
    pub fn forward(&self) -> Option<Vec3> {
        self.forward
    }

    /// The INDIRV or INDIRP since the last move, which steers a start-up.
    pub fn stated_direction(&self) -> Option<Vec3> {
        self.forward.filter(|_| self.forward_is_stated)
    }

    /// The last INDIRV or INDIRP. IBM APT lets it steer a start-up even after a GOTO; here it only settles a tie.
    pub fn earlier_direction(&self) -> Option<Vec3> {
        self.last_stated
    }

    /// Those of an INDIRV or INDIRP that has one for each surface. They last until the next move.
    pub fn directions(&self) -> &[Option<Vec3>] {
        &self.directions
    }

    /// The side of the drive surface that the last motion left the cutter on. Left or right is known once it has cut.
    pub fn side(&self) -> Option<DriveSide> {
        self.side
    }

    /// SRFVCT, which lasts one start-up.
    pub fn surface_vectors(&self) -> &[Option<Vec3>] {
        &self.surface_vectors
    }

    /// NOPS, which lasts one start-up.
    pub fn ignores_part_surface(&self) -> bool {
        self.no_part_surface
    }

    /// INDIRV
    pub fn set_direction(&mut self, vector: Vec3) -> Result<(), Diagnostic> {
        self.state_forward(unit(vector).ok_or("the direction has no length")?);
        Ok(())
    }

    /// INDIRP
    pub fn set_direction_towards(&mut self, point: Vec3) -> Result<(), Diagnostic> {
        self.state_forward(self.direction_to(point)?);
        Ok(())
    }

    /// One for each surface of a start-up. The drive surface's, if there is one, is forward too.
    pub fn set_directions(&mut self, directions: Vec<Option<Vec3>>) {
        if let Some(&Some(first)) = directions.first() {
            self.state_forward(first);
        }
        self.directions = directions;
    }

    pub fn set_directions_towards(&mut self, points: &[Option<Vec3>]) -> Result<(), Diagnostic> {
        let directions = points.iter().map(|point| point.map(|point| self.direction_to(point)).transpose());
        self.set_directions(directions.collect::<Result<_, _>>()?);
        Ok(())
    }

    pub fn set_surface_vectors(&mut self, vectors: &[Option<Vec3>]) {
        vectors.clone_into(&mut self.surface_vectors);
    }

    pub fn ignore_part_surface(&mut self) {
        self.no_part_surface = true;
    }

    /// The cutter is there without a move, as after FROM. Forward stays as it is.
    pub fn place_at(&mut self, pose: Pose) {
        (self.pose, self.actual) = (Some(pose), None);
    }

    /// The frame has changed under the cutter, whose tip is now called `tip`.
    pub fn rebase(&mut self, tip: Vec3) {
        self.pose = self.pose.map(|pose| Pose { tip, ..pose });
    }

    /// Moves straight. The move's direction across the tool axis becomes forward; a plunge changes nothing.
    pub fn go(&mut self, pose: Pose) {
        let travel = self.pose.map(|from| across(pose.tip - from.tip, pose.axis));
        self.forward = travel.and_then(|travel| travel.try_normalize(1e-9 * (1.0 + pose.tip.amax()))).or(self.forward);
        (self.pose, self.actual, self.forward_is_stated) = (Some(pose), None, false);
        self.directions.clear();
    }

    /// Moves along an arc, whose last tangent becomes forward.
    pub fn go_round(&mut self, end: Pose, arc: &Arc) {
        self.go(end);
        self.forward = unit(arc.normal.cross(&(end.tip - arc.centre)));
    }

    /// Where there is no forward yet, coming down onto the drive surface (`landed`) gives one; a plunge beside it does
    /// not.
    pub fn finish_start_up(&mut self, end: Pose, on_drive: bool, landed: bool) {
        (self.side, self.no_part_surface) = (on_drive.then_some(DriveSide::On), false);
        self.surface_vectors.clear();
        self.go(end);
        (self.last_stated, self.forward) = (None, self.forward.or(landed.then_some(-end.axis)));
    }

    /// Where a cut's last written move ended, whether or not it reached its check surface.
    pub fn set_actual(&mut self, actual: Option<Pose>) {
        self.actual = actual;
    }

    pub fn finish_cut(&mut self, end: Pose, forward: Vec3, side: DriveSide) {
        (self.pose, self.forward, self.forward_is_stated) = (Some(end), Some(forward), false);
        (self.side, self.last_stated) = (Some(side), None);
        self.directions.clear();
    }

    fn state_forward(&mut self, direction: Vec3) {
        (self.forward, self.last_stated, self.forward_is_stated) = (Some(direction), Some(direction), true);
        self.directions.clear();
    }

    fn direction_to(&self, point: Vec3) -> Result<Vec3, Diagnostic> {
        unit(point - self.known()?.tip).ok_or_else(|| "the cutter is at this point, so it gives no direction".into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(x: f64, y: f64, z: f64) -> Pose {
        Pose::upright(Vec3::new(x, y, z))
    }

    #[test]
    fn forward_is_the_last_move_in_plan_and_outlives_a_plunge() {
        let mut position = CutterPosition::default();
        position.place_at(at(0.0, 0.0, 9.0));
        position.go(at(3.0, 4.0, 5.0));
        position.go(at(3.0, 4.0, 0.0));
        assert_eq!(position.forward(), Some(Vec3::new(0.6, 0.8, 0.0)));
    }

    #[test]
    fn indirv_steers_until_a_move_and_settles_ties_until_a_start_up() {
        let mut position = CutterPosition::default();
        position.set_direction(Vec3::y() * 2.0).unwrap();
        position.place_at(at(0.0, 0.0, 0.0));
        assert_eq!(position.stated_direction(), Some(Vec3::y()));
        position.go(at(1.0, 0.0, 0.0));
        assert_eq!((position.stated_direction(), position.earlier_direction()), (None, Some(Vec3::y())));
        position.finish_start_up(at(2.0, 0.0, 0.0), false, false);
        assert_eq!(position.earlier_direction(), None);
    }
}
