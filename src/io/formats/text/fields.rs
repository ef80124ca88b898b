//! Splits text into fields without holding a row, however many fields it has.

use std::borrow::Cow;

pub struct Fields<'a> {
    rest: &'a str,
    separator: u8,
    /// The line that `rest` starts in, from 0.
    line: usize,
    /// That of the next field, or `None` between rows.
    column: Option<usize>,
}

pub struct TextField<'a> {
    pub column: usize,
    pub text: Cow<'a, str>,
    /// A quotation mark has taken in a line end, and is not closed at the end of the field.
    pub is_left_open: bool,
}

impl<'a> Fields<'a> {
    pub fn new(text: &'a str, separator: u8) -> Self {
        Fields { rest: text.trim_start_matches('\u{feff}'), separator, line: 0, column: None }
    }

    /// Goes to the next line that is not empty. Gives its index, and the text from there on.
    pub fn next_row(&mut self) -> Option<(usize, &'a str)> {
        while self.next_field().is_some() {}
        self.line += line_ends(self.take_while(|byte| matches!(byte, b'\r' | b'\n')));
        self.column = Some(0);
        (!self.rest.is_empty()).then_some((self.line, self.rest))
    }

    /// The next field of the row. Empty ones are passed over, except for the last.
    pub fn next_field(&mut self) -> Option<TextField<'a>> {
        let separator = self.separator;
        let column = self.column? + self.take_while(|byte| byte == separator).len();
        let (text, is_left_open) = match self.take_byte(b'"') {
            true => self.quoted(),
            false => (self.bare().into(), false),
        };
        self.column = self.take_byte(separator).then_some(column + 1);
        Some(TextField { column, text, is_left_open })
    }

    fn bare(&mut self) -> &'a str {
        let separator = self.separator;
        self.take_while(|byte| byte != separator && byte != b'\r' && byte != b'\n')
    }

    /// Whatever follows the closing mark belongs to the field too.
    fn quoted(&mut self) -> (Cow<'a, str>, bool) {
        let mut text = Cow::Borrowed(self.take_while(|byte| byte != b'"'));
        let mut is_closed = self.take_byte(b'"');
        while self.take_byte(b'"') {
            text.to_mut().push('"');
            text += self.take_while(|byte| byte != b'"');
            is_closed = self.take_byte(b'"');
        }
        let (lines, tail) = (line_ends(&text), self.bare());
        self.line += lines;
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n").into();
        }
        (text + tail, lines > 0 && !(is_closed && tail.is_empty()))
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a str {
        let end = self.rest.bytes().position(|byte| !wanted(byte)).unwrap_or(self.rest.len());
        let taken;
        (taken, self.rest) = self.rest.split_at(end);
        taken
    }

    fn take_byte(&mut self, wanted: u8) -> bool {
        let is_there = self.rest.as_bytes().first() == Some(&wanted);
        self.rest = &self.rest[usize::from(is_there)..];
        is_there
    }
}

/// CR LF counts once.
fn line_ends(text: &str) -> usize {
    let (mut count, mut before) = (0, 0);
    for byte in text.bytes() {
        count += usize::from(byte == b'\r' || (byte == b'\n' && before != b'\r'));
        before = byte;
    }
    count
}
