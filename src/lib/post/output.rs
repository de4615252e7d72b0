//! Where the parts of the postprocessor send their steps and their warnings. It is all that they see of the job.
//!
//! END and REWIND wait here, since they close the tape only if nothing follows them.

use super::messages::Messages;
use super::proof::Role;
use super::step::{Action, Audience, Effect, Setup, Step, StepSink, Value};
use super::target::Target;
use crate::diag::{Outcome, Place};
use crate::geom::Vec3;
use crate::machine::{Field, Template};

/// An END or a REWIND that nothing has followed yet.
#[derive(Clone, Copy, Default)]
pub struct PendingEnd {
    pub place: Place,
    pub rewinds: bool,
}

pub struct Output<'a, S: ?Sized = dyn StepSink<'a> + 'a> {
    pub target: &'a Target,
    /// The source line that steps and warnings come from.
    place: Place,
    messages: Messages,
    setup: Setup,
    /// M0 blocks so far.
    stops: u64,
    pending_end: Option<PendingEnd>,
    /// Lines of blank tape that wait for the pending end's code.
    trailer: u64,
    next: S,
}

impl<'a, S: StepSink<'a>> Output<'a, S> {
    pub fn new(target: &'a Target, next: S) -> Self {
        let (place, messages, setup) = (Place::default(), Messages::default(), Setup::at_start(target));
        Output { target, place, messages, setup, stops: 0, pending_end: None, trailer: 0, next }
    }

    pub fn finish(mut self) -> Outcome<(S, Messages)> {
        self.next.flush(&mut self.messages)?;
        Ok((self.next, self.messages))
    }
}

impl<'a, S: StepSink<'a> + ?Sized> Output<'a, S> {
    pub fn place(&self) -> Place {
        self.place
    }

    pub fn set_place(&mut self, place: Place) {
        self.place = place;
    }

    #[inline]
    pub fn send(&mut self, action: Action<'a>) -> Outcome {
        self.send_as(Role::Programmed, action)
    }

    #[inline]
    pub fn send_as(&mut self, role: Role, action: Action<'a>) -> Outcome {
        if let Some(end) = self.pending_end.take_if(|_| !may_follow_the_end(&action)) {
            self.messages.warn(end.place, "the program goes on after END or REWIND, so the machine only stops there");
            self.stop()?;
            self.write_trailer()?;
        }
        self.next.take(Step { place: self.place, role, action }, &mut self.messages)
    }

    /// As [`StepSink::write_plain_lines`].
    pub fn write_plain_lines(&mut self, points: &[Vec3], rate: f64) -> Outcome<usize> {
        self.next.write_plain_lines(points, rate)
    }

    pub fn write(&mut self, template: &'a Template, values: &[(Field, Value)], effect: Effect) -> Outcome {
        self.send(Action::Blocks(template, values.to_vec(), effect))
    }

    /// What the passes have last been told.
    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    pub fn change_setup(&mut self, change: impl FnOnce(&mut Setup)) -> Outcome {
        change(&mut self.setup);
        self.send(Action::Setup(Box::new(self.setup)))
    }

    /// M0.
    pub fn stop(&mut self) -> Outcome {
        self.stops += 1;
        self.write(&self.target.profile.blocks.stop, &[], Effect::Stop)
    }

    /// Most controls switch the spindle and the coolant off at M0, so each is sure to be on only while this stays the same.
    pub fn stops(&self) -> u64 {
        self.stops
    }

    /// A message for the operator.
    pub fn tell(&mut self, task: &str) -> Outcome {
        self.send(Action::Comment(task.to_owned(), Audience::Operator))
    }

    /// Stops for the operator to do something.
    pub fn ask(&mut self, task: &str) -> Outcome {
        self.tell(task).and_then(|()| self.stop())
    }

    pub fn messages(&mut self) -> &mut Messages {
        &mut self.messages
    }

    pub fn warn(&mut self, message: &str) {
        self.messages.warn(self.place, message);
    }

    /// Warns that the machine lacks something, and says what comes of that.
    pub fn warn_of_lack(&mut self, what: &str, so: &str) {
        self.warn(&format!("{} has no {what}, so {so}", self.target.name()));
    }

    pub fn warn_of_no_effect(&mut self, what: &str) {
        self.warn(&format!("{what} has no effect on {}", self.target.name()));
    }

    /// Holds an END or a REWIND. `switch_off` writes the blocks that come before it.
    pub fn hold_end(&mut self, rewinds: bool, switch_off: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let rewinds = rewinds | self.pending_end.take().is_some_and(|earlier| earlier.rewinds);
        switch_off(self)?;
        self.pending_end = Some(PendingEnd { place: self.place, rewinds });
        Ok(())
    }

    /// For the end of the stream.
    pub fn take_end(&mut self) -> Option<PendingEnd> {
        self.pending_end.take()
    }

    /// Lines of blank tape. After END, they wait for its code.
    pub fn leave_blank(&mut self, lines: u64) -> Outcome {
        self.trailer += lines;
        if self.pending_end.is_some() { Ok(()) } else { self.write_trailer() }
    }

    pub fn write_trailer(&mut self) -> Outcome {
        (0..std::mem::take(&mut self.trailer)).try_for_each(|_| self.send(Action::Line("")))
    }
}

/// Whether an action leaves the machine alone, and so does not make the program go on.
fn may_follow_the_end(action: &Action) -> bool {
    matches!(
        action,
        Action::Comment(..) | Action::Setup(_) | Action::Line(_) | Action::Numbering(_) | Action::BlockDelete(_)
    )
}

#[cfg(test)]
impl<'a> Output<'a, Vec<Step<'a>>> {
    /// The actions since the last call.
    pub fn actions(&mut self) -> Vec<Action<'a>> {
        self.next.drain(..).map(|step| step.action).collect()
    }

    /// The profile's blocks among them, with whole numbers filled in, and the comments in brackets.
    pub fn blocks(&mut self) -> Vec<String> {
        let whole = |(field, value): &(Field, Value)| match value {
            Value::Whole(number) => Some((*field, number.to_string())),
            _ => None,
        };
        let blocks = |action| match action {
            Action::Blocks(template, values, _) | Action::LengthOffset(template, values) => {
                template.fill(&Vec::from_iter(values.iter().filter_map(whole)))
            }
            Action::Comment(text, _) => vec![format!("({text})")],
            _ => vec![],
        };
        self.actions().into_iter().flat_map(blocks).collect()
    }

    pub fn has_warned(&self, of: &str) -> bool {
        self.messages.warnings().any(|warning| warning.contains(of))
    }
}
