//! Array subscripts: `A(3)`, `A(ALL)` and `A(1,THRU,9,INCR,2)`.

use crate::apt::form::match_form;
use crate::apt::value::Argument;

/// A range of whole numbers as it is written, which may not fit its array.
pub struct Subscripts {
    first: f64,
    last: f64,
    /// Negative to run from the last.
    step: f64,
}

impl Subscripts {
    /// For an array of `size` elements. `None` if the arguments are not subscripts.
    pub fn read(arguments: &[Argument], size: u32) -> Option<Subscripts> {
        // A fraction is dropped, but a sum that falls just short of a whole number counts as that number.
        let truncated = |number: f64| (number + 1e-9f64.copysign(number)).trunc();
        if let Some(found) = match_form("n", arguments) {
            let only = truncated(found.number(0));
            return Some(Subscripts { first: only, last: only, step: 1.0 });
        }
        let range = |form| match_form(form, arguments).map(|found| (found.optional(0), found.optional(1), found.rest));
        let (first, last, rest) = ["ALL,…", "first?,THRU,ALL,…", "first?,THRU,last,…"].into_iter().find_map(range)?;
        let step = match rest {
            [] => 1.0,
            _ => match_form("INCR|DECR,step", rest)
                .map(|found| found.number(1) * if found.word(0) == "DECR" { -1.0 } else { 1.0 })?,
        };
        let [first, last, step] = [first.unwrap_or(1.0), last.unwrap_or(f64::from(size)), step].map(truncated);
        Some(Subscripts { first, last, step })
    }

    /// An end of the range that is not from 1 to `size`.
    pub fn outside(&self, size: u32) -> Option<f64> {
        [self.first, self.last].into_iter().find(|index| !(1.0..=f64::from(size)).contains(index))
    }

    /// Whether the high end is written first. Such a range holds only the element that it starts from.
    pub fn is_reversed(&self) -> bool {
        self.first > self.last
    }

    /// In order. `None` if the step is zero.
    pub fn indices(&self) -> Option<Vec<u32>> {
        let (first, last) = (self.first as u32, self.last as u32);
        let stride = Some(self.step.abs() as usize).filter(|&stride| stride > 0)?;
        Some(match (self.step > 0.0, self.is_reversed()) {
            (true, true) => vec![first],
            (false, true) => vec![last],
            (true, false) => (first..=last).step_by(stride).collect(),
            (false, false) => (first..=last).rev().step_by(stride).collect(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_run_either_way_by_their_step() {
        let indices = |text| Subscripts::read(&Argument::list(text), 5)?.indices();
        assert_eq!(indices("2.9999999999"), Some(vec![3]));
        assert_eq!(indices("2.9"), Some(vec![2]));
        assert_eq!(indices("ALL,DECR,2"), Some(vec![5, 3, 1]));
        assert_eq!(indices("2,THRU,ALL,INCR,3"), Some(vec![2, 5]));
        assert_eq!(indices("4,THRU,2"), Some(vec![4]));
        assert_eq!(indices("ALL,INCR,0"), None);
    }
}
