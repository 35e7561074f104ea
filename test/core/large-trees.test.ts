import { describe, expect, test } from 'vitest'
import { C } from '../support/client.ts'
import { freshInstance, instanceOn } from '../support/instance.ts'
import { intercepted, STORES } from '../support/stores.ts'
import { countPages, growSection } from '../support/trees.ts'

describe.each(STORES)('on %s, a subtree of 5,000 pages', (kind) => {
  test('is moved, renamed, trashed and restored with the writes of one page, and copied all at once', async () => {
    const { store, api: setUp, core, indexer } = await freshInstance(kind)
    const [home, small] = await setUp.addAll('home', 'small')
    const large = await growSection(core, 'large', 5000)
    await indexer.idle()

    let afterWrite = async (_writes) => {}
    const watched = intercepted(store, async ({ method, args }, proceed) => {
      const result = await proceed()
      if (method === 'write') await afterWrite(args[0])
      return result
    })
    const { api } = instanceOn(watched, { onPagesChanged() {} })

    async function itemsWritten({ id, name }) {
      const items = []
      afterWrite = async (writes) => items.push(writes.length)
      await api.ok('POST', `${C}/move`, { ids: [id], parent: home.id })
      await api.ok('PATCH', `${C}/pages/${id}`, { name: `${name}-renamed` })
      const trashed = await api.ok('DELETE', `${C}/pages/${id}`)
      await api.ok('POST', `${C}/trash/${trashed.id}/restore`)
      return items
    }
    const forOnePage = await itemsWritten(small)
    expect(forOnePage).toHaveLength(4)
    expect(await itemsWritten(large)).toEqual(forOnePage)

    const seen = []
    afterWrite = async (writes) => {
      if (writes.some(({ item }) => item.pk.startsWith('head#')))
        seen.push(countPages(await setUp.ok('GET', `${C}/tree`)))
    }
    await api.ok('POST', `${C}/copy`, { ids: [large.id] })
    expect(seen.length).toBeGreaterThan(50)
    expect(seen).toEqual([...Array(seen.length - 1).fill(5002), 10_002])
  }, 600_000)
})
