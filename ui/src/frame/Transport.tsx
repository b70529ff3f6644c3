import { Pause, Play, StepForward, Trees } from "lucide-react";
import { type JSX, useState } from "react";

import { Button, type Choice, IconButton, Segmented } from "../controls/buttons";
import { NumberBox, Select } from "../controls/fields";
import { populate } from "../populate/PopulateDialog";
import { run, useStatus } from "../state/studio";
import { choose, useWorkspace } from "../state/workspace";
import { CompareBar } from "../versions/CompareBar";
import { CHARTS } from "./Timeline";

const SPEEDS: Choice<number>[] = [
  [0.5, "Slow", "A year every two seconds"],
  [2, "Normal", "Two years a second"],
  [1000, "Fastest", "As fast as the machine can"],
];

export function Transport(): JSX.Element {
  const { playing, years_per_s, info, comparison } = useStatus();
  const chart = useWorkspace((workspace) => workspace.chart);
  const [years, setYears] = useState(50);
  if (comparison) return <CompareBar comparison={comparison} />;
  const verb = playing ? "Pause" : "Play";
  return (
    <>
      <IconButton
        id="play"
        className="primary"
        icon={playing ? Pause : Play}
        label={verb}
        hint={`${verb} (Space)`}
        act={() => run({ type: playing ? "pause" : "play" })}
      />
      <IconButton
        id="step"
        className=""
        icon={StepForward}
        label="Grow one year"
        hint="Grow one year (.)"
        act={() => run({ type: "step" }, "Growing")}
      />
      <span className="year">
        Year <output id="year">{info.year}</output>
      </span>
      <Segmented
        id="speed"
        label="Speed"
        choices={SPEEDS}
        value={years_per_s}
        change={(speed) => run({ type: "set_speed", years_per_s: speed })}
      />
      <span className="joined">
        <Button id="grow" hint="Grow this many years at full speed, and stop" act={() => run({ type: "grow", years })}>
          Grow
        </Button>
        <NumberBox
          id="grow-years"
          label="Time to grow"
          hint="The years that Grow adds"
          value={years}
          min={1}
          max={10_000}
          step={1}
          unit="years"
          change={setYears}
        />
      </span>
      <Button id="populate" icon={Trees} hint="Make a mature forest at once (Ctrl+P)" act={populate}>
        Populate…
      </Button>
      <span className="spacer" />
      <Select
        id="chart"
        label="Chart"
        hint="What the chart below shows of each species"
        options={CHARTS}
        value={chart}
        change={(chosen) => choose({ chart: chosen })}
      />
    </>
  );
}
