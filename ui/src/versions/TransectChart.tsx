import type { JSX } from "react";

import * as backend from "../backend";
import { Chart } from "../controls/Chart";
import { count } from "../format";
import { VERSIONS } from "../palette";
import { useQuery } from "../state/live";
import { useStudio } from "../state/studio";
import { useWorkspace } from "../state/workspace";

export function TransectChart(): JSX.Element | null {
  const endsM = useWorkspace((workspace) => workspace.transectM);
  const names = useStudio((studio) => studio.status?.comparison?.names);
  const transect = useQuery(JSON.stringify([endsM, names]), () => backend.transect(endsM));
  if (!transect) return null;
  const lines = ([0, 1] as const).map((side) => ({
    label: names?.[side] ?? "Now",
    colour: VERSIONS[side],
    values: transect.canopy_m[side],
    isFilled: true,
  }));
  const nameX = (distanceM: number): string =>
    `${count(distanceM)} m along, at ${count(transect.ground_m[transect.distance_m.indexOf(distanceM)] ?? 0)} m`;
  return <Chart id="transect" nameX={nameX} xs={transect.distance_m} lines={lines} unit="canopy, m" />;
}
