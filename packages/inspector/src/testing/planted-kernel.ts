// The miniature kernel with every fault planted in one build. `-plant=NAME` turns one on at boot.
import { courseKernel, type RunSpec } from '@pintos/kernel';
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FIXTURE = fileURLToPath(new URL('../../../../fixtures/mini-pintos', import.meta.url));

/** In each file, lines to put before a line that is there. A comment `@NAME` names a line. */
const PLANTS: Record<string, [before: string, lines: string][]> = {
  'lib/debug.h': [['#define UNUSED', 'int planted(const char *name);']],
  'threads/init.c': [
    [
      'static bool format_filesys;',
      `static const char *plant = "";
       int planted(const char *name) { return !strcmp(plant, name); }`,
    ],
    [
      '    else if (!strcmp(*argv, "-f"))',
      'else if (!memcmp(*argv, "-plant=", 7)) plant = *argv + 7;',
    ],
  ],
  'userprog/syscall.c': [
    [
      '#include "userprog/descriptor.h"',
      '#include "threads/malloc.h"\n#include "threads/palloc.h"',
    ],
    [
      'static int sys_open(',
      `static __attribute__((noinline)) int leap(void) { /* @leap */
         volatile char table[5000]; /* @table */
         table[4999] = 1;
         return table[4999];
       }
       static __attribute__((noinline)) int descend(int depth) {
         volatile int kept = depth;
         return depth ? descend(depth - 1) + kept : 0; /* @descend */
       }
       static __attribute__((noinline)) int stretch(int size) {
         volatile char row[size]; /* @stretch */
         row[size - 1] = 1;
         return row[size - 1];
       }
       static __attribute__((noinline)) void borrow(void) {
         void *volatile buffer = palloc_get_page(0);
         palloc_free_page(buffer);
       }
       static const char no_idt[6];
       static volatile int row_size = 4000;
       void *cache[64];
       static int cached;
       static void misbehave(void) {
         ASSERT(!planted("assert")); /* @assert */
         if (planted("null")) *(volatile int *) 8 = 1; /* @null */
         if (planted("triple")) asm volatile("cli; lidt %0; ud2" : : "m"(no_idt)); /* @triple */
         if (planted("leap")) leap(); /* @leap-call */
         if (planted("leap-first") && !cached++) leap();
         else ASSERT(!planted("leap-first")); /* @after-leap */
         if (planted("descend")) descend(400);
         if (planted("stretch")) stretch(row_size);
         while (planted("spin")) continue; /* @spin */
         if (planted("kill")) sys_exit(-1); /* @kill */
         if (planted("cache") && cached < 64) cache[cached++] = malloc(32);
         if (planted("leak-whole") && !cached++) cache[1] = malloc(512), cache[1] = 0; /* @leak-whole */
         if (planted("cache-row") && !cached++) {
           for (int i = 0; i < 4; i++) cache[i] = malloc(512);
           for (int i = 2; i < 4; i++) free(cache[i]), cache[i] = 0;
         }
         if (planted("reused")) {
           volatile int *page = palloc_get_page(0);
           palloc_free_page((void *) page); /* @reused-free */
           borrow();
           page[5] = 1; /* @reused */
         }
         if (planted("stale")) {
           void *neighbour = malloc(40);
           volatile int *block = malloc(40); /* @stale-malloc */
           free((void *) block); /* @stale-free */
           block[5] = 1; /* @stale */
           free(neighbour);
         }
       }`,
    ],
    ['  int fd = fd_install(', 'misbehave();'],
  ],
  'userprog/process.c': [
    ['  int ref_cnt;', 'struct thread *thread;'],
    ['static void release_child(', 'static struct list records; static struct semaphore never;'],
    [
      '  if (last)',
      `if (last && planted("leak-block")) return;
       if (last && planted("leak-listed")) {
         if (!records.head.next) list_init(&records);
         list_push_back(&records, &child->elem);
         return;
       }
       if (last && planted("double-free")) {
         free(child); /* @first-free */
         free(child); /* @double-free */
       }`,
    ],
    [
      '  cur->as_child = child;',
      `child->thread = cur;
       if (planted("leak-page")) palloc_get_page(0); /* @leak-page */`,
    ],
    [
      '  sema_up(&child->load_done);',
      'if (planted("write-allowed")) file_allow_write(cur->executable); /* @write-allowed */',
    ],
    ['  sema_down(&child->load_done);', 'if (planted("exec-early") && tid > 3) return tid;'],
    ['  if (!child->loaded) {', 'if (planted("exec-hid-failure")) return tid;'],
    [
      '      sema_down(&child->exited);',
      `if (planted("wait-early") && child->loaded) return -1;
       if (planted("deadlock") && child_tid > 3) lock_acquire(&filesys_lock); /* @deadlock */`,
    ],
    [
      '      int status = child->exit_status;',
      `if (planted("wait-status")) child->exit_status = 0;
       if (planted("dead-thread")) (void) *(volatile int *) &child->thread->exit_status; /* @dead-thread */`,
    ],
    [
      '  fd_close_all();',
      `if (planted("leak-file")) list_init(&cur->descriptors);
       if (planted("write-denied")) cur->executable = NULL;
       if (planted("lost-wakeup")) sema_init(&never, 0), sema_down(&never); /* @lost-wakeup */`,
    ],
  ],
};

