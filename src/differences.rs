//! Where a list's text differs from what was written.

use crate::{fold, Difference, Slip};

/// The fewest slips that turn `listed` into `written`. Width and hyphen forms are no difference.
pub fn between(written: &str, listed: &str) -> Vec<Difference> {
    let written = Vec::from_iter(fold(written).chars());
    let spelled = Vec::from_iter(listed.chars());
    // A character may fold to several, or to none. Each keeps its place in the list's spelling.
    let folded = |(index, character): (usize, &char)| {
        Vec::from_iter(fold(&character.to_string()).chars().map(|it| (it, index)))
    };
    let mut listed = Vec::from_iter(spelled.iter().enumerate().flat_map(folded));
    // A half-width voicing mark joins the kana before it only when the two are folded together.
    listed.dedup_by(|mark, kana| {
        let joined = unicode_normalization::char::compose(kana.0, mark.0);
        kana.0 = joined.unwrap_or(kana.0);
        joined.is_some()
    });

    // The slips between the rest of each from there on.
    let mut slips = vec![vec![0; listed.len() + 1]; written.len() + 1];
    for w in (0..=written.len()).rev() {
        for l in (0..=listed.len()).rev() {
            slips[w][l] = match (written.get(w), listed.get(l)) {
                (Some(&own), Some(&(other, _))) => (slips[w + 1][l + 1]
                    + usize::from(own != other))
                .min(slips[w + 1][l].min(slips[w][l + 1]) + 1),
                _ => written.len() - w + listed.len() - l,
            };
        }
    }
    let (mut found, mut w, mut l) = (Vec::new(), 0, 0);
    while slips[w][l] > 0 {
        let (own, other) = (written.get(w), listed.get(l));
        let after = |w: usize, l: usize| slips.get(w).and_then(|row| row.get(l)).map(|it| it + 1);
        let kind = if own.is_some() && own == other.map(|it| &it.0) {
            None
        } else if after(w + 1, l + 1) == Some(slips[w][l]) {
            Some(Slip::Wrong)
        } else if after(w + 1, l) == Some(slips[w][l]) {
            Some(Slip::Extra)
        } else {
            Some(Slip::Omitted)
        };
        let (own, index) = (
            own.filter(|_| kind != Some(Slip::Omitted)),
            other.map(|it| it.1),
        );
        let expected = index
            .filter(|_| kind != Some(Slip::Extra))
            .map(|it| spelled[it]);
        found.extend(kind.map(|kind| Difference {
            kind,
            index: index.unwrap_or(spelled.len()),
            written: own.into_iter().collect(),
            expected: expected.into_iter().collect(),
        }));
        (w, l) = (
            w + usize::from(own.is_some()),
            l + usize::from(expected.is_some()),
        );
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    fn slips(written: &str, listed: &str) -> Vec<String> {
        let show = |it: Difference| format!("{} {}>{}", it.index, it.written, it.expected);
        between(written, listed).into_iter().map(show).collect()
    }

    #[test]
    fn names_each_slip_by_its_place_in_the_lists_spelling() {
        assert_eq!(slips("錠2.5mg", "錠２５ｍｇ"), ["2 .>"]);
        assert_eq!(slips("急性中耳炎", "慢性　中耳炎症"), ["0 急>慢", "6 >症"]);
        assert_eq!(slips("II度ガス", "Ⅱ度ｶﾞｽ"), [""; 0]);
    }

    #[test]
    fn undoing_the_slips_gives_what_was_written() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..2_000 {
            let [written, listed]: [String; 2] = [(); 2].map(|()| {
                (0..random.usize(..7))
                    .map(|_| random.char('a'..='c'))
                    .collect()
            });
            let mut text = listed.clone();
            for slip in between(&written, &listed).into_iter().rev() {
                text.replace_range(slip.index..slip.index + slip.expected.len(), &slip.written);
            }
            assert_eq!(text, written, "{listed}");
        }
    }
}
