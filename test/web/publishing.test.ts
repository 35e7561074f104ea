import { expect, test } from 'vitest'
import { describeInBrowser } from '../support/browser.ts'
import { C } from '../support/client.ts'
import { editing } from '../support/editing.ts'

const TWO = '<P>First words.\n\n<P>Second words.\n'
const BY_BOB = TWO.replace('Second', 'Secret')

/** Eve has the page open, and Bob can save a draft of it. */
async function withColleague({ savesFirst = false } = {}) {
  let bob
  const saveDraft = (id) => bob.ok('PUT', `${C}/pages/${id}/draft`, { content: BY_BOB, keepSource: true })
  const session = await editing(TWO, {
    async before({ api, id }) {
      bob = await api.user('bob', 'editor')
      if (savesFirst) await saveDraft(id)
    },
  })
  return { ...session, bob, bobSavesDraft: () => saveDraft(session.id) }
}

async function expectReview(ui, words) {
  await ui.click('Publish')
  await ui.page
    .getByRole('dialog')
    .getByText(/by bob|bob changed/)
    .waitFor()
  expect(await ui.page.locator('dialog ins').allInnerTexts()).toEqual([words])
}

describeInBrowser("publishing beside a colleague's work", () => {
  test('their draft is shown first, and can be left out and published later', async () => {
    const { ui, stored, bobSavesDraft, api, id } = await withColleague()
    await ui.typeAfter('First', 'Mine')
    await bobSavesDraft()
    await expectReview(ui, 'Secret')
    await ui.click('Go back')
    expect(await stored()).toBe(TWO)
    await ui.click('Publish')
    await ui.click('Publish only my changes')
    await ui.sees('The others are still in the draft')
    expect(await stored()).toBe(TWO.replace('First', 'FirstMine'))
    expect(await api.ok('GET', `${C}/pages/${id}/draft`)).toMatchObject({ author: 'bob', content: BY_BOB })

    await ui.content.getByText('FirstMine').waitFor()
    await expectReview(ui, 'Secret')
    await ui.click('Publish with these changes')
    await expect.poll(stored).toBe(BY_BOB.replace('First', 'FirstMine'))
  })

  test.each([
    ['the form opened on it', true, false],
    ['it was taken in by Save draft', false, true],
  ])('their draft can be left out when %s', async (_name, savesFirst, savesDraft) => {
    const { ui, stored, bobSavesDraft } = await withColleague({ savesFirst })
    await ui.typeAfter('First', 'Mine')
    if (savesDraft) {
      await bobSavesDraft()
      await ui.click('Save draft')
      await ui.sees('Draft saved, together')
      await ui.page.reload()
    }
    await expectReview(ui, 'Secret')
    await ui.click('Publish only my changes')
    await expect.poll(stored).toBe(TWO.replace('First', 'FirstMine'))
  })

  test('a link that only has a new address shows it', async () => {
    const { ui, bob, id } = await withColleague()
    await ui.typeAfter('First', 'Mine')
    await bob.ok('PUT', `${C}/pages/${id}/draft`, {
      content: TWO.replace('Second', '<a href="/new">Second</a>'),
    })
    await expectReview(ui, '(/new) ')
  })

  test('a draft that changes while it is being reviewed is shown again', async () => {
    const { ui, stored, bob, id } = await withColleague({ savesFirst: true })
    await expectReview(ui, 'Secret')
    await bob.ok('PUT', `${C}/pages/${id}/draft`, {
      content: TWO.replace('Second', 'Later'),
      keepSource: true,
    })
    await ui.click('Publish with these changes')
    await ui.page.locator('dialog ins', { hasText: 'Later' }).waitFor()
    expect(await stored()).toBe(TWO)
  })

  test('what they saved to an unpublished page is shown before it goes public', async () => {
    const { ui, bob, id, site } = await withColleague()
    await bob.ok('PATCH', `${C}/pages/${id}`, { published: false })
    await ui.page.reload()
    await ui.typeAfter('First', 'Mine')
    await bob.ok('PATCH', `${C}/pages/${id}`, { content: BY_BOB, keepSource: true })
    await expectReview(ui, 'Secret')
    expect((await site.get('/tours/')).status).toBe(404)
    await ui.click('Publish with these changes')
    await expect.poll(async () => (await site.get('/tours/')).text).toMatch(/FirstMine.*Secret/s)
  })
})

describeInBrowser('new pages', () => {
  test('a page that is added or pasted is private until its first Publish', async () => {
    const { ui, site } = await editing(TWO)
    const isPublic = async (path) => (await site.get(path)).status === 200
    await ui.link('All pages').click()
    await ui.field('Select Tours').check()
    await ui.click('Copy')
    await ui.click('Paste')
    await ui.sees('Visitors will not see it until')
    await ui.page
      .getByRole('list', { name: 'Pages here' })
      .getByText('/tours-2/ · Changed by eve, ')
      .waitFor()
    await ui.click('Add page')
    await ui.field('Title').fill('News')
    await ui.click('Add page')
    await ui.sees('Visitors cannot see this page until you press Publish')
    expect([await isPublic('/tours-2/'), await isPublic('/news/')]).toEqual([false, false])
    await ui.publish()
    expect([await isPublic('/tours-2/'), await isPublic('/news/')]).toEqual([false, true])
  })
})

describeInBrowser('the source view', () => {
  test('shows the file with the edits so far, and stores what is typed there as it is', async () => {
    const { ui, stored } = await editing(TWO.replaceAll('\n', '\r\n'), { user: 'admin' })
    await ui.typeAfter('First', 'Mine')
    await ui.click('Source')
    const lines = () => ui.page.locator('.cm-line').allTextContents()
    await expect.poll(lines).toEqual(TWO.replace('First', 'FirstMine').split('\n'))
    await ui.field('HTML source').press('Control+End')
    await ui.page.keyboard.press('Enter')
    await ui.page.keyboard.insertText("<HR class='x'>")
    await ui.click('Source')
    await ui.typeAfter('Second', 'Too')
    await ui.publish()
    expect(await stored()).toBe("<P>FirstMine words.\r\n\r\n<P>SecondToo words.\r\n\r\n  <HR class='x'>")
  })
})
