//! Model-written quick forms of common components, as fast writers abbreviate them.

use super::random::Random;
use super::Stroke;
use karute_ink::internals::geometry::{vec2, Bounds};

/// Where a quick form applies.
#[derive(PartialEq)]
enum Place {
    Anywhere,
    /// Only as a narrow left-hand radical.
    Left,
}

/// Each form is strokes parted by `|`; each point is two digits, x then y, in the component's box.
const QUICK_FORMS: &[(&str, Place, &[&str])] = &[
    (
        "氵",
        Place::Anywhere,
        &[
            "30 71|23 19 95",
            "30 61 23 46 29 95",
            "40 29 96",
            "20 71|34 27 39 86",
        ],
    ),
    ("冫", Place::Anywhere, &["20 62 29 95"]),
    (
        "灬",
        Place::Anywhere,
        &[
            "05 94",
            "08 22 47 52 77 82 98",
            "08 12|42 57|82 98",
            "09 13 54 83 97",
        ],
    ),
    (
        "言",
        Place::Left,
        &[
            "40 61|03 63 48 49 97",
            "40 61|02 92|24 74 26 76 27 39 88",
            "40 61|02 82 34 65 36 39 87",
            "40 61|02 92|54 49 87",
        ],
    ),
    (
        "門",
        Place::Anywhere,
        &[
            "01 09|20 31|40 90 99 78",
            "01 09|01 91 99 78|40 42",
            "00 09|20 32 41 90 99 78",
            "01 09|30 42|21 90 99 88",
        ],
    ),
    (
        "糸",
        Place::Left,
        &[
            "60 13 53|82 15 85|09 97",
            "60 13 63 15 85 19 97",
            "60 13 54 82 15 85|55 59|27 08|77 98",
            "60 13 54 82 15 85|17 09|47 59|77 98",
        ],
    ),
    (
        "疒",
        Place::Anywhere,
        &[
            "50 51|21 91|21 26 09|03 14 06 25",
            "50 51|91 21 26 09|03 15",
            "50 51 21 91|21 26 09|03 05 24",
        ],
    ),
    (
        "口",
        Place::Anywhere,
        &[
            "20 05 29 79 95 70 20",
            "00 19|01 90 78 29 99",
            "00 18 11 81 86 28",
            "01 29 88 92 31",
        ],
    ),
    (
        "日",
        Place::Anywhere,
        &["00 09|00 90 99|24 64 18 88", "00 09|00 90 99 35 64 19 99"],
    ),
    (
        "月",
        Place::Left,
        &[
            "20 26 09|20 90 99 78|43 64 36 75",
            "20 26 09|20 90 99 78|53 56",
        ],
    ),
    ("目", Place::Anywhere, &["00 09|00 90 99|23 63 26 66 19 99"]),
    (
        "心",
        Place::Anywhere,
        &["13 08 32 48 78 51 94", "03 18|23 48 78 53|61 94"],
    ),
    (
        "忄",
        Place::Anywhere,
        &["13 05|50 59 52 93", "03 15 92|50 59"],
    ),
    (
        "扌",
        Place::Anywhere,
        &["13 92|50 59 06 94", "13 92 50 59 27 95"],
    ),
    (
        "木",
        Place::Left,
        &["03 92|60 69 63 07 95", "03 92|60 69|63 07 85"],
    ),
    (
        "彳",
        Place::Anywhere,
        &["80 13 73 45 49", "70 22 73 16 55 59"],
    ),
    (
        "⻌",
        Place::Anywhere,
        &[
            "10 21|13 27 08 48 99",
            "10 21|03 23 17 38 99",
            "10 21|03 23 04 25 07|08 27 58 99",
            "11 17 38 99",
        ],
    ),
    (
        "艹",
        Place::Anywhere,
        &["21 35|70 65|08 97", "04 94|30 39 71 69"],
    ),
    (
        "金",
        Place::Left,
        &[
            "50 03|32 82|24 84|16 86|44 49 97",
            "50 03 52 82 24 84 16 86|43 49 97",
        ],
    ),
    (
        "⻖",
        Place::Anywhere,
        &["10 90 43 85 36|10 19", "10 82 55|10 19"],
    ),
];

/// A quick form of the named component in its box, if it has one.
pub fn quick_form(name: &str, bounds: Bounds, random: &mut Random) -> Option<Vec<Stroke>> {
    let (_, place, forms) = QUICK_FORMS.iter().find(|(radical, ..)| *radical == name)?;
    let on_left = bounds.max.x < 0.55 && bounds.height() > 1.5 * bounds.width();
    if *place == Place::Left && !on_left {
        return None;
    }
    let point = |digits: &str| {
        let share = |at: usize| f32::from(digits.as_bytes()[at] - b'0') / 9.0;
        bounds.min + vec2(share(0) * bounds.width(), share(1) * bounds.height())
    };
    Some(
        random
            .pick(forms)
            .split('|')
            .map(|stroke| stroke.split(' ').map(point).collect())
            .collect(),
    )
}
