import { type JSX, useEffect, useEffectEvent, useState } from "react";

interface Props {
  /** It is fetched again when this changes. */
  version: string;
  fetch: () => Promise<ArrayBuffer | number[]>;
  className: string;
}

/** A JPEG or a PNG from Rust. Its place stays empty if there is none to be had. */
export function Picture({ version, fetch, className }: Props): JSX.Element {
  const [url, setUrl] = useState<string>();
  const load = useEffectEvent(fetch);
  useEffect(() => {
    let isWanted = true;
    const show = (file: ArrayBuffer | number[]): void => {
      if (isWanted) setUrl(URL.createObjectURL(new Blob([new Uint8Array(file)])));
    };
    load().then(show, () => isWanted && setUrl(undefined));
    return () => void (isWanted = false);
  }, [version]);
  useEffect(() => () => (url ? URL.revokeObjectURL(url) : undefined), [url]);
  return url ? <img className={className} src={url} alt="" /> : <span className={className} />;
}

const BUILT_IN = import.meta.glob<string>("../../../presets/thumbnails/*.jpg", { eager: true, import: "default" });

/** The picture of a built-in species or preset. */
export function BuiltInPicture({ id, className }: { id: string; className: string }): JSX.Element {
  const url = BUILT_IN[`../../../presets/thumbnails/${id}.jpg`];
  return url ? <img className={className} src={url} alt="" /> : <span className={className} />;
}
