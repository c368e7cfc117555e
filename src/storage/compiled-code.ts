// Runs a bundle from the code that V8 made of it on an earlier launch. Node's own compile cache is written before a
// module has run, and so lacks every function that is compiled on its first call.
import { mkdirSync, readFileSync, renameSync, rm, writeFileSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { threadId } from 'node:worker_threads';
import { crc32 } from 'node:zlib';

/** By then a start has called most of what it needs. */
const WARM_MS = 2000;
const SUM_BYTES = 4;

/** V8 refuses the code of another version of itself, but compares only the source's length, and trusts the bytes. */
const sumOf = (source: Buffer, code: Buffer): number => crc32(code, crc32(source));

/** A cache file is a checksum and the code. */
function readCode(path: string, source: Buffer): Buffer | undefined {
  try {
    const bytes = readFileSync(path);
    const code = bytes.subarray(SUM_BYTES);
    return bytes.readUInt32BE() === sumOf(source, code) ? code : undefined;
  } catch {
    return undefined;
  }
}

function writeCode(path: string, source: Buffer, code: Buffer): void {
  const sum = Buffer.alloc(SUM_BYTES);
  sum.writeUInt32BE(sumOf(source, code));
  const temporary = `${path}.${process.pid}-${threadId}`;
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    writeFileSync(temporary, Buffer.concat([sum, code]));
    renameSync(temporary, path);
  } catch {
    // The next launch compiles again, and would leave one more of these.
    rm(temporary, () => undefined);
  }
}

/** `around` makes the script of the file's text. */
export function compiledScript(file: string, cacheFolder: string | undefined, around = (text: string) => text): Script {
  const source = readFileSync(file);
  // The app and a command may run on different versions of V8.
  const path = cacheFolder && join(cacheFolder, 'code', `${basename(file)}-${process.versions.v8}`);
  const cachedData = path ? readCode(path, source) : undefined;
  const script = new Script(around(source.toString()), { filename: file, cachedData });
  if (path && (!cachedData || script.cachedDataRejected))
    setTimeout(() => writeCode(path, source, script.createCachedData()), WARM_MS).unref();
  return script;
}

/** Runs a CommonJS file that uses no `import()`, and gives its exports. */
export function runCompiled(file: string, cacheFolder: string | undefined): unknown {
  const asModule = (text: string): string => `(function (exports, require, module, __filename, __dirname) {${text}\n})`;
  const script = compiledScript(file, cacheFolder, asModule);
  const require = createRequire(file);
  // The bundle's later chunks ask Node for it, and must get this copy.
  const module = (require.cache[file] = new Module(file));
  const run = script.runInThisContext() as (...parts: unknown[]) => void;
  run.call(module.exports, module.exports, require, module, file, dirname(file));
  module.loaded = true;
  return module.exports;
}
