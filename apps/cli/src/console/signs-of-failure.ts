const KERNEL_FAILURE = /Kernel PANIC|Pintos booting[^]*Pintos booting/;
const FAULT = /dying due to interrupt|Page fault at/;
const EXIT_LINE = /: exit\((-?\d+)\)\r?$/gm;
/** A replay takes ten times as long as its run or more. Up to here that is a second or two. */
const SHORT_RUN_INSTRUCTIONS = 100_000_000;

/**
 * Whether a course kernel's console calls for a replay. The script has no checker to say whether a
 * fault was meant, so a long run gets the benefit of the doubt if it ended of its own accord.
 */
export function showsFailure(console: string, instructions: number): boolean {
  if (KERNEL_FAILURE.test(console)) return true;
  if (!FAULT.test(console)) return false;
  if (instructions <= SHORT_RUN_INSTRUCTIONS || console.includes('FAILED')) return true;
  const lastStatus = [...console.matchAll(EXIT_LINE)].at(-1)?.[1];
  return lastStatus === undefined || lastStatus === '-1';
}
