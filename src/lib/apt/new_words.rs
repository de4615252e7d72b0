//! A test that no word added to APT takes a name away from an old program.
//!
//! The words come from the translator's own tables, so a new one is tried without being listed here. Each is used as a
//! name in the programs below, which must then translate just as they do with a name that means nothing.

use super::reserved::WordRole::{self, Command, Function, Keyword, Minor, Type, Verb};
use super::{arithmetic, define, reserved, statements, translate, vocabulary};
use crate::cl::Body;
use crate::diag::Log;
use std::collections::BTreeSet;

/// Programs with `@` for the name and `;` between lines, each with the roles in which a reserved word breaks it.
const PROGRAMS: &[(&str, &[WordRole])] = &[
    // As a scalar.
    ("@ = 2; A = @; B = @/2; C = (@/4) + SQRTF(@/8) - @*@; @ = @ + 1; GOTO/A, B, C; GOTO/@, @, @; GOTO/@, 1", &[Type]),
    ("@ = 2; GOTO/@/2, @/4, @/8; GOTO/1, 2, 3, @/2; GOTO/(@, 1, 2); GOTO/(POINT/@/2, @); GODLTA/@; THICK/@", &[Type]),
    ("GOTO/(@ = 3), 1, 2; C = CIRCLE/CENTER, (@, @), RADIUS, @; IF (@) 1, 1, 2; 1) GOTO/1, 1, 1; 2) GO/C", &[Type]),
    ("@ = 2", &[Type, Verb, Command]),
    ("OBTAIN, POINT/(POINT/4, 5, 6), @; GOTO/1, 2, @/2", &[Type, Verb, Command]),
    ("M = MACRO; GOTO/1, 2, @/2; A = @/2; GOTO/A, 0, 0; TERMAC; @ = 8; CALL/M", &[Type, Verb, Command]),
    ("@ = 2; SPINDL/@, CLW; FEDRAT/@, IPM; CYCLE/DRILL, @, 5, IPM, 0.1; AUXFUN/@, @; AUXFUN/@, 3", &[Type, Minor]),
    (
        "@ = 1; POCKET/(CIRCLE/0, 0, 9), TOP, @, DEPTH, @, STEP, @; REGION/(PLANE/0, 0, 1, 0), (CIRCLE/0, 0, 9), STEP, @",
        &[Type],
    ),
    // As a point, and as other geometry.
    (
        "@ = POINT/1, 2, 3; FROM/@; GOTO/@, 5; P = @; INDIRP/@; GO/(LINE/@, (0, 0)); GOTO/DISTF(@, (0, 0, 0)), 0",
        &[Type],
    ),
    (
        "GOTO/(@ = POINT/1, 2); GO/(CIRCLE/CENTER, @, RADIUS, 1); OBTAIN, POINT/@, X; GOTO/X, 0; P = POINT/@, CANON, 7",
        &[Type],
    ),
    ("@ = POINT/1, 2; B = CONTUR/@, (5, 2), (5, 6); POCKET/B, STEP, 1; GOTO/(PATERN/RANDOM, @, (3, 3))", &[Type]),
    ("@ = POINT/1, 2, 3; AUXFUN/@; ORIGIN/@", &[Type, Minor]),
    (
        "@ = CIRCLE/0, 0, 4; GO/TO, @; GOLFT/@, PAST, (LINE/XAXIS); POCKET/@, STEP, 1; POCKET/(CIRCLE/0, 0, 9), ISLAND, @",
        &[Type],
    ),
    ("@ = PLANE/0, 0, 1, -1; PSIS/@; REGION/@, (CIRCLE/0, 0, 9), STEP, 1; POCKET/(CIRCLE/0, 0, 9), FLOOR, @", &[Type]),
    ("@ = CIRCLE/4, 0, 1; POCKET/(CIRCLE/0, 0, 9), ISLAND, (CIRCLE/0, 0, 1), @, STEP, 1", &[Type, Keyword]),
    ("RESERV/@, 2; @(1) = POINT/1, 2; @(2) = 4; GOTO/@(1), @(2)/2", &[Type]),
    // As a macro.
    ("@ = MACRO/X = 1; GOTO/X, 0, 0; TERMAC; CALL/@; CALL/@, X = 2; M = MACRO/N; CALL/N; TERMAC; CALL/M, N = @", &[]),
    // As a macro's variable: given a number, a point, a name to define, a modifier, a type and a command.
    ("M = MACRO/@; GOTO/@, 1, 2; GOTO/(POINT/1, @); @ = 2 * @; GOTO/-@, 0; TERMAC; CALL/M, @ = 4", &[]),
    (
        "M = MACRO/A, @ = 6; B = @; GOTO/A, B, @/2; N = @/3; GOTO/N, 0; TERMAC; CALL/M, A = 1; CALL/M, A = 1, @ = 9",
        &[Type],
    ),
    ("M = MACRO/@; GOTO/@; AUXFUN/@; TERMAC; P = POINT/1, 2; CALL/M, @ = P; CALL/M, @ = (POINT/3, 4)", &[]),
    ("M = MACRO/@; @ = POINT/1, 2; TERMAC; CALL/M, @ = P; GOTO/P", &[]),
    ("M = MACRO/@; GO/@, (LINE/XAXIS); TERMAC; CALL/M, @ = PAST", &[]),
    ("M = MACRO/@; P = @/1, 2; GOTO/P; TERMAC; CALL/M, @ = POINT", &[]),
    ("M = MACRO/@; @/1, 2, 3; TERMAC; CALL/M, @ = GOTO", &[]),
    // Passed to a macro, as a label, and as a synonym.
    ("M = MACRO/A, B; GOTO/A, B, 0; TERMAC; @ = 4; CALL/M, A = @, B = @/2", &[Type]),
    ("JUMPTO/@; GOTO/1, 1, 1; @) GOTO/2, 2, 2", &[]),
    ("SYN/@, GOTO; @/1, 2, 3", &[Type, Verb]),
    ("SYN/PAST, @; GO/@, (LINE/XAXIS)", &[Type, Verb, Command, Minor, Function]),
];

