import { once } from 'node:events'
import { statSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ADMIN_PASSWORD, AS_ADMIN, basic } from '../support/client.ts'
import { runCommand, startBridge, startServe, testFolder } from '../support/command.ts'
import { freshServer } from '../support/server.ts'

test('the bridge serves the developer, and neither other users nor web pages', async () => {
  const { urls, api } = await freshServer()
  const { dav, address, secret } = await startBridge(urls.admin, ADMIN_PASSWORD)
  const own = basic('anyone', secret)
  const mkcol = async (headers) =>
    (await once(request(`${address}/pages/a`, { method: 'MKCOL', headers }).end(), 'response'))[0].resume()
      .statusCode
  expect([await mkcol({}), await mkcol(AS_ADMIN)]).toEqual([401, 401])
  expect(await mkcol({ ...own, Origin: 'https://example.com' })).toBe(403)
  expect(await mkcol({ ...own, 'Sec-Fetch-Site': 'same-site' })).toBe(403)
  expect(await mkcol({ ...own, Host: 'rebound.example.com' })).toBe(403)
  expect(await api.outline()).toBe('')
  expect([await mkcol(own), await dav.list('/pages')]).toEqual([201, ['a']])
})

test('login saves a token that only its owner can read, and logout revokes it', async () => {
  const { urls, api } = await freshServer()
  const { env, dav } = await startBridge(urls.admin, ADMIN_PASSWORD)
  expect(statSync(join(env.XDG_CONFIG_HOME, 'pagebough/logins.json')).mode & 0o777).toBe(0o600)
  expect((await api.ok('GET', '/api/tokens')).items).toHaveLength(1)

  expect((await runCommand(['logout'], { env })).status).toBe(0)
  expect((await api.ok('GET', '/api/tokens')).items).toEqual([])
  expect(await dav.get('/pages/')).toMatchObject({
    status: 502,
    text: expect.stringContaining('pagebough login'),
  })
  expect((await runCommand(['dav', '--url', urls.admin], { env })).output).toContain('Not logged in')
})

test('login names what is wrong', async () => {
  const { urls } = await freshServer()
  const logIn = async (url) =>
    (await runCommand(['login', url], { env: { XDG_CONFIG_HOME: testFolder() }, input: 'admin\nwrong\n' }))
      .output
  expect(await logIn(urls.admin)).toContain('The name or the password is wrong.')
  expect(await logIn('ftp://127.0.0.1')).toContain('is not an admin address')
})

test('doctor passes against a local server', async () => {
  const { urls, api } = await freshServer()
  const { token } = await api.ok('POST', '/api/tokens', { name: 'doctor' })
  expect(await runCommand(['doctor', urls.admin, '--token', token])).toMatchObject({
    status: 0,
    output: expect.stringContaining('Everything works'),
  })
})

test('reset-password gives a stopped server a new password', async () => {
  const data = ['--data', testFolder()]
  const first = await startServe(data)
  first.child.kill()
  await first.ended
  const password = (await runCommand(['reset-password', 'admin', ...data])).stdout.trim().split(' ').at(-1)
  const { api } = await startServe(data)
  expect([
    (await api.get('/api/session')).status,
    (await api.as(basic('admin', password)).get('/api/session')).status,
  ]).toEqual([401, 200])
})
