//! LOADTL, LOAD/TOOL, TURRET, SELCTL and SELECT/TOOL.

use crate::cl::{Body, Parameter, Tool, whole};
use crate::diag::Diagnostic;

#[derive(Default)]
pub struct ToolReader {
    /// For a LOAD/TOOL with no number.
    selected: Option<Tool>,
    tip_angle: Option<f64>,
}

impl ToolReader {
    /// Of the loaded tool, for CYCLE/CSINK.
    pub fn tip_angle(&self) -> Option<f64> {
        self.tip_angle
    }

    /// With no number, it is the selected tool that is loaded. `None` for a layout that is not known.
    pub fn load(&mut self, parameters: &[Parameter], turret: bool) -> Result<Option<Body>, Diagnostic> {
        let (tool, rest) = match numbered(parameters)? {
            Some((tool, rest)) => (self.selected.take_if(|ready| ready.number == tool.number).unwrap_or(tool), rest),
            None if turret => return Ok(None),
            None => match self.selected.take() {
                Some(tool) => (tool, parameters),
                None => return Ok(None),
            },
        };
        let tool = described(Tool { turret, rest: vec![], ..tool }, rest)?;
        self.tip_angle = tool.tip_angle;
        Ok(Some(Body::LoadTool(tool)))
    }

    pub fn select(&mut self, parameters: &[Parameter]) -> Result<Option<Body>, Diagnostic> {
        self.selected = numbered(parameters)?.map(|(tool, rest)| described(tool, rest)).transpose()?;
        Ok(self.selected.clone().map(Body::SelectTool))
    }
}

fn numbered(parameters: &[Parameter]) -> Result<Option<(Tool, &[Parameter])>, Diagnostic> {
    let number = match parameters.first() {
        Some(Parameter::Number(number)) => {
            Some(whole(*number).ok_or("a tool's number must be a whole number, and not negative")?)
        }
        // Courses write TURRET/T2.
        Some(Parameter::Word(word)) => word.strip_prefix('T').and_then(|digits| digits.parse().ok()),
        _ => None,
    };
    Ok(number.map(|number| (Tool { number, ..Tool::default() }, &parameters[1..])))
}

fn described(mut tool: Tool, mut parameters: &[Parameter]) -> Result<Tool, Diagnostic> {
    while let [first, rest @ ..] = parameters {
        parameters = rest;
        match (first, first.word(), rest.first().and_then(Parameter::number)) {
            (_, Some("ADJUST" | "OSETNO"), Some(register)) => {
                tool.register = Some(whole(register).ok_or("a register's number must be whole, and not negative")?)
            }
            (_, Some("TLSET" | "LENGTH"), Some(length)) => tool.length = Some(length),
            (_, Some("TLANGL"), Some(angle)) if angle > 0.0 && angle <= 180.0 => tool.tip_angle = Some(angle),
            (_, Some("TLANGL"), Some(_)) => return Err("a tool's tip angle is over 0 and at most 180 degrees".into()),
            _ => {
                match first {
                    Parameter::Word(word) if word == "MANUAL" => tool.manual = true,
                    Parameter::Word(word) if matches!(&**word, "" | "ADJUST" | "OSETNO") => {}
                    Parameter::Text(name) => tool.name = name.clone(),
                    other => tool.rest.push(other.clone()),
                }
                continue;
            }
        }
        parameters = &rest[1..];
    }
    Ok(tool)
}
