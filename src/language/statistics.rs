//! How likely a word is after a word.
//!
//! Clinical word pairs back off to general ones, and those to grammar: the chance of the word's
//! class after the last one's, times the word's share of its class. After a number, the word
//! before that number counts first, because it tells the unit.

use super::counts::{Bigram, Counts};
use super::dictionary::{Cursor, Dictionary, Kind, WordId, BOUNDARY, LISTED};
use super::format::{Class, Contents, Cost, COST_STEP};
use super::trie::{character, unit, Node, Unit, DIGIT};
use crate::probability::keep_best;

/// However little clinical text there is, one of its pairs outweighs no more general ones.
const MOST_CLINICAL_WEIGHT: f32 = 16.0;
/// How far general word pairs are trusted in a pack for clinical text.
const GENERAL_TRUST: f32 = 0.45;
/// How far clinical word pairs are: a record is never quite like the text that was counted.
const CLINICAL_TRUST: f32 = 0.8;
/// How far the pairs across a number are.
const ACROSS_TRUST: f32 = 0.9;
/// Added to a word, it makes the word that stands for any number after that one.
const THEN_NUMBER: WordId = 1 << 31;
/// The weight, in word pairs, of IPADIC's connection costs beside the counted connections of a class.
const CONNECTION_PRIOR: f32 = 200.0;
/// A connection that costs this much more is e times less likely.
const CONNECTION_SCALE: f32 = 1_600.0;
/// A stem that was seen lends this share of its weight to each of its forms.
const LENT_TO_FORMS: f32 = 0.03;
/// The weight of each [`Kind`] of unknown word, against the known words of its class.
const UNKNOWN_ODDS: [f32; 6] = [1.0, 0.02, 0.04, 0.03, 0.002, 0.1];
/// The chance that a word has nothing to do with the one before it, and that writing begins in
/// the middle of a sentence. Notes are not sentences.
const BROKEN: f32 = 0.02;
const MID_SENTENCE: f32 = 0.3;
/// The chance that writing stops after any word at all.
const BREAK_OFF: f32 = 0.01;

/// How many characters are listed as common.
const COMMON: usize = 1_500;
/// IPADIC gives rarer words a higher cost: that of an ordinary noun, and how much more makes a word e
/// times rarer.
const ORDINARY_COST: i32 = 5_600;
const RARITY_SCALE: f32 = 2_000.0;
/// A word that no text had counts as part of a sighting, by its cost: always less than one, and never
/// nothing.
const ORDINARY_UNSEEN: f32 = 0.25;
const RAREST_UNSEEN: f32 = 0.03;
const COMMONEST_UNSEEN: f32 = 0.6;
/// A pack keeps a word's frequency in steps of this many to a million words.
pub const FREQUENCY_STEP: f32 = 0.25;
/// What one in a million counts for. The texts themselves know the commonest words better.
const SIGHTINGS_PER_MILLION: f32 = 1.0;
const MOST_PER_MILLION: f32 = 200.0;
/// Where frequencies are known, a word that has none is rarer than its cost says.
const UNSEEN_AND_INFREQUENT: f32 = 0.3;

/// Which of the paper's two kinds of context are used. Only the benchmark goes without one.
#[derive(Debug, Clone, Copy)]
pub struct Links {
    pub grammar: bool,
    pub bigram: bool,
}

impl Links {
    pub const BOTH: Self = Self {
        grammar: true,
        bigram: true,
    };
}

pub struct Statistics {
    /// Each word's probability within its class.
    shares: Vec<f32>,
    class_shares: Vec<f32>,
    /// The probability of each class after each class, as the upper half of its `f32`.
    connections: Vec<u16>,
    general: Bigram,
    general_trust: f32,
    clinical: Bigram,
    across: Bigram,
    /// The log probability of the likeliest word of each stem, and under each node of the stems.
    stem_outlooks: Vec<f32>,
    node_outlooks: Vec<f32>,
    /// The words at which a phrase is complete.
    stops: Vec<WordId>,
    /// The characters of the likeliest words, each with the log probability of its likeliest.
    pub common: Vec<(char, f32)>,
}

