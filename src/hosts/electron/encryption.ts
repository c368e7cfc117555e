import type { SafeStorage } from 'electron';
import type { Encryption } from '../../services/host.ts';

type Synchronous = Pick<SafeStorage, 'isEncryptionAvailable' | 'encryptString' | 'decryptString'>;
type Asynchronous = Pick<SafeStorage, 'isAsyncEncryptionAvailable' | 'encryptStringAsync' | 'decryptStringAsync'>;
/** Electron 41 has only the synchronous methods, 45 has both kinds, and 46 only the asynchronous ones. */
export type AnySafeStorage = Partial<Synchronous & Asynchronous>;

/** On Linux, Chromium marks with this what it encrypts with its built-in key, which everyone knows. */
const PUBLIC_KEY_MARK = 'v10';

const isSynchronous = (storage: AnySafeStorage): storage is Synchronous => storage.encryptString !== undefined;
const isAsynchronous = (storage: AnySafeStorage): storage is Asynchronous => storage.encryptStringAsync !== undefined;

/**
 * The asynchronous methods read what the synchronous ones wrote, but nothing promises the reverse. So a secret is
 * written synchronously where that works, and every version can read it.
 */
export function systemEncryption(storage: AnySafeStorage, platform: string): Encryption {
  const encrypt = async (text: string): Promise<Buffer> => {
    if (isSynchronous(storage) && storage.isEncryptionAvailable()) return storage.encryptString(text);
    if (isAsynchronous(storage) && (await storage.isAsyncEncryptionAvailable()))
      return storage.encryptStringAsync(text);
    throw new Error('The system offers no encryption.');
  };
  return {
    // A trial tells more than the back end's name: with a keyring that does not answer, the built-in key is used too.
    isAvailable: () =>
      encrypt('trial').then(
        (bytes) => platform !== 'linux' || !bytes.toString('latin1').startsWith(PUBLIC_KEY_MARK),
        () => false,
      ),
    encrypt,
    decrypt: async (bytes) => {
      let failure: unknown = new Error('The system offers no encryption.');
      try {
        if (isAsynchronous(storage)) return (await storage.decryptStringAsync(bytes)).result;
      } catch (error) {
        failure = error;
      }
      if (isSynchronous(storage)) return storage.decryptString(bytes);
      throw failure;
    },
  };
}
