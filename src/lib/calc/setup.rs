//! The modal settings that motion depends on: cutter, tolerances, sides and tool axis.

use super::solver::{Band, Limit, Nature, Stance, Touch};
use crate::cl::instruction::{AxisRule, DriveSide, Named, Role};
use crate::cl::{Units, cutter_shape};
use crate::diag::Diagnostic;
use crate::geom::Vec3;
use crate::geom::cutter::{Cutter, Dimensions};
use crate::geom::surface::{Canon, Clouds, Faceted, Plane, Surface};
use std::rc::Rc;

/// A surface, built from its canonical form.
#[derive(Clone)]
pub struct Built {
    pub named: Named,
    pub surface: Rc<dyn Surface>,
    pub nature: Nature,
}

impl Built {
    fn new(named: Named, surface: Rc<dyn Surface>) -> Built {
        Built { named, nature: Nature::of(&*surface), surface }
    }

    /// A plane that the part program does not name.
    pub fn plane(name: String, plane: Plane) -> Built {
        Built::new(Named { name, span: Default::default(), canon: plane.canon() }, Rc::new(plane))
    }

    /// Whether it is an STL mesh.
    pub fn is_faceted(&self) -> bool {
        self.surface.as_a::<Faceted>().is_some()
    }
}

/// Which surface of a motion: the index into the lists of INTOL, OUTTOL and THICK.
#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    Part,
    Drive,
    Check(usize),
}

/// The cutter's end, where it stands in for the whole cutter.
#[derive(Clone, Copy, Default)]
pub struct Stubs<'a> {
    pub part: Option<&'a Cutter>,
    pub drive: Option<&'a Cutter>,
    pub check: Option<&'a Cutter>,
}

pub const STATE_THE_HEIGHT: &str = "give the cutter's real height as CUTTER's seventh number";

pub fn through_the_roof(name: &str) -> Diagnostic {
    Diagnostic::warning(format!("the cutter's upper part goes through {name}; only its end is kept to that surface"))
}

pub struct Setup {
    pub units: Units,
    cutter: Cutter,
    pub cutter_given: bool,
    /// As CUTTER states it; a tapered cutter is wider higher up.
    pub cutter_diameter: f64,
    /// Whether its end or its flank is a cone.
    pub cutter_has_angles: bool,
    /// The cutter's end alone.
    stub: Cutter,
    height_given: bool,
    rings: [Option<Cutter>; 2],
    pub intol: Vec<f64>,
    pub outtol: Vec<f64>,
    pub thick: Vec<f64>,
    pub part: Built,
    pub tip_on_part: bool,
    /// LIMSRF
    pub limit: Option<Built>,
    /// `None` until the program says TLLFT, TLRGT or TLON.
    pub side: Option<DriveSide>,
    pub rule: AxisRule,
    pub longest_step: f64,
    pub clouds: Clouds,
    /// Surfaces that are slow to build, latest first.
    built: Vec<(Canon, Rc<dyn Surface>)>,
}

impl Setup {
    pub fn new() -> Setup {
        Setup {
            units: Units::Inch,
            cutter: Cutter::ring(0.0, 0.0),
            cutter_given: false,
            cutter_diameter: 0.0,
            cutter_has_angles: false,
            stub: Cutter::ring(0.0, 0.0),
            height_given: false,
            rings: [None, None],
            intol: vec![],
            outtol: vec![],
            thick: vec![],
            part: Built::plane("the plane Z = 0".into(), Plane::level(0.0)),
            tip_on_part: false,
            limit: None,
            side: None,
            rule: AxisRule::Fixed(Vec3::z()),
            longest_step: f64::INFINITY,
            clouds: Clouds::default(),
            built: vec![],
        }
    }

    pub fn build(&mut self, named: &Named) -> Result<Built, Diagnostic> {
        const SLOW: usize = 13;
        const KEPT: usize = 16;
        let surface = match self.built.iter().position(|(canon, _)| *canon == named.canon) {
            Some(known) => self.built.remove(known).1,
            None => (named.canon.build(&self.clouds))
                .map_err(|why| Diagnostic::error(format!("{}: {why}", named.name)).at(named.span))?,
        };
        if named.canon.numbers.len() > SLOW || !surface.clouds().is_empty() {
            self.built.insert(0, (named.canon.clone(), surface.clone()));
            self.built.truncate(KEPT);
        }
        Ok(Built::new(named.clone(), surface))
    }

