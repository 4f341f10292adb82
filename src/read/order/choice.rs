//! Which products of its family a line may mean.

use super::line::Line;
use crate::lexicon::products::{Kind, Part, Product};
use crate::lexicon::EntryId;
use crate::sorted::Sorted;

/// Any drug may be ordered by the weight of its ingredient.
const ANY_FORM: &str = "mg";

#[derive(Default)]
pub struct Choice {
    /// The one that is meant. Without it, the line is offered as it was written.
    pub meant: Option<EntryId>,
    /// Those that it fits too or, if it fits none, the rest of the family. The plainest is first.
    pub others: Vec<EntryId>,
    pub fits_none: bool,
    /// The one that is meant is a variant such as CR, which the line does not say.
    pub is_a_variant: bool,
    /// The amount is in a unit that the product is not counted in.
    pub is_of_another_form: bool,
    /// All that it fits are for external use.
    pub is_applied: bool,
}

/// Whether a weight that was read as the amount may be the strength, as in ロキソニン60mg 分3.
pub fn may_lack_its_amount(line: &Line) -> bool {
    let weight = line
        .usage
        .first()
        .filter(|it| it.phrase.unit == Some(ANY_FORM));
    let Some(strength) = weight.and_then(|it| Part::strength(&it.text)) else {
        return false;
    };
    let has_it = |product: &Product| product.parts.iter().any(|own| strength.fits(own));
    !line.parts.iter().any(Part::is_strength)
        && line.family.is_none_or(|it| it.products.iter().any(has_it))
}

impl Choice {
    pub fn of(line: &Line) -> Self {
        let Some(family) = line.family else {
            return Self::default();
        };
        let is_written = |own: &Part| line.parts.iter().any(|it| it.fits(own));
        let unwritten = |product: &Product, is: fn(&Part) -> bool| {
            product
                .parts
                .iter()
                .filter(|it| is(it) && !is_written(it))
                .count()
        };
        let has =
            |product: &Product, written: &Part| product.parts.iter().any(|own| written.fits(own));
        let mut products = Vec::from_iter(
            family
                .products
                .iter()
                .filter(|it| unwritten(it, |it| it.kind == Kind::Essential) == 0),
        );
        let fits_none = !narrow(&mut products, |it| {
            line.parts.iter().all(|written| has(it, written))
        });
        if fits_none {
            narrow(&mut products, |it| {
                line.parts
                    .iter()
                    .all(|written| written.is_strength() || has(it, written))
            });
        }
        let units = Vec::from_iter(
            line.usage
                .iter()
                .filter_map(|it| it.phrase.unit)
                .filter(|&it| it != ANY_FORM),
        );
        let is_counted_so = |product: &Product| {
            let forms = Vec::from_iter(product.parts.iter().filter_map(form));
            units.iter().all(|unit| {
                forms.is_empty()
                    || forms
                        .iter()
                        .any(|form| form.0.split(',').any(|it| it == *unit))
            })
        };
        let is_of_another_form = !narrow(&mut products, is_counted_so);
        // A generic name is the entry without a maker. If the list has none, no maker is guessed.
        let has_no_maker = narrow(&mut products, |it| {
            unwritten(it, |it| it.kind == Kind::Maker) == 0
        });

        let distance = |it: &&Product| {
            let unsaid = unwritten(it, |it| matches!(it.kind, Kind::Variant | Kind::Form(..)));
            (unsaid, !it.has_receipt_code)
        };
        let strengths = |it: &Product| {
            Vec::from_iter(
                it.parts
                    .iter()
                    .filter(|it| it.is_strength())
                    .take(1)
                    .map(|it| it.text.clone()),
            )
        };
        products.order_by_key(distance);
        let is_plainest = products
            .get(1)
            .is_none_or(|next| distance(&products[0]) < distance(next));
        let has_one_strength = line.parts.iter().any(Part::is_strength)
            || products
                .windows(2)
                .all(|it| strengths(it[0]) == strengths(it[1]));
        let is_settled =
            !products.is_empty() && !fits_none && has_no_maker && is_plainest && has_one_strength;
        let mut ids = products.iter().map(|it| it.id);
        Self {
            meant: is_settled.then(|| ids.next()).flatten(),
            others: ids.collect(),
            fits_none,
            is_a_variant: is_settled && unwritten(products[0], |it| it.kind == Kind::Variant) > 0,
            is_of_another_form,
            is_applied: !products.is_empty()
                && products
                    .iter()
                    .all(|it| it.parts.iter().filter_map(form).any(|it| it.1)),
        }
    }
}

fn form(part: &Part) -> Option<(&'static str, bool)> {
    match part.kind {
        Kind::Form(units, is_applied) => Some((units, is_applied)),
        _ => None,
    }
}

/// Keeps those of which something holds, and says so, unless it holds of none.
fn narrow(products: &mut Vec<&Product>, holds: impl Fn(&Product) -> bool) -> bool {
    let holds_of_any = products.iter().any(|it| holds(it));
    products.retain(|it| !holds_of_any || holds(it));
    holds_of_any
}
