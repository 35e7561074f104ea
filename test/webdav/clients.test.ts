import { createHash } from 'node:crypto'
import { describe, expect, test } from 'vitest'
import { C, outlineOf } from '../support/client.ts'
import { F } from '../support/dav-client.ts'
import { freshInstance } from '../support/instance.ts'
import { STORES } from '../support/stores.ts'

const A = '/pages/about/'
const [OLD, NEW] = ['<p>old</p>', '<p>new</p>']

const chunked = (text) => ReadableStream.from([...text].map((character) => Buffer.from(character)))

describe.each(STORES)('on %s', (kind) => {
  /** An installation with the one page `about`, and checks of what a client's steps did to it. */
  async function withPage() {
    const instance = await freshInstance(kind)
    const { api, site, index } = instance
    const page = await api.add('about', { content: OLD })
    const indexBefore = await index()
    const shown = async () => (await site.ok('GET', '/_pages/pages/about')).content
    return {
      ...instance,
      page,
      expectNoGap: async () => expect([OLD, NEW]).toContain(await shown()),
      async expectPrivate(...names) {
        for (const name of names)
          expect((await site.get(`/_files/pages/about/${name}`)).status, name).toBe(404)
      },
      /** The same page, with one more revision if it has new content, and nothing else changed. */
      async expectPage(content) {
        expect(await api.page('about')).toMatchObject({ id: page.id, content })
        expect(await shown()).toBe(content)
        expect((await api.revisions(page.id)).map(({ door }) => door)).toEqual(
          content === OLD ? ['api'] : ['webdav', 'api'],
        )
        expect(await index()).toEqual(indexBefore)
        expect(await api.trash()).toEqual([])
      },
    }
  }

  test('Finder mounts read-write, and its probes are 404s', async () => {
    const { dav, api, expectPage } = await withPage()
    expect((await dav.send('OPTIONS', '/pages/')).headers.get('dav')).toBe('1, 2')
    const [{ statuses }] = await dav.propfind(
      '/pages/',
      '0',
      '<D:quota-available-bytes/><D:quota-used-bytes/><D:resourcetype/>',
    )
    expect(statuses).toEqual({ 'quota-available-bytes': 404, 'quota-used-bytes': 404, resourcetype: 200 })
    await api.user('dan', 'developer', ['pages'])
    const probes = [
      '._.',
      '.metadata_never_index',
      'Backups.backupdb',
      'desktop.ini',
      'pages/._.',
      'pages/.hidden/x',
    ]
    await dav.as({ Authorization: `Basic ${btoa("dan:dan's password")}` }).replay(
      '/',
      probes.map((name) => `PROPFIND ${name} 404`),
    )
    await expectPage(OLD)
  })

  test('Finder uploads: the empty file is never shown, and a short body is refused', async () => {
    const { dav, expectNoGap, expectPage } = await withPage()
    await dav.replay(A, [`PUT ${F} 204`], expectNoGap)
    expect((await dav.props(A + F)).getcontentlength).toBe('0')
    const { held, ending } = await dav.lock(A + F)
    const announced = { ...held, 'X-Expected-Entity-Length': String(NEW.length) }
    expect((await dav.put(A + F, chunked('<p>ne'), announced)).status).toBe(400)
    await expectPage(OLD)
    expect((await dav.put(A + F, chunked(NEW), announced)).status).toBe(204)
    expect((await dav.send('UNLOCK', A + F, undefined, ending)).status).toBe(204)
    await expectPage(NEW)
  })

  test.each([
    ['Finder', ['._photo.png', '.DS_Store']],
    ['Explorer', ['Thumbs.db', 'desktop.ini']],
  ])("%s's litter is stored and readable, and shows nowhere else", async (_client, names) => {
    const { dav, api, page, expectPrivate, expectPage } = await withPage()
    for (const name of names) {
      await dav.replay(A, [`PUT ${name} litter 201`])
      const { status, held } = await dav.lock(A + name)
      expect([status, await dav.ok('GET', A + name)]).toEqual([200, 'litter'])
      await expectPrivate(name)
      expect((await api.ok('GET', `${C}/pages/${page.id}/files`)).items).toEqual([])
      await dav.ok('DELETE', A + name, undefined, held)
    }
    await expectPage(OLD)
  })

  test("Finder's MOVE without Overwrite replaces", async () => {
    const { dav, site, api } = await withPage()
    await dav.replay(A, ['PUT a.txt one 201', 'PUT b.txt two 201', 'MOVE a.txt b.txt 204', 'GET a.txt 404'])
    expect(await site.ok('GET', '/_files/pages/about/b.txt')).toBe('one')
    expect(await api.trash()).toMatchObject([{ path: '/about/b.txt' }])
  })

  test('Finder and davfs2 delete from the inside, and one restore brings it all back', async () => {
    const { dav, api, site, index } = await withPage()
    await dav.replay(A, ['PUT a.txt kept 201', 'MKCOL team 201', `PUT team/${F} us 201`])
    await dav.replay(A, [`DELETE team/${F} 204`, 'DELETE team/ 204', 'DELETE a.txt 204', `DELETE ${F} 204`])
    expect(await dav.list(A)).toEqual([])
    expect((await site.ok('GET', '/_pages/pages/about')).content).toBe(OLD)
    await dav.ok('DELETE', A)
    expect([(await index()).pages, (await site.get('/_pages/pages/about')).status]).toEqual([[], 404])

    await api.ok('POST', `${C}/trash/${(await api.trash())[0].id}/restore`)
    expect(await Promise.all([F, 'a.txt', `team/${F}`].map((path) => dav.ok('GET', A + path)))).toEqual([
      OLD,
      'kept',
      'us',
    ])
    expect([outlineOf(await index()), await api.trash()]).toEqual(['about(team)', []])
  })

  test('a name from macOS, in NFD, is the same as in NFC', async () => {
    const { dav, site, index } = await withPage()
    const [nfd, nfc] = ['NFD', 'NFC'].map((form) => encodeURIComponent('Café'.normalize(form)))
    await dav.replay(A, [
      `MKCOL ${nfd} 201`,
      `MKCOL ${nfc} 405`,
      `PUT ${nfc}/${nfd}.txt one 201`,
      `PUT ${nfd}/${nfc}.txt two 204`,
    ])
    expect(await dav.list(A + nfd)).toEqual([F, 'Café.txt'])
    expect(outlineOf(await index())).toBe('about(cafe)')
    expect(await site.ok('GET', `/_files/pages/about/cafe/${nfd}.txt`)).toBe('two')
  })

  const SAFE = `${F}.sb-515b24a2-00Ug5l`
  test.each([
    [
      'TextEdit and Word',
      [
        `MKCOL ${SAFE} 201`,
        `PUT ${SAFE}/${F} ${NEW} 201`,
        `MOVE ${F} ${SAFE}/old 201`,
        `MOVE ${SAFE}/${F} ${F} 201`,
        `DELETE ${SAFE} 204`,
      ],
    ],
    [
      'vim and Emacs',
      [
        `PUT .${F}.swp x 201`,
        'PUT 4913 201',
        'DELETE 4913 204',
        `MOVE ${F} ${F}~ 201`,
        `GET ${F} 404`,
        `PUT ${F} ${NEW} 201`,
        `DELETE ${F}~ 204`,
        `DELETE .${F}.swp 204`,
      ],
    ],
    [
      'JetBrains',
      [
        `PUT ${F}___jb_tmp___ ${NEW} 201`,
        `MOVE ${F} ${F}___jb_old___ 201`,
        `MOVE ${F}___jb_tmp___ ${F} 201`,
        `DELETE ${F}___jb_old___ 204`,
      ],
    ],
    ['sed, gedit and Cyberduck', [`PUT sedQ3xk9Z ${NEW} 201`, `MOVE sedQ3xk9Z ${F} 204`]],
    ['a git checkout', [`DELETE ${F} 204`, `PUT ${F} 201`, `PUT ${F} ${NEW} 204`]],
  ])('a save by %s is one revision of the same page, with no gap on the site', async (_client, steps) => {
    const { dav, api, expectNoGap, expectPrivate, expectPage } = await withPage()
    await dav.replay(A, steps, async () => {
      await expectNoGap()
      await expectPrivate(
        F,
        `${F}~`,
        `.${F}.swp`,
        `${F}___jb_tmp___`,
        `${F}___jb_old___`,
        'sedQ3xk9Z',
        `${SAFE}/${F}`,
      )
      expect(await api.outline()).toBe('about')
    })
    await expectPage(NEW)
    expect(await dav.list(A)).toEqual([F])
  })

  test.each(['New folder', 'Neuer Ordner', '新建文件夹'])(
    '"%s" is renamed with its title, and leaves no redirect',
    async (typed) => {
      const { dav, site, index } = await withPage()
      const folder = `/pages/${encodeURIComponent(typed)}`
      await dav.ok('MKCOL', folder)
      const { name, id } = await dav.props(folder)
      expect(await dav.proppatch(folder, '<W:Win32FileAttributes>00000010</W:Win32FileAttributes>')).toEqual({
        Win32FileAttributes: 200,
      })
      expect((await dav.move(folder, '/pages/Our%20Team')).status).toBe(201)
      expect((await index()).pages[1]).toMatchObject({ id, label: 'our-team', title: 'Our Team' })
      expect((await site.get(`/_pages/pages/${name}`)).status).toBe(404)

      await dav.proppatch('/pages/Our%20Team', '<P:title>Our Team</P:title>')
      await dav.move('/pages/Our%20Team', '/pages/people')
      expect((await index()).pages[1]).toMatchObject({ id, label: 'people', title: 'Our Team' })
      expect((await site.get('/_pages/pages/our-team')).status).toBe(301)
    },
  )

  test('Explorer and gvfs reach each ancestor, with or without a slash, and no redirect', async () => {
    const { dav, expectPage } = await withPage()
    for (const path of ['/', '/pages', '/pages/', '/pages/about', A]) {
      const { status, headers } = await dav.send('OPTIONS', path)
      expect([status, headers.get('ms-author-via')]).toEqual([200, 'DAV'])
      expect((await dav.propfind(path, '1'))[0].href).toBe(path.replace(/\/?$/, '/'))
      expect((await dav.get(path)).status).toBe(200)
    }
    await expectPage(OLD)
  })

  test('Explorer uploads, and sets the times', async () => {
    const { dav, site, expectPrivate, expectPage } = await withPage()
    const time = 'Tue, 01 Sep 2020 10:00:00 GMT'
    await dav.replay(A, ['PROPFIND a.txt 404', 'PUT a.txt 201'])
    await expectPrivate('a.txt')
    const { held, ending } = await dav.lock(`${A}a.txt`)
    const setTimes = () =>
      dav.proppatch(`${A}a.txt`, `<W:Win32LastModifiedTime>${time}</W:Win32LastModifiedTime>`, '', held)
    expect(await setTimes()).toEqual({ Win32LastModifiedTime: 200 })
    await dav.ok('HEAD', `${A}a.txt`)
    await dav.ok('PUT', `${A}a.txt`, 'text', held)
    await setTimes()
    await dav.ok('UNLOCK', `${A}a.txt`, undefined, ending)
    expect((await dav.props(`${A}a.txt`)).getlastmodified).toBe(time)
    expect(await site.ok('GET', '/_files/pages/about/a.txt')).toBe('text')
    await expectPage(OLD)
  })

  test("Office's lock dies with the file", async () => {
    const { dav, expectNoGap, expectPage } = await withPage()
    await dav.replay(A, [`PUT ${F} 204`], expectNoGap)
    await dav.ok('DELETE', A + F, undefined, (await dav.lock(A + F)).held)
    await dav.replay(A, [`PUT ${F} ${NEW} 201`])
    expect((await dav.lock(A + F)).status).toBe(200)
    await expectPage(NEW)
  })

  test('rclone never has content refused or rewritten for its markup', async () => {
    const { dav, site, api, page } = await withPage()
    const broken = '</div><p>é <b>open\r\n<!-- & <script'
    await dav.ok('PUT', A + F, broken)
    expect([await dav.ok('GET', A + F), (await dav.props(A + F)).getcontentlength]).toEqual([
      broken,
      String(Buffer.byteLength(broken)),
    ])
    expect((await site.ok('GET', '/_pages/pages/about')).content).toMatch(/^<p>é <b>open.*<\/b><\/p>$/s)
    expect(await api.revisions(page.id)).toHaveLength(2)
  })

  test('rclone gets its times honoured, and checksums', async () => {
    const { dav, expectPage } = await withPage()
    const digest = (name) => createHash(name).update(NEW).digest('hex')
    expect((await dav.put(A + F, 'damaged', { 'OC-Checksum': `SHA1:${digest('sha1')}` })).status).toBe(400)
    const { headers } = await dav.put(A + F, NEW, {
      'X-OC-Mtime': '1600000000',
      'OC-Checksum': `SHA1:${digest('sha1')}`,
    })
    expect(headers.get('x-oc-mtime')).toBe('accepted')
    expect(await dav.props(A + F, '<D:getlastmodified/><O:checksums/>')).toEqual({
      getlastmodified: 'Sun, 13 Sep 2020 12:26:40 GMT',
      checksums: `SHA1:${digest('sha1')} MD5:${digest('md5')}`,
    })
    await expectPage(NEW)
  })

  test('davfs2 locks a name before it exists, and relies on strong, stable ETags', async () => {
    const { dav, expectPrivate, expectPage } = await withPage()
    const { status, held } = await dav.lock(`${A}a.txt`)
    await expectPrivate('a.txt')
    const create = () => dav.put(`${A}a.txt`, 'one', { ...held, 'If-None-Match': '*' })
    expect([status, (await create()).status, (await create()).status]).toEqual([201, 201, 412])

    const etag = (await dav.get(A + F)).headers.get('etag')
    await dav.proppatch(A + F, '<Z:executable>F</Z:executable>')
    expect([etag[0], (await dav.props(A + F)).getetag]).toEqual(['"', etag])
    const saved = await dav.put(A + F, NEW, { 'If-Match': etag })
    expect(saved.headers.get('etag')).toBe((await dav.get(A + F)).headers.get('etag'))
    expect((await dav.put(A + F, 'lost update', { 'If-Match': etag })).status).toBe(412)
    await expectPage(NEW)
  })

  test.each(['.git', '.svn'])(
    'nothing under %s is a page, public, or a cause to rebuild the index',
    async (name) => {
      const { dav, store, expectPrivate, expectPage } = await withPage()
      const signal = () => store.table.get({ pk: 'signal#pages', sk: 'pages' })
      const before = await signal()
      await dav.ok('MKCOL', A + name)
      await dav.replay(`${A + name}/`, [
        ...['objects', 'objects/ea', 'refs'].map((folder) => `MKCOL ${folder} 201`),
        ...[
          'PUT refs/main one 201',
          'PUT refs/main.lock two 201',
          'MOVE refs/main.lock refs/main 204',
          'PUT objects/a.txt x 201',
        ],
        ...['MOVE objects/ea objects/eb 201', 'DELETE objects/eb 204'],
      ])
      expect(await dav.proppatch(`${A + name}/refs`, '<Z:mode>755</Z:mode>')).toEqual({ mode: 200 })
      expect([await dav.list(`${A + name}/refs`), await dav.ok('GET', `${A + name}/refs/main`)]).toEqual([
        ['main'],
        'two',
      ])
      await expectPrivate(`${name}/objects/a.txt`)
      expect(await signal()).toEqual(before)
      await expectPage(OLD)
    },
  )
})
