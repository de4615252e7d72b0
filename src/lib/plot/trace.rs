//! Records to a scene: arcs, holes and retracts become segments.

use super::scene::{FARTHEST, Hole, MoveEnd, Pen, Scene, Vertex, VertexGroup};
use super::{Layer, Options, drawing};
use crate::cl::{Body, Cycle, Figure, FigureRole, Move, MoveKind, Record, TextKind, Tracker};
use crate::diag::{Diagnostic, Place, Sources};
use crate::filter::drilling::{Driller, Stroke};
use crate::filter::errands::Errands;
use crate::geom::{Affine, Arc, Pose, Vec3};

/// They are all held in memory, at 48 bytes each.
const MOST_VERTICES: usize = 20_000_000;
/// Beyond this many, arcs get fewer chords.
const PLENTY: usize = 1_000_000;

#[derive(Default)]
pub struct Tracer {
    scene: Scene,
    tracker: Tracker,
    errands: Errands,
    driller: Driller,
    /// In the stream's frame, if it is known.
    at: Option<Pose>,
    frame: Option<Affine>,
    /// The inverse of [`Tracer::placement`] at the first move.
    base: Option<Affine>,
    /// From the stream's frame to the scene's, once they differ.
    map: Option<Affine>,
    /// One that has been named and has no move yet.
    next_operation: Option<String>,
    /// Until an operation is named, each PPRINT stands for one.
    has_operations: bool,
    figures: Vec<(Place, Figure)>,
    place: Place,
}

impl Tracer {
    pub fn take(&mut self, record: &Record) -> Result<(), Diagnostic> {
        self.place = record.place;
        if record.body == Body::CycleOff || record.body.starts_a_cycle() {
            self.leave_cycle()?;
        }
        if let Some(change) = self.errands.note(&record.body) {
            self.at = self.at.map(|at| change.pose(at));
            if self.scene.moves == 0 {
                self.scene.vertices.iter_mut().for_each(|from| from.tip = change.point(from.tip));
                self.scene.extent = self.scene.vertices.iter().fold(Default::default(), |all, from| all.with(from.tip));
            }
            self.place_the_work();
        }
        match &record.body {
            Body::Units(units) => self.scene.units = *units,
            Body::LoadTool(tool) => self.scene.tools.load(tool),
            Body::Cutter(dimensions) => self.scene.tools.set_cutter(dimensions),
            Body::Frame(frame) if self.frame.replace(*frame) != Some(*frame) => {
                self.at = self.at.filter(|_| self.scene.moves == 0);
                self.place_the_work();
            }
            Body::Text(text) => self.text(text.kind, text.text.trim()),
            Body::Figure(figure) => {
                let map = self.map.filter(|_| figure.role != FigureRole::Named).unwrap_or(Affine::identity());
                self.figures.push((record.place, figure.clone().mapped(&map)));
            }
            Body::Command(command) if command.lifts_the_tool() => {
                self.leave_cycle()?;
                match self.at.and_then(|at| self.errands.destination(command, at).ok()) {
                    Some(pose) => self.go(pose, Pen::Rapid, Some(MoveEnd::Retract))?,
                    None => self.at = None,
                }
            }
            Body::Command(command) if command.turns_the_work() => {
                self.note(format!("the turns of {} are not shown", command.major))
            }
            _ => {}
        }
        let mut tracker = std::mem::take(&mut self.tracker);
        let moved = tracker.follow(record, |state, step| self.make(state, step).map_err(|error| error.at(step.place)));
        self.tracker = tracker;
        moved
    }

    fn text(&mut self, kind: TextKind, text: &str) {
        self.has_operations |= kind == TextKind::Operation;
        match kind {
            TextKind::PartName if self.scene.title.is_empty() => self.scene.title = text.to_owned(),
            TextKind::Operation => self.next_operation = Some(text.to_owned()),
            TextKind::Note if !self.has_operations && !text.is_empty() => self.next_operation = Some(text.to_owned()),
            _ => {}
        }
    }

    fn note(&mut self, note: String) {
        if !self.scene.notes.contains(&note) {
            self.scene.notes.push(note);
        }
    }

    /// From the stream's frame to one that stays with the work.
    fn placement(&self) -> Affine {
        self.frame.unwrap_or(Affine::identity()).after(&self.errands.placement())
    }

    fn place_the_work(&mut self) {
        if self.scene.moves == 0 {
            self.base = self.placement().inverse();
        } else {
            self.map = Some(self.base.unwrap_or(Affine::identity()).after(&self.placement()));
            self.note("the path changes its frame, and is drawn in the first".into());
        }
    }

    fn make(&mut self, state: &Tracker, step: Move) -> Result<(), Diagnostic> {
        self.place = step.place;
        self.scene.moves += u64::from(step.kind != MoveKind::From);
        if let Some(rate) = state.feed_for(step.kind).map(|_| state.rate_for(step.kind).unwrap_or(0.0) as f32)
            && self.scene.feeds.last().is_none_or(|last| last.1 != rate)
        {
            self.scene.feeds.push((self.scene.vertices.len() as u32, rate));
        }
        match step.kind {
            MoveKind::From => self.go(step.end, Pen::Up, Some(MoveEnd::From)),
            MoveKind::Rapid => self.go(step.end, Pen::Rapid, Some(MoveEnd::Rapid)),
            MoveKind::Feed => self.go(step.end, Pen::Cut, Some(MoveEnd::Feed)),
            MoveKind::Arc(arc) => self.arc(arc, step.end),
            MoveKind::Hole => self.hole(state.cycle.as_ref(), step.end),
        }
    }

