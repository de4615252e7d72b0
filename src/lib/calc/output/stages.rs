//! The stages that every move goes through: DNTCUT and MULTAX, then VTLAXS, then TRACUT, then COPY, then the writer.

use super::copy::Copier;
use super::event::{AxisOutput, EventKind, OutputEvent, Purpose};
use super::swarf_buffer::SwarfBuffer;
use super::writer::EventWriter;
use crate::calc::state::Deceleration;
use crate::calc::statement::CurrentStatement;
use crate::calc::step::{MotionStep, split_off_tail};
use crate::cl::instruction::{Copies, Swarf};
use crate::cl::{Body, Figure, Sink};
use crate::diag::{Diagnostic, Failed, Log, Place, Span};
use crate::geom::{Affine, Pose, Vec3};

pub struct OutputStages<'a> {
    /// False from DNTCUT to CUT.
    cutting: bool,
    axes: AxisOutput,
    warned_of_tilt: bool,
    swarf: SwarfBuffer,
    tracut: Option<Affine>,
    /// TRACUT's matrix when the machine last moved.
    last_tracut: Affine,
    copier: Copier,
    writer: EventWriter<'a>,
}

impl<'a> OutputStages<'a> {
    pub fn new(sink: &'a mut dyn Sink) -> Self {
        OutputStages {
            cutting: true,
            axes: AxisOutput::Upright,
            warned_of_tilt: false,
            swarf: SwarfBuffer::default(),
            tracut: None,
            last_tracut: Affine::identity(),
            copier: Copier::default(),
            writer: EventWriter::new(sink),
        }
    }

    pub fn is_cutting(&self) -> bool {
        self.cutting
    }

    pub fn is_multax(&self) -> bool {
        self.axes == AxisOutput::Written
    }

    pub fn tracut(&self) -> Affine {
        self.tracut.unwrap_or(Affine::identity())
    }

    /// A new TRACUT does not move the machine. If there has been one since the last move, this returns where `tip`
    /// really is in the new frame, and counts the change as allowed for.
    pub fn rebased(&mut self, tip: Vec3) -> Option<Vec3> {
        let tracut = Some(self.tracut()).filter(|tracut| self.cutting && *tracut != self.last_tracut)?;
        let tip = tracut.inverse()?.point(self.last_tracut.point(tip));
        self.last_tracut = tracut;
        Some(tip)
    }

    /// FROM
    pub fn start_at(&mut self, pose: Pose, statement: &mut CurrentStatement) -> Result<(), Failed> {
        if !self.cutting {
            return Ok(());
        }
        self.put(statement.span(), EventKind::From(pose, self.axes), statement.log())
    }

    pub fn moves(
        &mut self,
        steps: Vec<MotionStep>,
        purpose: Purpose,
        statement: &mut CurrentStatement,
    ) -> Result<(), Failed> {
        let Some(end) = steps.last().map(MotionStep::end).filter(|_| self.cutting) else { return Ok(()) };
        let hides_tilt = self.axes == AxisOutput::Upright && (end.axis - Vec3::z()).norm() > 1e-9;
        if hides_tilt && !std::mem::replace(&mut self.warned_of_tilt, true) {
            let warning =
                Diagnostic::warning("the tool axis is tilted, but without MULTAX the output says that it is upright");
            statement.warn([
                warning.help("put MULTAX before the first move, unless the machine's head is set to this angle")
            ]);
        }
        self.put(statement.span(), EventKind::Moves(steps, purpose, self.axes), statement.log())
    }

    /// A cut that starts at `from`, and may slow down before its check surface.
    pub fn contour(
        &mut self,
        from: Pose,
        mut steps: Vec<MotionStep>,
        slow_down: Option<Deceleration>,
        statement: &mut CurrentStatement,
    ) -> Result<(), Failed> {
        let Some(Deceleration { distance, slow, usual }) = slow_down.filter(|_| self.cutting) else {
            return self.moves(steps, Purpose::Contour, statement);
        };
        let tail = split_off_tail(from, &mut steps, distance);
        for (steps, next_feed) in [(steps, slow), (tail, usual)] {
            self.moves(steps, Purpose::Contour, statement)?;
            self.record(statement.span(), Body::Feed(next_feed), statement.log())?;
        }
        Ok(())
    }

    /// RAPID
    pub fn make_next_rapid(&mut self, statement: &mut CurrentStatement) -> Result<(), Failed> {
        self.put(statement.span(), EventKind::Rapid, statement.log())
    }

    /// Any record that is not a move.
    pub fn record(&mut self, span: Span, body: Body, log: &mut Log) -> Result<(), Failed> {
        self.put(span, EventKind::Other(Box::new(body)), log)
    }

