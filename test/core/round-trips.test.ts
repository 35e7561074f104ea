import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { awsCallsOf } from '../support/aws-calls.ts'
import { AS_ADMIN, basic, C } from '../support/client.ts'
import { F } from '../support/dav-client.ts'
import { freshInstance, instanceOn, openInstance, testClock } from '../support/instance.ts'
import { growSection } from '../support/trees.ts'

const SCHEMA = JSON.stringify({ type: 'object', properties: { lead: { type: 'string' } } })
const withoutIndexer = { onPagesChanged() {} }

/** Each gets the clients, and a page of its own. */
const READS = [
  ['reading a page', 3, ({ api }, { url }) => api.ok('GET', url)],
  ['looking a page up', 3, ({ api }, { address }) => api.page(address)],
  ['listing pages', 2, ({ api }, { parent }) => api.ok('GET', `${C}/tree?parent=${parent}&depth=1`)],
  ['listing files', 2, ({ api }, { url }) => api.ok('GET', `${url}/files`)],
  ['page JSON', 3, ({ site }, { address }) => site.ok('GET', `/_pages/pages/${address}`)],
  ['GET', 3, ({ dav }, { folder }) => dav.ok('GET', folder + F)],
  ['PROPFIND', 3, ({ dav }, { folder }) => dav.list(folder)],
]
const WRITES = [
  ['PUT', 4, ({ dav }, { folder, id }) => dav.ok('PUT', folder + F, `<p>${id}</p>`)],
  ['a save', 4, ({ api }, { url, id }) => api.ok('PATCH', url, { content: id })],
  ["an editor's save", 4, ({ editor }, { url, id }) => editor.ok('PATCH', url, { content: id })],
  [
    'a save of content, name and fields',
    4,
    ({ api }, { url, id }) => api.ok('PATCH', url, { content: id, name: id, fields: { lead: 'x' } }),
  ],
  ['saving a draft', 4, ({ editor }, { url, id }) => editor.ok('PUT', `${url}/draft`, { content: id })],
  ['publishing a draft', 4, ({ editor }, { url }) => editor.ok('POST', `${url}/draft/publish`)],
  [
    'adding a page',
    4,
    ({ editor }, { id }) => editor.ok('POST', `${C}/pages`, { title: 'New', parent: id, content: id }),
  ],
  [
    'a reorder',
    2,
    ({ api }, { id, parent }) => api.ok('POST', `${C}/order`, { parent, ids: [id], move: 'top' }),
  ],
  ['a move', 3, ({ api }, { id, away }) => api.ok('POST', `${C}/move`, { ids: [id], parent: away })],
  [
    'MOVE',
    3,
    ({ dav }, { folder, id }) => dav.ok('MOVE', folder, undefined, { Destination: `/pages/away/${id}` }),
  ],
]

describe.each([
  [2, 'password'],
  [40, 'token'],
])('on AWS, %i levels deep and with a %s to verify', (depth, proof) => {
  const clock = testClock()
  const above = Array(depth - 1)
    .fill('a')
    .join('/')
  let other, warm, clients, parent, away

  beforeAll(async () => {
    other = await openInstance('aws', { ...clock, ...withoutIndexer })
    for (let level = 1; level < depth; level++) {
      parent = (await other.api.ok('POST', `${C}/pages`, { title: 'a', parent })).id
    }
    away = (await other.api.add('away')).id
    await other.api.add(`${above}/first`)
    await other.dav.replay('/pages/', ['MKCOL _schemas 201', `PUT _schemas/page.json ${SCHEMA} 201`])
    await other.api.user('ed', 'editor', ['pages'])

    async function login(headers) {
      if (proof === 'password') return headers
      const { token } = await other.api.as(headers).ok('POST', '/api/tokens', { name: 'test' })
      return { Authorization: `Bearer ${token}` }
    }
    warm = instanceOn(other.store, { ...clock, ...withoutIndexer })
    const [admin, editor] = [await login(AS_ADMIN), await login(basic('ed', "ed's password"))]
    clients = {
      api: warm.api.as(admin),
      dav: warm.dav.as(admin),
      editor: warm.api.as(editor),
      site: warm.site,
    }
    await warm.api.ok('GET', `${C}/tree`)
  })
  afterAll(() => other.close())

  /** The page comes from another instance, so this one has a change to catch up on, and no bytes cached. */
  async function newPage(title) {
    const { id, name } = await other.api.ok('POST', `${C}/pages`, {
      title,
      parent,
      content: `<p>${title}</p>`,
    })
    const [url, address] = [`${C}/pages/${id}`, `${above}/${name}`]
    await other.api.ok('PUT', `${url}/draft`, { title: 'A draft' })
    return { id, parent, away, url, address, folder: `/pages/${address}/` }
  }

  async function roundsOf(send, page) {
    clock.advance(31)
    return (await awsCallsOf(() => send(clients, page))).rounds.map(String)
  }

  test.each(READS)('%s takes %i round trips', async (name, expected, send) => {
    expect(await roundsOf(send, await newPage(name))).toHaveLength(expected)
  })

  test.each(WRITES)('%s takes %i round trips, once the page has been read', async (name, expected, send) => {
    const page = await newPage(name)
    await clients.site.ok('GET', `/_pages/pages/${page.address}`)
    expect(await roundsOf(send, page)).toHaveLength(expected)
  })
})

test("a cold function reads as few items for a page's JSON among 3,000 pages as among 30", async () => {
  async function coldRead(size) {
    const { store, core } = await freshInstance('aws', withoutIndexer)
    await growSection(core, 'section', size, { width: size / 3, content: '<p>Text</p>' })
    const { site } = instanceOn(store)
    const { rounds, items } = await awsCallsOf(() => site.ok('GET', '/_pages/pages/section/p0/p1'))
    return { rounds: rounds.length, items }
  }
  expect([await coldRead(30), await coldRead(3000)]).toEqual(Array(2).fill({ rounds: 12, items: 14 }))
}, 300_000)
