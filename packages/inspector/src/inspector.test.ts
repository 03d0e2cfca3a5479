import { Simulator } from '@pintos/kernel';
import fc from 'fast-check';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { explainRun } from './explain-run.js';
import { Inspector } from './inspector.js';
import { buildPlantedKernel, CAN_BUILD } from './testing/planted-kernel.js';
import { explain } from './words/explain.js';

const simulator = new Simulator();
const inspector = new Inspector(simulator);

/** The plant, the program, the words that the report must have, and the lines that it must name. */
const FAILURES = [
  [
    'assert',
    'file-calls',
    /Kernel panic in thread "file-calls": assertion[^]*During open\("\w+"\), called at tests\/userprog\/file-calls.c:\d+/,
    ['@assert'],
  ],
  ['null', 'file-calls', /Kernel page fault writing 0x00000008[^]*null pointer/, ['@null']],
  ['triple', 'file-calls', /Triple fault.*invalid opcode/, ['@triple']],
  [
    'leap',
    'file-calls',
    /overflow in thread "file-calls"[^]*leap +5,0\d\d-byte frame[^]*size is \d+ bytes[^]*Move table \(5,000 bytes\)/,
    ['@leap-call', '@table'],
  ],
  ['leap-first', 'file-calls', /^Kernel panic[^]*Kernel stack overflow/, ['@after-leap', '@table']],
  ['descend', 'file-calls', /overflow[^]*descend +\d+-byte frame, \d+ times/, ['@descend']],
  ['stretch', 'file-calls', /overflow[^]*stretch +4,0\d\d-byte frame/, ['@stretch']],
  ['spin', 'file-calls', /Thread "file-calls" was still in a loop.*\n.* misbehave/, ['@spin']],
  [
    'deadlock',
    'deny-write',
    /Deadlock[^]*"child" waits for lock filesys_lock[^]*held by thread "deny-write"/,
    ['@deadlock', 'sema_down(&child->exited)'],
  ],
  [
    'lost-wakeup',
    'on-request',
    /Deadlock[^]*"on-request" waits for semaphore never, during exit\(0\)/,
    ['@lost-wakeup'],
  ],
  [
    'double-free',
    'exec-wait',
    /Double free/,
    ['@double-free', '@first-free', 'malloc(sizeof *child)'],
  ],
  [
    'exec-early',
    'deny-write',
    /exec returned 4 before the child had loaded/,
    ['return thread_create('],
  ],
  [
    'exec-hid-failure',
    'exec-wait',
    /exec returned 4, but the child failed to load/,
    ['return thread_create('],
  ],
  [
    'wait-early',
    'exec-wait',
    /wait returned -1 before the child "exec-wait" had exited/,
    ['int process_wait('],
  ],
  [
    'wait-status',
    'exec-wait',
    /wait returned 0, but the child "child" exited with 7/,
    ['int process_wait('],
  ],
  [
    'write-allowed',
    'deny-write',
    /write changed "deny-write" while a process was running it/,
    ['@write-allowed'],
  ],
  [
    'write-denied',
    'deny-write',
    /still denied after wait had returned for the child "child"/,
    ['file_deny_write(cur'],
  ],
  ['kill', 'file-calls', /"file-calls" was killed during open\("\w+"\)/, ['@kill']],
  [
    '',
    'on-request crash',
    /"on-request" was killed: page fault writing 0x00000004/,
    ['*(volatile int *) 4'],
  ],
  [
    '',
    'on-request hang',
    /User program "on-request" was still in a loop.*\n.*on-request.c:1[01] +test_main/,
    [],
  ],
];

/** The same, for faults that leave the program's output right. */
const HIDDEN_FAULTS = [
  ['leap', 'file-calls', /Kernel stack overflow/, ['@table']],
  ['leak-page', 'exec-wait', /Leak: 5 pages outlived/, ['@leak-page']],
  ['leak-block', 'exec-wait', /Leak: 4 malloc blocks/, ['malloc(sizeof *child)']],
  ['leak-whole', 'file-calls', /Leak: 1 malloc block \(512 bytes\)/, ['@leak-whole']],
  ['reused', 'file-calls', /Use after free[^]*pointer may be older/, ['@reused', '@reused-free']],
  ['leak-listed', 'exec-wait', /Leak: 4 malloc blocks/, ['malloc(sizeof *child)']],
  ['leak-file', 'deny-write', /Leak: \d open files outlived/, ['fd_install(filesys_open']],
  [
    'stale',
    'file-calls',
    /wrote byte 20 of a freed block of 40 bytes/,
    ['@stale', '@stale-free', '@stale-malloc'],
  ],
  [
    'dead-thread',
    'exec-wait',
    /read exit_status of the struct thread of "absent", which had exited[^]*Freed when it exited/,
    ['@dead-thread'],
  ],
];

