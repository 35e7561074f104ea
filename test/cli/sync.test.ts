import { randomBytes } from 'node:crypto'
import { cpSync, existsSync, readdirSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { seedStarterSite } from '../../cli/serve/starter.ts'
import { impossibleNames } from '../../cli/sync/disk-names.ts'
import { topNode } from '../../cli/sync/snapshot.ts'
import { C } from '../support/client.ts'
import { ROOT, testFolder } from '../support/command.ts'
import { F } from '../support/dav-client.ts'
import { largeSite, readSite, syncerFor, writeSite } from '../support/folders.ts'
import { inSync, TEXT } from '../support/in-sync.ts'
import { freshServer } from '../support/server.ts'

test('a pull from one installation and a push to an empty one give the same, and again change nothing', async () => {
  const first = await freshServer('embedded', { seed: seedStarterSite })
  await first.dav.replay('/pages/', [
    'MKCOL C%23 201',
    'MKCOL C++ 201',
    'MKCOL 007 201',
    'MKCOL %C3%9Cber%20uns 201',
    'MKCOL .git 201',
    'PUT .git/HEAD x 201',
    'PUT .htaccess x 201',
    'MKCOL _empty 201',
  ])
  await first.dav.ok('PUT', `/pages/C++/${F}`, Buffer.from('\ufeff<p>é\r\n', 'utf16le'))
  await first.dav.ok('PUT', '/pages/007/large.bin', randomBytes(3_000_000))
  await first.dav.proppatch(
    '/pages/C++',
    '<P:position>0</P:position><P:title>1.10</P:title><P:published>false</P:published><P:inNav>false</P:inNav>',
  )
  const second = await freshServer()
  const [folder, again] = [testFolder(), testFolder()]
  const [one, two] = await Promise.all([first, second].map(({ api, urls }) => syncerFor(api, urls.admin)))
  await one.ok('pull', folder)
  await two.ok('push', folder)
  await two.ok('pull', again)

  expect(readSite(folder)).toMatchObject({
    'events/spring-concert/page.yaml': readSite(join(ROOT, 'examples/starter'))[
      'events/spring-concert/page.yaml'
    ],
  })
  expect([readSite(again), existsSync(join(folder, '.git'))]).toEqual([readSite(folder), false])
  const tree = async ({ api }) =>
    JSON.stringify((await api.ok('GET', `${C}/tree`)).pages).replace(/"id":"\w+"/g, '')
  expect(await tree(second)).toBe(await tree(first))

  const state = () => readSite(join(folder, '.pagebough'))
  const before = [readSite(folder), state()]
  for (const sync of [one, two])
    for (const verb of ['pull', 'push']) expect(await sync.ok(verb, folder)).toBe('Already up to date.\n')
  expect([readSite(folder), state()]).toEqual(before)
})

test('a fresh clone pushes by the state that is committed with it, and without one overwrites nothing', async () => {
  const { server, sync, folder } = await inSync()
  const clone = testFolder()
  cpSync(folder, clone, { recursive: true })
  writeSite(clone, { [`a/${F}`]: TEXT.replace('one', 'ONE') })
  await server.put(`a/b/${F}`, 'edited')
  await sync.ok('push', clone)
  expect([await server.read(`a/${F}`), await server.read(`a/b/${F}`)]).toEqual([
    TEXT.replace('one', 'ONE'),
    'edited',
  ])
  rmSync(join(clone, '.pagebough'), { recursive: true })
  expect((await sync.run('push', clone)).output).toContain(`a/b/${F}: different here and on the server`)
})

test('a push that is killed midway can be run again', async () => {
  const { api, sync, folder, store } = await inSync({})
  const files = {
    ...largeSite(6, 30),
    ...Object.fromEntries(Array.from({ length: 60 }, (_, at) => [`s1/file${at}.txt`, `file ${at}`])),
  }
  writeSite(folder, files)
  for (const writesAllowed of [4, 25]) {
    const pushing = sync.start('push', folder)
    const { write } = store.table
    let writes = 0
    store.table.write = (...args) => {
      if (++writes === writesAllowed) pushing.child.kill('SIGKILL')
      return write.apply(store.table, args)
    }
    expect((await pushing.ended).status).toBeNull()
    store.table.write = write
    await expect.poll(async () => (await sync.run('push', folder, '--dry-run')).status).toBe(0)
  }
  await sync.ok('push', folder)
  const pulled = testFolder()
  await sync.ok('pull', pulled)
  expect([readSite(pulled), await api.trash()]).toEqual([readSite(folder), []])
})

test.each([
  ['with a byte-order mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['in UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['in Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ['with a no-break space after a key', (text) => Buffer.from(text.replace(': ', ':\u00a0'))],
])('files saved %s work like clean ones', async (_name, save) => {
  const yaml = save(
    'Title: Café\nflag: TEMPLATE\nPublished: No\nin_nav: FALSE\nfields:\n  note: |\n    é\n    two\n',
  )
  const { api, sync, folder } = await inSync({
    'a/Page.YAML': yaml,
    'a/Main_Content.html': save('<p>é</p>\n'),
  })
  expect(await api.page('a')).toMatchObject({
    title: 'Café',
    flag: 'Template',
    published: false,
    inNav: false,
    content: '<p>é</p>\n',
    fields: { note: 'é\ntwo\n' },
  })
  expect([await sync.ok('pull', folder), await sync.ok('push', folder)]).toEqual(
    Array(2).fill('Already up to date.\n'),
  )
})

test('a folder that has been synced with two containers needs --container', async () => {
  const { api, sync, folder } = await inSync()
  await api.ok('POST', '/api/containers', { name: 'shop' })
  expect(await sync.ok('push', folder, '--container', 'shop')).toMatch(/Pushed \d+ changes to "shop" at http/)
  expect((await sync.run('push', folder)).output).toContain('with pages and shop. Say which with --container')
})

test('a bad page.yaml stops a push, and is named with its place', async () => {
  const { here, sync, folder, server } = await inSync()
  here.put('a/page.yaml', 'title: A\nflag: Odd\ntitel: x\n')
  here.put(`a/${F}`, 'new')
  expect((await sync.run('push', folder)).output).toMatch(
    /a\/page.yaml:2:7: The flag must be one of.*\n.*a\/page.yaml:3:1: "titel" is not one of/,
  )
  expect(await server.read(`a/${F}`)).toBe(TEXT)
})

test('a page.yaml in a code page that cannot be known is refused, and not misread', async () => {
  const { here, sync, folder, api } = await inSync()
  here.put('a/page.yaml', Buffer.from('flag: Static\ntitle: \xa6\xa7\xa4\n', 'latin1'))
  expect((await sync.run('push', folder)).output).toMatch(/a\/page.yaml:2:8: .*Save the file as UTF-8/)
  expect((await api.page('a')).title).toBe('a')
  here.put('a/page.yaml', Buffer.from('title: \xd6\xd0\xce\xc4\n', 'latin1'))
  await sync.ok('push', folder)
  expect((await api.page('a')).title).toBe('中文')
})

test('a pull follows no link out of its folder, and names a file that cannot exist here', async () => {
  const { server, sync, folder, here } = await inSync()
  const outside = testFolder()
  symlinkSync(outside, join(folder, '_linked'))
  await server.put('a/new.txt', 'x')
  expect((await sync.run('pull', folder)).output).toContain('_linked:1:1: This is a link')
  here.remove('_linked')
  await server.put(`a/${encodeURIComponent('é'.repeat(200))}`, 'x')
  expect((await sync.run('pull', folder)).output).toContain('longer than the 255 bytes')
  expect([here.read('a/new.txt'), readdirSync(outside)]).toEqual([undefined, []])
})

test('names that Windows or a case-blind disk cannot hold are named', () => {
  const names = ['a\\..\\b', 'what?.txt', 'end.', 'NUL.txt', 'Logo.png', 'logo.png', 'fine.txt']
  const top = { ...topNode(), files: new Map(names.map((name) => [name, { name }])) }
  expect(
    impossibleNames(new Map([['top', top]]), { isWindows: true, ignoresCase: true }).map(
      (line) => line.split(':')[0],
    ),
  ).toEqual(['a\\..\\b', 'what?.txt', 'end.', 'NUL.txt', 'logo.png'])
})

test('--watch pushes each change, and goes on after a failure', async () => {
  const { here, server, sync, folder } = await inSync()
  const watching = sync.start('push', folder, '--watch')
  await watching.waitFor(/Watching/)
  here.put('a/page.yaml', 'flag: Odd')
  await expect.poll(() => watching.output).toContain('The flag must be')
  here.remove('a/page.yaml')
  for (const text of ['first', 'second']) {
    here.put(`c/d/${F}`, text)
    await expect.poll(() => server.read(`c/d/${F}`)).toBe(text)
  }
  // An editor's safe save, or a pull, puts another file in its place.
  here.put('c/d/aside~', 'renamed')
  here.move('c/d/aside~', `c/d/${F}`)
  await expect.poll(() => server.read(`c/d/${F}`)).toBe('renamed')
  here.put(`c/d/${F}`, 'in place')
  await expect.poll(() => server.read(`c/d/${F}`)).toBe('in place')
  watching.child.kill('SIGINT')
  expect((await watching.ended).status).toBe(0)
})
