//! What the line network should say at each frame of a sample.

use crate::synth::lines::Sample;
use karute_ink::internals::classify::frames::{Frames, Place, FEATURES};
use karute_ink::internals::segment::Arrangement;

/// The class of any character outside the alphabet. Class 0 is CTC's blank.
const OTHER: i16 = 1;
// The bits of a frame's flags: it opens the stretch in which a character must be named; a character
// begins at it; or one begins beside it within a stroke, where nobody can say exactly.
const OPENS: i16 = 1;
const CUT: i16 = 2;
const BESIDE_CUT: i16 = 4;

/// The features of each frame, the class that may be named there, and its flags. Nothing if the
/// sample is not taken for one row, or its characters are out of order.
pub fn of(
    text: &str,
    sample: &Sample,
    asks_for_a_number: bool,
    alphabet: &str,
) -> Option<Vec<[i16; FEATURES + 2]>> {
    let arrangement =
        Arrangement::of(&sample.ink, &[]).filter(|it| it.lines() == 1 && !it.vertical)?;
    let traces = arrangement
        .revised(arrangement.levelled(0, &sample.ink).0, None)
        .0;
    traces.first()?;
    let Frames { features, places } = Frames::of(
        &Vec::from_iter(traces.iter().map(|it| &it.points[..])),
        asks_for_a_number,
    )?;
    let owner = |at: usize| {
        let (here, trace) = (places[at], &traces[places[at].stroke]);
        let next = places.get(at + 1).filter(|it| it.stroke == here.stroke);
        let end = next.map_or(trace.points.len() - 1, |it| it.point);
        sample.owner_at(trace.stroke, (here.point + end) / 2)
    };
    let owners = Vec::from_iter((0..places.len()).map(owner));
    let starts = starts(&owners, &places, text.chars().count());
    let mut rows = Vec::from_iter(
        features
            .iter()
            .map(|frame| std::array::from_fn(|at| frame.get(at).copied().unwrap_or(0))),
    );
    for (index, (character, ends)) in text.chars().zip(starts.windows(2)).enumerate() {
        let is_own = |at: &usize| owners[*at] == Some(index) && !places[*at].is_air;
        let own = Vec::from_iter((ends[0]..ends[1]).filter(is_own));
        let all = (0..places.len()).filter(is_own).count();
        if 5 * own.len() <= 2 * all {
            return None;
        }
        // A cut within a stroke may be a frame or two off, so the character is named away from it.
        let is_joined = |at: usize| places.get(at).is_some_and(|it| !it.is_air);
        let margin = |at: usize| usize::from(is_joined(at)) * ((own.len() + 1) / 4);
        let (first, last) = (own[margin(ends[0])], own[own.len() - 1 - margin(ends[1])]);
        let class = alphabet.chars().position(|it| it == character);
        for row in &mut rows[first..=last] {
            row[FEATURES] = class.map_or(OTHER, |at| OTHER + 1 + at as i16);
        }
        let mut flag = |at: usize, flag: i16| rows[at][FEATURES + 1] |= flag;
        flag(first, OPENS);
        flag(ends[0], CUT);
        if is_joined(ends[0]) {
            flag(ends[0] - 1, BESIDE_CUT);
            flag((ends[0] + 1).min(places.len() - 1), BESIDE_CUT);
        }
    }
    Some(rows)
}

/// The first frame of each character and then the end, such that most frames go to their owners.
/// A late dot or bar goes to the character before it.
fn starts(owners: &[Option<usize>], places: &[Place], characters: usize) -> Vec<usize> {
    const OWNED: i32 = 8;
    let mut best = vec![i32::MIN / 2; characters];
    best[0] = 0;
    let mut begins_here = Vec::new();
    for (at, (&owner, place)) in owners.iter().zip(places).enumerate() {
        let mut begins = vec![false; characters];
        for index in (0..characters).rev() {
            let before = index.checked_sub(1).filter(|_| at > 0);
            let arriving = before.map_or(i32::MIN, |it| best[it] + i32::from(place.is_air));
            begins[index] = arriving >= best[index];
            best[index] = best[index].max(arriving) + OWNED * i32::from(owner == Some(index));
        }
        begins_here.push(begins);
    }
    let (mut starts, mut index) = (vec![0; characters + 1], characters - 1);
    starts[characters] = owners.len();
    for (at, begins) in begins_here.iter().enumerate().rev() {
        if begins[index] {
            (starts[index], index) = (at, index - 1);
        }
    }
    starts
}
