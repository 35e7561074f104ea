import { randomBytes } from 'node:crypto'
import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { seedStarterSite } from '../../cli/serve/starter.ts'
import { impossibleNames } from '../../cli/sync/disk-names.ts'
import { topNode } from '../../cli/sync/snapshot.ts'
import { C } from '../support/client.ts'
import { ROOT, testFolder } from '../support/command.ts'
import { F } from '../support/dav-client.ts'
import { largeSite, readSite, syncerFor, writeSite } from '../support/folders.ts'
import { freshServer } from '../support/server.ts'

const TEXT = '<p>one two three</p>\n<p>four five six</p>\n<p>seven eight nine</p>\n'

/** An installation, and a folder that has been pushed to it. */
async function inSync(
  files = { [`a/${F}`]: TEXT, [`a/b/${F}`]: 'below', 'a/note.txt': 'note\n' },
  options = {},
) {
  const server = await freshServer('embedded', options)
  const folder = testFolder()
  const sync = await syncerFor(server.api, server.urls.admin)
  writeSite(folder, files)
  await sync.ok('push', folder)
  const sides = {
    here: {
      put: (path, text) => writeSite(folder, { [path]: text }),
      remove: (path) => rmSync(join(folder, path), { recursive: true }),
      move: (from, to) => renameSync(join(folder, from), join(folder, to)),
      read: (path) => (existsSync(join(folder, path)) ? readFileSync(join(folder, path), 'utf8') : undefined),
    },
    server: {
      put: (path, text) => server.dav.ok('PUT', `/pages/${path}`, text),
      remove: (path) => server.dav.ok('DELETE', `/pages/${path}`),
      move: (from, to) => server.dav.ok('MOVE', `/pages/${from}`, undefined, { Destination: `/pages/${to}` }),
      read: (path) => server.dav.ok('GET', `/pages/${path}`).catch(() => undefined),
    },
  }
  return { ...server, ...sides, folder, sync }
}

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

describe.each([
  ['push', 'here', 'server', 'pull'],
  ['pull', 'server', 'here', 'push'],
])('%s', (verb, from, to, opposite) => {
  const setUp = async () => {
    const world = await inSync()
    return {
      ...world,
      source: world[from],
      target: world[to],
      run: (...flags) => world.sync.run(verb, world.folder, ...flags),
    }
  }
  const stopsAt = (path) => ({
    status: 1,
    output: expect.stringMatching(new RegExp(`Nothing was changed.*\\n  ${path}: `, 's')),
  })

  test('merges edits that do not overlap, and the other side then follows', async () => {
    const { source, target, run, sync, folder } = await setUp()
    await source.put(`a/${F}`, TEXT.replace('one', 'ONE'))
    await target.put(`a/${F}`, TEXT.replace('four', 'FOUR'))
    expect(await run()).toMatchObject({ status: 0, output: expect.stringContaining(`merge   a/${F}`) })
    await source.put(`a/${F}`, TEXT.replace('one', 'ONE').replace('seven', 'SEVEN'))
    await run()
    await sync.ok(opposite, folder)
    const merged = TEXT.replace(/one|four|seven/g, (word) => word.toUpperCase())
    expect([await source.read(`a/${F}`), await target.read(`a/${F}`)]).toEqual([merged, merged])
  })

  test('stops before writing anything when edits overlap, unless a side is preferred', async () => {
    const { source, target, run } = await setUp()
    await source.put(`a/${F}`, TEXT.replace('one', 'source').replace('nine', 'NINE'))
    await source.put('a/other.txt', 'new')
    await target.put(`a/${F}`, TEXT.replace('one', 'target'))
    expect(await run()).toMatchObject(stopsAt(`a/${F}`))
    expect([await target.read(`a/${F}`), await target.read('a/other.txt')]).toEqual([
      TEXT.replace('one', 'target'),
      undefined,
    ])
    await run('--prefer', to === 'here' ? 'local' : 'server')
    expect(await target.read(`a/${F}`)).toBe(TEXT.replace('one', 'target').replace('nine', 'NINE'))
  })

  test.each([
    ['a/note.txt', 'a/note.txt', 'a/note.txt'],
    ['a', `a/b/${F}`, 'a/b/'],
    ['a/b', 'a/b/new.txt', 'a/b/'],
  ])('stops when one side deleted %s and the other changed %s', async (deleted, edited, named) => {
    for (const [deleter, changer] of [
      ['source', 'target'],
      ['target', 'source'],
    ]) {
      const world = await setUp()
      await world[deleter].remove(deleted)
      await world[changer].put(edited, 'edited')
      expect(await world.run('--delete')).toMatchObject(stopsAt(`(.*\\n  )?${named}`))
      expect([await world[changer].read(edited), await world[deleter].read(edited)]).toEqual([
        'edited',
        undefined,
      ])
    }
  })

  test.each(['source', 'target'])('carries an edit into a folder that the %s renamed', async (renamer) => {
    const world = await setUp()
    const { id } = await world.api.page('a')
    await world[renamer].move('a', 'z')
    await world[renamer === 'source' ? 'target' : 'source'].put(`a/${F}`, 'edited')
    expect((await world.run('--delete')).status).toBe(0)
    expect([await world.target.read(`z/${F}`), await world.target.read(`a/${F}`)]).toEqual([
      'edited',
      undefined,
    ])
    await world.sync.ok(opposite, world.folder, '--delete')
    expect([await world.api.outline(), (await world.api.page('z')).id, world.here.read(`z/${F}`)]).toEqual([
      'z(b)',
      id,
      'edited',
    ])
  })

  test('deletes only with --delete, and shows the plan with --dry-run', async () => {
    const { source, target, run, sync, folder } = await setUp()
    await source.remove('a/b')
    await source.remove('a/note.txt')
    expect((await run()).output).toMatch(/keep {4}a\/b\/.*\nkeep {4}a\/note.txt/)
    await sync.ok(opposite, folder)
    expect((await run('--delete', '--dry-run')).output).toMatch(
      /delete {2}a\/b\/\ndelete {2}a\/note.txt\n.*dry run/,
    )
    expect([await target.read(`a/b/${F}`), await source.read(`a/b/${F}`)]).toEqual(['below', undefined])
    await run('--delete')
    expect([await target.read(`a/b/${F}`), await target.read('a/note.txt')]).toEqual([undefined, undefined])
  })
})

