//! Sends each statement to the dialect, and then to the part that carries it out.

use super::commands;
use super::ending::FileEnd;
use super::motion::{MotionReader, is_move};
use crate::cl::{Command, TextKind, numbers};
use crate::diag::{Outcome, refuse};
use crate::import::builder::Builder;
use crate::import::dialects::{Quirks, RapidInCycle, Rules, Unfinished};
use crate::import::statement::{Statement, free_text, is_definition, numbers_of, parameters, passthrough, split_major};

pub struct Dispatcher {
    rules: Rules,
    quirks: Box<dyn Quirks>,
    motion: MotionReader,
    end: FileEnd,
    /// If the last statement was a GOTO, which lines of bare numbers may continue: whether it was a rapid.
    open_goto: Option<bool>,
}

impl Dispatcher {
    pub fn new(quirks: Box<dyn Quirks>) -> Dispatcher {
        let rules = quirks.rules();
        Dispatcher {
            rules,
            quirks,
            motion: MotionReader::new(&rules),
            end: FileEnd::new(rules.end_marker),
            open_goto: None,
        }
    }

    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// See [`Quirks::cl_data`].
    pub fn cl_data<'a>(&mut self, line: &'a str) -> &'a str {
        self.quirks.cl_data(line)
    }

    pub fn statement(&mut self, statement: Statement, out: &mut Builder) -> Outcome {
        match statement {
            Statement::Comment(comment) => self.quirks.comment(comment, out),
            Statement::Text(word, text) => self.text(word, text, out),
            Statement::Code(code) => self.code(code, out),
        }
    }

    fn text(&mut self, word: &str, text: &str, out: &mut Builder) -> Outcome {
        self.open_goto = None;
        self.motion.close_curve(out)?;
        if word == "PARTNO" {
            self.end.note_partno();
        }
        let kind = match word {
            "REMARK" => return Ok(()),
            "PARTNO" => TextKind::PartName,
            "INSERT" => TextKind::Insert,
            _ => TextKind::Note,
        };
        if out.is_printed() {
            return out.text(kind, text.strip_prefix(' ').unwrap_or(text));
        }
        let text = free_text(text);
        let text = if kind == TextKind::Insert { text.trim_end_matches('$').trim_end() } else { &text };
        self.quirks.text(kind, text).map_or(Ok(()), |kind| out.text(kind, text))
    }

    fn code(&mut self, mut code: &str, out: &mut Builder) -> Outcome {
        if is_definition(code) {
            return passthrough::not_in_a_cl_file("a definition");
        }
        if let Some(rapid) = self.open_goto
            && let Some(numbers) = numbers(&parameters(code)).filter(|numbers| !numbers.is_empty())
        {
            out.set_rapid(rapid);
            return self.goto(&numbers, out);
        }
        while !code.trim().is_empty() {
            let (major, rest) = split_major(code);
            // `RAPID,GOTO/...` and `TLON,GOFWD/...` are two statements on one line.
            let leads = matches!(&*major, "RAPID" | "TLON") && code[..code.len() - rest.len()].ends_with(',');
            let (arguments, next) = if leads { ("", rest) } else { (rest, "") };
            let command = Command { major, parameters: parameters(arguments) };
            if let Some(command) = self.quirks.statement(command, arguments, out)? {
                self.command(command, arguments, out)?;
            }
            code = next;
        }
        Ok(())
    }

    fn command(&mut self, command: Command, arguments: &str, out: &mut Builder) -> Outcome {
        let major = &*command.major;
        if !matches!(major, "FINI" | "END") {
            self.end.check_not_past_fini()?;
        }
        if major == "GOTO" {
            return self.goto(&numbers_of(&command)?, out);
        }
        self.open_goto = None;
        // A GOHOME after END does not start the program again.
        if is_move(major) && major != "GOHOME" {
            self.end.note_move();
        }
        if self.motion.take(&command, arguments, out)? {
            return Ok(());
        }
        match major {
            "FINI" => self.end.note_fini(),
            "END" => self.end.note_end(),
            _ => {}
        }
        commands::carry_out(command, arguments, &self.rules, out)
    }

    #[inline(always)]
    pub fn goto(&mut self, numbers: &[f64], out: &mut Builder) -> Outcome {
        self.end.check_not_past_fini()?;
        let pose = self.motion.pose(numbers, out)?;
        self.end.note_move();
        self.open_goto = Some(out.is_rapid());
        if self.motion.extend_curve(pose, out)? {
            return Ok(());
        }
        if out.is_rapid() && out.in_cycle() {
            self.rapid_in_cycle(out);
        }
        out.goto(pose)?;
        self.quirks.after_point(out)
    }

    fn rapid_in_cycle(&self, out: &mut Builder) {
        match self.rules.rapid_in_cycle {
            RapidInCycle::Rapid => {}
            RapidInCycle::RapidWithWarning => out.warn(
                "this rapid comes while a drilling cycle is on, and is not taken for a hole",
                "check that it is not one",
            ),
            RapidInCycle::Hole => out.set_rapid(false),
        }
    }

    /// Checks that the file is complete, once it has no more lines.
    pub fn finish(&mut self, out: &mut Builder) -> Outcome {
        self.motion.close_curve(out)?;
        self.motion.check_no_open_arc()?;
        match self.end.unfinished(self.motion.has_unused_tangent(), self.quirks.unfinished()) {
            None => {}
            Some(Unfinished::Possibly(word)) => out.warn(
                &format!("the file does not end with {word}, so it may have been cut short"),
                "check its last move",
            ),
            Some(Unfinished::Certainly(what)) => {
                return refuse(format!("the file stops here, without {what}"), "it was cut short; get it again");
            }
        }
        Ok(())
    }
}
