import { type JSX, type ReactNode, useState } from "react";

import { clamp, decimalsOf, parseNumber, roundTo } from "../numbers";

interface Labelled {
  id?: string;
  label: string;
  hint: string;
}

export function Section({
  title,
  isOpen = true,
  children,
}: {
  title: string;
  isOpen?: boolean;
  children: ReactNode;
}): JSX.Element {
  return (
    <details className="section" open={isOpen} data-section={title}>
      <summary>{title}</summary>
      <div>{children}</div>
    </details>
  );
}

export function Row({ label, hint, children }: Labelled & { children: ReactNode }): JSX.Element {
  return (
    <div className="row" title={hint}>
      <span>{label}</span>
      {children}
    </div>
  );
}

export interface NumberProps extends Labelled {
  value: number;
  min: number;
  max: number;
  step: number;
  /** With `%`, the value is a share and is shown times 100. */
  unit: string;
  change: (value: number) => unknown;
}

/** Takes what is typed on Enter or on leaving. The arrow keys step it. */
export function NumberBox({ id, label, hint, value, min, max, step, unit, change }: NumberProps): JSX.Element {
  const [typed, setTyped] = useState<string | null>(null);
  const scale = unit === "%" ? 100 : 1;
  const decimals = decimalsOf(step * scale);

  function take(wanted: number): void {
    setTyped(null);
    if (Number.isFinite(wanted) && wanted !== value) change(clamp(roundTo(wanted, 10 ** -decimals / scale), min, max));
  }

  function commit(): void {
    if (typed !== null) take(parseNumber(typed) / scale);
  }

  return (
    <label className="number" title={hint}>
      <input
        id={id}
        aria-label={unit ? `${label} in ${unit}` : label}
        inputMode="decimal"
        value={typed ?? (value * scale).toFixed(decimals)}
        onChange={(event) => setTyped(event.target.value)}
        onFocus={(event) => event.target.select()}
        onBlur={commit}
        onKeyDown={(event) => {
          if (event.key === "Enter") commit();
          if (event.key === "Escape") setTyped(null);
          if (event.key === "ArrowUp" || event.key === "ArrowDown")
            take(value + (event.key === "ArrowUp" ? step : -step));
        }}
      />
      <span>{unit}</span>
    </label>
  );
}

export function NumberRow(props: NumberProps): JSX.Element {
  return (
    <Row {...props}>
      <NumberBox {...props} />
    </Row>
  );
}

interface SelectProps<Value> extends Labelled {
  options: readonly (readonly [Value, string])[];
  value: Value;
  change: (value: Value) => unknown;
}

export function Select<Value>({ id, label, hint, options, value, change }: SelectProps<Value>): JSX.Element {
  function take(index: number): void {
    const option = options[index];
    if (option) change(option[0]);
  }
  return (
    <span className="select">
      <select
        id={id}
        aria-label={label}
        title={hint}
        value={options.findIndex(([option]) => option === value)}
        onChange={(event) => take(Number(event.target.value))}
      >
        {options.map(([, text], index) => (
          <option key={index} value={index}>
            {text}
          </option>
        ))}
      </select>
    </span>
  );
}

export function SelectRow<Value>(props: SelectProps<Value>): JSX.Element {
  return (
    <Row {...props}>
      <Select {...props} />
    </Row>
  );
}

export function Check({
  id,
  label,
  hint,
  value,
  change,
}: Labelled & { value: boolean; change: (value: boolean) => unknown }): JSX.Element {
  return (
    <label className="check" title={hint}>
      <input id={id} type="checkbox" checked={value} onChange={(event) => void change(event.target.checked)} />
      {label}
    </label>
  );
}

export function TextRow({
  id,
  label,
  hint,
  value,
  change,
  type = "text",
}: Labelled & { value: string; change: (value: string) => unknown; type?: "text" | "color" }): JSX.Element {
  return (
    <Row label={label} hint={hint}>
      <input
        id={id}
        type={type}
        aria-label={label}
        maxLength={200}
        spellCheck={false}
        value={value}
        onChange={(event) => void change(event.target.value)}
      />
    </Row>
  );
}
