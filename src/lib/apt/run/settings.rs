//! Settings that the translator itself keeps from one statement to the next.

use crate::apt::define::Context;
use crate::apt::statements::Multax;
use crate::cl::Units;
use crate::diag::Diagnostic;
use crate::geom::Vec3;
use crate::geom::surface::Plane;

#[derive(Default)]
pub struct Settings {
    /// ZSURF's plane.
    z_surface: Option<Plane>,
    units: Units,
    /// A plain MULTAX holds to the end of the program.
    multax_locked: bool,
}

impl Settings {
    /// What definitions and moves depend on.
    pub fn context(&self) -> Context {
        Context::new(self.z_surface, self.units)
    }

    pub fn set_units(&mut self, units: Units) {
        self.units = units;
    }

    /// ZSURF.
    pub fn set_z_surface(&mut self, plane: Plane) -> Result<(), Diagnostic> {
        plane.pierce(Vec3::zeros(), Vec3::z()).ok_or("a vertical plane gives no Z")?;
        self.z_surface = Some(plane);
        Ok(())
    }

    /// Whether tool axes are output after this MULTAX, and a warning if the statement has no effect.
    pub fn multax(&mut self, statement: Multax) -> (bool, Option<Diagnostic>) {
        self.multax_locked |= statement == Multax::Plain;
        let warning = (self.multax_locked && statement == Multax::Off).then(|| {
            Diagnostic::warning("MULTAX/OFF has no effect after a plain MULTAX")
                .help("use MULTAX/ON where it is to be turned off again")
        });
        (self.multax_locked || statement == Multax::On, warning)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plain_multax_cannot_be_turned_off() {
        let mut settings = Settings::default();
        let results = [Multax::On, Multax::Off, Multax::Plain, Multax::Off].map(|statement| settings.multax(statement));
        let results = results.map(|(is_on, warning)| (is_on, warning.is_some()));
        assert_eq!(results, [(true, false), (false, false), (true, false), (true, true)]);
    }

    #[test]
    fn a_refused_z_surface_leaves_the_last_one() {
        let mut settings = Settings::default();
        settings.set_z_surface(Plane::level(4.0)).unwrap();
        assert!(settings.set_z_surface(Plane::through(Vec3::zeros(), Vec3::x())).is_err());
        assert_eq!(settings.context().on_z_surface([1.0, 2.0].into()), Vec3::new(1.0, 2.0, 4.0));
    }
}
