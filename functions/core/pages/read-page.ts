import type { Body } from '../model.ts'
import { inParallel } from '../parallel.ts'
import type { Source } from '../scope.ts'
import type { Page } from '../tree/trail.ts'
import { readBody } from './body.ts'
import { pageById, requirePage, requirePageAt } from './find-page.ts'

/** A page with its body. */
export interface SavedPage extends Page {
  body: Body
}

async function withBody(source: Source, page: Page): Promise<SavedPage> {
  return { ...page, body: (await readBody(source, page.folder)).body }
}

export const readPage = async (source: Source, id: string): Promise<SavedPage> =>
  withBody(source, await source.tree.read((tree) => requirePage(tree, id)))

/** Several pages at once, in the order given. One that is gone by now is left out. */
export async function readPages(source: Source, ids: readonly string[]): Promise<SavedPage[]> {
  const pages = await source.tree.read((tree) => [...new Set(ids)].flatMap((id) => pageById(tree, id) ?? []))
  return inParallel(pages, (page) => withBody(source, page))
}

export const lookUpPage = async (source: Source, address: string): Promise<SavedPage> =>
  withBody(source, await source.tree.read((tree) => requirePageAt(tree, address)))
