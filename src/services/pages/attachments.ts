import { randomUUID } from 'node:crypto';
import { createWriteStream, existsSync, renameSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { causeOf, RockpoolError } from '../../domain/errors.ts';
import { ATTACHMENT_LIMIT } from '../../domain/limits.ts';
import type { WikiServices } from '../wikis/wiki-thread.ts';
import { folderNameFor } from '../workspaces/new-wiki.ts';
import { sendFile } from './send-file.ts';

/** Answers for `files/PATH`, from the wiki's own folder or from one of its sub-wikis. */
export async function sendAttachment(request: Request, wiki: WikiServices, encodedPath: string): Promise<Response> {
  for (const folder of await wiki.folders.attachmentFolders()) {
    const response = await sendFile(request, folder, encodedPath);
    if (!response) continue;
    // An attached page or drawing must not run scripts as the wiki. Chromium shows no PDF in a sandbox.
    const isPdf = response.headers.get('Content-Type') === 'application/pdf';
    if (!isPdf) response.headers.set('Content-Security-Policy', 'sandbox allow-scripts');
    return response;
  }
  return new Response(null, { status: 404 });
}

function freeName(wanted: string, folders: string[]): string {
  const extension = /^\.[a-z0-9]{1,10}$/i.test(extname(wanted)) ? extname(wanted) : '';
  const stem = folderNameFor(wanted.slice(0, wanted.length - extension.length));
  for (let number = 1; ; number++) {
    const name = number === 1 ? stem + extension : `${stem} ${number}${extension}`;
    if (!folders.some((folder) => existsSync(join(folder, name)))) return name;
  }
}

/**
 * Keeps an upload in the data folder, and gives its address. It moves into the wiki, or into a sub-wiki, when a note
 * that points at it is saved, so a cancelled import leaves nothing in the wiki.
 */
export async function receiveUpload(request: Request, wiki: WikiServices, name: string): Promise<string> {
  const refusal = new RockpoolError('attachment-too-large', { name, limit: ATTACHMENT_LIMIT.label });
  if (Number(request.headers.get('Content-Length')) > ATTACHMENT_LIMIT.bytes) throw refusal;
  const folders = await wiki.folders.attachmentFolders();
  const staging = folders.at(-1) ?? '';
  const partial = join(staging, `${randomUUID()}.part`);
  async function* limited(): AsyncGenerator<Uint8Array> {
    let size = 0;
    for await (const chunk of (request.body ?? []) as AsyncIterable<Uint8Array>) {
      if ((size += chunk.length) > ATTACHMENT_LIMIT.bytes) throw refusal;
      yield chunk;
    }
  }
  try {
    await mkdir(staging, { recursive: true });
    await pipeline(limited, createWriteStream(partial, { flush: true }));
    const free = freeName(name, folders);
    renameSync(partial, join(staging, free));
    return `./files/${encodeURIComponent(free)}`;
  } catch (error) {
    await rm(partial, { force: true });
    throw error === refusal ? refusal : new RockpoolError('write-failed', { path: staging, cause: causeOf(error) });
  }
}
