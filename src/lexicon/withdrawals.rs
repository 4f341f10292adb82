//! Looking up the names that are withdrawn.

use super::format::Withdrawn;
use super::{Lexicon, Part};
use crate::{fold, Withdrawal};

impl Lexicon {
    /// Tells that a name is withdrawn. It gives nothing for a name in use or an unknown one.
    pub fn withdrawal(&self, name: &str) -> Option<Withdrawal> {
        let key = (Part::Name, fold(name));
        if let Some(id) = self.find(Part::Name, &key.1) {
            return self.entry(Part::Name, id).withdrawn;
        }
        let Withdrawn { keys, table } = self.withdrawn.as_ref()?;
        let row = keys.partition_point(|other| *other <= key).checked_sub(1)?;
        let is_named = keys[row] == key && !key.1.is_empty();
        is_named.then(|| table.withdrawal(row, &key.1))
    }
}
