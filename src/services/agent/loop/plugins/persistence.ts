import type { Plugin } from '../turn.ts';

export const persistence: Plugin = (hooks, { store }) => {
  hooks.agentStatusChanged.tap('persistence', ({ info }) => store.saveInfo(info));
  hooks.userMessageReceived.tap('persistence', ({ info }, message) => store.save(info.id, message));
  hooks.toolExecuted.tap('persistence', ({ info }, message) => store.save(info.id, message));
  hooks.responseUpdate.tap('persistence', ({ info }, message, isPartial) =>
    isPartial ? store.saveNowAndThen(info.id, message) : store.save(info.id, message),
  );
};
