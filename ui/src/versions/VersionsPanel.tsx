import { Camera, Columns2 } from "lucide-react";
import { type JSX, useState } from "react";

import { Button } from "../controls/buttons";
import { Check, NumberBox, Section, SelectRow } from "../controls/fields";
import { bytes } from "../format";
import { set, useStatus } from "../state/studio";
import { Differences } from "./Differences";
import { compare, takeSnapshot } from "./snapshots";
import { Tree } from "./Tree";

const DEFAULT_INTERVAL_YEARS = 25;

export function VersionsPanel(): JSX.Element {
  const { info, snapshots, comparison, file_bytes, path } = useStatus();
  const every = (value: number): unknown => set({ key: "snapshot_every_years", value });
  if (comparison) {
    return (
      <>
        <ComparisonChoice key={comparison.names.join()} names={comparison.names} isLive />
        <Differences comparison={comparison} />
      </>
    );
  }
  return (
    <>
      <div className="stack padded">
        <Button id="snapshot" icon={Camera} hint="Keep the landscape as it is now (Ctrl+K)" act={takeSnapshot}>
          Take a snapshot…
        </Button>
        <div className="inline">
          <Check
            id="automatic"
            label="Take one automatically every"
            hint="While the landscape grows"
            value={info.snapshot_every_years > 0}
            change={(isOn) => every(isOn ? DEFAULT_INTERVAL_YEARS : 0)}
          />
          <NumberBox
            id="interval"
            label="Interval"
            hint="The years between automatic snapshots"
            value={info.snapshot_every_years || DEFAULT_INTERVAL_YEARS}
            min={1}
            max={10_000}
            step={1}
            unit="years"
            change={every}
          />
        </div>
      </div>
      <Section title="Versions">
        <Tree />
        <p id="file-size">
          {snapshots.length === 0
            ? "A snapshot keeps the whole landscape. Go back to one, try something else, and compare the two."
            : `${path ? "The file takes" : "Until the project is saved, they are in a temporary file of"} ${bytes(file_bytes)}. Each size above is what no other snapshot shares.`}
        </p>
      </Section>
      {snapshots.length > 0 && (
        <ComparisonChoice key={snapshots.length} names={[snapshots.at(-1)?.name ?? null, null]} isLive={false} />
      )}
    </>
  );
}

/** While a comparison is live, a new choice acts at once. */
function ComparisonChoice({ names, isLive }: { names: [string | null, string | null]; isLive: boolean }): JSX.Element {
  const { snapshots } = useStatus();
  const [chosen, setChosen] = useState(names);
  const options: [string | null, string][] = [
    [null, "Now"],
    ...snapshots.map(({ name }): [string, string] => [name, name]).reverse(),
  ];
  const known = (name: string | null): string | null => (options.some(([option]) => option === name) ? name : null);
  const [before, after] = isLive ? names : [known(chosen[0]), known(chosen[1])];
  const change = (pair: typeof names): unknown => (isLive ? compare(...pair) : setChosen(pair));
  return (
    <Section title="Compare">
      <SelectRow
        id="before"
        label="A, on the left"
        hint="The version to start from"
        options={options}
        value={before}
        change={(name) => change([name, after])}
      />
      <SelectRow
        id="after"
        label="B, on the right"
        hint="The version to compare with it"
        options={options}
        value={after}
        change={(name) => change([before, name])}
      />
      {!isLive && (
        <Button
          id="compare"
          icon={Columns2}
          hint="Show both under one camera"
          disabled={before === after}
          act={() => compare(before, after)}
        >
          Compare
        </Button>
      )}
    </Section>
  );
}
