// Between a slider's value and its place along the track, from 0 to 1.

import { clamp, roundTo } from "../numbers";

export interface Track {
  min: number;
  max: number;
  step: number;
  /** Gives small values more of the track. */
  isCurved?: boolean;
}

/** The first half of a curved track covers an eighth of its values. */
const CURVE_POWER = 3;

export function placeOn({ min, max, isCurved }: Track, value: number): number {
  return max > min ? clamp((value - min) / (max - min), 0, 1) ** (isCurved ? 1 / CURVE_POWER : 1) : 0;
}

export function valueOn({ min, max, step, isCurved }: Track, place: number): number {
  return clamp(roundTo(min + (max - min) * clamp(place, 0, 1) ** (isCurved ? CURVE_POWER : 1), step), min, max);
}

/** Moves a value by some hundredths of the track, and by one step at least. */
export function nudged(track: Track, value: number, hundredths: number): number {
  const { min, max, step } = track;
  const wanted = valueOn(track, placeOn(track, value) + hundredths / 100);
  return Math.abs(wanted - value) > step / 2
    ? wanted
    : clamp(roundTo(value + Math.sign(hundredths) * step, step), min, max);
}
