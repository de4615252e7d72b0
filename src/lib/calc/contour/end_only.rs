//! A second try at a motion, in which only the cutter's end is kept to one of the surfaces.
//!
//! A closed surface, such as the sphere round a bowl, has a far side that is seldom meant to be metal, and that the
//! shank would gouge.

use crate::calc::explain::contour::shank_gouges;
use crate::calc::solver::{ContactConstraint, NamedSurface};
use crate::calc::state::{MotionSetup, Slot};
use crate::diag::Diagnostic;
use crate::geom::cutter::Cutter;
use crate::geom::surface::Plane;

/// For each surface, the cutter's end if that stands in for the whole cutter.
#[derive(Clone, Copy, Default)]
pub struct EndOnly<'a> {
    pub part: Option<&'a Cutter>,
    pub drive: Option<&'a Cutter>,
    pub check: Option<&'a Cutter>,
}

impl<'a> EndOnly<'a> {
    pub fn apply(&self, slot: Slot, contact: ContactConstraint<'a>) -> ContactConstraint<'a> {
        let end = match slot {
            Slot::Part => self.part,
            Slot::Drive => self.drive,
            Slot::Check(_) => self.check,
        };
        ContactConstraint { cutter: end.unwrap_or(contact.cutter), ..contact }
    }
}

/// Tries a motion with the whole cutter, and if that fails, with only its end against each curved surface in turn:
/// against the part or the check surface only if the cutter has no stated height. Success that way has a warning.
pub fn retry_with_end_only<T>(
    setup: MotionSetup,
    part: &NamedSurface,
    drive: Option<&NamedSurface>,
    check: Option<&NamedSurface>,
    mut attempt: impl FnMut(EndOnly) -> Result<T, Diagnostic>,
) -> Result<(T, Option<Diagnostic>), Diagnostic> {
    attempt(EndOnly::default()).map(|done| (done, None)).or_else(|error| {
        let (none, end) = (EndOnly::default(), setup.cutter.end_unless_height_stated());
        let tries = [
            (Slot::Part, end.and(Some(part)), EndOnly { part: end, ..none }),
            (Slot::Drive, drive, EndOnly { drive: Some(setup.cutter.end()), ..none }),
            (Slot::Check(0), end.and(check), EndOnly { check: end, ..none }),
        ];
        let found = tries.into_iter().find_map(|(slot, surface, end_only)| {
            let curved = surface.filter(|surface| surface.geometry.as_a::<Plane>().is_none())?;
            Some((attempt(end_only).ok()?, Some(shank_gouges(&curved.named.name, slot))))
        });
        found.ok_or(error)
    })
}
