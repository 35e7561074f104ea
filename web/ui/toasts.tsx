import { X } from 'lucide-react'
import { messageOf } from '../api/request.ts'
import { Button } from './button.tsx'
import { createStore } from './store.ts'

interface Toast {
  message: string
  isError?: boolean
  undo?: () => Promise<unknown>
}

const current = createStore<Toast | undefined>(undefined)

const SHOWN_MS = 5000

function show(toast: Toast): void {
  current.set(toast)
  // One that offers a way back, or reports a failure, stays until the next one or until it is closed.
  if (!toast.undo && !toast.isError)
    setTimeout(() => current.get() === toast && current.set(undefined), SHOWN_MS)
}

export const tell = (message: string, undo?: Toast['undo']): void => show({ message, undo })

export const tellFailure = (error: unknown): void => show({ message: messageOf(error), isError: true })

/** For a button's action that has no form in which to show its failure. */
export const attempt = (action: () => Promise<unknown>) => (): void => void action().catch(tellFailure)

export function Toasts() {
  const toast = current.useValue()
  const undo = attempt(async () => {
    current.set(undefined)
    await toast?.undo?.()
    tell('Undone.')
  })
  return (
    <div className="toasts" role="status">
      {toast && (
        <div className={toast.isError ? 'toast error' : 'toast'}>
          <span>{toast.message}</span>
          {toast.undo && <Button onClick={undo}>Undo</Button>}
          <Button icon={X} label="Close message" tone="quiet" onClick={() => current.set(undefined)} />
        </div>
      )}
    </div>
  )
}
