import { Upload } from 'lucide-react'
import { type ComponentProps, useRef } from 'react'
import { Button } from '../ui/button.tsx'

interface FileButtonProps extends Pick<ComponentProps<'input'>, 'accept' | 'multiple'> {
  tone?: 'primary'
  onFiles(files: File[]): void
  children: string
}

export function FileButton({ tone, onFiles, children, ...input }: FileButtonProps) {
  const element = useRef<HTMLInputElement>(null)
  return (
    <>
      <Button icon={Upload} tone={tone} onClick={() => element.current?.click()}>
        {children}
      </Button>
      <input
        {...input}
        ref={element}
        type="file"
        hidden
        onChange={({ target }) => {
          onFiles([...(target.files ?? [])])
          target.value = ''
        }}
      />
    </>
  )
}
