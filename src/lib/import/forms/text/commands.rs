//! The statements of CL text that do not move the tool: units, the cutter and postprocessor commands.

use crate::cl::{Body, Command, Parameter};
use crate::diag::{Outcome, refuse};
use crate::geom::Vec3;
use crate::import::builder::{Builder, units};
use crate::import::dialects::Rules;
use crate::import::statement::{numbers_of, passthrough};
use crate::text::parse_number;

/// Adds the records for a statement. `arguments` is its text after the slash.
pub fn carry_out(mut command: Command, arguments: &str, rules: &Rules, out: &mut Builder) -> Outcome {
    match &*command.major {
        "FINI" => Ok(()),
        "UNITS" | "UNIT" => {
            out.units().check_statement(arguments)?;
            if out.is_printed() { out.put(Body::Units(out.units().get())) } else { Ok(()) }
        }
        "CUTTER" => {
            // A shop's table may leave out some dimensions. Those before the first gap are still right.
            let gap = command.parameters.iter().position(|field| field.word() == Some(""));
            command.parameters.truncate(gap.unwrap_or(usize::MAX));
            out.cutter(numbers_of(&command)?)
        }
        _ => postprocessor_command(command, rules, out),
    }
}

fn postprocessor_command(mut command: Command, rules: &Rules, out: &mut Builder) -> Outcome {
    if matches!(&*command.major, "FEDRAT" | "SPINDL") && !out.is_printed() {
        command.parameters = repair_commas(command.parameters, out);
    }
    if command.major == "FEDRAT"
        && let Some(unit) = command.parameters.iter().filter_map(Parameter::word).find_map(units::of_feed_word)
    {
        out.units().check_feed(unit)?;
    }
    for body in out.interpret(command)? {
        // A command in `cl-print`'s text has been in a stream already, so it needs no check unless it was edited.
        if let Body::Command(command) = &body
            && (!out.is_printed() || passthrough::is_never_printed(&command.major))
        {
            passthrough::check(command)?;
        }
        if let Body::Shift(shift) = &body
            && !rules.has_apt_shifts
            && (shift.vector != Vec3::zeros() || shift.angles != [0.0; 3])
        {
            return refuse(
                "the meaning of this shift of the origin depends on the shop's own postprocessor",
                "take it out, and set the work offset on the machine or use cl-transform --translate",
            );
        }
        out.put(body)?;
    }
    Ok(())
}

/// People type feeds and speeds into the CAM system by hand, so `900CCLW` is split in two and empty fields are dropped.
fn repair_commas(fields: Vec<Parameter>, out: &mut Builder) -> Vec<Parameter> {
    const WORDS: [&str; 9] = ["CCLW", "CLW", "RPM", "SFM", "SMM", "IPM", "IPR", "MMPM", "MMPR"];
    let mut repaired = vec![];
    for field in fields {
        let text = if let Parameter::Word(text) | Parameter::Text(text) = &field { text } else { "?" };
        match WORDS.into_iter().find_map(|word| Some((parse_number(text.strip_suffix(word)?)?, word))) {
            Some((number, word)) => repaired.extend([number.into(), word.into()]),
            None if text.is_empty() => {}
            None => {
                if text.starts_with(|c: char| c.is_ascii_digit()) {
                    out.warn("a field of this statement is neither a number nor a word", "it sets no speed or feed");
                }
                repaired.push(field);
            }
        }
    }
    repaired
}
