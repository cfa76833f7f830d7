//! Indented lines that stay within a width.

const WIDTH: usize = 100;
const INDENT: &str = "    ";

/// A routine's body as it grows.
pub struct Text {
    pub lines: Vec<String>,
    pub depth: usize,
}

/// The words as lines of at most `width` bytes, or of one word.
pub fn filled<'a>(words: impl Iterator<Item = &'a str>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.len() + 1 + word.len() <= width => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// A paragraph as line comments that start with `mark`, at this depth.
pub fn comment(mark: &str, paragraph: &str, depth: usize) -> Vec<String> {
    let width = WIDTH - INDENT.len() * depth - mark.len() - 1;
    let lines = filled(paragraph.split_whitespace(), width);
    lines.iter().map(|line| format!("{mark} {line}")).collect()
}

impl Text {
    pub fn line(&mut self, line: impl AsRef<str>) {
        self.lines.push(INDENT.repeat(self.depth) + line.as_ref());
    }

    pub fn blank(&mut self) {
        if self.lines.last().is_some_and(|last| !last.is_empty()) {
            self.lines.push(String::new());
        }
    }

    pub fn fits(&self, line: &str) -> bool {
        INDENT.len() * self.depth + line.len() <= WIDTH
    }

    pub fn indented(&mut self, fill: impl FnOnce(&mut Self)) {
        self.depth += 1;
        fill(self);
        self.depth -= 1;
    }

    /// A statement, which may be broken at any blank.
    pub fn fitted(&mut self, statement: &str, more: &str) {
        self.broken(&words(statement), more);
    }

    /// A statement, which may be broken between its pieces. Each line but the last ends in `more`.
    pub fn broken(&mut self, pieces: &[String], more: &str) {
        if self.fits(&pieces.join(" ")) {
            return self.line(pieces.join(" "));
        }
        let width = WIDTH - INDENT.len() * (self.depth + 1) - more.len();
        let lines = filled(pieces.iter().map(String::as_str), width);
        for (index, line) in lines.iter().enumerate() {
            let indent = if index == 0 { "" } else { INDENT };
            let end = if index + 1 == lines.len() { "" } else { more };
            self.line(format!("{indent}{line}{end}"));
        }
    }
}

pub fn words(text: &str) -> Vec<String> {
    text.split(' ').map(str::to_owned).collect()
}

/// The pieces with text before the first and after the last.
pub fn between(before: &str, mut pieces: Vec<String>, after: &str) -> Vec<String> {
    if let Some(first) = pieces.first_mut() {
        first.insert_str(0, before);
    }
    if let Some(last) = pieces.last_mut() {
        *last += after;
    }
    pieces
}
