import { type Argument, Command, type Option } from 'commander';
import { expect, it } from 'vitest';
import { COMMAND_NAMES } from './command-names.js';
import { MKDISK_USAGE, SCRIPT_USAGE } from './drop-in/usage.js';
import { SUBCOMMANDS } from './program.js';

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
