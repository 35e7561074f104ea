import { expect } from 'vitest'
import { freshInstance } from './instance.ts'

export const A = '/pages/about/'
export const [OLD, NEW] = ['<p>old</p>', '<p>new</p>']

/** An installation with the one page `about`, and checks of what a client's steps did to it. */
export async function withPage(kind) {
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
      for (const name of names) expect((await site.get(`/_files/pages/about/${name}`)).status, name).toBe(404)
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
