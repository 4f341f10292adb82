//! The network that tells what was done to a choice. It is small, so it is compiled in.

use super::marking::{Doubt, Mark, Marking};
use super::sheet::{CHANNELS, COLUMNS, ROWS};
use crate::envelope::Envelope;
use crate::paper::words::latin::network::{Grid, Network};
use crate::probability::log_sum;
use crate::{ErrorKind, Result};
use std::sync::LazyLock;

/// The network's outputs: one of these marks, and then the log odds of each of these doubts.
pub const MARKS: [Option<Mark>; 6] = [
    None,
    Some(Mark::Tick),
    Some(Mark::Cross),
    Some(Mark::Circle),
    Some(Mark::Fill),
    Some(Mark::Cancelled),
];
pub const DOUBTS: [Doubt; 3] = [Doubt::PoorScan, Doubt::StrayInk, Doubt::UnclearMark];

const FILE: &[u8] = include_bytes!("../../../../models/marks.model");
const ENVELOPE: Envelope = Envelope {
    signature: b"KIMARKS\0",
    version: 1,
    noun: "noun.model",
    invalid: ErrorKind::InvalidModel,
};

static NETWORK: LazyLock<Network> =
    LazyLock::new(|| open(FILE).expect("a test opens the model that is compiled in"));

fn open(file: &[u8]) -> Result<Network> {
    let mut body = ENVELOPE.open(file)?;
    let network = Network::parse(&mut body, (ROWS, CHANNELS), MARKS.len() + DOUBTS.len());
    (network.filter(|_| body.is_empty())).ok_or_else(|| ENVELOPE.damaged())
}

/// What the network makes of a view.
pub fn propose(view: &[u8]) -> Marking {
    let logits = NETWORK.run(Grid {
        columns: COLUMNS,
        values: view.iter().map(|&it| f32::from(it)).collect(),
    });
    let (marks, doubts) = logits.split_at(MARKS.len());
    let total = log_sum(marks.iter().copied());
    let marks = || (MARKS.into_iter()).zip(marks.iter().map(|it| (it - total).exp()));
    // What matters is whether it is chosen. A tick that may be a cross is no less sure.
    let answer = |is_chosen: bool| marks().filter(move |it| Mark::chooses(it.0) == is_chosen);
    let likelihood = |is_chosen: bool| answer(is_chosen).map(|it| it.1).sum::<f32>();
    let is_chosen = likelihood(true) > likelihood(false);
    let likeliest = answer(is_chosen).max_by(|a, b| a.1.total_cmp(&b.1));
    let mark = likeliest.and_then(|it| it.0);
    let doubt = DOUBTS.into_iter().zip(doubts).find(|it| *it.1 > 0.0);
    // A box that is blacked out may be chosen, or be a tick that was taken back.
    let is_filled = mark == Some(Mark::Fill);
    Marking {
        mark,
        confidence: likelihood(is_chosen),
        doubt: (doubt.map(|it| it.0)).or(is_filled.then_some(Doubt::UnclearMark)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn opens_its_own_file_and_refuses_a_cut_damaged_or_newer_one() {
        let kind = |file: &[u8]| open(file).err().map(|it| it.kind());
        assert_eq!(kind(FILE), None);
        for end in (0..100).chain([FILE.len() - 1]) {
            assert_eq!(kind(&FILE[..end]), Some(ErrorKind::InvalidModel));
        }
        let mut file = FILE.to_vec();
        file[FILE.len() / 2] ^= 1;
        assert_eq!(kind(&file), Some(ErrorKind::InvalidModel));
        file[ENVELOPE.signature.len()] += 1;
        assert_eq!(kind(&file), Some(ErrorKind::UnsupportedVersion));
    }
}
