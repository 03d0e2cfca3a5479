// The page in real Chromium. It is read as a user reads it: by its pixels, tooltips and texts.

import { execSpec, Simulator } from '@pintos/kernel';
import { readBundledFile } from '@pintos/test-suite/node';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, beforeEach, expect, it, onTestFinished } from 'vitest';
import { bundleViewer } from '../../../scripts/bundle-viewer.js';
import { recordRun } from '../record/recorder.js';
import { launchChromium, NO_CHROMIUM } from '../testing/chromium.js';
import { testSpec } from '../testing/runs.js';
import { writePage } from './page.js';

const PASS = { kind: 'pass' };
const simulator = new Simulator();
const viewer = bundleViewer();
const entryOf = (name) => ({
  name,
  verdict: PASS,
  timelines: [recordRun({ spec: testSpec(name) }, simulator)],
});
const EXEC_ONCE = entryOf('exec-once');

const eventually = (read) => expect.poll(read, { timeout: 60_000 });

/** Keeps the texts of the chart's last frame, with their places. */
const SPY = `
  const { clearRect, fillText } = CanvasRenderingContext2D.prototype;
  Object.assign(CanvasRenderingContext2D.prototype, {
    clearRect(...args) { this.canvas.texts = []; clearRect.apply(this, args); },
    fillText(text, x, y) { this.canvas.texts.push({ text, x, y }); fillText.call(this, text, x, y); },
  });`;

let browser;
beforeAll(async () => void (browser = await launchChromium()));
beforeEach((ctx) => ctx.skip(!browser, NO_CHROMIUM));
afterAll(() => browser?.close());

/** Each test also checks that the page asked for nothing more, and had no error. */
async function visit(entries, options = {}) {
  const page = await browser.newPage({
    viewport: { width: 1440, height: 1200 },
    offline: true,
    ...options,
  });
  const [requests, errors] = [[], []];
  page.on('pageerror', (error) => errors.push(error));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('request', (request) => requests.push(request.url()));
  page.setDefaultTimeout(0);
  const folder = mkdtempSync(join(tmpdir(), 'pintos-page-'));
  const url = pathToFileURL(join(folder, 'report.html'));
  writeFileSync(
    url,
    writePage(
      {
        title: entries[0].name,
        description: entries[0].name,
        notices: entries[0].explanations,
        entries,
      },
      viewer,
    ),
  );
  await page.addInitScript(SPY);

  onTestFinished(async () => {
    await page.close();
    rmSync(folder, { recursive: true });
    expect({ requests, errors }).toEqual({ requests: [url.href], errors: [] });
  });

  await page.goto(url.href);

  const plot = page.locator('section:not([hidden]) .plot');
  const drawn = () =>
    plot.evaluate(async (canvas) => {
      for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
      const { left, top } = canvas.getBoundingClientRect();
      return canvas.texts.map(({ text, x, y }) => ({ text, x: x + left, y: y + top }));
    });
  const find = async (text) => (await drawn()).find((it) => it.text === text);
  return {
    page,
    plot,
    errors,
    find,
    texts: async () => (await drawn()).map(({ text }) => text),
    tip: async () => (await drawn(), page.locator('.tip:not([hidden]) > *').allTextContents()),
    /** Of the state that has this label, beside the label. */
    async colorAt(text) {
      return plot.evaluate(
        (canvas, { x, y }) => {
          const { left, top } = canvas.getBoundingClientRect();
          const [r, g, b] = canvas.getContext('2d').getImageData(x - left - 3, y - top, 1, 1).data;
          return `#${[r, g, b].map((it) => it.toString(16).padStart(2, '0')).join('')}`;
        },
        await find(text),
      );
    },
  };
}

it('opens on the program, with its lanes, calls, console and charts', async () => {
  const { texts, colorAt } = await visit([EXEC_ONCE]);
  const shown = await texts();
  expect(shown).toEqual(
    expect.arrayContaining([
      'main',
      'exec-once',
      'child-simple',
      'exec child-simple',
      'exec("child-simple") = 3',
      "BLOCKED on a child's exit",
      '[child-simple] running',
      'exit(63)',
      'write denials',
      'user pool',
    ]),
  );
  expect(shown.slice(0, 2)).toEqual(['guest time', expect.stringMatching(/ ms$/)]);
  expect([await colorAt('RUNNING'), await colorAt('READY')]).toEqual(['#1c8a55', '#f6c552']);
});

