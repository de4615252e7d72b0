//! CYCLE, in the couplets of NBSIR 80-2073.2 and in the older positional form.

use super::feed::FeedReader;
use crate::cl::Parameter::{self, Number, Word};
use crate::cl::{Cycle, CycleKind, Feed, Retract, Units};
use crate::diag::Diagnostic;

/// The words that name each kind. The first row of a kind is how it is printed; longer names are tried first.
pub(super) const KINDS: [(&[&str], CycleKind); 21] = [
    (&["DRILL"], CycleKind::Drill),
    (&["FACE"], CycleKind::Drill),
    (&["CSINK"], CycleKind::Drill),
    (&["DRILL", "CSINK"], CycleKind::Drill),
    (&["BORE", "RAPOUT"], CycleKind::Drill),
    (&["DEEP"], CycleKind::Deep),
    (&["DRILL", "DEEP"], CycleKind::Deep),
    (&["BORE", "DEEP"], CycleKind::Deep),
    (&["BRKCHP"], CycleKind::BreakChip),
    (&["DRILL", "BRKCHP"], CycleKind::BreakChip),
    (&["DEEP", "BRKCHP"], CycleKind::BreakChip),
    (&["TAP"], CycleKind::Tap),
    (&["REAM"], CycleKind::Ream),
    (&["BORE"], CycleKind::Ream),
    (&["BORE", "DRAG"], CycleKind::BoreDrag),
    (&["BORE", "NODRAG"], CycleKind::BoreOriented(0.0)),
    (&["BORE", "MANOP"], CycleKind::BoreManual),
    (&["BORE", "MANUAL"], CycleKind::BoreManual),
    (&["MILL"], CycleKind::Mill),
    (&["MANUAL"], CycleKind::Manual),
    (&["MANOP"], CycleKind::Manual),
];

/// Inches above the hole's point at which the feed starts, in a cycle with no RAPTO.
const USUAL_CLEARANCE: f64 = 0.1;
/// In a pecking cycle with no STEP.
const USUAL_PECKS: f64 = 3.0;

/// A cycle as far as it has been read.
struct Draft {
    cycle: Cycle,
    /// CLEAR: where the tool crosses between holes, and starts to feed unless RAPTO takes it lower.
    clear: Option<f64>,
    rapto: Option<f64>,
    has_depth: bool,
    /// STEP, where it gives the heights of the pecks' bottoms and not their lengths.
    has_levels: bool,
    /// Whether STEP may be left out, as the NBS manual has it for DRILL,DEEP and BORE,DEEP.
    step_is_optional: bool,
}

pub struct CycleReader {
    /// The stream's.
    units: Units,
    /// For CYCLE/ON.
    last_cycle: Option<Cycle>,
    /// The last cycle's DIAMTR, since CYCLE/ON may find a tool with another angle.
    countersink: Option<f64>,
}

impl CycleReader {
    pub fn new(units: Units) -> CycleReader {
        CycleReader { units, last_cycle: None, countersink: None }
    }

    /// An error for a layout whose meaning is not certain. `tip_angle` is that of the loaded tool.
    pub fn read(&mut self, parameters: &[Parameter], tip_angle: Option<f64>) -> Result<Cycle, Diagnostic> {
        let last = self.last_cycle.take();
        let (mut draft, mut couplets) = match parameters {
            [Word(on), rest @ ..] if on == "ON" => {
                let cycle = last.ok_or("there is no earlier cycle to switch on")?;
                (
                    Draft {
                        rapto: Some(cycle.clearance),
                        clear: None,
                        has_depth: true,
                        has_levels: false,
                        step_is_optional: false,
                        cycle,
                    },
                    rest,
                )
            }
            _ => {
                self.countersink = None;
                let (draft, rest) = named(parameters)?;
                self.positional(draft, rest)?
            }
        };
        while let [first, rest @ ..] = couplets {
            let word = first.word().ok_or("a number in this cycle has no word to say what it is")?;
            let numbers: Vec<f64> = rest.iter().map_while(Parameter::number).collect();
            couplets = &rest[numbers.len()..];
            match (word, &numbers[..], couplets) {
                ("RTRCTO", [], [Word(auto), rest @ ..]) if auto == "AUTO" => {
                    (draft.cycle.retract, couplets) = (Retract::Start, rest)
                }
                _ => self.couplet(&mut draft, word, &numbers)?,
            }
        }
        if let Some(diameter) = self.countersink {
            let angle = tip_angle.ok_or("a countersink's depth needs TLANGL in the tool's LOAD/TOOL")?;
            draft.cycle.depth = diameter / 2.0 / (angle / 2.0).to_radians().tan();
        }
        let cycle = finished(draft, self.units)?;
        self.last_cycle = Some(cycle.clone());
        Ok(cycle)
    }