const PROGRAMS = [
  'exec-wait',
  'exec-orphan',
  'deny-write',
  'file-calls',
  'bad-pointers',
  'on-request',
  'halt',
  'child',
];

export const CAN_BUILD =
  spawnSync('make', ['--version']).status === 0 &&
  spawnSync('gcc', ['-m32', '-S', '-xc', '-o', '-', '-'], { input: '' }).status === 0;

export function buildPlantedKernel(optimize: string) {
  const root = mkdtempSync(join(tmpdir(), 'pintos-planted-'));
  const sources = new Map<string, string>();
  try {
    cpSync(FIXTURE, root, { recursive: true });
    for (const file of [...Object.keys(PLANTS), 'userprog/load.c', 'tests/userprog/on-request.c']) {
      let text = readFileSync(join(root, file), 'utf8');
      for (const [before, lines] of PLANTS[file] ?? []) {
        if (!text.includes(`\n${before}`)) throw new Error(`${file} has no line "${before}"`);
        text = text.replace(`\n${before}`, () => `\n${lines}\n${before}`);
      }
      writeFileSync(join(root, file), text);
      sources.set(file, text);
    }
    const make = () =>
      execFileSync('make', ['-s', `OPTIMIZE=${optimize}`], {
        cwd: join(root, 'userprog'),
        stdio: 'pipe',
      });
    make();
    const built = (name: string) =>
      new Uint8Array(readFileSync(join(root, 'userprog/build', name)));
    const kernel = courseKernel(built('loader.bin'), built('kernel.bin'));
    const programs = PROGRAMS.map((name) => ({ name, data: built(`tests/userprog/${name}`) }));
    const stripped = join(root, 'userprog/build/stripped.o');
    execFileSync('objcopy', ['--strip-debug', join(root, 'userprog/build/kernel.o'), stripped]);

    const symbols = built('kernel.o');

    const script = join(root, 'threads/kernel.lds');
    const layout = readFileSync(script, 'utf8').replace('_start_bss = .;', '');
    writeFileSync(script, layout.replace('.data :', '_start_bss = .; .data :'));
    make();

    return {
      symbols,
      /** Linked so that it zeroes its own initialised data. */
      misLinked: {
        kernel: courseKernel(built('loader.bin'), built('kernel.bin')),
        symbols: built('kernel.o'),
      },
      withoutDwarf: built('stripped.o'),
      spec: (plant: string, command: string, timeLimit = 2): RunSpec => ({
        kernel,
        args: ['-q', '-f', `-plant=${plant}`, 'run', command],
        put: programs.filter(({ name }) => name === 'child' || name === command.split(' ')[0]),
        partitions: { filesys: { sectors: 1024 } },
        stopOnFailure: true,
        timeLimit,
      }),
      /** `file:line` of the line that has this `@NAME`, or else this text. */
      lineOf(mark: string): string {
        const needle = mark.startsWith('@') ? `${mark} */` : mark;
        for (const [file, text] of sources) {
          const index = text.split('\n').findIndex((line) => line.includes(needle));
          if (index >= 0) return `${file}:${index + 1} `;
        }
        throw new Error(`no line has ${mark}`);
      },
    };
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
