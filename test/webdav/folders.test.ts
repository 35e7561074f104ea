import { describe, expect, test } from 'vitest'
import { C, outlineOf } from '../support/client.ts'
import { F } from '../support/dav-client.ts'
import { FRAGMENTS } from '../support/fragments.ts'
import { freshInstance } from '../support/instance.ts'
import { expectSoundTree } from '../support/invariants.ts'

test('/ lists the containers in which the user is a developer', async () => {
  const { api, dav } = await freshInstance()
  for (const name of ['docs', 'shop']) await api.ok('POST', '/api/containers', { name })
  const grants = [
    { container: 'docs', role: 'developer' },
    { container: 'shop', role: 'editor' },
  ]
  await api.ok('POST', '/api/users', { name: 'dan', password: 'pass:wörd', grants })
  expect(await dav.list('/')).toEqual(['docs', 'pages', 'shop'])
  expect(await dav.as({ Authorization: `Basic ${btoa('dan:pass:wörd')}` }).list('/')).toEqual(['docs'])
})

test('a folder keeps its typed name until the page is renamed through the API', async () => {
  const { api, dav } = await freshInstance()
  await dav.ok('MKCOL', '/pages/About%20Us')
  const page = await api.page('about-us')
  await api.ok('PATCH', `${C}/pages/${page.id}`, { title: 'Who we are', name: 'about-us' })
  expect(await dav.list('/pages')).toEqual(['About Us'])
  await api.ok('PATCH', `${C}/pages/${page.id}`, { name: 'Who' })
  expect(await dav.list('/pages')).toEqual(['who'])
})

test('an untouched placeholder counts as absent, so a folder can be copied in', async () => {
  const { dav } = await freshInstance()
  await dav.replay('/pages/', ['MKCOL a 201', 'MKCOL b 201'])
  expect(await dav.ok('GET', `/pages/a/${F}`)).toBe('<div>Under construction</div>')
  const put = async () => (await dav.put(`/pages/a/${F}`, 'mine', { 'If-None-Match': '*' })).status
  const copy = async () => (await dav.copy(`/pages/a/${F}`, `/pages/b/${F}`, { Overwrite: 'F' })).status
  expect([await put(), await put(), await copy(), await copy()]).toEqual([201, 412, 201, 412])
})

test('a rename turns a subtree into plain folders and back, with its ids and history', async () => {
  const { api, dav, index, store } = await freshInstance()
  const [, child] = await api.addAll('news', 'news/today')
  await dav.move('/pages/news', '/pages/_news')
  expect([outlineOf(await index()), (await api.get(`${C}/pages/${child.id}`)).status]).toEqual(['', 404])
  await dav.replay('/pages/', [
    'MKCOL _news/More 201',
    `PUT _news/More/${F} written 201`,
    'MOVE _news news 201',
  ])
  expect(outlineOf(await index())).toBe('news(today more)')
  expect([(await api.page('news/today')).id, (await api.page('news/more')).content]).toEqual([
    child.id,
    'written',
  ])
  await expectSoundTree(store)
})

test('a folder that replaces another takes its place, and the other goes to the trash', async () => {
  const { api, dav, store } = await freshInstance()
  const [, , c] = await api.addAll('a', 'b', 'c')
  await dav.replay('/pages/', [
    'MOVE c a 204',
    'MOVE a a/inside 409',
    'COPY a a/inside 201',
    'MOVE a/inside a 409',
  ])
  expect([await api.outline(), (await api.page('a')).id]).toEqual(['a(inside) b', c.id])
  expect(await api.trash()).toMatchObject([{ path: '/a/', door: 'webdav' }])
  await expectSoundTree(store)
})

test('a page moves and is copied between containers', async () => {
  const { api, dav, index } = await freshInstance()
  await api.ok('POST', '/api/containers', { name: 'docs' })
  await dav.replay('/', [
    'MKCOL pages/a 201',
    'MKCOL pages/a/b 201',
    `PUT pages/a/b/${F} text 201`,
    'COPY pages/a docs/one 201',
    'MOVE pages/a docs/two 201',
  ])
  expect([outlineOf(await index()), outlineOf(await index('docs'))]).toEqual(['', 'one(b) two(b)'])
  expect(await dav.ok('GET', `/docs/two/b/${F}`)).toBe('text')
})

