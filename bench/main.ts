// `npm run bench`. Markdown goes to standard output, and progress to standard error.
import { writeFileSync } from 'node:fs';
import { describeHost } from './host.js';
import { type Options, parseOptions, type SuiteName, USAGE } from './options.js';
import { messageOf } from './row.js';
import { check } from './suites/check.js';
import { compute } from './suites/compute.js';
import { memory } from './suites/memory.js';
import { scaling } from './suites/scaling.js';
import { formatTable, type Table } from './table.js';

const JSON_VERSION = 1;
const EXIT = { problem: 1, usage: 2, interrupted: 130 };

const SUITES: Record<SuiteName, (options: Options) => AsyncGenerator<Table>> = {
  compute,
  check,
  memory,
  scaling,
};

/** A suite that breaks down does not cost the others their turn. */
async function* tablesOf(suite: SuiteName, options: Options): AsyncGenerator<Table> {
  console.error(`Running ${suite}`);
  try {
    yield* SUITES[suite](options);
  } catch (error) {
    yield { title: suite, problems: [messageOf(error)] };
  }
}

async function bench(options: Options, args: readonly string[]): Promise<void> {
  const command = ['npm run bench', ...(args.length > 0 ? ['--', ...args] : [])].join(' ');
  const report = { version: JSON_VERSION, command, host: describeHost(), tables: [] as Table[] };
  // Saved at every step: a bad path shows at once, and an interrupted run keeps its tables.
  function save(): void {
    if (options.json) writeFileSync(options.json, `${JSON.stringify(report, undefined, 2)}\n`);
  }
  save();
  console.log(`\`${command}\` on ${report.host}.\n`);
  for (const suite of options.suites) {
    for await (const table of tablesOf(suite, options)) {
      console.log(`${formatTable(table)}\n`);
      if (table.problems?.length) process.exitCode = EXIT.problem;
      report.tables.push(table);
      save();
    }
  }
}

// Node parses these certificates at each start, which would charge our rows for a proxy's set-up.
delete process.env.NODE_EXTRA_CA_CERTS;

// With a handler, a row gets to remove its temporary files first.
for (const signal of ['SIGINT', 'SIGTERM'])
  process.on(signal, () => process.exit(EXIT.interrupted));
try {
  const args = process.argv.slice(2);
  const options = parseOptions(args, process.env);
  if (options.help) console.log(USAGE);
  else await bench(options, args);
} catch (error) {
  console.error(`bench: ${messageOf(error)}`);
  process.exitCode = EXIT.usage;
}
