// A change to what a package exports shows as a change in api/. `npm run api` records it.

import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { ENTRY_POINTS, ROOT } from './testing/workspaces.js';

const scratch = mkdtempSync(join(tmpdir(), 'pintos-api-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const reportName = ({ specifier }) =>
  `${specifier.slice('@pintos/'.length).replace('/', '-')}.api.md`;
const files = ENTRY_POINTS.map(({ types }) => types);

function configOf(entry) {
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: [] };
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(entry.folder, 'package.json'),
    configObject: {
      projectFolder: entry.folder,
      mainEntryPointFilePath: entry.types,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files } },
      apiReport: {
        enabled: true,
        reportFileName: reportName(entry),
        reportFolder: scratch,
        reportTempFolder: scratch,
        // A type that is not exported, but that an export uses, can break a program too.
        includeForgottenExports: true,
      },
    },
  });
}

const compilerState = CompilerState.create(configOf(ENTRY_POINTS[0]), {
  additionalEntryPoints: files,
});

it.each(ENTRY_POINTS)('exports from $specifier what api/ says', async (entry) => {
  const { errorCount } = Extractor.invoke(configOf(entry), {
    compilerState,
    localBuild: true,
    messageCallback: (message) => void (message.handled = true),
  });
  expect(errorCount).toBe(0);
  // Comments, and whether an export has one, are no part of its contract.
  const report = readFileSync(join(scratch, reportName(entry)), 'utf8')
    .replace(/^ *\/\/ (@public|\(undocumented\)|\(No @packageDocumentation).*\n/gm, '')
    .replace(/^ *\/\*\*.*?\*\/\n/gms, '')
    .replace(/"@pintos\/.*"/, `"${entry.specifier}"`);
  await expect(report).toMatchFileSnapshot(join(ROOT, 'api', reportName(entry)));
});

it('still has every entry point that api/ has a report of', () => {
  const reports = readdirSync(join(ROOT, 'api')).filter((name) => name.endsWith('.api.md'));
  expect(ENTRY_POINTS.map(reportName)).toEqual(expect.arrayContaining(reports));
});