describe('page properties', () => {
  test('set the title, flag, template, visibility and order, as one revision', async () => {
    const { api, dav, index } = await freshInstance()
    const [, , c] = await api.addAll('a', 'b', 'c')
    const set =
      '<P:title>Fish &amp; &lt;chips&gt;</P:title><P:flag>template</P:flag><P:template>menu</P:template><P:inNav>True</P:inNav><P:position>1</P:position>'
    expect(Object.values(await dav.proppatch('/pages/c', set))).toEqual([200, 200, 200, 200, 200])
    expect(await dav.props('/pages/c')).toMatchObject({
      title: 'Fish & <chips>',
      flag: 'Template',
      template: 'menu',
      position: '1',
    })
    expect([outlineOf(await index()), (await api.revisions(c.id)).length]).toEqual(['a c b', 2])

    await dav.proppatch('/pages/a', '<P:position>99</P:position>')
    await dav.proppatch('/pages/c', '<P:published>false</P:published>', '<P:template/>')
    expect([outlineOf(await index()), (await api.page('c')).template]).toEqual(['b a', null])
    expect((await dav.propfind('/pages', '1', '<P:position/>')).map(({ props }) => props.position)).toEqual([
      undefined,
      '0',
      '1',
      '2',
    ])
  })

  test.each([
    ['/pages/a', '<P:flag>Odd</P:flag>', { flag: 409 }],
    ['/pages/a', '<P:position>-1</P:position>', { position: 409 }],
    ['/pages/a', '<P:published>maybe</P:published>', { published: 409 }],
    ['/pages/a', '<P:id>x</P:id>', { id: 403 }],
    ['/pages/a', '<D:getetag>x</D:getetag>', { getetag: 403 }],
    [`/pages/a/${F}`, '<P:title>x</P:title>', { title: 409 }],
    ['/pages/a', `<Z:big>${'x'.repeat(70_000)}</Z:big>`, { big: 507, note: 507 }],
  ])('on %s a bad one fails with all the others (case %#)', async (path, bad, statuses) => {
    const { api, dav } = await freshInstance()
    await api.add('a')
    const before = await dav.props(path)
    expect(await dav.proppatch(path, `<Z:note>x</Z:note>${bad}`)).toEqual({ note: 424, ...statuses })
    expect(await dav.props(path)).toEqual(before)
  })
})

test('a dead property keeps its markup, namespaces and language, on the container too', async () => {
  const { dav } = await freshInstance()
  const body =
    '<propertyupdate xmlns="DAV:" xmlns:D="urn:other" xml:lang="de"><set><prop><D:p a="1&#10;2"><i xmlns="">&lt;&#13;</i><D:q/></D:p></prop></set></propertyupdate>'
  await dav.ok('PROPPATCH', '/pages/', body)
  expect(await dav.ok('PROPFIND', '/pages/', undefined, { Depth: '0' })).toContain(
    '<D:p xmlns:D="urn:other" a="1&#10;2" xml:lang="de"><i xmlns="">&lt;&#13;</i><D:q></D:q></D:p>',
  )
})

