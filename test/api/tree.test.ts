import { describe, expect, test } from 'vitest'
import { C } from '../support/client.ts'
import { freshInstance } from '../support/instance.ts'
import { expectSoundTree } from '../support/invariants.ts'

async function withPages(...addresses) {
  const instance = await freshInstance()
  const pages = await instance.api.addAll(...addresses)
  const id = Object.fromEntries(pages.map((page) => [page.name, page.id]))
  return { ...instance, id, ids: (names) => names.split(' ').map((name) => id[name]) }
}

test.each([
  ['up', 'c', 'a c b d e'],
  ['up', 'e c', 'a c b e d'],
  ['up', 'c d', 'a c d b e'],
  ['up', 'a b d', 'a b d c e'],
  ['up', 'a', 'a b c d e'],
  ['down', 'a b', 'c a b d e'],
  ['down', 'c e', 'a b d c e'],
  ['top', 'e b', 'b e a c d'],
  ['bottom', 'd a', 'b c e a d'],
])('%s for "%s" gives %s', async (move, selection, expected) => {
  const { api, ids } = await withPages(...'abcde')
  expect(await api.ok('POST', `${C}/order`, { parent: null, ids: ids(selection), move })).toEqual({
    ids: ids(expected),
  })
  expect(await api.outline()).toBe(expected)
})

test('ordering refuses a page from under another parent', async () => {
  const { api, ids } = await withPages('a', 'a/b', 'c')
  expect((await api.post(`${C}/order`, { ids: ids('c b'), move: 'top' })).status).toBe(409)
  expect(await api.outline()).toBe('a(b) c')
})

describe('moving', () => {
  test.each([
    ['d', 'a', undefined, 'a(b c d) e'],
    ['e d', 'a', 'c', 'a(b e d c)'],
    ['c', undefined, 'a', 'c a(b) d e'],
    ['e', undefined, 'd', 'a(b c) e d'],
    ['e d', undefined, 'd', 'a(b c) e d'],
  ])('"%s" under %s before %s gives %s', async (selection, parent, before, expected) => {
    const { api, id, ids } = await withPages('a', 'a/b', 'a/c', 'd', 'e')
    await api.ok('POST', `${C}/move`, { ids: ids(selection), parent: id[parent], before: id[before] })
    expect(await api.outline()).toBe(expected)
  })

  test('into its own subtree, or onto a taken name, gets 409 and moves none of the selection', async () => {
    const { api, id, ids } = await withPages('a', 'a/b', 'c', 'c/x')
    const twin = await api.add('x')
    for (const request of [
      { ids: ids('c a'), parent: id.b },
      { ids: ids('a'), parent: id.a },
      { ids: [id.a, twin.id], parent: id.c },
      { ids: [id.x, twin.id], parent: id.a },
    ]) {
      expect((await api.post(`${C}/move`, request)).status).toBe(409)
    }
    expect(await api.outline()).toBe('a(b) c(x) x')
  })
})

describe('copying', () => {
  test('into its own subtree copies the subtree as it was', async () => {
    const { api, id } = await withPages('a', 'a/b')
    await api.ok('POST', `${C}/copy`, { ids: [id.a], parent: id.b })
    expect(await api.outline()).toBe('a(b(a(b)))')
  })

  test('takes content and files, gives a free name, and leaves the original independent', async () => {
    const { api, id } = await withPages('a', 'a/b', 'c')
    await api.ok('PATCH', `${C}/pages/${id.b}`, { content: 'old', fields: { n: 1 } })
    await api.ok('POST', `${C}/pages/${id.b}/files`, { folder: '_img' })
    await api.ok('PUT', `${C}/pages/${id.b}/files/_img/x.txt`, 'file')
    await api.ok('POST', `${C}/copy`, { ids: [id.a], before: id.c })
    await api.ok('PATCH', `${C}/pages/${id.b}`, { content: 'new' })

    expect(await api.outline()).toBe('a(b) a-2(b) c')
    const copy = await api.page('a-2/b')
    expect(copy).toMatchObject({ content: 'old', fields: { n: 1 } })
    expect(await api.ok('GET', `${C}/pages/${copy.id}/files/_img/x.txt`)).toBe('file')
    expect(await api.revisions(copy.id)).toHaveLength(1)
  })
})

test('a selection too large for one commit is ordered, moved and copied all the same', async () => {
  const names = Array.from({ length: 240 }, (_, at) => `p${at}`)
  const { api, id, ids, store } = await withPages('home', ...names)
  const [even, odd] = [0, 1].map((rest) => names.filter((_, at) => at % 2 === rest).join(' '))
  await api.ok('POST', `${C}/order`, { ids: ids(odd), move: 'top' })
  expect(await api.outline()).toBe(`${odd} home ${even}`)

  await api.add('home/p238')
  expect((await api.post(`${C}/move`, { ids: ids(even), parent: id.home })).status).toBe(409)
  await api.ok('POST', `${C}/move`, { ids: ids(odd), parent: id.home })
  await api.ok('POST', `${C}/copy`, { ids: ids(odd), before: id.home })
  expect(await api.outline()).toBe(`${odd} home(p238 ${odd}) ${even}`)
  await expectSoundTree(store)
})

test('a tree ends at 64 levels, however a page gets there', async () => {
  const { api, id } = await withPages('pair', 'pair/child')
  const chain = []
  for (let level = 0; level < 64; level++)
    chain.push((await api.ok('POST', `${C}/pages`, { title: 'n', parent: chain.at(-1) })).id)
  const trashed = await api.ok('DELETE', `${C}/pages/${(await api.add('gone')).id}`)
  for (const [path, request] of [
    ['pages', { title: 'n', parent: chain[63] }],
    ['move', { ids: [id.pair], parent: chain[62] }],
    ['copy', { ids: [id.pair], parent: chain[62] }],
    [`trash/${trashed.id}/restore`, { parent: chain[63] }],
  ]) {
    const { status, body } = await api.post(`${C}/${path}`, request)
    expect([status, body.detail]).toEqual([422, 'A tree can be at most 64 levels deep.'])
  }
  await api.ok('POST', `${C}/move`, { ids: [id.pair], parent: chain[61] })
})
