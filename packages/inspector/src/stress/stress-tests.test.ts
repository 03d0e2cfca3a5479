import { type RunOptions, type RunSpec, Simulator } from '@pintos/kernel';
import { BUILTIN_SUITES, builtinTestCase, selectTests, type TestCase } from '@pintos/test-suite';
import { readBundledFile } from '@pintos/test-suite/node';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { CAN_BUILD } from '../testing/planted-kernel.js';
import { buildRacingKernel, type Race, testOf } from '../testing/racing-kernel.js';
import { type StressOptions, StressReport, stressTests, StressWorker } from './index.js';

const simulator = new Simulator();
const worker = new StressWorker(simulator);
/** `PINTOS_STRESS_RUNS=1000` makes the searches that must find nothing thorough. */
const RUNS = Number(process.env.PINTOS_STRESS_RUNS ?? 8);
const THOROUGH = 'PINTOS_STRESS_RUNS' in process.env;
const PATIENCE = 600_000 + 1000 * RUNS;

async function stress(tests: readonly TestCase[], options: Partial<StressOptions> = {}) {
  const results = [];
  const work: StressOptions['work'] = (task) => Promise.resolve(worker.work(task));
  for await (const result of stressTests(tests, { work, ...options })) results.push(result);
  return results;
}

function builtin(...globs: string[]) {
  const selection = selectTests(BUILTIN_SUITES.all, globs);
  return selection.ok ? selection.tests.map((test) => builtinTestCase(test, readBundledFile)) : [];
}

/** A test that expects what the spec prints with no schedule. */
function asItRuns(spec: RunSpec) {
  const console = Buffer.from(simulator.run(spec).console).toString().replaceAll('\r', '');
  const lines = /Executing.*\n([^]*)\nExecution/.exec(console)![1].split('\n');
  return testOf(
    spec,
    lines.filter((line) => !line.includes(': exit(')),
  );
}

describe('the built-in kernel', { timeout: PATIENCE }, () => {
  it('survives', async () => {
    const tests = builtin('exec-multiple', 'wait-any-order', 'rox-multichild', 'syn-exec');
    const results = await stress(tests, { runs: RUNS });
    expect(results.map(({ outcome, tried }) => [outcome, tried])).toEqual(
      Array(4).fill(['survived', RUNS]),
    );
  });

  const [simple] = builtin('wait-simple');

  it('can be made to have a parent wait before its child ends, and the words say so', async () => {
    const early = new WeakSet<object>();
    const watching = new (class extends Simulator {
      override run(spec: RunSpec, options: RunOptions = {}) {
        const seen: string[] = [];
        const result = super.run(spec, {
          ...options,
          onEvent(event) {
            options.onEvent?.(event);
            if (event.type === 'exit' || (event.type === 'syscall' && event.name === 'wait'))
              seen.push(event.type);
          },
        });
        if (seen[0] === 'syscall') early.add(result);
        return result;
      }
    })();
    const watcher = new StressWorker(watching);
    const judge: TestCase['judge'] = ([result]) =>
      early.has(result) ? { kind: 'fail', reason: 'Too early.', diff: [] } : { kind: 'pass' };
    const [result] = await stress([{ ...simple, judge }], {
      work: (task) => Promise.resolve(watcher.work(task)),
    });
    expect(result).toMatchObject({ outcome: 'race', marks: [{ label: 'preempted' }] });
    expect(result.remarks[1]).toMatch(/`child-simple` was preempted.*its parent `wait-simple` ran/);
  });

  it('does not stress a test that fails as it is', async () => {
    const broken: TestCase = {
      ...simple,
      judge: () => ({ kind: 'fail', reason: 'No.', diff: [] }),
    };
    const [result] = await stress([broken]);
    const report = new StressReport();
    expect(report.add(result) + report.finish()).toBe(
      'FAIL tests/userprog/wait-simple (fails with no schedule too, so not stressed)\n  No.\n' +
        '1 test failed with no schedule: pintos check says why.\n',
    );
  });
});

