import { takeBacksInFiles } from './in-files.ts'
import { takeBacksInSettings } from './in-settings.ts'
import { takeBacksInTree } from './in-tree.ts'
import type { Search, TakeBack } from './take-back.ts'

/**
 * The changes of others that the merged tree would undo. A merge trusts the record, and a branch
 * switch or a restore can make that wrong. This asks the server's own history instead.
 */
export async function findTakeBacks(search: Search): Promise<TakeBack[]> {
  const found = [
    ...(await takeBacksInFiles(search)),
    ...(await takeBacksInSettings(search)),
    ...(await takeBacksInTree(search)),
  ]
  return found.sort((a, b) => (a.path < b.path ? -1 : 1))
}
