//! The coolant and the air.

use crate::cl::Command;
use crate::cl::print::Statement;
use crate::machine::Template;
use crate::post::job::{Job, Outcome, command};

#[derive(Clone, Copy, PartialEq)]
pub enum Coolant {
    Flood,
    Mist,
    Through,
    TapOil,
    Air,
}

/// The first word of each is the one that it goes by.
const COOLANTS: [(&str, Coolant); 6] = [
    ("FLOOD", Coolant::Flood),
    ("MIST", Coolant::Mist),
    ("THRU", Coolant::Through),
    ("TAP", Coolant::TapOil),
    ("TAPKUL", Coolant::TapOil),
    ("AIR", Coolant::Air),
];

impl Coolant {
    fn word(self) -> &'static str {
        COOLANTS.iter().find(|row| row.1 == self).map_or("", |row| row.0)
    }
}

impl<'a> Job<'a> {
    pub fn coolant(&mut self, statement: &Command) -> Outcome {
        let (mut kind, mut on) = (None, true);
        for field in &statement.parameters {
            match (field.word(), COOLANTS.iter().find(|row| Some(row.0) == field.word())) {
                (_, Some(row)) => kind = Some(row.1),
                (Some(word @ ("ON" | "OFF")), _) => on = word == "ON",
                _ => self.warn(&format!("some of {} has no effect on {}", Statement(statement), self.profile.name)),
            }
        }
        // Switching off a kind that is not the one in use changes nothing.
        if !on && kind.is_some_and(|kind| kind != self.services.coolant) { Ok(()) } else { self.cool(on, kind) }
    }

    pub(super) fn cool(&mut self, on: bool, kind: Option<Coolant>) -> Outcome {
        (self.services.cooling, self.services.coolant) = (on, kind.unwrap_or(self.services.coolant));
        self.flow(on.then_some(self.services.coolant))
    }

    /// The blocks that switch a coolant on and off.
    pub(super) fn taps(&self, kind: Coolant) -> Option<(&'a Template, &'a Template)> {
        let blocks = &self.profile.blocks;
        let (on, off) = match kind {
            Coolant::Flood => (&blocks.flood, &blocks.coolant_off),
            Coolant::Mist => (&blocks.mist, &blocks.coolant_off),
            Coolant::Through => {
                (&blocks.through, if blocks.through_off.is_some() { &blocks.through_off } else { &blocks.coolant_off })
            }
            Coolant::TapOil => (&blocks.tap_oil, &blocks.coolant_off),
            Coolant::Air => (&blocks.air, &blocks.air_off),
        };
        on.as_ref().zip(off.as_ref())
    }

    pub(super) fn flow(&mut self, wanted: Option<Coolant>) -> Outcome {
        let flowing = std::mem::replace(&mut self.services.flowing, wanted);
        // A stop does nothing to coolant that the operator works.
        let doubted =
            std::mem::take(&mut self.services.flow_doubted) && wanted.and_then(|kind| self.taps(kind)).is_some();
        let other = self.services.maybe_flowing.take().filter(|&kind| Some(kind) != flowing);
        let offs =
            [flowing, other].into_iter().flatten().filter(|&kind| Some(kind) != wanted).map(|kind| (kind, false));
        let on = wanted.filter(|_| doubted || flowing != wanted).map(|kind| (kind, true));
        for (kind, on) in offs.chain(on) {
            let switch = if on { "ON" } else { "OFF" };
            match self.taps(kind) {
                Some(taps) => {
                    let meaning = if kind == Coolant::Air {
                        command("AIR", Some(switch))
                    } else {
                        command("COOLNT", Some(if on { kind.word() } else { switch }))
                    };
                    self.write(if on { taps.0 } else { taps.1 }, &[], Some(meaning))?
                }
                None => {
                    self.lacks("code for this coolant", "the operator is asked to work it");
                    self.tell(&format!("TURN {} COOLANT {switch}", kind.word()))?
                }
            }
        }
        Ok(())
    }

    pub fn air(&mut self, switch: &str) -> Outcome {
        let blocks = &self.profile.blocks;
        if let Some((on, off)) = self.taps(Coolant::Air) {
            return self.write(if switch == "ON" { on } else { off }, &[], Some(command("AIR", Some(switch))));
        }
        self.lacks("air jets", "it stops for the operator to work them");
        self.tell(&format!("TURN THE AIR {switch}"))?;
        self.pause()?;
        self.write(blocks.optional_stop.as_ref().unwrap_or(&blocks.stop), &[], Some(command("OPSTOP", None)))
    }
}
