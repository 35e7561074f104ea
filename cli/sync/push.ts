import { CommandFailure } from '../failure.ts'
import { announce, compare, type SyncOptions, summary } from './compare.ts'
import { describePlan, planBetween } from './plan.ts'
import { withProgress } from './progress.ts'
import { readLocal } from './read-local.ts'
import type { Snapshot } from './snapshot.ts'
import { writeState } from './state.ts'
import { ServerWriter } from './to-server.ts'

function withIds(snapshot: Snapshot, ids: ReadonlyMap<string, string>): Snapshot {
  const real = (id: string) => ids.get(id) ?? id
  return new Map(
    [...snapshot.values()].map((node) => [
      real(node.id),
      { ...node, id: real(node.id), parent: real(node.parent), order: node.order.map(real) },
    ]),
  )
}

function stopMidway(error: unknown): never {
  if (!(error instanceof CommandFailure)) throw error
  throw new CommandFailure(
    `${error.message}\nSome of the changes above may be live. The next push sends the rest.`,
  )
}

/** The state is written last, so a run that is killed finds its own changes on both sides, and goes on from there. */
export async function push(directory: string, options: SyncOptions, { isQuiet = false } = {}): Promise<void> {
  const { result, nextBase, kept, server, base, local, remote, read, merged, state } = await compare(
    directory,
    await readLocal(directory),
    'local',
    options,
  )
  const plan = planBetween(remote, result)
  const changes = describePlan(plan, result, merged)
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
    writeState(state, withIds(nextBase, writer.ids))
  })
  if (changes.length > 0 || !isQuiet) console.log(summary('Pushed', changes.length, server))
}
