import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ADMIN_PASSWORD, outlineOf } from '../support/client.ts'
import { ROOT, run, startServe, testFolder } from '../support/command.ts'
import { describeWith } from '../support/system-tool.ts'

describeWith('curl', 'curl', 'the README', () => {
  test('builds the tree that it says, and leaves another container alone', async () => {
    const { api, site, urls } = await startServe(['--data', testFolder()])
    await api.ok('POST', '/api/containers', { name: 'other' })
    await expect.poll(async () => (await site.get('/_nav/other.json')).status).toBe(200)
    const other = await site.get('/_nav/other.json')

    const script = /```sh\n(api\(\)[^`]*)```/.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'))[1]
    const local = script
      .replace('http://127.0.0.1:8080', urls.admin)
      .replace('http://127.0.0.1:8081', urls.site)
    const { status, stdout } = await run('sh', ['-ec', local], { env: { PASSWORD: ADMIN_PASSWORD } })

    expect([status, stdout]).toEqual([0, expect.stringContaining('{"container":"pages"')])
    await expect
      .poll(async () => outlineOf(await site.ok('GET', '/_nav/pages.json')))
      .toMatch(/ movies\(horror\(texas\)\) page1$/)
    expect((await site.get('/_nav/other.json')).headers.get('etag')).toBe(other.headers.get('etag'))
  })
})
