import { useState } from 'preact/hooks';
import type { Session } from '../../app/session';
import { CODE_DIGITS, formatJoinCode } from '../../features/collaboration';

/** Asks for the join code when somebody has typed the server's address, as in a headset. The last digit sends it. */
export function JoinForm({ session }: { session: Session }) {
  const [code, setCode] = useState('');
  const write = (typed: string) => {
    const digits = typed.replace(/\D/g, '').slice(0, CODE_DIGITS);
    const isComplete = digits.length === CODE_DIGITS;
    setCode(isComplete ? '' : digits);
    if (isComplete) session.walkthroughs.join({ code: digits });
  };
  return (
    <div class="placeholder">
      <h2>Join a walkthrough</h2>
      <p>Type the {CODE_DIGITS} digits that the host has.</p>
      <input
        class="code"
        aria-label="Join code"
        inputMode="numeric"
        autocomplete="one-time-code"
        placeholder="0000 0000"
        value={formatJoinCode(code)}
        onInput={(event) => write(event.currentTarget.value)}
      />
    </div>
  );
}
