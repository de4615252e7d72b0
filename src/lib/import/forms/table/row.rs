//! One row of a table: its kind of move and its numbers.

use super::column::{CENTRE, Column, NORMAL};
use super::decimals::Decimals;
use super::header::Header;
use crate::diag::{Outcome, refuse};
use crate::geom::Vec3;
use crate::import::builder::Builder;

/// The `move` column.
#[derive(Clone, Copy, PartialEq)]
pub enum MoveKind {
    From,
    Rapid,
    Feed,
    Arc,
    Hole,
}

pub struct Row {
    kind: MoveKind,
    numbers: [Option<f64>; Column::COUNT],
}

impl Row {
    /// `None` for a blank row or a `#` note. Warnings go to `out`.
    pub fn read(line: &str, header: &Header, decimals: &mut Decimals, out: &mut Builder) -> Outcome<Option<Row>> {
        let (cells, columns) = (header.cells(line), header.columns());
        let filled = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        if filled == 0 || line.trim_start().starts_with('#') && !is_spreadsheet_error(&cells[0], filled) {
            return Ok(None);
        }
        if cells.len() < columns.iter().rposition(Option::is_some).map_or(0, |last| last + 1) {
            out.warn("this row has fewer cells than the header, and may have been cut short", "check it");
        }
        if filled > columns.len() {
            return refuse(
                format!("this row has {filled} cells, and the header has {}", columns.len()),
                "numbers with decimal commas need semicolons or tabs between them",
            );
        }
        let (mut row, mut kind) = (Row { kind: MoveKind::Feed, numbers: [None; Column::COUNT] }, String::new());
        for (cell, column) in cells.iter().zip(columns).filter(|(cell, _)| !cell.is_empty()) {
            match *column {
                Some(Column::Move) => kind = cell.to_lowercase(),
                Some(column) => row.numbers[column as usize] = Some(decimals.read(cell)?),
                None => {}
            }
        }
        let curved = row.any_nonzero(&CENTRE) || row.any_nonzero(&[Column::Sweep]);
        row.kind = match &*kind {
            "" if curved => MoveKind::Arc,
            "" | "feed" | "cut" | "linear" | "g1" | "g01" => MoveKind::Feed,
            "rapid" | "g0" | "g00" => MoveKind::Rapid,
            "from" => MoveKind::From,
            "arc" => MoveKind::Arc,
            "hole" => MoveKind::Hole,
            other => {
                return refuse(
                    format!("`{other}` is not a kind of move"),
                    "the kinds are from, rapid, feed, arc and hole",
                );
            }
        };
        if curved && row.kind != MoveKind::Arc {
            return refuse(
                "this row has a centre or a sweep, and is no arc",
                "write `arc` under move, or empty those cells",
            );
        }
        if row.kind != MoveKind::Arc && row.any_nonzero(&NORMAL) {
            out.warn(
                "nx, ny and nz are an arc's normal, so they are ignored in other rows",
                "a tool axis is i, j and k",
            );
        }
        if row.kind != MoveKind::Hole && row.any_nonzero(&[Column::Depth]) {
            out.warn("only a hole has a depth, so it is ignored in other rows", "to drill, write `hole` under move");
        }
        Ok(Some(row))
    }

    pub fn kind(&self) -> MoveKind {
        self.kind
    }

    /// `None` for an empty cell, or a column that the table lacks.
    pub fn get(&self, column: Column) -> Option<f64> {
        self.numbers[column as usize]
    }

    /// A number that the row must have.
    pub fn number(&self, column: Column) -> Outcome<f64> {
        self.get(column).map_or_else(|| refuse(format!("this row has no {}", column.name()), "fill in its cell"), Ok)
    }

    pub fn vector(&self, [x, y, z]: [Column; 3]) -> Outcome<Vec3> {
        Ok(Vec3::new(self.number(x)?, self.number(y)?, self.number(z)?))
    }

    fn any_nonzero(&self, columns: &[Column]) -> bool {
        columns.iter().any(|&column| self.get(column).is_some_and(|number| number != 0.0))
    }
}

/// Whether the first of `filled` cells is a spreadsheet's error value, such as `#DIV/0!`, `#N/A` or `###`,
/// and so does not start a note.
fn is_spreadsheet_error(cell: &str, filled: usize) -> bool {
    let name = cell.trim_start_matches('#');
    let is_name = name.starts_with(|c: char| c.is_uppercase() || c == '¡' || c == '¿')
        && !name.contains(|c: char| c.is_lowercase() || c == ' ');
    filled > 2 && (is_name || name.is_empty() && cell.len() > 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_value_in_a_full_row_is_not_a_note() {
        assert_eq!(
            ["#DIV/0!", "###", "# ONE", "#9"].map(|cell| is_spreadsheet_error(cell, 3)),
            [true, true, false, false]
        );
        assert!(!is_spreadsheet_error("#TODO", 1));
    }
}
