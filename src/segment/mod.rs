//! Ink to a lattice of candidate characters.

mod aside;
mod choice;
pub mod cuts;
mod framed;
mod insertion;
mod lattice;
mod layout;
mod level;
mod ligature;
mod line;
mod mark;
mod order;
mod steady;
pub mod strike;
mod trace;

use crate::classify::line::LineNetwork;
use crate::classify::{Cache, Classifier, Order, Scores};
use crate::fingerprint::Fingerprint;
use crate::geometry::Bounds;
use crate::sorted::Sorted;
use crate::{Ink, Point};
pub use choice::Choice;
use framed::Framed;
pub use framed::Glimpse;
pub use lattice::{detours, Edge, Lattice, Lengths, LONGEST_COUNTED};
use line::Held;
pub use line::{Line, Span};
use mark::Mark;
use std::sync::Arc;
pub use steady::Steadier;
pub use trace::{bounds_of, fingerprint, unit_square, Trace, TAP};
use trace::{halved, placed, Frame, Role};

/// Sizes are taken in this many steps to a doubling, so that one more stroke seldom changes them.
const SIZE_STEPS: f64 = 8.0;
/// No note has more lines. It bounds the line network's time on a page of scribbles.
const MOST_FRAMED_LINES: usize = 100;

/// Strokes that the writer has said are one character.
pub struct Pinned<'a> {
    pub character: char,
    pub strokes: &'a [usize],
}

/// Which strokes make each line.
pub struct Arrangement {
    pub vertical: bool,
    pub order: Order,
    rows: Vec<Row>,
    /// For each stroke.
    pins: Vec<Held>,
    roles: Vec<Role>,
}

/// What a line is looked at with.
pub struct Networks<'a> {
    pub classifier: &'a dyn Classifier,
    /// Without it, the line is cut by geometry alone.
    pub line: Option<&'a LineNetwork>,
    pub asks_for_a_number: bool,
    pub cache: &'a mut Cache,
}

/// All that a line depends on, besides its ink.
struct Row {
    strokes: Vec<usize>,
    /// About one character, in the ink's halved coordinates.
    unit: f64,
    /// The size of other lines' characters, in that unit.
    usual: Option<f32>,
}

/// A line that was found in an image.
#[cfg(feature = "paper")]
pub struct KnownLine {
    pub strokes: std::ops::Range<usize>,
    /// The height of its characters, in the ink's unit.
    pub size: f32,
}

/// The nearest of the steps that lead up and down from `start`.
fn in_steps(size: f64, start: f64) -> f64 {
    let steps = ((size.log2() - start.log2()) * SIZE_STEPS).round();
    (start.log2() + steps / SIZE_STEPS).exp2().min(f64::MAX)
}

impl Arrangement {
    /// Nothing for ink without a point.
    pub fn of(ink: &Ink, pinned: &[Pinned]) -> Option<Self> {
        let mut pins = vec![None; ink.strokes().len()];
        for (index, pin) in pinned.iter().enumerate() {
            for &stroke in pin.strokes {
                pins[stroke] = Some((index, pin.character));
            }
        }
        let frames = ink
            .strokes()
            .iter()
            .map(|it| Frame::around(it.iter().map(halved)));
        let frames = Vec::from_iter(frames);
        let drawn = (0..frames.len()).filter(|&at| !ink.strokes()[at].is_empty());
        let whole = Frame::around(
            drawn
                .clone()
                .flat_map(|at| [frames[at].low, frames[at].high]),
        );
        let extent = whole.extent();
        let at = |point: &Point| placed(halved(point), whole.low, extent);
        let marks = Vec::from_iter(drawn.map(|stroke| {
            let corners = [frames[stroke].low, frames[stroke].high];
            let [min, max] = corners.map(|it| placed(it, whole.low, extent));
            let [width, height] = [0, 1].map(|it| corners[1][it] - corners[0][it]);
            let points = &ink.strokes()[stroke];
            let steps = points.windows(2);
            let travel = steps.map(|it| (halved(&it[1])[1] - halved(&it[0])[1]).abs());
            Mark {
                stroke,
                bounds: Bounds { min, max },
                gap: (at(&points[points.len() - 1]) - at(&points[0])).length(),
                share: mark::share_of_a_character(width, height, travel.sum()),
            }
        }));
        marks.first()?;

        let mut roles = Vec::from_iter(
            pins.iter()
                .map(|it| it.map_or(Role::Plain, |_| Role::Pinned)),
        );
        let points = |stroke: usize| ink.strokes()[stroke].iter().map(at).collect();
        let layout = layout::find(marks, points, &mut roles);
        // Short ink is all read again with each stroke, and so can have its exact size.
        let is_short = |row: &layout::Row| row.unit * level::SETTLED_CHUNKS as f32 > 1.0;
        let is_exact = matches!(&layout.rows[..], [only] if is_short(only));
        let row = |row: layout::Row| {
            let exact = (f64::from(row.unit) * extent).clamp(f64::MIN_POSITIVE, f64::MAX);
            let start = frames[row.strokes[0]].extent();
            let unit = if is_exact {
                exact
            } else {
                in_steps(exact, start)
            };
            let usual = row
                .usual
                .map(|it| in_steps(f64::from(it) * (exact / unit), 1.0) as f32);
            Row {
                strokes: row.strokes,
                unit,
                usual,
            }
        };
        let rows = layout.rows.into_iter().map(row).collect();
        Some(Self {
            vertical: layout.vertical,
            order: Order::Written,
            rows,
            pins,
            roles,
        })
    }

