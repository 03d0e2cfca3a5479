import { expect, it } from 'vitest';
import { EnterEcho } from './enter-echo.js';

it.each([
  ['an echoed Enter starts a line', 'a\rb\r', ['a\r', 'b\r'], 'a\r\nb\r\n'],
  ['CR LF stays one line, even in two writes', '\r', ['\r', '\n', '\n'], '\r\n\n'],
  ['a CR after the Enter was answered is left alone', '\r', ['\n1%\r2%'], '\n1%\r2%'],
  ['a CR with no Enter is left alone', 'a', ['1%\r2%'], '1%\r2%'],
])('%s', (_, keys, writes, expected) => {
  const echo = new EnterEcho();
  echo.typed(Buffer.from(keys));
  expect(Buffer.concat(writes.map((text) => echo.shown(Buffer.from(text)))).toString()).toBe(
    expected,
  );
});
