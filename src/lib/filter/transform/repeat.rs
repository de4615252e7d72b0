//! Arrays of parts. The path waits in a temporary file, and is read from it once for each part.

use super::mapping::{Change, Mapper};
use crate::cl::{
    Body, Command, Compensation, Content, Cycle, CycleKind, Ending, Meaning, Motion, Reader, Record, Records, Run,
    Sink, TextKind, Writer,
};
use crate::diag::{Diagnostic, Failed, Log, Place};
use crate::filter::records::each_record;
use crate::geom::{Affine, Pose, Vec3};
use crate::path::{Event, Follower};
use crate::spool;
use std::io::{BufReader, Seek};

/// What the way from one part to the next depends on.
#[derive(Default)]
struct Survey {
    first: Option<Pose>,
    /// Where the tool ends.
    last: Option<Pose>,
    /// The corners of a box round all the points, and of one round the cuts' ends.
    extent: Option<(Vec3, Vec3)>,
    cuts: Option<(Vec3, Vec3)>,
    records: u64,
    /// The number of the last record that moves the tool.
    last_move: u64,
    /// Whether it has an ORIGIN or a TRANS.
    shifted: bool,
    /// Whether a tool, a feed and a spindle state have been given.
    given: [bool; 3],
}

/// The way from one part to the next.
struct Link {
    /// What is still to be sent of the records that cancel what the part left on, and lift the tool.
    leaving: Vec<Body>,
    /// Above the end of the one, and above the start of the other.
    ends: [Pose; 2],
}

impl Link {
    fn rise(&mut self, out: &mut dyn Sink) -> Result<(), Failed> {
        self.leaving.drain(..).try_for_each(|body| out.put(Record { place: Place::default(), body }))
    }

    /// Gives where the tool is left.
    fn cross(mut self, out: &mut dyn Sink) -> Result<Pose, Failed> {
        let [from, to] = self.ends;
        if (from.tip - to.tip).norm() >= 1e-9 || from.axis != to.axis {
            self.leaving.push(rapid(to));
        }
        self.rise(out).map(|()| to)
    }
}

fn include(extent: &mut Option<(Vec3, Vec3)>, point: Vec3) {
    *extent = Some(extent.map_or((point, point), |(low, high)| (low.inf(&point), high.sup(&point))));
}

/// How far along `axis` the image of a box reaches.
fn reach(extent: Option<(Vec3, Vec3)>, map: &Affine, axis: Vec3) -> f64 {
    let corner = |(low, high): (Vec3, Vec3), n: usize| {
        Vec3::from_fn(|part, _| if n >> part & 1 == 0 { low[part] } else { high[part] })
    };
    extent
        .into_iter()
        .flat_map(|extent| (0..8).map(move |n| map.point(corner(extent, n)).dot(&axis)))
        .fold(f64::MIN, f64::max)
}

impl Survey {
    /// Cuts that come before the first tool, feed or speed would, in later parts, be made with the last.
    fn check_first_cut(&mut self, record: &Record, log: &mut Log) -> Result<(), Diagnostic> {
        let kinds = [
            (matches!(record.body, Body::LoadTool(_)), "tool", "LOADTL"),
            (matches!(record.body, Body::Feed(_)), "feed", "FEDRAT"),
            (matches!(record.body, Body::Spindle(_)), "spindle setting", "SPINDL"),
        ];
        let Some((n, (_, what, word))) = kinds.into_iter().enumerate().find(|(_, kind)| kind.0) else { return Ok(()) };
        if std::mem::replace(&mut self.given[n], true) || self.cuts.is_none() {
            return Ok(());
        }
        let message = format!("the path cuts before its first {what}, so later parts would start with its last");
        let help = format!("put a {word} before the first cut");
        if n == 0 {
            return Err(Diagnostic::error(message).help(help));
        }
        log.report(Diagnostic::warning(message).help(help).at(record.place));
        Ok(())
    }

    fn take(&mut self, event: Event, path: &mut Follower) -> Result<(), Diagnostic> {
        let end = match event {
            Event::From(segment) | Event::Rapid(segment) | Event::Lift(segment) => segment.end,
            Event::Cut(segment) | Event::Arc(segment, _) => {
                include(&mut self.cuts, segment.end.tip);
                segment.end
            }
            Event::Hole(hole) => {
                include(&mut self.cuts, hole.top.tip);
                // The way to the next part starts with the CYCLE/OFF that brings a milling cycle up.
                let end =
                    |cycle: &Cycle| if cycle.kind == CycleKind::Mill { hole.way_out(cycle) } else { hole.end(cycle) };
                path.tracker().cycle.as_ref().map_or(hole.top, end)
            }
            Event::LiftToUnknown { why, .. } if self.first.is_some() => return Err(why),
            Event::Shift(_) if self.first.is_some() => {
                return Err(Diagnostic::error("a path that shifts its origin on the way cannot be repeated")
                    .help("use TRACUT in its place"));
            }
            Event::Shift(_) => {
                self.shifted = true;
                return Ok(());
            }
            // The path is moved within each frame, so a RETRCT is taken to rise from the last point.
            Event::NewFrame { last_position, .. } | Event::Index { last_position } => {
                path.set_position(last_position);
                return Ok(());
            }
            Event::LeaveCycle(_) | Event::LiftToUnknown { .. } => {
                return Ok(());
            }
        };
        (self.first, self.last, self.last_move) = (self.first.or(Some(end)), Some(end), self.records);
        include(&mut self.extent, end.tip);
        Ok(())
    }

