//! Records to a scene: arcs, holes and retracts become segments.

use super::scene::{FARTHEST, Hole, MoveEnd, Pen, Scene, Vertex, VertexGroup};
use super::{Layer, Options, drawing};
use crate::cl::{Body, Cycle, Figure, FigureRole, MoveKind, Record, TextKind};
use crate::diag::{Diagnostic, Outcome, Place, Sources};
use crate::geom::{Affine, Arc, Pose, Vec3};
use crate::path::{self, Event, Follower, Segment, Stroke};

/// They are all held in memory, at 48 bytes each.
const MOST_VERTICES: usize = 20_000_000;
/// Beyond this many, arcs get fewer chords.
const PLENTY: usize = 1_000_000;

#[derive(Default)]
pub struct Tracer {
    scene: Scene,
    /// From the CAM model's frame to the scene's, which is the stream's at its first move.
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
    pub fn take(&mut self, record: &Record, path: &mut Follower) -> Outcome {
        path.follow(record, |path, event| Ok(self.event(event, path)?))?;
        match &record.body {
            Body::Units(units) => self.scene.units = *units,
            Body::LoadTool(tool) => self.scene.tools.load(tool),
            Body::Cutter(dimensions) => self.scene.tools.set_cutter(dimensions),
            Body::Text(text) => self.text(text.kind, text.text.trim()),
            Body::Figure(figure) => {
                let map = self.map.filter(|_| figure.role != FigureRole::Named).unwrap_or(Affine::identity());
                self.figures.push((record.place, figure.clone().mapped(&map)));
            }
            Body::Command(command) if command.turns_the_work() => {
                self.note(format!("the turns of {} are not shown", command.major))
            }
            // What these do to the path has come as events.
            Body::From(_) | Body::Goto(_) | Body::Arc(_) | Body::Cycle(_) | Body::CycleOff | Body::Feed(_) => {}
            Body::Clearance(_) | Body::Landmark(_) | Body::Shift(_) | Body::Frame(_) | Body::Command(_) => {}
            // These are not drawn.
            Body::Spindle(_) | Body::SelectTool(_) | Body::Compensation(_) | Body::Setting(_) => {}
            Body::Source(_) | Body::SourceText(_) | Body::Instruction(_) | Body::Unknown { .. } => {}
        }
        Ok(())
    }

    fn event(&mut self, event: Event, path: &mut Follower) -> Result<(), Diagnostic> {
        self.place = path.place();
        match event {
            Event::From(segment) => self.go(segment, Pen::Up, Some(MoveEnd::From))?,
            Event::Rapid(segment) => {
                self.count_move(MoveKind::Rapid, path);
                self.go(segment, Pen::Rapid, Some(MoveEnd::Rapid))?
            }
            Event::Cut(segment) => {
                self.count_move(MoveKind::Feed, path);
                self.go(segment, Pen::Cut, Some(MoveEnd::Feed))?
            }
            Event::Arc(segment, arc) => {
                self.count_move(MoveKind::Feed, path);
                self.arc(segment, arc)?
            }
            Event::Hole(hole) => {
                self.count_move(MoveKind::Hole, path);
                self.hole(&hole, path.tracker().cycle.as_ref())?
            }
            Event::LeaveCycle(segment) | Event::Lift(segment) => {
                self.go(segment, Pen::Rapid, Some(MoveEnd::Retract))?
            }
            Event::LiftToUnknown { .. } => {}
            Event::Shift(old_to_new) => {
                if self.scene.moves == 0 {
                    let scene = &mut self.scene;
                    scene.vertices.iter_mut().for_each(|from| from.tip = old_to_new.point(from.tip));
                    scene.extent = scene.vertices.iter().fold(Default::default(), |all, from| all.with(from.tip));
                }
                self.place_the_work(path)
            }
            Event::NewFrame { last_position, .. } => {
                // A FROM that comes before the first frame is drawn in it.
                path.set_position(last_position.filter(|_| self.scene.moves == 0));
                self.place_the_work(path)
            }
            // The turn is not shown, so the path is drawn on from where it was.
            Event::Index { last_position } => path.set_position(last_position),
        }
        Ok(())
    }

    fn text(&mut self, kind: TextKind, text: &str) {
        self.has_operations |= kind == TextKind::Operation;
        match kind {
            TextKind::PartName if self.scene.title.is_empty() => self.scene.title = text.to_owned(),
            TextKind::Operation => self.next_operation = Some(text.to_owned()),
            TextKind::Note if !self.has_operations && !text.is_empty() => self.next_operation = Some(text.to_owned()),
            TextKind::PartName | TextKind::Note | TextKind::Insert => {}
        }
    }

