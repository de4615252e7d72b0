//! Finding what to do for the major word that starts a command.

use super::decoder::{Decoded, Decoder, Row};
use super::{areas, motion, settings, tool_axis};
use crate::apt::form::{Match, first_match, match_form, mismatch};
use crate::apt::value::Argument;
use crate::cl::instruction::Turn;
use crate::diag::Diagnostic;
use foldhash::HashMap;
use std::sync::LazyLock;

/// A major word that the translator itself acts on.
#[derive(Clone)]
pub enum Verb {
    /// Its arguments are evaluated, and matched against its rows in the tables.
    Forms(Forms),
    /// This one and the next five take labels or names, and so read their arguments themselves.
    Cut(Turn),
    Tranto,
    Call,
    Reserv,
    Obtain,
    Print,
    Refused {
        why: &'static str,
        help: &'static str,
    },
    /// With the reason.
    NoEffect(&'static str),
}

const TABLES: [&[Row]; 4] = [motion::ROWS, areas::ROWS, settings::ROWS, tool_axis::ROWS];

const SPECIAL: &[(&str, Verb)] = &[
    ("GOFWD", Verb::Cut(Turn::Forward)),
    ("GOBACK", Verb::Cut(Turn::Back)),
    ("GOLFT", Verb::Cut(Turn::Left)),
    ("GORGT", Verb::Cut(Turn::Right)),
    ("GOUP", Verb::Cut(Turn::Up)),
    ("GODOWN", Verb::Cut(Turn::Down)),
    ("TRANTO", Verb::Tranto),
    ("CALL", Verb::Call),
    ("RESERV", Verb::Reserv),
    ("OBTAIN", Verb::Obtain),
    ("PRINT", Verb::Print),
    (
        "READ",
        Verb::Refused {
            why: "READ/1 reads cards that IBM APT punched, which cannot be done here",
            help: "put the definitions in a file, and use INCLUD",
        },
    ),
];

/// Words that ask for nothing that is not done anyway, or that cannot be done, each with the reason.
const NO_EFFECT: &[(&str, &str)] = &[
    ("NUMPTS", "a cut takes as many points as it needs"),
    ("GOUGCK", "every move is always checked for gouging"),
    ("2DCALC", "one solver serves all surfaces"),
    ("3DCALC", "one solver serves all surfaces"),
    ("NDTEST", "one solver serves all surfaces"),
    ("PUNCH", "there is no card punch; share definitions with INCLUD"),
    ("PTONLY", "apt-calc passes point-to-point moves straight through"),
    ("CLTV", "one solver serves all surfaces"),
    ("DEBUG", "apt-calc --trace shows the solver's steps"),
    ("DYNDMP", "apt-calc --trace shows the solver's steps"),
    ("TUNEUP", "apt-calc --trace shows the solver's steps"),
];

static VERBS: LazyLock<HashMap<&str, Verb>> = LazyLock::new(|| {
    let mut verbs: HashMap<_, _> = SPECIAL.iter().cloned().collect();
    verbs.extend(NO_EFFECT.iter().map(|&(word, why)| (word, Verb::NoEffect(why))));
    for &(word, ..) in rows() {
        verbs
            .entry(word)
            .or_insert_with(|| Verb::Forms(Forms { word, rows: rows().filter(|row| row.0 == word).collect() }));
    }
    verbs
});

fn rows() -> impl Iterator<Item = &'static Row> {
    TABLES.into_iter().flatten()
}

pub fn find_verb(word: &str) -> Option<&'static Verb> {
    VERBS.get(word)
}

/// Every verb. One that has several forms comes several times.
pub fn verbs() -> impl Iterator<Item = &'static str> {
    rows().map(|row| row.0).chain(SPECIAL.iter().map(|row| row.0)).chain(NO_EFFECT.iter().map(|row| row.0))
}

/// Every word that a verb looks for among its arguments.
#[cfg(test)]
pub fn minor_words() -> impl Iterator<Item = &'static str> {
    let forms = rows().map(|row| row.1).chain(super::cuts::FORMS);
    forms.flat_map(crate::apt::form::words_in).chain(verbs().flat_map(areas::keywords))
}

/// The rows of one major word, in the order that they are tried.
#[derive(Clone)]
pub struct Forms {
    word: &'static str,
    rows: Vec<&'static Row>,
}

impl Forms {
    pub fn decode(&self, arguments: &[Argument], decoder: &mut Decoder) -> Decoded {
        match first_match(self.rows.iter().map(|&&(_, form, decode)| (form, decode)), arguments) {
            Some((found, decode)) => decode(&found, decoder),
            None => Err(self.mismatch(arguments)),
        }
    }

    fn mismatch(&self, arguments: &[Argument]) -> Diagnostic {
        let error = mismatch(self.word, arguments, self.rows.iter().map(|row| row.1));
        let is_start_up = |found: Match| found.argument(0).or(found.argument(1)).is_some() || arguments.is_empty();
        if self.word == "GOTO" && match_form("stop?,surface?,…", arguments).is_some_and(is_start_up) {
            return error.help("to bring the cutter up to a surface, write GO/TO,L1");
        }
        error
    }

    /// Refuses `GOTO/label`, as other languages would write a jump.
    pub fn check_not_a_jump(&self, arguments: &[Argument], is_label: impl Fn(&str) -> bool) -> Result<(), Diagnostic> {
        match (self.word, arguments) {
            ("GOTO", [Argument { word: Some(label), value: None, .. }]) if is_label(label) => {
                let error = Diagnostic::error(format!("`{label}` is a label, and GOTO moves the cutter"));
                Err(error.help(format!("write JUMPTO/{label}")))
            }
            _ => Ok(()),
        }
    }

    /// Whether an argument with no value may be reported as an undefined name. It is not one if the statement takes
    /// only words, or if it is one of the statement's keywords or a typo for one.
    pub fn could_be_a_name(&self, item: &Argument) -> bool {
        self.rows.iter().any(|row| row.1.contains(char::is_lowercase)) && !areas::is_meant_as_keyword(self.word, item)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::apt::define::Context;
    use crate::apt::statements::decoder::{Effect, feed};
    use crate::cl::Units;
    use crate::cl::instruction::{Order, Target};
    use crate::diag::Sources;
    use crate::geom::Vec3;
    use crate::geom::surface::Plane;

    fn decode(word: &str, arguments: &str) -> Decoded {
        let Some(Verb::Forms(forms)) = find_verb(word) else { panic!("{word} has no forms") };
        let context = Context::new(Some(Plane::level(7.0)), Units::Inch);
        forms.decode(&Argument::list(arguments), &mut Decoder::new(context, &Sources::default()))
    }

    #[test]
    fn the_number_of_arguments_picks_the_form() {
        let go_to = |z, axis| Effect::Order(Order::GoTo(Target { tip: Vec3::new(1.0, 2.0, z), axis }));
        assert_eq!(decode("GOTO", "1,2"), Ok(go_to(7.0, None)));
        assert_eq!(decode("GOTO", "1,2,3,40"), Ok(Effect::Several(vec![feed(40.0, ""), go_to(3.0, None)])));
        assert_eq!(decode("GOTO", "1,2,3,0,0,5"), Ok(go_to(3.0, Some(Vec3::z()))));
        assert!(decode("GOTO", "1").is_err());
    }

    #[test]
    fn no_word_is_both_special_and_in_a_table() {
        assert!(rows().all(|row| matches!(find_verb(row.0), Some(Verb::Forms(_)))));
    }
}
