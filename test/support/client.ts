import { once } from 'node:events'
import { request } from 'node:http'
import { buffer } from 'node:stream/consumers'

export const ADMIN_PASSWORD = 'correct horse battery'
export const C = '/api/containers/pages'

export const basic = (name, password) => ({
  Authorization: `Basic ${Buffer.from(`${name}:${password}`).toString('base64')}`,
})
export const AS_ADMIN = basic('admin', ADMIN_PASSWORD)

/** Sends requests through `fetch`, and reads each answer whole. */
export function clientFor(fetch, ownHeaders = {}) {
  async function send(method, path, body, headers = {}) {
    const isJson =
      body !== undefined &&
      typeof body !== 'string' &&
      !(body instanceof Uint8Array || body instanceof ReadableStream)
    const response = await fetch(path, {
      method,
      headers: { ...(isJson && { 'Content-Type': 'application/json' }), ...ownHeaders, ...headers },
      body: isJson ? JSON.stringify(body) : body,
      duplex: 'half',
      redirect: 'manual',
    })
    const bytes = Buffer.from(await response.arrayBuffer())
    const text = bytes.toString()
    const hasJson = text !== '' && /json/.test(response.headers.get('content-type') ?? '')
    return {
      status: response.status,
      headers: response.headers,
      bytes,
      text,
      body: hasJson ? JSON.parse(text) : text,
    }
  }

  /** For the steps that set a test up: gives the body, and throws unless the request worked. */
  async function ok(method, path, body, headers) {
    const reply = await send(method, path, body, headers)
    if (reply.status >= 300) throw new Error(`${method} ${path} gave ${reply.status}: ${reply.text}`)
    return reply.body
  }

  const page = (address) => ok('GET', `${C}/lookup?path=${encodeURIComponent(address)}`)
  return {
    send,
    ok,
    page,
    get: (path, headers) => send('GET', path, undefined, headers),
    post: (path, body, headers) => send('POST', path, body, headers),
    put: (path, body, headers) => send('PUT', path, body, headers),
    patch: (path, body, headers) => send('PATCH', path, body, headers),
    delete: (path, headers) => send('DELETE', path, undefined, headers),
    as: (headers) => clientFor(fetch, headers),
    /** Adds the page at `a/b/c` to the container `pages`, where `a/b` exists. */
    async add(address, more = {}) {
      const [, above, title] = /^(?:(.*)\/)?([^/]+)$/.exec(address)
      return ok('POST', `${C}/pages`, { title, parent: above && (await page(above)).id, ...more })
    },
    async addAll(...addresses) {
      const pages = []
      for (const address of addresses) pages.push(await this.add(address))
      return pages
    },
    outline: async () => outlineOf(await ok('GET', `${C}/tree`)),
    revisions: async (id) => (await ok('GET', `${C}/pages/${id}/revisions?limit=1000`)).items,
    trash: async () => (await ok('GET', `${C}/trash?limit=1000`)).items,
    async user(name, role, containers) {
      await ok('POST', '/api/users', { name, password: `${name}'s password`, role, containers })
      return clientFor(fetch, basic(name, `${name}'s password`))
    },
  }
}

export const fetchAt = (origin) => (path, init) => fetch(origin + path, init)

/** A tree or an index in one line, as in `a(b c) d`. */
export const outlineOf = ({ pages }) =>
  pages.map((page) => (page.pages.length > 0 ? `${page.label}(${outlineOf(page)})` : page.label)).join(' ')

/** Unlike `fetch`, this sends any Host, and the path exactly as it is given. */
export const fetchWithHost =
  (origin, host) =>
  async (path, { method, headers }) => {
    const [reply] = await once(
      request(origin, { method, path, headers: { ...headers, ...(host && { Host: host }) } }).end(),
      'response',
    )
    const bytes = await buffer(reply)
    return new Response(bytes.length > 0 ? bytes : null, { status: reply.statusCode, headers: reply.headers })
  }
