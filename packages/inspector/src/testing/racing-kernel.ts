// The miniature kernel with races planted in it, each a few instructions wide. `-race=N` opens one.
import { courseKernel, type RunSpec } from '@pintos/kernel';
import { checkConsole, type TestCase } from '@pintos/test-suite';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { copyMini, type MiniProject } from '../../../../fixtures/testing/build-mini-pintos.js';

export const RACES = [
  'none',
  'late-init',
  'early-wake',
  'late-status',
  'lost-update',
  'lost-wakeup',
  'late-holder',
  'open-semaphore',
  'open-sleep',
  'shared-scratch',
] as const;
export type Race = (typeof RACES)[number];

const is = (race: Race): string => `(race == ${RACES.indexOf(race)})`;

/** In each file, text and what replaces it. */
const EDITS: Record<string, [string, string][]> = {
  'threads/init.c': [
    [
      'if (!strcmp(*argv, "-q"))',
      `if (!memcmp(*argv, "-race=", 6)) race = (*argv)[6] - '0'; else if (!strcmp(*argv, "-q"))`,
    ],
  ],
  'threads/synch.c': [
    ['extern int race;', 'int race;'],
    [
      '  lock->holder = NULL;\n  sema_up(&lock->semaphore);',
      `if (!${is('late-holder')}) lock->holder = NULL;
       sema_up(&lock->semaphore);
       if ${is('late-holder')} lock->holder = NULL;`,
    ],
    [
      '  sema->value--;',
      `if ${is('open-semaphore')} intr_set_level(old_level);
       sema->value--;`,
    ],
  ],
  // The handler may wake a thread that has not yet blocked.
  'devices/timer.c': [
    [
      '  thread_block();',
      `if ${is('open-sleep')} {
         volatile int64_t *wake_at = &sleeper.wake_at;
         intr_enable(), *wake_at = ticks, *wake_at += duration, intr_disable();
       }
       thread_block();`,
    ],
  ],
  'userprog/process.c': [
    ['  int ref_cnt;', 'int ref_cnt; volatile bool done; struct thread *waiter;'],
    ['  child->tid = tid;', `if ${is('late-init')} child->exited.value = 0;\n child->tid = tid;`],
    [
      '  sema_up(&child->load_done);',
      `bool loaded = child->loaded;
       if ${is('early-wake')} child->loaded = false;
       sema_up(&child->load_done);
       child->loaded = loaded;`,
    ],
    [
      '      sema_down(&child->exited);',
      `if (${is('lost-wakeup')} && !child->done) {
         intr_disable();
         child->waiter = thread_current();
         thread_block();
         intr_enable();
       }
       sema_down(&child->exited);`,
    ],
    [
      '  self->exit_status = cur->exit_status;',
      `if ${is('late-status')} sema_up(&self->exited);
       static volatile int scratch;
       self->exit_status = ${is('shared-scratch')} ? (scratch = cur->exit_status, scratch) : cur->exit_status;`,
    ],
    [
      '  intr_disable();\n  sema_up(&self->exited);',
      `intr_disable();
       self->done = true;
       if (self->waiter) thread_unblock(self->waiter);
       sema_up(&self->exited);`,
    ],
  ],
  'userprog/syscall.c': [
    [
      '#define ARG(n) stack_word(f, n)',
      `static volatile int counted, exact;
       if ${is('lost-update')} {
         asm volatile("incl %0" : "+m"(exact));
         stack_word(f, 0);
         counted = counted + 1;
         if (stack_word(f, 0) == SYS_EXIT && thread_current()->tid == 3) ASSERT(counted == exact);
       }
       #define ARG(n) stack_word(f, n)`,
    ],
  ],
  // Threads of one priority that print in turn, as long as no time slice ends.
  'tests/threads/on-request.c': [
    [
      'void test_on_request(const char *way) {',
      `#include "threads/thread.h"
       static void take_turns(void *done) {
         for (int i = 0; i < 3; i++) msg("%s", thread_name()), thread_yield();
         sema_up(done);
       }
       void test_on_request(const char *way) {
         struct semaphore done;
         sema_init(&done, 0);
         thread_create("a", PRI_DEFAULT, take_turns, &done);
         thread_create("b", PRI_DEFAULT, take_turns, &done);
         sema_down(&done), sema_down(&done);`,
    ],
  ],
};

export function buildRacingKernel(project: MiniProject) {
  const root = mkdtempSync(join(tmpdir(), 'pintos-races-'));
  try {
    copyMini(root, project);
    for (const [file, edits] of Object.entries(EDITS)) {
      let text = `extern int race;\n${readFileSync(join(root, file), 'utf8')}`;
      for (const [old, planted] of edits) {
        if (!text.includes(old)) throw new Error(`${file} has no "${old}"`);
        text = text.replace(old, () => planted);
      }
      writeFileSync(join(root, file), text);
    }
    execFileSync('make', ['-s', '-C', join(root, project)], { stdio: 'pipe' });
    const built = (name: string) =>
      new Uint8Array(readFileSync(join(root, project, 'build', name)));
    const kernel = courseKernel(built('loader.bin'), built('kernel.bin'));
    const names = project === 'threads' ? [] : ['exec-wait', 'exec-orphan', 'deny-write', 'child'];
    const programs = names.map((name) => ({ name, data: built(`tests/userprog/${name}`) }));
    const spec = (race: Race, test: string): RunSpec => ({
      kernel,
      args: [
        '-q',
        ...(project === 'userprog' ? ['-f'] : []),
        `-race=${RACES.indexOf(race)}`,
        'run',
        test,
      ],
      put: programs.filter(({ name }) => name === 'child' || name === test),
      partitions: project === 'userprog' ? { filesys: { sectors: 1024 } } : {},
      stopOnFailure: true,
      timeLimit: 5,
    });
    return { symbols: built('kernel.o'), spec };
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

/** A test that must print these lines, apart from exit lines. */
export function testOf(spec: RunSpec, lines: readonly string[]): TestCase {
  return {
    name: spec.args.at(-1) ?? '',
    timeLimit: 5,
    runs: [() => spec],
    judge: ([{ console }]) =>
      checkConsole(console, { kind: 'outputs', accepted: [lines], ignoreExitCodes: true }),
  };
}
