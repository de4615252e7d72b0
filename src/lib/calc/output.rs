//! The way out of the arithmetic element: VTLAXS, then TRACUT, then COPY, then records.

use super::copy::Copier;
use super::event::{Axes, Event, What};
use super::swarf::Pass;
use super::writer::Writer;
use crate::cl::Sink;
use crate::cl::instruction::{Copies, Swarf};
use crate::diag::{Diagnostic, Failed, Log, Span};
use crate::geom::{Affine, Pose};

pub struct Output<'a> {
    /// The last MULTAX move and what has followed it, which VTLAXS/ON may yet change; then the whole pass.
    held: Vec<Event>,
    /// The open pass, its VTLAXS/ON, and where the cutter was then.
    pass: Option<(Pass, Span, Pose)>,
    tracut: Option<Affine>,
    copier: Copier,
    writer: Writer<'a>,
}

impl<'a> Output<'a> {
    pub fn new(sink: &'a mut dyn Sink) -> Self {
        Output { held: vec![], pass: None, tracut: None, copier: Copier::default(), writer: Writer::new(sink) }
    }

    pub fn put(&mut self, event: Event, log: &mut Log) -> Result<(), Failed> {
        let axes = if let What::From(_, axes) | What::Moves(.., axes) = event.what { Some(axes) } else { None };
        if self.pass.is_none() && axes.is_some() {
            self.release(log)?;
        }
        if axes == Some(Axes::Written) || !self.held.is_empty() {
            self.held.push(event);
            return Ok(());
        }
        self.send(event, log)
    }

    fn send(&mut self, event: Event, log: &mut Log) -> Result<(), Failed> {
        let event = self.tracut.map(|matrix| event.mapped(&matrix)).unwrap_or(event);
        self.copier.keep(&event)?;
        self.writer.write(event, log)
    }

    /// Sends on whatever is held back. A pass that is still open is an error.
    pub fn release(&mut self, log: &mut Log) -> Result<(), Failed> {
        if let Some((_, began, _)) = self.pass {
            let error = Diagnostic::error("this VTLAXS/ON has no VTLAXS/OFF").at(began);
            return Err(error.help("end the pass before any TRACUT, INDEX, COPY or FINI").into());
        }
        std::mem::take(&mut self.held).into_iter().try_for_each(|event| self.send(event, log))
    }

    /// Writes an event as it is, after a failure has stopped the work.
    pub fn put_last(&mut self, event: Event, log: &mut Log) -> Result<(), Failed> {
        self.writer.write(event, log)
    }

    pub fn swarf(&mut self, swarf: Swarf, span: Span, at: Pose) -> Result<(), Diagnostic> {
        match (swarf, &mut self.pass) {
            (Swarf::On(_), Some((_, began, _))) => {
                Err(Diagnostic::error("VTLAXS is on already").also(*began, "since here"))
            }
            (Swarf::On(_), None) if self.held.is_empty() => {
                Err(Diagnostic::error("VTLAXS/ON must follow a move made under MULTAX")
                    .help("put MULTAX before FROM, and any TRACUT or INDEX before the move to the start of the pass"))
            }
            (Swarf::On(start), None) => {
                self.pass = Some((Pass::new(start), span, at));
                Ok(())
            }
            (_, None) => Err("there has been no VTLAXS/ON".into()),
            (Swarf::Corner(corner), Some((pass, ..))) => pass.set_corner(self.held.len(), corner),
            (Swarf::Off(tilt), Some((pass, _, start))) => {
                pass.finish(&mut self.held, *start, tilt)?;
                self.pass = None;
                Ok(())
            }
        }
    }

    /// Sends on all that is held but the last move, which the next pass may start from.
    pub fn release_all_but_last_move(&mut self, log: &mut Log) -> Result<(), Failed> {
        let last =
            self.held.iter().rposition(|event| matches!(event.what, What::Moves(..))).filter(|_| self.pass.is_none());
        self.held.drain(..last.unwrap_or(0)).collect::<Vec<_>>().into_iter().try_for_each(|event| self.send(event, log))
    }

    pub fn set_tracut(&mut self, matrix: Option<Affine>, log: &mut Log) -> Result<(), Failed> {
        self.release(log)?;
        self.tracut = matrix;
        Ok(())
    }

    pub fn copier(&mut self, log: &mut Log) -> Result<&mut Copier, Failed> {
        self.release(log)?;
        Ok(&mut self.copier)
    }

    pub fn copy(&mut self, copies: &Copies, log: &mut Log) -> Result<Option<Diagnostic>, Failed> {
        self.release(log)?;
        self.copier.copy(copies, |event| self.writer.write(event, log))
    }
}