/// Every word that the translator knows today, in each role that it has.
fn current_words() -> Vec<(&'static str, WordRole)> {
    let commands = vocabulary::majors().filter(|word| statements::find_verb(word).is_none());
    let minors = vocabulary::minors().chain(define::minor_words()).chain(statements::minor_words());
    (define::type_words().map(|word| (word, Type)))
        .chain(statements::verbs().map(|word| (word, Verb)))
        .chain(commands.map(|word| (word, Command)))
        .chain(minors.map(|word| (word, Minor)))
        .chain(arithmetic::functions().map(|word| (word, Function)))
        .collect()
}

/// The records of a program as text, or `None` if it has an error or a warning.
fn translated(program: &str, name: &str) -> Option<String> {
    let text = format!("{program}; FINI\n").replace('@', name).replace("; ", "\n");
    let (mut log, mut records) = (Log::default(), vec![]);
    translate(&text, None, &Default::default(), &mut records, &mut log).ok()?;
    records.retain(|record| !matches!(record.body, Body::Source(_) | Body::SourceText(_)));
    log.diagnostics().is_empty().then(|| format!("{records:?}"))
}

fn works_as_a_name(word: &str, program: &str) -> bool {
    // It is as long as the word, so that every span is the same.
    let plain = "J".repeat(word.len());
    let expected = translated(program, &plain).unwrap_or_else(|| panic!("this fails with any name: {program}"));
    translated(program, word) == Some(expected.replace(&plain, word))
}

#[test]
fn every_new_word_can_be_an_old_programs_name() {
    let is_new = |&(word, role): &(&str, WordRole)| !reserved::has_role(word, role);
    let new: BTreeSet<_> = current_words().into_iter().filter(is_new).map(|(word, _)| word).collect();
    // Three are in the tables for this test alone, and the others are keywords of POCKET and REGION.
    assert!(["NEWTYPE", "NEWVERB", "NEWMINOR", "ISLAND", "FLOOR", "SCALLP"].iter().all(|word| new.contains(word)));
    let mut failures = vec![];
    for word in new {
        // A word that is reserved in another role, or that a program uses itself, never was free there.
        let was_free = |(program, roles): &&(&str, &[WordRole])| {
            !roles.iter().any(|&role| reserved::has_role(word, role))
                && !program.split(|c: char| !c.is_alphanumeric()).any(|used| used == word)
        };
        let broken = PROGRAMS.iter().filter(was_free).filter(|(program, _)| !works_as_a_name(word, program));
        failures.extend(broken.map(|(program, _)| program.replace('@', word)));
    }
    assert!(failures.is_empty(), "a new word has broken these programs: {failures:#?}");
}

/// This shows that the programs can tell, and that none is excused from more than it must be.
#[test]
fn a_reserved_word_breaks_just_the_programs_that_say_so() {
    let words = ["TORUS", "TRACUT", "PITCH", "ANGLE", "TANF", "CLIMB"];
    for (word, role) in words.into_iter().zip([Type, Verb, Command, Minor, Function, Keyword]) {
        for (program, roles) in PROGRAMS {
            assert_eq!(works_as_a_name(word, program), !roles.contains(&role), "{word} in {program}");
        }
    }
}

#[test]
fn a_new_word_has_its_meaning_beside_a_name_that_is_spelt_the_same() {
    let program = "P = @/1, 2; Q = @/P; GOTO/(@/3, 4); GOTO/Q";
    assert!(translated(program, "NEWTYPE").is_some() && translated(program, "JJJJJJJ").is_none());
    let along_axis = translated("@ = 3; @/@", "NEWVERB").unwrap();
    assert!(along_axis.contains("(3.0)"), "{along_axis}");
}

#[test]
fn the_list_of_reserved_words_is_closed() {
    let words: Vec<_> = reserved::LIST.split_whitespace().collect();
    let checksum = crc32fast::hash(words.join(" ").as_bytes());
    assert_eq!((words.len(), checksum), (475, 3_194_344_729), "reserving a word would break old programs");
    let current = current_words();
    let is_known = |word: &&str| word.ends_with(':') || current.iter().any(|known| known.0 == *word);
    assert_eq!(words.into_iter().find(|word| !is_known(word)), None);
}
