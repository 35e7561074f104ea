import { CommandFailure } from '../failure.ts'
import { type Comparison, compare, type SyncOptions } from './compare.ts'
import { addStamps, differencesBetween } from './differences.ts'
import { describeStamp } from './history.ts'
import type { TreeMerge } from './merge-trees.ts'
import { leaveOut, mergeSides, takeBacksIn } from './merged.ts'
import { recordAfterPush } from './next-record.ts'
import { describePlan, type Plan, planBetween } from './plan.ts'
import { withProgress } from './progress.ts'
import { readLocal } from './read-local.ts'
import { writeRecord } from './record.ts'
import {
  announce,
  assertNoConflicts,
  nothingToDo,
  stillDiffering,
  stopBeforeWriting,
  summary,
} from './report.ts'
import { untilGatewayAnswers } from './retry.ts'
import type { Snapshot } from './snapshot.ts'
import { describeTakeBack, type TakeBack } from './take-backs/take-back.ts'
import { ServerWriter } from './to-server.ts'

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

/** Stops the push if it would undo someone else's work, unless the user has said whose is to count. */
async function protectOthersWork(
  comparison: Comparison,
  merge: TreeMerge,
  { prefer, mirror }: SyncOptions,
): Promise<void> {
  if (prefer === 'local' && !mirror) return
  const takeBacks = await takeBacksIn(merge.result, comparison)
  if (prefer === 'server' && !mirror) return leaveOut(takeBacks, merge)
  const sinceLastSync = mirror ? await undoneByMirror(comparison) : new Map<string, string>()
  const isListed = ({ path }: TakeBack) =>
    sinceLastSync.has(path) || sinceLastSync.has(path.replace(/[^/]+$/, ''))
  const lines = [
    ...new Set([
      ...takeBacks.filter((one) => !isListed(one)).map(describeTakeBack),
      ...sinceLastSync.values(),
    ]),
  ].sort()
  if (lines.length === 0) return
  if (prefer === 'local') return console.log(lines.map((line) => `undo    ${line}`).join('\n'))
  const getTheirs = `pagebough pull ${comparison.directory}${mirror ? '' : ' --prefer server'}`
  const advice = `To keep their work, run "${getTheirs}" first. To undo it, run this again with --prefer local.`
  stopBeforeWriting('this would take back what others have done', lines, advice)
}

/** These need the HTML parser and the schemas, which a push with nothing to send should not wait for. */
async function checkFirst(comparison: Comparison, result: Snapshot, plan: Plan): Promise<void> {
  const [{ faultsInPush }, { warningsAbout }] = await Promise.all([
    import('./checks.ts'),
    import('./warnings.ts'),
  ])
  const faults = await faultsInPush(comparison, result, plan)
  if (faults.length > 0) stopBeforeWriting('these cannot be pushed', faults)
  const warnings = await warningsAbout(comparison, result, plan)
  if (!comparison.history.isKept)
    warnings.push("This installation is too old to say whether a push takes back others' work. Upgrade it.")
  for (const warning of warnings) console.error(`warning: ${warning}`)
}

function stopMidway(error: unknown): never {
  if (error instanceof CommandFailure)
    error.message += '\nSome of the changes above may be live. The next push sends the rest.'
  throw error
}

/** The record is written last, so a run that is killed finds its own changes on both sides, and goes on from there. */
async function pushOnce(directory: string, options: SyncOptions, isQuiet: boolean): Promise<void> {
  const comparison = await compare(directory, await readLocal(directory), options)
  const { server, base, local, remote, read } = comparison
  const merge = await mergeSides(comparison, 'local', options)
  assertNoConflicts(merge.conflicts)
  await protectOthersWork(comparison, merge, options)
  assertNoConflicts(merge.conflicts)
  const { result, kept } = merge
  const plan = planBetween(remote, result)
  const changes = describePlan(plan, result, merge.mergedTexts)
  if (changes.length > 0) await checkFirst(comparison, result, plan)
  if (!announce(changes, kept, 'local', options)) return

  const unsent = [...local.values()].flatMap(({ id, files }) =>
    [...files].flatMap(([key, file]) =>
      [result, base].some((other) => other.get(id)?.files.get(key)?.hash === file.hash) ? [] : file,
    ),
  )
  await withProgress('Pushed', changes.length, async (advance) => {
    const writer = new ServerWriter(server, remote, result, read, advance)
    await writer.keep(unsent)
    await writer.apply(plan).catch(stopMidway)
    writeRecord(comparison.record, await recordAfterPush(comparison, merge, plan, writer.ids))
  })
  const differences = differencesBetween(base, local, result)
  if (changes.length > 0)
    console.log(
      [summary('Pushed', changes.length, server), ...stillDiffering(differences, directory)].join('\n'),
    )
  else if (!isQuiet) console.log(await nothingToDo('push', differences, comparison))
}

export async function push(directory: string, options: SyncOptions, { isQuiet = false } = {}): Promise<void> {
  if (options.mirror && options.prefer === 'server')
    throw new CommandFailure('--mirror takes the folder as it is, so it cannot prefer the server.')
  await untilGatewayAnswers(() => pushOnce(directory, options, isQuiet))
}
