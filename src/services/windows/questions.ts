import { BehaviorSubject, distinctUntilChanged, map, type Observable } from 'rxjs';
import type { AskedQuestion, Question } from '../../contracts/windows.ts';

/** A page that asks in a loop must not bury the user in dialogs. */
const MOST_WAITING = 3;

interface Waiting {
  windowId: string;
  question: AskedQuestion;
  resolve: (answer: string | null) => void;
}

/** What the app is waiting to hear from the user. Each window shows its own questions, one at a time. */
export class Questions {
  readonly #waiting$ = new BehaviorSubject<Waiting[]>([]);
  #lastId = 0;

  /** Gives the answer, or null if the user cancels or `signal` ends the question. */
  ask(windowId: string, question: Question, signal?: AbortSignal): Promise<string | null> {
    if (signal?.aborted || this.#in(windowId).length >= MOST_WAITING) return Promise.resolve(null);
    const id = ++this.#lastId;
    const { promise, resolve } = Promise.withResolvers<string | null>();
    signal?.addEventListener('abort', () => this.answer(windowId, id, null), { once: true });
    this.#waiting$.next([...this.#waiting$.value, { windowId, question: { ...question, id }, resolve }]);
    return promise;
  }

  isAsking(windowId: string): boolean {
    return this.#in(windowId).length > 0;
  }

  current$(windowId: string): Observable<AskedQuestion | null> {
    return this.#waiting$.pipe(
      map(() => this.#in(windowId)[0]?.question ?? null),
      distinctUntilChanged(),
    );
  }

  answer(windowId: string, id: number, answer: string | null): void {
    const asked = this.#in(windowId).find(({ question }) => question.id === id);
    this.#waiting$.next(this.#waiting$.value.filter((other) => other !== asked));
    asked?.resolve(answer);
  }

  /** Cancels the questions of a window, or of all. */
  cancel(windowId?: string): void {
    for (const asked of this.#in(windowId)) this.answer(asked.windowId, asked.question.id, null);
  }

  #in(windowId: string | undefined): Waiting[] {
    return this.#waiting$.value.filter((asked) => (windowId ?? asked.windowId) === asked.windowId);
  }
}
