import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/** A loopback TCP proxy in front of a test's own server, which loses connections on demand. */
export async function startProxy(port: number, onFinished: (cleanup: () => void) => void) {
  const sockets = new Set<Socket>();
  let isDown = false;
  let received = 0;
  let meter: ((bytes: number) => void) | undefined;
  let trap: { text: string; spring(link: Link, chunk: Buffer): void } | undefined;

  interface Link {
    client: Socket;
    server: Socket;
    isSilent: boolean;
  }
  const links = new Set<Link>();

  const listener = createServer({ noDelay: true }, (client) => {
    if (isDown) return void client.destroy();
    const server = connect({ port, host: '127.0.0.1', noDelay: true });
    const link = { client, server, isSilent: false };
    links.add(link);
    for (const socket of [client, server]) {
      sockets.add(socket);
      socket.on('error', () => undefined);
      socket.on('close', () => {
        sockets.delete(socket);
        // Over a silent link, not even the server's hanging up gets through.
        if (link.isSilent && socket === server) return;
        if (links.delete(link)) [client, server].forEach((end) => end.destroy());
      });
    }
    server.on('data', (chunk) => {
      received += chunk.length;
      if (!link.isSilent) client.write(chunk);
      if (!meter) return;
      meter(chunk.length);
      server.pause();
      setTimeout(() => server.resume(), 1);
    });
    client.on('data', (chunk) => {
      if (link.isSilent) return;
      const sprung = trap && chunk.includes(trap.text) ? trap : undefined;
      if (!sprung) return void server.write(chunk);
      trap = undefined;
      sprung.spring(link, chunk);
    });
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');

  const cut = () => sockets.forEach((socket) => socket.destroy());
  onFinished(() => {
    cut();
    listener.close();
  });

  return {
    url: `redis://127.0.0.1:${(listener.address() as AddressInfo).port}`,
    port: (listener.address() as AddressInfo).port,
    cut,
    /** How many bytes the server has sent since the last call. */
    takeReceived() {
      const bytes = received;
      received = 0;
      return bytes;
    },
    /** Sends new connections to another of the test's servers, as a name in DNS does when it moves. */
    pointTo: (other: number) => void (port = other),
    down() {
      isDown = true;
      cut();
    },
    up: () => void (isDown = false),
    /** Tells the size of each chunk of replies, and lets the client read it before the next. */
    throttle: (onChunk: (bytes: number) => void) => void (meter = onChunk),
    /** The open connections stay open, but carry nothing more. */
    silence: () => links.forEach((link) => (link.isSilent = true)),

    /** Passes on the next command that has `text`, swallows the reply, and hangs up once `meanwhile` is done. */
    loseReplyTo(text: string, meanwhile: () => Promise<unknown>) {
      return new Promise((resolve, reject) => {
        trap = {
          text,
          spring(link, chunk) {
            link.isSilent = true;
            link.server.write(chunk);
            meanwhile()
              .finally(() => link.client.destroy())
              .then(resolve, reject);
          },
        };
      });
    },

    /** Holds back the next command that has `text`, and hangs up on its sender. Gives a function that delivers it. */
    delay(text: string) {
      return new Promise<() => Promise<unknown>>((resolve) => {
        trap = {
          text,
          spring(link, chunk) {
            links.delete(link);
            link.isSilent = true;
            link.client.destroy();
            resolve(() => once(link.server.end(chunk), 'close'));
          },
        };
      });
    },
  };
}
