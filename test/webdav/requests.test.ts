import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { describe, expect, test } from 'vitest'
import { AS_ADMIN, basic } from '../support/client.ts'
import { startServe, testFolder } from '../support/command.ts'
import { F } from '../support/dav-client.ts'
import { freshInstance } from '../support/instance.ts'
import { freshServer } from '../support/server.ts'

/** Unlike `fetch`, this sends the path exactly as it is given. */
async function sendRaw(origin, method, path, headers, body) {
  const outgoing = request(origin, {
    method,
    path,
    headers: { ...headers, 'Content-Length': Buffer.byteLength(body ?? '') },
  })
  const [reply] = await once(outgoing.end(body && Buffer.from(body)), 'response')
  return { status: reply.statusCode, text: await text(reply) }
}

const update = (inside) => `<propertyupdate xmlns="DAV:"><set><prop>${inside}</prop></set></propertyupdate>`

const withPrefixes = (count) => Array.from({ length: count }, (_, at) => `<x xmlns:p${at}="urn:p"/>`).join('')

test.each(
  [
    ['malformed XML', 400, 'PROPPATCH', '/pages/a', {}, update('<x>')],
    ['an undeclared prefix', 400, 'PROPPATCH', '/pages/a', {}, update('<q:x/>')],
    ['a DOCTYPE', 400, 'PROPPATCH', '/pages/a', {}, `<!DOCTYPE x [<!ENTITY e "x">]>${update('<x>&e;</x>')}`],
    ['XML 1.1', 400, 'PROPPATCH', '/pages/a', {}, `<?xml version="1.1"?>${update('<x xmlns:q=""/>')}`],
    ['a reserved prefix', 400, 'PROPPATCH', '/pages/a', {}, update('<xml:x/>')],
    ['a DOCTYPE in a LOCK', 400, 'LOCK', '/pages/new', {}, '<!DOCTYPE x><lockinfo xmlns="DAV:"/>'],
    ['XML over 1 MB', 413, 'PROPPATCH', '/pages/a', {}, update(`<x>${'x'.repeat(1024 * 1024)}</x>`)],
    ['XML nested too deep', 400, 'PROPPATCH', '/pages/a', {}, update('<x>'.repeat(5000))],
    ['too many prefixes', 400, 'PROPPATCH', '/pages/a', {}, update(withPrefixes(201))],
    ['a very long namespace', 400, 'PROPPATCH', '/pages/a', {}, update(`<x xmlns="${'u'.repeat(301)}"/>`)],
    ['a very long language', 400, 'PROPPATCH', '/pages/a', {}, update(`<x xml:lang="${'u'.repeat(301)}"/>`)],
    ['a very long property name', 400, 'PROPPATCH', '/pages/a', {}, update(`<${'x'.repeat(301)}/>`)],
    ['.. in the path', 400, 'PUT', '/pages/a/../new.txt', {}, 'x'],
    ['encoded .. in the path', 400, 'DELETE', '/pages/b/%2e%2E/a'],
    ['an encoded slash in the path', 400, 'PUT', '/pages/a%2Fnew.txt', {}, 'x'],
    ['a NUL in the path', 400, 'MKCOL', '/pages/a%00'],
    ['a path that is not UTF-8', 400, 'MKCOL', '/pages/%E9'],
    ['.. in the Destination', 400, 'MOVE', '/pages/a', { Destination: '/pages/../secret/a' }],
    ['an encoded slash in the Destination', 400, 'COPY', '/pages/a', { Destination: '/pages/b%2fc' }],
    ['no Destination', 400, 'MOVE', '/pages/a'],
    [
      'a Destination on another server',
      502,
      'MOVE',
      '/pages/a',
      { Destination: 'http://example.com/pages/c' },
    ],
    ['a Destination in a closed container', 403, 'MOVE', '/pages/a', { Destination: '/secret/a' }],
    ['a Destination where the user is an editor', 403, 'COPY', '/pages/a', { Destination: '/edited/a' }],
    ['a Destination in no container', 409, 'MOVE', '/pages/a', { Destination: '/none/a' }],
    ['a container as the Destination', 403, 'MOVE', '/pages/a', { Destination: '/pages/' }],
    ['deleting a container', 403, 'DELETE', '/pages/'],
    ['making a container', 403, 'MKCOL', '/new/'],
    ['a bad Overwrite', 400, 'MOVE', '/pages/a', { Destination: '/pages/b', Overwrite: 'maybe' }],
    ['a shallow DELETE of a folder', 400, 'DELETE', '/pages/a', { Depth: '0' }],
    ['a bad If header', 400, 'DELETE', '/pages/a', { If: '(<a>' }],
    ['a false If header', 412, 'DELETE', '/pages/a', { If: `</pages/b/${F}> (["other"])` }],
    ['a partial PUT', 400, 'PUT', `/pages/a/${F}`, { 'Content-Range': 'bytes 0-0/5' }, 'x'],
    ['a PUT on a folder', 405, 'PUT', '/pages/a', {}, 'x'],
    ['content over 2 MB', 413, 'PUT', `/pages/a/${F}`, {}, 'x'.repeat(2 * 1024 * 1024 + 1)],
    ['content nested too deep', 422, 'PUT', `/pages/a/${F}`, {}, '<div>'.repeat(257)],
    ['an endless listing', 403, 'PROPFIND', '/pages/', { Depth: 'infinity' }],
  ].map(([name, status, ...rest]) => [name, status, rest]),
)('%s gets %i and changes nothing', async (_name, status, [method, path, headers, body]) => {
  const { api, dav, urls } = await freshServer()
  for (const name of ['secret', 'edited']) await api.ok('POST', '/api/containers', { name })
  await api.addAll('a', 'b')
  const grants = [
    { container: 'pages', role: 'developer' },
    { container: 'edited', role: 'editor' },
  ]
  await api.ok('POST', '/api/users', { name: 'dan', password: 'long enough', grants })
  const everything = () =>
    Promise.all(
      ['/', '/pages', '/pages/a', '/pages/b', '/secret', '/edited'].map((folder) =>
        dav.propfind(folder, '1'),
      ),
    )
  const before = await everything()
  const reply = await sendRaw(urls.webdav, method, path, { ...basic('dan', 'long enough'), ...headers }, body)
  expect(reply.status).toBe(status)
  // The HTTP server refuses encoded dots by itself, with no body.
  if (!path.includes('%2e')) expect(reply.text).toMatch(/<P:message>.{10}/)
  expect(await everything()).toEqual(before)
})

