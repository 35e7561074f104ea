import { describe, expect, test } from 'vitest'
import { A, NEW, OLD, withPage } from '../../support/about-page.ts'
import { C, outlineOf } from '../../support/client.ts'
import { F } from '../../support/dav-client.ts'
import { STORES } from '../../support/stores.ts'

const chunked = (text) => ReadableStream.from([...text].map((character) => Buffer.from(character)))

describe.each(STORES)('on %s', (kind) => {
  test('Finder mounts read-write, and its probes are 404s', async () => {
    const { dav, api, expectPage } = await withPage(kind)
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
    const { dav, expectNoGap, expectPage } = await withPage(kind)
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
    const { dav, api, page, expectPrivate, expectPage } = await withPage(kind)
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
    const { dav, site, api } = await withPage(kind)
    await dav.replay(A, ['PUT a.txt one 201', 'PUT b.txt two 201', 'MOVE a.txt b.txt 204', 'GET a.txt 404'])
    expect(await site.ok('GET', '/_files/pages/about/b.txt')).toBe('one')
    expect(await api.trash()).toMatchObject([{ path: '/about/b.txt' }])
  })

  test('Finder and davfs2 delete from the inside, and one restore brings it all back', async () => {
    const { dav, api, site, index } = await withPage(kind)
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
    const { dav, site, index } = await withPage(kind)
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

  test.each(['New folder', 'Neuer Ordner', '新建文件夹'])(
    '"%s" is renamed with its title, and leaves no redirect',
    async (typed) => {
      const { dav, site, index } = await withPage(kind)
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
    const { dav, expectPage } = await withPage(kind)
    for (const path of ['/', '/pages', '/pages/', '/pages/about', A]) {
      const { status, headers } = await dav.send('OPTIONS', path)
      expect([status, headers.get('ms-author-via')]).toEqual([200, 'DAV'])
      expect((await dav.propfind(path, '1'))[0].href).toBe(path.replace(/\/?$/, '/'))
      expect((await dav.get(path)).status).toBe(200)
    }
    await expectPage(OLD)
  })

  test('Explorer uploads, and sets the times', async () => {
    const { dav, site, expectPrivate, expectPage } = await withPage(kind)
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
})
