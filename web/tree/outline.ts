import { useQuery } from '@tanstack/react-query'
import type { Tree, TreePage } from '../../functions/api/schemas/pages.ts'
import { containerUrl, request } from '../api/request.ts'

/** The id under which an outline has the pages at the top. */
export const TOP = ''

/** A container's tree, with each page and its parent findable by id. */
export class Outline {
  readonly #pages = new Map<string, TreePage>()
  readonly #parents = new Map<string, string>()

  constructor(readonly top: TreePage[]) {
    const add = (pages: TreePage[], parent: string) => {
      for (const page of pages) {
        this.#pages.set(page.id, page)
        this.#parents.set(page.id, parent)
        add(page.pages, page.id)
      }
    }
    add(top, TOP)
  }

  /** In the order of the tree. */
  all = () => this.#pages.values()
  page = (id: string) => this.#pages.get(id)
  parentOf = (id: string) => this.#parents.get(id) ?? TOP
  childrenOf = (id: string) => (id === TOP ? this.top : (this.page(id)?.pages ?? []))
  siblingsOf = (id: string) => this.childrenOf(this.parentOf(id))

  /** From the top down. */
  ancestorsOf(id: string): TreePage[] {
    const parent = this.page(this.parentOf(id))
    return parent ? [...this.ancestorsOf(parent.id), parent] : []
  }

  /** The outline after one page's children have changed. */
  withChildren(parent: string, pages: TreePage[]): Outline {
    const replace = (id: string, children: TreePage[]): TreePage[] =>
      id === TOP
        ? children
        : replace(
            this.parentOf(id),
            this.siblingsOf(id).map((page) => (page.id === id ? { ...page, pages: children } : page)),
          )
    return new Outline(replace(parent, pages))
  }
}

export const outlineQuery = (container: string) => ({
  queryKey: [`${containerUrl(container)}/tree`],
  queryFn: async () => new Outline((await request<Tree>('GET', `${containerUrl(container)}/tree`)).pages),
  // Several views show it, and each would otherwise fetch it again as it appears.
  staleTime: 5000,
})

export const useOutline = (container: string) => useQuery(outlineQuery(container))
