//! Parsing one line of Siegel's language.

use crate::diag::{Diagnostic, Place, Span, nearest};
use crate::text::parse_number;
use std::fmt;

/// The largest number, whether in inches, degrees or inches a minute.
pub const LARGEST: f64 = 100_000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SymbolKind {
    Point,
    Line,
    Circle,
}

/// Such as `p12`.
#[derive(Clone, Copy, Debug)]
pub struct Symbol {
    pub kind: SymbolKind,
    pub number: u32,
    pub span: Span,
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", ['p', 's', 'c'][self.kind as usize], self.number)
    }
}

/// Which of two intersections.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Crossing {
    Near,
    Far,
}

/// Whether positive directions coincide where two curves touch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tangency {
    Tangent,
    Antitangent,
}

#[derive(Clone, Copy, Debug)]
pub enum Definition {
    Coordinates(f64, f64),
    LinesMeet(Symbol, Symbol),
    CurvesMeet(Crossing, Symbol, Symbol),
    Centre(Symbol),
    OnCircle(Symbol, f64),
    Joining(Symbol, Symbol),
    TangentThrough(Symbol, Tangency, Symbol),
    TangentToBoth([(Tangency, Symbol); 2]),
    Radius(Symbol, f64),
    TouchingCircle(Symbol, Tangency, Symbol),
    TouchingLine(Symbol, Symbol),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ToolSide {
    Left,
    Right,
}

#[derive(Clone, Copy, Debug)]
pub enum Statement {
    Define(Symbol, Definition),
    Side(ToolSide),
    ToolRadius(f64),
    Tolerance(f64),
    Straight { feed: f64, to: Symbol },
    Arc { feed: f64, circle: Symbol, clockwise: bool, to: Symbol },
    Plunge(f64),
    Raise(f64),
    Stop,
    End,
}

/// The error for a line that is not a statement, and the symbol that it meant to define.
pub struct SyntaxError(pub Diagnostic, pub Option<Symbol>);

#[derive(Clone, Debug)]
enum Token {
    Point(Symbol),
    Line(Symbol),
    Circle(Symbol),
    /// With its sign.
    Number(f64),
    /// In capitals.
    Word(String),
    Sign(char),
}

const WORDS: [&str; 9] = ["RIGHT", "LEFT", "TOOL", "RADIUS", "TOLERANCE", "PLUNGE", "RAISE", "STOP", "END"];

/// Each line that is not blank or a comment, with its place.
pub fn lines(text: &str) -> impl Iterator<Item = (&str, Span)> {
    let mut offset = 0;
    text.split_inclusive('\n').zip(1..).filter_map(move |(whole, line)| {
        let code = whole.split("$$").next()?.split('#').next()?.trim_end();
        let (start, end) = (offset + code.len() - code.trim_start().len(), offset + code.len());
        offset += whole.len();
        let span = Span { place: Place { source: 0, line }, start: start as u32, end: end as u32 };
        (start < end).then(|| (code.trim_start(), span))
    })
}

/// A digit, ordinary or subscript.
fn digit(c: char) -> Option<u32> {
    c.to_digit(10).or_else(|| ('₀'..='₉').contains(&c).then(|| c as u32 - '₀' as u32))
}

/// The bytes of `text` before the first character that is not `wanted`.
fn run(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|c| !wanted(c)).unwrap_or(text.len())
}

