import type { LucideIcon } from 'lucide-react'
import type { ComponentProps } from 'react'

interface ButtonProps extends ComponentProps<'button'> {
  icon?: LucideIcon
  tone?: 'primary' | 'quiet' | 'danger'
  /** For a button that shows only its icon. */
  label?: string
  /** Unlike `disabled`, this leaves the keyboard's focus on the button. */
  inactive?: boolean
}

export function Button({ icon: Icon, tone, label, inactive, children, onClick, ...rest }: ButtonProps) {
  return (
    <button
      type="button"
      className={['button', tone, !children && 'icon-only'].filter(Boolean).join(' ')}
      aria-label={label}
      title={label}
      aria-disabled={inactive || undefined}
      onClick={inactive ? (event) => event.preventDefault() : onClick}
      {...rest}
    >
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  )
}