    /// `depth[,INCR,pecks],unit,feed[,clearance]`, with the unit before or after the feed.
    fn positional<'a>(&self, mut draft: Draft, rest: &'a [Parameter]) -> Result<(Draft, &'a [Parameter]), Diagnostic> {
        let [Number(depth), after @ ..] = rest else { return Ok((draft, rest)) };
        let mut rest = after;
        (draft.cycle.depth, draft.has_depth) = (depth.abs(), true);
        if let [Word(word), after @ ..] = rest
            && matches!(&**word, "INCR" | "STEP")
        {
            draft.cycle.pecks = after.iter().map_while(Parameter::number).map(f64::abs).collect();
            rest = &after[draft.cycle.pecks.len()..];
        }
        match rest {
            [Word(unit), Number(rate), rest @ ..] | [Number(rate), Word(unit), rest @ ..] => {
                (draft.cycle.feed, draft.clear) =
                    (Some(self.cycle_feed(unit, *rate)?), rest.first().and_then(Parameter::number));
                let rest = &rest[usize::from(draft.clear.is_some())..];
                Ok((draft, rest))
            }
            _ => Err("the numbers of this cycle are not in a known order".into()),
        }
    }

    fn cycle_feed(&self, word: &str, rate: f64) -> Result<Feed, Diagnostic> {
        let feed = match word {
            "TPI" => Feed::PerRevolution(Units::Inch.convert(1.0 / rate, self.units)),
            "PITCH" | "LEAD" => Feed::PerRevolution(rate),
            _ => FeedReader::new(self.units)
                .in_unit(word, rate)
                .ok_or_else(|| format!("{word} is not known in a cycle"))?,
        };
        if rate > 0.0 && feed.rate().is_normal() {
            Ok(feed)
        } else {
            Err("a cycle's feed must be more than zero".into())
        }
    }

    fn couplet(&mut self, draft: &mut Draft, word: &str, numbers: &[f64]) -> Result<(), Diagnostic> {
        let cycle = &mut draft.cycle;
        draft.has_depth |= matches!(word, "FEDTO" | "DEPTH" | "DIAMTR");
        match (word, numbers) {
            ("", []) => {}
            ("FEDTO", &[height]) => (cycle.depth, self.countersink) = (0.0 - height, None),
            ("DEPTH", &[depth]) => (cycle.depth, self.countersink) = (depth, None),
            ("DIAMTR", &[diameter]) => self.countersink = Some(diameter),
            ("RAPTO", &[height]) => draft.rapto = Some(height),
            ("CLEAR", &[height]) => draft.clear = Some(height),
            ("RTRCTO" | "RETURN", &[height]) => cycle.retract = Retract::Height(height),
            ("RETURN", []) => cycle.retract = Retract::Start,
            ("DWELL", &[seconds]) if seconds >= 0.0 => cycle.dwell = seconds,
            ("STEP" | "INCR", [first, others @ ..]) => {
                cycle.pecks = numbers.iter().map(|peck| peck.abs()).collect();
                draft.has_levels = *first < 0.0 && !others.is_empty() && numbers.is_sorted_by(|a, b| a > b);
            }
            ("ORIENT", [] | [_]) if matches!(cycle.kind, CycleKind::Ream | CycleKind::BoreOriented(_)) => {
                cycle.kind = CycleKind::BoreOriented(numbers.first().copied().unwrap_or(0.0))
            }
            (_, &[rate]) => cycle.feed = Some(self.cycle_feed(word, rate)?),
            _ => return Err(format!("{word} with {} numbers is not known in a cycle", numbers.len()).into()),
        }
        Ok(())
    }
}

