//! What a lab result may have beside its number, or in its place: <0.1, 2+, (-) or 7.2↑.

/// Below, at most, above and at least: the signs before a number, and the word after one.
pub const COMPARATORS: [(&[&str], &str); 4] = [
    (&["<"], "未満"),
    (&["≦", "≤", "<="], "以下"),
    (&[">"], "超"),
    (&["≧", "≥", ">="], "以上"),
];
/// The ways to write each grade, the usual one first. Each may stand in brackets.
pub const GRADES: [&[&str]; 7] = [
    &["-", "陰性"],
    &["±", "+-", "+/-"],
    &["+", "陽性"],
    &["1+"],
    &["2+", "++"],
    &["3+", "+++"],
    &["4+", "++++"],
];
pub const ARROWS: [char; 2] = ['↑', '↓'];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Remark {
    /// One of [`COMPARATORS`], and its number.
    Bound(usize, f64),
    /// One of [`GRADES`].
    Grade(usize),
    Arrow(char),
}

/// The remark of a folded text, and the text without it. `values` reads a number with its unit.
pub fn read(text: &str, values: impl Fn(&str) -> Option<Vec<f64>>) -> Option<(Remark, &str)> {
    let arrow = text.chars().last().filter(|it| ARROWS.contains(it));
    // Beside a bound or a grade, an arrow adds nothing that the text does not keep.
    let text = text.trim_end_matches(|it| Some(it) == arrow);
    let bare = (text.strip_prefix('(').and_then(|it| it.strip_suffix(')'))).unwrap_or(text);
    if let Some(grade) = GRADES.iter().position(|forms| forms.contains(&bare)) {
        return Some((Remark::Grade(grade), ""));
    }
    for (which, (signs, word)) in COMPARATORS.into_iter().enumerate() {
        let before = signs.iter().filter_map(|sign| text.strip_prefix(sign));
        for number in before.chain(text.strip_suffix(word)) {
            if let Some(&[bound]) = values(number).as_deref() {
                return Some((Remark::Bound(which, bound), number));
            }
        }
    }
    values(text).and(arrow).map(|it| (Remark::Arrow(it), text))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn remark(text: &str) -> Option<Remark> {
        read(text, |it| Some(vec![it.parse().ok()?])).map(|it| it.0)
    }

    #[test]
    fn reads_each_way_to_write_a_remark() {
        assert_eq!(remark("<=5"), Some(Remark::Bound(1, 5.0)));
        assert_eq!(remark("400以上"), Some(Remark::Bound(3, 400.0)));
        assert_eq!(remark(">400↑"), Some(Remark::Bound(2, 400.0)));
        assert_eq!(remark("(++)"), remark("2+"));
        assert_eq!(remark("(±)"), Some(Remark::Grade(1)));
        assert_eq!(remark("3.4↓↓"), Some(Remark::Arrow('↓')));
        for plain in ["7.2", "+2", "5+", "<", "↑", "(+", "3↑↓"] {
            assert_eq!(remark(plain), None, "{plain}");
        }
    }

    #[test]
    fn a_bound_is_a_number_of_its_text() {
        let (mut random, mut bounds) = (fastrand::Rng::with_seed(7), 0);
        let alphabet = Vec::from_iter("<>=≦12.+-()↑".chars());
        for _ in 0..20_000 {
            let pick = |_| alphabet[random.usize(..alphabet.len())];
            let text = String::from_iter((0..3).map(pick));
            if let Some(Remark::Bound(_, bound)) = remark(&text) {
                let digits = bound.abs().to_string().replace("0.", ".");
                assert!(
                    text.starts_with(['<', '>', '≦']) && text.contains(&digits),
                    "{text}"
                );
                bounds += 1;
            }
        }
        assert!(bounds > 100);
    }
}
