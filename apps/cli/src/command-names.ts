/** Apart from the commands themselves, so that the drop-in need not load them. */
export const COMMAND_NAMES: readonly string[] = ['check', 'exec', 'cc', 'stress', 'grade', 'merge'];

/** The command that `word` would be with one letter added, dropped or changed, or two swapped. */
export function nearCommand(word: string): string | undefined {
  const withoutOne = (text: string): string[] => [
    text,
    ...Array.from({ length: text.length }, (_, at) => text.slice(0, at) + text.slice(at + 1)),
  ];
  return COMMAND_NAMES.find(
    (name) =>
      Math.abs(name.length - word.length) <= 1 &&
      withoutOne(word).some((near) => near.length > 1 && withoutOne(name).includes(near)),
  );
}
