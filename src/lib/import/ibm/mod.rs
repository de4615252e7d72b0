//! IBM APT's binary CL tape. A record is its number, a count of words, a class and a subclass, then 8-byte words.

mod words;

use super::circle::Circle;
use super::path::{Path, unit_vector};
use super::traced::Traced;
use super::{Form, Outcome, refuse, unreadable, vetting};
use crate::cl::{Body, Command, Parameter, TextKind};
use crate::diag::{Diagnostic, Failed};
use crate::geom::{Pose, Vec3};
use byteorder::{LittleEndian, ReadBytesExt};
use std::io::{self, BufReader, Read};

/// IBM's own records have at most 245.
const MOST_WORDS: i32 = 4096;
const STATEMENT: i32 = 1000;
const POSTPROCESSOR: i32 = 2000;
const SURFACE: i32 = 3000;
const MOTION: i32 = 5000;
const CUTTER: i32 = 6000;
const MODE: i32 = 9000;
const REPORT: i32 = 13000;
const FINI: i32 = 14000;
/// Words that the processor has carried out already.
const DONE: [&str; 5] = ["TRACUT", "INDEX", "COPY", "VTLAXS", "WCORN"];

type Word = [u8; 8];

fn head(input: &mut impl Read) -> io::Result<Option<(usize, i32, i32)>> {
    let mut fields = [0; 4];
    input.read_i32_into::<LittleEndian>(&mut fields)?;
    let [number, count, class, subclass] = fields;
    let sound =
        number >= 0 && (0..=MOST_WORDS).contains(&count) && class % 1000 == 0 && (STATEMENT..=FINI).contains(&class);
    Ok(sound.then_some((count as usize, class, subclass)))
}

pub fn starts(mut bytes: &[u8]) -> bool {
    matches!(head(&mut bytes), Ok(Some(_)))
}

pub struct Tape<R> {
    input: BufReader<R>,
    count: u64,
    multax: bool,
    /// INTOL and OUTTOL
    tolerances: [f64; 2],
    circle: Option<Traced>,
    /// Whether the move in hand, which may run to several records, is a rapid.
    rapid: bool,
}

impl<R: Read> Tape<R> {
    pub fn new(input: R) -> Self {
        Tape {
            input: BufReader::new(input),
            count: 0,
            multax: false,
            tolerances: [0.0, 0.0005],
            circle: None,
            rapid: false,
        }
    }

    fn damaged(&self) -> Failed {
        Diagnostic::error(format!("record {} of the tape is damaged", self.count))
            .help("run the processor again")
            .into()
    }

    fn record(&mut self) -> Outcome<(i32, i32, Vec<Word>)> {
        let cut_short = |error: io::Error| match error.kind() {
            io::ErrorKind::UnexpectedEof => Diagnostic::error("the tape stops before its FINI")
                .help("it was cut short; run the processor again")
                .into(),
            _ => unreadable(error),
        };
        self.count += 1;
        let (count, class, subclass) = head(&mut self.input).map_err(cut_short)?.ok_or_else(|| self.damaged())?;
        let mut words = vec![[0; 8]; count];
        self.input.read_exact(words.as_flattened_mut()).map_err(cut_short)?;
        Ok((class, subclass, words))
    }

    fn reals(&self, words: Option<&[Word]>) -> Outcome<Vec<f64>> {
        let real = |word: &Word| Some(f64::from_le_bytes(*word) + 0.0).filter(|real| real.is_finite());
        words.and_then(|words| words.iter().map(real).collect()).ok_or_else(|| self.damaged())
    }

    fn close_circle(&mut self, path: &mut Path) -> Outcome {
        self.circle.take().map_or(Ok(()), |mut traced| traced.close(path))
    }

    fn motion(&mut self, subclass: i32, words: &[Word], path: &mut Path) -> Outcome {
        const FROM: i32 = 3;
        const CONTINUATION: i32 = 6;
        let (numbers, width) = (self.reals(words.get(2..))?, if self.multax { 6 } else { 3 });
        if numbers.len() % width != 0 {
            return Err(self.damaged());
        }
        if subclass != CONTINUATION {
            self.rapid = path.rapid && !path.is_drilling();
            if self.circle.as_ref().is_some_and(Traced::is_begun) || subclass == FROM {
                self.close_circle(path)?;
            }
        }
        for point in numbers.chunks(width) {
            let axis = if self.multax {
                unit_vector(Vec3::from_column_slice(&point[3..]), "the tool axis")?
            } else {
                Vec3::z()
            };
            let pose = Pose { tip: Vec3::from_column_slice(&point[..3]), axis };
            if let Some(traced) = &mut self.circle
                && traced.extend(pose, path)?
            {
                continue;
            }
            self.close_circle(path)?;
            path.rapid = self.rapid;
            if subclass == FROM { path.set_out(pose)? } else { path.goto(pose)? }
        }
        Ok(())
    }