    /// For strokes that were traced from an image. Their order could not tell lines apart, so the
    /// lines are given.
    #[cfg(feature = "paper")]
    pub fn traced(ink: &Ink, known: &[KnownLine], vertical: bool) -> Option<Self> {
        let row = |known: &KnownLine| Row {
            strokes: known.strokes.clone().collect(),
            unit: f64::from(known.size) / 2.0,
            usual: Some(mark::SIZE_PER_HEIGHT),
        };
        let rows = Vec::from_iter(known.iter().filter(|it| !it.strokes.is_empty()).map(row));
        let pins = vec![None; ink.strokes().len()];
        (!rows.is_empty()).then_some(Self {
            vertical,
            order: Order::Unknown,
            rows,
            // Marks on paper are found in the image.
            roles: vec![Role::Pinned; pins.len()],
            pins,
        })
    }

    /// Whether ink that is larger than a tap was left out of every line, or a line was added to.
    pub fn has_marks(&self) -> bool {
        let is_ring = |at: usize| self.roles.contains(&Role::Circled(at));
        let is_mark = |(at, role): (usize, &Role)| match role {
            Role::Aside => !is_ring(at),
            Role::Long => self
                .rows
                .iter()
                .all(|it| it.strokes.binary_search(&at).is_err()),
            _ => !role.is_writing(),
        };
        self.roles.iter().enumerate().any(is_mark)
    }

    pub fn lines(&self) -> usize {
        self.rows.len()
    }

    /// Names all that [`Self::line`] depends on, from each stroke's own fingerprint.
    pub fn fingerprint(&self, line: usize, strokes: &[Fingerprint]) -> Fingerprint {
        let row = &self.rows[line];
        let usual = row.usual.map_or(0, f32::to_bits).into();
        let flags = [
            self.vertical,
            self.order == Order::Written,
            self.is_last(line),
        ];
        let each = row.strokes.iter().flat_map(|&at| {
            let pin = self.pins[at].map_or(0, |(pin, it)| (pin as u64 + 1) << 32 | u64::from(it));
            [at as u64, strokes[at].value(), pin, self.roles[at].number()]
        });
        let numbers = [row.unit.to_bits(), usual]
            .into_iter()
            .chain(flags.map(u64::from));
        Fingerprint::of(numbers.chain(each))
    }

    /// The line network knows a pen's strokes in a row, and nothing else.
    pub fn may_be_framed(&self) -> bool {
        !self.vertical && self.order == Order::Written
    }

    /// Whether the ink is one ring around a character or two.
    pub fn is_circled(&self) -> bool {
        let mut roles = self
            .rows
            .iter()
            .flat_map(|it| &it.strokes)
            .map(|&it| self.roles[it]);
        let first = roles.next();
        matches!(first, Some(Role::Circled(_))) && roles.all(|it| Some(it) == first)
    }

    pub fn is_last(&self, line: usize) -> bool {
        line + 1 == self.rows.len()
    }

    /// All of a line's strokes, level and in writing order, and the turn that was taken out.
    pub fn levelled(&self, line: usize, ink: &Ink) -> (Vec<Trace>, f32) {
        let Row {
            strokes,
            unit,
            usual,
        } = &self.rows[line];
        let origin = halved(&ink.strokes()[strokes[0]][0]);
        let trace = |&stroke: &usize| {
            let points = ink.strokes()[stroke]
                .iter()
                .map(|it| placed(halved(it), origin, *unit));
            Trace::new(
                stroke,
                0,
                points.map(|it| layout::along(it, self.vertical)).collect(),
            )
        };
        let mut traces = Vec::from_iter(strokes.iter().map(trace));
        let may_go_on = self.is_last(line) && self.order == Order::Written;
        let counts = |it: &Trace| self.roles[it.stroke].is_writing();
        let slope = level::level(&mut traces, counts, *usual, (self.vertical, may_go_on));
        (traces, slope)
    }

