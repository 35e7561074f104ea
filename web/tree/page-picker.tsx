import { useState } from 'react'
import type { TreePage } from '../../functions/api/schemas/pages.ts'
import { Button } from '../ui/button.tsx'
import { ask, Dialog, type Done } from '../ui/dialogs.tsx'
import { TextField } from '../ui/form.tsx'
import { Loaded } from '../ui/states.tsx'
import { useOutline } from './outline.ts'
import { SearchResults } from './search-results.tsx'

const MOST_RECENT = 5

const recentKey = (container: string) => `pagebough:recent:${container}`
const recentIn = (container: string) => localStorage.getItem(recentKey(container))?.split(' ') ?? []

function PagePicker({ container, done }: { container: string; done: Done<TreePage> }) {
  const [search, setSearch] = useState('')
  return (
    <Dialog title="Choose a page" onCancel={() => done()}>
      <div className="stack picker">
        <TextField
          name="search"
          label="Search by title or address"
          type="search"
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
        <Loaded query={useOutline(container)}>
          {(outline) => (
            <SearchResults
              container={container}
              outline={outline}
              search={search}
              first={recentIn(container)}
              onPick={done}
            />
          )}
        </Loaded>
        <div className="dialog-actions">
          <Button onClick={() => done()}>Cancel</Button>
        </div>
      </div>
    </Dialog>
  )
}

/** Asks for a page. Those that were chosen lately come first. */
export async function pickPage(container: string): Promise<TreePage | undefined> {
  const page = await ask<TreePage>((done) => <PagePicker container={container} done={done} />)
  if (page)
    localStorage.setItem(
      recentKey(container),
      [...new Set([page.id, ...recentIn(container)])].slice(0, MOST_RECENT).join(' '),
    )
  return page
}
