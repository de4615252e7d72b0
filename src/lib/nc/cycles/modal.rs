//! Modal canned cycles: G81 and its kin, whose words hold from hole to hole.

use crate::cl::CycleKind;
use crate::diag::{Outcome, refuse};
use crate::machine::Field;
use crate::nc::addresses::Addresses;
use crate::nc::control::{Drilling, Numbers};
use crate::nc::dialects::{Dialect, Distance, ReturnLevel, Vocabulary};

const MOST_REPEATS: u32 = 9999;

/// The cycle in force.
#[derive(Clone, Copy, Default)]
pub struct ModalCycle {
    /// An index into the vocabulary's cycles.
    index: usize,
    /// The initial level: Z at the first hole of the series.
    initial: Option<f64>,
    /// R and Z as they were written. Under G91, R is measured from the initial level, and Z from R.
    r: Option<f64>,
    z: Option<f64>,
    peck: Option<f64>,
    dwell: Option<f64>,
}

fn is_time(field: Field) -> bool {
    matches!(field, Field::Seconds | Field::Milliseconds)
}

impl ModalCycle {
    /// The cycle with this index, following `before` with no G80 between them.
    pub fn start(index: usize, before: Option<ModalCycle>, dialect: &Dialect) -> ModalCycle {
        let before = before.unwrap_or_default();
        if dialect.new_cycle_forgets_words && before.index != index {
            ModalCycle { index, initial: before.initial, ..ModalCycle::default() }
        } else {
            ModalCycle { index, ..before }
        }
    }

    /// Takes the peck, the dwell, and any other words that the cycle's template has.
    pub fn take_parameters(
        &mut self,
        words: &mut Addresses,
        vocabulary: &Vocabulary,
        numbers: &mut Numbers,
    ) -> Outcome {
        let code = &vocabulary.cycles()[self.index];
        // A cycle whose template has no dwell may take one as the profile's other cycles do.
        let borrows = vocabulary.dialect().any_cycle_takes_dwell || code.kind == CycleKind::Tap;
        let others = vocabulary.cycles().iter().flat_map(|other| &other.fields).filter(|it| borrows && is_time(it.1));
        for &(letter, field) in code.fields.iter().chain(others) {
            if (field == Field::Peck || is_time(field))
                && let Some(number) = words.take(letter)
            {
                match field {
                    Field::Peck => self.peck = Some(numbers.length(number)?),
                    _ => self.dwell = Some(numbers.seconds(number, field)?),
                }
            }
        }
        for &letter in code.letters.iter().filter(|letter| !"XYZRS".contains(**letter)) {
            words.take(letter);
        }
        Ok(())
    }

    /// Takes R and Z.
    pub fn take_levels(&mut self, words: &mut Addresses, numbers: &mut Numbers) -> Outcome {
        self.r = numbers.optional_length(words.take('R'))?.or(self.r);
        self.z = numbers.optional_length(words.take('Z'))?.or(self.z);
        Ok(())
    }

    /// The initial level. `z` is the tool's, which sets it at the first hole.
    pub fn initial_level(&mut self, z: f64) -> f64 {
        *self.initial.get_or_insert(z)
    }

    /// What the cycle does at each hole.
    pub fn drilling(
        &self,
        initial: f64,
        distance: Distance,
        return_to: ReturnLevel,
        vocabulary: &Vocabulary,
    ) -> Outcome<Drilling> {
        let (code, dialect) = (&vocabulary.cycles()[self.index], vocabulary.dialect());
        let lacks = |what: &str| refuse(format!("{} has no {what}", code.code), "give it in the cycle's first block");
        let (Some(r), Some(z)) = (self.r, self.z) else { return lacks(if self.r.is_none() { "R" } else { "Z" }) };
        let (top, bottom) = if distance == Distance::Absolute { (r, z) } else { (initial + r, initial + r + z) };
        let level = if dialect.cycle_stays_above_r { initial.max(top) } else { initial };
        let retract = (return_to == ReturnLevel::Initial).then_some(level);
        let mut drilling = Drilling { hand: code.hand, ..Drilling::new(code.kind, top, bottom, 0.0, retract)? };
        if matches!(code.kind, CycleKind::Deep | CycleKind::BreakChip) {
            let Some(peck) = self.peck.filter(|&peck| peck > 0.0) else { return lacks("peck above zero") };
            drilling.cycle.pecks.push(peck);
        }
        let dwells = code.fields.iter().any(|field| is_time(field.1));
        if dwells && self.dwell.is_none() && dialect.cycle_needs_dwell {
            return lacks("P");
        }
        if dwells || matches!(code.kind, CycleKind::Tap | CycleKind::BoreManual) {
            drilling.cycle.dwell = self.dwell.unwrap_or(0.0);
        }
        Ok(drilling)
    }
}

/// Takes L or K: how many times the block's hole is drilled.
pub fn take_repeats(words: &mut Addresses, dialect: &Dialect) -> Outcome<u32> {
    let repeats = match words.take_whole('L')? {
        None if dialect.has_k_repeats => words.take_whole('K')?,
        repeats => repeats,
    };
    let repeats = repeats.unwrap_or(1);
    if repeats > MOST_REPEATS || repeats == 0 && !dialect.has_k_repeats {
        return refuse(format!("a cycle cannot be run {repeats} times"), format!("give 1 to {MOST_REPEATS}"));
    }
    Ok(repeats)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::{Retract, Units};
    use crate::nc::control::with_numbers;
    use crate::nc::fixtures::{assert_refused, number, profile};

    /// The profile's first cycle, G81, with R-8. and Z-5.
    fn g81(machine: &str) -> (ModalCycle, Vocabulary<'static>) {
        let (vocabulary, mut words) = (Vocabulary::of(profile(machine)), Addresses::default());
        words.put('R', number("-8.")).and(words.put('Z', number("-5."))).unwrap();
        let mut cycle = ModalCycle::start(0, None, vocabulary.dialect());
        with_numbers(machine, Units::Millimetre, |numbers| cycle.take_levels(&mut words, numbers)).unwrap();
        (cycle, vocabulary)
    }

    #[test]
    fn under_g91_r_is_from_the_initial_level_and_z_is_from_r() {
        let (cycle, vocabulary) = g81("fanuc");
        let drilling = cycle.drilling(10.0, Distance::Incremental, ReturnLevel::Initial, &vocabulary).unwrap();
        assert_eq!((drilling.top, drilling.cycle.depth, drilling.cycle.retract), (2.0, 5.0, Retract::Height(8.0)));
    }

    #[test]
    fn linuxcnc_forgets_the_words_when_the_cycle_changes() {
        let next = |machine| {
            let (cycle, vocabulary) = g81(machine);
            let g82 = ModalCycle::start(1, Some(cycle), vocabulary.dialect());
            g82.drilling(10.0, Distance::Incremental, ReturnLevel::RPlane, &vocabulary)
        };
        assert!(next("fanuc").is_ok());
        assert_refused(next("linuxcnc"), "G82 has no R");
    }
}
