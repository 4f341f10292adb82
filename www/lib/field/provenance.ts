// Which points, pins and values a person made. A profile learns from nothing else.

const byHand = new WeakSet<object>();

export function markByHand(things: Iterable<object>): void {
  for (const thing of things) byHand.add(thing);
}

export function isByHand(thing: object): boolean {
  return byHand.has(thing);
}
