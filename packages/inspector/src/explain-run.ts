import { findToolchainFaults } from '@pintos/test-suite';
import type { Finding } from './findings.js';
import { type InspectRequest, Inspector } from './inspector.js';
import { killPlaceWords } from './words/crash-words.js';
import { explain, printable } from './words/explain.js';

export interface ExplainRunOptions {
  /** The user has been told already of each program that was killed, and why: add only where. */
  readonly killsTold?: boolean;
  /** One that is kept from run to run has read the symbols already. */
  readonly inspector?: Inspector;
}

/** The lines that say why one run, which is no test's, went wrong. None if nothing is found. */
export function explainRun(request: InspectRequest, options: ExplainRunOptions = {}): string[] {
  const { spec, symbols } = request;
  const isCourse = spec.kernel.kind === 'course';
  const toolchain = findToolchainFaults({ kernel: spec.kernel, symbols, files: spec.put ?? [] });
  const findings = (options.inspector ?? new Inspector())
    .inspect(request)
    .filter((finding) => (isCourse ? finding.kind !== 'leak' : hasSourceLine(finding)));
  return [
    ...toolchain.filter((fault) => fault.accountsFor(request)).flatMap(({ lines }) => lines),
    ...findings.flatMap((finding) =>
      options.killsTold && finding.kind === 'killed'
        ? killPlaceWords(finding, findings.length === 1).map(printable)
        : explain([finding]).flatMap(({ lines }) => lines),
    ),
  ];
}

/** The built-in kernel says for itself what happened; only the line is news. */
function hasSourceLine(finding: Finding): boolean {
  const places =
    finding.kind === 'hang' ? finding.loops : finding.kind === 'killed' ? [finding] : [];
  return places.some(({ stack }) => stack.some(({ file }) => file !== undefined));
}
