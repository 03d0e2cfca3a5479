import { InvalidArgumentError, Option, type Command } from 'commander';
import { EXIT } from '../errors.js';
import type { GradeOptions } from './grade-run.js';
import {
  addReportOptions,
  collect,
  countUpTo,
  GRADE_REPORTERS,
  MAX_JOBS,
  seconds,
} from './option-values.js';
import type { Subcommand } from './subcommand.js';

const MAX_SHARDS = 10_000;

const EXAMPLES = `
With --tests a submission is only data: none of its files is run on this computer. It may
be a checkout, its src/, a project folder or a build/. Nothing is written into it.
An interrupted class resumes when the same command is given again.

Exit status: 0 whatever the scores, 1 if this computer failed to run some test, 2 for a
usage or set-up error.

Examples:
  pintos grade                                    the totals of "make grade"
  pintos grade --tests course/src/userprog submissions/* --output grades.csv
  pintos grade --tests builtin alice --reporter gradescope --output results.json
  pintos grade --tests course/src/vm submissions/* --shard 2/4 --output 2.json`;

export const grade: Subcommand = { name: 'grade', errorExitCode: EXIT.usage, define, run };

function define(command: Command): void {
  command
    .description("score one build or a whole class by the course's Grading and Rubric files")
    .argument('[DIR...]', 'the built submissions (default: the current folder)')
    .option(
      '--tests <builtin|DIR>',
      "take the tests and rubrics from there, not a submission's own",
    )
    .addOption(
      new Option('--trust', "run each submission's own makefiles and checkers").conflicts('tests'),
    )
    .option('--project <NAME>', 'the project to take from a whole tree (default: that of --tests)')
    .option('--grading <FILE>', "use this in place of the project's Grading file")
    .option('-t, --test <GLOB>', 'only tests that match; the others earn nothing', collect)
    .option('-j, --jobs <N>', 'tests to run at once (default: one a core)', countUpTo(MAX_JOBS));
  addReportOptions(command, GRADE_REPORTERS);
  command
    .option('--shard <I/N>', 'do part I of N, as json for "pintos merge"', shard)
    .option('--resume <FILE>', 'keep finished submissions there, and regrade only what changes')
    .option(
      '--patience <SECONDS>',
      'after this long in hung tests, a kernel that passes under a tenth of its tests gets a tenth of each limit (default: 300)',
      seconds,
    )
    .option('--explain', 'say why tests failed, as check does; they are run twice')
    .addOption(
      new Option('--qemu', "use QEMU's clock, whatever the tree asks for").conflicts('bochs'),
    )
    .option('--bochs', "use Bochs' slower clock, which preempts far more often")
    .option('--no-jit', 'only interpret: the same scores, more slowly')
    .addHelpText('after', EXAMPLES);
}

function shard(text: string): GradeOptions['shard'] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count && count <= MAX_SHARDS) return { index, count };
  throw new InvalidArgumentError(
    `It must be like 2/4, with I from 1 to N and N at most ${MAX_SHARDS}.`,
  );
}

async function run(command: Command): Promise<number> {
  const { runGrade } = await import('./grade-run.js');
  return runGrade(command.args, command.opts<GradeOptions>());
}
