//! The spelling under which texts are matched.

use unicode_normalization::UnicodeNormalization;

/// Folds width and hyphen forms, and drops what a pen cannot show: spaces and variation selectors.
///
/// The long-vowel mark ー stays apart from the hyphen.
pub fn fold(text: &str) -> String {
    text.nfkc()
        .filter(|&c| !is_invisible(c))
        .map(|c| match c {
            '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
            '\u{301C}' => '~',
            '\u{2018}' | '\u{2019}' | '\u{2032}' => '\'',
            '\u{201C}' | '\u{201D}' => '"',
            other => other,
        })
        .collect()
}

fn is_invisible(c: char) -> bool {
    c.is_whitespace()
        || c.is_control()
        || matches!(c, '\u{200B}'..='\u{200F}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' | '\u{E0100}'..='\u{E01EF}')
}

#[cfg(test)]
mod tests {
    use super::fold;

    #[test]
    fn folds_width_and_hyphens() {
        assert_eq!(fold("Ｂ型　肝炎"), "B型肝炎");
        assert_eq!(fold("ｷﾞﾗﾝ･ﾊﾞﾚｰ"), "ギラン・バレー");
        assert_eq!(fold("１－２−３‐４"), "1-2-3-4");
        assert_eq!(fold("Ⅱ度"), "II度");
    }
}
