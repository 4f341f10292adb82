//! The network has learnt that each letter makes a text less likely, and an x more so than an e.
//! Among a lexicon's entries that is not so, and this gives it back.

use super::model::TEMPERATURE;

/// From a to z, minus the log of each letter's share of the texts in training.
const SURPRISES: [f32; 26] = [
    2.5, 3.8, 3.2, 3.4, 2.4, 4.0, 3.6, 3.5, 2.6, 5.1, 4.2, 2.9, 3.4, 2.8, 2.8, 3.4, 5.2, 2.7, 2.6,
    2.8, 3.4, 4.1, 4.2, 4.3, 3.8, 4.5,
];
const MEAN_SURPRISE: f32 = 3.0;
/// What the usual letter costs.
pub const LETTER_ALLOWANCE: f32 = MEAN_SURPRISE / TEMPERATURE;

/// How much lower the network scores a character than the usual letter, whatever the ink.
pub fn rarity(character: char) -> f32 {
    let place = (character.to_ascii_lowercase() as usize).wrapping_sub('a' as usize);
    (SURPRISES.get(place)).map_or(0.0, |it| (it - MEAN_SURPRISE) / TEMPERATURE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shares_add_up_and_the_usual_letter_gains_nothing() {
        let shares = SURPRISES.map(|it| (-it).exp());
        let gains = ('a'..='z').zip(shares).map(|it| rarity(it.0) * it.1);
        assert!((shares.iter().sum::<f32>() - 1.0).abs() < 0.03);
        assert!(gains.sum::<f32>().abs() < 0.1);
        assert_eq!([rarity('X'), rarity('7')], [rarity('x'), 0.0]);
    }
}
