import { useRef, useState } from 'preact/hooks';
import { ICONS } from '../../ui/icons';
import { Button } from './button';

export function LinkView({ label, url }: { label: string; url: string }) {
  const input = useRef<HTMLInputElement>(null);
  const [copiedUrl, setCopiedUrl] = useState('');
  const isCopied = copiedUrl === url;
  // Where the page may not write to the clipboard, the link is at least selected.
  const copy = () => {
    input.current?.select();
    navigator.clipboard?.writeText(url).then(
      () => setCopiedUrl(url),
      () => undefined,
    );
  };
  return (
    <div class="link">
      <input
        ref={input}
        class="search"
        aria-label={label}
        readOnly
        value={url}
        onFocus={(event) => event.currentTarget.select()}
      />
      <Button
        action={{
          label: isCopied ? 'Copied' : 'Copy',
          icon: isCopied ? ICONS.confirm : ICONS.duplicate,
          run: copy,
        }}
        look="filled"
      />
    </div>
  );
}