impl Statistics {
    pub(crate) fn new(contents: &Contents, dictionary: &Dictionary) -> Self {
        let ratio = contents.general.len().max(1) as f32 / contents.clinical.len().max(1) as f32;
        let texts = [
            (&contents.general, 1.0),
            (&contents.clinical, ratio.clamp(1.0, MOST_CLINICAL_WEIGHT)),
        ];
        let classes = usize::from(contents.classes);
        // As in Kneser-Ney smoothing, a pair counts once however often it was seen.
        let mut weights = vec![0.0; dictionary.words()];
        let mut links = Vec::with_capacity(contents.general.len() + contents.clinical.len());
        let mut class_shares = vec![1.0; classes];
        for (counts, weight) in texts {
            for ((first, second), _) in counts.iter() {
                weights[second as usize] += weight;
                class_shares[dictionary.class(second)] += weight;
                if first != LISTED {
                    links.push((
                        dictionary.class(first) as Class,
                        dictionary.class(second) as Class,
                        weight,
                    ));
                }
            }
        }
        // Among the general pairs, one that begins with no word gives its second's frequency.
        let frequencies = contents.general.iter().filter(|it| it.0 .0 == LISTED);
        for ((_, word), count) in frequencies.clone() {
            let per_million = (count as f32 * FREQUENCY_STEP).min(MOST_PER_MILLION);
            weights[word as usize] += per_million * SIGHTINGS_PER_MILLION - 1.0;
        }
        let unseen = if frequencies.count() > 0 {
            UNSEEN_AND_INFREQUENT
        } else {
            1.0
        };
        normalize(&mut class_shares);
        let connections = smooth_connections(links, &contents.connections, &class_shares);
        let bigram = |counts: &Counts| Bigram::new(counts, dictionary.words(), 2.0);
        let stops = ['。', '、']
            .into_iter()
            .flat_map(|stop| dictionary.find(&[unit(stop)]));
        let mut statistics = Self {
            shares: word_shares(weights, unseen, contents, dictionary),
            class_shares,
            connections,
            general: bigram(&contents.general),
            general_trust: if contents.clinical.len() == 0 {
                CLINICAL_TRUST
            } else {
                GENERAL_TRUST
            },
            clinical: bigram(&contents.clinical),
            across: bigram(&contents.chart.across),
            stem_outlooks: Vec::new(),
            node_outlooks: Vec::new(),
            common: Vec::new(),
            stops: stops.chain([BOUNDARY]).collect(),
        };
        statistics.look_ahead(dictionary, contents.stem_costs.len());
        statistics
    }

    fn look_ahead(&mut self, dictionary: &Dictionary, stems: usize) {
        let alone = |word: usize| self.alone(dictionary, word as WordId);
        let outlook = |stem| {
            dictionary
                .forms(stem)
                .map(alone)
                .fold(f32::MIN_POSITIVE, f32::max)
                .ln()
        };
        self.stem_outlooks = (0..stems).map(outlook).collect();
        let trie = dictionary.stems();
        let mut outlooks = vec![0.0; trie.nodes()];
        for node in (0..trie.nodes() as Node).rev() {
            let here = trie
                .keys(node)
                .map(|stem| self.stem_outlooks[stem as usize]);
            let below = trie.children(node).map(|child| outlooks[child as usize]);
            outlooks[node as usize] = here.chain(below).fold(f32::MIN, f32::max);
        }
        let mut best = vec![f32::MIN; 1 << Unit::BITS];
        for node in 0..trie.nodes() as Node {
            for (&unit, child) in trie.labels(node).iter().zip(trie.children(node)) {
                best[usize::from(unit)] = best[usize::from(unit)].max(outlooks[child as usize]);
            }
        }
        let is_written = |&(unit, outlook): &(Unit, f32)| {
            outlook > f32::MIN && unit != DIGIT && !character(unit).is_control()
        };
        let written = (0..=Unit::MAX).zip(best).filter(is_written);
        self.common = written
            .map(|(unit, outlook)| (character(unit), outlook))
            .collect();
        keep_best(&mut self.common, COMMON, |common| common.1);
        self.node_outlooks = outlooks;
    }

    /// What a word that is begun is expected to score, so that it can be ranked among whole ones.
    #[inline]
    pub fn outlook(&self, cursor: Cursor) -> f32 {
        match cursor {
            Cursor::Stem(node) => self.node_outlooks[node as usize],
            Cursor::Ending { stem, .. } => self.stem_outlooks[stem as usize],
        }
    }

    /// The probability of a word, whatever came before it.
    pub fn alone(&self, dictionary: &Dictionary, word: WordId) -> f32 {
        self.class_shares[dictionary.class(word)] * self.shares[word as usize]
    }

    /// The word that stands for a number after this one. It keeps that word if what comes next depends on it.
    #[inline]
    pub fn number_after(&self, previous: WordId) -> WordId {
        if previous < THEN_NUMBER && self.across.has_seen(previous) {
            previous + THEN_NUMBER
        } else {
            Kind::Number.word()
        }
    }

    #[inline]
    pub fn probability(
        &self,
        dictionary: &Dictionary,
        previous: WordId,
        word: WordId,
        links: Links,
    ) -> f32 {
        let before_number = previous.checked_sub(THEN_NUMBER);
        let [previous, word] = [previous, word].map(|it| match it {
            THEN_NUMBER.. => Kind::Number.word(),
            _ => it,
        });
        let class = dictionary.class(word);
        let of_class = if links.grammar {
            let cell = dictionary.class(previous) * self.class_shares.len() + class;
            f32::from_bits(u32::from(self.connections[cell]) << 16)
        } else {
            self.class_shares[class]
        };
        let by_class = of_class * self.shares[word as usize];
        if !links.bigram {
            return by_class;
        }
        let refined = |bigram: &Bigram, trust: f32, coarser: f32| {
            trust * bigram.probability((previous, word), coarser) + (1.0 - trust) * coarser
        };
        let general = refined(&self.general, self.general_trust, by_class);
        let fluent = refined(&self.clinical, CLINICAL_TRUST, general);
        let fluent = before_number.map_or(fluent, |first| {
            ACROSS_TRUST * self.across.probability((first, word), fluent)
                + (1.0 - ACROSS_TRUST) * fluent
        });
        let alone = self.class_shares[class] * self.shares[word as usize];
        let broken = if previous == BOUNDARY {
            MID_SENTENCE
        } else {
            BROKEN
        };
        (1.0 - broken) * fluent + broken * alone
    }

