import { filter, firstValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { keepLinked } from './link.ts';

/** A link whose connections the test accepts, answers and breaks. */
function start() {
  const lines = [];
  const link = keepLinked((quit) => {
    const { promise, resolve, reject } = Promise.withResolvers();
    const line = { quit, refuse: reject, requests: [] };
    const channel = {
      send: (request) => line.requests.push(request),
      listen: (answer, drop) => Object.assign(line, { answer, drop }),
    };
    lines.push(Object.assign(line, { accept: () => resolve(channel) }));
    return promise;
  });
  const line = async (at) => (await expect.poll(() => lines.length).toBe(at + 1), lines[at]);
  const reaches = (state) => firstValueFrom(link.state$().pipe(filter((now) => now === state)));
  return { ...link, line, reaches };
}

test('a call under way fails with its connection and is not sent twice, and a later one waits for the next', async () => {
  const { services, line, reaches } = start();
  const first = await line(0);
  first.accept();
  const broken = services.wiki.save('one');
  await expect.poll(() => first.requests).toHaveLength(1);
  first.drop();
  await expect(broken).rejects.toMatchObject({ code: 'connection-closed' });
  await reaches('lost');

  const waiting = services.wiki.save('two');
  (await line(1)).refuse(new Error('not yet'));
  const third = await line(2);
  third.accept();
  await reaches('linked');
  await expect.poll(() => third.requests.map(({ args }) => args)).toEqual([['two']]);
  third.answer({ type: 'done', id: third.requests[0].id, value: 'saved' });
  expect(await waiting).toBe('saved');
});

test('once Rockpool has quit, the link is ended and not lost', async () => {
  const { state$, services, line } = start();
  const only = await line(0);
  only.accept();
  const call = services.wiki.save('one');
  await expect.poll(() => only.requests).toHaveLength(1);
  only.quit();
  only.drop();
  await expect(call).rejects.toMatchObject({ code: 'connection-closed' });
  await new Promise(setImmediate);
  expect(await firstValueFrom(state$())).toBe('ended');
});
