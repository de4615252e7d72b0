//! Matching a statement's arguments against the forms that exist.
//!
//! A form is written as the manual shows it: `side,INTOF,line,circle`. Capitals stand for themselves, and
//! `A|B` for either. The lower-case words of [`SLOTS`] and [`CHOICES`] stand for a type or a choice of words; any
//! other names a number. A `?` marks what may be left out, and `…` takes all that remains.

use super::reserved;
use super::value::{Argument, Value};
use crate::diag::Diagnostic;
use crate::geom::surface::{Plane, Quadric, Surface, Tabcyl};
use crate::geom::{Affine, Vec3, flat};
use std::borrow::Cow;
use std::rc::Rc;

type Test = fn(&Value) -> bool;

const SLOTS: &[(&str, Test)] = &[
    ("point", |value| value.point().is_some()),
    ("vector", |value| value.vector().is_some()),
    ("line", |value| value.line().is_some()),
    ("circle", |value| value.circle().is_some()),
    ("plane", |value| value.as_a::<Plane>().is_some()),
    ("conic", |value| value.as_a::<Quadric>().is_some()),
    ("tabcyl", |value| value.as_a::<Tabcyl>().is_some()),
    ("surface", |value| value.surface().is_some()),
    ("matrix", |value| value.matrix().is_some()),
    ("pattern", |value| value.pattern().is_some()),
    ("outline", Value::is_outline),
    // These two also take three numbers.
    ("xyz", |value| value.point().is_some()),
    ("ijk", |value| value.vector().is_some()),
];

const CHOICES: &[(&str, &str)] = &[
    ("side", "XLARGE|XSMALL|YLARGE|YSMALL"),
    ("side3", "XLARGE|XSMALL|YLARGE|YSMALL|ZLARGE|ZSMALL"),
    ("sense", "POSX|NEGX|POSY|NEGY|POSZ|NEGZ|XLARGE|XSMALL|YLARGE|YSMALL|ZLARGE|ZSMALL"),
    ("view", "XYPLAN|YZPLAN|ZXPLAN"),
    ("stop", "TO|ON|PAST"),
];

/// What matched a form: one item for each of its parts, except for required words that offer no choice.
pub struct Match<'a> {
    items: Vec<Option<Cow<'a, Argument>>>,
    pub rest: &'a [Argument],
}

/// Whether a name that has a value can match a word of a form that is spelt the same.
#[derive(Clone, Copy, PartialEq)]
enum NameAsWord {
    Always,
    IfReserved,
}

pub fn match_form<'a>(form: &str, arguments: &'a [Argument]) -> Option<Match<'a>> {
    match_with(form, arguments, NameAsWord::Always)
}

/// The first of `rows` whose form matches, with what goes with it.
///
/// A word that is not reserved yields to the program's own name, so that adding a form cannot change an old program.
/// It is read as the word only if no form matches otherwise.
pub fn first_match<'a, T>(
    rows: impl Iterator<Item = (&'static str, T)> + Clone,
    arguments: &'a [Argument],
) -> Option<(Match<'a>, T)> {
    let pass = |names| rows.clone().find_map(|(form, item)| Some((match_with(form, arguments, names)?, item)));
    pass(NameAsWord::IfReserved).or_else(|| pass(NameAsWord::Always))
}

fn match_with<'a>(form: &str, mut arguments: &'a [Argument], names: NameAsWord) -> Option<Match<'a>> {
    let mut items = Vec::new();
    for part in form.split([',']).filter(|part| !part.is_empty()) {
        if part.ends_with('…') {
            return Some(Match { items, rest: arguments });
        }
        let name = part.trim_end_matches('?');
        let optional = name.len() < part.len();
        let taken = take(name, arguments, names).map(|(item, count)| {
            arguments = &arguments[count..];
            item
        });
        if taken.is_none() && !optional {
            return None;
        }
        if optional || is_lower_case(name) || name.contains('|') {
            items.push(taken);
        }
    }
    arguments.is_empty().then_some(Match { items, rest: &[] })
}

fn is_lower_case(name: &str) -> bool {
    name.as_bytes().first().is_some_and(u8::is_ascii_lowercase)
}

