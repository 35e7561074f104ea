import { assertRole } from '../accounts/roles.ts'
import { readText, refOf, storeBytes } from '../files/bytes.ts'
import { activePiecesInHtml, assertNothingActiveAdded } from '../html/active-content.ts'
import { asWritten, toXhtml } from '../html/xhtml.ts'
import type { PageState } from '../model.ts'
import type { Scope } from '../scope.ts'
import { checkSettings, type SettingsInput } from './settings.ts'

export interface PageInput extends SettingsInput {
  content?: string
}

/** Checked changes to a page. `xhtml` is new content that is not stored yet. */
export interface Edit {
  changes: Partial<PageState>
  xhtml?: string
}

export async function toEdit(input: PageInput): Promise<Edit> {
  const settings = await checkSettings(input)
  if (input.content === undefined) return { changes: settings }
  const xhtml = toXhtml(input.content)
  return { changes: { ...settings, content: refOf(Buffer.from(xhtml)) }, xhtml }
}

async function assertEditorMay(scope: Scope, before: PageState, after: PageState, xhtml?: string) {
  if ((before.flag === 'Special') !== (after.flag === 'Special')) {
    assertRole(scope.role, 'developer', 'change a flag to or from Special', 'flag')
  }
  if (before.content.hash === after.content.hash) return
  if (before.flag === 'Special')
    assertRole(scope.role, 'developer', "change a Special page's content", 'content')
  // A developer's script gains a CDATA wrapper in an editor's save, so compare both as written.
  const added = activePiecesInHtml(xhtml ?? asWritten(await readText(scope.core, after.content)))
  if (added.length === 0) return
  const present = activePiecesInHtml(asWritten(await readText(scope.core, before.content)))
  assertNothingActiveAdded(present, added, 'content')
}

/** The state that an edit leads to, if the user may make it. Its content is stored by then. */
export async function applyEdit(
  scope: Scope,
  before: PageState,
  { changes, xhtml }: Edit,
): Promise<PageState> {
  const after = { ...before, ...changes }
  if (scope.role === 'editor') await assertEditorMay(scope, before, after, xhtml)
  if (xhtml !== undefined && after.content.hash !== before.content.hash) {
    await storeBytes(scope.core, Buffer.from(xhtml), after.content)
  }
  return after
}
