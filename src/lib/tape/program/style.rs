//! How a program is written. Blocks that are added at the ends of its reels are written in the same way.

use super::line::{Line, LineKind};

#[derive(Debug, Default)]
pub struct Style {
    ends_with_percent: bool,
    has_more_than_words: bool,
    is_modal: bool,
    has_spaces: bool,
    has_leading_zeros: bool,
    last_end_code: Option<String>,
    first_jump: Option<u32>,
}

impl Style {
    /// Takes the next line of the program, which has this line number.
    pub fn note(&mut self, line: &Line, number: u32) {
        if matches!(line.kind(), LineKind::RewindStop | LineKind::Code) {
            self.ends_with_percent = line.kind() == LineKind::RewindStop;
        }
        self.has_more_than_words |= line.has_comment() || line.has_other_syntax();
        self.has_spaces |= line.words().len() > 1 && !line.has_comment() && line.text().contains(' ');
        self.has_leading_zeros |= line.words().iter().any(|word| word.text.starts_with("M0") && word.number > 0.0);
        self.is_modal |= line.moves() && !(line.has_motion_code() && (line.has_any("F") || line.has_code('G', &[0])));
        if let Some(end) = line.end_code() {
            self.last_end_code = Some(end.text.to_owned());
        }
        if line.has_code('M', &[97, 98, 99]) || line.has_other_syntax() && line.before_comment().contains("GOTO") {
            self.first_jump.get_or_insert(number);
        }
    }

    /// Whether the last line is `%`. The control then takes any `%` after the first for the end of the program.
    pub fn ends_with_percent(&self) -> bool {
        self.ends_with_percent
    }

    /// Whether the program is nothing but words, as for an early control that runs straight from the tape. Blank lines
    /// then stand for leader, and an end code ends a reel.
    pub fn is_words_only(&self) -> bool {
        !self.has_more_than_words && !self.ends_with_percent && self.first_jump.is_none()
    }

    /// Whether some move relies on an earlier G or F word.
    pub fn is_modal(&self) -> bool {
        self.is_modal
    }

    /// The first line that calls a subprogram, returns from one or jumps.
    pub fn first_jump(&self) -> Option<u32> {
        self.first_jump
    }

    /// A G or M code: `M5`, or `M05` in a program that writes leading zeros.
    pub fn code(&self, letter: char, number: u32) -> String {
        if self.has_leading_zeros { format!("{letter}{number:02}") } else { format!("{letter}{number}") }
    }

    /// The code that ends a reel. On a control that runs from the tape it is M2, because M30 would rewind.
    pub fn end_code(&self) -> String {
        self.last_end_code.clone().filter(|_| !self.is_words_only()).unwrap_or_else(|| self.code('M', 2))
    }

    /// A block of the words that are there, or `None` if there are none.
    pub fn block(&self, words: &[Option<&str>]) -> Option<String> {
        let words: Vec<&str> = words.iter().flatten().copied().collect();
        (!words.is_empty()).then(|| words.join(if self.has_spaces { " " } else { "" }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn style(program: &str) -> Style {
        let mut style = Style::default();
        program.split('|').zip(1..).for_each(|(text, number)| style.note(&Line::new(text), number));
        style
    }

    #[test]
    fn added_blocks_copy_the_programs_spacing_zeros_and_end_code() {
        let written = |style: Style| [style.block(&[Some("G0"), None, Some("X1")]).unwrap(), style.end_code()];
        assert_eq!(written(style("M03|G01X1F5|M30")), ["G0X1", "M02"]);
        assert_eq!(written(style("%|M3|G1 X1 F5|M30|%")), ["G0 X1", "M30"]);
    }

    #[test]
    fn a_goto_in_a_comment_is_not_a_jump() {
        assert_eq!(style("#1=2 (GOTO 5)|IF[#1GT0]GOTO5|M98P1").first_jump(), Some(2));
    }
}
