//! The last stage: steps as blocks. Each length is rounded here, once.

mod arcs;
mod comment;
mod glide;
mod grid;
mod holes;
mod klartext;
mod length;
mod motion;
mod sheet;
mod word_address;

use super::notes::Notes;
use super::step::{Action, Audience, Setup, Stage, Step, Value};
use super::{Listing, Options, Proof, Spooled};
use crate::cl::{Body, Command, Record, Side, Tool, Units};
use crate::diag::{Diagnostic, Failed, Outcome, Place};
use crate::geom::Vec3;
use crate::machine::{Field, Kinematics, Letter, Profile, Syntax, Template};
use grid::{Counts, Grid};
use sheet::Sheet;
use std::collections::BTreeMap;
use std::io::Write;

/// The side, the register, and the axis square to the plane.
type Offsetting = Option<(Side, Option<u32>, usize)>;

/// Characters of the part's name that a control is sure to take.
const LONGEST_NAME: usize = 24;

pub struct Tape<'a> {
    profile: &'a Profile,
    kinematics: Kinematics,
    units: Units,
    sheet: Sheet<'a>,
    grid: Grid,
    setup: Setup,
    /// The fields of the blocks that open and close a program.
    program: Vec<(Field, String)>,
    at: Counts,
    /// In the last digit of an angle.
    angles: [i64; 2],
    /// Which of X, Y and Z are sure to be as `at` says.
    known: [bool; 3],
    modal: Modal<'a>,
    compensation: Offsetting,
    wanted_compensation: Offsetting,
    /// Axes that the program has clamped, and whether each has been freed for a move.
    clamped: BTreeMap<Letter, bool>,
    /// The cycle that the control has been given.
    series: Option<holes::Series>,
    length: Option<length::Length>,
    /// A tool that the operator puts in at the next stop.
    by_hand: Option<Tool>,
    witness: Option<Witness>,
}

/// What the control is known to remember.
#[derive(Default)]
struct Modal<'a> {
    /// Which of X, Y, Z and the rotary axes need not be given again.
    axes: [bool; 3],
    angles: bool,
    motion: Option<&'a str>,
    plane: Option<&'a str>,
    feed: Option<i64>,
    inverse_time: Option<bool>,
}

/// What is kept for the proof.
struct Witness {
    plan: Spooled,
    feed: Option<f64>,
    start: Option<Vec3>,
    tool_lengths: BTreeMap<u32, f64>,
    linearization: f64,
    is_exact: bool,
}

impl<'a> Tape<'a> {
    pub fn start(
        profile: &'a Profile,
        units: Units,
        part_name: &str,
        setup: Setup,
        options: &Options,
        out: &'a mut dyn Write,
    ) -> Result<Self, Failed> {
        let words: Vec<_> =
            part_name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let name: String = words
            .join(if profile.syntax == Syntax::Klartext { "_" } else { "-" })
            .to_uppercase()
            .chars()
            .take(LONGEST_NAME)
            .collect();
        let listing = options.listing.then(|| Listing::new(profile, units, part_name));
        let witness = || Witness {
            plan: Spooled::new(),
            feed: None,
            start: None,
            tool_lengths: BTreeMap::new(),
            linearization: 0.0,
            is_exact: true,
        };
        let mut tape = Tape {
            profile,
            kinematics: profile.kinematics(units),
            units,
            sheet: Sheet::new(profile, listing, options.proof, out),
            grid: Grid::new(profile.decimals(units)),
            setup,
            program: vec![
                (Field::Name, if name.is_empty() { "PART".into() } else { name }),
                (Field::Number, profile.format.program_number.to_string()),
                (Field::Units, units.name().to_uppercase()),
            ],
            at: [0; 3],
            angles: [0; 2],
            known: [false; 3],
            modal: Modal::default(),
            compensation: None,
            wanted_compensation: None,
            clamped: BTreeMap::new(),
            series: None,
            length: None,
            by_hand: None,
            witness: options.proof.then(witness),
        };
        tape.plan(|| Body::Units(units))?;
        tape.open()?;
        Ok(tape)
    }

    /// The length of the last digit.
    pub fn unit(&self) -> f64 {
        self.grid.unit()
    }

    pub fn finish(
        self,
        input: Option<Result<(Spooled, Units), &'static str>>,
        notes: &Notes,
    ) -> Result<(Option<Listing>, Option<Proof>), Failed> {
        let (listing, roles) = self.sheet.finish();
        let proof = self.witness.zip(input).map(
            |(Witness { plan, start, tool_lengths, linearization, is_exact, .. }, input)| Proof {
                input,
                plan,
                roles,
                units: self.units,
                start,
                tool_lengths,
                linearization,
                is_exact,
                slowed: notes.slowed,
                hastened: notes.hastened,
            },
        );
        Ok((listing, proof))
    }