describe('main_content.html', () => {
  const TEXT = '<p>Grüße – “5 €”</p>\n<p>two</p>'
  const whole = `<!DOCTYPE html>\n<html><head><title>t</title></head><body>${TEXT}</body></html>`
  test.each([
    ['with a byte-order mark', Buffer.from(`\ufeff${TEXT}`), TEXT],
    ['in UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le'), TEXT],
    ['in Windows-1252', Buffer.from('<p>Gr\xfc\xdfe \x96 \x935 \x80\x94</p>\n<p>two</p>', 'latin1'), TEXT],
    ['with CRLF', Buffer.from(TEXT.replace('\n', '\r\n')), TEXT],
    ['as a whole document', Buffer.from(whole), whole],
    ['with an unclosed tag', Buffer.from(TEXT.slice(0, -4)), TEXT.slice(0, -4)],
  ])('saved %s comes back byte for byte, and reads correctly', async (_name, bytes, text) => {
    const { api, dav, site } = await freshInstance()
    const { id } = await api.add('a')
    await dav.ok('PUT', `/pages/a/${F}`, bytes)
    await api.ok('PATCH', `${C}/pages/${id}`, { title: 'Only the title' })
    expect((await dav.get(`/pages/a/${F}`)).bytes).toEqual(bytes)
    expect([(await api.page('a')).content, (await site.ok('GET', '/_pages/pages/a')).content]).toEqual([
      text,
      TEXT,
    ])
  })

  test('in another letter case is the same file, and keeps that spelling', async () => {
    const { api, dav } = await freshInstance()
    await dav.replay('/pages/', ['MKCOL a 201', 'PUT a/Main_Content.HTML text 201'])
    expect([await dav.list('/pages/a'), (await api.page('a')).content]).toEqual([
      ['Main_Content.HTML'],
      'text',
    ])
    await dav.replay('/pages/a/', [`MOVE Main_Content.HTML ${F} 201`])
    expect(await dav.list('/pages/a')).toEqual([F])
  })

  test.each(FRAGMENTS)(
    "holding %s can be saved by an editor, though it was never in the API's form",
    async (_name, html) => {
      const { api, dav } = await freshInstance()
      const { id } = await api.add('a')
      await dav.ok('PUT', `/pages/a/${F}`, html)
      const editor = await api.user('eve', 'editor')
      expect(
        (await editor.ok('PATCH', `${C}/pages/${id}`, { content: html.replace('Plain', 'Plainer') })).content,
      ).toContain('Plainer')
    },
  )
})

describe('the trash', () => {
  test.each([
    ['a file that only looks like a swap file', ['PUT intro.swf x 201', 'DELETE intro.swf 204']],
    ['a plain folder with an odd name', ['MKCOL _old~ 201', 'DELETE _old~ 204']],
    [
      'a page that was renamed like a safe-save folder',
      ['MKCOL a 201', 'MOVE a a.sb-old 201', 'DELETE a.sb-old 204'],
    ],
  ])('keeps %s', async (_name, steps) => {
    const { api, dav } = await freshInstance()
    await dav.replay('/pages/', steps)
    expect(await api.trash()).toHaveLength(1)
  })

  test('restores a plain folder that was deleted piece by piece, without the versions it had replaced', async () => {
    const { api, dav } = await freshInstance()
    await dav.replay('/pages/_img', [
      'MKCOL / 201',
      'PUT /a old 201',
      'PUT /t new 201',
      'MOVE /t /a 204',
      'DELETE /a 204',
      'DELETE / 204',
    ])
    await api.ok('POST', `${C}/trash/${(await api.trash())[0].id}/restore`)
    expect([await dav.list('/pages/_img'), await dav.ok('GET', '/pages/_img/a')]).toEqual([['a'], 'new'])
  })
})

test('content that was deleted from a plain folder does not show when that becomes a page', async () => {
  const { api, dav } = await freshInstance()
  await dav.replay('/pages/', [
    'MKCOL _a 201',
    `PUT _a/${F} secret 201`,
    `DELETE _a/${F} 204`,
    'MOVE _a a 201',
  ])
  expect((await api.page('a')).content).toBe('<div>Under construction</div>')
})

test('an older file that replaces a newer one does not look unmodified', async () => {
  const { dav } = await freshInstance()
  await dav.put('/pages/old.txt', 'old', { 'X-OC-Mtime': '1000000000' })
  await dav.put('/pages/live.txt', 'live', { 'X-OC-Mtime': '1500000000' })
  const since = { 'If-Modified-Since': (await dav.get('/pages/live.txt')).headers.get('last-modified') }
  await dav.copy('/pages/old.txt', '/pages/live.txt')
  expect((await dav.get('/pages/live.txt', since)).status).toBe(200)
})
