//! IBM APT's binary CL tape, `cl.tap`.

mod record;
mod words;

pub use record::is_tape;

use super::form::{Form, Progress};
use crate::cl::{Body, Command, TextKind, Units};
use crate::diag::{Outcome, refuse};
use crate::geom::{Pose, Vec3};
use crate::import::builder::units::UnitClues;
use crate::import::builder::{Builder, unit_vector};
use crate::import::curves::{ChordedArc, Circle, Fallback};
use crate::import::statement::passthrough;
use record::TapeRecord;
use std::io::{BufReader, Read};

// The classes of record.
const STATEMENT: i32 = 1000;
const POSTPROCESSOR: i32 = 2000;
const SURFACE: i32 = 3000;
const MOTION: i32 = 5000;
const CUTTER: i32 = 6000;
const MODE: i32 = 9000;
const REPORT: i32 = 13000;
const FINI: i32 = 14000;

/// Words that the APT processor has carried out already.
const ALREADY_APPLIED: [&str; 5] = ["TRACUT", "INDEX", "COPY", "VTLAXS", "WCORN"];

pub struct IbmForm<R> {
    input: BufReader<R>,
    records_read: u64,
    /// Whether each point has a tool axis.
    multax: bool,
    /// INTOL and OUTTOL.
    tolerances: [f64; 2],
    /// The arc round the current drive surface, if that is a circle.
    arc: Option<ChordedArc>,
    /// Whether the current move, which may take several records, is a rapid.
    rapid: bool,
}

impl<R: Read> IbmForm<R> {
    pub fn new(input: R) -> Self {
        let input = BufReader::new(input);
        IbmForm { input, records_read: 0, multax: false, tolerances: [0.0, 0.0005], arc: None, rapid: false }
    }

    fn has_arc_points(&self) -> bool {
        self.arc.as_ref().is_some_and(ChordedArc::has_points)
    }

    fn close_arc(&mut self, out: &mut Builder) -> Outcome {
        self.arc.take().map_or(Ok(()), |mut arc| arc.close(out))
    }

    fn motion(&mut self, subclass: i32, record: &TapeRecord, out: &mut Builder) -> Outcome {
        const FROM: i32 = 3;
        const CONTINUATION: i32 = 6;
        let (numbers, width) = (record.reals(2)?, if self.multax { 6 } else { 3 });
        if numbers.len() % width != 0 {
            return Err(record.damaged());
        }
        if subclass != CONTINUATION {
            self.rapid = out.is_rapid() && !out.in_cycle();
            if self.has_arc_points() || subclass == FROM {
                self.close_arc(out)?;
            }
        }
        for point in numbers.chunks(width) {
            let axis = if self.multax {
                unit_vector(Vec3::from_column_slice(&point[3..]), "the tool axis")?
            } else {
                Vec3::z()
            };
            let pose = Pose { tip: Vec3::from_column_slice(&point[..3]), axis };
            if let Some(arc) = &mut self.arc
                && arc.extend(pose, out)?
            {
                continue;
            }
            self.close_arc(out)?;
            out.set_rapid(self.rapid);
            if subclass == FROM { out.start_at(pose)? } else { out.goto(pose)? }
        }
        Ok(())
    }

    /// Starts an arc if the drive surface is a circle or a cylinder. Its centre, axis and radius follow five other words.
    fn surface(&mut self, record: &TapeRecord, out: &mut Builder) -> Outcome {
        if let [x, y, z, i, j, k, _] = record.reals(5)?[..]
            && let Ok(normal) = unit_vector(Vec3::new(i, j, k), "")
            && out.curve_start().is_ok()
        {
            let band = 1.1 * (self.tolerances[0] + self.tolerances[1]) + 1e-9;
            let circle =
                Circle { place: out.place(), centre: Vec3::new(x, y, z), normal, radius: None, nx_tolerance: None };
            self.arc = Some(ChordedArc::new(circle, band, Fallback::Chords, out)?);
        }
        Ok(())
    }
}

fn postprocessor_command(code: i32, record: &TapeRecord, out: &mut Builder) -> Outcome {
    let Some(major) = words::major(code) else {
        return refuse(
            format!("the tape has postprocessor word {code}, which is not known"),
            "it may move the tool; take it out of the part program",
        );
    };
    match major {
        "PARTNO" => out.text(TextKind::PartName, record.text().trim())?,
        "PPRINT" => out.text(TextKind::Note, record.text().trim())?,
        "INSERT" => out.text(TextKind::Insert, record.text().trim())?,
        "RAPID" => out.set_rapid(true),
        _ if ALREADY_APPLIED.contains(&major) => {}
        _ => {
            for body in out.interpret(Command::new(major, record.parameters()?))? {
                if let Body::Command(command) = &body {
                    passthrough::check(command)?;
                }
                out.put(body)?;
            }
        }
    }
    Ok(())
}

impl<R: Read> Form for IbmForm<R> {
    fn unit_clues(&self, _head: &str) -> UnitClues {
        UnitClues { stated: None, feed: None, default: Units::Inch }
    }

    fn step(&mut self, out: &mut Builder) -> Outcome<Progress> {
        self.records_read += 1;
        let record = TapeRecord::read(&mut self.input, self.records_read)?;
        let (class, subclass) = record.kind();
        if class != MOTION && (class == STATEMENT || self.has_arc_points()) {
            self.close_arc(out)?;
        }
        match (class, subclass) {
            (STATEMENT, _) => out.lines().set_input_line(subclass.unsigned_abs()),
            (POSTPROCESSOR, _) => postprocessor_command(subclass, &record, out)?,
            (SURFACE, 2) => self.surface(&record, out)?,
            (MOTION, 3..=6) => self.motion(subclass, &record, out)?,
            (CUTTER, 4 | 5) => {
                self.tolerances[usize::from(subclass == 5)] = record.reals(0)?.into_iter().take(2).fold(0.0, f64::max)
            }
            (CUTTER, 6) => out.cutter(record.reals(0)?)?,
            (MODE, 2) => self.multax = record.is_on(),
            (REPORT, 3) => {
                return refuse("the APT processor found an error here", "fix the part program, and run it again");
            }
            (FINI, _) => return self.close_arc(out).map(|()| Progress::Ended),
            (7000 | 8000 | 10_000..=12_000, _) => {
                return refuse(
                    "the tape holds a motion that has not been calculated",
                    "give the processor's last tape, cl.tap",
                );
            }
            _ => {}
        }
        Ok(Progress::More)
    }
}
