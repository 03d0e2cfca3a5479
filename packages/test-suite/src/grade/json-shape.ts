// Readers that take parsed JSON to a type. What they return has the keys of the shape, in its order.

/** The value at `path` is not what the format has there. */
export class ShapeError extends Error {
  override readonly name = 'ShapeError';

  constructor(path: string, expected: string) {
    super(`${path.replace(/^\./, '') || 'it'} is not ${expected}`);
  }
}

export type Reader<T> = (value: unknown, path?: string) => T;

export function satisfying<T>(expected: string, test: (value: unknown) => boolean): Reader<T> {
  return (value, path = '') => {
    if (test(value)) return value as T;
    throw new ShapeError(path, expected);
  };
}

export const text = satisfying<string>('text', (it) => typeof it === 'string');

export function oneOf<const T>(...values: readonly T[]): Reader<T> {
  return satisfying(values.join(' or '), (it) => values.includes(it as T));
}

export function optional<T>(read: Reader<T>): Reader<T | undefined> {
  return (value, path) => (value === undefined ? undefined : read(value, path));
}

export function listOf<T>(read: Reader<T>): Reader<T[]> {
  return (value, path = '') => {
    if (!Array.isArray(value)) throw new ShapeError(path, 'a list');
    return value.map((item, at) => read(item, `${path}[${at}]`));
  };
}

/** Other keys are dropped, so that a version of a format may gain some. */
export function record<T>(shape: { readonly [Key in keyof T]-?: Reader<T[Key]> }): Reader<T> {
  const readers = Object.entries<Reader<unknown>>(shape);
  return (value, path = '') => {
    if (typeof value !== 'object' || value === null) throw new ShapeError(path, 'an object');
    const fields = readers.map(([key, read]): [string, unknown] => [
      key,
      read((value as Record<string, unknown>)[key], `${path}.${key}`),
    ]);
    return Object.fromEntries(fields.filter(([, field]) => field !== undefined)) as T;
  };
}