/// The words that a part of a form allows, if it stands for a word.
fn words(name: &str) -> Option<&str> {
    if is_lower_case(name) { CHOICES.iter().find(|choice| choice.0 == name).map(|choice| choice.1) } else { Some(name) }
}

/// Every word that a form mentions.
#[cfg(test)]
pub fn words_in(form: &'static str) -> impl Iterator<Item = &'static str> {
    let parts = form.split([',', '?', ' ', '…']).filter_map(words).flat_map(|choice| choice.split('|'));
    parts.filter(|word| word.contains(char::is_uppercase))
}

/// What a part of a form takes from the front of the arguments, and how many it takes.
fn take<'a>(name: &str, arguments: &'a [Argument], names: NameAsWord) -> Option<(Cow<'a, Argument>, usize)> {
    let first = arguments.first()?;
    if let Some(words) = words(name) {
        let given = first.word.as_deref()?;
        let is_spelt_so = words.as_bytes().split(|&byte| byte == b'|').any(|word| word == given.as_bytes());
        let yields = || first.value.is_some() && names == NameAsWord::IfReserved && !reserved::is_minor(given);
        return (is_spelt_so && !yields()).then_some((Cow::Borrowed(first), 1));
    }
    if let ("xyz" | "ijk", [x, y, z, ..]) = (name, arguments)
        && let (Some(a), Some(b), Some(c)) = (x.number(), y.number(), z.number())
    {
        let value = Some(Value::Triple(Vec3::new(a, b, c)));
        return Some((Cow::Owned(Argument { span: x.span.to(z.span), word: None, value }), 3));
    }
    let test =
        SLOTS.iter().find(|slot| slot.0 == name).map_or((|value| value.number().is_some()) as Test, |slot| slot.1);
    first.value.as_ref().is_some_and(test).then_some((Cow::Borrowed(first), 1))
}

/// The getters take an item's index. Matching has checked its type. An optional item that was left out reads as zero.
impl Match<'_> {
    pub fn argument(&self, n: usize) -> Option<&Argument> {
        self.items.get(n)?.as_deref()
    }

    fn value(&self, n: usize) -> Option<&Value> {
        self.argument(n)?.value.as_ref()
    }

    pub fn word(&self, n: usize) -> &str {
        self.argument(n).and_then(|item| item.word.as_deref()).unwrap_or("")
    }

    pub fn optional(&self, n: usize) -> Option<f64> {
        self.value(n)?.number()
    }

    pub fn number(&self, n: usize) -> f64 {
        self.optional(n).unwrap_or(0.0)
    }

    pub fn numbers<const N: usize>(&self, first: usize) -> [f64; N] {
        std::array::from_fn(|n| self.number(first + n))
    }

    /// A point or a vector.
    pub fn xyz(&self, n: usize) -> Vec3 {
        self.value(n).and_then(|value| value.point().or(value.vector())).unwrap_or_default()
    }

    pub fn xy(&self, n: usize) -> crate::geom::Vec2 {
        self.xyz(n).xy()
    }

    pub fn line(&self, n: usize) -> flat::Line {
        self.value(n).and_then(Value::line).unwrap_or(flat::Line { normal: Default::default(), offset: 0.0 })
    }

    pub fn circle(&self, n: usize) -> flat::Circle {
        self.value(n).and_then(Value::circle).unwrap_or(flat::Circle { centre: Default::default(), radius: 0.0 })
    }

    pub fn plane(&self, n: usize) -> Plane {
        self.value(n).and_then(Value::as_a).copied().unwrap_or(Plane::level(0.0))
    }

    pub fn surface(&self, n: usize) -> Rc<dyn Surface> {
        self.value(n).and_then(Value::surface).cloned().unwrap_or_else(|| Rc::new(Plane::level(0.0)))
    }

    pub fn matrix(&self, n: usize) -> Affine {
        self.value(n).and_then(Value::matrix).unwrap_or(Affine::identity())
    }

    pub fn pattern(&self, n: usize) -> Rc<[Vec3]> {
        self.value(n).and_then(Value::pattern).unwrap_or_default()
    }

    /// The unit vector that a word such as XLARGE or NEGZ points along.
    pub fn direction(&self, n: usize) -> Vec3 {
        let word = self.word(n);
        let axis = if word.contains('X') {
            Vec3::x()
        } else if word.contains('Y') {
            Vec3::y()
        } else {
            Vec3::z()
        };
        if word.ends_with("SMALL") || word.starts_with("NEG") { -axis } else { axis }
    }
}

