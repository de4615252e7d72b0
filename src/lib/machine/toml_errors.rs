//! The TOML reader's errors, reworded for someone who does not know Rust.

use crate::diag::{Diagnostic, did_you_mean, nearest};

/// Serde gives its details only as text. A message of a form that is not known here is passed on as it is.
pub fn reworded(error: &toml::de::Error) -> Diagnostic {
    // Serde quotes the word that it does not know, and then those that it does.
    let mut quoted = error.message().split('`').skip(1).step_by(2);
    match quoted.next().filter(|_| error.message().starts_with("unknown ")) {
        Some(word) => {
            let known: Vec<&str> = quoted.collect();
            let guess = nearest(&word.to_lowercase(), known.iter().copied())
                .or(known.iter().copied().find(|known| known.eq_ignore_ascii_case(word)));
            let guess = did_you_mean(guess);
            Diagnostic::error(format!("`{word}` is not known here{guess}"))
                .help(format!("there are {}", known.join(", ")))
        }
        None if error.message().starts_with("missing ") => Diagnostic::error(error.message())
            .help("give it, or start from a whole profile with extends = \"linuxcnc\""),
        None => Diagnostic::error(in_plain_words(error.message())),
    }
}

/// Serde names the type that it wanted as Rust does.
fn in_plain_words(message: &str) -> String {
    let Some((found, wanted)) = message.strip_prefix("invalid ").and_then(|rest| rest.rsplit_once(", expected "))
    else {
        return message.to_owned();
    };
    let wanted = match wanted {
        "f64" => "a number, with no quotes",
        "u8" | "u32" | "usize" => "a whole number that is not negative",
        "a sequence" => "a list, in square brackets",
        "a string" => "text, in quotes",
        "a boolean" => "true or false",
        "struct Decimals" => "a table, as in { inch = 4, mm = 3 }",
        _ if wanted.starts_with("struct ") => "a table",
        _ => wanted,
    };
    format!("expected {wanted}, not {}", found.split_once(": ").map_or(found, |parts| parts.1))
}
