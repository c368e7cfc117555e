import JSON5 from 'json5';

function entriesOf(input: string): [string, unknown][] | undefined {
  try {
    const value: unknown = JSON5.parse(input);
    return typeof value === 'object' && value !== null ? Object.entries(value) : undefined;
  } catch {
    return undefined;
  }
}

const textOf = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));

/** A call's arguments for a person to read, with a script or a text on its own lines. */
export const readableArguments = (input: string): string =>
  entriesOf(input)
    ?.map(([name, value]) => `${name}:${textOf(value).includes('\n') ? '\n' : ' '}${textOf(value)}`)
    .join('\n') || input;

/** What a call is about, in a line. */
export const gistOf = (input: string): string =>
  (entriesOf(input) ?? [])
    .filter(([, value]) => typeof value === 'string')
    .slice(0, 2)
    .map(([, value]) => textOf(value).slice(0, 200))
    .join(' · ');