    fn note(&mut self, note: String) {
        if !self.scene.notes.contains(&note) {
            self.scene.notes.push(note);
        }
    }

    fn place_the_work(&mut self, path: &Follower) {
        let to_model = path.frame().after(&path.work_shift());
        if self.scene.moves == 0 {
            self.base = to_model.inverse();
        } else {
            self.map = Some(self.base.unwrap_or(Affine::identity()).after(&to_model));
            self.note("the path changes its frame, and is drawn in the first".into());
        }
    }

    fn count_move(&mut self, kind: MoveKind, path: &Follower) {
        self.scene.moves += 1;
        let tracker = path.tracker();
        if let Some(rate) = tracker.feed_for(kind).map(|_| tracker.rate_for(kind).unwrap_or(0.0) as f32)
            && self.scene.feeds.last().is_none_or(|last| last.1 != rate)
        {
            self.scene.feeds.push((self.scene.vertices.len() as u32, rate));
        }
    }

    /// Chords keep within a twenty-thousandth of the path's size so far, or less on a small circle.
    fn arc(&mut self, segment: Segment, arc: Arc) -> Result<(), Diagnostic> {
        if let Some(Pose { tip: start, .. }) = segment.start {
            let radius = arc.radius(start);
            let size = self.scene.extent.diagonal().max(arc.length(start).min(2.0 * radius));
            let tolerance =
                if self.scene.vertices.len() < PLENTY { (5e-5 * size).min(2e-3 * radius) } else { 3e-4 * size };
            let chords = arc.chords(start, tolerance.max(1e-9));
            let (inner, mut at) = (chords.len() - 1, segment.start);
            self.check_room(inner)?;
            for tip in chords.take(inner) {
                self.go(Segment::onward(&mut at, Pose { tip, ..segment.end }), Pen::Cut, None)?;
            }
        }
        self.go(segment, Pen::Cut, Some(MoveEnd::Arc))
    }

    /// Pecks all lie on one line, and are drawn as one stroke.
    fn hole(&mut self, hole: &path::Hole, cycle: Option<&Cycle>) -> Result<(), Diagnostic> {
        self.scene.tools.drill();
        let strokes = match cycle {
            Some(cycle) => hole.strokes(&Cycle { pecks: vec![], ..*cycle }, self.scene.units)?,
            None => {
                self.note("a CYCLE is not understood, so its holes have no depth".into());
                vec![Stroke::Rapid(hole.top.tip)]
            }
        };
        let (before, mut at) = (self.scene.vertices.len(), hole.start);
        for stroke in strokes {
            let (tip, pen) = match stroke {
                Stroke::Rapid(tip) => (tip, Pen::Rapid),
                Stroke::Feed(tip) | Stroke::Mill(tip) => (tip, Pen::Cut),
                Stroke::Dwell(_) | Stroke::Reverse | Stroke::StopSpindle | Stroke::StartSpindle | Stroke::Ask(_) => {
                    continue;
                }
            };
            let segment = Segment::onward(&mut at, Pose { tip, ..hole.top });
            // Every hole needs one vertex, even where the tool stands still.
            if pen == Pen::Cut || segment.start != at || self.scene.vertices.len() == before {
                self.go(segment, pen, None)?;
            }
        }
        let scene = &mut self.scene;
        let (vertex, cutter) = (scene.vertices.len() - 1, scene.tools.in_use(true, scene.units).1);
        scene.vertices[vertex].ends = Some(MoveEnd::Hole);
        let top = self.map.map_or(hole.top.tip, |map| map.point(hole.top.tip));
        scene.extent = scene.extent.with(top);
        scene.holes.push(Hole { top, vertex, radius: cutter.map_or(0.0, |cutter| scene.tools.shapes[cutter].radius) });
        Ok(())
    }

    fn check_room(&self, more: usize) -> Result<(), Diagnostic> {
        if self.scene.vertices.len().saturating_add(more) <= MOST_VERTICES {
            return Ok(());
        }
        Err(Diagnostic::error(format!("the path takes more than {MOST_VERTICES} segments to draw"))
            .help("thin it with cl-weed, or plot a part of it"))
    }

    fn go(&mut self, Segment { start, end }: Segment, pen: Pen, ends: Option<MoveEnd>) -> Result<(), Diagnostic> {
        self.check_room(1)?;
        let pen = if start.is_some() { pen } else { Pen::Up };
        let Pose { tip, axis } = self.map.map_or(end, |map| map.pose(end));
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
