//! Quick forms of common components, as fast writers abbreviate and reorder them.

use super::random::Random;
use super::Stroke;
use karute_ink::internals::geometry::{vec2, Bounds};
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// Each component's forms, and whether each suits only a narrow left-hand radical.
static FORMS: LazyLock<BTreeMap<&str, Vec<(bool, &str)>>> = LazyLock::new(|| {
    let mut forms: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for line in include_str!("../../glyphs/quick-parts.tsv").lines() {
        if let [name, place, ref own @ ..] = Vec::from_iter(line.split('\t'))[..] {
            let own = own.iter().map(|&form| (place == "left", form));
            forms.entry(name).or_default().extend(own);
        }
    }
    forms
});

/// A quick form of the named component in its box, if it has one.
pub fn quick_form(name: &str, bounds: Bounds, random: &mut Random) -> Option<Vec<Stroke>> {
    let on_left = bounds.max.x < 0.55 && bounds.height() > 1.5 * bounds.width();
    let &(_, form) = Some(random.pick(FORMS.get(name)?)).filter(|it| on_left || !it.0)?;
    let point = |digits: &str| {
        let share = |at: usize| f32::from(digits.as_bytes()[at] - b'0') / 9.0;
        bounds.min + vec2(share(0) * bounds.width(), share(1) * bounds.height())
    };
    let stroke = |points: &str| points.split(' ').map(point).collect();
    Some(form.split('|').map(stroke).collect())
}
