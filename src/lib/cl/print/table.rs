//! CSV: a row for each move.

use super::printer::{Printer, kind_name};
use crate::cl::{MoveKind, Record, Tracker};
use crate::text::Exact;
use std::io::{self, Write};

/// No cell can hold a comma, a quote or the user's text, so none needs quoting.
pub(super) struct Table(Tracker);

impl Table {
    pub fn new(out: &mut dyn Write) -> io::Result<Table> {
        writeln!(out, "move,x,y,z,i,j,k,feed,cx,cy,cz,nx,ny,nz,sweep,depth,line")?;
        Ok(Table(Tracker::default()))
    }
}

impl Printer for Table {
    fn print(&mut self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        self.0.follow(record, |state, step| {
            let arc = if let MoveKind::Arc(arc) = step.kind { Some(arc) } else { None };
            let cells = (step.end.tip.iter().chain(&step.end.axis).copied().map(Some))
                .chain([state.rate_for(step.kind)])
                .chain((0..3).map(|n| arc.map(|arc| arc.centre[n])))
                .chain((0..3).map(|n| arc.map(|arc| arc.normal[n])))
                .chain([arc.map(|arc| arc.sweep)])
                .chain([state.cycle.as_ref().filter(|_| step.kind == MoveKind::Hole).map(|cycle| cycle.depth)])
                .chain([(step.place.line > 0).then_some(f64::from(step.place.line))]);
            out.write_all(kind_name(step.kind).as_bytes())?;
            for cell in cells {
                out.write_all(b",")?;
                cell.map_or(Ok(()), |number| write!(out, "{}", Exact(number)))?;
            }
            writeln!(out)
        })
    }

    fn finish(&mut self, _whole: bool, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}
