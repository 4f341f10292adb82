//! W3C InkML (Recommendation of 20 September 2011). A document is one ink.

mod context;
mod trace;
mod xml;

use super::{check_bytes, check_size, Ink, Point};
use crate::message::message;
use crate::Result;
use context::{Context, Contexts, Layout};
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use xml::{check_shape, Element};

/// The ink, and its label if it has one.
pub(super) fn parse(text: &str) -> Result<(Ink, Option<String>)> {
    check_bytes(text.len())?;
    let root = xml::parse(text.trim_start_matches('\u{FEFF}'))?;
    if root.name != "ink" {
        let message = message!("inkml.other-root", name = root.name);
        return Err(root.invalid(message));
    }
    let mut drawing = Drawing {
        contexts: Contexts::of(&root),
        traces: HashMap::new(),
        stored_points: 0,
        visits: 0,
        viewed: HashSet::new(),
        stroke_ended_by: HashMap::new(),
        strokes: Vec::new(),
        points: 0,
    };
    drawing.decode_traces(&root, Context::default(), false)?;
    drawing.draw_in_order(&root)?;
    Ok((Ink::new(drawing.strokes)?, label_of(&root)))
}

/// The element's own truth, or else those of its groups in a row.
fn label_of(element: &Element) -> Option<String> {
    let annotated = |kind| {
        let mut annotations = element.children_named("annotation");
        annotations.find(|annotation| annotation.attribute("type") == Some(kind))
    };
    let label = match annotated("truth").or_else(|| annotated("label")) {
        Some(annotation) => annotation.text.trim().to_owned(),
        None => element
            .children
            .iter()
            .filter(|child| is_ink(child))
            .filter_map(label_of)
            .collect(),
    };
    Some(label).filter(|label| !label.is_empty())
}

fn is_ink(element: &Element) -> bool {
    matches!(&*element.name, "trace" | "traceGroup" | "traceView")
}

struct Trace {
    points: Vec<Point>,
    /// Within `<definitions>`, a trace is drawn only where a view shows it.
    only_defined: bool,
}

/// What a view selects from: nested groups of runs of points.
enum Selection<'a> {
    Points(&'a Element, Range<usize>),
    Group(Vec<Selection<'a>>),
}

struct Drawing<'a> {
    contexts: Contexts<'a>,
    /// By element number.
    traces: HashMap<usize, Trace>,
    stored_points: usize,
    /// Bounds the work that views of views can ask for.
    visits: usize,
    viewed: HashSet<(usize, Range<usize>)>,
    /// The stroke that each drawn trace belongs to, for the trace that continues it.
    stroke_ended_by: HashMap<usize, usize>,
    strokes: Vec<Vec<Point>>,
    points: usize,
}

