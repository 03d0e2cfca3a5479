// The smallest submissions: a boot sector in real mode, and a kernel.bin that it never loads.

function submission(...code: number[]): Record<string, Uint8Array> {
  const loader = new Uint8Array(512);
  loader.set(code);
  return { 'loader.bin': loader, 'kernel.bin': new TextEncoder().encode('extract\0') };
}

/** cli; hlt */
export const HALTS = submission(0xfa, 0xf4);

/** The same files, below a folder. */
export function within<T>(folder: string, files: Record<string, T>): Record<string, T> {
  return Object.fromEntries(
    Object.entries(files).map(([name, data]) => [`${folder}/${name}`, data]),
  );
}
