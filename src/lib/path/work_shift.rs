//! How ORIGIN and TRANS move the path on the machine.

use crate::cl::Shift;
use crate::geom::{Affine, Vec3};

/// The last ORIGIN and the last TRANS.
#[derive(Default)]
pub struct WorkShift([Option<Shift>; 2]);

impl WorkShift {
    /// If the stream's frame moves on the machine, returns the map from the old frame to the new.
    pub fn set(&mut self, shift: Shift) -> Option<Affine> {
        let before = self.to_machine();
        self.0[shift.kind as usize] = Some(shift);
        let after = self.to_machine();
        Some(after.inverse().filter(|_| after != before)?.after(&before))
    }

    /// From the stream's frame to the machine's. ORIGIN's angles turn the machine's axes about X, then Y, then Z of the part.
    pub fn to_machine(&self) -> Affine {
        let [origin, translation] = self.0;
        let from_origin = origin.map_or(Affine::identity(), |Shift { vector, angles, .. }| {
            let undo = |map: Affine, n: usize| Affine::rotation(Vec3::ith(n, 1.0), -angles[n]).after(&map);
            (0..3).rev().fold(Affine::translation(-vector), undo)
        });
        Affine::translation(translation.map_or(Vec3::zeros(), |shift| shift.vector)).after(&from_origin)
    }
}
