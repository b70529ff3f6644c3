// The plain controls, made from the settings' declarations. A control's id is its setting's key, with hyphens.

import type { JSX } from "react";

import type { Control, Notation, Section, Setting, SettingDeclaration } from "../bindings";
import { Segmented } from "../controls/buttons";
import { Check, NumberRow, Row, SelectRow } from "../controls/fields";
import { Slider } from "../controls/Slider";
import { date, time } from "../format";
import { drag, set, useStatus } from "../state/studio";
import { boundsOf, declarationsIn } from "./declarations";

const NOTATIONS: Record<Notation, ((value: number) => string) | undefined> = { number: undefined, date, time };

export function SettingControls({ section }: { section: Section }): JSX.Element {
  const { settings } = useStatus();
  return (
    <>
      {declarationsIn(section).map(
        (declaration) =>
          declaration.control && (
            <SettingControl
              key={declaration.name}
              declaration={declaration}
              control={declaration.control}
              value={settings[declaration.name]}
            />
          ),
      )}
    </>
  );
}

interface ControlProps {
  declaration: SettingDeclaration;
  control: Control;
  value: unknown;
}

function SettingControl({ declaration, control, value }: ControlProps): JSX.Element {
  const { name, label, help, choices, unit } = declaration;
  // The widget gives a value of the declared type, and Rust checks it again.
  const settingOf = (next: unknown): Setting => ({ key: name, value: next }) as Setting;
  const common = { id: name.replaceAll("_", "-"), label, hint: help, change: (next: unknown) => set(settingOf(next)) };
  const [min, max] = boundsOf(declaration);
  const number = { value: Number(value), min, max, step: control.step, unit: unit === "share" ? "%" : unit };

  switch (control.widget) {
    case "checkbox":
      return <Check {...common} value={value === true} />;
    case "menu":
      return (
        <SelectRow
          {...common}
          options={choices.map((choice) => [choice.name, `${choice.label}: ${choice.help.toLowerCase()}`] as const)}
          value={value}
        />
      );
    case "buttons":
      return (
        <Row label={label} hint={help}>
          <Segmented
            {...common}
            choices={choices.map((choice) => [choice.name, choice.label, choice.help] as const)}
            value={value}
          />
        </Row>
      );
    case "number_box":
      return <NumberRow {...common} {...number} />;
    case "slider":
    case "curved_slider":
      return (
        <Slider
          {...common}
          {...number}
          isCurved={control.widget === "curved_slider"}
          format={NOTATIONS[control.notation]}
          change={(next, gesture) => drag(gesture, settingOf(next))}
        />
      );
  }
}
