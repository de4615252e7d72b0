//! What every writer of blocks needs: the control's syntax, its modal words, the profile's templates filled in, and
//! the observers.

use super::block_writer::BlockWriter;
use super::feed::FeedFormat;
use super::grid::Grid;
use super::modal::ModalWriter;
use super::observers::Observers;
use super::sequence::Sequence;
use super::syntax::{Syntax, syntax_of};
use crate::cl::Units;
use crate::diag::Outcome;
use crate::machine::{Field, Template};
use crate::post::listing::Transcript;
use crate::post::step::Value;
use crate::post::target::Target;
use crate::text::push_scaled;
use std::io::Write;

/// Characters of the part's name that a control is sure to take.
const LONGEST_NAME: usize = 24;

pub struct TapeWriter<'a> {
    pub target: &'a Target,
    pub syntax: &'static dyn Syntax,
    pub feeds: FeedFormat<'a>,
    pub words: ModalWriter<'a>,
    pub observers: Observers<'a>,
    /// The fields that every template may have: the program's name, number and units.
    program: [(Field, String); 3],
}

impl<'a> TapeWriter<'a> {
    pub fn new(target: &'a Target, part_name: &str, observers: Observers<'a>, out: &'a mut dyn Write) -> Self {
        let (syntax, format) = (syntax_of(&target.profile), &target.profile.format);
        let words: Vec<_> =
            part_name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let name: String = words.join(syntax.name_separator()).to_uppercase().chars().take(LONGEST_NAME).collect();
        let numbering = (Sequence::new(format, syntax.numbers_every_block()), syntax.number_prefix());
        let blocks = BlockWriter::new(format, numbering, observers.has_listing().then(Transcript::new), out);
        TapeWriter {
            target,
            syntax,
            feeds: FeedFormat::new(target),
            words: ModalWriter::new(target, blocks),
            observers,
            program: [
                (Field::Name, if name.is_empty() { "PART".into() } else { name }),
                (Field::Number, format.program_number.to_string()),
                (Field::Units, target.units.name().to_uppercase()),
            ],
        }
    }

    pub fn blocks(&mut self) -> &mut BlockWriter<'a> {
        &mut self.words.blocks
    }

    fn text(&self, value: &Value) -> String {
        let rounded = |number, decimals| (Grid::new(decimals).count(number), decimals);
        let (count, decimals) = match *value {
            Value::Whole(number) => return number.to_string(),
            Value::Length(length) => rounded(length, self.target.profile.decimals(self.target.units)),
            Value::Feed(rate) => self.feeds.count(rate),
            Value::Decimal(number, decimals) => rounded(number, decimals),
        };
        let mut text = vec![];
        push_scaled(&mut text, count, decimals, self.target.profile.format.trailing_point);
        String::from_utf8_lossy(&text).into_owned()
    }

    /// A template's blocks, with its fields filled in.
    pub fn fill(&self, template: &Template, values: &[(Field, Value)]) -> Vec<String> {
        let values = values.iter().map(|(field, value)| (*field, self.text(value)));
        template.fill(&Vec::from_iter(values.chain(self.program.iter().cloned())))
    }

    pub fn write(&mut self, template: &Template, values: &[(Field, Value)]) -> Outcome {
        let blocks = self.fill(template, values);
        self.blocks().blocks(&blocks)
    }

    /// Lines that take no numbers, such as `%`.
    fn write_lines(&mut self, template: &Option<Template>) -> Outcome {
        let lines = template.as_ref().map_or(vec![], |template| self.fill(template, &[]));
        lines.iter().try_for_each(|line| self.blocks().line(line))
    }

    /// The start of the program, or of a reel.
    pub fn open(&mut self) -> Outcome {
        let blocks = &self.target.profile.blocks;
        self.write_lines(&blocks.leader)?;
        let units = if self.target.units == Units::Inch { &blocks.inch } else { &blocks.mm };
        [&blocks.heading, units, &blocks.start].into_iter().flatten().try_for_each(|blocks| self.write(blocks, &[]))?;
        blocks.work_offsets.first().map_or(Ok(()), |offset| self.blocks().word(offset).end())
    }

    /// The end of the program, or of a reel. Block delete never skips it.
    pub fn close(&mut self, end: &Template) -> Outcome {
        let blocks = &self.target.profile.blocks;
        self.blocks().set_skippable(false);
        [end].into_iter().chain(&blocks.footing).try_for_each(|blocks| self.write(blocks, &[]))?;
        self.write_lines(&blocks.trailer)
    }
}
