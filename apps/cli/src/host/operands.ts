import { existsSync, readdirSync } from 'node:fs';
import { sep } from 'node:path';

/**
 * Paths as a Unix shell would have given them, since those of Windows leave `*` to the program:
 * with `/` between their parts, and a `*` in the last part expanded unless such a file exists.
 */
export function expandOperands(operands: readonly string[]): string[] {
  return operands.flatMap((operand) => {
    const path = operand.replaceAll(sep, '/');
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    const pattern = path.slice(folder.length);
    if (!pattern.includes('*') || existsSync(path)) return [path];
    const names = namesIn(folder).filter((name) => !name.startsWith('.') && matches(name, pattern));
    return names.length > 0 ? names.sort().map((name) => folder + name) : [path];
  });
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder || '.');
  } catch {
    // The command will say that there is no such file.
    return [];
  }
}

function matches(name: string, pattern: string): boolean {
  const [first, ...middle] = pattern.split('*');
  const last = middle.pop() ?? '';
  let at = first.length;
  for (const part of middle) {
    const found = name.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return name.startsWith(first) && name.endsWith(last) && at <= name.length - last.length;
}
