import { Agent, request } from 'node:http'
import { onTestFinished } from 'vitest'
import { AS_ADMIN } from '../support/client.ts'

/** A client on kept-alive connections that costs less than `fetch`. It throws unless the request worked. */
export function wireTo(origin) {
  const agent = new Agent({ keepAlive: true })
  const { hostname, port } = new URL(origin)
  onTestFinished(() => agent.destroy())
  return (method, path, body, headers) =>
    new Promise((resolve, reject) => {
      const options = { agent, hostname, port, method, path, headers: { ...AS_ADMIN, ...headers } }
      const onReply = (reply) => {
        const chunks = []
        reply.on('data', (chunk) => chunks.push(chunk))
        reply.on('end', () => {
          const bytes = Buffer.concat(chunks)
          if (reply.statusCode < 400) resolve({ status: reply.statusCode, headers: reply.headers, bytes })
          else reject(new Error(`${method} ${origin}${path} gave ${reply.statusCode}: ${bytes}`))
        })
      }
      request(options, onReply).on('error', reject).end(body)
    })
}
