import { SYSTEM } from '../../functions/core/accounts/roles.ts'
import { commit } from '../../functions/core/changes/commit.ts'
import { attach, newFolder } from '../../functions/core/folders/place.ts'
import { DEFAULT_SETTINGS } from '../../functions/core/pages/settings.ts'
import { chunksOf } from '../../functions/core/parallel.ts'
import { openScope } from '../../functions/core/scope.ts'
import { rankAfter, ranksAt } from '../../functions/core/tree/ranks.ts'

/**
 * Adds a top-level page with pages below it, `size` in all and `width` to a parent, named `p0`,
 * `p1` and so on. It puts many pages in each commit, which no front door does.
 */
export async function growSection(core, name, size, width = 100, container = 'pages') {
  const scope = await openScope(core, container, SYSTEM, 'setup')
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
  for (const chunk of chunksOf(pages, 48)) {
    await commit(scope, async (change) => {
      for (const placed of chunk) attach(change, scope, placed)
      change.addedFolders = chunk.length
    })
  }
  return pages[0].folder
}
