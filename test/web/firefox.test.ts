import puppeteer from 'puppeteer-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { F } from '../support/dav-client.ts'
import { BASIC_CASES, takeSteps } from '../support/editing-cases.ts'
import { placesIn, selectInFrame, withoutMarks } from '../support/editor-driver.ts'
import { freshServer } from '../support/server.ts'
import { describeWith, findTool } from '../support/system-tool.ts'

/** Firefox calls home as it starts. These send that to a closed port on this machine, and loopback goes direct. */
const STAY_OFFLINE = {
  'network.proxy.type': 1,
  'network.proxy.http': '127.0.0.1',
  'network.proxy.http_port': 9,
  'network.proxy.ssl': '127.0.0.1',
  'network.proxy.ssl_port': 9,
  'network.proxy.failover_direct': false,
  'network.dns.disabled': true,
}

describeWith('firefox-esr', 'firefox-esr', 'the admin page in Firefox, over WebDriver BiDi', () => {
  const [cleanups, faults] = [[], []]
  let server
  let page
  const click = (name) =>
    page.locator(`::-p-xpath(//button[normalize-space()="${name}" or @aria-label="${name}"])`).click()

  beforeAll(async () => {
    server = await freshServer('embedded', { onFinished: (cleanup) => cleanups.push(cleanup) })
    await server.api.user('eve', 'editor')
    const browser = await puppeteer.launch({
      browser: 'firefox',
      executablePath: findTool('firefox-esr'),
      extraPrefsFirefox: STAY_OFFLINE,
    })
    cleanups.unshift(() => browser.close())
    page = await browser.newPage()
    page.on('pageerror', (error) => faults.push(error.message))
    await page.setViewport({ width: 1280, height: 800 })
    await page.goto(server.urls.admin)
    await page.locator('[name=name]').fill('eve')
    await page.locator('[name=password]').fill("eve's password")
    await click('Log in')
    await page.waitForSelector('nav[aria-label=Main]')
  })
  afterAll(async () => {
    for (const cleanup of cleanups) await cleanup()
  })

  test.each(BASIC_CASES)('%s', async (name, marked, steps, expected = withoutMarks(marked)) => {
    const { id, folder } = await server.api.add(name)
    await server.dav.ok('PUT', `/pages${folder}${F}`, withoutMarks(marked))
    await page.goto(`${server.urls.admin}/c/pages/pages/${id}`)
    const inFrame = (code) =>
      page.evaluate(`(${code})(document.querySelector('iframe[title=Content]')?.contentDocument.body)`)
    await expect.poll(() => inFrame("(body) => !!body?.querySelector('[data-pb]')")).toBe(true)
    await inFrame(`(body) => (${selectInFrame})(body, ${JSON.stringify(placesIn(marked))})`)
    await takeSteps(steps, {
      press: (key) => page.keyboard.press(key),
      type: (text) => page.keyboard.type(text),
      click,
    })

    // A new title makes sure that there is something to publish, even where the keys must do nothing.
    await page.locator('[name=title]').fill('Edited')
    await click('Publish')
    await expect.poll(async () => (await server.api.page(folder)).title).toBe('Edited')
    expect([await server.dav.ok('GET', `/pages${folder}${F}`), faults]).toEqual([expected, []])
  })
})
