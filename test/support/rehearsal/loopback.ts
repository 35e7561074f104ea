import { once } from 'node:events'
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { plain } from './gateways.ts'

/** A port whose `gateway` can be set once the template's addresses are known. */
export async function openPort() {
  const server = createServer({ keepAliveTimeout: 600_000 }, async (request, response) => {
    const { method, url } = request
    const { connection: _hop, expect: _expect, 'transfer-encoding': _chunked, ...headers } = request.headers
    const reply = await buffer(request)
      .then((body) => port.gateway({ method, url, headers, body }))
      .catch((error) => plain(502, String(error)))
    const length = method === 'HEAD' ? (reply.headers['content-length'] ?? 0) : reply.bytes.length
    response.writeHead(reply.status, { ...reply.headers, 'content-length': length }).end(reply.bytes)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const port = {
    host: `127.0.0.1:${server.address().port}`,
    gateway: undefined,
    close() {
      server.closeAllConnections()
      server.close()
    },
  }
  return port
}