/// The length of the number that starts `text`. A sign before a symbol is not one.
fn number_length(text: &str) -> Option<usize> {
    let unsigned = text.strip_prefix(['+', '-']).map_or(text, str::trim_start);
    let digits = Some(run(unsigned, |c| c.is_ascii_digit() || c == '.')).filter(|&length| length > 0)?;
    let exponent =
        unsigned[digits..].strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    let rest = exponent.filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    let rest = rest.map_or(&unsigned[digits..], |rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
    Some(text.len() - rest.len())
}

/// Commas only separate tokens, and are left out.
fn tokens(text: &str, line: Span, tokens: &mut Vec<Token>) -> Result<(), Diagnostic> {
    let (mut at, mut separated) = (0, true);
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let span =
            |length: usize| Span { start: line.start + at as u32, end: line.start + (at + length) as u32, ..line };
        let letters = run(rest, |c| c.is_ascii_alphabetic());
        let digits = &rest[letters..letters + run(&rest[letters..], |c| digit(c).is_some())];
        let kind = rest[..letters].chars().last().and_then(|last| "psc".find(last.to_ascii_lowercase()));
        let kind =
            kind.filter(|_| !digits.is_empty()).map(|n| [SymbolKind::Point, SymbolKind::Line, SymbolKind::Circle][n]);
        let (length, token) = if let Some(length) = number_length(rest) {
            let number = parse_number(&rest[..length].replace([' ', '\t'], ""));
            let runs_on =
                !separated && (matches!(tokens.last(), Some(Token::Number(_))) || rest[..length].contains(' '));
            let number = number.filter(|_| !runs_on).ok_or_else(|| {
                Diagnostic::error(format!("`{}` is not a number, or lacks a comma before it", &rest[..length]))
                    .at(span(length))
                    .help("the language has no arithmetic")
            })?;
            if number.abs() > LARGEST {
                return Err(Diagnostic::error(format!("numbers are at most {LARGEST}")).at(span(length)));
            }
            (length, Some(Token::Number(number)))
        } else if let (1, Some(kind)) = (letters, kind) {
            let span = span(1 + digits.len());
            let number = digits.chars().try_fold(0u32, |sum, c| sum.checked_mul(10)?.checked_add(digit(c)?));
            let number = number.ok_or_else(|| Diagnostic::error("this symbol's number is too long").at(span))?;
            let token = [Token::Point, Token::Line, Token::Circle][kind as usize](Symbol { kind, number, span });
            (1 + digits.len(), Some(token))
        } else if letters > 0 {
            let length = letters - usize::from(kind.is_some());
            let word = rest[..length].to_ascii_uppercase();
            let is_degrees = matches!(word.as_str(), "DEG" | "DEGREES");
            (length, Some(if is_degrees { Token::Sign('°') } else { Token::Word(word) }))
        } else {
            let mark = match c {
                'º' | '˚' | '∘' => '°',
                '—' => '-',
                c => c,
            };
            (c.len_utf8(), (c != ',' && !c.is_whitespace()).then_some(Token::Sign(mark)))
        };
        // `1 -2` is two numbers, but `1 - 2` would be a sum.
        let is_sum = rest[length..].starts_with(['+', '-']) && rest[length + 1..].starts_with(' ');
        separated = match &token {
            Some(token) => !matches!(token, Token::Number(_)),
            None => separated || c == ',' || !is_sum,
        };
        tokens.extend(token);
        at += length;
    }
    Ok(())
}

pub fn statement(text: &str, span: Span) -> Result<Statement, SyntaxError> {
    let mut found = vec![];
    let outcome = tokens(text, span, &mut found);
    let defined = match found[..] {
        [Token::Point(symbol) | Token::Line(symbol) | Token::Circle(symbol), Token::Sign('='), ..] => Some(symbol),
        _ => None,
    };
    outcome.map_err(|error| SyntaxError(error, defined))?;
    let statement = match defined {
        Some(symbol) => definition(symbol.kind, &found[2..]).map(|definition| Statement::Define(symbol, definition)),
        None => instruction(&found),
    };
    statement.ok_or_else(|| SyntaxError(explain(&found, defined).at(span), defined))
}

fn tangency(word: &str) -> Option<Tangency> {
    match word {
        "T" => Some(Tangency::Tangent),
        "A" => Some(Tangency::Antitangent),
        _ => None,
    }
}