describe('a course kernel', { timeout: PATIENCE }, () => {
  let kernels: Record<'userprog' | 'threads', ReturnType<typeof buildRacingKernel>>;
  beforeAll(() => {
    if (!CAN_BUILD) return;
    kernels = { userprog: buildRacingKernel('userprog'), threads: buildRacingKernel('threads') };
  }, PATIENCE);
  beforeEach((ctx) => ctx.skip(!CAN_BUILD, 'needs make and a gcc that takes -m32'));

  async function hunt(race: Race, name: string, options: Partial<StressOptions> = {}) {
    const { spec, symbols } = kernels[name === 'exec-wait' ? 'userprog' : 'threads'];
    const test = asItRuns(spec(race, name));
    const [result] = await stress([test], { symbols, ...options });
    return { test, result, text: result.remarks.join('\n') };
  }

  it.for([
    [
      'late-init',
      'exec-wait',
      /`exec-wait` was preempted at userprog\/process.c:\d+ \(\w+\),.* its child `\w+` ran to its exit/,
    ],
    [
      'early-wake',
      'exec-wait',
      /`child` was preempted at userprog\/process.c:\d+ \(start_process\), and its parent/,
    ],
    ['late-status', 'exec-wait', /\(process_exit\), and its parent/],
    ['lost-update', 'exec-wait', /\(syscall_handler\)/],
    ['lost-wakeup', 'exec-wait', /\(process_wait\).* ran to its exit/],
    ['shared-scratch', 'exec-wait', /\(process_exit\),.* another `child` ran/],
    ['late-holder', 'lock-counter', /\(lock_release\)/],
    ['open-semaphore', 'lock-counter', /\(sema_down\)/],
    ['open-sleep', 'alarm-order', /interrupted by a tick at devices\/timer.c:\d+ \(timer_sleep\)/],
  ] as const)(
    'has its %s found within 200 runs, and replayed',
    async ([race, name, words], ctx) => {
      const isSlow = race === 'lost-wakeup' || race === 'shared-scratch';
      ctx.skip(isSlow && !THOROUGH, 'takes many runs: set PINTOS_STRESS_RUNS');
      const { test, result, text } = await hunt(race, name);
      expect(result.outcome).toBe('race');
      // Among several workers, one symptom may need preemptions that only set the scene.
      if (race !== 'lost-wakeup' && name !== 'lock-counter') expect(result.marks).toHaveLength(1);
      expect(text).toMatch(words);

      // A seed needs no symbols, and a spec needs nothing but a simulator.
      const [replayed] = await stress([test], { seed: result.seed });
      const [{ spec, result: failed }] = result.runs;
      expect(replayed.runs[0].spec.schedule).toEqual(spec.schedule);
      expect(replayed.verdict).toEqual(result.verdict);
      expect(replayed.runs[0].result.counters).toEqual(failed.counters);
    },
  );

  it('gives the same result at any concurrency, and another for another seed', async () => {
    const [one, many, other] = [
      await hunt('open-semaphore', 'lock-counter'),
      await hunt('open-semaphore', 'lock-counter', { concurrency: 3 }),
      await hunt('open-semaphore', 'lock-counter', { seed: 7 }),
    ].map(({ result: { seed, tried } }) => ({ seed, tried }));
    expect(many).toEqual(one);
    expect(other).not.toEqual(one);
    await expect(hunt('none', 'lock-counter', { seed: one.seed })).rejects.toThrow(
      'this seed is for another test, clock or build',
    );
  });

  it.each([
    ['exec-wait', /^$/],
    ['lock-counter', /^$/],
    ['on-request', /its output only came in another order/],
    ['alarm-order', /may count ticks/],
  ])('survives %s if it is correct', async (name, remark) => {
    const { result, text } = await hunt('none', name, { runs: RUNS });
    expect(result).toMatchObject({ outcome: 'survived', tried: RUNS });
    expect(text).toMatch(remark);
  });

  it('is stressed blindly without kernel.o, and the user is told', async () => {
    const { result, text } = await hunt('none', 'exec-wait', { runs: 4, symbols: undefined });
    expect(result.outcome).toBe('survived');
    expect(text).toContain('not aimed: there is no kernel.o');
  });
});
