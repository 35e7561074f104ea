import { readText } from '../files/bytes.ts'
import type { Body } from '../model.ts'
import type { Source } from '../scope.ts'
import type { Page } from '../tree/trail.ts'
import { readBody } from './body.ts'
import { requirePage, requirePageAt } from './find-page.ts'

/** A page with its body. */
export interface SavedPage extends Page {
  body: Body
}

async function withBody(source: Source, page: Page): Promise<SavedPage> {
  return { ...page, body: (await readBody(source, page.folder)).body }
}

export const readPage = async (source: Source, id: string): Promise<SavedPage> =>
  withBody(source, await source.tree.read((tree) => requirePage(tree, id)))

export const lookUpPage = async (source: Source, address: string): Promise<SavedPage> =>
  withBody(source, await source.tree.read((tree) => requirePageAt(tree, address)))

export const readContent = (source: Source, { body }: SavedPage): Promise<string> =>
  readText(source.core, body.content)
