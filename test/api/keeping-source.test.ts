import { describe, expect, test } from 'vitest'
import { C } from '../support/client.ts'
import { F } from '../support/dav-client.ts'
import { encodedIn, HAND_FORMATTED, western } from '../support/hand-formatted.ts'
import { freshInstance } from '../support/instance.ts'
import { STORES } from '../support/stores.ts'

const SOURCE = "<DIV class='a'>\r\n\t<P>One &copy;\r\n\r\n\t<P>Two\r\n</DIV>\r\n"
const edit = (one, two) => `<div class="a"><p>${one} ©</p><p>${two}</p></div>`
const hex = (bytes) => Buffer.from(bytes).toString('hex')

async function pageWith(bytes, kind) {
  const instance = await freshInstance(kind)
  const { api, dav } = instance
  const editor = await api.user('eve', 'editor')
  const url = `${C}/pages/${(await api.add('a')).id}`
  const put = (content) => dav.ok('PUT', `/pages/a/${F}`, content)
  await put(bytes)
  const stored = async () => (await dav.get(`/pages/a/${F}`)).bytes
  async function replace(old, next) {
    const { content } = await editor.ok('GET', url)
    await editor.ok('PATCH', url, { content: content.replace(old, next), keepSource: true })
    return stored()
  }
  return { ...instance, editor, url, put, stored, replace }
}

describe.each(STORES)('keepSource on the %s store', (kind) => {
  test('a save, a draft and a restore each change only what they mean to', async () => {
    const { editor, url, put, stored } = await pageWith(SOURCE, kind)
    await editor.ok('PATCH', url, { content: edit('One!', 'Two'), keepSource: true })
    await editor.ok('PUT', `${url}/draft`, { content: edit('One!', 'Two?'), keepSource: true })
    await editor.ok('POST', `${url}/draft/publish`)
    const edited = SOURCE.replace('One', 'One!').replace('Two', 'Two?')
    expect(String(await stored())).toBe(edited)

    await put(edited.replaceAll('\t', '    '))
    await editor.ok('POST', `${url}/revisions/2/restore`, { keepSource: true })
    expect(String(await stored())).toBe(SOURCE.replaceAll('\t', '    '))
    await editor.ok('POST', `${url}/revisions/2/restore`)
    expect(String(await stored())).toBe(SOURCE)
  })
})

test('a save that means the same makes no revision', async () => {
  const { editor, url, stored } = await pageWith(SOURCE)
  const { etag } = await editor.ok('GET', url)
  expect((await editor.ok('PATCH', url, { content: edit('One', 'Two'), keepSource: true })).etag).toBe(etag)
  expect(String(await stored())).toBe(SOURCE)
})

test("a restore brings back the developer's spelling of what an editor removed", async () => {
  const { editor, url, stored } = await pageWith(SOURCE)
  await editor.ok('PATCH', url, { content: '<div class="a"><p>Two</p></div>', keepSource: true })
  await editor.ok('POST', `${url}/revisions/2/restore`, { keepSource: true })
  expect(String(await stored())).toBe(SOURCE)
})

test('a merge gives their source with my change in it', async () => {
  const { editor, url } = await pageWith(SOURCE)
  const { name, title, flag, template, published, inNav, content, fields } = await editor.ok('GET', url)
  const base = { name, title, flag, template, published, inNav, content, fields }
  const theirs = { ...base, content: content.replace('Two', 'Second').replaceAll('\t', '   ') }
  const mine = { ...base, content: edit('First', 'Two') }
  const { merged } = await editor.ok('POST', `${C}/merge`, { base, mine, theirs, keepSource: true })
  expect(merged.content).toBe(theirs.content.replace('One', 'First'))
})

test('a developer, and no editor, can store source as typed. A draft keeps it through later edits', async () => {
  const { api, editor, url, stored } = await pageWith(SOURCE)
  const typed = { content: '<P>One\n\n\n<br>  <script>a<b</script>', asTyped: true }
  expect((await editor.patch(url, { ...typed, content: 'x' })).status).toBe(403)
  await api.ok('PUT', `${url}/draft`, typed)
  const { etag: base } = await editor.ok('GET', url)
  await editor.ok('PUT', `${url}/draft`, {
    content: '<p>Two <br> <script>a<b</script></p>',
    keepSource: true,
    base,
  })
  await api.ok('POST', `${url}/draft/publish`)
  expect(String(await stored())).toBe('<P>Two\r\n\r\n\r\n<br>  <script>a<b</script>')
})

test.each(HAND_FORMATTED)('a file with %s keeps every other byte', async (_name, text, encode) => {
  const { replace } = await pageWith(encode(text))
  expect(hex(await replace('Plain', 'PlainX'))).toBe(hex(encode(text.replace('Plain', 'PlainX'))))
})

const shiftJis = encodedIn('shift_jis')
const latin1 = (text) => Buffer.from(text, 'latin1')
const JAPANESE = '<p>こんにちは、世界の皆さん。A</p>'

