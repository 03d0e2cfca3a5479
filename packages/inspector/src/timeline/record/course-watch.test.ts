// What is said of a kernel that is faulty, or only unusual, must be true of it.

import { ExecMonitor, Simulator } from '@pintos/kernel';
import { beforeAll, beforeEach, expect, it } from 'vitest';
import {
  arrowsOf,
  canBuildMini,
  instantsOf,
  miniKernel,
  statesOf,
  testSpec,
} from '../testing/runs.js';
import { cyclesOf } from '../timeline.js';
import { recordRun } from './recorder.js';
import { tracing } from './tracing.js';

const CAN_BUILD = canBuildMini();
const simulator = new Simulator();

/** `exec` waits for a read-ahead thread, `exit(63)` returns once, and `halt` reboots. */
const EDITS = [
  [
    'filesys/filesys.c',
    'struct file *filesys_open(',
    `#include "devices/timer.h"
     #include "threads/thread.h"
     static struct semaphore fetched;
     static void read_ahead(void *done) { sema_up(&fetched); timer_sleep(1); if (done) sema_up(done); }
     void prefetch(struct semaphore *done) {
       sema_init(&fetched, 0);
       thread_create("read-ahead", PRI_DEFAULT, read_ahead, done);
       sema_down(&fetched);
     }\n`,
  ],
  ['userprog/process.c', 'static void release_child(', 'void prefetch(struct semaphore *);\n'],
  [
    'userprog/process.c',
    'tid = spawn(child);',
    'static struct semaphore ready; sema_init(&ready, 0); prefetch(&ready); sema_down(&ready);',
  ],
  ['userprog/process.c', 'sema_down(&child->load_done);', 'prefetch(NULL);'],
  [
    'userprog/syscall.c',
    'sys_exit(ARG(1));',
    '{ static int seen; if (ARG(1) == 63 && !seen++) break; }',
  ],
  [
    'userprog/syscall.c',
    'shutdown_power_off();',
    '{ static const char none[6]; asm volatile("cli; lidt %0; ud2" : : "m"(none)); }',
  ],
];

let built;
beforeAll(() => void (built = CAN_BUILD && miniKernel('userprog', EDITS)));
beforeEach((ctx) => ctx.skip(!CAN_BUILD, 'needs make and a gcc that takes -m32'));
const requestOf = (name) => ({
  spec: { ...testSpec(name), kernel: built.kernel, timeLimit: 2 },
  symbols: built.symbols,
});
let execOnce;
const recordExecOnce = () => (execOnce ??= recordRun(requestOf('exec-once'), simulator));

it("does not take the file system's threads for processes, or its waits for a child's load", () => {
  const timeline = recordExecOnce();
  expect(new Set(arrowsOf(timeline).filter((it) => it.includes('read-ahead')))).toEqual(
    new Set(['create: main > read-ahead', 'create: exec-once > read-ahead']),
  );
  const waits = statesOf(timeline, 'exec-once').filter(({ where }) => where);
  expect(waits.slice(0, 4).map(({ text }) => text)).toEqual([
    'BLOCKED on semaphore fetched',
    'BLOCKED on semaphore ready',
    'BLOCKED on semaphore fetched',
    "BLOCKED on a child's load",
  ]);
});

it('shows an exit that returns as a failed call, after which the process lives on', () => {
  const timeline = recordExecOnce();
  const ofChild = (kind) => instantsOf(timeline, kind).filter((it) => it.startsWith('child-'));
  expect(ofChild('load')).toHaveLength(1);
  expect(ofChild('exit')).toHaveLength(1);
  const { calls } = timeline.lanes.find(({ name }) => name === 'child-simple');
  const failures = calls.filter(([, , , failed]) => failed);
  expect(failures.map(([, , text]) => timeline.texts[text])).toEqual(['exit(63)']);

  const request = requestOf('exec-once');
  const lines = [];
  const sinks = { output() {}, notice: (line) => lines.push(line), trace: true };
  simulator.run(request.spec, tracing(request, new ExecMonitor(sinks, request.spec).options));
  expect(lines.join('\n')).toMatch(/exited with 63 .*\n.* but exit returned/);
});

it('ends with the first boot of a kernel that boots again', () => {
  const timeline = recordRun(requestOf('halt'), simulator);
  expect(timeline.caveats).toEqual([expect.stringContaining('booted again')]);
  expect(cyclesOf(timeline).at(-1) / timeline.clockRate).toBeLessThan(1.5);
});
