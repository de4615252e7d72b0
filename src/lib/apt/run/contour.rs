//! GOFWD and the other five directions, and TRANTO.

use super::motion::stop;
use super::{Fault, Outcome, Run};
use crate::apt::form::{Found, fit, mismatch, whole};
use crate::apt::syntax::Command;
use crate::apt::value::{Argument, Value};
use crate::cl::instruction::{Check, CheckStop, Cut, Named, Order, Turn};
use crate::diag::Diagnostic;

/// A check surface, and all that follows it.
const CHECK: &str = "TO|ON|PAST|TANTO|DSTAN|PSTAN?,n?,INTOF?,surface,…";

/// For the message.
const FORMS: [&str; 4] = [
    "surface,TO|ON|PAST|TANTO|PSTAN?,surface,feed?",
    "surface,TO|ON|PAST|TANTO|PSTAN?,n,INTOF,surface,feed?",
    "surface,stop?,surface,label,stop?,surface,label,feed?",
    "surface,feed?",
];

impl Run<'_> {
    pub(super) fn cut(&mut self, turn: Turn, command: &Command) -> Outcome {
        let arguments = self.arguments(&command.arguments)?;
        let Some((drive, stops, feed)) = read(&arguments) else {
            // A label means nothing as a symbol, and is not the fault.
            let suspects: Vec<_> = arguments
                .iter()
                .filter(|item| !item.word.as_ref().is_some_and(|word| self.has_label(word)))
                .cloned()
                .collect();
            let word = self.resolve_word(&command.word.name);
            return Err(self.misfit(&suspects, || mismatch(&word, &arguments, FORMS.into_iter())));
        };
        let check = |(found, label): &(Found, Option<&Argument>), run: &mut Run| -> Outcome<Check> {
            let label = label.and_then(|label| command.arguments.iter().find(|item| item.span == label.span));
            Ok(Check {
                surface: run.named(found.argument(3).ok_or(Fault::Consequence)?)?,
                stop: CheckStop::Stated(stop(found.word(0))),
                count: whole(found.optional(1).unwrap_or(1.0), "the number before INTOF", 1..=1000)?,
                transfer: label.map(|label| run.transfer_label(label)).transpose()?,
            })
        };
        // Every cut is held until the program ends, so it is given no spare room.
        let mut checks = Vec::with_capacity(stops.len().max(1));
        for found in &stops {
            checks.push(check(found, self)?);
        }
        let drive = self.named(drive)?;
        self.with_feed(feed).order(Order::Cut(Cut { turn, drive, checks }))
    }

    pub(super) fn transfer(&mut self, command: &Command) -> Outcome {
        let [label] = &command.arguments[..] else { return Err("TRANTO takes one label".into()) };
        let label = self.transfer_label(label)?;
        self.order(Order::Transfer(label))
    }

    /// A surface for `apt-calc`, under the name or the text that the program gives it.
    pub(super) fn named(&mut self, argument: &Argument) -> Outcome<Named> {
        /// Characters of a nested definition that serve as its name.
        const LONGEST: usize = 48;
        let Some(Value::Surface(kind, surface)) = &argument.value else {
            return Err(Diagnostic::error("expected a surface").at(argument.span).into());
        };
        let span = argument.span;
        let nested = || {
            self.text_of(span)
                .map(|text| text.trim_start_matches('(').split_once('=').map_or(text, |(name, _)| name.trim()))
                .filter(|text| text.len() <= LONGEST && !text.contains('\n'))
        };
        let name = argument
            .word
            .as_deref()
            .or_else(nested)
            .map_or_else(|| format!("the {kind} on line {}", span.place.line), |name| ["`", name, "`"].concat());
        self.meshes.include(&**surface, span);
        let canon = surface.canon();
        self.spend(canon.numbers.len() / 32)?;
        Ok(Named { name, span, canon })
    }
}

type Checks<'a> = Vec<(Found<'a>, Option<&'a Argument>)>;

/// The drive surface; each check surface with its label; and the feed.
fn read(arguments: &[Argument]) -> Option<(&Argument, Checks<'_>, Option<f64>)> {
    let after_drive = fit("surface,…", arguments)?.rest;
    let check =
        |arguments| fit(CHECK, arguments).filter(|found| found.argument(1).is_some() == found.argument(2).is_some());
    let (checks, rest) = match check(after_drive) {
        None => (vec![], after_drive),
        Some(first) => match first.rest {
            [label, more @ ..] if !more.is_empty() => {
                let second = check(more)?;
                let (last_label, rest) = second.rest.split_first()?;
                (vec![(first, Some(label)), (second, Some(last_label))], rest)
            }
            rest => (vec![(first, None)], rest),
        },
    };
    Some((&arguments[0], checks, fit("feed?", rest)?.optional(0)))
}
