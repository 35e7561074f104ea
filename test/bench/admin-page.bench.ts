import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { describeInBrowser, openAdmin } from '../support/browser.ts'
import { growSection } from '../support/trees.ts'
import { median, printTable, rounded, verdict, withSpread } from './figures.ts'
import { startGrown } from './grown-server.ts'

/** Runs in the page: `drawn(isReady)` gives the time at which the first frame that satisfies it was painted. */
function addStopwatch() {
  window.drawn = (isReady) =>
    new Promise((resolve) => {
      const look = () =>
        isReady() ? setTimeout(() => resolve(performance.now())) : requestAnimationFrame(look)
      requestAnimationFrame(look)
    })
  window.treeDrawn = window.drawn(() => document.querySelector('[role=treeitem]'))
}

/** Runs in the page: `reordered` is the time from the next arrow key until the focused row is in another place. */
function watchReorder() {
  const order = () => [...document.querySelectorAll('[role=treeitem]')].map((row) => row.textContent).join()
  const before = order()
  window.reordered = new Promise((resolve) => {
    const onKey = async ({ key, timeStamp }) => {
      if (key !== 'ArrowDown') return
      removeEventListener('keydown', onKey, true)
      resolve((await window.drawn(() => order() !== before)) - timeStamp)
    }
    addEventListener('keydown', onKey, true)
  })
}

describeInBrowser('the admin page', () => {
  test('with 10,000 pages, of which 2,000 are siblings', async () => {
    const server = await startGrown(async (core) => {
      await growSection(core, 'wide', 2001, { width: 2000 })
      await growSection(core, 'rest', 7999)
    })
    const { page, row } = await openAdmin(server.urls.admin, '/')
    await page.addInitScript(addStopwatch)
    const scripts = new Set()
    page.on('request', (request) => request.resourceType() === 'script' && scripts.add(request.url()))
    const loads = []
    for (let run = 0; run < 11; run++) {
      await page.reload()
      loads.push(await page.evaluate('treeDrawn'))
    }
    let kilobytes = 0
    for (const url of scripts) kilobytes += gzipSync(await (await fetch(url)).arrayBuffer()).length / 1000
    expect(kilobytes).toBeGreaterThan(0)

    await row('Page wide').locator('.twisty').click()
    await row('Page p0').focus()
    const reorders = []
    for (let run = 0; run < 11; run++) {
      await page.evaluate(watchReorder)
      const saved = page.waitForResponse(/\/tree$/)
      await page.keyboard.press('Alt+ArrowDown')
      reorders.push(await page.evaluate('reordered'))
      await saved
      await page.waitForTimeout(500)
    }
    expect((await server.site.ok('GET', '/_nav/pages.json')).pages[0].pages[11].label).toBe('p0')
    printTable(
      ['Admin page', 'Figure', 'Target'],
      [
        [
          'From a reload until the tree shows, ms',
          withSpread(loads),
          verdict('1,000', median(loads) <= 1000),
        ],
        [
          'From a key until the reorder shows, ms',
          withSpread(reorders),
          verdict('100', median(reorders) <= 100),
        ],
        ['Script for the first screen, gzipped, kB', rounded(kilobytes), verdict('250', kilobytes <= 250)],
      ],
    )
  })
})
