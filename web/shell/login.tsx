import type { Session } from '../../functions/api/schemas/accounts.ts'
import { requestOnce } from '../api/request.ts'
import logo from '../logo.svg'
import { Button } from '../ui/button.tsx'
import { ask, Dialog } from '../ui/dialogs.tsx'
import { Form, TextField } from '../ui/form.tsx'

function LoginForm({ name, onDone }: { name?: string; onDone(session: Session): void }) {
  return (
    <Form
      onSubmit={async (value) =>
        onDone(
          await requestOnce('POST', '/api/session', { name: value('name'), password: value('password') }),
        )
      }
    >
      <TextField
        name="name"
        label="Name"
        autoComplete="username"
        autoCapitalize="none"
        defaultValue={name}
        readOnly={!!name}
        autoFocus={!name}
      />
      <TextField name="password" label="Password" type="password" autoComplete="current-password" />
      <Button type="submit" tone="primary">
        Log in
      </Button>
    </Form>
  )
}

export function LoginScreen({ onDone }: { onDone(session: Session): void }) {
  return (
    <main className="login">
      <div className="card stack">
        <img src={logo} alt="" width={44} height={44} />
        <h1>Log in to Pagebough</h1>
        <LoginForm onDone={onDone} />
      </div>
    </main>
  )
}

let asking: Promise<unknown> | undefined

/** Asks over whatever is on the screen, so that nothing on it is lost. Requests that fail together share one dialog. */
export async function logInAgain(name: string): Promise<void> {
  asking ??= ask((done) => (
    <Dialog title="Log in again" onCancel={() => location.reload()}>
      <div className="stack">
        <p>Your login has ended. Your work is still here.</p>
        <LoginForm name={name} onDone={done} />
      </div>
    </Dialog>
  ))
  await asking
  asking = undefined
}
