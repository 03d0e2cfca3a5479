import { programName } from '../symbols/user-programs.js';
import type { Probe } from './probe.js';
import type { ThreadWatch } from './threads.js';

const MAX_PATH = 64;

/** Tells of each change in the number of openers that deny writes to a file. */
export function watchDenials(
  probe: Probe,
  threads: ThreadWatch,
  onChange: (file: string, count: number) => void,
): void {
  const inodeOffset = probe.kernel.program.info
    .types('struct file')
    .map((type) => type.member('inode')?.offset)
    .find((offset) => offset !== undefined);
  /** By inode: the name that it was last opened by, and the denials that stand. */
  const names = new Map<number, string>();
  const denied = new Map<number, { readonly file: string; count: number }>();

  if (inodeOffset !== undefined) {
    probe.onCall('filesys_open', () => {
      const path = probe.text(probe.argument(0), MAX_PATH);
      return (file) => {
        const inode = file === 0 ? undefined : probe.word(file + inodeOffset);
        if (inode && path) names.set(inode, path.slice(path.lastIndexOf('/') + 1));
      };
    });
  }
  probe.onCall('inode_deny_write', () => {
    const inode = probe.argument(0);
    const file = names.get(inode) ?? programName(threads.current?.name ?? '');
    const denial = denied.get(inode) ?? { file, count: 0 };
    denied.set(inode, denial);
    onChange(denial.file, ++denial.count);
    return undefined;
  });
  probe.onCall('inode_allow_write', () => {
    const inode = probe.argument(0);
    const denial = denied.get(inode);
    if (denial) onChange(denial.file, --denial.count);
    if (denial?.count === 0) denied.delete(inode);
    return undefined;
  });
}