fn definition(kind: SymbolKind, tokens: &[Token]) -> Option<Definition> {
    use {Definition::*, Token::*};
    Some(match (kind, tokens) {
        (SymbolKind::Point, &[Number(x), Number(y)]) => Coordinates(x, y),
        (SymbolKind::Point, &[Line(first), Line(second)]) => LinesMeet(first, second),
        (
            SymbolKind::Point,
            [Word(word), Line(first) | Circle(first), Circle(second)] | [Word(word), Circle(first), Line(second)],
        ) => {
            let crossing = [("N", Crossing::Near), ("F", Crossing::Far)].into_iter().find(|known| known.0 == word)?;
            CurvesMeet(crossing.1, *first, *second)
        }
        (SymbolKind::Point, [Word(word), Circle(circle)]) if word == "C" => Centre(*circle),
        (SymbolKind::Point, &[Circle(circle), Number(angle)] | &[Circle(circle), Number(angle), Sign('°')]) => {
            OnCircle(circle, angle)
        }
        (SymbolKind::Line, &[Point(first), Sign('-'), Point(second)] | &[Point(first), Point(second)]) => {
            Joining(first, second)
        }
        (SymbolKind::Line, [Point(point), Word(word), Circle(circle)]) => {
            TangentThrough(*point, tangency(word)?, *circle)
        }
        (SymbolKind::Line, [Word(one), Circle(first), Word(other), Circle(second)]) => {
            TangentToBoth([(tangency(one)?, *first), (tangency(other)?, *second)])
        }
        (SymbolKind::Circle, &[Point(centre), Number(radius)]) => Radius(centre, radius),
        (SymbolKind::Circle, [Point(centre), Word(word), Circle(circle)]) => {
            TouchingCircle(*centre, tangency(word)?, *circle)
        }
        (SymbolKind::Circle, &[Point(centre), Line(line)]) => TouchingLine(centre, line),
        _ => return None,
    })
}

fn instruction(tokens: &[Token]) -> Option<Statement> {
    use {Statement::*, Token::*};
    let words = tokens.iter().map_while(|token| if let Word(word) = token { Some(word.as_str()) } else { None });
    let words: Vec<&str> = words.collect();
    Some(match (words.concat().as_str(), &tokens[words.len()..]) {
        ("", &[Number(feed), Point(to)]) => Straight { feed, to },
        ("", &[Number(feed), Circle(circle), Sign(sign @ ('+' | '-')), Point(to)]) => {
            Arc { feed, circle, clockwise: sign == '+', to }
        }
        ("RIGHT", []) => Side(ToolSide::Right),
        ("LEFT", []) => Side(ToolSide::Left),
        ("STOP", []) => Stop,
        ("END", []) => End,
        (word, &[Number(value)] | &[Sign('='), Number(value)]) => match word {
            "TOOLRADIUS" => ToolRadius(value),
            "TOLERANCE" => Tolerance(value),
            "PLUNGE" => Plunge(value),
            "RAISE" => Raise(value),
            _ => return None,
        },
        _ => return None,
    })
}

/// Says what a line that is not a statement should have been.
fn explain(tokens: &[Token], defined: Option<Symbol>) -> Diagnostic {
    use Token::*;
    if let Some(symbol) = defined {
        let (noun, forms) = match symbol.kind {
            SymbolKind::Point => ("point", "`-2.7, 6.2`, `s1 s2`, `N s1 c1`, `F c1 c2`, `C c1` and `c1 82°`"),
            SymbolKind::Line => ("line", "`p1 - p2`, `p1 Tc1`, `p1 Ac1` and `Tc1 Ac2`"),
            SymbolKind::Circle => ("circle", "`p1, 2.7`, `p1 Tc1`, `p1 Ac1` and `p1 s1`"),
        };
        return Diagnostic::error(format!("this is not a definition of a {noun}"))
            .help(format!("the forms are {forms}"));
    }
    let unknown = tokens.iter().find_map(|token| match token {
        Word(word) if !WORDS.contains(&word.as_str()) => nearest(word, WORDS),
        _ => None,
    });
    let starts_with_keyword = matches!(tokens, [Word(word), ..] if WORDS.contains(&word.as_str()));
    let help = match (tokens, unknown) {
        ([Number(_), Sign(')'), ..], _) => "leave out the number and its bracket".into(),
        ([Number(_), Circle(_), Point(_)], _) => "put + after the circle to go clockwise, or - to go the other way".into(),
        ([Number(_) | Point(_) | Circle(_), ..], _) => {
            "a cut is `7.5, p3` or `15, c1+, p2`, and a definition starts like `p1 =`".into()
        }
        (_, Some(meant)) => format!("did you mean {meant}?"),
        _ if tokens.iter().any(|token| matches!(token, Sign('='))) && !starts_with_keyword => {
            "a symbol is p for a point, s for a line or c for a circle, and then a number".into()
        }
        _ => "the words are RIGHT, LEFT, TOOL RADIUS = r, TOLERANCE = t, PLUNGE d, RAISE d, STOP and END; # starts a comment"
            .to_owned(),
    };
    Diagnostic::error("this is not a statement of Siegel's language").help(help)
}
