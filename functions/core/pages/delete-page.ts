import { commit } from '../changes/commit.ts'
import { readEntry } from '../folders/place.ts'
import type { TrashRecord } from '../model.ts'
import type { IfMatch } from '../preconditions.ts'
import type { Scope } from '../scope.ts'
import { trashFolder } from '../trash/put-in-trash.ts'
import { openPage } from './update-page.ts'

/** Moves a page, with all below it, to the trash. */
export function deletePage(scope: Scope, id: string, ifMatch?: IfMatch): Promise<TrashRecord> {
  return commit(scope, async (change) => {
    const page = await openPage(scope, id, ifMatch)
    return trashFolder(change, scope, page, await readEntry(scope, page.folder), page)
  })
}
