import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** Files that take many seconds, mostly because they build a C kernel or start the command. */
const SLOW =
  /\/(packaging|apps\/cli)\/|(both-tiers|inspector|plan-check|compiler|lines)\.test\.ts$/;

/** Vitest's guess on a new clone is a file's size, which leaves a core idle at the end. */
export class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification): number => Number(SLOW.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}
