import { type Command, Option } from 'commander';
import { EXIT } from '../errors.js';
import { addGdbOptions } from '../gdb/gdb-options.js';
import { collect, countUpTo, MAX_JOBS } from './option-values.js';
import type { StressCommandOptions } from './stress-run.js';
import type { Subcommand } from './subcommand.js';
import { addTimelineOptions } from './timeline-options.js';

const MAX_RUNS = 1_000_000;

const EXAMPLES = `
Each run changes only when the timer fires and how long the disk takes. A failure is
shrunk to the fewest preemptions that cause it, and has a seed that replays it.
The kernel and the tests are chosen as by pintos check. Nothing is written in a tree.

Exit status: 0 if no run fails, 1 if any does, 2 for a usage or set-up error.

Examples:
  pintos stress -t 'exec-*' -t 'wait-*'
  pintos stress src/filesys -t syn-read --runs 1000
  pintos stress --suite contract -t 'orphan-*' --report races.html
  pintos stress -t rox-child --seed 7           other schedules than the usual ones
  pintos stress -t rox-child --seed v1-… --gdb  debug the failure that printed this seed`;

export const stress: Subcommand = { name: 'stress', errorExitCode: EXIT.usage, define, run };

function define(command: Command): void {
  command
    .description('look for races: run tests again and again under other schedules')
    .argument('[DIR]', 'a built project folder or its build/ (default: the current folder)')
    .option('-t, --test <GLOB>', 'only tests whose name or its last part matches', collect)
    .option('--runs <N>', 'schedules to try for each test (default: 200)', countUpTo(MAX_RUNS))
    .option('--seed <SEED>', "replay a failure's schedule; or a number, to try other schedules")
    .option('-j, --jobs <N>', 'runs at once (default: one a core)', countUpTo(MAX_JOBS))
    .option('--kernel <builtin|DIR>', 'take the kernel from elsewhere')
    .option('--tests <builtin|DIR>', 'take the tests from elsewhere')
    .addOption(
      new Option('--suite <NAME>', 'run built-in tests: the 76, the contract tests or all').choices(
        ['standard', 'contract', 'all'],
      ),
    )
    .addOption(
      new Option('--qemu', "use QEMU's clock, whatever the tree asks for").conflicts('bochs'),
    )
    .option('--bochs', "use Bochs' slower clock, which preempts far more often")
    .option('--no-jit', 'only interpret: the same results, more slowly')
    .addHelpText('after', EXAMPLES);
  addTimelineOptions(command);
  addGdbOptions(command);
}

async function run(command: Command): Promise<number> {
  const { runStress } = await import('./stress-run.js');
  const passed = await runStress(command.args[0], command.opts<StressCommandOptions>());
  return passed ? EXIT.success : EXIT.failure;
}
