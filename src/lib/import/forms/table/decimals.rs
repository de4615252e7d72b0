//! The numbers of a table, which may have decimal points or decimal commas.

use crate::diag::{Outcome, refuse};
use crate::text::parse_number;

const MARKS: [(char, &str); 2] = [('.', "point"), (',', "comma")];

/// Reads a table's numbers, and refuses any whose mark could be a thousands separator.
pub struct Decimals {
    /// Whether `1,250` means 1.25, as long as no number has a point.
    has_commas: bool,
    /// For each of [`MARKS`]: whether a number has had it, and the first number in which it could separate thousands.
    seen: [(bool, Option<String>); 2],
}

impl Decimals {
    /// Commas are decimal if semicolons separate the cells, or if one of the cells `ahead` can mean nothing else.
    pub fn new(separator: char, mut ahead: impl Iterator<Item = String>) -> Decimals {
        let is_sure = |cell: String| cell.contains(',') && !may_be_thousands(&cell) && value(&cell).is_some();
        Decimals { has_commas: separator == ';' || ahead.any(is_sure), seen: Default::default() }
    }

    pub fn read(&mut self, cell: &str) -> Outcome<f64> {
        let Some(number) = value(cell) else {
            return refuse(format!("`{cell}` is not a number"), "write it with no unit, and no mark for thousands");
        };
        if let Some((seen, ambiguous)) = MARKS.iter().position(|mark| cell.contains(mark.0)).map(|n| &mut self.seen[n])
        {
            *seen = true;
            if ambiguous.is_none() && may_be_thousands(cell) {
                *ambiguous = Some(cell.to_owned());
            }
        }
        let (cell, mark) = match &self.seen {
            [(has_points, _), (_, Some(cell))] if *has_points || !self.has_commas => (cell, MARKS[1].1),
            [(_, Some(cell)), (true, _)] => (cell, MARKS[0].1),
            _ => return Ok(number),
        };
        refuse(
            format!("`{cell}` may have a decimal {mark} or a {mark} for thousands"),
            "save the table with decimal points throughout, and no mark for thousands",
        )
    }
}

fn value(cell: &str) -> Option<f64> {
    parse_number(&cell.replacen(',', ".", 1)).map(|number| number + 0.0)
}

/// True for `1,250` and `-12.500`; false for `0,250` and `1250,000`.
fn may_be_thousands(cell: &str) -> bool {
    cell.trim_start_matches(['-', '+']).split_once(['.', ',']).is_some_and(|(whole, part)| {
        let is_digits = part.bytes().all(|byte| byte.is_ascii_digit());
        (1..=3).contains(&whole.len()) && !whole.starts_with('0') && part.len() == 3 && is_digits
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ambiguous_comma_is_decimal_only_with_evidence_and_until_a_point_appears() {
        let decimals = |separator, ahead: &str| Decimals::new(separator, [ahead.to_owned()].into_iter());
        assert!(decimals('\t', "2").read("1,250").is_err());
        assert_eq!(decimals('\t', "0,5").read("1,250").ok(), Some(1.25));
        let mut semicolons = decimals(';', "2");
        assert_eq!(["1,250", "0.5"].map(|cell| semicolons.read(cell).ok()), [Some(1.25), None]);
    }
}
