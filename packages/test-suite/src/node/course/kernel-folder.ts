import { courseKernel, LIMITS, SetupError, type RunSpec } from '@pintos/kernel';
import { join } from 'node:path';
import { CheckError } from '../../course/check-error.js';
import { isFile, readStart, readWhole, showPath } from './host-files.js';

/** Some linkers pad `loader.bin` to a hundred megabytes. */
export const LOADER_BYTES = 512;

/** The folder that has `kernel.bin`: this one or its `build`. */
export function findKernelFolder(directory: string): string | undefined {
  return [directory, join(directory, 'build')].find((path) => isFile(join(path, 'kernel.bin')));
}

/** A kernel as data: nothing of the folder's is run. Throws `CheckError` if it cannot boot. */
export function readKernelFolder(folder: string): RunSpec['kernel'] {
  const loader = readStart(join(folder, 'loader.bin'), LOADER_BYTES);
  const image = readWhole(join(folder, 'kernel.bin'), LIMITS.fileBytes);
  if (!loader || !image) {
    throw new CheckError(`${showPath(folder)} has no ${image ? 'loader.bin' : 'kernel.bin'}`);
  }
  try {
    return courseKernel(loader, image);
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    throw new CheckError(`${showPath(folder)}: ${error.message}`, { cause: error });
  }
}
