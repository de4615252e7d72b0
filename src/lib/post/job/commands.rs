//! Which statement does what. `docs/machines.md` has the table.

use super::{Job, Outcome, command};
use crate::cl::print::Statement;
use crate::cl::{Body, Command, Interpreter, LandmarkKind, Parameter, Setting, SettingKind, Text, TextKind, whole};
use crate::diag::Diagnostic;
use crate::machine::{self, Field, Letter, Syntax};
use crate::post::Role;
use crate::post::step::{Action, Audience, Numbering, Value};
use crate::text::Rounded;

/// Words that move the tool or change what its coordinates mean, and so cannot be passed over.
const MOVING: [&str; 12] = [
    "GOCLER", "MOVETO", "PLUNGE", "THREAD", "RETRCT", "GOHOME", "ORIGIN", "TRANS", "LOADTL", "TURRET", "CLRSRF",
    "CLEARP",
];
/// Inches of LEADER.
const LONGEST_LEADER: f64 = 10_000.0;

impl Job<'_> {
    /// Carries out a record that is not a move.
    pub(super) fn obey(&mut self, body: &Body) -> Outcome {
        match body {
            Body::Spindle(spindle) => self.spindle(spindle)?,
            Body::Cutter(_) => self.follow_surface_speed(),
            Body::LoadTool(tool) => self.load(tool)?,
            Body::SelectTool(tool) => self.select(tool)?,
            Body::Compensation(cutcom) => self.compensate(cutcom)?,
            Body::Landmark(landmark) if landmark.kind != LandmarkKind::Home => {
                self.tools.change_point = Some(*landmark)
            }
            Body::Setting(setting) => self.set(*setting)?,
            Body::Frame(frame) => self.enter_frame(*frame)?,
            Body::Text(text) => self.text(text)?,
            Body::Command(command) => self.command(command)?,
            Body::Unknown { kind, .. } => {
                self.warn(&format!("records of kind {kind:#06x} are not known here, and have no effect"))
            }
            _ => {}
        }
        Ok(())
    }

    fn text(&mut self, Text { kind, text }: &Text) -> Outcome {
        match kind {
            TextKind::Insert => {
                if self.profile.format.incremental
                    && text.split('(').next().is_some_and(|code| code.contains(['X', 'Y', 'Z']))
                {
                    self.warn("if this INSERT moves the tool, every later move is out by as much");
                }
                // The NBS manual ends the text with a dollar sign.
                let code = text.trim_end().strip_suffix('$').map_or(&**text, str::trim_end);
                self.act_as(Role::Inserted, Action::Insert(code.to_owned()))
            }
            TextKind::Operation => {
                self.change_setup(|setup| setup.operations += 1)?;
                self.act(Action::Comment(format!("OPERATION {text}"), Audience::Reader))
            }
            TextKind::PartName => self.act(Action::Comment(text.clone(), Audience::Reader)),
            _ => self.act(Action::Comment(text.clone(), Audience::Listing)),
        }
    }

    fn set(&mut self, Setting { kind, value }: Setting) -> Outcome {
        let (profile, length) = (self.profile, value * self.scale);
        match kind {
            SettingKind::PivotHeight => self.pivot(value),
            SettingKind::Linearization => {
                self.paths.linearization = if length > 0.0 { length } else { self.paths.linearization };
                self.linearize(length > 0.0)
            }
            SettingKind::RapidFeed => {
                let fastest = profile.feed.rapid.or(profile.feed.fastest).map(|rate| profile.length(rate, self.units));
                self.paths.rapid_feed = Some(length).filter(|&rate| fastest.is_none_or(|fastest| rate < fastest));
                Ok(())
            }
            SettingKind::Overshoot
                if profile.dynamics.as_ref().is_some_and(|dynamics| dynamics.acceleration.is_some()) =>
            {
                self.change_setup(|setup| setup.overshoot = Some(length))
            }
            SettingKind::Overshoot => match profile.blocks.corner_tolerance.as_ref().filter(|_| length > 0.0) {
                Some(template) => self.write(template, &[(Field::Length, Value::Decimal(length.max(1e-5), 5))], None),
                None => {
                    self.warn(&format!(
                        "MCHTOL has no effect on {}, whose control looks ahead for itself",
                        profile.name
                    ));
                    Ok(())
                }
            },
        }
    }

    fn linearize(&mut self, on: bool) -> Outcome {
        if self.kinematics.rotaries.is_empty() {
            self.lacks("rotary axes", "its moves are straight without LINTOL");
        }
        let tolerance = on.then_some(self.paths.linearization);
        self.change_setup(|setup| setup.linearization = tolerance)
    }

    fn command(&mut self, statement: &Command) -> Outcome {
        let (profile, fields) = (self.profile, &statement.parameters);
        let words: Vec<&str> = fields.iter().filter_map(Parameter::word).filter(|word| !word.is_empty()).collect();
        let numbers: Vec<f64> = fields.iter().filter_map(Parameter::number).collect();
        let counts: Vec<u32> = numbers.iter().map_while(|&number| whole(number)).collect();
        match (&*statement.major, &words[..], &numbers[..]) {
            ("MACHIN", ..)
                if self.options.machine.is_some()
                    || machine::for_machin(statement).is_some_and(|named| named.name == profile.name) => {}
            ("AIR", [switch @ ("ON" | "OFF")], []) => self.air(switch)?,
            ("COOLNT", ..) => self.coolant(statement)?,
            ("CLAMP", ..) => self.clamp(statement)?,
            ("STOP" | "ISTOP", [], []) => self.pause().and_then(|()| self.stop())?,
            ("OPSTOP", [], []) => match &profile.blocks.optional_stop {
                Some(template) => {
                    self.pause().and_then(|()| self.write(template, &[], Some(command("OPSTOP", None))))?
                }
                None => self.lacks("optional stop", "OPSTOP has no effect"),
            },
            ("END" | "REWIND", [], _) => {
                let before = self.ended.take();
                self.end_cycle().and_then(|()| self.pause())?;
                self.ended =
                    Some((self.place, statement.major == "REWIND" || before.is_some_and(|(_, rewind)| rewind)));
            }
            ("BREAK", [], []) if profile.format.reels => self.end_reel()?,
            ("BREAK", [], []) => self.pause().and_then(|()| self.mark("BREAK")).and_then(|()| self.stop())?,
            ("TMARK", [], _) => match &profile.blocks.rewind_stop {
                Some(code) => self.act(Action::Mark(code))?,
                None => self.mark("TMARK")?,
            },
            ("LEADER", [], &[inches]) if (0.0..=LONGEST_LEADER).contains(&inches) => self.leader(inches)?,
            ("DELAY" | "DWELL", [], &[seconds]) if seconds >= 0.0 => self.dwell(seconds)?,
            ("DELAY" | "DWELL", ["REV"], &[turns]) if turns >= 0.0 => {
                let rpm = self.services.rpm.ok_or_else(|| {
                    Diagnostic::error("a delay in revolutions needs the spindle's speed").help("give it with SPINDL")
                })?;
                self.dwell(60.0 * turns / rpm)?;
            }
            ("RETRCT" | "GOCLER" | "GOHOME", [], []) | ("CLRSRF", ["NOW"], []) => self.lift(statement)?,
            ("CLRSRF", ["ON" | "OFF"], []) | ("SET", ["MODE", "ABSOL"], []) | ("MODE", ["MILL"], []) => {}
            ("ROTATE" | "ROTABL" | "ROTHED", ..) => self.rotate(statement)?,
            ("LINTOL", [switch @ ("ON" | "OFF")], []) => self.linearize(*switch == "ON")?,
            ("FEDRAT", ["RANGE", ..], _) if fields.len() == 2 => self.feed_range(&fields[1]),
            ("SET", ["MODE", mode @ ("LINEAR" | "CIRCUL" | "PARAB")], []) => {
                self.paths.only_lines = *mode == "LINEAR";
                match *mode {
                    "PARAB" => self.lacks("parabolic interpolation", "curves stay arcs and lines"),
                    "CIRCUL" if profile.arcs.is_none() => {
                        self.lacks("circular interpolation", "arcs are cut as chords")
                    }
                    _ => {}
                }
            }
            ("SELECT", ["HEAD", ..], _) | ("HEAD", ..) => {
                match fields.last().and_then(|head| profile.blocks.heads.get(&key(head))) {
                    Some(template) => self.write(template, &[], None)?,
                    None if profile.blocks.heads.is_empty() => self.lacks("other head", "this has no effect"),
                    None => {
                        return Err(Diagnostic::error(format!("{} has no such head", profile.name))
                            .help("its profile lists them under `blocks.heads`")
                            .into());
                    }
                }
            }
            ("OPSKIP" | "DELETE", [switch @ ("ON" | "OFF")], []) => match profile.format.block_delete {
                Some(_) => self.skip(*switch == "ON")?,
                None => self.lacks("block delete", "OPSKIP has no effect"),
            },
            ("SEQNO", ..) => self.number_blocks(statement, &counts)?,
            ("TOOLNO", ..) if !counts.is_empty() => self.describe_tool(statement, counts[0])?,
            ("TLCOMP", ["ADJUST"], [_, _]) if counts.len() == 2 => self.adjust(counts[1])?,
            ("AUXFUN", [] | ["NOW" | "NEXT"], [_, ..]) if counts.len() == numbers.len() => {
                counts.iter().try_for_each(|code| self.act_as(Role::Inserted, Action::Insert(format!("M{code:02}"))))?
            }
            ("PREFUN", [] | ["NOW" | "NEXT"], [_, ..])
                if profile.syntax == Syntax::WordAddress && numbers.iter().all(|code| (0.0..1000.0).contains(code)) =>
            {
                let word = |&code: &f64| format!("G{}{}", if code < 10.0 { "0" } else { "" }, Rounded(code, 1));
                numbers.iter().try_for_each(|code| self.act_as(Role::Inserted, Action::Insert(word(code))))?
            }
            ("CYCLE", ..) => {
                let why = Interpreter::new(self.tracker.units).cycle(fields).err();
                self.strange_cycle = Some((self.place, why.map_or("this one".into(), |why| why.message().to_owned())));
                self.warn("this CYCLE is not understood, and can drill no hole");
            }
            (major, ..)
                if MOVING.contains(&major)
                    || major == "PREFUN"
                    || major == "LOAD" && words.first() == Some(&"TOOL") =>
            {
                let error =
                    format!("{} may move the tool, and is not understood for {}", Statement(statement), profile.name);
                return Err(Diagnostic::error(error)
                    .help("docs/machines.md has its forms; or use INSERT for the machine's own code")
                    .into());
            }
            (
                "MACHIN" | "SET" | "SELECT" | "DELAY" | "AIR" | "CUTCOM" | "LEADER" | "STOP" | "OPSTOP" | "OPSKIP"
                | "AUXFUN",
                ..,
            ) => self.warn(&format!("{} has no effect on {}", Statement(statement), profile.name)),
            (major, ..) => self.warn(&format!("{major} has no effect on {}", profile.name)),
        }
        Ok(())
    }

    fn number_blocks(&mut self, statement: &Command, counts: &[u32]) -> Outcome {
        let shape: Vec<&str> = statement.parameters.iter().map(|field| field.word().unwrap_or("#")).collect();
        let from = |first: Option<&u32>, step: u32, every: Option<&u32>| {
            let every = every.copied().unwrap_or(1).into();
            (step > 0 && every > 0).then(|| Numbering::From {
                first: first.copied().map(u64::from),
                step: step.into(),
                every,
            })
        };
        let numbering = match (&shape[..], counts) {
            (["ON" | "OFF"], []) => Some(Numbering::Switch(shape[0] == "ON")),
            (["#"], &[number]) => Some(Numbering::Once(number.into())),
            (["INCR", "#"], &[step]) => from(None, step, None),
            (["INCR", "#", "#"], [step, every]) => from(None, *step, Some(every)),
            (["#", "INCR", "#"], [first, step]) => from(Some(first), *step, None),
            (["#", "INCR", "#", "#"], [first, step, every]) => from(Some(first), *step, Some(every)),
            _ => None,
        };
        let largest = self.profile.format.largest_sequence.map_or(u64::MAX, u64::from);
        match numbering {
            _ if self.profile.syntax == Syntax::Klartext => {
                self.warn("Klartext numbers every block in order, so SEQNO has no effect")
            }
            Some(Numbering::Once(number) | Numbering::From { first: Some(number), .. }) if number > largest => {
                self.lacks(&format!("block numbers over {largest}"), "this SEQNO has no effect")
            }
            Some(numbering) => self.act(Action::Numbering(numbering))?,
            None => self.warn(&format!("{} is not understood, and has no effect", Statement(statement))),
        }
        Ok(())
    }

    /// Where the machine has no such clamp, the operator is asked; the NBS manual wants no warning.
    fn clamp(&mut self, statement: &Command) -> Outcome {
        let is_switch = |field: &&Parameter| matches!(field.word(), Some("ON" | "OFF"));
        let on = statement.parameters.iter().rfind(is_switch).and_then(Parameter::word) != Some("OFF");
        let name: Vec<String> = statement.parameters.iter().filter(|field| !is_switch(field)).map(key).collect();
        let (name, clamps) = (name.concat(), &self.profile.clamps);
        let everything = (name.is_empty() || name == "all") && !clamps.contains_key(&name);
        let meant: Vec<_> = clamps.iter().filter(|(key, _)| everything || **key == name).collect();
        if meant.is_empty() {
            return self.tell(format!("{} {}", if on { "CLAMP" } else { "UNCLAMP" }, name.to_uppercase()).trim_end());
        }
        meant.into_iter().try_for_each(|(key, clamp)| {
            match Letter::ALL.into_iter().find(|letter| letter.clamp_key() == *key) {
                Some(letter) => self.act(Action::Clamp(letter, on)),
                None => self.write(if on { &clamp.on } else { &clamp.off }, &[], None),
            }
        })
    }
}

/// A word or a number as a profile's key.
fn key(field: &Parameter) -> String {
    match field {
        Parameter::Number(number) => Rounded(*number, 3).to_string(),
        Parameter::Word(text) | Parameter::Text(text) => text.to_lowercase(),
    }
}
