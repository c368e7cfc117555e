import { once } from 'node:events';
import { createConnection, createServer } from 'node:net';
import { MessageChannel } from 'node:worker_threads';
import { concat, finalize, firstValueFrom, NEVER, of, throwError, toArray } from 'rxjs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { z } from 'zod';
import { RockpoolError } from '../domain/errors.ts';
import { lineChannel } from '../services/instance/line-channel.ts';
import { emitterPortChannel, pagePortChannel, webSocketChannel } from './channel.ts';
import { takes } from './contract.ts';
import { deferredServices } from './deferred.ts';
import { serve } from './dispatcher.ts';
import { connect } from './proxy.ts';

const transports = {
  async MessagePort() {
    const { port1, port2 } = new MessageChannel();
    return [emitterPortChannel(port1), pagePortChannel(port2)];
  },
  async WebSocket() {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    onTestFinished(() => server.close());
    await once(server, 'listening');
    const client = new WebSocket(`ws://127.0.0.1:${server.address().port}`);
    const [[socket]] = await Promise.all([once(server, 'connection'), once(client, 'open')]);
    return [webSocketChannel(socket), webSocketChannel(client)];
  },
  async 'a local socket'() {
    const server = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const client = createConnection(server.address().port, '127.0.0.1');
    const [socket] = await once(server, 'connection');
    return [lineChannel(socket), lineChannel(client)];
  },
};

const contracts = {
  demo: {
    echo: takes(z.string(), z.number().optional()).gives(),
    fail: takes(z.boolean()).gives(),
    wait: takes().gives(),
    count$: takes(z.enum(['end', 'fail', 'stay'])).gives(),
  },
};

describe.each(Object.entries(transports))('over %s', (_name, open) => {
  async function link() {
    const [serverEnd, clientEnd] = await open();
    const seen = { started: vi.fn(), stopped: vi.fn(), onUnexpected: vi.fn(), onClose: vi.fn(), hidden: vi.fn() };
    const endings = {
      end: of(),
      fail: throwError(() => new RockpoolError('note-missing', { title: 'N' })),
      stay: NEVER,
    };
    const demo = {
      echo: (text, number) => ({ text, number: number ?? 'none' }),
      fail: (isCoded) =>
        Promise.reject(isCoded ? new RockpoolError('note-missing', { title: 'N' }) : new Error('a bug')),
      wait: (signal) => {
        seen.started();
        return new Promise(() => signal.addEventListener('abort', seen.stopped));
      },
      count$: (ending) => concat(of(1, 2), endings[ending]).pipe(finalize(seen.stopped)),
      hidden: seen.hidden,
    };
    serve(serverEnd, contracts, { demo }, seen);
    const connection = connect(clientEnd);
    onTestFinished(() => connection.close());
    return { demo: connection.services.demo, connection, seen, serverEnd, clientEnd };
  }

  test('a call gives its result, whatever its text holds', async () => {
    const { demo } = await link();
    const text = 'line\nbreak \u2028 日本語 \ud800 '.repeat(20_000);
    expect(await demo.echo(text, undefined)).toEqual({ text, number: 'none' });
  });

  test('an error keeps its code and details, and a bug its message but not its stack', async () => {
    const { demo, seen } = await link();
    await expect(demo.fail(true)).rejects.toMatchObject({
      code: 'note-missing',
      message: 'There is no note titled “N”.',
    });
    expect(seen.onUnexpected).not.toHaveBeenCalled();
    await expect(demo.fail(false)).rejects.toMatchObject({ code: 'internal', details: { reason: 'a bug' } });
    expect(seen.onUnexpected).toHaveBeenCalledWith(expect.any(Error), 'demo.fail');
  });

  test('wrong arguments are refused by their place', async () => {
    const { demo } = await link();
    await expect(demo.echo('a', 'b')).rejects.toThrow(/demo\.echo.*argument 2/);
    await expect(demo.echo('a', 1, 2)).rejects.toMatchObject({ code: 'invalid-arguments' });
  });

  test('only what the contract names can be reached', async () => {
    const { demo, connection, seen } = await link();
    for (const call of [demo.hidden, demo.constructor, connection.services.__proto__.toString]) {
      await expect(call()).rejects.toMatchObject({ code: 'unknown-method' });
    }
    expect(seen.hidden).not.toHaveBeenCalled();
  });

  test('a message that is no request is ignored', async () => {
    const { demo, clientEnd } = await link();
    for (const junk of [null, 7, { type: 'request' }]) clientEnd.send(junk);
    expect(await demo.echo('still here', 1)).toEqual({ text: 'still here', number: 1 });
  });

  test('a stream gives its values in order, and then its end or its error', async () => {
    const { demo } = await link();
    expect(await firstValueFrom(demo.count$('end').pipe(toArray()))).toEqual([1, 2]);
    await expect(firstValueFrom(demo.count$('fail').pipe(toArray()))).rejects.toMatchObject({ code: 'note-missing' });
  });

  test('unsubscribing ends the stream at its source', async () => {
    const { demo, seen } = await link();
    await firstValueFrom(demo.count$('stay'));
    await expect.poll(() => seen.stopped).toHaveBeenCalledOnce();
  });

  test('cancelling a call aborts its handler', async () => {
    const { demo, seen } = await link();
    const controller = new AbortController();
    const call = demo.wait(controller.signal);
    controller.abort();
    await expect(call).rejects.toMatchObject({ code: 'cancelled' });
    await expect.poll(() => seen.stopped).toHaveBeenCalledOnce();
  });

  test.each(['serverEnd', 'clientEnd'])(
    'closing the %s fails what is under way, and leaves nothing running',
    async (end) => {
      const linked = await link();
      const { demo, seen } = linked;
      const work = Promise.allSettled([firstValueFrom(demo.count$('stay').pipe(toArray())), demo.wait()]);
      await expect.poll(() => seen.started).toHaveBeenCalled();
      linked[end].close();
      expect((await work).map(({ reason }) => reason.code)).toEqual(['connection-closed', 'connection-closed']);
      await expect.poll(() => seen.stopped).toHaveBeenCalledTimes(2);
      expect(seen.onClose).toHaveBeenCalledOnce();
      await expect(demo.echo('late')).rejects.toMatchObject({ code: 'connection-closed' });
    },
  );

  test('deferred services go to the connection of the moment', async () => {
    let current = await link();
    const { demo } = deferredServices(async () => current.connection.services);
    current.connection.close();
    current = await link();
    expect(await demo.echo('second', 2)).toEqual({ text: 'second', number: 2 });
    expect(await firstValueFrom(demo.count$('end'))).toBe(1);
  });
});
