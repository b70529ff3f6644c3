import type { JSX } from "react";

import * as backend from "../backend";
import { Chart } from "../controls/Chart";
import { speciesColour } from "../palette";
import { useQuery } from "../state/live";
import { useStudio } from "../state/studio";
import { type ChartName, useWorkspace } from "../state/workspace";

export const CHARTS: [ChartName, string][] = [
  ["plants", "Population"],
  ["biomass_t", "Biomass"],
  ["mean_age_years", "Age"],
  ["mean_height_m", "Height"],
];
const UNITS: Record<ChartName, string> = {
  plants: "plants",
  biomass_t: "tonnes",
  mean_age_years: "years",
  mean_height_m: "m",
};
/** During play the chart is refreshed no more often than this. */
const REFRESH_MS = 300;

export function Timeline(): JSX.Element | null {
  const chart = useWorkspace((workspace) => workspace.chart);
  const serial = useStudio((studio) => studio.status?.world_serial);
  const charts = useQuery(serial, async () => {
    if (useStudio.getState().status?.playing) await new Promise((resolve) => setTimeout(resolve, REFRESH_MS));
    return { ...(await backend.charts()), species: useStudio.getState().status?.info.species ?? [] };
  });
  if (!charts) return null;
  const nameOf = (id: string): string => charts.species.find((species) => species.id === id)?.name ?? id;
  const lines = charts.series.map((series, index) => ({
    label: nameOf(series.species),
    colour: speciesColour(index),
    values: series[chart],
  }));
  return <Chart id="timeline" nameX={(year) => `Year ${year}`} xs={charts.years} lines={lines} unit={UNITS[chart]} />;
}
