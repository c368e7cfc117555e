import { z } from 'zod';
import type { OperationResult, ServerOperation } from '../../contracts/plugin.ts';
import { reasonOf, RockpoolError } from '../../domain/errors.ts';
import { toFields, type Fields } from '../../domain/fields.ts';
import { formatTitleList } from '../../domain/title-list.ts';
import { tiddlerDate } from '../wikis/capture.ts';
import type { WikiServices } from '../wikis/wiki-thread.ts';

const extraFieldsSchema = z.record(
  z.string(),
  z.union([
    z.array(z.string()).transform(formatTitleList),
    z.union([z.string(), z.number(), z.boolean()]).transform(String),
  ]),
);

/** Carries out one of the wiki operations of the plugin API. */
export async function runOperation(
  { notes }: WikiServices,
  operation: ServerOperation,
  args: (string | null | undefined)[],
): Promise<OperationResult> {
  const refuse = (reason: string): never => {
    throw new RockpoolError('invalid-arguments', { method: operation, reason });
  };
  const first = args[0] ?? refuse('its first argument is missing');
  const text = args[1] ?? '';
  const write = async (change: (base: Fields | null) => Fields | null): Promise<null> => {
    const base = await notes.get(first);
    const ancestry = base && operation === 'wiki-add-tiddler' ? { base: null, replaces: base } : { base };
    const [result] = await notes.apply([{ title: first, fields: change(base), ...ancestry }], 'plugin');
    if (result?.state === 'refused' && result.error) throw RockpoolError.from(result.error);
    return null;
  };
  const extraFields = (): Record<string, string> => {
    try {
      return extraFieldsSchema.parse(JSON.parse(args[2] || '{}'));
    } catch (error) {
      return refuse(`its fields are not a JSON object of strings: ${reasonOf(error)}`);
    }
  };
  const modified = tiddlerDate();

  switch (operation) {
    case 'wiki-add-tiddler':
      return write((base) =>
        toFields(
          Object.entries({ created: base?.created ?? modified, modified, ...extraFields(), title: first, text }),
        ),
      );
    case 'wiki-set-tiddler-text':
      return write((base) => ({ ...(base ?? { created: modified }), title: first, text, modified }));
    case 'wiki-delete-tiddler':
      return write(() => null);
    case 'wiki-get-tiddler':
      return notes.getOrShadow(first);
    case 'wiki-get-tiddler-text':
      return (await notes.getOrShadow(first))?.text ?? null;
    case 'wiki-run-filter':
      return notes.filter(first);
    case 'get-tiddlers-as-json':
      return notes.filterNotes(first);
    case 'render-wiki-text':
      return notes.renderText(first);
  }
}