test.each([
  ['Windows-1252', western('<p>Grüße A</p>'), 'é€→😀', western('<p>Grüße é€&#8594;&#128512;</p>')],
  ['Shift_JIS', shiftJis(JAPANESE), '日é¥', shiftJis(JAPANESE.replace('A', '日&#233;&#165;'))],
  [
    'ASCII that names Windows-1252',
    latin1('<meta charset=latin1>A'),
    'é',
    latin1('<meta charset=latin1>\xe9'),
  ],
  [
    'UTF-8 with a stray byte',
    latin1('<p>\xc3\xa9 \xc3\xa9 \x80 A'),
    'ö',
    latin1('<p>\xc3\xa9 \xc3\xa9 \x80 \xc3\xb6'),
  ],
  [
    "Shift_JIS with the second of a character's two codes",
    latin1('<meta charset=shift_jis>\x87\x90A'),
    'あ',
    latin1('<meta charset=shift_jis>\x87\x90\x82\xa0'),
  ],
  ['an unknown code page', latin1('<p>\xa6\xa7\xa4 A</p>'), 'é', latin1('<p>\xa6\xa7\xa4 &#233;</p>')],
])(
  'a file in %s keeps its encoding, with references for what that cannot hold',
  async (_name, bytes, typed, expected) => {
    const { replace } = await pageWith(bytes)
    expect(hex(await replace('A', typed))).toBe(hex(expected))
  },
)

test('a character that no reference can stand for is refused, and nothing is lost', async () => {
  const { api, url, stored } = await pageWith(western('<p>Grüße</p>'))
  const reply = await api.patch(url, { content: '<p>Grüße</p><script>a("→")</script>', asTyped: true })
  expect([reply.status, reply.body.detail]).toEqual([422, expect.stringContaining('cannot hold')])
  expect(await stored()).toEqual(western('<p>Grüße</p>'))
})

test('text in an unknown code page is reported, and no plain save makes the garbling final', async () => {
  const { api, dav, url } = await pageWith(latin1('<p>x</p>\n<p>\xa6\xa7\xa4</p>'))
  const problem = { line: 2, column: 4, message: expect.stringContaining('unknown code page') }
  expect((await api.ok('GET', `${url}/problems`)).items).toEqual([problem])
  const { content } = await api.ok('GET', url)
  expect((await api.patch(url, { content: content.replace('x', 'y') })).status).toBe(422)
  expect((await api.patch(url, { content: '<p>All néw</p>' })).status).toBe(200)

  await dav.ok('MKCOL', '/pages/_templates')
  await dav.ok('PUT', '/pages/_templates/page.liquid', latin1('x\n<p>\xa6\xa7\xa4'))
  expect((await api.ok('GET', `${url}/template-problems`)).warnings).toEqual([
    { ...problem, file: '_templates/page.liquid' },
  ])
})

test('the site reads legacy templates, and names the true charset of text files', async () => {
  const { dav, site } = await pageWith(encodedIn('euc-kr')('<p>안녕하세요</p>'))
  await dav.ok('MKCOL', '/pages/_templates')
  await dav.ok('PUT', '/pages/_templates/page.liquid', shiftJis('こんにちは{{ page.content }}'))
  expect(await site.ok('GET', '/a/')).toBe('こんにちは<p>안녕하세요</p>')
  const files = [
    ['a.css', shiftJis('@charset "Shift_JIS";\np::after { content: "あ" }'), 'text/css; charset=shift_jis'],
    ['b.txt', Buffer.from('日本語'.repeat(300_000)), 'text/plain; charset=utf-8'],
    ['c.txt', encodedIn('gbk')('欢迎访问我们的网站'), 'text/plain; charset=gb18030'],
    ['d.txt', latin1('\xa6\xa7\xa4'), 'text/plain'],
  ]
  for (const [name, bytes, type] of files) {
    await dav.ok('PUT', `/pages/a/${name}`, bytes)
    expect((await site.get(`/a/${name}`)).headers.get('content-type')).toBe(type)
  }
})

test("a draft remembers a colleague's work when someone else saves over it", async () => {
  const { api, editor, url } = await pageWith(SOURCE)
  expect((await editor.ok('PUT', `${url}/draft`, { title: 'By Eve' })).earlier).toBeUndefined()
  await api.ok('PUT', `${url}/draft`, { inNav: false })
  expect((await api.ok('PUT', `${url}/draft`, { name: 'b' })).earlier).toMatchObject({
    authors: ['eve'],
    state: { title: 'By Eve', inNav: true, name: 'a' },
  })
})

test('a copy can start unpublished, and pages say who last saved them', async () => {
  const { api, editor, site } = await pageWith(SOURCE)
  const { id } = await api.page('a')
  const [copy] = (await editor.ok('POST', `${C}/copy`, { ids: [id], published: false })).items
  expect([(await site.get(copy.path)).status, (await site.get('/a/')).status]).toEqual([404, 200])
  expect((await editor.ok('GET', `${C}/pages?ids=${copy.id},gone,${id}`)).items).toMatchObject([
    { path: '/a-2/', updatedBy: 'eve' },
    { path: '/a/', updatedBy: 'admin' },
  ])
})
