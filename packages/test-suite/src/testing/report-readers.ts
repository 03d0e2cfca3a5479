// Reports are read back by parsers that others wrote.
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { SaxesParser } from 'saxes';
import { Parser } from 'tap-parser';
import { validateXML } from 'xmllint-wasm';

/** What a guest may print or a folder be called. */
export const hostileText = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...'<>&"\'\\#=+-@,;:{ \t\r\n\0\x1b\x7f\x85\u2028\u202e\uffff\ud800é😀'),
    fc.constantFrom(']]>', '<script>', '# TODO', '# SKIP', '\nok 9\n', '\nBail out!', '...', ': '),
    fc.constantFrom('a', 'b'),
  ),
  maxLength: 12,
});

/** The elements in order, each with its attributes and its own text. Throws unless well formed. */
export function readXml(xml: string) {
  const elements = [];
  const open = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    open.push({ tag: name, ...attributes, text: '' });
    elements.push(open.at(-1));
  });
  parser.on('text', (text) => open.length > 0 && (open.at(-1).text += text));
  parser.on('closetag', () => open.pop());
  parser.write(Buffer.from(xml).toString()).close();
  return elements;
}

/** What libxml2 has against the documents, by Jenkins' schema. A package for Mocha has a copy of it. */
export async function junitErrors(...documents: string[]) {
  const path = 'mocha-junit-reporter/test/resources/jenkins-junit.xsd';
  const { errors } = await validateXML({
    xml: documents.map((contents, at) => ({ fileName: `${at}.xml`, contents })),
    schema: readFileSync(createRequire(import.meta.url).resolve(path), 'utf8'),
  });
  return errors.map(({ message }) => message);
}

export function readTap(tap: string) {
  const events = Parser.parse(tap, { strict: true });
  const of = (kind) => events.filter(([name]) => name === kind).map(([, data]) => data);
  return { tests: of('assert'), extra: of('extra'), summary: of('complete')[0] };
}