    fn open(&mut self) -> Outcome {
        let blocks = &self.profile.blocks;
        blocks.leader.iter().flat_map(|lines| lines.fill(&self.program)).try_for_each(|line| self.sheet.line(&line))?;
        let units = if self.units == Units::Inch { &blocks.inch } else { &blocks.mm };
        for template in [&blocks.heading, units, &blocks.start].into_iter().flatten() {
            self.sheet.blocks(&template.fill(&self.program))?;
        }
        blocks.work_offsets.first().map_or(Ok(()), |offset| self.sheet.word(offset).end())
    }

    fn close(&mut self, end: &Template, more: bool) -> Outcome {
        let blocks = &self.profile.blocks;
        if !more {
            self.settle_compensation()?;
        }
        self.sheet.skippable = false;
        [end]
            .into_iter()
            .chain(&blocks.footing)
            .try_for_each(|template| self.sheet.blocks(&template.fill(&self.program)))?;
        blocks
            .trailer
            .iter()
            .flat_map(|lines| lines.fill(&self.program))
            .try_for_each(|line| self.sheet.line(&line))?;
        self.forget();
        if more { self.open() } else { Ok(()) }
    }

    /// Adds to the path that the blocks are written for.
    fn plan(&mut self, body: impl FnOnce() -> Body) -> Outcome {
        let place = self.sheet.place;
        self.witness.as_mut().map_or(Ok(()), |witness| witness.plan.put(Record { place, body: body() }))
    }

    /// After blocks that may have changed anything, every word is given again. Increments go on from where they were.
    fn forget(&mut self) {
        self.modal = Modal {
            axes: self.modal.axes.map(|known| known && self.profile.format.incremental),
            inverse_time: None,
            ..Modal::default()
        };
    }

    fn text(&self, value: &Value) -> String {
        let (count, decimals) = match *value {
            Value::Whole(number) => return number.to_string(),
            Value::Length(length) => (self.grid.count(length), self.grid.decimals()),
            Value::Feed(rate) => self.feed_count(rate),
            Value::Decimal(number, decimals) => (Grid::new(decimals).count(number), decimals),
        };
        let mut text = vec![];
        crate::text::push_scaled(&mut text, count, decimals, self.profile.format.trailing_point);
        String::from_utf8_lossy(&text).into_owned()
    }

    fn filled(&self, template: &Template, values: &[(Field, Value)]) -> Vec<String> {
        let values: Vec<_> = values
            .iter()
            .map(|(field, value)| (*field, self.text(value)))
            .chain(self.program.iter().cloned())
            .collect();
        template.fill(&values)
    }

    fn plan_register(&mut self, template: &Template, values: &[(Field, Value)]) -> Outcome {
        match values.iter().find(|value| value.0 == Field::Offset && template.has(Field::Offset)) {
            Some(&(_, Value::Whole(register))) => self.plan(|| Body::Command(Command::corrector(0, register as u32))),
            _ => Ok(()),
        }
    }

    fn meaning(&mut self, body: Option<Box<Body>>) -> Outcome {
        let Some(body) = body else { return Ok(()) };
        if let Body::Command(command) = &*body {
            if let Some((listing, seconds)) =
                self.sheet.listing.as_mut().zip(command.parameters.first().and_then(|field| field.number()))
            {
                listing.dwell_seconds += seconds;
            }
            // The operator may do anything at a stop.
            if matches!(&*command.major, "STOP" | "OPSTOP") {
                self.forget();
                self.by_hand.take().map_or(Ok(()), |tool| self.plan(|| Body::LoadTool(tool)))?;
            }
        }
        self.plan(|| *body)
    }

    fn comment(&mut self, text: &str, audience: Audience, notes: &mut Notes) -> Outcome {
        let line = self.sheet.lines() + 1;
        if let Some(listing) =
            self.sheet.listing.as_mut().filter(|_| matches!(audience, Audience::Listing | Audience::Operator))
        {
            listing.message(line, audience == Audience::Operator, text);
        }
        let Some(style) = &self.profile.comments else {
            notes.print(text);
            return Ok(());
        };
        let width = self.profile.format.longest_line - sheet::NUMBER_WIDTH;
        comment::lines(text, style, audience, width).iter().try_for_each(|line| match self.profile.syntax {
            Syntax::Klartext => self.sheet.word(line).end(),
            Syntax::WordAddress => self.sheet.line(line),
        })
    }

    fn insert(&mut self, code: &str) -> Outcome {
        if let Some(strange) = code.chars().find(|c| !(' '..='~').contains(c) && *c != '\t') {
            return Err(
                Diagnostic::error(format!("a tape cannot hold the character `{}`", strange.escape_debug())).into()
            );
        }
        if code.contains(['Z', 'z']) || code.contains("G43") {
            self.settle_length()?;
        }
        self.forget();
        match code.as_bytes() {
            [] => Ok(()),
            [b'N' | b'n', b'0'..=b'9', ..] | [b'/' | b'%', ..] if self.profile.syntax == Syntax::WordAddress => {
                self.sheet.line(code)
            }
            _ => self.sheet.word(code).end(),
        }
    }

