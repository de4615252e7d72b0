//! The records that a program makes, held until it has ended without error.

use super::meshes::MeshPoints;
use super::moves::{ImpliedCheck, MoveSequence};
use super::reporter::Location;
use crate::cl::instruction::{Order, Round};
use crate::cl::{Body, Command, Instruction, Record, StatementReader, Text, Units, cutter_shape};
use crate::diag::{Diagnostic, Log, Span};
use crate::geom::cutter::Cutter;
use crate::geom::surface::Cloud;
use std::sync::Arc;

/// How many of the innermost macro calls an instruction remembers, for `apt-calc`'s messages.
const CALLS_KEPT: usize = 8;

/// A record to be. Commands and cutters are checked only at the end, since UNITS may come after them.
enum Held {
    Instruction(Box<Instruction>),
    Command(Command),
    Cutter(Vec<f64>),
    Text(Text),
}

#[derive(Default)]
pub struct Output {
    held: Vec<(Span, Held)>,
    /// The last UNITS statement.
    units: Option<(Units, Span)>,
    moves: MoveSequence,
    meshes: MeshPoints,
}

impl Output {
    /// Adds an instruction for `apt-calc`.
    pub fn order(&mut self, mut order: Order, location: &Location) -> Result<(), Diagnostic> {
        let span = location.span();
        if let Some(ImpliedCheck { index, check }) = self.moves.admit(&mut order, span, self.held.len())?
            && let Held::Instruction(earlier) = &mut self.held[index].1
            && let Order::Cut(cut) = &mut earlier.order
        {
            cut.checks.push(check);
        }
        let calls = location.calls().take(CALLS_KEPT).collect();
        self.held.push((span, Held::Instruction(Box::new(Instruction { span, calls, order }))));
        Ok(())
    }

    /// MOVARC, which makes no record until its GOTO.
    pub fn begin_arc(&mut self, arc: Round, span: Span) -> Result<(), Diagnostic> {
        self.moves.begin_arc(arc, span)
    }

    /// Adds a statement for the postprocessor.
    pub fn command(&mut self, command: Command, span: Span) {
        self.held.push((span, Held::Command(command)));
    }

    pub fn cutter(&mut self, dimensions: Vec<f64>, span: Span) {
        self.held.push((span, Held::Cutter(dimensions)));
    }

    pub fn text(&mut self, text: Text, span: Span) {
        self.held.push((span, Held::Text(text)));
    }

    /// Notes the points of a mesh that an instruction refers to.
    pub fn mesh(&mut self, points: Arc<Cloud>, span: Span) {
        self.meshes.add(span, points);
    }

    /// The units are inches unless the program says otherwise, once, before its first move.
    pub fn set_units(&mut self, units: Units, span: Span) -> Result<(), Diagnostic> {
        let before = self.units.map_or(Units::Inch, |stated| stated.0);
        let fixed_at = self.units.map(|stated| stated.1).or(self.moves.first_move());
        if let Some(earlier) = fixed_at.filter(|_| units != before) {
            let name = if before == Units::Inch { "inches" } else { "millimetres" };
            let error = Diagnostic::error(format!("the program is in {name} already, and its units cannot change"));
            return Err(error.also(earlier, "since here").help("state the units once, before the first move"));
        }
        self.units = Some((units, span));
        Ok(())
    }

    /// After an error, stops waiting for the statement that would complete a move.
    pub fn forget_incomplete(&mut self) {
        self.moves.forget_incomplete();
    }

    /// The stream's records. Whatever is wrong with them goes to the log.
    pub fn finish(mut self, figures: Vec<Record>, log: &mut Log) -> impl Iterator<Item = Record> + use<> {
        if let Err(error) = self.moves.check_complete() {
            log.report(error);
        }
        let (units, units_span) = self.units.unwrap_or_default();
        let mut interpreter = StatementReader::new(units);
        let mut records = Vec::with_capacity(self.held.len() + figures.len());
        for (span, held) in self.held {
            let mut keep = |body| records.push(Record { place: span.place, body });
            match held {
                Held::Instruction(instruction) => keep(Body::Instruction(instruction)),
                Held::Text(text) => keep(Body::Text(text)),
                Held::Command(command) => match interpreter.interpret(command) {
                    Ok(typed) => typed.into_iter().for_each(keep),
                    Err(error) => log.report(error.at(span)),
                },
                Held::Cutter(dimensions) => {
                    match cutter_shape(&dimensions, units).and_then(|shape| Ok(Cutter::new(shape)?)) {
                        Ok(_) => keep(Body::Cutter(dimensions)),
                        Err(error) => log.report(error.at(span)),
                    }
                }
            }
        }
        // Meshes and figures go before the first instruction, where no failure, transfer or COPY can skip or repeat them.
        let first = records.iter().position(|record| matches!(record.body, Body::Instruction(_)));
        let first = first.unwrap_or(records.len());
        records.splice(first..first, figures);
        let units = Record { place: units_span.place, body: Body::Units(units) };
        std::iter::once(units).chain(self.meshes.into_records()).chain(records)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::Feed;
    use crate::geom::Vec3;

    #[test]
    fn units_come_first_and_apply_to_the_commands_before_them() {
        let mut output = Output::default();
        output.command(Command::new("FEDRAT", vec![2.0.into(), "IPM".into()]), Span::default());
        output.set_units(Units::Millimetre, Span::default()).unwrap();
        let bodies: Vec<_> = output.finish(vec![], &mut Log::default()).map(|record| record.body).collect();
        assert_eq!(bodies, [Body::Units(Units::Millimetre), Body::Feed(Feed::PerMinute(2.0 * 25.4))]);
    }

    #[test]
    fn units_cannot_change_after_a_move() {
        let mut output = Output::default();
        output.order(Order::GoDelta(Vec3::x()), &Location::default()).unwrap();
        assert!(output.set_units(Units::Millimetre, Span::default()).is_err());
        assert_eq!(output.set_units(Units::Inch, Span::default()), Ok(()));
    }
}
