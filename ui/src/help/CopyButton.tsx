import { Check, Copy } from "lucide-react";
import { type JSX, useState } from "react";

import { Button } from "../controls/buttons";
import { notify } from "../state/studio";

interface Props {
  text: string;
  hint: string;
  children: string;
}

export function CopyButton({ text, hint, children }: Props): JSX.Element {
  const [copied, setCopied] = useState<string>();
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(text);
    } catch {
      notify("the clipboard cannot be written to: select the text, and press Ctrl+C", true);
    }
  }
  return (
    <Button id="copy" icon={copied === text ? Check : Copy} hint={hint} act={copy}>
      {copied === text ? "Copied" : children}
    </Button>
  );
}
