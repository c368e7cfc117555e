import type { SafeStorage } from 'electron';
import type { Encryption } from '../../services/host.ts';

export function systemEncryption(safeStorage: SafeStorage, platform: string): Encryption {
  return {
    // Linux's `basic_text` back end encrypts with a key that everyone knows.
    isAvailable: async () =>
      (await safeStorage.isAsyncEncryptionAvailable()) &&
      (platform !== 'linux' || safeStorage.getSelectedStorageBackend() !== 'basic_text'),
    encrypt: (text) => safeStorage.encryptStringAsync(text),
    decrypt: async (bytes) => (await safeStorage.decryptStringAsync(bytes)).result,
  };
}