impl<'a> Drawing<'a> {
    /// Decodes each trace in the context that holds where it stands.
    fn decode_traces(
        &mut self,
        parent: &'a Element,
        mut context: Context<'a>,
        only_defined: bool,
    ) -> Result<()> {
        let in_stream = parent.name == "ink";
        for element in &parent.children {
            match &*element.name {
                "context" if in_stream => context = self.contexts.change(context, element)?,
                "traceFormat" if in_stream => context.format = Some(element),
                "definitions" => self.decode_traces(element, context, true)?,
                "traceGroup" => {
                    let context = self.contexts.inside(element, context)?;
                    self.decode_traces(element, context, only_defined)?;
                }
                "trace" => {
                    let layout = Layout::of(self.contexts.inside(element, context)?)?;
                    let points = trace::decode(element, &layout)?;
                    self.stored_points += points.len();
                    // The pen's path through the air takes memory too, but is no stroke.
                    check_size(self.traces.len() / 2, self.stored_points)
                        .map_err(|error| error.on_line(element.line))?;
                    let trace = Trace {
                        points,
                        only_defined,
                    };
                    self.traces.insert(element.number, trace);
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn draw_in_order(&mut self, parent: &'a Element) -> Result<()> {
        for element in &parent.children {
            match &*element.name {
                "trace" => self.draw(element, 0..self.traces[&element.number].points.len())?,
                "traceGroup" => self.draw_in_order(element)?,
                "traceView" => {
                    let selection = self.select(element, 0)?;
                    self.draw_view(selection)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// A view of a trace that is drawn in its own place only annotates it.
    fn draw_view(&mut self, selection: Selection<'a>) -> Result<()> {
        match selection {
            Selection::Group(parts) => parts.into_iter().try_for_each(|part| self.draw_view(part)),
            Selection::Points(trace, range) => {
                let is_new = self.traces[&trace.number].only_defined
                    && self.viewed.insert((trace.number, range.clone()));
                if is_new {
                    self.draw(trace, range)?;
                }
                Ok(())
            }
        }
    }

    fn draw(&mut self, trace: &Element, range: Range<usize>) -> Result<()> {
        if trace.attribute("type") == Some("penUp") {
            return Ok(());
        }
        let prior = match trace.attribute("continuation") {
            Some("middle" | "end") => self.contexts.ids.follow(trace, "priorRef")?,
            _ => None,
        };
        let continued = prior.and_then(|prior| self.stroke_ended_by.get(&prior.number));
        let stroke = continued.copied().unwrap_or_else(|| {
            self.strokes.push(Vec::new());
            self.strokes.len() - 1
        });
        self.points += range.len();
        check_size(self.strokes.len(), self.points).map_err(|error| error.on_line(trace.line))?;
        self.strokes[stroke].extend(&self.traces[&trace.number].points[range]);
        self.stroke_ended_by.insert(trace.number, stroke);
        Ok(())
    }

    fn select(&mut self, element: &'a Element, depth: usize) -> Result<Selection<'a>> {
        self.visits += 1;
        check_shape(depth, self.visits).map_err(|error| error.on_line(element.line))?;
        if let Some(trace) = self.traces.get(&element.number) {
            return Ok(Selection::Points(element, 0..trace.points.len()));
        }
        let whole = match self.contexts.ids.follow(element, "traceDataRef")? {
            Some(data) if is_ink(data) => self.select(data, depth + 1)?,
            Some(data) => {
                return Err(element.invalid(message!("inkml.not-viewable", name = data.name)))
            }
            None => {
                let parts = element.children.iter().filter(|child| is_ink(child));
                let parts = parts.map(|part| self.select(part, depth + 1));
                Selection::Group(parts.collect::<Result<_>>()?)
            }
        };
        let bounds = indices(element, "from").zip(indices(element, "to"));
        bounds
            .and_then(|(from, to)| narrow(whole, &from, &to))
            .ok_or_else(|| element.invalid(message!("inkml.bad-view")))
    }
}

/// `from` or `to` as a path of indices from 0, outermost first.
fn indices(view: &Element, attribute: &str) -> Option<Vec<usize>> {
    let parts = view
        .attribute(attribute)
        .into_iter()
        .flat_map(|path| path.split(':'));
    parts
        .map(|index| index.trim().parse::<usize>().ok()?.checked_sub(1))
        .collect()
}

/// Both ends are included, and a path that stops short takes all that lies below it.
fn narrow<'a>(whole: Selection<'a>, from: &[usize], to: &[usize]) -> Option<Selection<'a>> {
    if from.is_empty() && to.is_empty() {
        return Some(whole);
    }
    let bounds = |length: usize| {
        let first = from.first().copied().unwrap_or(0);
        let last = to.first().copied().or(length.checked_sub(1))?;
        (first <= last && last < length).then_some((first, last))
    };
    match whole {
        Selection::Points(..) if from.len() > 1 || to.len() > 1 => None,
        Selection::Points(trace, range) => {
            let (first, last) = bounds(range.len())?;
            Some(Selection::Points(
                trace,
                range.start + first..range.start + last + 1,
            ))
        }
        Selection::Group(parts) => {
            let (first, last) = bounds(parts.len())?;
            let kept = parts.into_iter().enumerate().take(last + 1).skip(first);
            let narrowed = kept.map(|(index, part)| {
                let from = from.get(1..).filter(|_| index == first);
                let to = to.get(1..).filter(|_| index == last);
                narrow(part, from.unwrap_or(&[]), to.unwrap_or(&[]))
            });
            narrowed.collect::<Option<_>>().map(Selection::Group)
        }
    }
}
