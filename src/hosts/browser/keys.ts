import { createHmac, randomBytes } from 'node:crypto';

/** The keys of one launch. Each opens one scope, and tells nothing about the others. */
export class Keys {
  readonly #secret = randomBytes(32);
  readonly #launchCodes = new Map<string, string>();

  get app(): string {
    return this.#derive('app');
  }

  view(workspaceId: string): string {
    return this.#derive(`view ${workspaceId}`);
  }

  api(workspaceId: string): string {
    return this.#derive(`api ${workspaceId}`);
  }

  /** A code that leads to `target` once. A browser is started with this, since its arguments are there for all to see. */
  issueLaunchCode(target: string): string {
    const code = randomBytes(24).toString('base64url');
    this.#launchCodes.set(code, target);
    return code;
  }

  redeemLaunchCode(code: string): string | undefined {
    const target = this.#launchCodes.get(code);
    this.#launchCodes.delete(code);
    return target;
  }

  #derive(scope: string): string {
    return createHmac('sha256', this.#secret).update(scope).digest('base64url').slice(0, 32);
  }
}
