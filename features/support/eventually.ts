export const TIMEOUT_MS = Number(process.env.ROCKPOOL_TEST_TIMEOUT_MS ?? 45_000);

/** Runs a check until it passes, and gives its result. Its last failure is thrown when time is up. */
export async function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  for (const deadline = Date.now() + TIMEOUT_MS; ;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }
}
