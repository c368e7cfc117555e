// Only one Electron can be run at a time, so the three generations of safeStorage are modelled on their documentation.
import { expect, test } from 'vitest';
import { systemEncryption } from './encryption.ts';

const seal = (mark, text) => Buffer.concat([Buffer.from(mark), Buffer.from(text).reverse()]);
function unseal(marks, bytes) {
  if (!marks.includes(bytes.subarray(0, 3).toString())) throw new Error('no key for it');
  return Buffer.from(bytes.subarray(3)).reverse().toString();
}

const synchronous = (isAvailable = true) => ({
  isEncryptionAvailable: () => isAvailable,
  encryptString: (text) => seal('v11', text),
  decryptString: (bytes) => unseal(['v11'], bytes),
});
const asynchronous = (mark = 'v12', readable = ['v11', mark]) => ({
  isAsyncEncryptionAvailable: async () => true,
  encryptStringAsync: async (text) => seal(mark, text),
  decryptStringAsync: async (bytes) => ({ result: unseal(readable, bytes), shouldReEncrypt: false }),
});
const VERSIONS = { 41: synchronous(), 45: { ...synchronous(), ...asynchronous() }, 46: asynchronous() };
const onLinux = (storage) => systemEncryption(storage, 'linux');

test.each([
  [41, [41, 45, 46]],
  [45, [41, 45, 46]],
  [46, [45, 46]],
])('what Electron %i stores is read by %j', async (writer, readers) => {
  expect(await onLinux(VERSIONS[writer]).isAvailable()).toBe(true);
  const bytes = await onLinux(VERSIONS[writer]).encrypt('clé');
  for (const reader of readers) expect(await onLinux(VERSIONS[reader]).decrypt(bytes)).toBe('clé');
});

test('each kind of method makes up for the other, and what neither can read is an error', async () => {
  const onlyPortal = onLinux({ ...synchronous(false), ...asynchronous() });
  expect(await onlyPortal.decrypt(await onlyPortal.encrypt('key'))).toBe('key');
  expect(await onLinux({ ...synchronous(), ...asynchronous('v12', []) }).decrypt(seal('v11', 'key'))).toBe('key');
  for (const storage of Object.values(VERSIONS))
    await expect(onLinux(storage).decrypt(seal('v99', 'key'))).rejects.toThrow('no key for it');
});

test('with no keyring nothing counts as encrypted, though the same mark is a real key on other systems', async () => {
  for (const storage of [synchronous(false), { ...synchronous(false), ...asynchronous('v10') }, asynchronous('v10')])
    expect(await onLinux(storage).isAvailable()).toBe(false);
  expect(await systemEncryption(asynchronous('v10'), 'darwin').isAvailable()).toBe(true);
});
