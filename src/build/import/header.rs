//! What the columns of a clinic's own list hold, by their headers or as the caller names them.

use super::codes::{holds_icd10, is_digits};
use super::fault::{quote, Fault, Parsed};
use super::record::Record;
use super::roles::{kind_of, role_of, Named, Role};
use crate::lexicon::row::{ICD10, RECEIPT};
use crate::message::message;
use crate::EntryKind;

/// The roles that can be the name, the strongest first.
const NAMING: [Role; 5] = [
    Role::Wording,
    Role::Name,
    Role::Modifier,
    Role::Label,
    Role::Standard,
];

fn is_data(cell: &str) -> bool {
    is_digits(cell) || (holds_icd10(cell) && role_of(cell).is_none())
}

/// How many headers a row has that are known; 0 unless one is for names and no cell is data.
pub(super) fn score(record: &Record) -> usize {
    let roles: Vec<Role> = record.filled().filter_map(role_of).collect();
    let is_header = NAMING.iter().any(|role| roles.contains(role)) && !record.filled().any(is_data);
    if is_header {
        roles.len()
    } else {
        0
    }
}

/// The rows that make one header with the row at `at`. A header of two rows has cells merged over
/// both or, once saved as text, nothing under the name's header and known headers beside it.
pub(super) fn rows_of(records: &[Record], at: usize) -> std::ops::Range<usize> {
    let joins = |upper: usize| {
        let (Some(upper), Some(lower)) = (records.get(upper), records.get(upper + 1)) else {
            return false;
        };
        let names =
            |column: usize| role_of(upper.cell(column)).is_some_and(|it| NAMING.contains(&it));
        let is_merged = lower
            .continued
            .iter()
            .any(|&column| role_of(upper.cell(column)).is_some());
        let hangs = (0..upper.cells.len())
            .any(|column| names(column) && lower.cell(column).is_empty())
            && lower
                .filled()
                .any(|cell| role_of(cell).is_some_and(|role| !NAMING.contains(&role)));
        (is_merged || hangs) && !lower.written().any(is_data)
    };
    let first = (0..at).rev().take_while(|&upper| joins(upper)).last();
    first.unwrap_or(at)..at + 1 + (at..).take_while(|&upper| joins(upper)).count()
}

