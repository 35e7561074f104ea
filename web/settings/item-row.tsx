import { Trash2 } from 'lucide-react'
import { Button } from '../ui/button.tsx'
import { attempt } from '../ui/toasts.tsx'

interface ItemRowProps {
  name: string
  detail: string
  onEdit?: (() => Promise<unknown>) | undefined
  onRemove?: (() => Promise<unknown>) | undefined
}

/** A user, a container or a token in its list. */
export function ItemRow({ name, detail, onEdit, onRemove }: ItemRowProps) {
  return (
    <li className="list-row">
      <span className="list-main">
        <strong className="clip">{name}</strong>
        <span className="hint clip">{detail}</span>
      </span>
      {onEdit && (
        <Button label={`Edit ${name}`} onClick={attempt(onEdit)}>
          Edit
        </Button>
      )}
      {onRemove && <Button icon={Trash2} tone="quiet" label={`Remove ${name}`} onClick={attempt(onRemove)} />}
    </li>
  )
}