it('shows each denied write of rox-multichild, under the count that denies it', async () => {
  const shown = await (await visit([entryOf('rox-multichild')])).texts();
  expect(shown.filter((text) => text === 'write = 0')).toHaveLength(10);
  expect(shown.join(' ')).toContain('child-rox write denials 0 1 2 3 4 5 4 3 2 1 0');
});

it('describes what is under the pointer', async () => {
  const { page, find, tip } = await visit([EXEC_ONCE]);
  const pointAt = async (text, dx = 0) => {
    const { x, y } = await find(text);
    await page.mouse.move(x + dx, y);
    return tip();
  };
  expect(await pointAt("BLOCKED on a child's exit", 30)).toEqual([
    "BLOCKED on a child's exit",
    'main (1)',
    expect.stringMatching(/^from .* ms, for /),
  ]);
  expect((await pointAt('exec("child-simple") = 3'))[1]).toBe('exec-once (2)');
  expect((await pointAt('[child-simple] running'))[1]).toBe('printed by child-simple (3)');
  await page.mouse.move(5, 5);
  expect(await tip()).toEqual([]);
});

it('zooms about the pointer with the wheel, and pans with a drag', async () => {
  const { page, find } = await visit([EXEC_ONCE]);
  const xs = async () => [
    (await find('exec child-simple')).x,
    (await find('[child-simple] running')).x,
  ];
  const [anchor, other] = await xs();
  const { y } = await find('exec child-simple');
  await page.mouse.move(anchor + 7, y);
  await page.mouse.wheel(0, -250);
  await eventually(async () => (await xs())[1]).toBeGreaterThan(other);
  const zoomed = await xs();
  expect(Math.abs(zoomed[0] - anchor)).toBeLessThan(3);
  expect((zoomed[1] - zoomed[0]) / (other - anchor)).toBeCloseTo(2, 0.5);

  await page.mouse.down();
  await page.mouse.move(anchor + 7 - 100, y);
  await page.mouse.up();
  expect((await xs())[0]).toBeCloseTo(zoomed[0] - 100, 0);
});

it('can be used with the keyboard alone', async () => {
  const { page, plot, find, texts, tip } = await visit([EXEC_ONCE]);
  const x = async () => (await find('exec child-simple')).x;
  const start = await x();
  const after = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    return x();
  };
  expect(await after('ArrowLeft')).toBeGreaterThan(start + 100);
  expect(await after('ArrowRight')).toBeCloseTo(start);
  expect(await after('+')).toBeLessThan(start - 50);
  expect(await after('-')).toBeCloseTo(start);
  expect(await after('t', '0')).not.toBeCloseTo(start, -1);
  await after('t', '9');
  expect((await texts()).slice(0, 2)).toEqual(['guest time', '0']);
  expect(await after('0')).toBeCloseTo(start);

  while (!(await plot.evaluate((canvas) => canvas === document.activeElement)))
    await page.keyboard.press('Tab');
  await after('ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowUp');
  expect((await tip())[0]).toBe('starts "exec-once" as process 2');
  expect(await page.locator('[aria-selected=true] .text').textContent()).toBe(
    'starts "exec-once" as process 2',
  );
  await after('Escape');
  expect(await tip()).toEqual([]);
});

it('is dark if the system is, until its button says otherwise', async () => {
  const { page, colorAt } = await visit([EXEC_ONCE], { colorScheme: 'dark' });
  const colors = async () => [
    await page.evaluate(() => getComputedStyle(document.body).backgroundColor),
    await colorAt('RUNNING'),
  ];
  expect(await colors()).toEqual(['rgb(15, 18, 24)', '#41c487']);
  await page.getByRole('button', { name: 'Light' }).click();
  expect(await colors()).toEqual(['rgb(246, 247, 249)', '#1c8a55']);
});

