//! Chooses the candidates that are worth classifying, which is most of a recognition's work.
//!
//! A candidate that has not been looked at is taken to be a flawless character. So where the
//! likeliest cuts give clear characters, few rivals are looked at, and where they give poor ones,
//! many are.

use super::lattice::{detours, Edge, ON_BEST_PATH};

/// Rivals this close to the nearest are looked at together.
const BATCH: f32 = 1.0;
/// After this many rounds all rivals within the margin are looked at together, which bounds the
/// time for long ink.
const PATIENT_ROUNDS: usize = 16;

/// Calls `look` once for each edge that a path within `margin` of the best may take. `scored` has
/// the best score that each edge could have, and `look` gives its true one.
pub fn explore(
    nodes: usize,
    mut scored: Vec<(Edge, f32)>,
    margin: f32,
    mut look: impl FnMut(usize) -> f32,
) {
    let mut open = Vec::from_iter(0..scored.len());
    for round in 0.. {
        let detours = detours(nodes, &scored);
        let nearest = open
            .iter()
            .map(|&edge| detours[edge])
            .fold(f32::MAX, f32::min);
        let reach = match nearest {
            _ if nearest > margin => return,
            _ if round >= PATIENT_ROUNDS => margin,
            _ if nearest <= ON_BEST_PATH => ON_BEST_PATH,
            _ => margin.min(nearest + BATCH),
        };
        open.retain(|&edge| {
            if detours[edge] <= reach {
                scored[edge].1 = look(edge);
            }
            detours[edge] > reach
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two characters, which might also be one.
    fn looked_at(second: f32) -> Vec<usize> {
        let edge = |from, to, score| {
            (
                Edge {
                    from,
                    to,
                    skip: None,
                },
                score,
            )
        };
        let scored = vec![edge(0, 1, 0.0), edge(0, 2, -6.0), edge(1, 2, 0.0)];
        let mut seen = Vec::new();
        explore(3, scored, 4.0, |edge| {
            seen.push(edge);
            [0.0, -6.0, second][edge]
        });
        seen
    }

    #[test]
    fn a_rival_is_looked_at_only_where_the_best_path_is_poor() {
        assert_eq!(looked_at(-0.5), [0, 2]);
        assert_eq!(looked_at(-3.0), [0, 2, 1]);
    }
}
