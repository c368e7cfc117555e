import { NOTE_LIMIT } from '../../../domain/limits.ts';
import { git, type Repository } from '../repository.ts';
import { lineOf } from '../run-git.ts';

const BATCH_BYTES = 64 * 1024 * 1024;

/** Files by their ids, or by names of the form `COMMIT:PATH`. Those that are missing or larger than a note are left out. */
export async function readBlobs(repo: Repository, names: string[]): Promise<Map<string, Buffer>> {
  const asked = [...new Set(names)].filter((name) => !/[\n\r]/.test(name));
  if (asked.length === 0) return new Map();
  const answers = lineOf(await git(repo, ['cat-file', '--batch-check'], { input: `${asked.join('\n')}\n` })).split(
    '\n',
  );
  const found = answers.flatMap((answer, index) => {
    const [, oid, size] = /^([0-9a-f]+) blob (\d+)$/.exec(answer) ?? [];
    return oid && Number(size) <= NOTE_LIMIT.bytes ? [{ name: asked[index] ?? '', oid, size: Number(size) }] : [];
  });

  const contents = new Map<string, Buffer>();
  const waiting = [...new Map(found.map(({ oid, size }) => [oid, size]))];
  while (waiting.length > 0) {
    let bytes = 0;
    const end = waiting.findIndex(([, size]) => (bytes += size) > BATCH_BYTES);
    const batch = waiting.splice(0, end < 0 ? waiting.length : end + 1);
    const { stdout } = await git(repo, ['cat-file', '--batch'], { input: batch.map(([oid]) => `${oid}\n`).join('') });
    let offset = 0;
    for (const [oid, size] of batch) {
      offset = stdout.indexOf('\n', offset) + 1;
      contents.set(oid, stdout.subarray(offset, offset + size));
      offset += size + 1;
    }
  }
  return new Map(found.map(({ name, oid }) => [name, contents.get(oid) as Buffer]));
}