    fn clamp(&mut self, letter: Letter, on: bool) -> Outcome {
        let profile = self.profile;
        profile
            .clamps
            .get(&letter.clamp_key())
            .map_or(Ok(()), |clamp| self.sheet.blocks(&if on { &clamp.on } else { &clamp.off }.fill(&[])))
    }

    fn other(&mut self, action: Action<'a>, notes: &mut Notes) -> Outcome {
        match action {
            Action::Lose(retract) => {
                self.settle_compensation()?;
                self.known = [false; 3];
                self.doubt_length();
                // The rotary axes have not moved.
                let angles = self.modal.angles;
                self.forget();
                self.modal.angles = angles;
                let register = self.setup.register.map(|register| (Field::Offset, Value::Whole(register.into())));
                retract.map_or(Ok(()), |template| self.sheet.blocks(&self.filled(template, register.as_slice())))?;
            }
            Action::Blocks(template, values, meaning) => {
                // A dwell's word may be the one that holds the feed.
                self.modal.feed = None;
                self.sheet.blocks(&self.filled(template, &values)).and_then(|()| self.meaning(meaning))?
            }
            Action::Length(template, values) => self
                .call_up_length(self.filled(template, &values))
                .and_then(|()| self.plan_register(template, &values))?,
            Action::TipControl(template, values) => self
                .sheet
                .blocks(&self.filled(template, &values))
                .and_then(|()| self.plan_register(template, &values))?,
            Action::Word(word, meaning) => self.sheet.word(word).end().and_then(|()| self.meaning(meaning))?,
            Action::Compensate(wanted) => self.wanted_compensation = wanted,
            Action::Clamp(letter, on) => {
                if on {
                    self.clamped.insert(letter, false)
                } else {
                    self.clamped.remove(&letter)
                };
                self.clamp(letter, on)?;
            }
            Action::Setup(setup) => self.setup = *setup,
            Action::Tool(tool) => {
                // A tool changer may move the rotary axes out of its way.
                (self.length, self.modal.angles) = (None, false);
                let line = self.sheet.lines() + 1;
                self.sheet.listing.iter_mut().for_each(|listing| listing.tool(line, &tool));
                if let Some((witness, length)) = self.witness.as_mut().zip(tool.length) {
                    witness.tool_lengths.insert(tool.number, length);
                }
                self.by_hand = Some(*tool).filter(|tool| tool.manual && self.profile.comments.is_some());
            }
            Action::Cutter(diameter) => self.sheet.listing.iter_mut().for_each(|listing| listing.cutter(diameter)),
            Action::Comment(text, audience) => self.comment(&text, audience, notes)?,
            Action::Insert(code) => self.insert(&code)?,
            Action::Numbering(numbering) => self.sheet.renumber(numbering),
            Action::Skippable(on) => {
                // The blocks that follow must be right whether or not these were run.
                self.settle_compensation()?;
                if !on {
                    self.leave_skippable_length()?;
                }
                self.sheet.skippable = on;
                self.forget();
            }
            Action::Mark(line) => self.sheet.line(line)?,
            Action::End(template, more) => self.close(template, more)?,
            _ => {}
        }
        Ok(())
    }
}

impl<'a> Stage<'a> for Tape<'a> {
    #[inline]
    fn take(&mut self, Step { place, role, action }: Step<'a>, notes: &mut Notes) -> Outcome {
        let quiet = matches!(
            action,
            Action::Drill(_) | Action::Comment(..) | Action::Setup(_) | Action::Cutter(_) | Action::Numbering(_)
        );
        let stays = self.series.is_some() && matches!(action, Action::Go(to, _) if self.is_at(to));
        if self.series.is_some() && !quiet && !stays {
            self.end_series(matches!(action, Action::Go(_, super::step::Pace::Rapid)))?;
        }
        self.sheet.begin(place, role);
        match action {
            _ if stays => Ok(()),
            Action::At(station) => self.set_out(station),
            Action::Go(to, pace) => self.straight(to, [true; 3], pace, notes),
            Action::Approach(to, pace, route) => self.approach(to, pace, route, notes),
            Action::Cross(to) => self.cross(to, notes),
            Action::Turn(angles) => self.turn(angles, notes),
            Action::Arc(start, arc, to, rate) => self.arc(start, &arc, to, rate, notes),
            Action::Drill(hole) => self.drill(&hole),
            action => self.other(action, notes),
        }
    }

    fn glide(&mut self, points: &[Vec3], rate: f64) -> Result<usize, Failed> {
        self.glide_through(points, rate)
    }

    fn flush(&mut self, _notes: &mut Notes) -> Outcome {
        self.sheet.begin(Place::default(), super::Role::Programmed);
        self.sheet.flush()
    }
}
