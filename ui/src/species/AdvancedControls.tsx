import { Minus, Plus } from "lucide-react";
import type { JSX } from "react";

import * as backend from "../backend";
import type { BranchOrder, Habit, Physiology, Species } from "../bindings";
import { Button } from "../controls/buttons";
import { Section, SelectRow } from "../controls/fields";
import { useQuery } from "../state/live";
import { changeDraft } from "./editing";
import { Morphospace } from "./Morphospace";
import { type Parameter, Parameters } from "./Parameters";

const HABIT: Parameter<Habit>[] = [
  [
    "apical_control",
    "Apical control",
    "",
    0,
    1,
    0.01,
    "How much the leading shoot is favoured over the branches (lambda)",
  ],
  ["determinacy", "Determinacy", "", 0, 1, 0.01, "How regular and many the side shoots are (D)"],
  ["crown_width", "Crown width", "%", 0.2, 5, 0.01, "Divides the resistance of all branches"],
];
const ORDER: Parameter<BranchOrder>[] = [
  ["module_m", "Module length", "m", 0.02, 12, 0.01, "Near the root. Modules shrink outward."],
  ["angle_deg", "Angle", "°", 0, 180, 1, "The angle from the vertical that these branches seek (alpha)"],
  ["pull", "Pull to angle", "%", 0, 1, 0.01, "How far each new module turns toward that angle"],
  ["tropism", "Upward bend", "%", -1, 1, 0.01, "How far a module's tip bends up, or down if negative (g1)"],
  ["wander", "Crookedness", "%", 0, 1, 0.01, "The random turn of each module"],
  [
    "resistance",
    "Resistance",
    "×",
    0.5,
    30,
    0.01,
    "How much a metre counts toward the species' height. More gives shorter branches.",
  ],
  ["branching", "Branching", "%", 0, 1, 0.01, "The share of side shoots that become branches of the next order"],
  ["determinacy", "Determinacy", "×", 0, 3, 0.01, "Scales the habit's determinacy"],
  ["spread", "Spread", "×", 0, 3, 0.01, "Scales the prototype across its stem"],
  ["flatten", "Flatness", "%", 0, 1, 0.01, "Presses the side shoots into a level spray"],
];
const PHYSIOLOGY: Parameter<Physiology>[] = [
  [
    "max_vigour_m2",
    "Max. vigour",
    "m²",
    0.001,
    3000,
    0.01,
    "The fully lit leaf area that a plant can make use of (v rootmax)",
  ],
  ["leaf_density", "Leaf density", "×", 0.01, 50, 0.01, "A leafy module's leaf area over its length squared"],
  [
    "leaf_years",
    "Inner leaves last",
    "years",
    1,
    250,
    1,
    "How long a module keeps leaves on shoots that bear other modules",
  ],
  [
    "pipe_cm2_per_m2",
    "Thickening",
    "cm²",
    0.001,
    50,
    0.01,
    "The wood that a square metre of lit leaf adds beneath it in a year (phi)",
  ],
  ["wood_upkeep", "Wood upkeep", "×", 0, 20, 0.01, "The lit leaf area that a square metre of bark costs"],
  ["stem_diameter_m", "Stem diameter", "m", 0, 2, 0.001, "The diameter with which a palm's or a cactus's stems start"],
];
const ORDER_NAMES = ["Trunk", "Branches", "Side branches", "Fourth order", "Fifth order"];

export function AdvancedControls({ species }: { species: Species }): JSX.Element {
  const prototypes = useQuery(null, backend.prototypes) ?? [];
  const named = prototypes.map(({ id }) => [id, id] as const);
  const { orders, base } = species.form;
  const addOrder = ({ form }: Species): unknown =>
    form.orders.push(
      ...form.orders.slice(-1).map((last) => ({
        ...last,
        module_m: Math.max(0.02, 0.7 * last.module_m),
        angle_deg: last.angle_deg || 60,
        resistance: Math.max(last.resistance, 2),
      })),
    );
  return (
    <>
      <Section title="Branching pattern">
        <Morphospace form={species.form} prototypes={prototypes} />
        <SelectRow<string | undefined>
          label="First module"
          hint="The pattern at the ground, such as a clump of stems"
          options={[[undefined, "Like the trunk"], ...named]}
          value={base ?? undefined}
          change={(id) => changeDraft((draft) => (draft.form.base = id))}
        />
      </Section>
      {(["young", "mature"] as const).map((age) => (
        <Section key={age} title={age === "young" ? "Young habit" : "Mature habit"} isOpen={false}>
          <Parameters species={species} prefix={`${age}-`} part={(draft) => draft.form[age]} parameters={HABIT} />
        </Section>
      ))}
      {orders.map((order, index) => (
        <Section key={index} title={ORDER_NAMES[index] ?? ""} isOpen={false}>
          <Parameters
            species={species}
            prefix={`order-${index}-`}
            part={(draft) => draft.form.orders[index]}
            parameters={ORDER}
          />
          <SelectRow<string | undefined>
            label="Prototype"
            hint="A pattern to use in place of the morphospace's"
            options={[[undefined, "From the morphospace"], ...named]}
            value={order.prototype ?? undefined}
            change={(prototype) => changeDraft((draft) => Object.assign(draft.form.orders[index] ?? {}, { prototype }))}
          />
        </Section>
      ))}
      <Section title="Physiology" isOpen={false}>
        <Parameters species={species} part={(draft) => draft.physiology} parameters={PHYSIOLOGY} />
      </Section>
      <div className="buttons padded">
        <Button
          icon={Plus}
          hint="Let the last branches branch again"
          disabled={orders.length >= ORDER_NAMES.length}
          act={() => changeDraft(addOrder)}
        >
          Add an order
        </Button>
        <Button
          icon={Minus}
          hint="Remove the finest order of branches"
          disabled={orders.length <= 1}
          act={() => changeDraft((draft) => draft.form.orders.pop())}
        >
          Remove the last
        </Button>
      </div>
    </>
  );
}
