//! The columns that a table of points may have, and their names.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Column {
    Move,
    X,
    Y,
    Z,
    I,
    J,
    K,
    Feed,
    Cx,
    Cy,
    Cz,
    Nx,
    Ny,
    Nz,
    Sweep,
    Depth,
    Line,
}

use Column::*;

pub const TIP: [Column; 3] = [X, Y, Z];
pub const TOOL_AXIS: [Column; 3] = [I, J, K];
pub const CENTRE: [Column; 3] = [Cx, Cy, Cz];
pub const NORMAL: [Column; 3] = [Nx, Ny, Nz];

/// Each column with its names, in the order of the enum. `cl-print` writes the first name.
const NAMES: [(Column, &[&str]); Column::COUNT] = [
    (Move, &["move", "type"]),
    (X, &["x"]),
    (Y, &["y"]),
    (Z, &["z"]),
    (I, &["i"]),
    (J, &["j"]),
    (K, &["k"]),
    (Feed, &["feed", "f", "feedrate", "feed rate", "feed_rate"]),
    (Cx, &["cx"]),
    (Cy, &["cy"]),
    (Cz, &["cz"]),
    (Nx, &["nx"]),
    (Ny, &["ny"]),
    (Nz, &["nz"]),
    (Sweep, &["sweep"]),
    (Depth, &["depth"]),
    (Line, &["line"]),
];

impl Column {
    pub const COUNT: usize = Line as usize + 1;

    pub fn name(self) -> &'static str {
        NAMES[self as usize].1[0]
    }

    /// The column that a cell of the header names, whatever unit follows. The cell must be in lower case.
    pub fn of(cell: &str) -> Option<Column> {
        Column::named(name_and_unit(cell).0)
    }

    fn named(name: &str) -> Option<Column> {
        NAMES.iter().find(|(_, names)| names.contains(&name.trim())).map(|&(column, _)| column)
    }
}

/// Splits a name from the unit that may follow it: `X (mm)`, `x_in`, `feed rate (mm/min)`.
pub fn name_and_unit(cell: &str) -> (&str, &str) {
    let ends = cell.match_indices(['(', '[', '_', ' ']).map(|(at, _)| at).take(3).chain([cell.len()]);
    let end = ends.filter(|&end| Column::named(&cell[..end]).is_some()).last().unwrap_or(cell.len());
    (&cell[..end], cell.get(end + 1..).unwrap_or(""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_column_is_found_by_its_name_with_or_without_a_unit() {
        for (column, _) in NAMES {
            assert_eq!(Column::of(column.name()), Some(column));
        }
        assert_eq!(["feed rate (mm/min)", "x_in", "xy"].map(Column::of), [Some(Feed), Some(X), None]);
    }
}
