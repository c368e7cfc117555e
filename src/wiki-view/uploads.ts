import { toErrorData, type ErrorData } from '../domain/errors.ts';
import { ATTACHMENT_LIMIT, ATTACHMENT_THRESHOLD } from '../domain/limits.ts';
import type { ImportedFile, TiddlyWiki } from '../tiddlywiki/types.ts';

/** Whether TiddlyWiki would not make sense of the file as text. */
const isOpaque = ($tw: TiddlyWiki, { type, isBinary }: ImportedFile): boolean =>
  isBinary || !(type.startsWith('text/') || $tw.config.contentTypeInfo[type]);

async function upload(body: File): Promise<{ uri: string } | ErrorData> {
  const { name } = body;
  if (body.size > ATTACHMENT_LIMIT.bytes)
    return { code: 'attachment-too-large', details: { name, limit: ATTACHMENT_LIMIT.label } };
  const headers = { Accept: 'application/json' };
  return fetch(`uploads?${new URLSearchParams({ name })}`, { method: 'POST', body, headers })
    .then((response) => response.json() as Promise<{ uri: string } | ErrorData>)
    .catch(toErrorData);
}

/** Has a large file that is dropped on the wiki become a file in `files/`, and a note that points at it. */
export function attachLargeFiles($tw: TiddlyWiki, onError: (error: ErrorData) => void): void {
  /** One after the other, so that pictures are put into a note in the order in which they were given. */
  let turn: Promise<unknown> = Promise.resolve();
  $tw.hooks.addHook('th-importing-file', (imported) => {
    if (typeof imported !== 'object') return imported;
    const { file, type, callback } = imported;
    if (file.size < ATTACHMENT_THRESHOLD || !isOpaque($tw, imported)) return imported;
    const uploaded = turn.then(() => upload(file));
    turn = uploaded;
    void uploaded.then((answer) => {
      if ('code' in answer) onError(answer);
      callback(
        'code' in answer
          ? []
          : [{ title: file.name, type: type || 'application/octet-stream', _canonical_uri: answer.uri }],
      );
    });
    return true;
  });
}