fn named(parameters: &[Parameter]) -> Result<(Draft, &[Parameter]), Diagnostic> {
    let fits =
        |words: &[&str]| parameters.iter().map(Parameter::word).take(words.len()).eq(words.iter().map(|&w| Some(w)));
    let row = KINDS.iter().filter(|row| fits(row.0)).max_by_key(|row| row.0.len());
    let &(words, kind) = row.ok_or("this kind of cycle is not known")?;
    let cycle =
        Cycle { kind, depth: 0.0, clearance: 0.0, retract: Retract::Clearance, feed: None, dwell: 0.0, pecks: vec![] };
    Ok((
        Draft {
            cycle,
            clear: None,
            rapto: None,
            has_depth: false,
            has_levels: false,
            step_is_optional: matches!(words, [_, "DEEP"]),
        },
        &parameters[words.len()..],
    ))
}

fn finished(
    Draft { mut cycle, clear, rapto, has_depth, has_levels, step_is_optional }: Draft,
    units: Units,
) -> Result<Cycle, Diagnostic> {
    cycle.clearance = match (clear, rapto) {
        // Beside a clearance, ISO 4343's RAPTO is measured down from it.
        (Some(clear), Some(down)) if down >= 0.0 => {
            if cycle.retract == Retract::Clearance {
                cycle.retract = Retract::Height(clear);
            }
            clear - down
        }
        (Some(height), None) | (None, Some(height)) => height,
        (None, None) if cycle.kind == CycleKind::Manual => 0.0,
        (None, None) if cycle.depth > 0.0 || !has_depth => Units::Inch.convert(USUAL_CLEARANCE, units),
        (None, None) => return Err("this cycle does not say where its feed starts, with RAPTO".into()),
        _ => return Err("beside CLEAR, RAPTO is a distance down from it and cannot be negative".into()),
    };
    let pecking = matches!(cycle.kind, CycleKind::Deep | CycleKind::BreakChip);
    let top = (-cycle.clearance).max(0.0);
    if has_levels {
        let inside = cycle.pecks.iter().copied().filter(|&level| top < level && level < cycle.depth);
        let levels: Vec<f64> = [top].into_iter().chain(inside).chain([cycle.depth]).collect();
        cycle.pecks = levels.windows(2).map(|pair| pair[1] - pair[0]).collect();
    }
    if step_is_optional && cycle.pecks.is_empty() && cycle.depth > top {
        cycle.pecks = vec![(cycle.depth - top) / USUAL_PECKS];
    }
    let fault = match () {
        () if cycle.kind == CycleKind::Manual && cycle.depth == 0.0 && cycle.clearance >= 0.0 => return Ok(cycle),
        () if !has_depth => "this cycle does not say how deep it goes, with FEDTO",
        () if cycle.depth < 0.0 => "this cycle ends above the hole's point: FEDTO is negative for a depth",
        () if cycle.depth + cycle.clearance <= 0.0 => "this cycle's feed starts at or below its bottom",
        () if pecking && cycle.pecks.is_empty() => "this cycle does not say how long its pecks are, with STEP",
        () if !pecking && !cycle.pecks.is_empty() => "only DEEP and BRKCHP cycles have pecks",
        () if cycle.pecks.contains(&0.0) => "a peck must be longer than zero",
        () => return Ok(cycle),
    };
    Err(fault.into())
}
