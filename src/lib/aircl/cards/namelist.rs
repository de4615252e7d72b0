//! The syntax of the `$PRMTRS` namelist.

use super::card::Card;
use super::number::{Number, looks_numeric};
use crate::diag::{Diagnostic, Span};

const GROUP: &str = "PRMTRS";

pub struct Namelist<'a> {
    pub opening: Span,
    pub settings: Vec<Setting<'a>>,
    /// The cards after it.
    pub rest: &'a [Card<'a>],
}

/// `NAME = values`, `NAME(first) = values` or `NAME(first:last) = values`.
pub struct Setting<'a> {
    pub name: Token<'a>,
    pub first: Option<usize>,
    pub last: Option<usize>,
    pub values: Vec<Repeat<'a>>,
}

/// A value and how often it is given. An empty one leaves its elements as they are.
pub struct Repeat<'a> {
    pub times: usize,
    pub value: Token<'a>,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    pub span: Span,
}

/// Words, and the marks that stand between them.
fn tokens(card: Card<'_>) -> Vec<Token<'_>> {
    let card = card.before(&['!']).without_sequence_number();
    let is_mark = |c: char| "$&/=,():".contains(c);
    let (mut tokens, mut start) = (vec![], 0);
    while let Some(c) = card.text[start..].chars().next() {
        let rest = &card.text[start..];
        let word = rest.find(|c: char| is_mark(c) || c.is_whitespace()).unwrap_or(rest.len());
        let end = start + word.max(c.len_utf8());
        if !c.is_whitespace() {
            tokens.push(Token { text: &card.text[start..end], span: card.span(start..end) });
        }
        start = end;
    }
    tokens
}

pub fn read<'a>(cards: &'a [Card<'a>], warnings: &mut Vec<Diagnostic>) -> Result<Namelist<'a>, Diagnostic> {
    let (first, opening) = find_opening(cards, warnings)?;
    let mut component = vec![];
    for (number, &card) in cards.iter().enumerate().skip(first) {
        let tokens = tokens(card);
        let tokens = &tokens[if number == first { 2 } else { 0 }..];
        let end = tokens.iter().position(|token| matches!(token.text, "$" | "&" | "/"));
        component.extend_from_slice(&tokens[..end.unwrap_or(tokens.len())]);
        if let Some(end) = end {
            check_ending(tokens[end], &tokens[end + 1..], warnings)?;
            return Ok(Namelist { opening, settings: settings(&component)?, rest: &cards[number + 1..] });
        }
    }
    Err(Diagnostic::error("this namelist has no end").at(opening).help("put $ or / after its last value"))
}

fn find_opening(cards: &[Card], warnings: &mut Vec<Diagnostic>) -> Result<(usize, Span), Diagnostic> {
    let mut passed: Option<Token> = None;
    for (number, &card) in cards.iter().enumerate() {
        match tokens(card)[..] {
            [mark, name, ..] if matches!(mark.text, "$" | "&") => {
                let opening = mark.span.to(name.span);
                if !name.text.eq_ignore_ascii_case(GROUP) {
                    return Err(
                        Diagnostic::error(format!("the namelist is called {GROUP}, not {}", name.text)).at(opening)
                    );
                }
                warnings.extend(passed.map(|token| {
                    Diagnostic::warning("cards before the namelist are not read")
                        .at(token.span.place)
                        .help("start a remark with !; the postprocessor card comes after the namelist")
                }));
                return Ok((number, opening));
            }
            [token, ..] => passed = passed.or(Some(token)),
            [] => {}
        }
    }
    let help = match passed {
        Some(token) if looks_numeric(token.text) => "this looks like TAPE4: name the DECK first, and then TAPE4",
        _ => "a DECK starts like this: $PRMTRS UPRSRF=T, SETPT=0,0,2 $",
    };
    let place = passed.map(|token| token.span.place).or(cards.first().map(|card| card.place)).unwrap_or_default();
    Err(Diagnostic::error("there is no $PRMTRS namelist").at(place).help(help))
}

/// Fortran ignores the rest of the card that ends a namelist, which would hide a mistake such as `SCALE=1/2`.
fn check_ending(mark: Token, after: &[Token], warnings: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
    let ended = usize::from(after.first().is_some_and(|token| token.text.eq_ignore_ascii_case("END")));
    let Some(word) = after[ended..].iter().find(|token| token.text.contains(char::is_alphanumeric)) else {
        return Ok(());
    };
    if looks_numeric(word.text) || after.iter().any(|token| token.text == "=") {
        return Err(Diagnostic::error(format!("this {} ends the namelist, but more follows it", mark.text))
            .at(mark.span)
            .help("values are plain numbers, and the end comes after the last of them"));
    }
    let warning = Diagnostic::warning("what follows the end of the namelist on its card is not read");
    warnings.push(warning.at(word.span).help("start a remark with !; the postprocessor card is the next card"));
    Ok(())
}

fn settings<'a>(mut tokens: &[Token<'a>]) -> Result<Vec<Setting<'a>>, Diagnostic> {
    let (mut settings, mut filled) = (Vec::<Setting>::new(), false);
    while let [token, rest @ ..] = tokens {
        tokens = rest;
        let is_name = rest.first().is_some_and(|next| matches!(next.text, "=" | "("));
        match (token.text, settings.last_mut()) {
            (name, _) if is_name && name.starts_with(char::is_alphabetic) => {
                settings.push(head(*token, &mut tokens)?);
                filled = false;
            }
            (",", None) => {}
            (",", Some(setting)) => {
                if !std::mem::take(&mut filled) {
                    setting.values.push(Repeat { times: 1, value: Token { text: "", ..*token } });
                }
            }
            ("=" | "(" | ")" | ":", _) | (_, None) => {
                return Err(Diagnostic::error(format!("`{}` is out of place in the namelist", token.text))
                    .at(token.span)
                    .help("write NAME=value, with a comma or a blank before each name"));
            }
            (_, Some(setting)) => {
                setting.values.push(repeat(*token)?);
                filled = true;
            }
        }
    }
    Ok(settings)
}

