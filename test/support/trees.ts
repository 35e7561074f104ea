import { SYSTEM } from '../../functions/core/accounts/roles.ts'
import { commit } from '../../functions/core/changes/commit.ts'
import { storeBytes } from '../../functions/core/files/bytes.ts'
import { attach, newFolder } from '../../functions/core/folders/place.ts'
import { placeholderBody, saveRevision, withContent } from '../../functions/core/pages/body.ts'
import { DEFAULT_SETTINGS } from '../../functions/core/pages/settings.ts'
import { chunksOf } from '../../functions/core/parallel.ts'
import { openScope } from '../../functions/core/scope.ts'
import { rankAfter, ranksAt } from '../../functions/core/tree/ranks.ts'

export const countPages = ({ pages }) => pages.reduce((sum, page) => sum + 1 + countPages(page), 0)

/**
 * Adds a top-level page with pages below it, `size` in all and `width` to a parent, named `p0`,
 * `p1` and so on, each with `content` if that is given. It puts many pages in each commit, which no front door does.
 */
export async function growSection(core, name, size, { width = 100, content } = {}) {
  const scope = await openScope(core, 'pages', SYSTEM, 'setup')
  const blob = content && (await storeBytes(core, Buffer.from(content)))
  const page = (parent, name, rank) =>
    newFolder(scope, parent, {
      ...DEFAULT_SETTINGS,
      name,
      title: `Page ${name}`,
      folderName: name,
      ownTitle: true,
      rank,
    })
  const pages = [page([], name, await scope.tree.read((tree) => rankAfter(tree.pages('top'))))]
  const ranks = ranksAt([], 0, width)
  for (let at = 0; pages.length < size; at++) {
    pages.push(page(pages[Math.floor(at / width)].trail, `p${at % width}`, ranks[at % width]))
  }
  for (const chunk of chunksOf(pages, blob ? 24 : 48)) {
    await commit(scope, async (change) => {
      for (const placed of chunk) {
        attach(change, scope, placed)
        const { folder } = placed
        if (blob)
          saveRevision(
            change,
            scope,
            folder,
            withContent(placeholderBody(folder.created), blob, folder.created),
          )
      }
      change.addedFolders = chunk.length
    })
  }
  return pages[0].folder
}
