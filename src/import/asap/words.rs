//! An ASAP file's numbers, which only their order gives a meaning.

use std::ops::RangeInclusive;

use littoral_messages::{Error, Message, Result, error};

/// A row for each year.
pub(super) type Rows = Vec<Vec<f64>>;

pub(super) struct Words<'a> {
    words: Box<dyn Iterator<Item = (usize, &'a str)> + 'a>,
    line: usize,
    /// The part of the file that is being read.
    pub part: Message,
}

impl<'a> Words<'a> {
    pub fn new(text: &'a str) -> Self {
        let words = (1..).zip(text.lines()).flat_map(|(number, line)| {
            let data = line.split('#').next().unwrap_or_default();
            let words = data.split(|c: char| c.is_whitespace() || c == ',');
            words.filter(|word| !word.is_empty()).map(move |word| (number, word))
        });
        Self { words: Box::new(words), line: 0, part: Message::NONE }
    }

    /// Places an error at the last number read.
    pub fn locate(&self, error: Error) -> Error {
        error.at_line(self.line)
    }

    pub fn number(&mut self) -> Result<f64> {
        let (line, word) =
            self.words.next().ok_or_else(|| error!(import_asap_short, part = &self.part))?;
        self.line = line;
        let number = word.parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| self.locate(error!(import_asap_word, word, part = &self.part)))
    }

    pub fn within(&mut self, range: RangeInclusive<f64>) -> Result<f64> {
        let value = self.number()?;
        if range.contains(&value) { Ok(value) } else { Err(self.out_of_place(value)) }
    }

    pub fn out_of_place(&self, value: f64) -> Error {
        self.locate(error!(import_asap_value, value, part = &self.part))
    }

    pub fn whole(&mut self, range: RangeInclusive<usize>) -> Result<usize> {
        let value = self.within(*range.start() as f64..=*range.end() as f64)?;
        if value.fract() == 0.0 { Ok(value as usize) } else { Err(self.out_of_place(value)) }
    }

    /// Memory grows only as the file gives numbers, whatever count it claims.
    pub fn each<T>(
        &mut self,
        count: usize,
        mut read: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut all = Vec::new();
        for _ in 0..count {
            all.push(read(self)?);
        }
        Ok(all)
    }

    pub fn numbers(&mut self, count: usize) -> Result<Vec<f64>> {
        self.each(count, Self::number)
    }

    pub fn wholes(&mut self, count: usize, range: RangeInclusive<usize>) -> Result<Vec<usize>> {
        self.each(count, |words| words.whole(range.clone()))
    }

    pub fn rows(&mut self, rows: usize, width: usize, range: RangeInclusive<f64>) -> Result<Rows> {
        self.each(rows, |words| words.each(width, |words| words.within(range.clone())))
    }

    pub fn skip(&mut self, count: usize) -> Result<()> {
        (0..count).try_for_each(|_| self.number().map(drop))
    }
}