/// Takes what stands between a name and its values.
fn head<'a>(name: Token<'a>, tokens: &mut &[Token<'a>]) -> Result<Setting<'a>, Diagnostic> {
    let wrong = || {
        Diagnostic::error(format!("{} needs a whole number in its brackets, and then =", name.text))
            .at(name.span)
            .help("as in SETPT(3)=2.0")
    };
    let equals = tokens.iter().position(|token| token.text == "=").ok_or_else(wrong)?;
    let texts: Vec<&str> = tokens[..equals].iter().map(|token| token.text).collect();
    let index = |text: &str| text.parse().map(Some).map_err(|_| wrong());
    let (first, last) = match texts[..] {
        [] => (None, None),
        ["(", ":", ")"] => (Some(1), None),
        ["(", first, ")"] | ["(", first, ":", ")"] => (index(first)?, None),
        ["(", ":", last, ")"] => (Some(1), index(last)?),
        ["(", first, ":", last, ")"] => (index(first)?, index(last)?),
        _ => return Err(wrong()),
    };
    *tokens = &tokens[equals + 1..];
    Ok(Setting { name, first, last, values: vec![] })
}

fn repeat(token: Token<'_>) -> Result<Repeat<'_>, Diagnostic> {
    let Some((times, text)) = token.text.split_once('*') else { return Ok(Repeat { times: 1, value: token }) };
    match times.parse::<u16>() {
        Ok(times @ 1..) => Ok(Repeat { times: times.into(), value: Token { text, ..token } }),
        _ => Err(Diagnostic::error(format!("`{}` has no count of repeats before its *", token.text))
            .at(token.span)
            .help("3*0. is three zeros; a namelist does no arithmetic")),
    }
}

impl Token<'_> {
    pub fn number(&self) -> Option<f64> {
        Number::fixed_format(self.text).map(|number| number.value())
    }

    pub fn logical(&self) -> Option<bool> {
        match self.text.trim_matches('.').to_ascii_uppercase().as_str() {
            "T" | "TRUE" => Some(true),
            "F" | "FALSE" => Some(false),
            _ => None,
        }
    }
}
