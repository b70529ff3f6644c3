// The settings as Rust declares them.

import { SETTINGS, type Section, type Setting, type SettingDeclaration } from "../bindings";

export function declarationOf(key: Setting["key"]): SettingDeclaration {
  const declaration = SETTINGS.find(({ name }) => name === key);
  if (!declaration) throw new Error(`the setting ${key} is not declared`);
  return declaration;
}

export function declarationsIn(section: Section): SettingDeclaration[] {
  return SETTINGS.filter(({ control }) => control?.section === section);
}

/** The bounds of its control. A whole number with no range counts from 0. */
export function boundsOf({ control, range }: SettingDeclaration): [number, number] {
  return control?.span ?? range ?? [0, Number.MAX_SAFE_INTEGER];
}
