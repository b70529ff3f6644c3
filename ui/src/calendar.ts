// The models' year of 365 days. Days and months count from 1.

import type { When } from "./bindings";

const DAYS = 365;
/** Any year that is no leap year. */
const COMMON_YEAR = 2001;
const MID_JUNE = 166;

export function dateOf(dayOfYear: number): Date {
  return new Date(COMMON_YEAR, 0, dayOfYear);
}

/** The day, month or year that lies around the middle of another. */
export function withSpan(when: When, span: When["span"]): When {
  if (span === "year") return { span };
  const day =
    when.span === "year" ? MID_JUNE : when.span === "day" ? when.number : Math.round((DAYS / 12) * when.number - 15);
  return { span, number: span === "day" ? day : dateOf(day).getMonth() + 1 };
}

/** How far through the year the middle of a day or a month is, from 0 to 1. */
export function shareOfYear(when: When): number | null {
  return when.span === "year" ? null : (when.number - 0.5) / (when.span === "month" ? 12 : DAYS);
}
