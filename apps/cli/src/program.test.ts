import { type Argument, Command, type Option } from 'commander';
import { expect, it } from 'vitest';
import { COMMAND_NAMES, nearCommand } from './command-names.js';
import { MKDISK_USAGE, SCRIPT_USAGE } from './drop-in/usage.js';
import { SUBCOMMANDS } from './program.js';
import { eventually, expectRefusal, folderWith, pintos, startPintos } from './testing/pintos.js';
import { onTerminal } from './testing/terminal.js';

function argumentLine(argument: Argument) {
  const name = argument.name() + (argument.variadic ? '...' : '');
  return argument.required ? name : `[${name}]`;
}

function optionLine({ flags, mandatory, argChoices, defaultValue }: Option) {
  const preset = defaultValue !== undefined && `default ${JSON.stringify(defaultValue)}`;
  const notes = [mandatory && 'required', argChoices?.join('|'), preset];
  return [flags, ...notes.filter(Boolean)].join('  ');
}

/** The left column of a help text's options. */
const optionsIn = (usage: string) => usage.match(/(?<=^ {2})-.*?(?= {2})/gm)!;

// `npm run api` records a change.
it('has the commands and options that api/ says', async () => {
  const sections = SUBCOMMANDS.map(({ name, define }) => {
    const command = new Command(name);
    define(command);
    const usage = ['pintos', name, ...command.registeredArguments.map(argumentLine)].join(' ');
    return [usage, ...command.options.map(optionLine)];
  });
  sections.push(
    ['pintos [OPTION...] -- [KERNEL ARGUMENT...]', ...optionsIn(SCRIPT_USAGE)],
    ['pintos-mkdisk DISK [-- KERNEL ARGUMENT...]', ...optionsIn(MKDISK_USAGE)],
  );
  const text = sections.map((lines) => `${lines.join('\n  ')}\n`).join('\n');
  await expect(text).toMatchFileSnapshot('../../../api/commands.txt');
});

it('tells every command from a word for the kernel', () => {
  expect(SUBCOMMANDS.map(({ name }) => name)).toEqual(COMMAND_NAMES);
});

it.each(SUBCOMMANDS)('has examples for $name, with options that it knows', ({ name, define }) => {
  let help = '';
  const command = new Command(name).configureOutput({ writeOut: (text) => (help += text) });
  define(command);
  command.outputHelp();
  const examples = help.split('\nExamples:\n')[1];
  expect(examples).toMatch(new RegExp(`^  pintos ${name}`));
  const known = command.options.map(({ long }) => long);
  expect(known).toEqual(expect.arrayContaining(examples.match(/--[a-z-]+/g) ?? []));
});

it('finds the command for a slip, and none for a word of the kernel', () => {
  const slips = ['chekc', 'Check', 'exce', 'gcc', 'stres', 'grades', 'marge'];
  expect(slips.map(nearCommand)).toEqual(['check', ...COMMAND_NAMES]);
  const actions = [
    'run',
    'ls',
    'cat',
    'rm',
    'extract',
    'append',
    'put',
    'get',
    '-q',
    '-f',
    '-v',
    '--qemu',
    '--',
  ];
  expect(actions.filter(nearCommand)).toEqual([]);
});

it.each([
  ['--hlep', 'did you mean --help?'],
  ['version', 'did you mean --version?'],
  ['test', 'see pintos --help'],
  ['run', 'pintos: cannot find kernel.bin'],
])('says what to do about %s outside a tree', async (word, advice) => {
  expectRefusal(await pintos([word]), 2, advice);
});

it('suggests an option for a mistyped one', async () => {
  expectRefusal(await pintos(['check', '--strcit']), 2, 'did you mean --strict?');
});

it.each(['--help', '--help --', 'stress -t exit --runs 1', 'grade -t exit', 'merge grade.json'])(
  'ends %s without a word if nobody reads its output',
  async (line) => {
    const cwd = folderWith();
    if (line.startsWith('merge'))
      await pintos(['grade', '-t', 'exit', '--output=grade.json'], { cwd });
    const { child, outcome } = startPintos(line.split(' '), { cwd });
    child.stdout.destroy();
    expect(await outcome).toMatchObject({
      code: 141,
      stderr: expect.not.stringMatching(/pintos:|Error/),
    });
  },
);

it.for(['stress -t exit --runs 1', 'grade --tests builtin absent other'])(
  'colours %s at a terminal, unless NO_COLOR is set',
  async (line, ctx) => {
    const command = `pintos ${line}; echo then; export NO_COLOR=1; pintos ${line}`;
    const { screen } = onTerminal(ctx, command);
    await eventually(screen).toContain('[0 restored]');
    const halves = screen('-e').split('then\n');
    expect(halves.map((half) => half.includes('\x1b['))).toEqual([true, false]);
  },
);
