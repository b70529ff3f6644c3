import type { JSX } from "react";

import type { SpeciesInfo } from "../bindings";
import { count } from "../format";

export function SpeciesPanel({ species }: { species: SpeciesInfo[] }): JSX.Element {
  return (
    <section>
      <h2>Species</h2>
      <table>
        <thead>
          <tr>
            <td />
            <th title="Living plants">Plants</th>
            <th title="The height of the tallest">Top</th>
            <th title="How well the climate suits it">Suited</th>
          </tr>
        </thead>
        <tbody>
          {species.map((one) => (
            <tr key={one.id} className={one.plants === 0 ? "absent" : undefined}>
              <th title={one.scientific_name}>
                <i style={{ background: one.colour }} />
                {one.name}
              </th>
              <td>{count(one.plants)}</td>
              <td>{one.plants > 0 ? `${one.max_height_m.toFixed(one.max_height_m < 9.95 ? 1 : 0)} m` : "–"}</td>
              <td>{count(100 * one.adaptation)}%</td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