    /// Chords stray by a twenty-thousandth of the path's size so far, or less on a small circle.
    fn arc(&mut self, arc: Arc, end: Pose) -> Result<(), Diagnostic> {
        if let Some(Pose { tip: start, .. }) = self.at {
            let radius = arc.radius(start);
            let size = self.scene.extent.diagonal().max(arc.length(start).min(2.0 * radius));
            let tolerance =
                if self.scene.vertices.len() < PLENTY { (5e-5 * size).min(2e-3 * radius) } else { 3e-4 * size };
            let chords = arc.chords(start, tolerance.max(1e-9));
            let inner = chords.len() - 1;
            self.check_room(inner)?;
            chords.take(inner).try_for_each(|tip| self.go(Pose { tip, ..end }, Pen::Cut, None))?;
        }
        self.go(end, Pen::Cut, Some(MoveEnd::Arc))
    }

    /// Pecks all lie on one line, and are drawn as one stroke.
    fn hole(&mut self, cycle: Option<&Cycle>, hole: Pose) -> Result<(), Diagnostic> {
        self.scene.tools.drill();
        let strokes = match cycle {
            Some(cycle) => {
                let cycle = Cycle { pecks: vec![], ..*cycle };
                self.driller.hole(&cycle, self.at.map(|at| at.tip), hole, self.scene.units)?
            }
            None => {
                self.note("a CYCLE is not understood, so its holes have no depth".into());
                vec![Stroke::Rapid(hole.tip)]
            }
        };
        let before = self.scene.vertices.len();
        for stroke in strokes {
            match stroke {
                Stroke::Rapid(tip) if self.at == Some(Pose { tip, ..hole }) && self.scene.vertices.len() > before => {}
                Stroke::Rapid(tip) => self.go(Pose { tip, ..hole }, Pen::Rapid, None)?,
                Stroke::Feed(tip) | Stroke::Mill(tip) => self.go(Pose { tip, ..hole }, Pen::Cut, None)?,
                _ => {}
            }
        }
        let scene = &mut self.scene;
        let (vertex, cutter) = (scene.vertices.len() - 1, scene.tools.in_use(true, scene.units).1);
        scene.vertices[vertex].ends = Some(MoveEnd::Hole);
        let top = self.map.map_or(hole.tip, |map| map.point(hole.tip));
        scene.extent = scene.extent.with(top);
        scene.holes.push(Hole { top, vertex, radius: cutter.map_or(0.0, |cutter| scene.tools.shapes[cutter].radius) });
        Ok(())
    }

    fn leave_cycle(&mut self) -> Result<(), Diagnostic> {
        match (self.driller.close(), self.at) {
            (Some(Stroke::Rapid(tip)), Some(at)) => self.go(Pose { tip, ..at }, Pen::Rapid, Some(MoveEnd::Retract)),
            _ => Ok(()),
        }
    }

    fn check_room(&self, more: usize) -> Result<(), Diagnostic> {
        if self.scene.vertices.len().saturating_add(more) <= MOST_VERTICES {
            return Ok(());
        }
        Err(Diagnostic::error(format!("the path takes more than {MOST_VERTICES} segments to draw"))
            .help("thin it with cl-weed, or plot a part of it"))
    }

    fn go(&mut self, pose: Pose, pen: Pen, ends: Option<MoveEnd>) -> Result<(), Diagnostic> {
        self.check_room(1)?;
        let pen = if self.at.replace(pose).is_some() { pen } else { Pen::Up };
        let Pose { tip, axis } = self.map.map_or(pose, |map| map.pose(pose));
        if !tip.iter().all(|part| part.abs() < FARTHEST) {
            return Err(Diagnostic::error("this point is out of any machine's reach").help("check its numbers"));
        }
        let (scene, source) = (&mut self.scene, self.place.source);
        if ends != Some(MoveEnd::From) {
            scene.operations.extend(self.next_operation.take());
        }
        let (tool, cutter) = scene.tools.in_use(pen == Pen::Cut, scene.units);
        let (operation, next) = (scene.operations.len().checked_sub(1), scene.vertices.len());
        match scene.groups.last_mut() {
            Some(last)
                if (last.tool, last.operation, last.cutter, last.source) == (tool, operation, cutter, source) =>
            {
                last.vertices.end += 1
            }
            _ => scene.groups.push(VertexGroup { vertices: next..next + 1, tool, operation, cutter, source }),
        }
        scene.tilted |= (axis - Vec3::z()).amax() > 1e-6;
        scene.extent = scene.extent.with(tip);
        scene.vertices.push(Vertex { tip, axis: axis.cast().into(), line: self.place.line, pen, ends });
        Ok(())
    }

    pub fn finish(self, whole: bool, options: &Options, sources: &Sources) -> Scene {
        let Tracer { mut scene, mut figures, .. } = self;
        let name = |source| sources.name(source).map(|name| name.rsplit(['/', '\\']).next().unwrap_or(name));
        if scene.title.is_empty() {
            let first = sources.numbers().find_map(name).filter(|name| !matches!(*name, "<stdin>" | "standard input"));
            first.unwrap_or("Tool path").clone_into(&mut scene.title);
        }
        let reason = figures.iter().find(|(_, figure)| figure.role == FigureRole::Failure);
        scene.failure = (reason.map(|(place, figure)| match name(place.source).filter(|_| place.line > 0) {
            Some(name) => format!("Failed at {name}:{}: {}", place.line, figure.label.replace('`', "")),
            None => format!("Failed: {}", figure.label.replace('`', "")),
        }))
        .or_else(|| (!whole).then(|| "The path stops at a failure".into()));
        if options.format != super::Format::Html && options.hidden.contains(&Layer::Geometry) {
            figures.retain(|(_, figure)| figure.role != FigureRole::Named);
        }
        scene.tools.give_colours(&scene.groups, &scene.vertices);
        drawing::frame(&mut scene, figures);
        scene
    }
}
