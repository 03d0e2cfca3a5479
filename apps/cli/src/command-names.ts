/** Apart from the commands themselves, so that the drop-in need not load them. */
export const COMMAND_NAMES: readonly string[] = ['check', 'exec', 'cc', 'stress', 'grade', 'merge'];

/** Any other first word begins a command line of the course's script. */
export const OWN_WORDS = [...COMMAND_NAMES, 'help', '--help', '-h', '--version', '-V'];

/** The word of ours that `word` would be with one letter added, dropped or changed, or two swapped. */
export function nearCommand(word: string): string | undefined {
  const withoutOne = (text: string): string[] => [
    text,
    ...Array.from({ length: text.length }, (_, at) => text.slice(0, at) + text.slice(at + 1)),
  ];
  if (OWN_WORDS.includes(`--${word}`)) return `--${word}`;
  // Every option of one letter is a slip away from every other.
  return OWN_WORDS.filter((name) => !/^-.$/.test(name)).find(
    (name) =>
      Math.abs(name.length - word.length) <= 1 &&
      withoutOne(word).some((near) => near.length > 1 && withoutOne(name).includes(near)),
  );
}
