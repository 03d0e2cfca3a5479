import { type Instant, isTransfer, type Moment, type Timeline } from '../timeline.js';

/** A line of the list of events. */
export interface StoryEvent {
  readonly at: Moment;
  readonly lane?: number;
  readonly kind: Instant['kind'] | 'exec' | 'wait' | 'call' | 'blocked';
  readonly text: string;
  readonly failed?: boolean;
}

/**
 * A run's events in words, in order: the lives of its processes, the console and what went wrong.
 * With `inFull`, every other system call and wait too.
 */
export function storyOf(
  { lanes, states, texts, instants, arrows }: Timeline,
  inFull: boolean,
): StoryEvent[] {
  const story: StoryEvent[] = [...instants];
  for (const { kind, from, to, text } of arrows) {
    const { name, tid } = lanes[to[0]];
    const [lane, at] = from;
    if (kind === 'exec') story.push({ at, lane, kind, text: `starts "${text}" as process ${tid}` });
    if (kind === 'create')
      story.push({ at, lane, kind: 'exec', text: `creates ${name} as thread ${tid}` });
  }
  lanes.forEach(({ calls, spans }, lane) => {
    for (const [from, to, index, failed] of calls) {
      const text = texts[index];
      const [, call, result] = /^((?:exec|wait)\(.*\)) = (-?\d+)$/.exec(text) ?? [];
      // Much happens between the start of these two and their results.
      if (call) {
        const kind = call.startsWith('exec') ? 'exec' : 'wait';
        if (inFull || kind === 'wait') story.push({ at: from, lane, kind, text: `calls ${call}` });
        story.push({ at: to, lane, kind, text: `${call} returns ${result}`, failed: failed === 1 });
      } else if (inFull || failed) {
        story.push({ at: from, lane, kind: 'call', text, failed: failed === 1 });
      }
    }
    for (const [at, state] of inFull ? spans : spans.slice(-1)) {
      const { name, wait, text, where } = states[state];
      if (name !== 'BLOCKED' || isTransfer(wait)) continue;

      story.push({ at, lane, kind: 'blocked', text: where ? `${text}: ${where}` : text });
    }
  });
  return story.sort((a, b) => a.at - b.at);
}
