//! The operator's listing: tools, messages, extents, length and time, then each block beside its source line.

use super::target::Target;
use crate::cl::{Tool, Units};
use crate::diag::{Failed, Place, Sources};
use crate::machine::Letter;
use crate::spool;
use crate::text::Rounded;
use std::collections::BTreeMap;
use std::io::{BufRead, Write};

/// Tool changes, and messages, that are listed at the top.
const MOST_ENTRIES: usize = 10_000;
/// Paper tape has ten characters to the inch.
const ROWS_IN_A_FOOT: f64 = 120.0;
/// The column at which the source stands.
const BLOCK_WIDTH: usize = 52;

/// For the operator: the tools, messages, extents and time, and each block beside its source line.
pub struct Listing {
    summary: Summary,
    transcript: Transcript,
}

impl Listing {
    pub(super) fn new(summary: Summary, transcript: Transcript) -> Listing {
        Listing { summary, transcript }
    }

    /// Sources are quoted if their files are there and unchanged.
    pub fn write(self, sources: &mut Sources, out: &mut dyn Write) -> Result<(), Failed> {
        self.summary.write(self.transcript.characters, out)?;
        sources.numbers().collect::<Vec<_>>().into_iter().for_each(|source| sources.recover(source));
        let texts: BTreeMap<u16, Vec<&str>> =
            sources.numbers().filter_map(|source| Some((source, sources.text(source)?.lines().collect()))).collect();
        writeln!(out, "\nBlocks\n  {:>7}  {:<BLOCK_WIDTH$} source line", "line", "block")?;
        let mut last = Place::default();
        for (line, number) in spool::reread(self.transcript.lines)?.lines().zip(1u64..) {
            let line = line?;
            let mut fields = line.splitn(3, ' ');
            let mut next = || fields.next().unwrap_or("");
            let (place, block) =
                (Place { source: next().parse().unwrap_or(0), line: next().parse().unwrap_or(0) }, next());
            let mut source = String::new();
            if place.line > 0 {
                let file = sources
                    .name(place.source)
                    .filter(|_| place.source > 0)
                    .map_or(String::new(), |name| format!("{name}:"));
                let text = texts
                    .get(&place.source)
                    .and_then(|lines| lines.get(place.line as usize - 1))
                    .filter(|_| place != last);
                source = format!("{file}{}  {}", place.line, plain(text.unwrap_or(&"").trim()));
            }
            last = place;
            writeln!(out, "{}", format!("  {number:>7}  {block:<BLOCK_WIDTH$} {source}").trim_end())?;
        }
        Ok(())
    }
}

/// Each line of the tape after its source and line, waiting in a temporary file.
pub struct Transcript {
    lines: spool::Writer,
    characters: u64,
}

impl Transcript {
    pub fn new() -> Transcript {
        Transcript { lines: spool::writer(), characters: 0 }
    }

    pub fn add(&mut self, place: Place, line: &[u8]) -> std::io::Result<()> {
        self.characters += line.len() as u64;
        write!(self.lines, "{} {} ", place.source, place.line).and_then(|()| self.lines.write_all(line))
    }
}

/// The top of the listing.
pub struct Summary {
    heading: String,
    units: Units,
    /// The machine's rapid, as length per minute.
    rapid_rate: Option<f64>,
    /// With the line of the tape, and the cutter's diameter.
    tools: Vec<(u32, Tool, Option<f64>)>,
    /// With the line of the tape, and whether the operator must act.
    messages: Vec<(u32, bool, String)>,
    extents: BTreeMap<Letter, [f64; 2]>,
    cutting_minutes: f64,
    dwell_seconds: f64,
    rapid_length: f64,
}

impl Summary {
    pub fn new(target: &Target, part_name: &str) -> Summary {
        let (profile, units) = (&target.profile, target.units);
        Summary {
            heading: format!(
                "Part:     {}\nMachine:  {}\nUnits:    {}\n",
                plain(part_name),
                profile.name(),
                units.name()
            ),
            units,
            rapid_rate: profile.feed.rapid.map(|rate| profile.length(rate, units)),
            tools: vec![],
            messages: vec![],
            extents: BTreeMap::new(),
            cutting_minutes: 0.0,
            dwell_seconds: 0.0,
            rapid_length: 0.0,
        }
    }

