import type { Command } from 'commander';
import { EXIT } from '../errors.js';
import type { GradeReportOptions } from './grade-output.js';
import { addReportOptions, GRADE_REPORTERS } from './option-values.js';
import type { Subcommand } from './subcommand.js';

const EXAMPLES = `
The report is the one that a run without --shard would have given. Shards that are missing,
overlap or come from different runs are refused.

Examples:
  pintos merge shard-*.json --output grades.csv
  pintos merge shard-*.json --output all.json
  pintos merge all.json --reporter junit          saved results in another format`;

export const merge: Subcommand = { name: 'merge', errorExitCode: EXIT.usage, define, run };

function define(command: Command): void {
  command
    .description('join the JSON results of "pintos grade --shard" into one report')
    .argument('<FILE...>', 'the results of every shard, in any order')
    .addHelpText('after', EXAMPLES);
  addReportOptions(command, GRADE_REPORTERS);
}

async function run(command: Command): Promise<number> {
  const { runMerge } = await import('./merge-run.js');
  return runMerge(command.args, command.opts<GradeReportOptions>());
}