/// One title for each column of a header of any number of rows.
pub(super) fn titles(rows: &[Record]) -> Vec<String> {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let mut titles = vec![String::new(); width];
    for row in rows {
        // A title above several columns stands in the first of them.
        let mut group = String::new();
        for (column, title) in titles.iter_mut().enumerate() {
            if !title.is_empty() {
                group = title.clone();
            }
            let lower = row.cell(column);
            if lower.is_empty() || row.continued.contains(&column) {
                continue;
            }
            let joined = format!("{group}{lower}");
            let is_repeated = row.filled().filter(|&cell| cell == lower).count() > 1;
            *title = match (role_of(&joined), role_of(lower)) {
                (Some(_), _) => joined,
                (None, None) if is_repeated => joined,
                _ => lower.into(),
            };
        }
    }
    titles
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Column {
    Known(Role),
    /// Kept as a code under its header.
    Own(String),
    Unnamed,
}

#[derive(Debug, Clone)]
pub(super) struct Header {
    /// Exactly one has the role `Name`.
    pub columns: Vec<Column>,
    /// The headers as written; empty if the list has none.
    pub titles: Vec<String>,
    pub is_manbyo: bool,
    pub is_of_modifiers: bool,
    /// What the header of the names says that they are.
    pub kind_by_name: EntryKind,
    /// What the other headers suggest.
    pub kind_by_others: EntryKind,
}

impl Header {
    pub fn implied(roles: &[Role]) -> Self {
        Self {
            columns: roles.iter().copied().map(Column::Known).collect(),
            titles: Vec::new(),
            is_manbyo: roles.contains(&Role::Standard),
            is_of_modifiers: false,
            kind_by_name: EntryKind::Disease,
            kind_by_others: EntryKind::Disease,
        }
    }

    /// A role that the caller gave to one column is taken from any other.
    pub fn parse(titles: Vec<String>, named: &[Named]) -> Parsed<Self> {
        let role = |(column, title): (usize, &String)| {
            let given = named.iter().find(|named| named.is(column, title));
            let is_given = |role: &Role| {
                let is_name = NAMING[..4].contains(role);
                (named.iter()).any(|it| it.role == *role || (is_name && it.role == Role::Name))
            };
            given
                .map(|named| named.role)
                .or_else(|| role_of(title).filter(|role| !is_given(role)))
        };
        let roles: Vec<Option<Role>> = titles.iter().enumerate().map(role).collect();
        let has = |role| roles.contains(&Some(role));
        let naming = NAMING.into_iter().find(|&role| has(role));
        let is_manbyo = naming == Some(Role::Wording) && has(Role::Standard);
        let mut header = Self {
            is_manbyo,
            is_of_modifiers: naming == Some(Role::Modifier),
            kind_by_name: EntryKind::Other,
            kind_by_others: titles
                .iter()
                .map(|title| kind_of(title))
                .max()
                .unwrap_or(EntryKind::Other),
            ..Self::implied(&[])
        };
        for (title, &role) in titles.iter().zip(&roles) {
            let column = match role {
                Some(_) if role == naming => {
                    header.kind_by_name = kind_of(title);
                    Column::Known(Role::Name)
                }
                Some(Role::Ignored) => Column::Unnamed,
                None | Some(Role::Name | Role::Modifier | Role::Label)
                    if title.is_empty() || is_manbyo =>
                {
                    Column::Unnamed
                }
                None | Some(Role::Name | Role::Modifier | Role::Label) => {
                    Column::Own(title.clone())
                }
                Some(Role::AnyCode) if has(Role::Code(RECEIPT)) => Column::Own(title.clone()),
                Some(role) => Column::Known(role),
            };
            // An entry may have several ICD-10 codes and several synonyms.
            let may_repeat = matches!(
                column,
                Column::Unnamed | Column::Known(Role::Code(ICD10) | Role::Synonyms)
            );
            if let Some(twin) = header
                .columns
                .iter()
                .position(|other| *other == column && !may_repeat)
            {
                let (first, second) = (quote(&titles[twin]), quote(title));
                return Err(Fault::ambiguous(message!(
                    "list.twin-columns",
                    first,
                    second
                )));
            }
            header.columns.push(column);
        }
        if naming.is_none() {
            return Err(unknown_columns(titles.iter().map(String::as_str)));
        }
        Ok(Self { titles, ..header })
    }

    /// The first column that has a role.
    pub fn column(&self, role: Role) -> Option<usize> {
        self.columns
            .iter()
            .position(|column| *column == Column::Known(role))
    }

    /// The cells of the columns that have a role.
    pub fn cells<'a>(&'a self, role: Role, record: &'a Record) -> impl Iterator<Item = &'a str> {
        let pairs = self.columns.iter().zip(&record.cells);
        pairs
            .filter(move |(column, _)| **column == Column::Known(role))
            .map(|(_, cell)| &**cell)
    }

    pub fn is_name_struck(&self, record: &Record) -> bool {
        (self.column(Role::Name)).is_some_and(|it| record.struck.contains(&it))
    }

    /// Blank if there is no such column.
    pub fn cell<'a>(&'a self, role: Role, record: &'a Record) -> &'a str {
        self.cells(role, record).next().unwrap_or("")
    }
}

/// The first of a row's cells, as a message lists them.
pub(super) fn listed<'a>(cells: impl Iterator<Item = &'a str>) -> String {
    const SHOWN: usize = 12;
    let cells = cells.filter(|cell| !cell.is_empty()).take(SHOWN);
    Vec::from_iter(cells.map(quote)).join(", ")
}

pub(super) fn unknown_columns<'a>(cells: impl Iterator<Item = &'a str>) -> Fault {
    let cells = listed(cells);
    Fault::ambiguous(message!("list.unknown-columns", cells))
}
