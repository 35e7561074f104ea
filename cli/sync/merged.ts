import { isDeepStrictEqual } from 'node:util'
import type { Comparison, SyncOptions } from './compare.ts'
import type { Side } from './merge-file.ts'
import { mergeTrees, settleAgain, type TreeMerge } from './merge-trees.ts'
import type { Node, Snapshot } from './snapshot.ts'
import type { TakeBack } from './take-backs/take-back.ts'

/** Carries the changes of one side into the other, in memory. A mirror takes the folder as it is. */
export function mergeSides(
  { base, local, remote, read, made }: Comparison,
  source: Side,
  options: SyncOptions,
): Promise<TreeMerge> {
  const { mirror, prefer } = options
  const deletes = mirror || options.delete || false
  return mergeTrees(
    mirror ? remote : base,
    { local, server: remote },
    { source, deletes, prefer, read, merged: made },
  )
}

const isSameTree = (one: Snapshot, other: Snapshot) => {
  const facts = (node?: Node) =>
    node && [
      node.parent,
      node.folderName,
      node.settings,
      node.order,
      [...node.files].map(([key, { hash }]) => key + hash),
    ]
  return (
    one.size === other.size &&
    [...one.values()].every((node) => isDeepStrictEqual(facts(node), facts(other.get(node.id))))
  )
}

/** The changes of others that a merged tree would undo on the server. */
export async function takeBacksIn(result: Snapshot, comparison: Comparison): Promise<TakeBack[]> {
  // The search needs the HTML parser, which a run with nothing to do should not wait for.
  if (isSameTree(result, comparison.remote)) return []
  return (await import('./take-backs/find.ts')).findTakeBacks({ ...comparison, result })
}

/** Changes a merged tree so that it undoes none of them. */
export async function leaveOut(takeBacks: TakeBack[], merge: TreeMerge): Promise<void> {
  for (const takeBack of takeBacks) await takeBack.leaveOut()
  merge.conflicts.push(...settleAgain(merge.result))
}
