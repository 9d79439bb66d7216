//! Errors and notices that point at their place in the source.

use std::cell::OnceCell;
use std::fmt::Display;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::error::Error;
use crate::place::{Offset, Place};
use crate::text::{Hints, LINE_ENDS, Notation, Source};

/// The characters shown on each side of a place, however long its line is.
const MARGIN: usize = 40;
const MOST_PLACES: usize = 6;

pub struct Reporter<'a> {
    name: &'a str,
    source: &'a Source<'a>,
    line_starts: OnceCell<Vec<usize>>,
}

/// A part of one line, and the places within it.
struct Excerpt {
    shown: Range<usize>,
    places: Vec<Range<usize>>,
}

impl<'a> Reporter<'a> {
    pub fn new(name: &'a str, source: &'a Source<'a>) -> Self {
        Self { name, source, line_starts: OnceCell::new() }
    }

    pub fn notice(&self, notice: impl Display, statement: Offset) -> String {
        match self.source.span(Place { at: statement, argument: None }) {
            Some(span) => format!("notice: {}:{}: {notice}", self.name, self.line(span.start).0),
            None => format!("notice: {notice}"),
        }
    }

    /// An ambiguous spelling, at its line and column.
    pub fn doubt(&self, reading: &str, at: Offset) -> String {
        let start = self.source.span(Place { at, argument: None }).map_or(0, |span| span.start);
        let (line, column) = self.line_and_column(start);
        format!("notice: {}:{line}:{column}: ambiguous spelling: {reading}", self.name)
    }

    fn line_and_column(&self, at: usize) -> (usize, usize) {
        let (line, start) = self.line(at);
        (line, self.source.original()[start..at].chars().count() + 1)
    }

    /// An error with no place of its own points at the start of its statement.
    pub fn error(&self, error: &Error, statement: Offset) -> String {
        let whole = [Place { at: statement, argument: None }];
        let places = if error.places().is_empty() { &whole } else { error.places() };
        let mut spans: Vec<_> =
            places.iter().take(MOST_PLACES).filter_map(|&place| self.source.span(place)).collect();
        spans.sort_by_key(|span| span.start);
        spans.dedup();
        self.marked(error, &spans)
    }

    fn marked(&self, error: &Error, spans: &[Range<usize>]) -> String {
        let Some(first) = spans.first() else { return unplaced(error) };
        let (line, column) = self.line_and_column(first.start);
        let snippets = self.excerpts(spans).into_iter().map(|excerpt| self.snippet(excerpt));
        let origin = Origin::path(self.name).line(line).char_column(column);
        render(error, title(error).element(origin).elements(snippets))
    }

    /// The number and the start of the line that holds a byte.
    fn line(&self, at: usize) -> (usize, usize) {
        let starts = self.line_starts.get_or_init(|| {
            let text = self.source.original();
            let ends =
                text.match_indices(LINE_ENDS).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
            [0].into_iter().chain(ends.map(|(at, end)| at + end.len())).collect()
        });
        let number = starts.partition_point(|&start| start <= at);
        (number, starts[number - 1])
    }

    fn excerpts(&self, spans: &[Range<usize>]) -> Vec<Excerpt> {
        let text = self.source.original();
        let width = |characters: &mut dyn Iterator<Item = char>| -> usize {
            characters.take(MARGIN).take_while(|c| !LINE_ENDS.contains(c)).map(char::len_utf8).sum()
        };
        let mut excerpts: Vec<Excerpt> = Vec::new();
        for span in spans {
            let place = span.start..span.start + width(&mut text[span.clone()].chars());
            let start = place.start - width(&mut text[..place.start].chars().rev());
            let end = place.end + width(&mut text[place.end..].chars());
            match excerpts.last_mut() {
                Some(last) if start <= last.shown.end => {
                    last.shown.end = last.shown.end.max(end);
                    last.places.push(place);
                }
                _ => excerpts.push(Excerpt { shown: start..end, places: vec![place] }),
            }
        }
        excerpts
    }

    fn snippet(&self, excerpt: Excerpt) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
        let (text, Excerpt { shown, places }) = (self.source.original(), excerpt);
        let (line, line_start) = self.line(shown.start);
        let before = if shown.start > line_start { "..." } else { "" };
        let after =
            if text[shown.end..].starts_with(|c| !LINE_ENDS.contains(&c)) { "..." } else { "" };
        let shifted = |at| at - shown.start + before.len();
        let marks = places
            .iter()
            .map(|at| AnnotationKind::Primary.span(shifted(at.start)..shifted(at.end)));
        Snippet::source(format!("{before}{}{after}", &text[shown.clone()]))
            .line_start(line)
            .annotations(marks)
    }
}

/// An error of the library, whose spans lie in `text`.
pub fn marked_in(text: &str, error: &Error) -> String {
    let source = Source::new(text, Hints { notation: Some(Notation::Wolfram), ..Hints::default() });
    let spans = error.spans().iter().filter(|&span| text.get(span.clone()).is_some());
    Reporter::new("<text>", &source)
        .marked(error, &spans.take(MOST_PLACES).cloned().collect::<Vec<_>>())
}

pub fn unplaced(error: &Error) -> String {
    render(error, title(error))
}

fn title<'a>(error: &Error) -> Group<'a> {
    Group::with_title(Level::ERROR.primary_title(error.to_string()))
}

fn render(error: &Error, report: Group) -> String {
    // The excerpts are already short, so the renderer must not trim them again.
    let report = Renderer::plain().term_width(usize::from(u16::MAX)).render(&[report]);
    // An excerpt cannot know its column, so it has no path, and its empty path line is dropped.
    let lines = report.lines().filter(|line| line.trim() != ":::").map(str::to_owned);
    lines.chain(error.help().map(|help| format!("help: {help}"))).collect::<Vec<_>>().join("\n")
}
