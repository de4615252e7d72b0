//! Aircraft models for the tests, and their TAPE4 files in each format.

use crate::swept::steps;
use std::f64::consts::{FRAC_PI_2, PI};

/// A station, and the upper and the lower points there.
#[derive(Clone)]
pub struct Section(pub f64, pub [Vec<[f64; 2]>; 2]);

#[derive(Clone, Default)]
pub struct Model {
    pub bulkheads: Vec<Section>,
    pub chords: Vec<Section>,
}

/// An elliptic bulkhead whose centre is at `level`.
pub fn ellipse(x: f64, width: f64, height: f64, level: f64) -> Section {
    let side = |up: f64| {
        steps(12).map(|t| [width * (t * FRAC_PI_2).sin(), level + up * height * (t * FRAC_PI_2).cos()]).collect()
    };
    Section(x, [side(1.0), side(-1.0)])
}

/// A chord of no thickness.
pub fn plate(y: f64, leading: f64, trailing: f64, z: f64) -> Section {
    let side: Vec<_> = steps(4).map(|t| [leading + (trailing - leading) * t, z]).collect();
    Section(y, [side.clone(), side])
}

/// Half the thickness of NACA 0012, in chords.
pub fn naca(x: f64) -> f64 {
    0.6 * (0.2969 * x.sqrt() - 0.126 * x - 0.3516 * x * x + 0.2843 * x.powi(3) - 0.1036 * x.powi(4))
}

pub fn aerofoil(y: f64, leading: f64, chord: f64, z: f64) -> Section {
    let shares = || steps(20).map(|t| (1.0 - (t * PI).cos()) / 2.0);
    Section(y, [1.0, -1.0].map(|up| shares().map(|x| [leading + chord * x, z + up * chord * naca(x)]).collect()))
}

pub fn tube(length: f64, radius: f64) -> Vec<Section> {
    steps(4).map(|t| ellipse(length * t, radius, radius, 0.0)).collect()
}

fn cards(numbers: impl IntoIterator<Item = f64>, each: usize) -> String {
    let fields: Vec<String> = numbers.into_iter().map(|number| format!("{number:10.6}")).collect();
    fields.chunks(each).map(|card| card.concat() + "\n").collect()
}

impl Model {
    /// Format 5 gets the upper side. Format 4 needs bulkheads from [`ellipse`].
    pub fn tape4(&self, format: u8) -> String {
        let count =
            |sections: &[Section]| sections.first().filter(|_| format < 5).map_or(0, |section| section.1[0].len());
        let (bulkheads, chords) = (&self.bulkheads, &self.chords);
        let mut text = format!("{format:5}     TEST MODEL\n");
        text += &format!("{:5}{:5}{:5}{:5}\n", count(bulkheads), bulkheads.len(), count(chords), chords.len());
        for (sections, is_wing) in [(bulkheads, false), (chords, true)] {
            let stations = cards(sections.iter().map(|section| section.0), 8);
            let column = |section: &Section, side: usize, n: usize, each| {
                cards(section.1[side].iter().map(|point| point[n]), each)
            };
            let pairs = |Section(_, [upper, lower]): &Section, each| {
                cards(upper.iter().zip(lower).flat_map(|(upper, lower)| [*upper, *lower].concat()), each)
            };
            let each = |write: &dyn Fn(&Section) -> String| sections.iter().map(write).collect::<String>();
            text += &match format {
                1 => each(&|section| cards([section.0], 1) + &pairs(section, 4)),
                2 => {
                    stations
                        + &[0, 1]
                            .map(|side| each(&|section| column(section, side, 0, 8) + &column(section, side, 1, 8)))
                            .concat()
                }
                4 if !is_wing => each(&|Section(x, [upper, _])| {
                    let (top, side) = (upper[0], upper[upper.len() - 1]);
                    cards([*x, side[0], top[1] - side[1], side[1]], 4)
                }),
                3 | 4 => stations + &each(&|section| pairs(section, 8)),
                _ => each(&|section| {
                    let columns = [&[(0, 0), (0, 1)][..], &[(0, 0), (0, 1), (1, 1)], &[(0, 0), (0, 1), (1, 0), (1, 1)]];
                    let lists = columns[usize::from(format) - 5].iter().map(|&(side, n)| column(section, side, n, 7));
                    format!("{:10.6}{:5}\n{}", section.0, section.1[0].len(), lists.collect::<String>())
                }),
            };
        }
        text
    }
}
