import { expect, it } from 'vitest';
import { scheduleWords } from './words.js';

it.each([
  [['main'], '`main` ran'],
  [['worker'], 'another `worker` ran'],
  [['worker', 'worker'], '2 other threads `worker` ran'],
])('tells a preempted `worker` from %j', (names, words) => {
  const others = names.map((name) => ({ name, exited: false }));
  const episode = { aim: 0, at: 1, ticks: 4, thread: 'worker', stack: [], others };
  expect(scheduleWords([episode], undefined)[1]).toBe(
    `  \`worker\` was preempted, and ${words} (4 ticks).`,
  );
});
