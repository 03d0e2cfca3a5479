import { type Command, InvalidArgumentError, Option } from 'commander';

export interface TimelineOptions {
  readonly report?: string;
  readonly traceFile?: string;
}

/** They are refused with GDB, which may change a run or take it backwards. */
export function addTimelineOptions(command: Command): void {
  for (const [flags, description] of [
    ['--report <FILE.html>', 'write a page with a timeline of threads and system calls'],
    ['--trace-file <FILE.json>', "write the timeline's events for Perfetto"],
  ]) {
    command.addOption(
      new Option(flags, description).argParser(fileName).conflicts(['gdb', 'gdbPort']),
    );
  }
}

export function wantsTimeline({ report, traceFile }: TimelineOptions): boolean {
  return report !== undefined || traceFile !== undefined;
}

function fileName(text: string): string {
  if (text !== '' && !text.startsWith('-')) return text;
  throw new InvalidArgumentError('It must be the name of a file.');
}