it('opens at the first failure, with its diff, and goes to any other test', async () => {
  const diff = [
    { kind: 'missing', text: 'wanted' },
    { kind: 'unexpected', text: 'got' },
  ];
  const failed = {
    ...entryOf('exit'),
    verdict: { kind: 'fail', reason: 'It differs.', diff },
    explanations: [{ lines: ['Here is why.'] }],
  };
  const { page, texts } = await visit([EXEC_ONCE, failed]);
  expect(await page.locator('.summary').textContent()).toBe('1 of 2 tests failed.');
  expect(await page.locator('main').innerText()).toMatch(
    /FAIL\s+exit\s+It differs.[^]*- wanted\s+\+ got\s+Here is why./,
  );
  await page.getByRole('link', { name: 'exec-once' }).click();
  await eventually(texts).toContain('child-simple');
});

it('flags marks and a panic on the chart', async () => {
  const spec = { ...testSpec('exit'), args: ['-q', '-f', 'run', 'exit', 'rm', 'absent'] };
  const timeline = recordRun({ spec, marks: [{ at: 0, label: 'a mark' }] }, simulator);
  const { page, texts } = await visit([{ name: 'panics', timelines: [timeline] }]);
  await page.getByRole('button', { name: 'Whole run' }).click();
  expect(await texts()).toEqual(
    expect.arrayContaining(['a mark', 'Kernel PANIC: cannot delete absent: no such file']),
  );
});

it('lists the console of a run that has no lanes', async () => {
  const instants = [{ kind: 'console', at: 0, text: 'a line' }];
  const bare = {
    steps: [0, 9],
    focus: [0, 1],
    lanes: [],
    arrows: [],
    counters: [],
    instants,
    caveats: ['No kernel.o.'],
  };
  const { page } = await visit([
    { name: 'bare', timelines: [{ ...EXEC_ONCE.timelines[0], ...bare }] },
  ]);
  await page.keyboard.press('n');
  expect(await page.locator('main').innerText()).toMatch(/No kernel.o.[^]*a line/);
  expect(await page.locator('canvas').count()).toBe(0);
});

it('keeps hostile text as text, everywhere, and forbids any other script', async () => {
  const hostile = `</script><!--<img src=//localhost/x onerror=alert(1)>"'&amp;`;
  const program = { name: '<b>x', data: readBundledFile('echo') };
  const marks = [{ at: 1e9, label: hostile }];
  const timeline = recordRun(
    { spec: execSpec({ program, args: [`${hostile}\x1b\u202e`], files: [] }), marks },
    simulator,
  );
  const verdict = {
    kind: 'fail',
    reason: hostile,
    diff: [{ kind: 'unexpected', text: hostile }],
    details: [hostile],
  };
  const entry = {
    name: hostile,
    verdict,
    explanations: [{ lines: [hostile] }],
    remarks: [hostile],
    timelines: [timeline],
  };
  const { page, texts, tip, errors } = await visit([
    entry,
    { ...entry, timelines: [timeline, timeline] },
  ]);

  const line = `${hostile}\\x1b\\u202e`;
  expect(await texts()).toContain('<b>x');
  await page.getByText(line, { exact: true }).click();
  expect((await tip()).slice(0, 2)).toEqual([line, '<b>x (2)']);
  expect(await page.title()).toBe(hostile);
  for (const part of ['h1', '.notice', '.reason', '.details', '.explanation', '.remark']) {
    expect(await page.locator(part).first().textContent()).toBe(hostile);
  }
  expect(await page.locator('img, b').count()).toBe(0);

  await expect(page.evaluate(() => (document.body.innerHTML = '<p>'))).rejects.toThrow(
    'TrustedHTML',
  );
  await expect(page.evaluate(() => fetch('/elsewhere'))).rejects.toThrow('Failed to fetch');
  await eventually(() => errors.join()).toContain('Content Security Policy');
  errors.length = 0;
});

it('draws the whole of multi-oom, and its calls when zoomed in', async () => {
  const { page, texts } = await visit([entryOf('multi-oom')]);
  expect(await page.locator('.caveat').count()).toBe(0);
  expect(await texts()).toEqual(expect.arrayContaining(['Zoom in for arrows and calls', '×10']));
  await page.getByRole('option').filter({ hasText: 'as process 4' }).click();
  for (let step = 0; step < 18; step++) await page.keyboard.press('+');
  expect(await texts()).toContain('exec("multi-oom 2 ") = 4');
  expect(await page.locator('*').count()).toBeLessThan(400);
});
