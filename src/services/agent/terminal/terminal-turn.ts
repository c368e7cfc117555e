import { Observable } from 'rxjs';
import type { Answer, Message } from '../../../contracts/agent-messages.ts';
import type { CommandContracts, TurnNews, TurnRequest } from '../../../contracts/instance.ts';
import { GENERAL } from '../../../domain/agent/definitions.ts';
import { RockpoolError } from '../../../domain/errors.ts';
import type { Handlers } from '../../../ipc/contract.ts';
import type { Places } from '../../places.ts';
import { TurnRunner, titleFrom } from '../loop/turn-runner.ts';
import type { SettingsSource } from '../providers/endpoint.ts';
import type { ConversationStore } from '../store/conversation-store.ts';
import { withCommandWiki } from './beside-the-app.ts';

export interface TurnParts {
  places: Places;
  settings: SettingsSource;
  /** Asked for once the wiki has opened. */
  store(): ConversationStore;
}

function withOwnProvider(settings: SettingsSource, own: TurnRequest['own']): SettingsSource {
  if (!own) return settings;
  const { provider, key } = own;
  const defaultModel = { providerId: provider.id, modelId: provider.models[0]?.id ?? '' };
  return {
    values: { ...settings.values, providers: [provider], defaultModel },
    secret: async (id) => (id === provider.id ? key : settings.secret(id)),
  };
}

function tellNews({ hooks }: TurnRunner, tell: (news: TurnNews) => void): void {
  hooks.responseUpdate.tap('terminal', ({ info }, message) => {
    if (message.role === 'assistant' && message.retry) tell({ type: 'retry', error: message.retry.error });
    if (message.role === 'tool' && (message.state === 'approval' || message.state === 'question'))
      tell({ type: 'waiting', conversationId: info.id, message });
  });
  hooks.toolExecuted.tap('terminal', (_conversation, message) => tell({ type: 'called', message }));
}

/** The turn of `rockpool ask`. It is the same in the command's process and, for a key that is encrypted, in the app's. */
export class TerminalTurn implements Handlers<CommandContracts['turn']> {
  readonly #parts: TurnParts;
  readonly #stopping = new AbortController();
  #turns: TurnRunner | undefined;
  #ended: Promise<void> | undefined;

  constructor(parts: TurnParts) {
    this.#parts = parts;
  }

  run$(request: TurnRequest): Observable<TurnNews> {
    return new Observable((subscriber) => {
      if (this.#ended) throw new RockpoolError('agent-busy');
      this.#ended = this.#run(request, (news) => subscriber.next(news)).then(
        (messages) => {
          subscriber.next({ type: 'ended', messages });
          subscriber.complete();
        },
        (error: unknown) => subscriber.error(error),
      );
      return () => void this.stop();
    });
  }

  answer(conversationId: string, messageId: string, answer: Answer): void {
    const conversation = this.#turns?.open.get(conversationId);
    if (!conversation) throw new RockpoolError('agent-not-waiting');
    conversation.answer(messageId, answer);
  }

  /** Settles when the turn has let go of the wiki and the store. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#ended;
  }

  #run({ folder, text, own }: TurnRequest, tell: (news: TurnNews) => void): Promise<Message[]> {
    const { signal } = this.#stopping;
    const log = (_level: string, line: string): void => tell({ type: 'log', text: line });
    return withCommandWiki(this.#parts.places, folder, { log, isReadOnly: false, signal }, async (wiki) => {
      const settings = withOwnProvider(this.#parts.settings, own);
      const turns = (this.#turns = new TurnRunner({ store: this.#parts.store(), settings, wikiAt: () => wiki }));
      const choices = { definitionId: GENERAL.id, handlerId: null, model: null };
      const conversation = turns.create({
        ...choices,
        folder: wiki.folder,
        title: titleFrom(text),
        origin: 'terminal',
      });
      signal.addEventListener('abort', () => void conversation.stop());
      tellNews(turns, tell);
      try {
        await turns.run(conversation, { text, attachments: [] });
      } finally {
        await turns.close();
      }
      return conversation.messages;
    });
  }
}