    /// Writes figures straight out, under TRACUT, after a failure has stopped the work.
    pub fn draw(&mut self, place: Place, figures: Vec<Figure>, log: &mut Log) -> Result<(), Failed> {
        let tracut = self.tracut();
        figures.into_iter().map(|figure| figure.mapped(&tracut)).filter(Figure::is_sound).try_for_each(|figure| {
            self.writer
                .write(OutputEvent { span: place.into(), kind: EventKind::Other(Box::new(figure.at(place).body)) }, log)
        })
    }

    pub fn set_multax(&mut self, on: bool) {
        self.axes = if on { AxisOutput::Written } else { AxisOutput::Upright };
    }

    /// CUT or DNTCUT. After DNTCUT, CUT moves straight to `at`, where the cutter has got to.
    pub fn set_cutting(&mut self, on: bool, at: Option<Pose>, statement: &mut CurrentStatement) -> Result<(), Failed> {
        let resumes = !std::mem::replace(&mut self.cutting, on) && on;
        at.filter(|_| resumes)
            .map_or(Ok(()), |pose| self.moves(vec![MotionStep::Line(pose)], Purpose::Position, statement))
    }

    pub fn set_tracut(&mut self, matrix: Option<Affine>, log: &mut Log) -> Result<(), Failed> {
        self.flush(log)?;
        self.tracut = matrix;
        Ok(())
    }

    pub fn start_index(&mut self, index: u32, log: &mut Log) -> Result<(), Failed> {
        self.flush(log)?;
        self.copier.start(index);
        Ok(())
    }

    pub fn end_index(&mut self, index: u32, log: &mut Log) -> Result<(), Failed> {
        self.flush(log)?;
        Ok(self.copier.end(index)?)
    }

    pub fn copy(&mut self, copies: &Copies, statement: &mut CurrentStatement) -> Result<(), Failed> {
        self.flush(statement.log())?;
        let warning = self.copier.copy(copies, |event| self.writer.write(event, statement.log()))?;
        statement.warn(warning);
        Ok(())
    }

    /// VTLAXS or WCORN, with the cutter at `at`.
    pub fn swarf(&mut self, swarf: Swarf, at: Pose, statement: &mut CurrentStatement) -> Result<(), Failed> {
        let events = self.swarf.apply(swarf, statement.span(), at)?;
        self.send(events, statement.log())
    }

    /// Sends on whatever is held back. A VTLAXS pass that is still open is an error.
    pub fn flush(&mut self, log: &mut Log) -> Result<(), Failed> {
        let events = self.swarf.release()?;
        self.send(events, log)
    }

    fn put(&mut self, span: Span, kind: EventKind, log: &mut Log) -> Result<(), Failed> {
        if matches!(kind, EventKind::From(..) | EventKind::Moves(..)) {
            self.last_tracut = self.tracut();
        }
        let events = self.swarf.admit(OutputEvent { span, kind });
        self.send(events, log)
    }

    fn send(&mut self, events: impl IntoIterator<Item = OutputEvent>, log: &mut Log) -> Result<(), Failed> {
        events.into_iter().try_for_each(|event| {
            let event = self.tracut.map(|matrix| event.mapped(&matrix)).unwrap_or(event);
            self.copier.keep(&event)?;
            self.writer.write(event, log)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::Record;

    /// The number of records that some work writes.
    fn written(work: impl FnOnce(&mut OutputStages, &mut CurrentStatement) -> Result<(), Failed>) -> usize {
        let (mut records, mut log) = (Vec::<Record>::new(), Log::default());
        work(&mut OutputStages::new(&mut records), &mut CurrentStatement::new(Span::default(), &[], &mut log)).unwrap();
        records.len()
    }

    #[test]
    fn the_moves_under_dntcut_become_one_at_cut() {
        let pose = Pose::upright(Vec3::x());
        let count = written(|output, statement| {
            output.set_cutting(false, None, statement)?;
            (0..3).try_for_each(|_| output.moves(vec![MotionStep::Line(pose)], Purpose::Position, statement))?;
            output.set_cutting(true, Some(pose), statement)?;
            output.set_cutting(true, Some(pose), statement)
        });
        assert_eq!(count, 1);
    }

    #[test]
    fn a_new_tracut_leaves_the_machine_where_it_was() {
        written(|output, statement| {
            output.start_at(Pose::upright(Vec3::x()), statement)?;
            output.set_tracut(Some(Affine::translation(Vec3::x() * 5.0)), statement.log())?;
            assert_eq!(output.rebased(Vec3::x()), Some(Vec3::x() * -4.0));
            assert_eq!(output.rebased(Vec3::x() * -4.0), None);
            Ok(())
        });
    }
}
