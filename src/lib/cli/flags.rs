//! Parsers for the values of flags. A value that they reject is a usage error.

use crate::text::parse_number;
use std::path::Path;

/// The path of a file, or `None` for the `-` that stands for standard input or output.
pub fn file_path(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| *path != Path::new("-"))
}

/// A number above zero.
pub fn positive(text: &str) -> Result<f64, String> {
    parse_number(text).filter(|&number| number > 0.0).ok_or_else(|| "expected a number above zero".into())
}

/// `NAME=VALUE`
pub fn assignment(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    if name.trim().is_empty() || !name.trim().chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
        return Err("a name is made of letters and digits".into());
    }
    Ok((name.trim().to_owned(), parse_number(value).ok_or("the value must be a number")?))
}

/// A length of 1e-9 or more, which is about the precision of an `f64` across a large part.
pub fn tolerance(text: &str) -> Result<f64, String> {
    parse_number(text).filter(|&number| number >= 1e-9).ok_or_else(|| "expected a length of 1e-9 or more".into())
}

/// Degrees above zero and below a right angle.
pub fn small_angle(text: &str) -> Result<f64, String> {
    parse_number(text)
        .filter(|&angle| (1e-9..90.0).contains(&angle))
        .ok_or_else(|| "expected degrees, above 0 and below 90".into())
}

/// Exactly `N` numbers with commas or blanks between them.
pub fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let fields: Vec<&str> =
        if text.contains(',') { text.split(',').collect() } else { text.split_whitespace().collect() };
    let numbers: Option<Vec<f64>> = fields.into_iter().map(parse_number).collect();
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or_else(|| format!("expected {N} numbers with commas between them"))
}
