//! Gathers single points into runs.

use super::{Body, Motion, Record, Run, Sink};
use crate::diag::{Failed, Place};
use crate::geom::{Pose, Vec3};

/// A sink that also takes points, and joins those that one record can hold. [`Runs::flush`] sends the last of them.
pub(crate) struct Runs<S> {
    pub sink: S,
    open: Option<(Place, Run)>,
}

impl<S: Sink> Runs<S> {
    pub fn new(sink: S) -> Self {
        Runs { sink, open: None }
    }

    #[inline]
    pub fn point(&mut self, motion: Motion, place: Place, pose: Pose) -> Result<(), Failed> {
        if let Some((first, run)) = &mut self.open
            && (run.motion, first.source) == (motion, place.source)
            && run.tips.len() < Run::LONGEST
            && let Some(lines) = place.line.checked_sub(first.line)
            && let Ok(step) = if run.tips.len() == 1 { u8::try_from(lines) } else { Ok(run.line_step) }
            && lines == u32::from(step) * run.tips.len() as u32
        {
            run.line_step = step;
            if pose.axis != Vec3::z() || !run.axes.is_empty() {
                run.axes.resize(run.tips.len(), Vec3::z());
                run.axes.push(pose.axis);
            }
            run.tips.push(pose.tip);
            return Ok(());
        }
        self.flush()?;
        self.open = Some((place, Run::new(motion, &[pose])));
        Ok(())
    }

    pub fn flush(&mut self) -> Result<(), Failed> {
        self.open.take().map_or(Ok(()), |(place, run)| self.sink.put(Record { place, body: Body::Goto(run) }))
    }
}

impl<S: Sink> Sink for Runs<S> {
    fn put(&mut self, record: Record) -> Result<(), Failed> {
        self.flush()?;
        self.sink.put(record)
    }
}
