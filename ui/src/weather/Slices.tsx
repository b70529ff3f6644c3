// An upright cut through the sky's wind, temperature or humidity.

import { type JSX, useEffect, useRef, useState } from "react";

import * as backend from "../backend";
import type { Cut, Slice, SliceCell } from "../bindings";
import { type Choice, Segmented } from "../controls/buttons";
import { Row, Section } from "../controls/fields";
import { Slider } from "../controls/Slider";
import { reading } from "../format";
import { COLOUR_MAPS, LOSS_TO_GAIN, sampleRamp } from "../palette";
import { useQuery } from "../state/live";
import { useStatus } from "../state/studio";

type Quantity = keyof Pick<SliceCell, "speed_m_per_s" | "warming_c" | "humidity_percent">;

const QUANTITIES: Choice<Quantity>[] = [
  ["speed_m_per_s", "Wind", "Its speed, with arrows for its direction"],
  ["warming_c", "Temperature", "The difference from the incoming air at the same height", "warmth"],
  ["humidity_percent", "Humidity", "Relative humidity"],
];
const STYLES: Record<Quantity, { unit: string; colours: string[]; range: (largest: number) => backend.Pair }> = {
  speed_m_per_s: { unit: "m/s", colours: COLOUR_MAPS.Spectrum, range: (largest) => [0, largest] },
  warming_c: { unit: "°C", colours: [...LOSS_TO_GAIN].reverse(), range: (largest) => [-largest, largest] },
  humidity_percent: { unit: "%", colours: COLOUR_MAPS.Water, range: () => [0, 100] },
};
const CUTS: Choice<Cut>[] = [
  ["west_to_east", "West to east", "Seen from the south"],
  ["south_to_north", "South to north", "Seen from the east"],
];
const [WIDTH_PX, HEIGHT_PX] = [640, 320];
const ARROWS_ACROSS = 20;
const GROUND = "#3b332c";

export function Slices(): JSX.Element {
  const [quantity, setQuantity] = useState<Quantity>("speed_m_per_s");
  const [cut, setCut] = useState<Cut>("west_to_east");
  const [across, setAcross] = useState(0.5);
  const slice = useQuery(`${useStatus().world_serial} ${cut} ${across}`, () => backend.airSlice(cut, across));
  return (
    <Section title="Cross-section">
      {slice ? (
        <>
          <Row label="Show" hint="Clouds are outlined">
            <Segmented
              id="slice"
              label="What the slice shows"
              choices={QUANTITIES}
              value={quantity}
              change={setQuantity}
            />
          </Row>
          <Picture slice={slice} quantity={quantity} />
          <Row label="Direction" hint="The direction of the slice">
            <Segmented id="cut" label="The direction of the slice" choices={CUTS} value={cut} change={setCut} />
          </Row>
          <Slider
            id="slice-place"
            label="Position"
            hint="The terrain lies in the middle of the sky"
            value={across}
            min={0}
            max={1}
            step={0.01}
            unit="%"
            change={setAcross}
          />
        </>
      ) : (
        <p>Once the air has run, its wind, temperature and humidity show here.</p>
      )}
    </Section>
  );
}

function Picture({ slice, quantity }: { slice: Slice; quantity: Quantity }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { unit, colours, range } = STYLES[quantity];
  const [low, high] = range(
    slice.cells.reduce((largest, cell) => Math.max(largest, Math.abs(cell?.[quantity] ?? 0)), 0.1),
  );
  useEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (context)
      paint(
        context,
        slice,
        (cell) => sampleRamp(colours, (cell[quantity] - low) / (high - low)),
        quantity === "speed_m_per_s" ? high : null,
      );
  }, [slice, quantity, colours, low, high]);
  return (
    <>
      <canvas
        id="slice"
        ref={canvas}
        width={WIDTH_PX}
        height={HEIGHT_PX}
        role="img"
        aria-label="A slice through the sky"
      />
      <div className="legend">
        {reading(low)}
        <span className="ramp" style={{ background: `linear-gradient(to right, ${colours.join()})` }} />
        {reading(high)} {unit}
        <span className="far">{slice.size_m.map((sideM) => reading(sideM / 1000)).join(" × ")} km</span>
      </div>
    </>
  );
}

/** With the greatest speed, it draws arrows too. */
function paint(
  context: CanvasRenderingContext2D,
  { columns, cells }: Slice,
  colourOf: (cell: SliceCell) => string,
  fastestMPerS: number | null,
): void {
  const [width, height] = [WIDTH_PX / columns, (HEIGHT_PX * columns) / cells.length];
  const [marks, spacing] = [new Path2D(), Math.ceil(columns / ARROWS_ACROSS)];
  cells.forEach((cell, index) => {
    const [column, layer] = [index % columns, Math.floor(index / columns)];
    const [x, y] = [column * width, HEIGHT_PX - (layer + 1) * height];
    context.fillStyle = cell ? colourOf(cell) : GROUND;
    context.fillRect(Math.floor(x), Math.floor(y), Math.ceil(width) + 1, Math.ceil(height));
    const differs = (other: number): boolean =>
      other in cells && (cells[other]?.is_cloud ?? false) !== (cell?.is_cloud ?? false);
    if (column > 0 && differs(index - 1)) marks.rect(x, y, 0, height);
    if (differs(index + columns)) marks.rect(x, y, width, 0);
    if (cell && fastestMPerS !== null && column % spacing === 1 % spacing && layer % spacing === 1 % spacing) {
      const pxPerMPerS = (1.6 * spacing * width) / fastestMPerS;
      const [along, up] = [pxPerMPerS * cell.wind_m_per_s[0], -pxPerMPerS * cell.wind_m_per_s[1]];
      const [tipX, tipY, barb] = [x + (width + along) / 2, y + (height + up) / 2, 0.25];
      marks.addPath(
        new Path2D(
          `M${tipX - along} ${tipY - up}L${tipX} ${tipY}l${barb * (0.6 * up - along)} ${barb * (-0.6 * along - up)}M${tipX} ${tipY}l${barb * (-0.6 * up - along)} ${barb * (0.6 * along - up)}`,
        ),
      );
    }
  });
  context.lineWidth = 1.5;
  context.strokeStyle = fastestMPerS === null ? "#202428" : "#ffffffd0";
  context.stroke(marks);
}
