// A scan turned upright, with its fields outlined, and close-ups of the fields.

import type { Corner, FormReading, Outline } from "karute-ink/paper";
import { h } from "../ui/dom.js";

const SVG = "http://www.w3.org/2000/svg";
/** Around a close-up, as a share of the page's width. */
const MARGIN = 0.012;

export class Picture {
  readonly element: HTMLElement;
  readonly #canvas = h("canvas");
  readonly #overlay = document.createElementNS(SVG, "svg");
  /** From the scan's pixels to the canvas's. */
  readonly #upright: DOMMatrix;

  constructor({ preview, width, height, angle }: FormReading) {
    const zoom = preview.width / width;
    const turned = new DOMMatrix().rotate(angle ?? 0).scale(zoom);
    const page: Corner[] = [
      [0, 0],
      [width, 0],
      [width, height],
      [0, height],
    ];
    const frame = boundsOf(page, turned);
    this.#upright = new DOMMatrix().translate(-frame.x, -frame.y).multiply(turned);

    const canvas = this.#canvas;
    [canvas.width, canvas.height] = [Math.ceil(frame.width), Math.ceil(frame.height)];
    const context = canvas.getContext("2d");
    context?.setTransform(this.#upright);
    context?.drawImage(paint(preview), 0, 0, width, height);
    this.#overlay.setAttribute("viewBox", `0 0 ${canvas.width} ${canvas.height}`);
    // The list of fields says all that this shows.
    this.element = h(
      "div",
      { class: "scan-picture", "aria-hidden": "true" },
      canvas,
      this.#overlay,
    );
  }

  outline(corners: Outline): SVGPolygonElement {
    const polygon = document.createElementNS(SVG, "polygon");
    const points = corners.map(([x, y]) => this.#upright.transformPoint({ x, y }));
    polygon.setAttribute("points", points.map(({ x, y }) => `${x},${y}`).join(" "));
    this.#overlay.append(polygon);
    return polygon;
  }

  closeUp(corners: readonly Corner[]): HTMLCanvasElement {
    const { x, y, width, height } = boundsOf(corners, this.#upright);
    const margin = MARGIN * this.#canvas.width;
    const canvas = h("canvas", { class: "close-up", "aria-hidden": "true" });
    [canvas.width, canvas.height] = [width + 2 * margin, height + 2 * margin];
    canvas.getContext("2d")?.drawImage(this.#canvas, margin - x, margin - y);
    return canvas;
  }
}

function boundsOf(corners: readonly Corner[], matrix: DOMMatrix): DOMRect {
  const points = corners.map(([x, y]) => matrix.transformPoint({ x, y }));
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return new DOMRect(left, top, Math.max(...xs) - left, Math.max(...ys) - top);
}

export function paint({ width, height, pixels }: FormReading["preview"]): HTMLCanvasElement {
  const image = new ImageData(width, height);
  const { data } = image;
  pixels.forEach((grey, index) => {
    data[4 * index] = data[4 * index + 1] = data[4 * index + 2] = grey;
    data[4 * index + 3] = 255;
  });
  const canvas = h("canvas", { width: String(width), height: String(height) });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}