    /// Up from the end of one part to the highest level of either, and across to above the start of the next.
    fn link(&self, path: &Follower, maps: [Affine; 2], log: &mut Log) -> Option<Link> {
        let (from, to) = (maps[0].pose(self.last?), maps[1].pose(self.first?));
        let top = |extent, axis| reach(extent, &maps[0], axis).max(reach(extent, &maps[1], axis));
        let raised = |pose: Pose| {
            let lift = top(self.extent, pose.axis) - pose.tip.dot(&pose.axis);
            if lift > 1e-9 { Pose { tip: pose.tip + pose.axis * lift, ..pose } } else { pose }
        };
        if (from.axis - to.axis).norm() > 1e-9 {
            log.report(
                Diagnostic::warning("the tool tilts on its way from part to part").help("check that it clears them"),
            );
        } else if top(self.extent, to.axis) <= top(self.cuts, to.axis) + 1e-9 {
            let warning = Diagnostic::warning("the tool goes from part to part at the level of its highest cut");
            log.report(warning.help("start or end the path with a rapid to a height that clears the work"));
        }
        let off = Body::Compensation(Compensation { on: Some(false), ..Compensation::default() });
        let mut leaving = vec![];
        leaving.extend(path.is_in_cycle().then_some(Body::CycleOff));
        leaving.extend(path.comp().is_on().then_some(off));
        leaving.extend((raised(from) != from).then(|| rapid(raised(from))));
        Some(Link { leaving, ends: [raised(from), raised(to)] })
    }
}

pub fn repeat(
    input: &mut dyn Records,
    parts: &[Change],
    tolerance: f64,
    out: &mut dyn Sink,
    log: &mut Log,
) -> Result<(), Failed> {
    let mut spool = Writer::new(spool::file(), Content::CutterLocations);
    let (mut survey, mut follower) = (Survey::default(), Follower::default());
    each_record(input, log, |record, log| {
        survey.check_first_cut(&record, log)?;
        survey.records += 1;
        follower.follow(&record, |path, event| Ok(survey.take(event, path)?))?;
        spool.put(record)
    })?;
    if survey.shifted && parts.iter().any(|part| part.map.linear != parts[0].map.linear) {
        let error = Diagnostic::error("a path that shifts its origin can be repeated only by --translate");
        return Err(error.help("use TRACUT in its place").into());
    }
    let mut file = spool.finish(Ending::Whole)?;
    let mut mapper = Mapper::new(parts[0], tolerance)?;
    // Where the way from the part before has left the tool, until this one moves it.
    let mut above = None::<Pose>;
    for (n, part) in parts.iter().enumerate() {
        let is_last = n + 1 == parts.len();
        mapper = mapper.then(*part, tolerance)?;
        let mut link = parts.get(n + 1).and_then(|next| survey.link(&follower, [part.whole(), next.whole()], log));
        file.rewind()?;
        let mut count = 0;
        each_record(&mut Reader::new(BufReader::new(&mut file))?, &mut Log::default(), |record, _| {
            count += 1;
            match &record.body {
                // The array is one program, with one start and one end.
                Body::Command(command) if is_end(command) && count > survey.last_move && !is_last => Ok(()),
                Body::Command(command) if is_start(command) && above.is_some() => Ok(()),
                // The spindle turns until the tool is out of the cut.
                Body::Spindle(spindle) if !spindle.running && count > survey.last_move => {
                    link.as_mut().map_or(Ok(()), |link| link.rise(out))?;
                    mapper.send(record, out, log)
                }
                Body::Text(text) if text.kind == TextKind::PartName && n > 0 => Ok(()),
                Body::Source(_) | Body::Figure(_) if n > 0 => Ok(()),
                // The tool must be taken to where a later part sets out from.
                Body::From(pose) if above.is_some() => {
                    let start = mapper.pose(*pose)?;
                    mapper.send(record.clone(), &mut Vec::new(), log)?;
                    let there = above.take().is_some_and(|above| (above.tip - start.tip).norm() < 1e-9);
                    if there { Ok(()) } else { out.put(Record { place: record.place, body: rapid(start) }) }
                }
                body => {
                    above = above.filter(|_| !matches!(body, Body::Goto(_) | Body::Arc(_)));
                    mapper.send(record, out, log)
                }
            }
        })?;
        above = link.map(|link| link.cross(out)).transpose()?;
    }
    Ok(())
}

fn rapid(to: Pose) -> Body {
    Body::Goto(Run::new(Motion::Rapid, &[to]))
}

fn is_start(command: &Command) -> bool {
    matches!(command.meaning(), Meaning::Machine | Meaning::TapeMark | Meaning::Leader(_))
}

fn is_end(command: &Command) -> bool {
    matches!(command.meaning(), Meaning::End { .. })
}
