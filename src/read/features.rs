//! All that the ranker knows of a proposal. A reader sets its own features, and the others stay zero.

use crate::model::named_numbers;

named_numbers! {
    /// What speaks for or against a proposal beyond its path's score, or the weight of each.
    Features {
        // It corrects a slip of this kind.
        omitted,
        wrong,
        extra,
        /// It was read as listed, but one character is clearly another.
        contradicted,
        completion,
        /// How many likelier completions its beginning has.
        further,
        /// It goes on from a name that is already whole.
        past_the_end,
        /// It lacks only its last character.
        one_short,
        /// It was read as any characters.
        literal,
        /// It was read as a term that is spelled like the lexicon's names.
        term,
        /// The same, over the root of their number. A short list says little of what a term looks like.
        sparse_term,
        /// It is a name with a cue.
        remarked,
        /// It is a list of names.
        several,
        /// How many commas or dots part such a list.
        commas,
        /// It is a list of entries with clear spaces between them.
        clearly_parted,
        /// It is an entry with a character turned into its opposite.
        opposite,
        /// The log of the number of characters of a reading that is no entry.
        free_length,
        /// The mean log probability of the classifier's choices for such a reading.
        free_clarity,
        /// How far an entry's most doubtful character lies below the classifier's choice.
        doubt,
        /// How many characters of an unfinished name the ink does not suggest.
        guessed,

        // Of a single character.
        /// The line network's log probability of it.
        named,
        /// The log of its share in text, among the characters that look like it.
        commonness,
        /// It is a sign, which is seldom written by itself.
        sign,
        /// How much rarer it is than a common kanji. Training shows rare ones far more often than
        /// people write them.
        rarity,

        // Of a number, which has no language to temper the ink.
        /// The classifier's log probability of all its characters.
        shape,
        length,
        /// The field has a pattern, and this is not of it.
        off_pattern,

        // Of an order.
        /// Its phrases contradict each other.
        inconsistent,
        incomplete,
        /// It has a number that is hardly ever written, or amounts that have no place.
        odd,
        /// No product has its strength or its form.
        no_such_product,
    }
}
