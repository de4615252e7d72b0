//! The linker: joins the passes of any area strategy with rapids by way of a safe height.
//!
//! Between passes the cutter retracts straight up, crosses, and comes straight down. It crosses on the clearance plane
//! if that is above the work. Otherwise the stock outside the outline is unknown, and it crosses an air gap above the
//! work, or at the highest Z that it has been known to be clear at.

use super::pass::{Pass, PassEntry};
use crate::geom::Vec3;

/// What is known about safe heights.
pub trait SafeHeights {
    /// The Z that a retract from `point` would reach: `point`'s own if that is above the clearance plane, and `None`
    /// if there is no plane.
    fn plane_over(&self, point: Vec3) -> Option<f64>;

    /// Records that the tip is clear at `tip`, and returns the highest Z so recorded.
    fn note_clear(&mut self, tip: Vec3) -> f64;

    /// Told when the clearance plane is not above the work, with the Z at which the cutter crosses instead.
    fn plane_is_too_low(&mut self, crossing: f64);
}

/// Where the linked moves go.
pub trait Toolpath {
    type Error;

    /// Where the tip is, if that is known.
    fn tip(&mut self) -> Option<Vec3>;

    fn rapid(&mut self, to: Vec3) -> Result<(), Self::Error>;

    /// Feeds to the start of the pass, and along it.
    fn cut(&mut self, pass: Pass) -> Result<(), Self::Error>;
}

pub struct Linker<'a, H, T> {
    heights: &'a mut H,
    toolpath: &'a mut T,
    air_gap: f64,
}

impl<'a, H: SafeHeights, T: Toolpath> Linker<'a, H, T> {
    /// `air_gap` is how far above the work the cutter crosses when no clearance plane serves.
    pub fn new(heights: &'a mut H, toolpath: &'a mut T, air_gap: f64) -> Self {
        Linker { heights, toolpath, air_gap }
    }

    /// Cuts the passes in order, and then retracts clear of `highest`, the highest Z of the work.
    pub fn link(&mut self, passes: impl Iterator<Item = Result<Pass, T::Error>>, highest: f64) -> Result<(), T::Error> {
        for pass in passes {
            let pass = pass?;
            let feed_from = match pass.entry {
                PassEntry::FeedFromClearance => self.safe_point(pass.start, pass.obstacle_height),
                PassEntry::RapidToWithin(height) => pass.start + Vec3::z() * height,
            };
            self.retract(pass.obstacle_height)?;
            let height = self.toolpath.tip().map_or(feed_from.z, |tip| tip.z.max(feed_from.z));
            let above = self.safe_point(feed_from.xy().push(height), pass.obstacle_height);
            self.rapid(above)?;
            self.rapid(feed_from)?;
            self.toolpath.cut(pass)?;
        }
        self.retract(highest)
    }

    /// A cutter that is high enough already stays where it is.
    fn retract(&mut self, work: f64) -> Result<(), T::Error> {
        let Some(tip) = self.toolpath.tip() else { return Ok(()) };
        self.heights.note_clear(tip);
        let above = self.safe_point(tip, work);
        self.rapid(above)
    }

    fn rapid(&mut self, to: Vec3) -> Result<(), T::Error> {
        if self.toolpath.tip() == Some(to) { Ok(()) } else { self.toolpath.rapid(to) }
    }

    /// The point at or above `point` from which the cutter can cross over work that is `work` high.
    fn safe_point(&mut self, point: Vec3, work: f64) -> Vec3 {
        let plane = self.heights.plane_over(point.xy().push(work));
        let height = plane
            .filter(|&z| z > work)
            .unwrap_or_else(|| self.heights.note_clear(point.xy().push(work + self.air_gap)));
        if plane == Some(work) {
            self.heights.plane_is_too_low(height);
        }
        point.xy().push(height.max(point.z))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::surfacing::pass::PassMove;

    struct Heights {
        plane: Option<f64>,
        highest: f64,
        too_low: bool,
    }

    impl SafeHeights for Heights {
        fn plane_over(&self, point: Vec3) -> Option<f64> {
            self.plane.map(|z| z.max(point.z))
        }

        fn note_clear(&mut self, tip: Vec3) -> f64 {
            self.highest = self.highest.max(tip.z);
            self.highest
        }

        fn plane_is_too_low(&mut self, _: f64) {
            self.too_low = true;
        }
    }

    struct Rapids {
        tip: Vec3,
        ends: Vec<[f64; 3]>,
    }

    impl Toolpath for Rapids {
        type Error = ();

        fn tip(&mut self) -> Option<Vec3> {
            Some(self.tip)
        }

        fn rapid(&mut self, to: Vec3) -> Result<(), ()> {
            self.tip = to;
            self.ends.push(to.into());
            Ok(())
        }

        fn cut(&mut self, pass: Pass) -> Result<(), ()> {
            self.tip = pass.moves[0].end();
            Ok(())
        }
    }

    /// The rapids round one pass from (1, 0, 0) to (2, 0, 0), under work 1 high, with an air gap of 2.
    fn rapids(from_z: f64, plane: Option<f64>, entry: PassEntry) -> (Vec<[f64; 3]>, bool) {
        let mut heights = Heights { plane, highest: f64::MIN, too_low: false };
        let mut path = Rapids { tip: Vec3::z() * from_z, ends: vec![] };
        let moves = vec![PassMove::line(Vec3::x(), Vec3::x() * 2.0)];
        let pass = Pass { start: Vec3::x(), moves, entry, obstacle_height: 1.0 };
        Linker::new(&mut heights, &mut path, 2.0).link([Ok(pass)].into_iter(), 1.0).unwrap();
        (path.ends, heights.too_low)
    }

    #[test]
    fn rapids_go_up_to_the_plane_across_and_down() {
        let expected = vec![[0.0, 0.0, 5.0], [1.0, 0.0, 5.0], [1.0, 0.0, 0.5], [2.0, 0.0, 5.0]];
        assert_eq!(rapids(2.0, Some(5.0), PassEntry::RapidToWithin(0.5)), (expected, false));
    }

    #[test]
    fn with_no_plane_the_cutter_crosses_as_high_as_it_has_been() {
        let expected = vec![[1.0, 0.0, 9.0], [1.0, 0.0, 0.5], [2.0, 0.0, 9.0]];
        assert_eq!(rapids(9.0, None, PassEntry::RapidToWithin(0.5)), (expected, false));
    }

    #[test]
    fn a_plane_below_the_work_gives_way_to_the_air_gap() {
        let expected = vec![[0.0, 0.0, 3.0], [1.0, 0.0, 3.0], [2.0, 0.0, 3.0]];
        assert_eq!(rapids(0.0, Some(0.5), PassEntry::FeedFromClearance), (expected, true));
    }
}
