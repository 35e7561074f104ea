import { expect, test } from 'vitest'
import { startServe, testFolder } from '../support/command.ts'
import { largeSite, syncerFor, writeSite } from '../support/folders.ts'
import { countPages } from '../support/trees.ts'
import { median, printTable, timed, verdict, withSpread } from './figures.ts'

test('push and pull of 1,000 pages', async () => {
  const [pushes, repeats, pulls, statuses] = [[], [], [], []]
  for (let run = 0; run < 5; run++) {
    const server = await startServe(['--empty', '--data', testFolder()])
    const [sync, folder] = [await syncerFor(server.api, server.urls.admin), testFolder()]
    const seconds = async (...args) => (await timed(() => sync.ok(...args))) / 1000
    writeSite(folder, largeSite(10, 99))
    pushes.push(await seconds('push', folder))
    repeats.push(await seconds('push', folder))
    statuses.push(await seconds('status', folder))
    pulls.push(await seconds('pull', testFolder()))
    expect(countPages(await server.site.ok('GET', '/_nav/pages.json'))).toBe(1000)
    server.child.kill()
  }
  printTable(
    ['1,000 pages', 'Seconds', 'Target'],
    [
      ['`push`, all new', withSpread(pushes), verdict('5 s', median(pushes) <= 5)],
      ['`push`, nothing changed', withSpread(repeats), ''],
      ['`status`, nothing changed', withSpread(statuses), verdict('1 s', median(statuses) <= 1)],
      ['`pull` into an empty folder', withSpread(pulls), ''],
    ],
  )
})
