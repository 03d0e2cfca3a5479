// JUnit XML, after the schema of Jenkins' xUnit plugin. It has no times, so that equal runs give equal files.
import { countOf, linesOf, type TestReport } from './test-report.js';
import { harmless } from './text-report.js';

export const JUNIT_START = '<?xml version="1.0" encoding="UTF-8"?>\n<testsuites>\n';
export const JUNIT_END = '</testsuites>\n';

export interface JunitSuite {
  readonly name: string;
  readonly tests: readonly TestReport[];
  /** Goes before each test's class name. Viewers mix up tests whose class and name are equal. */
  readonly classPrefix?: string;
  readonly properties?: readonly (readonly [name: string, value: string])[];
}

const ENTITIES: Readonly<Record<string, string>> = {
  '&': 'amp',
  '<': 'lt',
  '>': 'gt',
  '"': 'quot',
};

export function junitSuite({ name, tests, classPrefix = '', properties = [] }: JunitSuite): string {
  const [failures, errors] = [countOf(tests, 'fail'), countOf(tests, 'error')];
  const listed = properties.map(([name, value]) => `  <property${attributes({ name, value })}/>`);
  const lines = [
    ...(listed.length > 0 ? ['<properties>', ...listed, '</properties>'] : []),
    ...tests.flatMap((test) => testCase(test, classPrefix)),
  ];
  return (
    `  <testsuite${attributes({ name, tests: tests.length, failures, errors })}>\n` +
    `${lines.map((line) => `    ${line}\n`).join('')}  </testsuite>\n`
  );
}

function testCase(test: TestReport, classPrefix: string): string[] {
  const parts = test.name.split('/');
  const classname = classPrefix + parts.slice(0, -1).join('.');
  const start = `<testcase${attributes({ classname, name: parts[parts.length - 1] })}`;
  if (test.status === 'pass') return [`${start}/>`];
  const tag = test.status === 'error' ? 'error' : 'failure';
  const text = linesOf(test).map(xmlText).join('\n');
  const message = attributes({ message: test.reason ?? '' });
  return [`${start}>`, `  <${tag}${message}>${text}</${tag}>`, '</testcase>'];
}

function attributes(values: Readonly<Record<string, string | number>>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${xmlText(String(value))}"`)
    .join('');
}

/** XML cannot hold most control characters at all, even as references. */
function xmlText(text: string): string {
  return harmless(text).replace(/[&<>"]/g, (character) => `&${ENTITIES[character]};`);
}