/// The error for arguments that fit none of a word's forms. It lists those.
pub fn mismatch<'a>(word: &str, arguments: &[Argument], forms: impl Iterator<Item = &'a str> + Clone) -> Diagnostic {
    if forms.clone().all(str::is_empty) {
        return Diagnostic::error(format!("{word} takes no arguments"))
            .help(format!("another command can follow it after a comma, as in {word}, GOTO/P1"));
    }
    let mut given: Vec<String> = arguments.iter().take(14).map(Argument::described).collect();
    given.extend((arguments.len() > 14).then(|| "…".to_owned()));
    let used = |name: &str| forms.clone().any(|form| form.split([',', '?']).any(|part| part == name));
    let legend =
        (CHOICES.iter().copied().chain([("xyz", "a point or three numbers"), ("ijk", "a vector or three numbers")]))
            .filter(|entry| used(entry.0))
            .map(|(name, meaning)| format!("\n{name} is {meaning}"));
    let list: String = forms.clone().map(|form| format!("\n  {}", shown(word, form))).chain(legend).collect();
    let error = if given.is_empty() {
        format!("{word} needs a / and its arguments")
    } else {
        format!("there is no form {word}/{}", given.join(","))
    };
    let error = match forms.clone().find(|form| lacks_only_words(form, arguments)) {
        Some(form) => Diagnostic::error(error).help(format!("a word may be missing: {}", shown(word, form))),
        None => Diagnostic::error(error),
    };
    error.help(format!("the forms are:{list}"))
}

/// Whether the arguments would fit a form if its words could be left out. Bare numbers fit too many to say.
fn lacks_only_words(form: &str, arguments: &[Argument]) -> bool {
    let loosen = |part: &str| format!("{part}{}", if words(part).is_some() && !part.ends_with('…') { "?" } else { "" });
    let loose = form.split(',').map(loosen).collect::<Vec<_>>().join(",");
    arguments.iter().any(|argument| argument.number().is_none())
        && !form.ends_with('…')
        && match_form(&loose, arguments).is_some()
}

/// A form as a manual would print it, with brackets round what may be left out.
fn shown(word: &str, form: &str) -> String {
    let (mut text, mut joint) = (format!("{word}/"), "");
    for part in form.split(',').filter(|part| !part.is_empty()) {
        match part.strip_suffix('?') {
            Some(part) if joint.is_empty() && form.contains(',') => text += &format!("[{part},]"),
            Some(part) => text += &format!("[{joint}{part}]"),
            None => text += &format!("{}{part}", std::mem::replace(&mut joint, ",")),
        }
    }
    text.trim_end_matches('/').to_owned()
}

/// A count, an index or the like, which may be off a whole number by rounding error. `what` names it in the error.
pub fn whole_number(number: f64, what: &str, range: std::ops::RangeInclusive<u32>) -> Result<u32, Diagnostic> {
    let rounded = number.round();
    if (number - rounded).abs() > 1e-6 || rounded < f64::from(*range.start()) || rounded > f64::from(*range.end()) {
        return Err(format!(
            "{what} must be a whole number from {} to {}, not {}",
            range.start(),
            range.end(),
            crate::text::Rounded(number, 6)
        )
        .into());
    }
    Ok(rounded as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matched(forms: [&'static str; 2], arguments: &str) -> Option<&'static str> {
        first_match(forms.into_iter().map(|form| (form, form)), &Argument::list(arguments)).map(|(_, form)| form)
    }

    #[test]
    fn a_new_word_yields_to_a_name_and_a_reserved_one_does_not() {
        assert_eq!(matched(["NEWWORD,n", "x,y"], "NEWWORD,2"), Some("NEWWORD,n"));
        assert_eq!(matched(["NEWWORD,n", "x,y"], "NEWWORD=1,2"), Some("x,y"));
        assert_eq!(matched(["NEWWORD,n", "x,y,z"], "NEWWORD=1,2"), Some("NEWWORD,n"));
        assert_eq!(matched(["RADIUS,n", "x,y"], "RADIUS=1,2"), Some("RADIUS,n"));
    }
}
