/** A moment as a date whose UTC fields read what this machine's clock then shows. */
export function wallClock(moment: Date = new Date()): Date {
  return new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000);
}
