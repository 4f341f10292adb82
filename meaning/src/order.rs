//! Which parts a prescription cannot do without.

/// What an order may have. The first nine can be open, and the rest tell what kind of medicine it is.
/// www/lib/meaning.ts lists them in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Dose,
    Daily,
    Times,
    Timing,
    Days,
    Count,
    Total,
    Unit,
    TotalUnit,
    Method,
    Site,
    AsNeeded,
    Intermittent,
    /// Its unit is 枚.
    InSheets,
}

/// A set of parts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Parts(pub(crate) u32);

impl Parts {
    /// Those of which it holds.
    pub fn of(parts: &[(Part, bool)]) -> Self {
        let bits = parts.iter().map(|it| u32::from(it.1) << it.0 as u8);
        Self(bits.fold(0, |all, bit| all | bit))
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// What an order with these parts needs and lacks.
    pub fn open(self) -> Self {
        use Part::*;
        let has = |part: Part| self.0 & (1 << part as u8) != 0;
        let has_amount = has(Dose) || has(Daily);
        let is_applied = has(Method) || has(Site) || (has(Total) && !has_amount);
        let is_daily = !has(AsNeeded) && !has(Intermittent);
        // 1日1枚 says all that there is to say of a plaster.
        let is_plaster = is_daily && has(InSheets) && has(Daily);
        // What is handed out stands for any duration. Without an amount, days do not tell how much that is.
        let duration = if has(Total) || (is_daily && is_applied && !(has(Days) && has_amount)) {
            Total
        } else if has(AsNeeded) {
            Count
        } else {
            Days
        };
        let needs = Self::of(&[
            (Dose, !is_applied && !is_plaster),
            (Daily, is_daily && !is_applied),
            (Times, is_daily && !is_plaster),
            (Timing, !is_daily),
            (duration, true),
            (Unit, has_amount),
            (TotalUnit, has(Total)),
        ]);
        Self(needs.0 & !self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::{Part::*, *};

    fn set(parts: &[Part]) -> Parts {
        Parts::of(&Vec::from_iter(parts.iter().map(|&it| (it, true))))
    }

    #[test]
    fn each_kind_of_medicine_has_its_needs() {
        for (given, open) in [
            (&[][..], &[Dose, Daily, Times, Days][..]),
            (&[Dose, Daily, Times, Days], &[Unit]),
            (&[Daily, Unit, Total, TotalUnit], &[Dose, Times]),
            (&[AsNeeded], &[Dose, Timing, Count]),
            (&[AsNeeded, Timing, Total], &[TotalUnit]),
            (&[Intermittent, Dose, Unit], &[Timing, Days]),
            (&[Site, Days], &[Times, Total]),
            (&[Method, Dose, Unit, Times, Days], &[]),
            (&[Daily, Unit, InSheets], &[Days]),
        ] {
            assert_eq!(set(given).open(), set(open), "{given:?}");
        }
    }

    #[test]
    fn any_order_is_complete_once_its_open_parts_and_their_units_are_given() {
        let filled = |parts: Parts| Parts(parts.0 | parts.open().0);
        for given in (0..2 << InSheets as u8).map(Parts) {
            assert!(filled(filled(given)).open().is_empty(), "{given:?}");
        }
    }
}
