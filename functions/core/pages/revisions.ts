import { commit } from '../changes/commit.ts'
import { keys, ranges } from '../keys.ts'
import type { Revision } from '../model.ts'
import { type Listing, listPage, type Paging } from '../paging.ts'
import type { IfMatch } from '../preconditions.ts'
import { Refusal } from '../refusal.ts'
import type { Scope } from '../scope.ts'
import { requirePage } from './find-page.ts'
import type { SavedPage } from './read-page.ts'
import { openPage, planEdit } from './update-page.ts'

/** Newest first. */
export async function listRevisions(scope: Scope, page: string, paging: Paging): Promise<Listing<Revision>> {
  await scope.tree.read((tree) => requirePage(tree, page))
  const range = { ...ranges.revisions(scope.container, page), reverse: true }
  return listPage(scope.core.table, range, paging, (revision) => revision)
}

export async function readRevision(scope: Scope, page: string, id: string): Promise<Revision> {
  await scope.tree.read((tree) => requirePage(tree, page))
  const item =
    /^\d{1,12}$/.test(id) && (await scope.core.table.get(keys.revision(scope.container, page, Number(id))))
  if (!item) throw new Refusal('not-found', `The page has no revision "${id.slice(0, 40)}".`)
  return item.data
}

/**
 * Saves an earlier title, content and fields as the next revision, the content byte for byte.
 * The page's address, its flag and whether it is published stay as they are now.
 */
export async function restoreRevision(
  scope: Scope,
  page: string,
  id: string,
  ifMatch?: IfMatch,
): Promise<SavedPage> {
  const { title, content, fields } = (await readRevision(scope, page, id)).state
  return commit(scope, async (change) =>
    planEdit(change, scope, await openPage(scope, page, ifMatch), {
      changes: { title, content, fields },
      keepsFields: true,
    }),
  )
}
