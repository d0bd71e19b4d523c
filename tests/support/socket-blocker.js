import { createServer, request as httpRequest } from 'node:http';
import { connect } from 'node:net';

/** What the proxy does with a request for a WebSocket. */
const UPGRADES = {
  refuse: (stream) => stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n'),
  ignore: (stream) => stream.resume(),
  /** The handshake succeeds, and then nothing passes. */
  stall(stream, request, server) {
    const upstream = connect(server.port, '127.0.0.1').on('error', () => undefined);
    const headers = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}\r\n`);
    upstream.write(`GET ${request.url} HTTP/1.1\r\n${headers.join('')}\r\n`);
    upstream.once('data', (data) => {
      stream.write(data.subarray(0, data.indexOf('\r\n\r\n') + 4));
      upstream.destroy();
    });
    stream.resume();
  },
};

/** What it does with a request to a tunnel, other than pass it on. */
const TUNNELS = {
  refuse: (response) => response.writeHead(403).end('<h1>Blocked</h1>'),
  ignore: () => undefined,
};

/**
 * A proxy on loopback that passes HTTP to the servers in turn, and no WebSocket. It holds each response until that
 * is complete, as a virus scanner does. `upgrades` and `tunnels` can be changed while it runs.
 */
export async function startSocketBlocker(servers, { upgrades = 'refuse', tunnels = 'pass' } = {}) {
  const blocker = { upgrades, tunnels, upgradeCount: 0, tunnelRequestCount: 0 };
  const connections = new Set();

  const proxy = createServer((request, response) => {
    if (request.url.includes('/tunnels/')) {
      blocker.tunnelRequestCount++;
      if (blocker.tunnels !== 'pass') return TUNNELS[blocker.tunnels](response);
    }
    const { port } = servers[blocker.tunnelRequestCount % servers.length];
    const headers = { ...request.headers, 'x-forwarded-for': '127.0.0.1' };
    const upstream = httpRequest({
      host: '127.0.0.1',
      port,
      path: request.url,
      method: request.method,
      headers,
    });
    upstream.on('response', (answer) =>
      answer.toArray().then(
        (chunks) => response.writeHead(answer.statusCode, answer.headers).end(Buffer.concat(chunks)),
        () => response.destroy(),
      ),
    );
    upstream.on('error', () => response.destroy());
    response.on('close', () => upstream.destroy());
    return request.pipe(upstream);
  });
  proxy.on('connection', (connection) => connections.add(connection.on('error', () => undefined)));
  proxy.on('upgrade', (request, stream) => {
    blocker.upgradeCount++;
    UPGRADES[blocker.upgrades](stream, request, servers[0]);
  });
  await new Promise((resolve) => proxy.listen(0, '127.0.0.1', resolve));

  const { port } = proxy.address();
  const dropConnections = () => connections.forEach((connection) => connection.destroy());
  function stop() {
    proxy.close();
    dropConnections();
  }
  return Object.assign(blocker, { port, url: `http://localhost:${port}/`, dropConnections, stop });
}
