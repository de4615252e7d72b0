//! Guessing what a misspelt word was meant to be.

/// The known name that `word` is most likely a typo for. Ties go to a name with the same first letter, and then to the
/// first in alphabetical order.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = if word.len() > 5 { 2 } else { 1 };
    known
        .into_iter()
        .map(|name| (strsim::damerau_levenshtein(word, name), !name.starts_with(word.get(..1).unwrap_or("")), name))
        .filter(|&(typos, ..)| typos > 0 && typos <= allowed && typos < word.len())
        .min()
        .map(|(.., name)| name)
}

/// The end of a message that offers the guess, if there is one.
pub fn did_you_mean(guess: Option<&str>) -> String {
    guess.map_or(String::new(), |guess| format!("; did you mean `{guess}`?"))
}
