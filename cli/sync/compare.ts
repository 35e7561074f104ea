import { readFile } from 'node:fs/promises'
import { DEFAULT_CONTAINER } from '../../functions/core/containers/site-origin.ts'
import { sha256 } from '../../functions/core/ids.ts'
import { describeProblem } from '../../functions/core/problem.ts'
import { CommandFailure } from '../failure.ts'
import { connect, type RemoteOptions } from '../remote/remote.ts'
import { identify } from './identify.ts'
import type { ReadBytes, Side } from './merge-file.ts'
import { WHERE } from './merge-folder.ts'
import { mergeTrees } from './merge-trees.ts'
import { allFolders, type LocalFolder, type readLocal } from './read-local.ts'
import { Server } from './server.ts'
import { knownContainer, readState, stateFile } from './state.ts'

export interface SyncOptions extends RemoteOptions {
  container?: string
  delete?: boolean
  dryRun?: boolean
  prefer?: Side
}

export function stopBeforeWriting(why: string, lines: string[], advice = ''): never {
  throw new CommandFailure(
    [`Nothing was changed, because ${why}:`, ...lines.map((line) => `  ${line}`), advice]
      .join('\n')
      .trimEnd(),
  )
}

/** Bytes by their hash: from this disk if it has them, or else from the server. */
function readerFor(top: LocalFolder, server: Server, made: Map<string, Uint8Array>): ReadBytes {
  const onDisk = new Map(
    allFolders(top).flatMap(({ files }) => [...files.values()].map(({ hash, diskPath }) => [hash, diskPath])),
  )
  return async (file) => {
    const diskPath = onDisk.get(file.hash)
    const bytes = made.get(file.hash) ?? (diskPath && (await readFile(diskPath).catch(() => undefined)))
    return bytes && sha256(bytes) === file.hash ? bytes : server.download(file)
  }
}

/** Reads both sides and what they last had in common, and merges `source` into the other. It writes nothing. */
export async function compare(
  directory: string,
  found: Awaited<ReturnType<typeof readLocal>>,
  source: Side,
  options: SyncOptions,
) {
  if (found.problems.length > 0)
    stopBeforeWriting('these files cannot be used', found.problems.map(describeProblem))
  const server = new Server(
    connect(options),
    options.container ?? knownContainer(directory) ?? DEFAULT_CONTAINER,
  )
  const [{ id }, remote] = await Promise.all([server.remote.installation(), server.snapshot()])
  const state = stateFile(directory, id, server.container)
  const base = readState(state)
  const merged = new Map<string, Uint8Array>()
  const read = readerFor(found.top, server, merged)
  const { local, onDisk } = await identify(found.top, base, remote, read)

  const merge = await mergeTrees(
    base,
    { local, server: remote },
    { source, deletes: options.delete ?? false, prefer: options.prefer, read, merged },
  )
  if (merge.conflicts.length > 0) {
    const advice =
      'Make them agree, or run this again with --prefer local or --prefer server, which decides only these places.'
    stopBeforeWriting('both sides changed these', merge.conflicts, advice)
  }
  return { ...merge, server, state, base, local, remote, onDisk, read, merged }
}

/** Prints the changes, and says whether they are to be made. */
export function announce(changes: string[], kept: string[], source: Side, { dryRun }: SyncOptions): boolean {
  for (const line of changes) console.log(line)
  for (const path of kept) console.log(`keep    ${path}  (deleted ${WHERE[source]}; --delete removes it)`)
  if (dryRun)
    console.log(
      changes.length > 0 ? 'This was a dry run. Nothing was changed.' : 'There is nothing to change.',
    )
  return !dryRun
}

export const summary = (verb: 'Pulled' | 'Pushed', count: number, { container, remote }: Server): string =>
  count === 0
    ? 'Already up to date.'
    : `${verb} ${count} change${count === 1 ? '' : 's'} ${verb === 'Pulled' ? 'from' : 'to'} "${container}" at ${remote.url}.`
