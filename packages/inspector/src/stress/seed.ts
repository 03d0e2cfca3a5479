// A seed is `v1-RUN-DISK-PREEMPTION…-CHECK`, in base 36. docs/stress.md describes each field.
import type { RunResult } from '@pintos/kernel';
import type { DiskPace, Plan, Preemption } from './plan.js';

/** One schedule for one build of one test. */
export interface Seed {
  /** `fingerprint` of the run without a schedule. */
  readonly run: number;
  readonly disk?: DiskPace;
  readonly preemptions: readonly Preemption[];
}

/** A seed that cannot be used. The message is one line that names the cause. */
export class SeedError extends Error {
  override readonly name = 'SeedError';
}

const VERSION = 1;
const RADIX = 36;
const CHECK_DIGITS = 3;
export const MAX_TICKS = 2000;
const MAX_PREEMPTIONS = 64;
const MAX_DISK_CYCLES = 2 ** 32;
const SHAPE = /^v1-[\da-z]{1,7}(-[\da-z]{1,10}\.[\da-z]{1,7})+-[\da-z]{3}$/;

export function formatSeed({ run, disk, preemptions }: Seed): string {
  const fields = [
    [run],
    [disk?.seed ?? 0, disk?.slowest ?? 0],
    ...preemptions.map(({ at, ticks }) => [at, ticks]),
  ].map((numbers) => numbers.map((number) => number.toString(RADIX)).join('.'));
  const body = [`v${VERSION}`, ...fields].join('-');
  return `${body}-${checkOf(body)}`;
}

/** Throws `SeedError`. */
export function parseSeed(given: string): Seed {
  const text = given.trim().toLowerCase();
  const version = /^v(\d{1,6})-/.exec(text)?.[1];
  if (version === undefined) {
    throw new SeedError(
      'a seed is a whole number, or the word beginning v1- that a failure printed',
    );
  }
  if (Number(version) > VERSION) {
    throw new SeedError(`this seed has version ${version}, which only a newer pintos can read`);
  }
  const body = text.slice(0, -CHECK_DIGITS - 1);
  if (!SHAPE.test(text) || !text.endsWith(checkOf(body))) {
    throw new SeedError('this seed is mistyped or cut short; copy it whole');
  }
  const [[run], [seed, slowest], ...pairs] = body
    .split('-')
    .slice(1)
    .map((field) => field.split('.').map((digits) => parseInt(digits, RADIX)));
  const preemptions = pairs.map(([at, ticks]) => ({ at, ticks }));
  const inRange = preemptions.every(({ ticks }) => ticks >= 1 && ticks <= MAX_TICKS);
  if (!inRange || pairs.length > MAX_PREEMPTIONS || slowest > MAX_DISK_CYCLES) {
    throw new SeedError('this seed asks for more than any schedule has');
  }
  return { run, preemptions, ...(slowest > 0 && { disk: { seed, slowest } }) };
}

/** It needs no symbols, and nothing that the search may come to choose differently. */
export function planOf({ disk, preemptions }: Omit<Seed, 'run'>): Plan {
  const aims = preemptions.map(({ at, ticks }) => ({ from: at, later: 0, ticks, stubborn: true }));
  return { disk, aims };
}

/** Changes with whatever would make a cycle mean another moment: kernel, test, clock or emulator. */
export function fingerprint({
  console,
  counters,
}: Pick<RunResult, 'console' | 'counters'>): number {
  return hash(codesOf(`${counters.instructions} ${counters.idleCycles}`), hash(console));
}

export function hashText(text: string): number {
  return hash(codesOf(text));
}

function checkOf(body: string): string {
  return (hashText(body) % RADIX ** CHECK_DIGITS).toString(RADIX).padStart(CHECK_DIGITS, '0');
}

function codesOf(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** 32-bit FNV-1a. */
function hash(bytes: Uint8Array, state = 0x811c9dc5): number {
  return bytes.reduce((bits, byte) => Math.imul(bits ^ byte, 0x01000193), state) >>> 0;
}