    /// A circle or a cylinder as drive surface: after five words about it, its centre, its axis and its radius.
    fn surface(&mut self, words: &[Word], path: &mut Path) -> Outcome {
        if let [x, y, z, i, j, k, _] = self.reals(words.get(5..))?[..]
            && let Ok(normal) = unit_vector(Vec3::new(i, j, k), "")
            && path.start().is_ok()
        {
            let band = 1.1 * (self.tolerances[0] + self.tolerances[1]) + 1e-9;
            self.circle =
                Some(Traced::new(Circle::undirected(path.here, Vec3::new(x, y, z), normal), band, true, path)?);
        }
        Ok(())
    }

    fn postprocessor(&mut self, code: i32, words: &[Word], path: &mut Path) -> Outcome {
        let Some(major) = words::major(code) else {
            return refuse(
                format!("the tape has postprocessor word {code}, which is not known"),
                "it may move the tool; take it out of the part program",
            );
        };
        let kind = match major {
            "PARTNO" => TextKind::PartName,
            "PPRINT" => TextKind::Note,
            "INSERT" => TextKind::Insert,
            "RAPID" => {
                path.rapid = true;
                return Ok(());
            }
            _ if DONE.contains(&major) => return Ok(()),
            _ => {
                let parameters = words.iter().map(|word| parameter(word).ok_or_else(|| self.damaged()));
                for body in path.typed(Command::new(major, parameters.collect::<Outcome<_>>()?))? {
                    if let Body::Command(command) = &body {
                        vetting::vet(command)?;
                    }
                    path.put(body)?;
                }
                return Ok(());
            }
        };
        path.text(kind, words.iter().map(letters).collect::<String>().trim())
    }
}

/// Six characters are kept in each word.
fn letters(word: &Word) -> String {
    word[..6].iter().map(|&byte| if byte.is_ascii_graphic() { byte as char } else { ' ' }).collect()
}

/// A minor word is a small integer in one half of the word, with zero in the other; a name is six letters; the rest are reals.
fn parameter(word: &Word) -> Option<Parameter> {
    let bits = u64::from_le_bytes(*word);
    let name = word[0].is_ascii_uppercase()
        && word[..6].iter().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || *byte == b' ')
        && word[6..].iter().all(|byte| matches!(byte, 0 | b' '));
    match (bits & 0xffff_ffff, bits >> 32) {
        (code @ 1..10_000, 0) | (0, code @ 1..10_000) => {
            Some(Parameter::Word(words::minor(code as i32).map_or_else(|| format!("MINOR{code}"), str::to_owned)))
        }
        _ if name => Some(Parameter::Word(letters(word).replace(' ', ""))),
        _ => Some(f64::from_bits(bits) + 0.0).filter(|real| real.is_finite()).map(Parameter::Number),
    }
}

impl<R: Read> Form for Tape<R> {
    fn step(&mut self, path: &mut Path) -> Outcome<bool> {
        let (class, subclass, words) = self.record()?;
        if class != MOTION && (class == STATEMENT || self.circle.as_ref().is_some_and(Traced::is_begun)) {
            self.close_circle(path)?;
        }
        match (class, subclass) {
            (STATEMENT, _) => path.here.line = subclass.unsigned_abs(),
            (POSTPROCESSOR, _) => self.postprocessor(subclass, &words, path)?,
            (SURFACE, 2) => self.surface(&words, path)?,
            (MOTION, 3..=6) => self.motion(subclass, &words, path)?,
            (CUTTER, 4 | 5) => {
                self.tolerances[usize::from(subclass == 5)] =
                    self.reals(Some(&words))?.into_iter().take(2).fold(0.0, f64::max)
            }
            (CUTTER, 6) => {
                let mut dimensions = self.reals(Some(&words))?;
                dimensions.truncate(if dimensions.len() < 7 { 2 } else { 7 });
                path.put(Body::Cutter(dimensions))?;
            }
            (MODE, 2) => self.multax = words.first().is_none_or(|word| *word != [0; 8]),
            (REPORT, 3) => return refuse("the processor met an error here", "mend the part program, and run it again"),
            (FINI, _) => return self.close_circle(path).map(|()| false),
            (7000 | 8000 | 10_000..=12_000, _) => {
                return refuse(
                    "the tape holds a motion that has not been calculated",
                    "give the processor's last tape, cl.tap",
                );
            }
            _ => {}
        }
        Ok(true)
    }
}
