import { expect, test } from 'vitest'
import { describeInBrowser } from '../support/browser.ts'
import { editingMany } from '../support/editing.ts'
import { BASIC_CASES, MORE_CASES, takeSteps } from '../support/editing-cases.ts'
import { placesIn, publishAnswering, selectInFrame, withoutMarks } from '../support/editor-driver.ts'

describeInBrowser('keys and buttons in saved markup', () => {
  const admin = editingMany()

  test.each([...BASIC_CASES, ...MORE_CASES])('%s', async (_name, marked, steps, expected, question) => {
    const { ui, open } = admin
    const { stored } = await open(withoutMarks(marked))
    await ui.content.evaluate(selectInFrame, placesIn(marked))
    await takeSteps(steps, {
      press: (key) => ui.page.keyboard.press(key),
      type: (text) => ui.page.keyboard.type(text),
      click: ui.click,
      style: (name) => ui.field('Text style').selectOption(name),
    })
    const asked = await publishAnswering(ui)
    expect([await stored(), asked]).toEqual([
      expected ?? withoutMarks(marked),
      question && expect.stringMatching(question),
    ])
  })
})