    /// Those strokes as they are to be read: in order, without what is struck out, and with what is added.
    pub fn revised(
        &self,
        mut traces: Vec<Trace>,
        classify: Option<strike::Classify>,
    ) -> (Vec<Trace>, strike::Struck) {
        let role = |it: &Trace| self.roles[it.stroke];
        let added = Vec::from_iter(traces.extract_if(.., |it| {
            matches!(role(it), Role::Inserted(_) | Role::Caret(_))
        }));
        let boxes = Vec::from_iter(traces.iter().map(|it| (it.stroke, it.bounds)));
        let struck = strike::remove(&mut traces, role, classify);
        for circled in traces.chunk_by_mut(|a, b| role(a) == role(b)) {
            if matches!(role(&circled[0]), Role::Circled(_)) {
                level::enlarge(circled);
            }
        }
        let mut ordered = order::by_place(traces);
        let first = |it: &Trace| role(it).number() as u32;
        for addition in added.chunk_by(|a, b| first(a) == first(b)) {
            let (caret, own): (Vec<_>, _) = addition
                .iter()
                .cloned()
                .partition(|it| matches!(role(it), Role::Caret(_)));
            insertion::place(&mut ordered, own, caret.first());
        }
        let gone = boxes.iter().filter(|it| struck.strokes.contains(&it.0));
        strike::close_up(&mut ordered, &Vec::from_iter(gone.map(|it| it.1)));
        if ordered.iter().any(|it| self.pins[it.stroke].is_some()) {
            ordered = gather_pinned(ordered, &self.pins);
        }
        (ordered, struck)
    }

    /// A line in pieces. It has none if all of it is struck out.
    pub fn line(&self, line: usize, ink: &Ink, mut networks: Option<Networks>) -> Line {
        let (strokes, slope) = self.levelled(line, ink);
        let (strokes, struck) = match &mut networks {
            Some(Networks {
                classifier, cache, ..
            }) => {
                let classify =
                    &mut |strokes: &[usize]| as_one_character(strokes, ink, *classifier, cache);
                self.revised(strokes, Some((*classifier, classify)))
            }
            None => self.revised(strokes, None),
        };
        let networks = networks.filter(|_| self.may_be_framed() && line < MOST_FRAMED_LINES);
        let mut framed = networks
            .and_then(|it| Framed::of(&strokes, (it.line?, it.asks_for_a_number), it.cache));
        let traces = ligature::split(strokes, |at, trace, links| {
            let may_split = self.pins[trace.stroke].is_none();
            links.retain(|_| may_split);
            framed
                .iter_mut()
                .for_each(|it| it.complete(at, links, may_split));
        });
        Line {
            pins: traces.iter().map(|it| self.pins[it.stroke]).collect(),
            rings: traces
                .iter()
                .map(|it| match self.roles[it.stroke] {
                    Role::Circled(ring) => Some(ring),
                    _ => None,
                })
                .collect(),
            traces,
            framed,
            struck,
            slope,
            vertical: self.vertical,
            order: self.order,
        }
    }
}

/// What the classifier makes of some whole strokes.
pub fn as_one_character(
    strokes: &[usize],
    ink: &Ink,
    classifier: &dyn Classifier,
    cache: &mut Cache,
) -> Arc<Scores> {
    let own = Vec::from_iter(strokes.iter().map(|&at| &ink.strokes()[at]));
    let name = Fingerprint::of(own.iter().map(|it| fingerprint(it).value()));
    cache.scores(name, classifier, Order::Written, || unit_square(&own))
}

/// Moves the strokes of each pin next to its first.
fn gather_pinned(traces: Vec<Trace>, pins: &[Held]) -> Vec<Trace> {
    let held: Vec<_> = traces.iter().map(|trace| pins[trace.stroke]).collect();
    let place = |at: usize| {
        held[at]
            .and_then(|pin| held.iter().position(|&p| p == Some(pin)))
            .unwrap_or(at)
    };
    let mut placed: Vec<(usize, Trace)> = traces
        .into_iter()
        .enumerate()
        .map(|(at, trace)| (place(at), trace))
        .collect();
    placed.order_by_key(|entry| entry.0);
    placed.into_iter().map(|entry| entry.1).collect()
}