    pub fn add_cut(&mut self, minutes: f64) {
        self.cutting_minutes += minutes;
    }

    pub fn add_dwell(&mut self, seconds: f64) {
        self.dwell_seconds += seconds;
    }

    pub fn add_rapid(&mut self, length: f64) {
        self.rapid_length += length;
    }

    pub fn add_tool(&mut self, line: u32, tool: &Tool) {
        if self.tools.len() < MOST_ENTRIES {
            self.tools.push((line, tool.clone(), None));
        }
    }

    /// The cutter in force at the last tool's first cut.
    pub fn set_diameter(&mut self, diameter: f64) {
        self.tools.last_mut().into_iter().for_each(|tool| tool.2 = Some(diameter));
    }

    pub fn add_message(&mut self, line: u32, is_task: bool, text: &str) {
        if self.messages.len() < MOST_ENTRIES {
            self.messages.push((line, is_task, plain(text)));
        }
    }

    /// Widens an axis's extent to take in `value`.
    pub fn reach(&mut self, letter: Letter, value: f64) {
        let [low, high] = self.extents.entry(letter).or_insert([value; 2]);
        (*low, *high) = (low.min(value), high.max(value));
    }

    fn write(&self, characters: u64, out: &mut dyn Write) -> std::io::Result<()> {
        let (unit, feet) = (self.units.name(), characters as f64 / ROWS_IN_A_FOOT);
        write!(out, "{}", self.heading)?;
        writeln!(
            out,
            "Tape length:     {} characters, {} ft ({} m)",
            characters,
            Rounded(feet, 1),
            Rounded(feet * 0.3048, 1)
        )?;
        let rapids = self.rapid_rate.map(|rate| self.rapid_length / rate);
        let (cutting, dwells) = (self.cutting_minutes, self.dwell_seconds / 60.0);
        write!(
            out,
            "Machining time:  {} min: cutting {}, dwells {}, ",
            Rounded(cutting + dwells + rapids.unwrap_or(0.0), 2),
            Rounded(cutting, 2),
            Rounded(dwells, 2)
        )?;
        match rapids {
            Some(minutes) => writeln!(out, "rapids {}; tool changes are not counted", Rounded(minutes, 2))?,
            None => writeln!(out, "not counting tool changes and {} {unit} of rapids", Rounded(self.rapid_length, 1))?,
        }
        writeln!(out, "\nExtents")?;
        for (letter, [low, high]) in &self.extents {
            writeln!(out, "  {}  {} to {}", letter.text(), Rounded(*low, 4), Rounded(*high, 4))?;
        }
        writeln!(out, "\nTools")?;
        for (line, tool, diameter) in &self.tools {
            let figures = [
                ("diameter", *diameter),
                ("set length", tool.length),
                ("tip angle", tool.tip_angle),
                ("register", tool.register.map(f64::from)),
            ];
            let figures =
                figures.into_iter().filter_map(|(what, value)| Some(format!("{what} {}", Rounded(value?, 4))));
            let name = Some(plain(&tool.name)).filter(|name| !name.is_empty());
            let words: Vec<_> = [format!("tool {}", tool.number)]
                .into_iter()
                .chain(name)
                .chain(figures)
                .chain(tool.manual.then(|| "by hand".into()))
                .collect();
            writeln!(out, "  line {line:<7} {}", words.join(", "))?;
        }
        writeln!(out, "\nMessages and manual steps (*)")?;
        self.messages.iter().try_for_each(|(line, is_task, text)| {
            writeln!(out, "  line {line:<7} {} {text}", if *is_task { '*' } else { ' ' })
        })
    }
}

fn plain(text: &str) -> String {
    text.replace(char::is_control, " ")
}
