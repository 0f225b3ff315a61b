//! Errors and warnings as data, so that a late stage can still point at the input line.

use super::names::suggestion;
use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, Report};

/// A byte range in one of a position's [`Source`]s. The default is the start of its own file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// The position's own file is the first source; the project files follow from the outermost in.
    pub fn nearness(self) -> usize {
        if self.file == 0 { usize::MAX } else { self.file }
    }
}

/// The decoded text of an input file.
#[derive(Clone, Debug, Default)]
pub struct Source {
    pub name: String,
    pub text: String,
}

/// A key or a value by its file and its place in it, which are the same for all positions that read the file.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Location<'a> {
    pub file: &'a str,
    start: usize,
}

impl<'a> Location<'a> {
    pub fn of(span: Span, sources: &'a [Source]) -> Self {
        Self { file: &sources[span.file].name, start: span.start }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub span: Span,
    pub cause: String,
    pub remedy: String,
    /// Whether it is about an unknown name, which no wrong value elsewhere can cause.
    is_name: bool,
}

/// Lines longer than this are named but not shown.
const LONGEST_SHOWN_LINE: usize = 400;

impl Diagnostic {
    pub fn error(span: Span, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { severity: Severity::Error, span, cause: cause.into(), remedy: remedy.into(), is_name: false }
    }

    pub fn warning(span: Span, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, cause, remedy) }
    }

    /// The message for a terminal: `file:line:column`, cause, the line itself and the remedy.
    pub fn render(&self, sources: &[Source]) -> String {
        let word = if self.severity == Severity::Error { "error" } else { "warning" };
        let (cause, remedy) = (printable(&self.cause), printable(&self.remedy));
        let Some(source) = sources.get(self.span.file) else {
            return format!("{word}: {cause}\n  help: {remedy}\n");
        };
        let text = &source.text;
        let start = text.floor_char_boundary(self.span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |i| i + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |i| start + i);
        let line = text[..start].matches('\n').count() + 1;
        let column = text[line_start..start].chars().count() + 1;
        let name = printable(&source.name);
        let mut out = format!("{name}:{line}:{column}: {word}: {cause}\n");
        let shown = &text[line_start..line_end];
        let plain = !shown.chars().any(|c| c.is_control() && c != '\t');
        if self.span.end > start && shown.len() <= LONGEST_SHOWN_LINE && plain {
            let end = text.floor_char_boundary(self.span.end.min(line_end));
            out += &excerpt(line, shown, start - line_start..end - line_start);
        }
        out + &format!("  help: {remedy}\n")
    }
}

/// The whole line under its number, with a part of it underlined.
fn excerpt(number: usize, line: &str, part: std::ops::Range<usize>) -> String {
    let above = number - 1;
    let report = Report::new(
        MietteDiagnostic::new("").with_label(LabeledSpan::underline(above + part.start..above + part.end)),
    )
    .with_source_code("\n".repeat(above) + line);
    // Without a line of context, miette would show only the underlined part.
    let handler = GraphicalReportHandler::new_themed(GraphicalTheme::none()).with_context_lines(1);
    let mut out = String::new();
    if handler.render_report(&mut out, report.as_ref()).is_err() {
        return String::new();
    }
    let rows = out.lines().skip_while(|row| !row.trim_start().starts_with(&format!("{number} |")));
    rows.take(2).flat_map(|row| [row, "\n"]).collect()
}

/// Users' text without the control characters that a terminal would obey.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// The diagnostics of one position.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    kept: Vec<Diagnostic>,
    /// Counts the errors that were not kept too.
    errors_met: usize,
}

/// More than this many come from one mistake repeated down a table.
const MOST: usize = 200;

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.errors_met += usize::from(diagnostic.severity == Severity::Error);
        if self.has_room(diagnostic.severity) && !self.kept.contains(&diagnostic) {
            self.kept.push(diagnostic);
        }
    }

    fn has_room(&self, severity: Severity) -> bool {
        self.kept.iter().filter(|d| d.severity == severity).count() < MOST
    }

    pub fn error(&mut self, span: Span, cause: impl Into<String>, remedy: impl Into<String>) {
        self.push(Diagnostic::error(span, cause, remedy));
    }

    pub fn warn(&mut self, span: Span, cause: impl Into<String>, remedy: impl Into<String>) {
        self.push(Diagnostic::warning(span, cause, remedy));
    }

    /// Reports a name that is not among the known ones, once however often it is used.
    pub fn unknown<'a>(
        &mut self,
        span: Span,
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) {
        self.unknown_with(span, format!("unknown {what} `{name}`"), || suggestion(name, known));
    }

    pub fn unknown_with(&mut self, span: Span, cause: String, remedy: impl FnOnce() -> String) {
        if self.has_room(Severity::Error) && self.kept.iter().all(|d| d.cause != cause) {
            self.kept.push(Diagnostic { is_name: true, ..Diagnostic::error(span, cause, remedy()) });
        }
        self.errors_met += 1;
    }

    /// Runs checks on values of which some are stand-ins, and keeps only the unknown names that they find.
    pub fn names_only(&mut self, checks: impl FnOnce(&mut Diagnostics)) {
        let mut found = Diagnostics::default();
        checks(&mut found);
        for name in found.kept.into_iter().filter(|d| d.is_name) {
            self.unknown_with(name.span, name.cause, || name.remedy);
        }
    }

    pub fn errors_met(&self) -> usize {
        self.errors_met
    }

    /// Keeps the error of a result and passes its value on.
    pub fn keep<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    pub fn first_error(&self) -> Option<&Diagnostic> {
        self.kept.iter().filter(|d| d.severity == Severity::Error).min_by_key(|d| d.span)
    }

    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    pub fn has_errors(&self) -> bool {
        self.errors_met > 0
    }

    /// The messages in the order of their lines.
    pub fn render(&self, sources: &[Source]) -> Vec<String> {
        let mut sorted: Vec<_> = self.kept.iter().collect();
        sorted.sort_by_key(|d| d.span);
        sorted.iter().map(|d| d.render(sources)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_names_and_shows_its_line() {
        let sources = [Source { name: "a.toml".into(), text: "x = 1\nspna = 16\n".into() }];
        let span = Span { file: 0, start: 6, end: 10 };
        let text =
            Diagnostic::error(span, "unknown key", suggestion("spna", ["rise", "span"])).render(&sources);
        assert!(text.starts_with("a.toml:2:1: error: unknown key\n"), "{text}");
        assert!(text.contains("2 | spna = 16") && text.contains("did you mean `span`"), "{text}");
    }
}
