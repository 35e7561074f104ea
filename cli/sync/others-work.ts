import type { Comparison, SyncOptions } from './compare.ts'
import { assertNoConflicts, isAbout, pathNamedIn } from './conflicts.ts'
import { addStamps, differencesBetween } from './differences.ts'
import { describeStamp } from './history.ts'
import type { TreeMerge } from './merge-trees.ts'
import { leaveOut, mergeSides, takeBacksIn } from './merged.ts'
import { indented, stopBeforeWriting } from './report.ts'
import type { Snapshot } from './snapshot.ts'
import { describeTakeBack, type TakeBack } from './take-backs/take-back.ts'

/** A mirror also undoes all that others have done since the last sync. This gives a line for each, by its path. */
async function undoneByMirror({ base, local, remote, history }: Comparison): Promise<Map<string, string>> {
  const differences = differencesBetween(base, local, remote)
  await addStamps(differences, base, history)
  const lines = new Map<string, string>()
  for (const { path, verb, stamps, side } of differences) {
    const stamp = stamps.findLast(history.isOthers)
    if (stamp) lines.set(path, `${path}: ${verb} by ${describeStamp(stamp)}`)
    else if (side !== 'local' && stamps.length === 0) lines.set(path, `${path}: ${verb} on the server`)
  }
  return lines
}

/** A line for each change of someone else's that pushing a merged tree would undo. */
async function undoneBy(
  result: Snapshot,
  comparison: Comparison,
  { mirror }: SyncOptions,
): Promise<string[]> {
  const takeBacks = await takeBacksIn(result, comparison)
  const sinceLastSync = mirror ? await undoneByMirror(comparison) : new Map<string, string>()
  const isListed = ({ path }: TakeBack) =>
    sinceLastSync.has(path) || sinceLastSync.has(path.replace(/[^/]+$/, ''))
  const others = takeBacks.filter((one) => !isListed(one)).map(describeTakeBack)
  return [...new Set([...others, ...sinceLastSync.values()])].sort()
}

/** The choice that settles a conflict also lets others' work be taken back, so the user must see both at once. */
async function stopAtConflicts(
  conflicts: string[],
  comparison: Comparison,
  options: SyncOptions,
): Promise<void> {
  const forced = await mergeSides(comparison, 'local', { ...options, prefer: 'local' })
  const undone = forced.conflicts.length === 0 ? await undoneBy(forced.result, comparison, options) : []
  const further = undone.filter((line) => !conflicts.some((conflict) => isAbout(conflict, pathNamedIn(line))))
  if (further.length === 0 && !options.mirror) return assertNoConflicts(conflicts, comparison)
  const heading = further.length > 0 ? ['This would also take back what others have done:'] : []
  const advice = [...heading, ...indented(further), adviceFor(comparison, options)]
  return assertNoConflicts(conflicts, comparison, advice.join('\n'))
}

function adviceFor({ directory, git }: Comparison, { mirror }: SyncOptions): string {
  const pull = `run "pagebough pull ${directory}${mirror ? '' : ' --prefer server'}" first`
  // Until it is committed, git has their work only on the branch or in the stash that it was lost to.
  const commit = git.tracksFolder ? ', and commit what it brings' : ''
  return `To keep their work, ${pull}${commit}. To undo it, run this again with --prefer local.`
}

/** Stops a push at conflicts, and if it would undo someone else's work, unless the user has said whose is to count. */
export async function protectOthersWork(
  comparison: Comparison,
  merge: TreeMerge,
  options: SyncOptions,
): Promise<void> {
  if (merge.conflicts.length > 0) return stopAtConflicts(merge.conflicts, comparison, options)
  if (options.prefer === 'server') {
    await leaveOut(await takeBacksIn(merge.result, comparison), merge)
    return assertNoConflicts(merge.conflicts, comparison)
  }
  const lines = await undoneBy(merge.result, comparison, options)
  if (lines.length === 0) return
  if (options.prefer === 'local') return console.log(lines.map((line) => `undo    ${line}`).join('\n'))
  stopBeforeWriting('this would take back what others have done', lines, adviceFor(comparison, options))
}
