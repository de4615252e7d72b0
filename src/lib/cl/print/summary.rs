//! A path in a few lines.

use super::printer::Printer;
use crate::cl::{Body, Move, MoveKind, Record, Text, TextKind, Tracker};
use crate::geom::Vec3;
use crate::text::Rounded;
use std::collections::BTreeSet;
use std::io::{self, Write};

#[derive(Default)]
pub(super) struct Summary {
    tracker: Tracker,
    name: Option<String>,
    tools: BTreeSet<u32>,
    totals: Totals,
}

#[derive(Default)]
struct Totals {
    rapids: u64,
    lines: u64,
    arcs: u64,
    holes: u64,
    extent: Option<(Vec3, Vec3)>,
    rapid_length: f64,
    cut_length: f64,
    /// Of the cuts, those whose feed is not known.
    unfed_length: f64,
    minutes: f64,
    /// Degrees from +Z.
    tilt: f64,
}

impl Totals {
    fn include(&mut self, point: Vec3) {
        self.extent = Some(self.extent.map_or((point, point), |(low, high)| (low.inf(&point), high.sup(&point))));
    }

    fn add(&mut self, state: &Tracker, step: Move) {
        let start = step.start.unwrap_or(step.end).tip;
        let travel = (step.end.tip - start).norm();
        self.include(step.end.tip);
        self.tilt = self.tilt.max(step.end.axis.z.clamp(-1.0, 1.0).acos().to_degrees());
        let (count, rapid, cut) = match step.kind {
            MoveKind::From => return,
            MoveKind::Rapid => (&mut self.rapids, travel, 0.0),
            MoveKind::Feed => (&mut self.lines, 0.0, travel),
            MoveKind::Arc(arc) => {
                arc.extremes(start).for_each(|point| self.include(point));
                (&mut self.arcs, 0.0, arc.length(start))
            }
            MoveKind::Hole => {
                let (depth, clearance) =
                    state.cycle.as_ref().map_or((0.0, 0.0), |cycle| (cycle.depth, cycle.clearance));
                self.include(step.end.tip - step.end.axis * depth);
                (&mut self.holes, travel, depth + clearance)
            }
        };
        *count += 1;
        self.rapid_length += rapid;
        self.cut_length += cut;
        match state.rate_for(step.kind) {
            Some(rate) => self.minutes += cut / rate,
            None => self.unfed_length += cut,
        }
    }
}

impl Printer for Summary {
    fn print(&mut self, record: &Record, _out: &mut dyn Write) -> io::Result<()> {
        if let Body::Text(Text { kind: TextKind::PartName, text }) = &record.body {
            self.name.get_or_insert_with(|| text.clone());
        } else if let Body::LoadTool(tool) = &record.body {
            self.tools.insert(tool.number);
        }
        self.tracker.follow(record, |state, step| {
            self.totals.add(state, step);
            Ok(())
        })
    }

    fn finish(&mut self, whole: bool, out: &mut dyn Write) -> io::Result<()> {
        let Totals { rapids, lines, arcs, holes, extent, rapid_length, cut_length, unfed_length, minutes, tilt } =
            self.totals;
        let (unit, length) = (self.tracker.units.name(), |length: f64| Rounded(length, 4));
        if let Some(name) = &self.name {
            writeln!(out, "part:     {name}")?;
        }
        writeln!(out, "units:    {unit}")?;
        writeln!(
            out,
            "moves:    {} ({rapids} rapid, {lines} feed, {arcs} arc, {holes} hole)",
            rapids + lines + arcs + holes
        )?;
        if !self.tools.is_empty() {
            writeln!(out, "tools:    {}", self.tools.iter().map(u32::to_string).collect::<Vec<_>>().join(", "))?;
        }
        if let Some((low, high)) = extent {
            (0..3).try_for_each(|n| {
                writeln!(out, "{}:        {} to {}", ["X", "Y", "Z"][n], length(low[n]), length(high[n]))
            })?;
        }
        if tilt > 0.0 {
            writeln!(out, "tilt:     up to {} degrees", Rounded(tilt, 2))?;
        }
        writeln!(out, "rapids:   {} {unit}", length(rapid_length))?;
        write!(out, "cutting:  {} {unit} in {} min", length(cut_length), Rounded(minutes, 2))?;
        if unfed_length > 0.0 {
            write!(out, ", not counting {} {unit} with no feed rate", length(unfed_length))?;
        }
        writeln!(out, "{}", if whole { "" } else { "\naborted:  the path stops at a failure" })
    }
}