    pub fn set_cutter(&mut self, dimensions: &[f64]) -> Result<(), Diagnostic> {
        let shape = cutter_shape(dimensions, self.units)?;
        (self.cutter, self.cutter_given, self.cutter_diameter) = (Cutter::new(shape)?, true, shape.diameter);
        self.cutter_has_angles = shape.end_angle + shape.flank_angle > 0.0;
        (self.stub, self.height_given) = (Cutter::new(Dimensions { height: 0.0, ..shape })?, dimensions.len() == 7);
        Ok(())
    }

    pub fn cutter(&self) -> &Cutter {
        &self.cutter
    }

    /// The cutter's end alone, unless its height was stated and so is to be believed.
    pub fn stub(&self) -> Option<&Cutter> {
        Some(&self.stub).filter(|_| !self.height_given)
    }

    /// Tries a motion with the whole cutter. A closed surface has a far side that is seldom meant to be metal, so if that
    /// fails, it is tried with only the cutter's end against each curved surface in turn: against the part or the check
    /// surface only if the cutter has no stated height. Success that way comes with a warning.
    pub fn with_room<T>(
        &self,
        part: &Built,
        drive: Option<&Built>,
        check: Option<&Built>,
        mut attempt: impl FnMut(Stubs) -> Result<T, Diagnostic>,
    ) -> Result<(T, Option<Diagnostic>), Diagnostic> {
        attempt(Stubs::default()).map(|done| (done, None)).or_else(|error| {
            let (none, curved) = (Stubs::default(), |built: &&Built| built.surface.as_a::<Plane>().is_none());
            let ways = [
                (self.stub().and(Some(part)), Stubs { part: self.stub(), ..none }, STATE_THE_HEIGHT),
                (
                    drive,
                    Stubs { drive: Some(&self.stub), ..none },
                    "check that there is no metal there; CUTTER/OPTION,2,radius,0 says so",
                ),
                (self.stub().and(check), Stubs { check: self.stub(), ..none }, STATE_THE_HEIGHT),
            ];
            let eased = ways.into_iter().find_map(|(surface, stubs, help)| {
                let warning = through_the_roof(&surface.filter(curved)?.named.name).help(help);
                Some((attempt(stubs).ok()?, Some(warning)))
            });
            eased.ok_or(error)
        })
    }

    pub fn set_ring(&mut self, role: Role, size: Option<(f64, f64)>) {
        self.rings[role as usize] = size.map(|(radius, height)| Cutter::ring(radius, height));
    }

    pub fn has_ring(&self, role: Role) -> bool {
        self.rings[role as usize].is_some()
    }

    pub fn band(&self, slot: Slot) -> Band {
        let usual = if self.units == Units::Inch { 0.0005 } else { 0.01 };
        Band { inner: entry(&self.intol, slot).unwrap_or(0.0), outer: entry(&self.outtol, slot).unwrap_or(usual) }
    }

    pub fn touch<'a>(&'a self, built: &'a Built, slot: Slot, stance: Stance) -> Touch<'a> {
        let ring = match slot {
            Slot::Part => self.rings[Role::Part as usize].as_ref(),
            Slot::Drive => self.rings[Role::Drive as usize].as_ref(),
            Slot::Check(_) => None,
        };
        let (cutter, thick) = (ring.unwrap_or(&self.cutter), entry(&self.thick, slot).unwrap_or(0.0));
        let limit = self.limit.as_ref().filter(|_| slot != Slot::Part).map(|limit| Limit(&*limit.surface));
        Touch {
            named: &built.named,
            surface: &*built.surface,
            nature: &built.nature,
            cutter,
            stance,
            thick,
            band: self.band(slot),
            limit,
        }
    }

    /// A cutter this far from the start of its move has missed what it was sent to: over a mile.
    pub fn far(&self) -> f64 {
        Units::Inch.convert(1e5, self.units)
    }
}

fn entry(list: &[f64], slot: Slot) -> Option<f64> {
    let index = match slot {
        Slot::Part => 0,
        Slot::Drive => 1,
        Slot::Check(n) => 2 + n,
    };
    list.get(index).or(list.last()).copied()
}
