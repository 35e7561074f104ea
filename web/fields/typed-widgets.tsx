import { RichEditor, SourceEditor } from '../editor/editors.tsx'
import { CheckField, Field, Group, TextField } from '../ui/form.tsx'
import { asText, type WidgetProps } from './widget-props.ts'

/** An emptied text stays, as `''`, only where its absence would bring the default back. */
const textChange =
  ({ spec, onChange }: WidgetProps) =>
  (text: string) =>
    onChange(text === '' && spec.default === undefined ? undefined : text)

const inputOf = (type: string) => (props: WidgetProps) => (
  <TextField
    {...props.field}
    type={type}
    value={asText(props.value)}
    onChange={({ target }) => textChange(props)(target.value)}
  />
)

export const Line = inputOf('text')
export const Colour = inputOf('color')
export const DateInput = inputOf('date')

export function Text(props: WidgetProps) {
  const { disabled, ...field } = props.field
  return (
    <Field {...field}>
      {(control) => (
        <textarea
          {...control}
          rows={3}
          disabled={disabled}
          value={asText(props.value)}
          onChange={({ target }) => textChange(props)(target.value)}
        />
      )}
    </Field>
  )
}

export function RichText(props: WidgetProps) {
  const { field, folder, spec, value } = props
  if (field.disabled) return <Text {...props} />
  const editing = { label: spec.label, value: asText(value), onChange: textChange(props) }
  return (
    <Group {...field}>
      {spec.widget === 'code' ? (
        <SourceEditor {...editing} />
      ) : (
        <RichEditor {...editing} folder={folder} minHeight={110} />
      )}
    </Group>
  )
}

export function NumberInput({ spec, value, field, onChange }: WidgetProps) {
  const isSlider = spec.widget === 'slider'
  return (
    <TextField
      {...field}
      label={isSlider ? `${field.label}: ${asText(value) || 'not set'}` : field.label}
      type={isSlider ? 'range' : 'number'}
      min={spec.minimum}
      max={spec.maximum}
      step={spec.kind === 'integer' ? 1 : 'any'}
      value={asText(value)}
      onChange={({ target }) => onChange(target.value === '' ? undefined : target.valueAsNumber)}
    />
  )
}

/** It is stored in UTC, and shown in the browser's time zone. */
export function DateTime({ value, field, onChange }: WidgetProps) {
  const time = new Date(asText(value))
  const local = Number.isNaN(time.getTime())
    ? ''
    : new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16)
  return (
    <TextField
      {...field}
      type="datetime-local"
      max="9999-12-31T23:59"
      value={local}
      onChange={({ target }) =>
        onChange(target.value ? new Date(target.value).toISOString().replace('.000', '') : undefined)
      }
    />
  )
}

export const Checkbox = ({ value, field, onChange }: WidgetProps) => (
  <CheckField {...field} checked={value === true} onChange={({ target }) => onChange(target.checked)} />
)