describe.each(['-O0', '-O'])('the miniature kernel at %s', (optimize) => {
  let tree;
  beforeAll(() => void (tree = CAN_BUILD && buildPlantedKernel(optimize)));
  beforeEach((ctx) => ctx.skip(!CAN_BUILD, 'needs make and a gcc that targets the i386'));

  function happen(plant, command) {
    const spec = tree.spec(plant, command, /spin|hang/.test(plant + command) ? 0.3 : 2);
    return { spec, result: simulator.run(spec), symbols: tree.symbols };
  }
  const report = (request) =>
    explain(inspector.inspect(request))
      .flatMap(({ lines }) => lines)
      .join('\n');

  it.each(FAILURES)('explains "%s" in %s', (plant, command, words, marks) => {
    const text = report(happen(plant, command));
    expect(text).toMatch(words);
    for (const mark of marks) expect(text).toContain(tree.lineOf(mark));
  });

  it.each(HIDDEN_FAULTS)('finds "%s" in %s, which passes', (plant, command, words, marks) => {
    const request = happen(plant, command);
    expect(Buffer.from(request.result.console).toString()).not.toMatch(/PANIC|FAIL|TIMEOUT/);
    const text = report({ ...request, passed: true });
    expect(text).toMatch(words);
    for (const mark of marks) expect(text).toContain(tree.lineOf(mark));
  });

  it.each(['exec-wait', 'exec-orphan', 'deny-write', 'file-calls', 'halt', 'bad-pointers'])(
    'finds no fault in the sound kernel under %s',
    (command) => {
      const findings = inspector.inspect(happen('', command));
      const expected = command === 'bad-pointers' ? Array(4).fill('killed') : [];
      expect(findings.map(({ kind }) => kind)).toEqual(expected);
    },
  );

  it.each(['cache', 'cache-row'])('does not take "%s" for a leak', (plant) => {
    expect(inspector.inspect({ ...happen(plant, 'deny-write'), passed: true })).toEqual([]);
  });

  it('blames the toolchain for a kernel that zeroes its own data', () => {
    const { kernel, symbols } = tree.misLinked;
    const spec = { ...tree.spec('', 'halt', 0.3), kernel };
    const [first, second] = explainRun({ spec, result: simulator.run(spec), symbols });
    expect(first).toMatch(/^Toolchain fault: the kernel zeroes/);
    expect(second).toContain('.data');
  });

  if (optimize !== '-O') return;

  it('blames an overflow that was survived only under --strict', () => {
    const request = happen('leap', 'file-calls');
    const roles = (passed) =>
      explain(inspector.inspect({ ...request, passed })).map((it) => it.role);
    expect([roles(false), roles(true)]).toEqual([['aside'], ['fatal']]);
  });

  it('says what it can without kernel.o, and why not more', () => {
    const text = report({ ...happen('null', 'file-calls'), symbols: undefined });
    expect(text).toMatch(/page fault writing 0x00000008.*\n +0xc002[^]*there is no kernel.o/);
  });

  it('finds the first fault of a triple fault without kernel.o', () => {
    const text = report({ ...happen('triple', 'file-calls'), symbols: undefined });
    expect(text).toMatch(/Triple fault.*invalid opcode/);
  });

  it('names functions without DWARF', () => {
    const text = report({ ...happen('assert', 'file-calls'), symbols: tree.withoutDwarf });
    expect(text).toMatch(/Kernel panic[^]*syscall_handler[^]*no debug information/);
  });

  it("does not trust another build's kernel.o", () => {
    const symbols = tree.symbols.slice();
    symbols[0x1000] ^= 1;
    expect(report({ ...happen('assert', 'file-calls'), symbols })).toContain('from another build');
  });

  it('still reports a panic whatever damage kernel.o has', () => {
    const request = happen('assert', 'file-calls');
    const { length } = tree.symbols;
    const damage = fc.array(fc.tuple(fc.nat(length >> 1), fc.nat(255)), {
      minLength: 200,
      maxLength: 2000,
      size: 'max',
    });
    fc.assert(
      fc.property(
        damage,
        fc.constantFrom(length, length, length, length - 100, 20),
        (changes, kept) => {
          const symbols = tree.symbols.slice();
          for (const [fromEnd, byte] of changes) symbols[length - 1 - fromEnd] = byte;
          expect(report({ ...request, symbols: symbols.subarray(0, kept) })).toContain('assertion');
        },
      ),
      { seed: 6, numRuns: 10, endOnFailure: true },
    );
  });
});
