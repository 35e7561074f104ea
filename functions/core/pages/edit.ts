import { assertRole } from '../accounts/roles.ts'
import { readForm } from '../fields/form.ts'
import { readText, refOf, storeBytes } from '../files/bytes.ts'
import { loadParser } from '../html/load-parser.ts'
import type { PageState } from '../model.ts'
import type { Scope } from '../scope.ts'
import { templateOf } from '../templates/template-of.ts'
import { checkSettings, type SettingsInput, toFields } from './settings.ts'

export interface PageInput extends SettingsInput {
  content?: string
}

/** Checked changes to a page. `xhtml` is new content that is not stored yet. */
export interface Edit {
  changes: Partial<PageState>
  xhtml?: string
  /** Required fields may be left empty. */
  isDraft?: true
  /** The fields were stored before, so they are taken as they are, whatever the schema says now. */
  keepsFields?: true
}

export async function toEdit(input: PageInput): Promise<Edit> {
  const settings = await checkSettings(input)
  if (input.content === undefined) return { changes: settings }
  const xhtml = (await loadParser()).toXhtml(input.content)
  return { changes: { ...settings, content: refOf(Buffer.from(xhtml)) }, xhtml }
}

async function assertEditorMay(scope: Scope, before: PageState, after: PageState, xhtml?: string) {
  if ((before.flag === 'Special') !== (after.flag === 'Special')) {
    assertRole(scope.role, 'developer', 'change a flag to or from Special', 'flag')
  }
  if (before.content.hash === after.content.hash) return
  if (before.flag === 'Special')
    assertRole(scope.role, 'developer', "change a Special page's content", 'content')
  const { activePiecesInHtml, assertNothingActiveAdded, asWritten } = await loadParser()
  // A developer's script gains a CDATA wrapper in an editor's save, so compare both as written.
  const added = activePiecesInHtml(xhtml ?? asWritten(await readText(scope.core, after.content)))
  if (added.length === 0) return
  const present = activePiecesInHtml(asWritten(await readText(scope.core, before.content)))
  assertNothingActiveAdded(present, added, 'content')
}

/** An edit that leaves the fields alone is never stopped by them. */
async function fieldsAfter(
  scope: Scope,
  before: PageState,
  after: PageState,
  { changes, isDraft, keepsFields }: Edit,
) {
  if (!changes.fields || keepsFields) return after.fields
  const check = { before: before.fields, needsRequired: !isDraft, mayChangeReadOnly: scope.role !== 'editor' }
  const [form, { checkFields }] = await Promise.all([
    readForm(scope, templateOf(after)),
    import('../fields/check-fields.ts'),
  ])
  const checked = checkFields(form, after.fields, check)
  // A push must store exactly what the developer's files say.
  return scope.door === 'push' ? after.fields : toFields(checked)
}

/** The state that an edit leads to, if the user may make it. Its content is stored by then. */
export async function applyEdit(scope: Scope, before: PageState, edit: Edit): Promise<PageState> {
  const { changes, xhtml } = edit
  const after = { ...before, ...changes }
  if (scope.role === 'editor') await assertEditorMay(scope, before, after, xhtml)
  const isNew = xhtml !== undefined && after.content.hash !== before.content.hash
  const [fields] = await Promise.all([
    fieldsAfter(scope, before, after, edit),
    isNew && storeBytes(scope.core, Buffer.from(xhtml), after.content),
  ])
  return { ...after, fields }
}
