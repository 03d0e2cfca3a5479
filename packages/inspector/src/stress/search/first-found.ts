/**
 * Starts items ahead, up to `width()` at once, but examines them one at a time and in order, until
 * one gives an answer. So the answer does not depend on the width.
 */
export async function firstFound<Item, Started, Answer>(
  items: Iterable<Item>,
  width: () => number,
  start: (item: Item) => Promise<Started>,
  examine: (started: Started) => Promise<Answer | undefined>,
): Promise<Answer | undefined> {
  const rest = items[Symbol.iterator]();
  const ahead: Promise<Started>[] = [];
  for (;;) {
    for (let next; ahead.length < width() && !(next = rest.next()).done;) {
      const started = start(next.value);
      // One that is never examined may fail unheard, as when its pool is closed.
      started.catch(() => undefined);
      ahead.push(started);
    }
    const first = ahead.shift();
    if (!first) return undefined;
    const answer = await examine(await first);
    if (answer !== undefined) return answer;
  }
}
