//! Statements that say what to cut and leave the passes to `apt-calc`: REGION, and POCKET with an outline.

use super::decoder::{Decoded, Decoder, Row, order};
use crate::apt::form::Match;
use crate::apt::reserved::{self, WordRole};
use crate::apt::value::{Argument, Contour, Value};
use crate::cl::instruction::{Level, Order, Pocket, Region};
use crate::diag::{Diagnostic, nearest};

pub const ROWS: &[Row] = &[
    ("REGION", "surfaces and an outline and then ATANGL SCALLP STEP…", |f, d| region(f.rest, d)),
    ("POCKET", "outline,ISLAND FLOOR TOP DEPTH STEP SCALLP RAMP CLIMB CONVEN…", pocket),
];

/// What follows a keyword.
#[derive(Clone, Copy, PartialEq)]
enum Takes {
    Nothing,
    Number,
    /// A height or a surface.
    Level,
    Outlines,
}

type Keywords = &'static [(&'static str, Takes)];

const REGION: Keywords = &[("ATANGL", Takes::Number), ("SCALLP", Takes::Number), ("STEP", Takes::Number)];

const POCKET: Keywords = &[
    ("ISLAND", Takes::Outlines),
    ("FLOOR", Takes::Level),
    ("TOP", Takes::Level),
    ("DEPTH", Takes::Number),
    ("STEP", Takes::Number),
    ("SCALLP", Takes::Number),
    ("RAMP", Takes::Number),
    ("CLIMB", Takes::Nothing),
    ("CONVEN", Takes::Nothing),
];

const REGION_FORM: &str = "write REGION/surface[,surface…],outline[,ATANGL,angle][,SCALLP,height][,STEP,distance]";

/// The angle of a ramp into a pocket, in degrees below horizontal.
const DEFAULT_RAMP: f64 = 3.0;

/// A statement's keywords. They mean nothing in other statements, so programs may use them as names.
pub fn keywords(statement: &str) -> impl Iterator<Item = &'static str> + use<> {
    let keywords = match statement {
        "REGION" => REGION,
        "POCKET" => POCKET,
        _ => &[],
    };
    keywords.iter().map(|keyword| keyword.0)
}

fn is_keyword(statement: &str, item: &Argument) -> bool {
    keywords(statement).any(|word| item.is(word))
}

fn is_reserved_keyword(item: &Argument) -> bool {
    item.word.as_deref().is_some_and(|word| reserved::has_role(word, WordRole::Keyword))
}

/// Whether `item` is a keyword or a typo for one, and so is not to be reported as an undefined name.
pub fn is_meant_as_keyword(statement: &str, item: &Argument) -> bool {
    is_keyword(statement, item) || item.word.as_deref().and_then(|word| nearest(word, keywords(statement))).is_some()
}

/// Each keyword that was given, with what followed it.
struct Clauses<'a>(Vec<(&'static str, &'a [Argument])>);

impl<'a> Clauses<'a> {
    fn read(statement: &str, keywords: Keywords, mut rest: &'a [Argument]) -> Result<Self, Diagnostic> {
        let mut clauses = Clauses(vec![]);
        while let Some((first, after)) = rest.split_first() {
            let &(word, takes) = keywords.iter().find(|(word, _)| first.is(word)).ok_or_else(|| {
                let words: Vec<_> = keywords.iter().map(|keyword| keyword.0).collect();
                let error = format!("expected one of {statement}'s words, not {}", first.described());
                let guess = first.word.as_deref().and_then(|word| nearest(word, words.iter().copied()));
                let help =
                    guess.map_or(format!("they are {}", words.join(", ")), |word| format!("did you mean `{word}`?"));
                Diagnostic::error(error).at(first.span).help(help)
            })?;
            let next_is = |test: fn(&Value) -> bool| {
                usize::from(after.first().and_then(|next| next.value.as_ref()).is_some_and(test))
            };
            let (count, wanted) = match takes {
                Takes::Nothing => (0, ""),
                Takes::Number => (next_is(|value| value.number().is_some()), "a number"),
                Takes::Level => {
                    (next_is(|value| value.number().is_some() || value.surface().is_some()), "a height or a surface")
                }
                Takes::Outlines => {
                    let is_island = |(n, item): &(usize, &Argument)| {
                        item.value.as_ref().is_some_and(Value::is_outline) && (*n == 0 || !is_reserved_keyword(item))
                    };
                    (after.iter().enumerate().take_while(is_island).count(), "a CONTUR or a CIRCLE")
                }
            };
            if count == 0 && takes != Takes::Nothing {
                let span = after.first().map_or(first.span, |next| first.span.to(next.span));
                return Err(Diagnostic::error(format!("{word} must be followed by {wanted}")).at(span));
            }
            if takes != Takes::Outlines && clauses.has(word) {
                return Err(Diagnostic::error(format!("{word} is given twice")).at(first.span));
            }
            clauses.0.push((word, &after[..count]));
            rest = &after[count..];
        }
        Ok(clauses)
    }

