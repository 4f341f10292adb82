// Real input through the DevTools protocol: the page gets trusted pointer events.

const sessions = new WeakMap();

export function devtools(page) {
  if (!sessions.has(page)) sessions.set(page, page.context().newCDPSession(page));
  return sessions.get(page);
}

/** A pen or mouse. Positions are `[x, y]` in the viewport; `force` is the pressure. */
export async function pointer(page, pointerType = "pen") {
  const session = await devtools(page);
  const send = (type, [x, y], more) =>
    session.send("Input.dispatchMouseEvent", { type, x, y, pointerType, button: "left", ...more });
  return {
    hover: (at) => send("mouseMoved", at, { button: "none" }),
    down: (at, force = 0.5) => send("mousePressed", at, { buttons: 1, clickCount: 1, force }),
    move: (at, force = 0.5) => send("mouseMoved", at, { buttons: 1, force }),
    up: (at) => send("mouseReleased", at, { buttons: 0, clickCount: 1 }),
  };
}

/** A finger, or with a large `radius` a palm. */
export async function finger(page, { radius = 8 } = {}) {
  const session = await devtools(page);
  const send = (type, ...points) =>
    session.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: points.map(([x, y]) => ({ x, y, radiusX: radius, radiusY: radius })),
    });
  return {
    down: (at) => send("touchStart", at),
    move: (at) => send("touchMove", at),
    up: () => send("touchEnd"),
    cancel: () => send("touchCancel"),
  };
}

/** Draws strokes given in viewport coordinates with a "pen", "mouse" or "touch". */
export async function draw(page, strokes, { type = "pen", force } = {}) {
  const tool = type === "touch" ? await finger(page) : await pointer(page, type);
  for (const stroke of strokes) {
    // Sent without waiting, the moves coalesce as a real pen's do, and need no frame each.
    const moves = () => stroke.slice(1).map((at) => tool.move(at, force));
    await Promise.all([tool.down(stroke[0], force), ...moves(), tool.up(stroke.at(-1))]);
  }
}

/** Scales and moves ink into a box, leaving a margin. */
export function fit(strokes, { x, y, width, height }, margin = 16) {
  const [xs, ys] = [0, 1].map((axis) => strokes.flat().map((point) => point[axis]));
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const scale = Math.min(
    (width - 2 * margin) / (Math.max(...xs) - left || 1),
    (height - 2 * margin) / (Math.max(...ys) - top || 1),
  );
  return strokes.map((stroke) =>
    stroke.map(([px, py]) => [x + margin + (px - left) * scale, y + margin + (py - top) * scale]),
  );
}

/** Writes ink on the pad of a `<karute-ink>` locator, and returns it in viewport coordinates. */
export async function write(field, strokes, options) {
  const canvas = field.locator("canvas");
  await canvas.scrollIntoViewIfNeeded();
  const placed = fit(strokes, await canvas.boundingBox());
  await draw(field.page(), placed, options);
  return placed;
}
