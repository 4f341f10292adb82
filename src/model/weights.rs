//! The two fitted sums: the score of a path, and the log odds that an answer is right.

/// Declares a struct of named numbers that an optimizer can also handle as an array.
macro_rules! named_numbers {
    ($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident,)* }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, serde::Serialize, serde::Deserialize)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: f32,)*
        }

        #[allow(dead_code)]
        impl $name {
            pub const COUNT: usize = [$(stringify!($field)),*].len();
            pub const NAMES: [&str; Self::COUNT] = [$(stringify!($field)),*];

            pub fn to_array(self) -> [f32; Self::COUNT] {
                [$(self.$field),*]
            }

            pub fn from_array([$($field),*]: [f32; Self::COUNT]) -> Self {
                Self { $($field),* }
            }
        }
    };
}
pub(crate) use named_numbers;

named_numbers! {
    /// What one character adds to a path, or the weight of each such term: equation 1 of Zhu and
    /// Nakagawa. All terms but the last are at most zero, and have weights of at least zero.
    Terms {
        /// The classifier's log probability.
        shape,
        size,
        /// Of the widest gaps inside the character.
        gap,
        /// Across the line.
        place,
        /// Space, place and size against the character before.
        pair,
        // The same five, times the candidate's primitive segments less one.
        shape_by_segment,
        size_by_segment,
        gap_by_segment,
        place_by_segment,
        pair_by_segment,
        /// The log probability of the cut after it.
        cut,
        /// The log probability of no cut inside it.
        uncut,
        /// The log probability that it is one whole character.
        whole,
        /// Minus the classifier's exposure to the shape, which takes its training prior out.
        exposure,
        /// One.
        character,
    }
}

named_numbers! {
    /// What tells whether the first answer is right, or the weight of each in its log odds.
    Signals {
        /// The margin of its score over all rivals together.
        over_all,
        /// The same, while the call is close.
        close_call,
        over_entries,
        over_literal,
        /// How far the most doubtful character of an exact entry lies below the classifier's choice.
        doubt,
        /// The mean log probability of the classifier's choices.
        clarity,
        /// One over the number of characters.
        brevity,
        corrected,
        completion,
        free,
        /// The log of the number of characters of a free reading.
        free_length,
        /// One.
        bias,
        // A model's file has weights only for those above.
        /// The classifier's log probability of the least likely character.
        #[serde(skip)]
        least_shape,
        /// The same for the classifier's own choices, which is low for a scrawl.
        #[serde(skip)]
        least_clarity,
        /// The log probability that a single character is a whole one.
        #[serde(skip)]
        whole,
        /// It has no flag and no veto.
        #[serde(skip)]
        unchallenged,
        /// The same, times its margin over all rivals.
        #[serde(skip)]
        unchallenged_lead,
    }
}