    fn has(&self, word: &str) -> bool {
        self.0.iter().any(|clause| clause.0 == word)
    }

    fn after(&self, word: &'static str) -> impl Iterator<Item = &'a Argument> {
        self.0.iter().filter(move |clause| clause.0 == word).flat_map(|clause| clause.1)
    }

    fn number(&self, word: &'static str) -> Option<f64> {
        self.after(word).next()?.number()
    }

    fn within(&self, word: &'static str, least: f64, most: f64, range: &str) -> Result<Option<f64>, Diagnostic> {
        match self.after(word).find(|item| item.number().is_some_and(|number| !(least..=most).contains(&number))) {
            Some(item) => Err(Diagnostic::error(format!("{word} must be {range}")).at(item.span)),
            None => Ok(self.number(word)),
        }
    }

    fn length(&self, word: &'static str) -> Result<Option<f64>, Diagnostic> {
        self.within(word, 1e-8, 1e9, "more than zero: from 0.00000001 to 1,000,000,000")
    }
}

fn region(arguments: &[Argument], decoder: &mut Decoder) -> Decoded {
    let is_geometry =
        |item: &&Argument| item.value.as_ref().is_some_and(|value| value.surface().is_some() || value.is_outline());
    // A surface may have the name of a keyword. Only the keyword has a number after it.
    let ends = |pair: &[Argument]| is_keyword("REGION", &pair[0]) && pair[1].number().is_some();
    let count = arguments.iter().take_while(is_geometry).count();
    let (geometry, rest) = arguments.split_at(arguments.windows(2).position(ends).map_or(count, |at| at.min(count)));
    let Some((boundary, surfaces)) = geometry.split_last().filter(|(_, surfaces)| !surfaces.is_empty()) else {
        return Err(Diagnostic::error("REGION needs a surface, and then an outline").help(REGION_FORM));
    };
    let outline = Contour::of(boundary).map_err(|error| error.help(REGION_FORM))?.outline;
    let clauses = Clauses::read("REGION", REGION, rest)?;
    let (scallop, step) = (clauses.length("SCALLP")?, clauses.length("STEP")?);
    if scallop.or(step).is_none() {
        let error = Diagnostic::error("REGION needs SCALLP or STEP, to space its passes");
        return Err(error.help(REGION_FORM));
    }
    let surfaces = surfaces.iter().map(|surface| decoder.surface(surface)).collect::<Result<_, _>>()?;
    decoder.count_work(outline.sides().len() / 4);
    order(Order::Region(Region { surfaces, outline, angle: clauses.number("ATANGL").unwrap_or(0.0), scallop, step }))
}

fn pocket(found: &Match, decoder: &mut Decoder) -> Decoded {
    let Contour { outline, level } = Contour::of(found.argument(0).ok_or("expected an outline")?)?;
    let clauses = Clauses::read("POCKET", POCKET, found.rest)?;
    if clauses.has("CLIMB") && clauses.has("CONVEN") {
        return Err("a pocket is cut either by CLIMB milling or by CONVEN, not both".into());
    }
    let islands = clauses.after("ISLAND").map(|item| Ok((item.span, Contour::of(item)?.outline)));
    let islands = islands.collect::<Result<Vec<_>, Diagnostic>>()?;
    decoder.count_work(islands.iter().fold(outline.sides().len(), |sum, island| sum + island.1.sides().len()) / 4);
    let mut level_after = |word| {
        let level = |item: &Argument| {
            item.number().map_or_else(|| decoder.surface(item).map(Level::Surface), |z| Ok(Level::Height(z)))
        };
        clauses.after(word).next().map(level).transpose()
    };
    let pocket = Pocket {
        outline,
        islands,
        floor: level_after("FLOOR")?,
        top: level_after("TOP")?.unwrap_or(Level::Height(level.max(0.0))),
        depth: clauses.length("DEPTH")?,
        step: clauses.length("STEP")?,
        scallop: clauses.length("SCALLP")?,
        ramp: clauses.within("RAMP", 0.1, 45.0, "from 0.1 to 45 degrees")?.unwrap_or(DEFAULT_RAMP),
        climb: !clauses.has("CONVEN"),
    };
    order(Order::Pocket(Box::new(pocket)))
}