    /// The chance that the writing ends after a word, with or without its full stop.
    pub fn ending(&self, dictionary: &Dictionary, last: WordId, links: Links) -> f32 {
        let stops = self
            .stops
            .iter()
            .map(|&stop| self.probability(dictionary, last, stop, links));
        BREAK_OFF + stops.sum::<f32>()
    }
}

fn normalize(values: &mut [f32]) {
    let scale = values.iter().sum::<f32>().recip();
    values.iter_mut().for_each(|value| *value *= scale);
}

fn word_shares(
    mut weights: Vec<f32>,
    unseen_share: f32,
    contents: &Contents,
    dictionary: &Dictionary,
) -> Vec<f32> {
    for (stem, &cost) in contents.stem_costs.iter().enumerate() {
        let rarity = (i32::from(cost) * COST_STEP - ORDINARY_COST) as f32 / RARITY_SCALE;
        let forms = &mut weights[dictionary.forms(stem)];
        let unseen = unseen_share
            * (ORDINARY_UNSEEN * (-rarity).exp()).clamp(RAREST_UNSEEN, COMMONEST_UNSEEN)
            + LENT_TO_FORMS * forms.iter().sum::<f32>();
        forms.iter_mut().for_each(|weight| *weight += unseen);
    }
    weights[LISTED as usize] = 0.0;
    let class_totals = |weights: &[f32]| {
        let mut totals = vec![f32::MIN_POSITIVE; usize::from(contents.classes)];
        for (word, weight) in (0..).zip(weights) {
            totals[dictionary.class(word)] += weight;
        }
        totals
    };
    let known = class_totals(&weights);
    for (kind, odds) in Kind::ALL.into_iter().zip(UNKNOWN_ODDS) {
        weights[kind.word() as usize] += odds * known[dictionary.class(kind.word())];
    }
    let totals = class_totals(&weights);
    for (word, weight) in (0..).zip(&mut weights) {
        *weight /= totals[dictionary.class(word)];
    }
    weights
}

/// Turns the weighted sightings of two classes in a row into probabilities, with IPADIC's costs as the prior.
fn smooth_connections(
    mut links: Vec<(Class, Class, f32)>,
    costs: &[Cost],
    class_shares: &[f32],
) -> Vec<u16> {
    let classes = class_shares.len();
    let odds: [f32; 256] = std::array::from_fn(|bits| {
        (f32::from(bits as u8 as Cost) * -COST_STEP as f32 / CONNECTION_SCALE).exp()
    });
    let odds = |cost: Cost| odds[usize::from(cost as u8)];
    // A class's connection costs are offset by its words' costs, so only their differences tell.
    let mut usual = vec![0.0; classes];
    for (row, share) in costs.chunks(classes).zip(class_shares) {
        for (usual, &cost) in usual.iter_mut().zip(row) {
            *usual += share * odds(cost);
        }
    }
    let scales: Vec<f32> = class_shares
        .iter()
        .zip(usual)
        .map(|(share, usual)| share / usual)
        .collect();
    links.sort_unstable_by_key(|link| (link.0, link.1, link.2.to_bits()));
    let (mut links, mut connections) = (
        links.into_iter().peekable(),
        Vec::with_capacity(costs.len()),
    );
    for (first, costs) in (0..).zip(costs.chunks(classes)) {
        let mut row = Vec::from_iter(
            costs
                .iter()
                .zip(&scales)
                .map(|(&cost, scale)| odds(cost) * scale),
        );
        normalize(&mut row);
        row.iter_mut().for_each(|prior| *prior *= CONNECTION_PRIOR);
        while let Some((_, second, weight)) = links.next_if(|link| link.0 == first) {
            row[usize::from(second)] += weight;
        }
        normalize(&mut row);
        connections.extend(
            row.iter()
                .map(|it| (it.to_bits().saturating_add(1 << 15) >> 16) as u16),
        );
    }
    connections
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::LanguagePack;

    #[test]
    fn the_word_before_a_number_tells_its_unit() {
        let LanguagePack {
            dictionary,
            statistics,
            ..
        } = &LanguagePack::bundled().unwrap();
        let words = |text: &str| dictionary.find(&Vec::from_iter(text.chars().map(unit)));
        let chance = |before: &str, after: &str| {
            let number = statistics.number_after(words(before)[0]);
            let each = words(after).into_iter();
            each.map(|it| statistics.probability(dictionary, number, it, Links::BOTH))
                .sum::<f32>()
        };
        assert!(chance("CEZ", "g") > 10.0 * chance("CEZ", "mg"));
        assert!(chance("PSL", "mg") > 10.0 * chance("PSL", "g"));
    }
}