test('a folder that is renamed, moved and edited at once keeps its page and its history', async () => {
  const { api, here, sync, folder, site } = await inSync({ [`a/${F}`]: TEXT, [`home/${F}`]: 'home' })
  const { id } = await api.page('a')
  here.move('a', 'home/New Name')
  here.put(`home/New Name/${F}`, TEXT.replace('one', '1'))
  await sync.ok('push', folder)
  expect(await api.page('home/new-name')).toMatchObject({ id, title: 'New Name' })
  expect([(await api.revisions(id)).map(({ door }) => door), (await site.get('/a/')).status]).toEqual([
    ['push', 'push'],
    301,
  ])
})

test('a pull follows two pages that swapped their names', async () => {
  const { server, here, sync, folder } = await inSync({ [`a/${F}`]: 'first', [`b/${F}`]: 'second' })
  for (const [from, to] of ['at', 'ba', 'tb']) await server.move(from, to)
  await sync.ok('pull', folder)
  expect([here.read(`a/${F}`), here.read(`b/${F}`), readdirSync(folder).sort()]).toEqual([
    'second',
    'first',
    ['.pagebough', 'a', 'b', 'page.yaml'],
  ])
})

test("settings and order merge key by key, and a pull keeps page.yaml's comments", async () => {
  const pages = Object.fromEntries([...'abc'].map((name) => [`${name}/${F}`, name]))
  const { api, here, sync, folder } = await inSync({
    ...pages,
    'a/page.yaml': '# why\ntitle: A\nfields:\n  x: 1\n',
    'page.yaml': 'order: [c, a, b]',
  })
  expect(await api.outline()).toBe('c a b')
  await api.ok('PATCH', `${C}/pages/${(await api.page('a')).id}`, { inNav: false, fields: { x: 1, y: 2 } })
  await api.add('d')
  here.put('a/page.yaml', '# why\ntitle: Mine\nfields:\n  x: 9\n')
  writeSite(folder, { 'page.yaml': 'order: [b, new, a, c]', [`new/${F}`]: 'new' })
  await sync.ok('push', folder)
  expect([await api.outline(), await api.page('a')]).toMatchObject([
    'b new a c d',
    { title: 'Mine', inNav: false, fields: { x: 9, y: 2 } },
  ])
  await sync.ok('pull', folder)
  expect(here.read('a/page.yaml')).toBe('# why\ntitle: Mine\nfields:\n  x: 9\n  y: 2\ninNav: false\n')

  await api.ok('POST', `${C}/order`, { ids: [(await api.page('d')).id], move: 'top' })
  here.put('page.yaml', 'order: [a, b, new, c, d]')
  expect((await sync.run('push', folder)).output).toContain(
    'page.yaml: the order changed here and on the server',
  )
})

test("a developer's edit merges with an editor's save, which lays the page out anew", async () => {
  const original = '<div><p>one<br>two</p>\r\n\r\n\t<p>three</p></div>\r\n'
  const { api, here, sync, folder } = await inSync({ [`a/${F}`]: original })
  await api.ok('PATCH', `${C}/pages/${(await api.page('a')).id}`, { content: original.replace('one', 'ONE') })
  here.put(`a/${F}`, original.replace('three', 'THREE'))
  await sync.ok('pull', folder)
  expect(here.read(`a/${F}`)).toBe('<div>\r\n  <p>ONE<br />two</p>\r\n  <p>THREE</p>\r\n</div>\r\n')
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

test('a bad page.yaml stops a push, and is named with its place', async () => {
  const { here, sync, folder, server } = await inSync()
  here.put('a/page.yaml', 'title: A\nflag: Odd\ntitel: x\n')
  here.put(`a/${F}`, 'new')
  expect((await sync.run('push', folder)).output).toMatch(
    /a\/page.yaml:2:7: The flag must be one of.*\n.*a\/page.yaml:3:1: "titel" is not one of/,
  )
  expect(await server.read(`a/${F}`)).toBe(TEXT)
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
  watching.child.kill('SIGINT')
  expect((await watching.ended).status).toBe(0)
})
