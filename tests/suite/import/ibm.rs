//! IBM APT's binary tape, put together here from its layout.

use super::*;

type Word = [u8; 8];

#[derive(Default)]
struct Tape(Vec<u8>, i32);

impl Tape {
    fn record(mut self, class: i32, subclass: i32, words: &[Word]) -> Tape {
        self.1 += 1;
        self.0.extend([self.1, words.len() as i32, class, subclass].into_iter().flat_map(i32::to_le_bytes));
        self.0.extend(words.concat());
        self
    }

    fn motion(self, subclass: i32, numbers: &[f64]) -> Tape {
        self.record(5000, subclass, &[vec![[b' '; 8], [0; 8]], reals(numbers)].concat())
    }

    fn circle(self) -> Tape {
        self.record(3000, 2, &[vec![[0; 8]; 5], reals(&[0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 9.75])].concat())
    }

    fn fini(self) -> Vec<u8> {
        self.record(14000, 0, &[]).0
    }
}

fn reals(numbers: &[f64]) -> Vec<Word> {
    numbers.iter().map(|number| number.to_le_bytes()).collect()
}

/// Points at each degree round the circle of radius 10, clockwise from +X, with z as `height` of x.
fn round(degrees: std::ops::RangeInclusive<u32>, height: fn(f64) -> f64) -> Vec<f64> {
    let point = |n: u32| (10.0 * f64::from(n).to_radians().cos(), -10.0 * f64::from(n).to_radians().sin());
    degrees.map(point).flat_map(|(x, y)| [x, y, height(x)]).collect()
}

#[test]
fn words_moves_and_statement_numbers() {
    let tape = (Tape::default().record(1000, 1, &[]).record(2000, 1045, &[*b"BRACKE  ", *b"T 2     "]))
        .record(2000, 1015, &[*b"BENDIX  ", 3f64.to_le_bytes()])
        .record(2000, 1031, &[1200f64.to_le_bytes(), 59u64.to_le_bytes()])
        .record(2000, 1030, &[(89u64 << 32).to_le_bytes()])
        .record(2000, 1038, &reals(&[1.0; 12]))
        .record(6000, 6, &reals(&[0.5]))
        .motion(3, &[0.0, 0.0, 1.0])
        .record(1000, 7, &[])
        .record(2000, 5, &[])
        .motion(5, &[1.0, 0.0, 1.0])
        .motion(6, &[2.0, 0.0, 1.0])
        .record(9000, 2, &[1u64.to_le_bytes()])
        .motion(4, &[2.0, 0.0, 0.0, 0.0, 0.6, 0.8])
        .fini();
    let said = statements("cl-import", &tape);
    assert_eq!(
        said[..6],
        ["UNITS/INCHES", "PARTNO BRACKET 2", "MACHIN/BENDIX,3", "SPINDL/1200,RPM,CCLW", "COOLNT/FLOOD", "CUTTER/0.5"]
    );
    assert_eq!(sketch("cl-import", &tape), ["from 0,0,1", "rapid 1,0,1", "rapid 2,0,1", "feed 2,0,0 axis 0,0.6,0.8"]);
    assert_eq!(crate::support::moves("cl-import", &tape)[1].line, Some(7.0));
    pipe("cl-import", &tape[..tape.len() - 16]).refused("stops before its FINI");
}

#[test]
fn points_round_a_circle_become_an_arc() {
    let tape = Tape::default().motion(3, &[10.0, 0.0, 0.0]).circle().motion(5, &round(1..=80, |_| 0.0));
    assert_eq!(sketch("cl-import", tape.motion(6, &round(81..=270, |_| 0.0)).fini()), ["from 10,0,0", CLOCKWISE]);
}

#[test]
fn a_circle_on_a_sloped_floor_is_not_taken_for_a_helix() {
    let tape = Tape::default().motion(3, &[10.0, 0.0, 1.0]).circle().motion(5, &round(1..=80, |x| x / 10.0)).fini();
    let rows = crate::support::moves("cl-import | cl-linearize --tolerance 0.00001", tape);
    assert!(rows.len() > 60 && rows.iter().all(|row| (row.tip.z - row.tip.x / 10.0).abs() < 0.0006));
}
