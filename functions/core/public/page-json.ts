import type { Core } from '../core.ts'
import { readText } from '../files/bytes.ts'
import { repairForLayout } from '../html/repair.ts'
import { isWholeDocument } from '../html/whole-document.ts'
import type { BlobRef, Fields, Flag, Folder, PageState } from '../model.ts'
import { readBody, stateOf } from '../pages/body.ts'
import type { Source } from '../scope.ts'
import { addressOf, type Page } from '../tree/trail.ts'

/** Another page, as page JSON refers to it. */
export interface PageLink {
  id: string
  label: string
  title: string
  flag: Flag
  path: string
  inNav: boolean
}

/** What `/_pages/{container}/{path}` gives. */
export interface PageJson extends PageLink {
  template: string | null
  /** HTML that is safe to put inside a layout. Only a `Special` page's can be a whole document. */
  content: string
  fields: Fields
  /** The page's ancestors, from the top down. */
  breadcrumbs: PageLink[]
  /** Its published sub-pages, in order. */
  pages: PageLink[]
}

export function linkTo({ id, name, title, flag, inNav }: Folder, path: string): PageLink {
  return { id, label: name, title, flag, path, inNav }
}

export const linksTo = (pages: readonly Folder[], above: string): PageLink[] =>
  pages.filter((page) => page.published).map((page) => linkTo(page, `${above}${page.name}/`))

/** Content for the inside of a layout. */
export async function fragmentOf(core: Core, content: BlobRef): Promise<string> {
  const fragment = core.shownContent.get(content.hash) ?? repairForLayout(await readText(core, content))
  core.shownContent.set(content.hash, fragment)
  return fragment
}

async function shownContent(core: Core, { flag, content }: PageState): Promise<string> {
  const text = flag === 'Special' ? await readText(core, content) : ''
  return isWholeDocument(text) ? text : fragmentOf(core, content)
}

/** `draft` stands in for what is saved, in a preview. */
export async function readPageJson(
  source: Source,
  { folder, trail }: Page,
  draft?: PageState,
): Promise<PageJson> {
  const path = addressOf(trail)
  const [state, pages] = await Promise.all([
    draft ?? readBody(source, folder).then(({ body }) => stateOf(folder, body)),
    source.tree.read((tree) => linksTo(tree.pages(folder.id), path)),
  ])
  return {
    ...linkTo({ ...folder, title: state.title, flag: state.flag }, path),
    template: state.template,
    content: await shownContent(source.core, state),
    fields: state.fields,
    breadcrumbs: trail
      .slice(0, -1)
      .map((ancestor, at) => linkTo(ancestor, addressOf(trail.slice(0, at + 1)))),
    pages,
  }
}
