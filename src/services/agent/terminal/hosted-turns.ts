import { finalize } from 'rxjs';
import type { CommandContracts } from '../../../contracts/instance.ts';
import type { Handlers } from '../../../ipc/contract.ts';
import type { Places } from '../../places.ts';
import type { SettingsSource } from '../providers/endpoint.ts';
import { ConversationStore } from '../store/conversation-store.ts';
import { TerminalTurn } from './terminal-turn.ts';

/** The turns that the app runs for commands. To the Agent page they are a command's, like any other from a terminal. */
export class HostedTurns {
  readonly #places: Places;
  readonly #settings: SettingsSource;
  readonly #running = new Set<TerminalTurn>();
  /** They share one, since a store that opens takes this process's unfinished turns for interrupted ones. */
  #store: ConversationStore | undefined;

  constructor(places: Places, settings: SettingsSource) {
    this.#places = places;
    this.#settings = settings;
  }

  forConnection(): Handlers<CommandContracts['turn']> {
    const turn = new TerminalTurn({
      places: this.#places,
      settings: this.#settings,
      store: () => (this.#store ??= new ConversationStore(this.#places.data, 'command')),
    });
    return {
      run$: (request) => {
        this.#running.add(turn);
        return turn.run$(request).pipe(finalize(() => void turn.stop().then(() => this.#running.delete(turn))));
      },
      answer: (conversationId, messageId, answer) => turn.answer(conversationId, messageId, answer),
      stop: () => turn.stop(),
    };
  }

  async close(): Promise<void> {
    await Promise.all([...this.#running].map((turn) => turn.stop()));
    this.#store?.close();
  }
}
