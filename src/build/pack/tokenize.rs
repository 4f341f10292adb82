//! Cuts text into the dictionary's words, by the least sum of IPADIC's costs.

use crate::language::dictionary::{Dictionary, Kind, WordId, BOUNDARY};
use crate::language::format::{Contents, Cost, LONGEST_KEY};
use crate::language::trie::{Unit, DIGIT};

pub struct Tokenizer<'a> {
    contents: &'a Contents,
    dictionary: &'a Dictionary,
    costs: Vec<Cost>,
}

/// The best way to a word that ends at some position.
#[derive(Clone, Copy)]
struct Arrival {
    word: WordId,
    cost: i64,
    /// The position at which the word starts, and which arrival there it follows.
    from: (usize, usize),
}

/// How many units at the start of a text, which is not empty, would be one unknown word.
pub fn unknown_length(text: &[Unit]) -> usize {
    let text = &text[..text.len().min(LONGEST_KEY - 1)];
    let kind = Kind::of(text[0]);
    let is_kind = |at: usize| text.get(at).is_some_and(|&unit| Kind::of(unit) == kind);
    // As in 38.5 and HbA1c.
    let inner = match kind {
        Kind::Number => Some(Unit::from(b'.')),
        Kind::Latin => Some(DIGIT),
        Kind::Katakana => None,
        _ => return 1,
    };
    let is_inner = |at: usize| Some(text[at]) == inner && is_kind(at + 1);
    (0..text.len())
        .take_while(|&at| is_kind(at) || is_inner(at))
        .count()
}

impl<'a> Tokenizer<'a> {
    pub fn new(contents: &'a Contents, dictionary: &'a Dictionary) -> Self {
        let stems = contents.stem_costs.iter().enumerate();
        let costs = stems.flat_map(|(stem, &cost)| dictionary.forms(stem).map(move |_| cost));
        Self {
            contents,
            dictionary,
            costs: costs.collect(),
        }
    }

    pub fn words(&self, text: &[Unit]) -> Vec<WordId> {
        let mut arrivals = vec![Vec::new(); text.len() + 1];
        arrivals[0].push(Arrival {
            word: BOUNDARY,
            cost: 0,
            from: (0, 0),
        });
        for start in 0..text.len() {
            if arrivals[start].is_empty() {
                continue;
            }
            let mut arrive = |word: WordId, end: usize| {
                let (cost, index) = self.best(&arrivals[start], word);
                let cost = cost + i64::from(self.costs[word as usize]);
                arrivals[end].push(Arrival {
                    word,
                    cost,
                    from: (start, index),
                });
            };
            let unknown_end = start + unknown_length(&text[start..]);
            let (mut cursors, mut is_known) = (vec![Dictionary::START], false);
            for end in start + 1..=text.len() {
                cursors = self.dictionary.step_all(&cursors, text[end - 1]);
                if cursors.is_empty() {
                    break;
                }
                for word in cursors
                    .iter()
                    .flat_map(|&cursor| self.dictionary.ended(cursor))
                {
                    is_known |= end == unknown_end;
                    arrive(word, end);
                }
            }
            if !is_known {
                arrive(Kind::of(text[start]).word(), unknown_end);
            }
        }
        let mut words = Vec::new();
        let mut at = (text.len(), self.best(&arrivals[text.len()], BOUNDARY).1);
        while at.0 > 0 {
            let Arrival { word, from, .. } = arrivals[at.0][at.1];
            words.push(word);
            at = from;
        }
        words.reverse();
        words
    }

    /// The cheapest arrival for a word to follow: the cost with the connection, and its index.
    fn best(&self, arrivals: &[Arrival], word: WordId) -> (i64, usize) {
        let (classes, class) = (
            usize::from(self.contents.classes),
            self.dictionary.class(word),
        );
        let connection =
            |last: WordId| self.contents.connections[self.dictionary.class(last) * classes + class];
        let costs = arrivals
            .iter()
            .map(|arrival| arrival.cost + i64::from(connection(arrival.word)));
        costs.zip(0..).min().unwrap_or_default()
    }
}
