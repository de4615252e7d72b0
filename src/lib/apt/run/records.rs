//! The records that a program has made, held until it has ended without error.

use crate::cl::instruction::{Check, CheckStop, Cut, DriveSide, Order, Round};
use crate::cl::{Body, Instruction, Interpreter, Record, Units, cutter_shape};
use crate::diag::{Diagnostic, Log, Span};
use crate::geom::cutter::Cutter;

#[derive(Default)]
pub struct Records {
    list: Vec<(Span, Body)>,
    units: Option<(Units, Span)>,
    /// The first motion, after which the units cannot change.
    first_motion: Option<Span>,
    /// A cut that waits for the next one to be its check surface, and the side named since.
    open_cut: Option<(usize, Option<DriveSide>)>,
    /// A MOVARC that waits for its GOTO.
    pub open_arc: Option<(Span, Round)>,
    labels: u32,
}

impl Records {
    pub fn push(&mut self, span: Span, body: Body) {
        self.list.push((span, body));
    }

    pub fn new_label(&mut self) -> u32 {
        self.labels += 1;
        self.labels
    }

    pub fn set_units(&mut self, units: Units, span: Span) -> Result<(), Diagnostic> {
        let before = self.units.map_or(Units::Inch, |stated| stated.0);
        if let Some(earlier) = self.units.map(|stated| stated.1).or(self.first_motion).filter(|_| units != before) {
            let error = Diagnostic::error(format!(
                "the program is in {} already, and its units cannot change",
                if before == Units::Inch { "inches" } else { "millimetres" }
            ));
            return Err(error.also(earlier, "since here").help("state the units once, before the first move"));
        }
        self.units = Some((units, span));
        Ok(())
    }

    /// After an error, what was waiting for the next statement may have been meant for the one that failed.
    pub fn forget_unfinished(&mut self) {
        (self.open_cut, self.open_arc) = (None, None);
    }

    pub fn instruct(&mut self, instruction: Instruction) -> Result<(), Diagnostic> {
        use Order::*;
        match &instruction.order {
            DriveSide(side) => self.open_cut = self.open_cut.map(|(at, _)| (at, Some(*side))),
            Cut(cut) => self.close_cut(cut),
            From(_) | GoTo(_) | GoDelta(_) | GoAlongAxis(_) | GoRound(_) | Pattern(_) | StartUp(_)
            | ConvexPocket(_) | Pocket(_) | Region(_) | Transfer(_) => self.nothing_open()?,
            _ => {}
        }
        if matches!(
            instruction.order,
            From(_) | GoTo(_) | GoDelta(_) | GoAlongAxis(_) | Pattern(_) | ConvexPocket(_) | Pocket(_) | Region(_)
        ) {
            self.first_motion.get_or_insert(instruction.span);
        }
        if matches!(&instruction.order, Cut(cut) if cut.checks.is_empty()) {
            self.nothing_open()?;
            self.open_cut = Some((self.list.len(), None));
        }
        self.push(instruction.span, Body::Instruction(Box::new(instruction)));
        Ok(())
    }

    fn close_cut(&mut self, next: &Cut) {
        if let Some((at, side)) = self.open_cut.take()
            && let Body::Instruction(open) = &mut self.list[at].1
            && let Order::Cut(cut) = &mut open.order
        {
            cut.checks.push(Check {
                surface: next.drive.clone(),
                stop: CheckStop::Implied(next.turn, side),
                count: 1,
                transfer: None,
            });
        }
    }

    fn nothing_open(&mut self) -> Result<(), Diagnostic> {
        if let Some((span, _)) = self.open_arc.take() {
            return Err(Diagnostic::error("MOVARC must be followed by the GOTO that ends the arc").at(span));
        }
        self.open_cut.take().map_or(Ok(()), |(at, _)| {
            let error = Diagnostic::error("this cut has no check surface, and no cut follows it to imply one")
                .at(self.list[at].0);
            Err(error.help("say where it stops, as in GOFWD/L1,PAST,L2"))
        })
    }

    /// The stream's records. Postprocessor statements are typed now, since UNITS may come after some of them.
    pub fn finish(mut self, figures: Vec<Record>, log: &mut Log) -> Vec<Record> {
        if let Err(error) = self.nothing_open() {
            log.report(error);
        }
        let (units, stated) = self.units.unwrap_or_default();
        let mut interpreter = Interpreter::new(units);
        let mut records = Vec::with_capacity(1 + self.list.len() + figures.len());
        records.push(Record { place: stated.place, body: Body::Units(units) });
        for (span, body) in self.list {
            let mut keep = |body| records.push(Record { place: span.place, body });
            let typed = match body {
                Body::Command(command) => interpreter.interpret(command).map(|typed| typed.into_iter().for_each(keep)),
                Body::Cutter(ref dimensions) => {
                    cutter_shape(dimensions, units).and_then(|shape| Ok(Cutter::new(shape)?)).map(|_| keep(body))
                }
                body => {
                    keep(body);
                    continue;
                }
            };
            typed.unwrap_or_else(|error| log.report(error.at(span)));
        }
        // Before any instruction, no failure, transfer or COPY can lose or repeat the figures.
        let first = records.iter().position(|record| matches!(record.body, Body::Instruction(_)));
        let first = first.unwrap_or(records.len());
        records.splice(first..first, figures);
        records
    }
}
