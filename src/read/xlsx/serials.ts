// A workbook's dates are serial numbers: days since 1900, or since 1904.
export const DAY_MILLISECONDS = 86_400_000;
export const DAYS_FROM_1900_TO_1904 = 1462;
const SERIAL_OF_1970 = 25_569;

/** `time` is in milliseconds since 1970. */
export function serialOf(time: number, is1904: boolean): number {
  return time / DAY_MILLISECONDS + SERIAL_OF_1970 - (is1904 ? DAYS_FROM_1900_TO_1904 : 0);
}

/** Read its UTC fields. */
export function dateOf(serial: number, is1904: boolean): Date {
  return new Date((serial - SERIAL_OF_1970 + (is1904 ? DAYS_FROM_1900_TO_1904 : 0)) * DAY_MILLISECONDS);
}

/** Months since the year 0. */
export function monthOf(serial: number, is1904: boolean): number {
  const date = dateOf(serial, is1904);
  return 12 * date.getUTCFullYear() + date.getUTCMonth();
}
