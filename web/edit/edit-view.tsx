import { useQuery } from '@tanstack/react-query'
import { Eye } from 'lucide-react'
import { useRef } from 'react'
import type { Page, TreePage } from '../../functions/api/schemas/pages.ts'
import { queryClient, refreshContainer } from '../api/queries.ts'
import { pageUrl, request } from '../api/request.ts'
import { lostStructure } from '../editor/lost-structure.ts'
import { FieldsPanel } from '../fields/fields-panel.tsx'
import { useContainer, useSession } from '../shell/context.ts'
import { Button } from '../ui/button.tsx'
import { choose, confirm } from '../ui/dialogs.tsx'
import { assertNothingHalfTyped, ErrorScope, TextField, useAction } from '../ui/form.tsx'
import { Loaded, Notice } from '../ui/states.tsx'
import { tell } from '../ui/toasts.tsx'
import { whenOf } from '../ui/words.ts'
import { ContentPanel } from './content-panel.tsx'
import { Notices } from './notices.tsx'
import { saveDraft } from './save.ts'
import { SettingsPanel } from './settings-panel.tsx'
import { readSaved, type Saved, useWork, type Work } from './work.ts'

interface EditViewProps {
  page: TreePage
  /** An unpublished ancestor. */
  hiddenBy: TreePage | undefined
}

const savedKey = (url: string) => [url, 'saved']

async function mayDropStructure({ start, values }: Work): Promise<boolean> {
  const lost = start.content === values.content ? [] : lostStructure(start.content, values.content)
  if (lost.length === 0) return true
  const body = (
    <>
      <p>A developer put these in the page, and it may not look or work right without them:</p>
      <ul className="bullets">
        {lost.slice(0, 10).map((part) => (
          <li key={part}>{part}</li>
        ))}
      </ul>
      <p>If that was a slip, go back and undo it.</p>
    </>
  )
  return (await choose('Your edit removes parts of the page', body, 'Go back', 'Remove them')) !== undefined
}

function EditForm({ page, hiddenBy, saved }: EditViewProps & { saved: Saved }) {
  const { name: container } = useContainer()
  const url = pageUrl(container, page.id)
  const { work, isUnsaved, isBackedUp, wasRecovered, change, forget } = useWork(
    `pagebough:work:${useSession().name}:${page.id}`,
    saved,
  )
  const { busy, error, run } = useAction()
  const form = useRef<HTMLDivElement>(null)
  const hasChanges = isUnsaved || saved.draft !== null

  function show(next: Saved): void {
    queryClient.cancelQueries({ queryKey: savedKey(url) }, { revert: false, silent: true })
    queryClient.setQueryData(savedKey(url), next)
    forget()
  }

  async function keepAsDraft() {
    assertNothingHalfTyped(form.current)
    const result = (await mayDropStructure(work)) ? await saveDraft(container, page.id, work) : undefined
    if (result) show(result)
    return result
  }

  const preview = () =>
    run(async () => {
      if (isUnsaved && !(await keepAsDraft())) return
      refreshContainer(container)
      const { url: address } = await request<{ url: string }>('POST', `${url}/preview`)
      // A browser may block this, when saving took long after the click.
      const tab = window.open()
      if (!tab) throw new Error('The browser blocked the preview. Press Preview again.')
      tab.opener = null
      tab.location.href = address
    })

  /** Publishing goes through the draft, so that the work is safe on the server even if a lock then stops it. */
  const save = (publishes: boolean) => () =>
    run(async () => {
      const result = await keepAsDraft()
      if (!result) return
      try {
        if (publishes)
          show({
            page: await request<Page>('POST', `${url}/draft/publish`, undefined, {
              'If-Match': result.draft.etag,
            }),
            draft: null,
          })
      } finally {
        refreshContainer(container)
      }
      const done = !publishes ? 'Draft saved' : result.draft.published ? 'Published' : 'Saved'
      tell(result.wasMerged ? `${done}, together with changes that were made meanwhile.` : `${done}.`)
    })

  const discard = () =>
    run(async () => {
      // Unsaved changes go first, and the draft only with a second step.
      const draft = isUnsaved ? null : saved.draft
      const [title, loss] = draft
        ? ['Discard the draft?', `The changes that ${draft.author} saved in it`]
        : ['Discard your changes?', 'The changes that you have not saved']
      if (!(await confirm(title, `${loss} will be lost.`, 'Discard'))) return
      if (draft)
        await request('DELETE', `${url}/draft`, undefined, { 'If-Match': draft.etag }).finally(() =>
          refreshContainer(container),
        )
      show(draft ? { ...saved, draft: null } : saved)
    })

  const panel = { page, values: work.values, change }
  const lastSave = `Last saved ${whenOf(saved.page.updated)}`
  return (
    <>
      <ErrorScope error={error}>
        <Notices saved={saved} hiddenBy={hiddenBy} />
        {wasRecovered && (
          <Notice>You left this page with changes that were not saved. Here they are again.</Notice>
        )}
        {!isBackedUp && (
          <Notice tone="warning">
            This browser has no room for a copy of your changes. Save them before you leave.
          </Notice>
        )}
        <div ref={form} className="edit" inert={busy}>
          <div className="stack">
            <TextField
              name="title"
              label="Title"
              className="large"
              value={work.values.title}
              onChange={({ target }) => change({ title: target.value })}
            />
            <ContentPanel {...panel} />
            <FieldsPanel {...panel} />
          </div>
          <SettingsPanel {...panel} />
        </div>
      </ErrorScope>
      <div className="save-bar">
        <span className={isUnsaved ? 'grow unsaved' : 'grow hint'}>
          {isUnsaved ? 'Unsaved changes' : saved.draft ? 'Draft saved' : lastSave}
        </span>
        <div className="row wrap">
          <Button tone="quiet" inactive={busy || !hasChanges} onClick={discard}>
            Discard
          </Button>
          <Button tone="quiet" icon={Eye} inactive={busy} onClick={preview}>
            Preview
          </Button>
          <Button inactive={busy || !isUnsaved} onClick={save(false)}>
            Save draft
          </Button>
          <Button tone="primary" inactive={busy || !hasChanges} onClick={save(true)}>
            {work.values.published ? 'Publish' : 'Save unpublished'}
          </Button>
        </div>
      </div>
    </>
  )
}

export function EditView(props: EditViewProps) {
  const url = pageUrl(useContainer().name, props.page.id)
  const query = useQuery({ queryKey: savedKey(url), queryFn: () => readSaved(url), gcTime: 0 })
  return <Loaded query={query}>{(saved) => <EditForm {...props} saved={saved} />}</Loaded>
}
