import { expect, test } from 'vitest'
import { describeInBrowser, handsOn } from '../support/browser.ts'
import { C } from '../support/client.ts'
import { editing } from '../support/editing.ts'
import { testClock } from '../support/instance.ts'

const TWO = '<p>First words.</p>\n<p>Second words.</p>'

describeInBrowser('saving', () => {
  test('a draft changes nothing public, is marked, and can be discarded or published', async () => {
    const { ui, stored } = await editing(TWO)
    const draft = async (text) => {
      await ui.typeAfter('First', text)
      await ui.click('Save draft')
      await ui.page.getByRole('treeitem', { name: 'Tours, Draft' }).waitFor()
    }
    await draft('Dropped')
    await ui.click('Discard')
    await ui.click('Discard')
    await ui.content.getByText('First words.').waitFor()
    await ui.page.getByRole('treeitem', { name: 'Tours', exact: true }).waitFor()
    await draft('Kept')
    expect(await stored()).toBe(TWO)
    await ui.page.reload()
    await ui.publish()
    expect(await stored()).toBe(TWO.replace('First', 'FirstKept'))
  })

  test('unsaved work survives a reload, a lost connection and an expired login', async () => {
    const clock = testClock()
    const { ui, stored } = await editing(TWO, { now: clock.now })
    await ui.typeAfter('First', 'Mine')
    await ui.sees('Unsaved changes')
    await ui.page.reload()
    await ui.sees('Here they are again')

    await ui.page.context().setOffline(true)
    await ui.click('Publish')
    await ui.sees('There is no connection to the server')
    clock.advance(15 * 24 * 3600)
    await ui.page.context().setOffline(false)
    await ui.field('Password').fill("eve's password")
    await ui.click('Log in')
    await ui.publish()
    await expect.poll(stored).toBe(TWO.replace('First', 'FirstMine'))
  })

  test('each of two tabs keeps its own unsaved work, and that of a closed tab is offered again', async () => {
    const { ui } = await editing(TWO)
    async function newTab() {
      const tab = await ui.page.context().newPage()
      await tab.goto(ui.page.url())
      return handsOn(tab)
    }
    const other = await newTab()
    await other.content.getByText('First words.').waitFor()
    await ui.typeAfter('First', 'Mine')
    await other.typeAfter('Second', 'Other')
    await other.sees('Unsaved changes')
    await other.page.close()
    expect(await (await newTab()).content.getByText('SecondOther').innerText()).toBe('SecondOther words.')
    await ui.page.reload()
    expect(await ui.content.getByText('FirstMine').innerText()).toBe('FirstMine words.')
  })

  test("a developer's save in the meantime is merged, even within one paragraph", async () => {
    const { ui, dav, file, stored } = await editing(TWO)
    await ui.typeAfter('First', 'Mine')
    await dav.ok('PUT', file, '<p>First things.</p>\r\n\r\n    <p>Second words.</p><script>a && b</script>')
    await ui.click('Publish')
    await ui.sees('together with changes that were made meanwhile')
    expect(await stored()).toBe(
      '<p>FirstMine things.</p>\r\n\r\n    <p>Second words.</p><script>a && b</script>',
    )
  })

  test('changes that overlap are shown side by side, to choose from', async () => {
    const { ui, api, id, stored } = await editing(TWO)
    await ui.typeAfter('First', 'Mine')
    await ui.field('Title').fill('My title')
    await api.ok('PATCH', `${C}/pages/${id}`, {
      title: 'Their title',
      content: '<p>Opening words.</p><p>Second lines.</p>',
    })
    await ui.click('Publish')
    await ui.click('Continue with these')
    await ui.sees('Choose a version for each')
    await ui.page.getByRole('radio', { name: /admin’s version Their title/ }).check()
    await ui.page.getByRole('radio', { name: /Your version FirstMine words/ }).check()
    await ui.click('Continue with these')
    await expect.poll(stored).toBe('<p>FirstMine words.</p>\n<p>Second lines.</p>')
    expect((await api.page('tours')).title).toBe('Their title')
  })

  test('a lock shows its holder, keeps the work as a draft, and can be broken by an admin', async () => {
    const { ui, stored } = await editing(TWO, { user: 'admin', before: ({ dav, file }) => dav.lock(file) })
    await ui.sees('admin has this page open in another program')
    await ui.typeAfter('First', 'Mine')
    await ui.click('Publish')
    await ui.page.getByRole('treeitem', { name: 'Tours, Draft, Locked by admin' }).waitFor()
    expect(await stored()).toBe(TWO)
    await ui.click('Break the lock')
    await ui.click('Break the lock')
    await ui.page.getByRole('treeitem', { name: 'Tours, Draft', exact: true }).waitFor()
    await ui.publish()
    expect(await stored()).toContain('FirstMine')
  })

  test('the history shows what changed, and restores it', async () => {
    const { ui, stored } = await editing(TWO)
    await ui.typeAfter('First', ' new')
    await ui.publish()
    await ui.tab('History')
    await expect.poll(async () => (await ui.page.locator('ins').allInnerTexts()).join().trim()).toBe('new')
    await ui.link(/admin over WebDAV/).click()
    await ui.click('Restore this version')
    await ui.click('Restore')
    await expect.poll(stored).toBe(TWO)
  })
})
