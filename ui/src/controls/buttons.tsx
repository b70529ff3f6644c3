import type { LucideIcon } from "lucide-react";
import type { JSX, ReactNode } from "react";

interface Common {
  id?: string;
  className?: string;
  disabled?: boolean;
  act: () => unknown;
}

interface ButtonProps extends Common {
  icon?: LucideIcon;
  hint: string;
  children: ReactNode;
}

export function Button({ icon: Icon, hint, act, children, ...rest }: ButtonProps): JSX.Element {
  return (
    <button type="button" title={hint} onClick={() => void act()} {...rest}>
      {Icon && <Icon />}
      {children}
    </button>
  );
}

interface IconProps extends Common {
  icon: LucideIcon;
  label: string;
  hint?: string;
  pressed?: boolean;
}

export function IconButton({
  icon: Icon,
  label,
  hint,
  pressed,
  act,
  className = "flat",
  ...rest
}: IconProps): JSX.Element {
  return (
    <button
      type="button"
      className={`icon ${className}`}
      aria-label={label}
      aria-pressed={pressed}
      title={hint ?? label}
      onClick={() => void act()}
      {...rest}
    >
      <Icon />
    </button>
  );
}

/** A value, its label, its tooltip, and the end of its id if that is not the label. */
export type Choice<Value> = readonly [Value, string, string, string?];

interface SegmentedProps<Value> {
  /** Each button's id is this and its label. */
  id: string;
  label: string;
  choices: readonly Choice<Value>[];
  value: Value | null;
  change: (value: Value) => unknown;
}

export function Segmented<Value>({ id, label, choices, value, change }: SegmentedProps<Value>): JSX.Element {
  return (
    <div className="segmented" role="group" aria-label={label}>
      {choices.map(([option, text, hint, idEnding]) => (
        <button
          type="button"
          key={text}
          id={`${id}-${idEnding ?? text.toLowerCase().replaceAll(" ", "-")}`}
          aria-pressed={option === value}
          title={hint}
          onClick={() => void change(option)}
        >
          {text}
        </button>
      ))}
    </div>
  );
}
