import { Observable, type Subscriber } from 'rxjs';

const LONGEST_QUEUE = 20;

interface Listener<Address, Message> {
  address: Address;
  subscriber: Subscriber<Message>;
}

/** Delivers messages to pages that may not have loaded yet: one that no listener matches waits for the first who does. */
export class Mailbox<Address, Message> {
  #listeners: Listener<Address, Message>[] = [];
  #waiting: { isFor: (address: Address) => boolean; message: Message }[] = [];

  /** Those who listen now, the latest last. */
  get addresses(): Address[] {
    return this.#listeners.map(({ address }) => address);
  }

  listen$(address: Address): Observable<Message> {
    return new Observable((subscriber) => {
      const listener = { address, subscriber };
      this.#listeners.push(listener);
      const mine = this.#waiting.filter(({ isFor }) => isFor(address));
      this.#waiting = this.#waiting.filter((letter) => !mine.includes(letter));
      for (const { message } of mine) subscriber.next(message);
      return () => (this.#listeners = this.#listeners.filter((other) => other !== listener));
    });
  }

  /** Sends to the latest listener that matches. */
  send(isFor: (address: Address) => boolean, message: Message): void {
    const listener = this.#listeners.findLast(({ address }) => isFor(address));
    if (listener) listener.subscriber.next(message);
    else this.#waiting = [...this.#waiting, { isFor, message }].slice(-LONGEST_QUEUE);
  }
}
