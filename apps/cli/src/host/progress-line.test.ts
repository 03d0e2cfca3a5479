import { beforeEach, expect, it, vi } from 'vitest';
import { ProgressLine } from './progress-line.js';

beforeEach(() => void vi.stubEnv('TERM', 'xterm'));

/** What each erasure of the line was followed by. */
async function frames(screen) {
  let text = '';
  const progress = new ProgressLine({ ...screen, write: (more) => (text += more) }, 2);
  progress.started('tests/one');
  progress.started('tests/two');
  await progress.above(async () => {
    progress.finished('tests/one', false);
    text += 'verdict\n';
  });
  progress.close();
  return text.split('\r\x1b[K');
}

it('counts tests, names the running ones, and makes way for verdicts', async () => {
  expect((await frames({ isTTY: true })).join('|')).toBe(
    '|[0/2] one|[0/2] one, two|verdict\n|[1/2, 1 failed] two|',
  );
});

it('says how far a test has got', () => {
  let text = '';
  const progress = new ProgressLine({ isTTY: true, write: (more) => (text = more) }, 2);
  progress.started('tests/one');
  progress.started('tests/two');
  progress.advanced('tests/one', 'run 5 of 9');
  expect(text).toBe('\r\x1b[K[0/2] one (run 5 of 9), two');
});

it('never wraps', async () => {
  expect(await frames({ isTTY: true, columns: 12 })).toContain('[0/2] one, ');
});

it('is silent off a terminal, or on a dumb one', async () => {
  expect(await frames({})).toEqual(['verdict\n']);
  vi.stubEnv('TERM', 'dumb');
  expect(await frames({ isTTY: true })).toEqual(['verdict\n']);
});
