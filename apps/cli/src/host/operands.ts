import { existsSync, readdirSync } from 'node:fs';
import { sep } from 'node:path';

/**
 * Paths as a Unix shell would have given them, since those of Windows leave `*` to the program:
 * with `/` between their parts, and each `*` expanded unless such a file exists.
 */
export function expandOperands(operands: readonly string[]): string[] {
  return operands.flatMap((operand) => {
    const path = operand.replaceAll(sep, '/');
    const found = existsSync(path) ? [] : expand('', path.split('/'));
    return found.length > 0 ? found : [path];
  });
}

/** What exists of `parts` below `folder`, which is empty or ends in `/`. */
function expand(folder: string, [part, ...rest]: readonly string[]): string[] {
  const names = part.includes('*')
    ? namesIn(folder).filter((name) => !name.startsWith('.') && matches(name, part))
    : [part];
  return names.sort().flatMap((name) => {
    if (rest.length > 0) return expand(`${folder}${name}/`, rest);
    return part.includes('*') || existsSync(folder + name) ? [folder + name] : [];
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
