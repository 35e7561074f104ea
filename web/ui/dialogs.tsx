import { Fragment, type ReactNode, useId, useLayoutEffect, useRef } from 'react'
import { Button } from './button.tsx'
import { Form, type FormValues } from './form.tsx'
import { createStore } from './store.ts'

const open = createStore<{ id: number; dialog: ReactNode }[]>([])
let opened = 0

/** Closes a dialog, with its answer or with none. */
export type Done<T> = (answer?: T) => void

/** Shows a dialog, and waits for its answer. */
export function ask<T>(render: (done: Done<T>) => ReactNode): Promise<T | undefined> {
  const id = opened++
  return new Promise((resolve) => {
    const dialog = render((answer) => {
      open.set(open.get().filter((other) => other.id !== id))
      // By then the dialog is gone and has given the focus back, so the caller can move it on.
      setTimeout(() => resolve(answer))
    })
    open.set([...open.get(), { id, dialog }])
  })
}

export const Dialogs = () => open.useValue().map(({ id, dialog }) => <Fragment key={id}>{dialog}</Fragment>)

interface DialogProps {
  title: string
  wide?: boolean
  /** Without this it cannot be dismissed. */
  onCancel?: () => void
  children: ReactNode
}

export function Dialog({ title, wide, onCancel, children }: DialogProps) {
  const element = useRef<HTMLDialogElement>(null)
  const id = useId()
  useLayoutEffect(() => {
    const dialog = element.current
    dialog?.showModal()
    return () => dialog?.close()
  }, [])
  return (
    <dialog
      ref={element}
      className={wide ? 'wide' : undefined}
      aria-labelledby={id}
      onCancel={(event) => {
        // A file input's own cancel event bubbles up to here.
        if (event.target !== element.current) return
        event.preventDefault()
        onCancel?.()
      }}
    >
      <h2 id={id}>{title}</h2>
      {children}
    </dialog>
  )
}

interface FormDialogProps<T> extends Omit<DialogProps, 'onCancel'> {
  action: string
  done: Done<T>
  /** Its result is the dialog's answer. If it fails, the dialog stays and shows why. */
  onSubmit(value: FormValues): Promise<T>
}

export function FormDialog<T>({ title, wide, action, done, onSubmit, children }: FormDialogProps<T>) {
  return (
    <Dialog title={title} wide={wide} onCancel={() => done()}>
      <Form onSubmit={async (value) => done(await onSubmit(value))}>
        {children}
        <div className="dialog-actions">
          <Button onClick={() => done()}>Cancel</Button>
          <Button type="submit" tone="primary">
            {action}
          </Button>
        </div>
      </Form>
    </Dialog>
  )
}

/** Asks a question whose first choice, which has the focus, is the safe one and gives no answer. */
export function choose<T extends string>(title: string, body: ReactNode, safe: string, ...choices: T[]) {
  return ask<T>((done) => (
    <Dialog title={title} onCancel={() => done()}>
      <div className="stack">
        {typeof body === 'string' ? <p>{body}</p> : body}
        <div className="dialog-actions">
          <Button onClick={() => done()}>{safe}</Button>
          {choices.map((choice, at) => (
            <Button
              key={choice}
              tone={at === choices.length - 1 ? 'danger' : undefined}
              onClick={() => done(choice)}
            >
              {choice}
            </Button>
          ))}
        </div>
      </div>
    </Dialog>
  ))
}

export const confirm = async (title: string, body: ReactNode, action: string): Promise<boolean> =>
  (await choose(title, body, 'Cancel', action)) !== undefined
