const CLOCK = new Intl.DateTimeFormat('en-GB', { timeStyle: 'short' });
const CALENDAR = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium' });

/** Gives `today, 14:05` or `3 Feb 2027, 09:30`. */
export function formatTime(time: number): string {
  const date = new Date(time);
  if (Number.isNaN(date.getTime())) return 'at an unknown time';
  const day = CALENDAR.format(date);
  return `${day === CALENDAR.format(Date.now()) ? 'today' : day}, ${CLOCK.format(date)}`;
}
