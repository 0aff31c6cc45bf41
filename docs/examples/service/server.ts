import { readFileSync } from 'node:fs';
import { createServer, type Server, type ServerResponse } from 'node:http';
import type { Listing } from './listing.js';
import { BadRequest, queryOf, type Query } from './query.js';

const pageFile = (name: string, type: string) => ({
  type,
  text: readFileSync(new URL(`page/${name}`, import.meta.url), 'utf8'),
});

const FILES = new Map([
  ['/', pageFile('index.html', 'text/html')],
  ['/page.css', pageFile('page.css', 'text/css')],
  ['/page.js', pageFile('page.js', 'text/javascript')],
]);

function send(response: ServerResponse, status: number, type: string, text: string): void {
  response.writeHead(status, {
    'content-type': `${type}; charset=utf-8`,
    'content-length': Buffer.byteLength(text),
    'content-security-policy': "default-src 'self'",
  });
  response.end(text);
}

/** A server for the page and for `GET /cities`, which `list` answers. */
export function createService(list: (query: Query) => Listing | Promise<Listing>): Server {
  return createServer(async (request, response) => {
    const sendJson = (status: number, body: object) => send(response, status, 'application/json', JSON.stringify(body));
    const [path] = request.url!.split('?', 1);
    const file = FILES.get(path);
    if (request.method !== 'GET' || !(file || path === '/cities')) return sendJson(404, { error: 'Try GET /cities.' });
    if (file) return send(response, 200, file.type, file.text);
    try {
      sendJson(200, await list(queryOf(new URLSearchParams(request.url!.slice(path.length)))));
    } catch (error) {
      if (error instanceof BadRequest) return sendJson(400, { error: error.message });
      console.error(error);
      sendJson(500, { error: 'The service failed.' });
    }
  });
}
