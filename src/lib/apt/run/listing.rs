//! PRINT: listing names with their values.

use super::budget::Budget;
use super::fault::Outcome;
use super::reporter::Reporter;
use super::symbols::{Symbol, Symbols};
use crate::apt::define::canonical_form;
use crate::apt::value::{Argument, Value};
use crate::diag::Diagnostic;
use crate::geom::outline::Outline;
use crate::text::Rounded;

/// The most points of a pattern, or sides of an outline, that are listed.
const MOST_LINES: usize = 1000;

#[derive(Default)]
pub struct Listing {
    /// PRINT/ON: each definition is listed as it is made.
    echoing: bool,
}

impl Listing {
    /// Lists a definition that has just been made, under PRINT/ON.
    pub fn echo(&self, symbol: &Symbol, value: &Value, budget: &mut Budget, reporter: &mut Reporter) -> Outcome {
        if self.echoing { list(&symbol.to_string(), value, budget, reporter) } else { Ok(()) }
    }

    /// PRINT's formats 1 to 4 all give names and values. Format 0 starts a page, which here is a blank line.
    pub fn print(
        &mut self,
        arguments: &[Argument],
        symbols: &mut Symbols,
        budget: &mut Budget,
        reporter: &mut Reporter,
    ) -> Outcome {
        let is_format =
            |item: &Argument| item.word.is_none() && item.number().is_some_and(|n| (0.0..=4.0).contains(&n));
        let items = match arguments {
            [switch] if switch.is("ON") || switch.is("OFF") => {
                self.echoing = switch.is("ON");
                return Ok(());
            }
            [format, items @ ..] if is_format(format) => items,
            items => items,
        };
        if items.is_empty() {
            reporter.print("");
        }
        for item in items {
            match (&item.word, &item.value) {
                (name, Some(value)) => list(name.as_deref().unwrap_or(""), value, budget, reporter)?,
                _ if item.is("ALL") => {
                    for symbol in symbols.all() {
                        if let Some(value) = symbols.get(&symbol)? {
                            list(&symbol.to_string(), &value, budget, reporter)?;
                        }
                    }
                }
                (Some(name), None) if symbols.is_poisoned(name.split('(').next().unwrap_or(name)) => {}
                _ => {
                    let warning = format!("`{}` is not defined, so there is nothing to print", item.described());
                    reporter.report(Diagnostic::warning(warning).at(item.span));
                }
            }
        }
        Ok(())
    }
}

fn list(name: &str, value: &Value, budget: &mut Budget, reporter: &mut Reporter) -> Outcome {
    let text = value_text(value);
    budget.spend(text.lines().count())?;
    reporter.print(if name.is_empty() { text } else { format!("{name} = {text}") });
    Ok(())
}

/// A value, much as it would be defined.
fn value_text(value: &Value) -> String {
    match (value, canonical_form(value)) {
        (Value::Text(text), _) => text.to_string(),
        (Value::Pattern(points), _) => {
            let lines = points.iter().take(MOST_LINES).map(|point| format!("\n    {}", joined(point.as_slice())));
            format!("PATERN of {} points{}", points.len(), lines.collect::<String>())
        }
        (Value::Contour(contour), _) => outline_text(&contour.outline),
        (Value::Scalar(_), Some(numbers)) => joined(&numbers),
        (_, Some(numbers)) => format!("{}/{}", value.type_word(), joined(&numbers)),
        (_, None) => value.type_word().to_owned(),
    }
}

/// A line for each corner, with the arc that leaves it.
fn outline_text(outline: &Outline) -> String {
    outline.sides().iter().take(MOST_LINES).fold(format!("CONTUR of {} sides", outline.sides().len()), |text, side| {
        let arc = side.arc.map_or(String::new(), |arc| {
            format!(", then {} about {}", if arc.sweep > 0.0 { "CCLW" } else { "CLW" }, joined(arc.centre.as_slice()))
        });
        format!("{text}\n    {}{arc}", joined(side.start.as_slice()))
    })
}

fn joined(numbers: &[f64]) -> String {
    numbers.iter().map(|&number| Rounded(number, 8).to_string()).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diag::Log;

    #[test]
    fn definitions_are_listed_only_between_on_and_off() {
        let (mut log, mut listing, mut budget) = (Log::default(), Listing::default(), Budget::new(9, 0));
        let mut reporter = Reporter::new(&mut log);
        for (switch, number) in [("ON", 1.0 / 3.0), ("OFF", 2.0)] {
            listing.print(&Argument::list(switch), &mut Symbols::default(), &mut budget, &mut reporter).unwrap();
            listing.echo(&Symbol::plain(&"A".into()), &Value::Scalar(number), &mut budget, &mut reporter).unwrap();
        }
        assert_eq!(log.diagnostics(), [Diagnostic::listing("A = 0.33333333")]);
    }
}