test('a Destination in raw UTF-8 works', async () => {
  const { api, dav, urls } = await freshServer()
  await api.add('a')
  const Destination = Buffer.from(`${urls.webdav}/pages/Über uns`).toString('latin1')
  expect((await sendRaw(urls.webdav, 'MOVE', '/pages/a', { ...AS_ADMIN, Destination })).status).toBe(201)
  expect(await dav.list('/pages')).toEqual(['Über uns'])
})

test('it challenges for a login, takes a token as the password, and is closed to editors', async () => {
  const { api, dav } = await freshInstance()
  const { status, headers } = await dav.as({}).send('OPTIONS', '/')
  expect([status, headers.get('www-authenticate')]).toEqual([401, expect.stringMatching(/^Basic /)])
  const { token } = await api.ok('POST', '/api/tokens', { name: 'laptop' })
  expect((await dav.as(basic('admin', token)).get('/pages/')).status).toBe(200)
  await api.user('eve', 'editor')
  await dav
    .as(basic('eve', "eve's password"))
    .replay('/', ['PROPFIND  403', 'PROPFIND pages 403', 'PUT pages/a.txt x 403'])
})

describe('GET', () => {
  test.each([
    [{ Range: 'bytes=2-4' }, 206, '234'],
    [{ Range: 'bytes=7-' }, 206, '789'],
    [{ Range: 'bytes=-2' }, 206, '89'],
    [{ Range: 'bytes=8-99' }, 206, '89'],
    [{ Range: 'bytes=0-1,4-5' }, 200, '0123456789'],
    [{ Range: 'bytes=2-4', 'If-Range': '"other"' }, 200, '0123456789'],
    [{ Range: 'bytes=10-' }, 416, expect.stringContaining('only 10 bytes')],
    [
      { 'If-Unmodified-Since': 'Mon, 01 Jan 2001 00:00:00 GMT' },
      412,
      expect.stringContaining('since that time'),
    ],
    [{ 'If-Unmodified-Since': '0' }, 200, '0123456789'],
    [{ 'If-None-Match': '*' }, 304, ''],
    [{ 'If-Modified-Since': 'Fri, 01 Jan 2100 00:00:00 GMT' }, 304, ''],
    [{ 'If-Match': '"other"' }, 412, expect.stringContaining('has changed')],
  ])('with %j gives %i', async (headers, status, body) => {
    const { dav } = await freshInstance()
    await dav.ok('PUT', '/pages/a.txt', '0123456789')
    expect(await dav.get('/pages/a.txt', headers)).toMatchObject({ status, body })
  })

  test.each(['/', '/pages/'])('of the folder %s heeds If-None-Match', async (path) => {
    const { dav } = await freshInstance()
    expect(await dav.get(path, { 'If-None-Match': '*' })).toMatchObject({ status: 304, body: '' })
    expect((await dav.get(path, { 'If-None-Match': '"other"' })).status).toBe(200)
  })

  test('serves files and listings so that they cannot run script', async () => {
    const { dav } = await freshInstance()
    await dav.ok('PUT', `/pages/${encodeURIComponent('<img onerror="a()">.html')}`, '<script>a()</script>')
    const listing = await dav.get('/pages/')
    const file = await dav.get(/href="([^"]*)"/.exec(listing.text)[1])
    expect(listing.text).not.toContain('<img')
    for (const { status, headers } of [listing, file])
      expect([status, headers.get('content-security-policy')]).toEqual([
        200,
        expect.stringMatching(/^sandbox;/),
      ])
  })
})

test('a large upload streams to disk, and one that breaks off changes nothing', async () => {
  const data = testFolder()
  const server = await startServe(['--data', data, '--empty'])
  const bytes = randomBytes(8_000_000)
  await server.dav.ok('PUT', '/pages/a.bin', bytes)
  const scratch = () => readdirSync(join(data, 'scratch'))

  const upload = request(`${server.urls.webdav}/pages/a.bin`, { method: 'PUT', headers: AS_ADMIN })
  upload.on('error', () => {}).write(randomBytes(4_000_000))
  await expect.poll(scratch).toHaveLength(1)
  upload.destroy()
  await expect.poll(scratch).toEqual([])

  expect((await server.dav.get('/pages/a.bin')).bytes.equals(bytes)).toBe(true)
  expect((await server.dav.get('/pages/a.bin', { Range: 'bytes=5000000-5000009' })).bytes).toEqual(
    bytes.subarray(5_000_000, 5_000_010),
  )
  expect(server.output).not.toMatch(/Error/)
})
