//! The large inputs, made afresh for each run.

use std::f64::consts::{FRAC_PI_2, PI};
use std::fmt::Write;

/// CL text: a zig-zag over rolling hills, in millimetres.
pub fn cl_text(gotos: usize) -> String {
    format!("{HEAD}{}{TAIL}", cl_points(gotos))
}

pub const HEAD: &str = "PARTNO HILLS\nUNITS/MM\nLOADTL/1\nSPINDL/8000,CLW\nFROM/0,0,50\nFEDRAT/1200,MMPM\n";
pub const TAIL: &str = "END\nFINI\n";

pub fn cl_points(gotos: usize) -> String {
    let mut text = String::new();
    for n in 0..gotos {
        let (lane, place) = (n / 1000, n % 1000);
        let (x, y) = (0.25 * (if lane % 2 == 0 { place } else { 999 - place }) as f64, 0.01 * lane as f64);
        let z = 5.0 * (x / 20.0).sin() * (y / 7.0).cos() - 10.0;
        writeln!(text, "GOTO/{x:.4},{y:.4},{z:.4}").unwrap();
    }
    text
}

/// A binary STL of about so many facets: hills on a square of side 10.
pub fn hills(facets: usize) -> Vec<u8> {
    let side = (facets as f64 / 2.0).sqrt().ceil() as usize;
    let corner = |i: usize, j: usize| {
        let [x, y] = [i, j].map(|n| 10.0 * n as f64 / side as f64);
        [x, y, 0.25 * (3.0 * x).sin() * (2.0 * y).cos() + 0.02 * (17.0 * x + 5.0 * y).sin()]
    };
    let mut bytes = [&[0; 80][..], &((2 * side * side) as u32).to_le_bytes()].concat();
    for (i, j) in (0..side).flat_map(|i| (0..side).map(move |j| (i, j))) {
        for third in [corner(i + 1, j), corner(i, j + 1)] {
            let numbers = [[0.0; 3], corner(i, j), corner(i + 1, j + 1), third];
            bytes.extend(numbers.as_flattened().iter().flat_map(|&number| (number as f32).to_le_bytes()));
            bytes.extend([0; 2]);
        }
    }
    bytes
}

/// It makes a little over a million points of [`hills`].
pub const REGION: &str = "CUTTER/0.125, 0.0625\nTOLER/0.0005\nFROM/0, 0, 2\nFEDRAT/50
REGION/(MESH/'hills.stl'), (CONTUR/(0, 0), (10, 0), (10, 10), (0, 10)), SCALLP, 0.000068\nFINI\n";

pub const DECK: &str = " $PRMTRS UPRSRF=T, SETPT=0,0,4, CUTRAD=0.25, SCLPHT=0.001 $\n";

/// TAPE4 in format 5: a body of revolution 20 long, and a swept wing of NACA 0012, each of so many sections.
pub fn aircraft(sections: usize) -> String {
    const POINTS: usize = 21;
    let shares = |count: usize| (0..count).map(move |n| n as f64 / (count - 1) as f64);
    let mut text = format!("    5     BENCHMARK\n{sections:10}{sections:10}\n");
    let mut section = |station: f64, points: Vec<[f64; 2]>| {
        writeln!(text, "{station:10.4}{POINTS:5}").unwrap();
        for (list, card) in [0, 1].into_iter().flat_map(|list| points.chunks(7).map(move |card| (list, card))) {
            text.extend(card.iter().map(|point| format!("{:10.4}", point[list])).chain(["\n".into()]));
        }
    };
    for share in shares(sections) {
        let radius = 1.5 * (PI * share).sin().max(0.0).powf(0.7);
        let points = shares(POINTS).map(|t| [radius * (FRAC_PI_2 * t).sin(), radius * (FRAC_PI_2 * t).cos()]);
        section(20.0 * share, points.collect());
    }
    for share in shares(sections) {
        let (nose, chord) = (7.0 + 4.0 * share, 6.0 - 3.5 * share);
        let point = |t: f64| {
            let x = (1.0 - (PI * t).cos()) / 2.0;
            let half = 0.6 * (0.2969 * x.sqrt() - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1036))));
            [nose + chord * x, chord * half.max(0.0)]
        };
        section(1.0 + 9.0 * share, shares(POINTS).map(point).collect());
    }
    text
}
