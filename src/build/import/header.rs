//! What the columns of a clinic's own list hold, by their English or Japanese headers.

use super::codes::{holds_icd10, is_digits};
use super::fault::{quote, Fault, Parsed};
use super::record::Record;
use crate::fold;
use crate::lexicon::row::{EXCHANGE, ICD10, KEY_NUMBER, RECEIPT, YAKKA};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Name,
    /// The name in a list of modifiers.
    Modifier,
    /// The name in MANBYO.
    Wording,
    /// The name, unless another column is; then a column of the list's own.
    Label,
    /// The name, unless another column is.
    Standard,
    Synonyms,
    Parsed,
    Frequency,
    /// MANBYO's bands of frequency.
    FrequencyLevel,
    Position,
    NeedsModifier,
    Retired,
    /// 変更区分.
    Change,
    Code(&'static str),
}

/// Each role's headers, in the form that [`simplified`] gives.
const HEADERS: &[(Role, &str)] = &[
    (Role::Name, "name names diseasename diagnosisname drugname 病名 傷病名 疾患名 疾病名 診断名 病名表記 \
        傷病名称 傷病名基本名称 基本名称 薬品名 薬剤名 医薬品名"),
    (Role::Modifier, "modifier modifiers 修飾語 修飾語名 修飾語名称 修飾語表記"),
    (Role::Wording, "出現形"),
    (Role::Label, "disease diagnosis term text word label entry display displayname drug product \
        名称 名前 品名 商品名 販売名 用語 単語 表記 表示名 見出し 項目名 症状名"),
    (Role::Standard, "standard standardname preferredname preferredterm 標準病名 標準名 標準名称 正式名称 正式名"),
    (Role::Synonyms, "synonym synonyms alias aliases 同義語 別名 別称 略語 略称"),
    (Role::Parsed, "reading kana yomi yomigana furigana 読み よみ ヨミ 読み方 読み仮名 読みがな よみがな ヨミガナ \
        ふりがな フリガナ かな カナ カナ名称 病名カナ 病名かな 病名よみ 傷病名カナ 傷病名カナ名称 病名表記カナ \
        修飾語表記カナ 出現形よみ 出現形よみ1"),
    (Role::Frequency, "frequency freq count 頻度 使用頻度 出現頻度 件数 回数 使用回数 出現回数"),
    (Role::FrequencyLevel, "頻度レベル"),
    (Role::Position, "position 位置 接続位置"),
    (Role::NeedsModifier, "needsmodifier 単独使用禁止 単独使用禁止区分"),
    (Role::Retired, "retired 廃止 廃止日 廃止年月日 廃止フラグ 削除フラグ"),
    (Role::Change, "変更区分"),
    (Role::Code(ICD10), "icd icd10 icdcode icd10code icdコード icd10コード icd102013 icd101 icd1012013"),
    (Role::Code(RECEIPT), "receipt receiptcode 傷病名コード 修飾語コード 医薬品コード レセ電算コード レセ電コード \
        レセプトコード レセプト電算コード レセ電算修飾語コード"),
    (Role::Code(KEY_NUMBER), "keynumber 病名管理番号 修飾語管理番号"),
    (Role::Code(EXCHANGE), "exchange exchangecode 交換用コード 病名交換用コード 修飾語交換用コード"),
    (Role::Code(YAKKA), "yakka 薬価基準コード 薬価基準収載医薬品コード"),
];

fn simplified(header: &str) -> String {
    let mut header = fold(header).to_ascii_lowercase();
    header.retain(|c| !"_-.・#*:()[]【】".contains(c));
    header
}

fn role_of(header: &str) -> Option<Role> {
    let find = |header: &str| {
        let header = simplified(header);
        let found = HEADERS
            .iter()
            .find(|(_, names)| names.split(' ').any(|name| name == header));
        found.map(|&(role, _)| role)
    };
    // A remark in brackets, as in 病名（必須）, leaves a name a name; but 病名（カナ） is a reading.
    find(header).or_else(|| {
        let role = find(header.split(['(', '（']).next()?)?;
        Some(if role == Role::Name {
            Role::Label
        } else {
            role
        })
    })
}

/// How many headers a row has that are known; 0 unless one is for names and no cell is data.
pub(super) fn score(record: &Record) -> usize {
    if record
        .filled()
        .any(|cell| is_digits(cell) || (holds_icd10(cell) && role_of(cell).is_none()))
    {
        return 0;
    }
    let roles: Vec<Role> = record.filled().filter_map(role_of).collect();
    let names = [
        Role::Name,
        Role::Modifier,
        Role::Wording,
        Role::Label,
        Role::Standard,
    ];
    if names.iter().any(|role| roles.contains(role)) {
        roles.len()
    } else {
        0
    }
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
    /// The headers as written, to know them when they come again; empty if the list has none.
    pub titles: Vec<String>,
    pub is_manbyo: bool,
    pub is_of_modifiers: bool,
}

impl Header {
    pub fn implied(roles: &[Role]) -> Self {
        Self {
            columns: roles.iter().copied().map(Column::Known).collect(),
            titles: Vec::new(),
            is_manbyo: roles.contains(&Role::Standard),
            is_of_modifiers: false,
        }
    }

    /// The record must have a [`score`].
    pub fn parse(record: &Record) -> Parsed<Self> {
        let titles: Vec<String> = record.cells.iter().map(|cell| cell.to_string()).collect();
        let roles: Vec<Option<Role>> = titles.iter().map(|title| role_of(title)).collect();
        let has = |role| roles.contains(&Some(role));
        let naming = [
            Role::Wording,
            Role::Name,
            Role::Modifier,
            Role::Label,
            Role::Standard,
        ];
        let naming = naming.into_iter().find(|&role| has(role));
        let is_manbyo = naming == Some(Role::Wording) && has(Role::Standard);
        let mut columns = Vec::new();
        for (title, &role) in titles.iter().zip(&roles) {
            let column = match role {
                Some(_) if role == naming => Column::Known(Role::Name),
                None | Some(Role::Name | Role::Modifier | Role::Label)
                    if title.is_empty() || is_manbyo =>
                {
                    Column::Unnamed
                }
                None | Some(Role::Name | Role::Modifier | Role::Label) => {
                    Column::Own(title.clone())
                }
                Some(role) => Column::Known(role),
            };
            // An entry may have several ICD-10 codes and several synonyms.
            let may_repeat = matches!(
                column,
                Column::Unnamed | Column::Known(Role::Code(ICD10) | Role::Synonyms)
            );
            if let Some(twin) = columns
                .iter()
                .position(|other| *other == column && !may_repeat)
            {
                let (first, second) = (quote(&titles[twin]), quote(title));
                let cause =
                    format!("the columns {first} and {second} mean the same; rename or remove one");
                return Err(Fault::ambiguous(cause).at(record.line));
            }
            columns.push(column);
        }
        let is_of_modifiers = naming == Some(Role::Modifier);
        Ok(Self {
            columns,
            titles,
            is_manbyo,
            is_of_modifiers,
        })
    }

    /// The cells of the columns that have a role.
    pub fn cells<'a>(&'a self, role: Role, record: &'a Record) -> impl Iterator<Item = &'a str> {
        let pairs = self.columns.iter().zip(&record.cells);
        pairs
            .filter(move |(column, _)| **column == Column::Known(role))
            .map(|(_, cell)| &**cell)
    }

    /// Blank if there is no such column.
    pub fn cell<'a>(&'a self, role: Role, record: &'a Record) -> &'a str {
        self.cells(role, record).next().unwrap_or("")
    }
}
