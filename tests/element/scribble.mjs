/** Numbers from 0 to 1 that are the same in every run. */
export function seeded(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export function boxOf(strokes) {
  const [xs, ys] = [0, 1].map((axis) => strokes.flat().map((point) => point[axis]));
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

/** A synthetic scratch-out of a box: sweeps sideways that move down, or `upright` ones that move right. */
export function scribble(box, { sweeps = 8, upright = false, random = seeded(1) } = {}) {
  const shake = () => (random() - 0.5) * 0.16;
  const turns = Array.from({ length: sweeps + 1 }, (_, turn) => [
    (turn % 2) + shake(),
    turn / sweeps + shake() / 2,
  ]);
  const path = turns.slice(1).flatMap(([across, along], turn) =>
    Array.from({ length: 10 }, (_, step) => {
      const [fromAcross, fromAlong] = turns[turn];
      const eased = (1 - Math.cos((Math.PI * step) / 9)) / 2;
      return [
        fromAcross + (across - fromAcross) * eased,
        fromAlong + ((along - fromAlong) * step) / 9,
      ];
    }),
  );
  return path
    .map(([across, along]) => (upright ? [along, across] : [across, along]))
    .map(([u, v]) => [box.x + u * box.width, box.y + v * box.height]);
}
