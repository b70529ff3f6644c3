// The prototypes by apical control and determinacy, with the species' two habits among them.

import type { JSX } from "react";

import type { Form, Habit, Prototype } from "../bindings";
import { Handle } from "../controls/graph";
import { scale } from "../controls/scale";
import { roundTo } from "../numbers";
import { ACCENT, WARM } from "../palette";
import { changeDraft } from "./editing";

const CONTROL = scale([0, 1], [40, 300]);
const DETERMINACY = scale([0, 1], [206, 22]);
const MODULE_SIZE = 44;
const HABITS = [
  ["young", "Young", ACCENT],
  ["mature", "Mature", WARM],
] as const;

function nearest(prototypes: Prototype[], { apical_control, determinacy }: Habit): Prototype | undefined {
  const distance = ({ morphospace }: Prototype): number =>
    morphospace ? Math.hypot(morphospace[0] - apical_control, morphospace[1] - determinacy) : Infinity;
  return [...prototypes].sort((a, b) => distance(a) - distance(b))[0];
}

/** Its segments from the side and a little above, with the base at the origin. */
function outline({ nodes }: Prototype): string {
  const place = ([x, y, z]: [number, number, number]): string =>
    `${(MODULE_SIZE * (0.9 * x + 0.45 * y)).toFixed(1)} ${(-MODULE_SIZE * (z + 0.15 * y)).toFixed(1)}`;
  return nodes
    .map(({ parent, position }) => `M${place(nodes[parent ?? -1]?.position ?? [0, 0, 0])}L${place(position)}`)
    .join("");
}

export function Morphospace({ form, prototypes }: { form: Form; prototypes: Prototype[] }): JSX.Element {
  const colourOf = (prototype: Prototype): string | undefined =>
    HABITS.filter(([age]) => nearest(prototypes, form[age]) === prototype).at(-1)?.[2];
  return (
    <svg
      id="morphospace"
      className="graph"
      viewBox="0 0 320 234"
      role="group"
      aria-label="The morphospace of branching patterns"
    >
      <rect className="dial" x={26} y={2} width={290} height={214} rx={4} />
      <text className="axis" x={169} y={229} textAnchor="middle">
        Spreading ← apical control → One leader
      </text>
      <text className="axis" transform="translate(20 112) rotate(-90)" textAnchor="middle">
        Loose ← determinacy → Tiered
      </text>
      {prototypes.map(
        (prototype) =>
          prototype.morphospace && (
            <path
              key={prototype.id}
              className="prototype"
              d={outline(prototype)}
              stroke={colourOf(prototype) ?? "#79828a"}
              transform={`translate(${CONTROL.place(prototype.morphospace[0])} ${DETERMINACY.place(prototype.morphospace[1]) + MODULE_SIZE / 2})`}
            >
              <title>{prototype.id}</title>
            </path>
          ),
      )}
      {HABITS.map(([age, label, colour]) => (
        <Handle
          key={age}
          id={`habit-${age}`}
          at={[CONTROL.place(form[age].apical_control), DETERMINACY.place(form[age].determinacy)]}
          radius={age === "young" ? 7 : 4}
          colour={colour}
          label={`${label} habit`}
          reading={`${label}: ${nearest(prototypes, form[age])?.id ?? ""}`}
          move={([x, y]) =>
            changeDraft((draft) =>
              Object.assign(draft.form[age], {
                apical_control: roundTo(CONTROL.value(x), 0.01),
                determinacy: roundTo(DETERMINACY.value(y), 0.01),
              }),
            )
          }
        />
      ))}
    </svg>
  );
}
